//! The triangular factor of a set of rows, by Householder reflections.

use std::sync::OnceLock;

use pulp::Simd;

use super::{Isa, Matrix, ROUNDER, Real, parallel, power_of_two};

/// The rows of a panel, which takes all earlier reflections while it stays in the nearest caches.
const PANEL: usize = 16;
/// Up to this many rows are one panel, and are not copied.
const ONE_PANEL: usize = 32;

/// Those of one panel. Reflection j is x + v·⟨v,x⟩·scale, with ‖v‖ ≤ 1 in line j, and acts on the entries from `first` + j on.
struct Reflections<R> {
    first: usize,
    vectors: Matrix<R>,
    scales: Vec<R>,
}

/// Factors `rows` rows of `columns` entries as L·Q, with L lower triangular and Q's rows orthonormal; but only as far as
/// the first `rank` columns of L.
///
/// Line k of `a` holds entry k of every row. On return line j holds column j of L from the diagonal down;
/// what lies above the diagonal means nothing.
pub(crate) fn householder<R: Real>(isa: Isa, threads: usize, a: &mut Matrix<R>, [rows, columns, rank]: [usize; 3]) {
    if rows <= ONE_PANEL {
        dispatch!(isa, factor(a, [0, rank, columns]));
        return;
    }
    // Each panel waits for those before it, which were begun earlier.
    let done: Vec<OnceLock<Reflections<R>>> = (0..rank.div_ceil(PANEL)).map(|_| OnceLock::new()).collect();
    let panels = parallel::map(threads, (0..rows).step_by(PANEL), |first| {
        let (mut panel, count) = (Matrix::zeros(columns, PANEL), PANEL.min(rows - first));
        (0..columns).for_each(|k| panel[k][..count].copy_from_slice(&a[k][first..first + count]));
        dispatch!(isa, apply_earlier(&mut panel, &done[..done.len().min(first / PANEL)], columns));
        if let Some(own) = done.get(first / PANEL) {
            own.get_or_init(|| dispatch!(isa, factor(&mut panel, [first, PANEL.min(rank - first), columns])));
        }
        (first, count, panel)
    });
    for (first, count, panel) in panels {
        (0..rank.min(first + count)).for_each(|k| a[k][first..first + count].copy_from_slice(&panel[k][..count]));
    }
}

/// The least power of two above |x|.
fn power_above(x: f64) -> f64 {
    power_of_two((x.abs().to_bits() >> 52) as i64 - 1022)
}

/// Applies the reflections of the `earlier` panels, each as soon as it is there.
#[inline(always)]
fn apply_earlier<S: Simd, R: Real>(
    simd: S,
    panel: &mut Matrix<R>,
    earlier: &[OnceLock<Reflections<R>>],
    columns: usize,
) {
    match (size_of::<R>() == 8, S::F64_LANES) {
        _ if earlier.is_empty() => {}
        (true, ..8) => apply_in_strips::<S, R, 4>(simd, panel, earlier, columns),
        _ => apply_in_strips::<S, R, 2>(simd, panel, earlier, columns),
    }
}

/// Nearly all of the work. A reflection keeps lengths, so every sum has a bound known beforehand and can be made
/// [in fixed point](Real::fixed_mul_add). Each loop ends one reflection and begins the next.
#[inline(always)]
fn apply_in_strips<S: Simd, R: Real, const VECTORS: usize>(
    simd: S,
    panel: &mut Matrix<R>,
    earlier: &[OnceLock<Reflections<R>>],
    columns: usize,
) {
    let lanes = S::F64_LANES;
    let mut squares = [0.0; PANEL];
    (0..columns).for_each(|k| squares.iter_mut().zip(&panel[k]).for_each(|(sum, x)| *sum += x.to_f64() * x.to_f64()));
    let longest = squares.into_iter().fold(0.0, f64::max).sqrt();
    let rounder = simd.splat_f64s(ROUNDER * power_above(longest) * power_of_two(-49));
    let (zero, one) = (R::splat(simd, R::from(0.0)), R::splat(simd, R::from(1.0)));
    let mut strips = vec![[zero; VECTORS]; PANEL / (VECTORS * lanes) * columns];
    for (start, strip) in (0..).step_by(VECTORS * lanes).zip(strips.chunks_exact_mut(columns)) {
        for (k, line) in strip.iter_mut().enumerate() {
            for (i, x) in line.iter_mut().enumerate() {
                *x = R::fixed_mul_add(simd, one, R::load(simd, &panel[k][start + i * lanes..]), zero, rounder);
            }
        }
    }
    for Reflections { first, vectors, scales } in earlier.iter().map(OnceLock::wait) {
        for strip in strips.chunks_exact_mut(columns) {
            let mut factors = [zero; VECTORS];
            for j in 0..=scales.len() {
                // A vector is zero before its first entry.
                let (ending, beginning) = (j.max(1) - 1, j.min(scales.len() - 1));
                let mut sums = [zero; VECTORS];
                let from = first + ending;
                for ((line, &old), &new) in
                    strip[from..].iter_mut().zip(&vectors[ending][from..]).zip(&vectors[beginning][from..])
                {
                    let (old, new) = (R::splat(simd, old), R::splat(simd, new));
                    for i in 0..VECTORS {
                        line[i] = R::fixed_mul_add(simd, old, factors[i], line[i], rounder);
                        sums[i] = R::fixed_mul_add(simd, new, line[i], sums[i], rounder);
                    }
                }
                for i in 0..VECTORS {
                    factors[i] = R::times(simd, R::splat(simd, scales[beginning]), R::floating(simd, sums[i]));
                }
            }
        }
    }
    for (start, strip) in (0..).step_by(VECTORS * lanes).zip(strips.chunks_exact(columns)) {
        for (k, line) in strip.iter().enumerate() {
            for (i, &x) in line.iter().enumerate() {
                R::store(simd, &mut panel[k][start + i * lanes..], R::floating(simd, x));
            }
        }
    }
}

/// Makes the `count` reflections of a panel whose first row is row `first` of the whole.
#[inline(always)]
fn factor<S: Simd, R: Real>(simd: S, panel: &mut Matrix<R>, [first, count, columns]: [usize; 3]) -> Reflections<R> {
    let mut own = Reflections { first, vectors: Matrix::<R>::zeros(count, columns), scales: Vec::with_capacity(count) };
    for j in 0..count {
        let (v, mut square) = (&mut own.vectors[j][first + j..columns], R::from(0.0));
        for (k, v) in v.iter_mut().enumerate() {
            *v = panel[first + j + k][j];
            square = square + *v * *v;
        }
        let length = if v[0].to_f64() < 0.0 { square.sqrt() } else { -square.sqrt() };
        v[0] = v[0] - length;
        let power = 0.5 / power_above(length.to_f64());
        v.iter_mut().for_each(|v| *v = v.scaled(power));
        own.scales.push(if length.to_f64() == 0.0 { length } else { R::from(1.0) / (length.scaled(power) * v[0]) });
        reflect_from(simd, panel, j / 8 * 8, first + j, v, own.scales[j]);
        panel[first + j][j] = length;
    }
    own
}

/// Reflects the rows of a panel from `start` on, as many at a time as the registers hold.
#[inline(always)]
fn reflect_from<S: Simd, R: Real>(simd: S, panel: &mut Matrix<R>, mut start: usize, first: usize, v: &[R], scale: R) {
    while start < panel.width() {
        let left = (panel.width() - start) / S::F64_LANES;
        start += S::F64_LANES
            * match left {
                4.. if size_of::<R>() == 8 => reflect::<S, R, 4>(simd, panel, start, first, v, scale),
                2.. => reflect::<S, R, 2>(simd, panel, start, first, v, scale),
                _ => reflect::<S, R, 1>(simd, panel, start, first, v, scale),
            };
    }
}

/// Reflects entries `first`… of the `VECTORS` vectors of rows from `start` on. Returns `VECTORS`.
#[inline(always)]
fn reflect<S: Simd, R: Real, const VECTORS: usize>(
    simd: S,
    a: &mut Matrix<R>,
    start: usize,
    first: usize,
    v: &[R],
    scale: R,
) -> usize {
    let (lanes, stride) = (S::F64_LANES, a.stride());
    let strip = start..start + VECTORS * lanes;
    let lines = &mut a.flat_mut()[first * stride..(first + v.len()) * stride];
    let zero = R::splat(simd, R::from(0.0));
    // Two sets of sums take turns, to hide the latency of the additions.
    let (mut sums, mut others) = ([zero; VECTORS], [zero; VECTORS]);
    for (line, &v) in lines.chunks_exact(stride).zip(v) {
        let (line, v) = (&line[strip.clone()], R::splat(simd, v));
        for (i, sum) in sums.iter_mut().enumerate() {
            *sum = R::mul_add(simd, v, R::load(simd, &line[i * lanes..]), *sum);
        }
        std::mem::swap(&mut sums, &mut others);
    }
    let scale = R::splat(simd, scale);
    for (sum, other) in sums.iter_mut().zip(others) {
        *sum = R::mul_add(simd, scale, *sum, R::times(simd, scale, other));
    }
    for (line, &v) in lines.chunks_exact_mut(stride).zip(v) {
        let (line, v) = (&mut line[strip.clone()], R::splat(simd, v));
        for (i, &sum) in sums.iter().enumerate() {
            let x = &mut line[i * lanes..];
            R::store(simd, x, R::mul_add(simd, v, sum, R::load(simd, x)));
        }
    }
    VECTORS
}

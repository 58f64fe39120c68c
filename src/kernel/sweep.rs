//! Multi-pair sweeps: every neighbouring pair of rows that gains is reduced and swapped in one pass.

use std::ops::Range;

use pulp::Simd;

use super::real::ROUNDER;
use super::triangular::mix;
use super::{Isa, Matrix, Real};

/// The Gram matrix of the rows as M·diag(d)·Mᵀ, with M unit lower triangular.
pub(crate) struct Factor<R> {
    /// Line j is column j of M, so `mu[j][i]` is μᵢⱼ.
    pub mu: Matrix<R>,
    /// Squared Gram-Schmidt lengths.
    pub d: Vec<R>,
    /// There may be more rows than lengths, which must then be a multiple of 16 in number. The later rows have entries
    /// only in the earlier ones' columns: they are size-reduced, and never swapped.
    pub rows: usize,
}

/// Rows (a, b) at `at` and `at + 1` become (b − q·a, a).
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RowOp {
    pub at: usize,
    pub q: f64,
}

/// The state of the sweeps between two full size reductions.
pub(crate) struct Sweep {
    /// Pair i is swapped when that shrinks d[i] below this share of it; 0 forbids the swap.
    pub delta: Vec<f64>,
    /// The pairs that may want a swap.
    pub active: Range<usize>,
    /// Every operation since [`Sweep::restart`].
    pub ops: Vec<RowOp>,
    /// An estimate of the largest entry in the product of `ops`.
    pub growth: f64,
    /// A fixed vector of mixed signs that undergoes `ops`; its size is `growth`.
    probe: Vec<f64>,
    chosen: Vec<RowOp>,
}

impl Sweep {
    pub fn new(n: usize) -> Self {
        let (probe, chosen) = (vec![0.0; n], vec![RowOp::default(); n / 2 + 1]);
        Self { delta: vec![0.0; n - 1], active: 0..0, ops: Vec::with_capacity(8 * n), growth: 1.0, probe, chosen }
    }

    pub fn restart(&mut self) {
        self.ops.clear();
        self.growth = 1.0;
        self.active = 0..self.delta.len();
        for (i, value) in self.probe.iter_mut().enumerate() {
            *value = scattered(i);
        }
    }

    /// Sweeps until no pair gains, `growth` passes `max_growth`, or `max_passes` are done. Returns the passes.
    pub fn run<R: Real>(&mut self, isa: Isa, factor: &mut Factor<R>, max_growth: f64, max_passes: u64) -> u64 {
        dispatch!(isa, passes(self, factor, max_growth, max_passes))
    }

    /// Applies one operation whether it gains or not.
    pub fn force<R: Real>(&mut self, isa: Isa, factor: &mut Factor<R>, op: RowOp) {
        self.chosen[0] = op;
        dispatch!(isa, apply(self, factor, 1));
        let near = op.at.saturating_sub(1)..(op.at + 2).min(self.delta.len());
        self.active = if self.active.is_empty() {
            near
        } else {
            self.active.start.min(near.start)..self.active.end.max(near.end)
        };
    }
}

/// A number of size 1/2 to 1 whose sign and size look random in `index`.
pub(crate) fn scattered(index: usize) -> f64 {
    let hash = (index as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let hash = (hash ^ (hash >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    f64::from_bits((hash & (1 << 63)) | (1022 << 52) | (hash >> 11 & ((1 << 52) - 1)))
}

#[inline(always)]
fn passes<S: Simd, R: Real>(simd: S, sweep: &mut Sweep, factor: &mut Factor<R>, max_growth: f64, max: u64) -> u64 {
    let mut done = 0;
    while !sweep.active.is_empty() && sweep.growth < max_growth && done < max {
        // Even pairs, then odd ones: within either half no two pairs share a row.
        let mut touched = sweep.delta.len()..0;
        let mut range = sweep.active.clone();
        for parity in 0..2 {
            let count = choose(sweep, factor, range.start + ((range.start ^ parity) & 1)..range.end);
            if count > 0 {
                apply(simd, sweep, factor, count);
                touched.start = touched.start.min(sweep.chosen[0].at.saturating_sub(1));
                touched.end = touched.end.max((sweep.chosen[count - 1].at + 2).min(sweep.delta.len()));
                range = range.start.min(touched.start)..range.end.max(touched.end);
            }
        }
        sweep.active = touched;
        done += 1;
    }
    done
}

/// Lists the pairs, every second one in `range`, that gain from a swap. Free of branches, which would be random.
#[inline(always)]
fn choose<R: Real>(sweep: &mut Sweep, factor: &Factor<R>, range: Range<usize>) -> usize {
    let (mu, step) = (factor.mu.flat(), factor.mu.stride() + 1);
    let mut count = 0;
    let mut at = range.start;
    while at < range.end {
        let m = mu[at * step + 1].to_f64();
        let q = (m + ROUNDER) - ROUNDER;
        let rest = m - q;
        sweep.chosen[count] = RowOp { at, q };
        count += usize::from(factor.d[at + 1].to_f64() < (sweep.delta[at] - rest * rest) * factor.d[at].to_f64());
        at += 2;
    }
    count
}

/// Applies the first `count` chosen operations, which are in order and share no row.
#[inline(always)]
fn apply<S: Simd, R: Real>(simd: S, sweep: &mut Sweep, factor: &mut Factor<R>, count: usize) {
    let ops = &sweep.chosen[..count];
    let (zero, one) = (R::from(0.0), R::from(1.0));
    for &RowOp { at, q } in ops {
        let [left, right] = factor.mu.pair_mut(at, at + 1);
        let m = left[at + 1] - R::from(q);
        let (upper, lower) = (factor.d[at], factor.d[at + 1]);
        let shrunk = lower + m * m * upper;
        let inverse = one / shrunk;
        let (new_m, kept) = (m * upper * inverse, lower * inverse);
        (factor.d[at], factor.d[at + 1]) = (shrunk, upper * kept);
        // The paper's corner, without square roots. The 2 × 2 block on the diagonal is set apart.
        let from = (at + 2) / S::F64_LANES * S::F64_LANES;
        mix::<S, R, false>(simd, &mut left[from..], &mut right[from..], [new_m, kept, -m]);
        (left[at], left[at + 1], right[at], right[at + 1]) = (one, new_m, zero, one);
        let moved = sweep.probe[at + 1] - q * sweep.probe[at];
        (sweep.probe[at], sweep.probe[at + 1]) = (moved, sweep.probe[at]);
        // Written so that a NaN counts as too much growth.
        sweep.growth = if moved.abs() <= sweep.growth { sweep.growth } else { moved.abs() };
    }
    let stride = factor.mu.stride();
    for &RowOp { at, q } in ops {
        exchange_rows(&mut factor.mu.flat_mut()[at..], stride, at, q);
    }
    sweep.ops.extend_from_slice(ops);
}

/// Applies a row operation to the first `columns` pairs of `values`, which lie `stride` apart.
#[inline(always)]
#[allow(unsafe_code)]
fn exchange_rows<R: Real>(values: &mut [R], stride: usize, columns: usize, q: f64) {
    assert!(columns * stride + 2 <= values.len());
    let start = values.as_mut_ptr();
    for column in 0..columns {
        // SAFETY: the assertion keeps the pair inside `values`, and an array is aligned as its elements.
        // Unchecked because this loop is one load and one store, and the checks doubled its time.
        let pair = unsafe { &mut *start.add(column * stride).cast::<[R; 2]>() };
        *pair = R::exchange(*pair, q);
    }
}

//! The size reduction between windows, by Babai's rounding.
//!
//! Each new row is brought into the parallelepiped of each earlier window's new rows. Unlike the nearest plane, which
//! leaves a skew that grows with every row, this keeps the inverse of the factor small, as Seysen's reduction does: the
//! skew grows only with every window.

use super::transform::EXACT_BELOW;
use super::window::Window;
use crate::kernel::{
    Factor, Isa, Matrix, ROUNDER, Real, TILE, Term, combine_lines, inverse, parallel, peak, solve_block,
};

/// Rows that make one job.
const ROWS_AT_ONCE: usize = 32;
/// Doubles hold the products of transforms below this with their inverses, however skew the whole basis is.
const SMALL_PEAK: f64 = (1 << 22) as f64;

/// What a later row needs to know of a window.
struct Earlier<R> {
    /// For each old row after it, its coefficients on the window's old rows.
    coefficients: Matrix<R>,
    inverse: Matrix<f64>,
    /// The window's own transform. Its product with anything as large as its inverse needs twice the bits.
    transform: Matrix<R>,
}

/// The whole transform: the windows' own on the diagonal, and below it the size reduction. Whatever integers stand
/// there, it is unimodular; so a loss of precision here costs only the next pass some bits.
pub(super) fn whole_transform<R: Real>(
    isa: Isa,
    threads: usize,
    factor: &Factor<R>,
    windows: &[Window],
) -> Matrix<f64> {
    let is_small = |window: &Window| peak(isa, &window.transform, window.rows.len()) < SMALL_PEAK;
    if R::PRECISION > f64::PRECISION && windows.iter().all(is_small) {
        let mut mu = Matrix::zeros(factor.rows, factor.rows);
        (0..factor.rows).for_each(|j| mu[j].iter_mut().zip(&factor.mu[j]).for_each(|(to, mu)| *to = mu.to_f64()));
        return whole_transform(isa, threads, &Factor { mu, d: Vec::new(), rows: factor.rows }, windows);
    }
    let n = factor.rows;
    let earlier = parallel::map(threads, &windows[..windows.len() - 1], |window| Earlier {
        coefficients: solve_block(isa, factor, window.rows.clone()),
        inverse: inverse(isa, &window.transform, window.rows.len()),
        transform: widened(&window.transform, window.rows.len()),
    });
    let jobs = windows
        .iter()
        .enumerate()
        .rev()
        .flat_map(|(k, window)| window.rows.clone().step_by(ROWS_AT_ONCE).map(move |first| (k, first)));
    let parts = parallel::map(threads, jobs, |(k, first)| {
        let (own, count) = (&windows[k], ROWS_AT_ONCE.min(windows[k].rows.end - first));
        let mut rows = Matrix::zeros(count, own.rows.end);
        (0..count).for_each(|i| {
            rows[i][own.rows.clone()].copy_from_slice(&own.transform[first + i - own.rows.start][..own.rows.len()])
        });
        for (window, earlier) in windows[..k].iter().zip(&earlier).rev() {
            (0..count).step_by(TILE).for_each(|tile| round_off(isa, &mut rows, tile, own.rows.end, window, earlier));
        }
        (first, count, rows)
    });
    let mut whole = Matrix::zeros(n, n);
    for (first, count, rows) in parts {
        (0..count).for_each(|i| whole[first + i][..rows.width()].copy_from_slice(&rows[i]));
    }
    whole
}

/// Fills in the columns of `window` for the tile of `rows` from `first` on, whose later columns, up to `end`, are known.
fn round_off<R: Real>(
    isa: Isa,
    rows: &mut Matrix<f64>,
    first: usize,
    end: usize,
    window: &Window,
    earlier: &Earlier<R>,
) {
    let (block, size) = (window.rows.clone(), window.rows.len());
    let terms = |matrix: &Matrix<f64>, first: usize, columns: std::ops::Range<usize>| -> Vec<Term> {
        let term = |(line, k): (usize, usize)| Term { line, factors: std::array::from_fn(|i| matrix[first + i][k]) };
        columns.enumerate().map(term).filter(Term::counts).collect()
    };
    let nearest = |x: f64| (x + ROUNDER) - ROUNDER;
    // First on the old rows, which leaves fractions; then those on the new rows.
    let (mut old, mut rest, mut new) =
        (Matrix::<R>::zeros(TILE, size), Matrix::zeros(TILE, size), Matrix::zeros(TILE, size));
    combine_lines(isa, &mut old, 0, &terms(rows, first, block.end..end), &earlier.coefficients);
    for i in 0..TILE {
        for ((entry, rest), &old) in rows[first + i][block.clone()].iter_mut().zip(&mut rest[i]).zip(&old[i]) {
            *entry = -nearest(old.to_f64());
            *rest = (old + R::from(*entry)).to_f64();
        }
    }
    combine_lines(isa, &mut new, 0, &terms(&rest, 0, 0..size), &earlier.inverse);
    (0..TILE).for_each(|i| new[i].iter_mut().for_each(|x| *x = nearest(*x)));
    combine_lines(isa, &mut old, 0, &terms(&new, 0, 0..size), &earlier.transform);
    for i in 0..TILE {
        for (entry, more) in rows[first + i][block.clone()].iter_mut().zip(&old[i]) {
            *entry = Some(*entry - more.to_f64()).filter(|x| x.abs() < EXACT_BELOW).map_or(0.0, nearest);
        }
    }
}

fn widened<R: Real>(matrix: &Matrix<f64>, size: usize) -> Matrix<R> {
    let mut wide = Matrix::zeros(size, size);
    (0..size).for_each(|i| wide[i].iter_mut().zip(&matrix[i]).for_each(|(wide, &x)| *wide = R::from(x)));
    wide
}

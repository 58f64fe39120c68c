//! How much of each column the earlier ones leave unexplained.

use rug::Float;

use crate::kernel::{DoubleDouble, Isa, Matrix, Real, householder};
use crate::numeric::log2;
use crate::problem::Problem;
use crate::search::fast::to_real;

/// For each column, log₂ of the sine of its angle with the earlier ones: the same vector twice is no new evidence.
pub(super) fn novelty(problem: &Problem) -> Vec<f64> {
    if problem.columns.len() == 1 {
        return Vec::new();
    }
    if let Some(sines) = in_double_doubles(problem) {
        return sines;
    }
    let sines = |precision: u32| -> Vec<f64> {
        let dot = |a: &[Float], b: &[Float]| {
            a.iter().zip(b).fold(Float::new(precision), |sum, (a, b)| sum + Float::with_val(precision, a * b))
        };
        let mut axes: Vec<(Vec<Float>, Float)> = Vec::new();
        let sine = |column: &crate::problem::Column| {
            if axes.len() == problem.n() {
                return f64::NEG_INFINITY;
            }
            let mut rest: Vec<Float> = column.mid.iter().map(|mid| Float::with_val(precision, mid)).collect();
            let whole = dot(&rest, &rest);
            for (axis, square) in &axes {
                let share = dot(&rest, axis) / square;
                rest.iter_mut().zip(axis).for_each(|(x, axis)| *x -= &share * axis);
            }
            let square = dot(&rest, &rest);
            let sine = if square.is_zero() { f64::NEG_INFINITY } else { (log2(&square) - log2(&whole)) / 2.0 };
            if sine > -0.75 * f64::from(precision) {
                axes.push((rest, square));
            }
            sine
        };
        problem.columns.iter().map(sine).collect()
    };
    let bits = problem.columns.iter().map(|column| column.bits()).max().unwrap_or(0) as u32;
    sines(bits * 4 / 3 + 128)
}

/// The same, if no sine is too small for them.
fn in_double_doubles(problem: &Problem) -> Option<Vec<f64>> {
    let (n, count) = (problem.n(), problem.columns.len().min(problem.n()));
    let (mut a, mut lengths) = (Matrix::<DoubleDouble>::zeros(n, count), Vec::new());
    for (k, column) in problem.columns[..count].iter().enumerate() {
        let bits = column.bits();
        column.mid.iter().enumerate().for_each(|(i, mid)| a[i][k] = to_real(mid, -bits));
        lengths.push((0..n).map(|i| a[i][k].to_f64().powi(2)).sum::<f64>().sqrt());
    }
    householder(Isa::best(), 1, &mut a, [count, n, count]);
    let sine = |k: usize| {
        Some((a[k][k].to_f64().abs() / lengths[k]).log2()).filter(|&sine| sine > 20.0 - DoubleDouble::PRECISION)
    };
    (0..problem.columns.len()).map(|k| if k < count { sine(k) } else { Some(f64::NEG_INFINITY) }).collect()
}

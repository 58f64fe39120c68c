//! How much of each column the earlier ones leave unexplained.

use rug::Float;

use crate::numeric::log2;
use crate::problem::Problem;

/// For each column, log₂ of the sine of its angle with the earlier ones: the same vector twice is no new evidence.
pub(super) fn novelty(problem: &Problem) -> Vec<f64> {
    const QUICK: u32 = 128;
    if problem.columns.len() == 1 {
        return Vec::new();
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
    let quick = sines(QUICK);
    let resolved = quick.iter().take(problem.n()).all(|&sine| sine > -f64::from(QUICK / 2));
    if resolved { quick } else { sines(bits * 4 / 3 + QUICK) }
}

//! How many integer vectors lie in a ball.

use std::f64::consts::{E, LOG10_2, PI};

/// log₁₀ of the volume of a ball, by Stirling's formula.
pub(crate) fn log10_ball(dimension: usize, log2_radius: f64) -> f64 {
    let n = dimension as f64;
    n * log2_radius * LOG10_2 + n / 2.0 * (2.0 * PI * E / n).log10() - (PI * n).log10() / 2.0
}

/// log₁₀ of the number of integer vectors in a ball.
pub(crate) fn log10_count(dimension: usize, log2_radius: f64) -> f64 {
    let n = dimension as f64;
    let share = (2.0 * log2_radius).exp2() / n;
    if share > 0.5 {
        return log10_ball(dimension, log2_radius);
    }
    // A small ball holds far more points than its volume. They are at most θ(q)ⁿ/q^(R²) for any q; this q is near the
    // best.
    let q = share / (2.0 - share);
    n * ((1.0 + 2.0 * q + 2.0 * q.powi(4) + 2.0 * q.powi(9)).log10() - share * q.log10())
}

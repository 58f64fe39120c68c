//! The paper's error control: Theorem 4.2 with ω, Lemma 4.1, and the iteration bound of Theorem 3.2.
//!
//! The theorems speak of α scaled to length 1, with αₙ its largest entry. The balls give only a range for it,
//! so each formula takes the end of αₙ's range that makes its result safe.

use std::f64::consts::LOG10_2;

use rug::float::Round;
use rug::{Float, Integer, Rational};

use crate::numeric::{down, norm, up};
use crate::problem::Column;

#[derive(Clone, Debug)]
pub(crate) struct Budget {
    /// How accurate the normalised input must be.
    pub eps1: Float,
    /// Where Algorithm 5 stops.
    pub eps2: Float,
    /// How accurate H must be.
    pub eps3: Float,
    pub c: Float,
    /// Significant digits in every value that give ε₁.
    pub digits_needed: u64,
    pub iteration_bound: Float,
    /// Whether the input is that accurate.
    pub met: bool,
}

impl Budget {
    /// `max_norm` is an upper bound on the paper's M.
    pub fn new(alpha: &Column, eps: &Rational, max_norm: &Float, omega: &Rational, gamma: &Rational) -> Self {
        let n = alpha.mid.len() as u64;
        let radius = norm(&alpha.radius, Round::Up);
        let shortest = down(&norm(&alpha.mid, Round::Down) - &radius);
        let longest = up(&norm(&alpha.mid, Round::Up) + &radius);
        let largest = |sign: i32| {
            let ends = alpha.mid.iter().zip(&alpha.radius).map(|(mid, r)| Integer::from(&*mid.as_abs() + r * sign));
            ends.max().unwrap_or_default()
        };
        // A NaN from 0/0 gives way in `max` and `min`.
        let least_alpha = down(&down(&largest(-1)) / &longest).max(&down(up(up(n).sqrt_ref()).recip_ref()));
        let most_alpha = if shortest > 0 { up(&up(&largest(1)) / &shortest).min(&up(1)) } else { up(1) };

        // C·αₙ = 2(√((n − 2)αₙ² + 1) + αₙ) rises with αₙ, and C falls.
        let root = |alpha: &Float| up(up(&up(&up(alpha.square_ref()) * (n - 2)) + 1).sqrt_ref());
        let c_alpha = |alpha: &Float| up(&root(alpha) + alpha) << 1_u32;
        let c = up(&c_alpha(&least_alpha) / &least_alpha);
        let eps2 = down(&down(&((1 - omega.clone()) * eps)) / &c_alpha(&most_alpha));
        // Theorem 3.8 needs ε₃ < αₙ/(2√((n − 2)αₙ² + 1)), and Lemma 4.1 needs ε₁ < 1/(8n), which then follows.
        let most_eps3 = down(&least_alpha / &root(&least_alpha)) >> 1_u32;
        let eps3 = down(&down(&Rational::from(omega * eps)) / &up(max_norm * &c)).min(&most_eps3);
        let eps1 = down(&eps3 / &up(&up(up(n).sqrt_ref()) * (8 * n)));

        // Two vectors, scaled to length 1, are no further apart than their distance over the shorter length.
        let met = radius.is_zero() || (shortest > 0 && up(&radius / &shortest) < eps1);
        let (fraction, exponent) = eps1.to_f64_exp();
        let digits_needed = (-(fraction.log2() + f64::from(exponent)) * LOG10_2 + 1.01).ceil() as u64;
        Self { iteration_bound: iteration_bound(n, &eps2, gamma), eps1, eps2, eps3, c, digits_needed, met }
    }
}

/// n(n + 1)((n − 1)·log γ + log(1/ε₂)) / (2·log τ), where 1/τ² = 1/4 + 1/γ².
fn iteration_bound(n: u64, eps2: &Float, gamma: &Rational) -> Float {
    let below_one = gamma.clone().square().recip() - Rational::from((3, 4));
    let twice_log_tau = -up(up(&below_one).ln_1p_ref());
    let logs = up(&up(&up(up(gamma).ln_ref()) * (n - 1)) - &down(eps2.ln_ref()));
    up(&up(&logs * (n * (n + 1))) / &twice_log_tau).max(&up(0))
}

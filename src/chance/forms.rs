//! The chance of a closed form, counted over every form that could have been tried.
//!
//! Each choice in a form's making has a share, and the shares of the alternatives sum to at most about 1. A form's
//! rivals are one over the product of its shares. So the forms together match a random number no more often than one
//! form would that had no rival, however many are tried. Each function here gives log₁₀ of one over a share.

use std::f64::consts::{LN_10, LOG10_2};

use rug::Integer;

use super::count::log10_count;
use crate::numeric::size::{self, Size};

/// The primes whose powers are common in denominators. Each further factor p has the share this over p.
const SMALL_PRIMES: [u32; 6] = [2, 3, 5, 7, 11, 13];
const SMOOTHNESS: f64 = 1.4;
/// The share of the denominators that have no other factor.
const SMOOTH: f64 = 0.8;
/// The share with which any subset of a list is as likely as another, as suits a whole basis.
const ANY_SUBSET: f64 = 0.1;

/// log₁₀ of the part of all shares that competes for one ball. The rest lies with the other sign, with other sizes,
/// with forms that repeat others, and with those far simpler or longer. On numbers near 1, where forms are densest, a
/// third of it or less is measured.
pub(crate) const LOG10_COMPETING: f64 = -2.5;
/// A form that misses may do so at any digit, so forms of every length compete with it.
pub(crate) const LOG10_ANY_LENGTH: f64 = 1.7;

/// A value that a simple form misses by a small q. Forms with the same first term in q often share the next few, as
/// tanh t and exp(−2e⁻²ᵗ) do, and then agree in many digits. So the terms count, and not the digits.
#[derive(Clone, Copy)]
pub(crate) struct Series {
    pub digits_a_term: f64,
    /// Those that the value has.
    pub digits: f64,
}

impl Series {
    /// The terms that count for nothing, and log₁₀ of the odds that each further one agrees.
    const FREE_TERMS: f64 = 2.0;
    const LOG10_ODDS: f64 = -1.5;

    pub fn log10_chance(&self) -> f64 {
        (self.digits / self.digits_a_term - Self::FREE_TERMS).max(0.0) * Self::LOG10_ODDS
    }

    pub fn digits_for(&self, log10_chance: f64) -> f64 {
        (log10_chance / Self::LOG10_ODDS + Self::FREE_TERMS) * self.digits_a_term
    }
}

/// For the entry of this `rank`, from 0, in a list of `count` that has the commonest first. The shares follow Zipf's law.
pub(crate) fn log10_rank(rank: usize, count: usize) -> f64 {
    let harmonic_sum = (count as f64 + 0.5).ln() + 0.6;
    ((rank + 1) as f64 * harmonic_sum).log10()
}

/// For the entries of these `ranks`, in any order. Each further one halves the share.
pub(crate) fn log10_ranks(ranks: &[usize], count: usize) -> f64 {
    let one_by_one = (1..).zip(ranks).map(|(k, &rank)| log10_rank(rank, count) + (2.0 / f64::from(k)).log10());
    let first = if ranks.is_empty() && count > 0 { LOG10_2 } else { 0.0 };
    either(first + one_by_one.sum::<f64>(), count as f64 * LOG10_2, ANY_SUBSET)
}

/// For whole coefficients, of which the first is positive and divides the others in the formula. They are counted
/// together by their length, or else the others alone are, and the first by its factors.
pub(crate) fn log10_coefficients(m: &[&Integer]) -> f64 {
    let by_length = |m: &[&Integer]| log10_count(m.len(), Size::log2_norm(m.iter().map(|x| Size::of(x))));
    let mut rest = m[0].clone();
    let mut by_factors = 0.0;
    for prime in SMALL_PRIMES {
        let share = SMOOTHNESS / f64::from(prime);
        by_factors -= (1.0 - share).log10() + f64::from(rest.remove_factor_mut(&prime.into())) * share.log10();
    }
    by_factors +=
        if rest == 1 { -SMOOTH.log10() } else { unbounded(size::log2(&rest) * LOG10_2) - (1.0 - SMOOTH).log10() };
    either(unbounded(by_length(m) - LOG10_2), by_factors + unbounded(by_length(&m[1..])), 0.5)
}

/// For the place N = 10^`log10_place` in a list without end. The shares a/(N·(a + ln N)²) have the integral 1.
fn unbounded(log10_place: f64) -> f64 {
    const A: f64 = 3.0;
    log10_place + ((A + log10_place * LN_10).powi(2) / A).log10()
}

/// For what can be counted in two ways, of which the second gets `share`.
fn either(first: f64, second: f64, share: f64) -> f64 {
    (first - (1.0 - share).log10()).min(second - share.log10())
}

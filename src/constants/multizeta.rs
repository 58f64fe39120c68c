//! Zeta values: MPFR's for one argument, and for several the iterated integral cut in two at 1/2.

use rug::{Float, Integer};

use crate::error::{Result, refuse};
use crate::numeric::{Interval, up};

/// The time grows as the square of the bits, and can't be interrupted. At this many it is several seconds.
const MAX_BITS: u32 = 350_000;

pub(super) fn zeta(orders: &[u32], precision: u32) -> Result<Interval> {
    let weight: u32 = orders.iter().sum();
    if orders[0] == 1 {
        refuse!("zeta has a pole where its first argument is 1");
    }
    if precision > MAX_BITS / if orders.len() == 1 { 1 } else { weight.isqrt() } {
        refuse!("this zeta value would take too long to so many digits; give its value, or lower max_digits");
    }
    if let [order] = orders {
        return Ok(Interval::around(precision, Float::zeta_u(*order)));
    }
    // `true` is dt/(1 − t) and `false` is dt/t, from the outermost integral in.
    let word: Vec<bool> = orders.iter().flat_map(|&order| (1..=order).map(move |k| k == order)).collect();
    // The first term of the sum is its size, which is at least depth^−weight.
    let bits = precision + weight * (orders.len().ilog2() + 1) + 32;
    let inner = integrals(word.iter().rev().copied().collect(), bits);
    let outer = integrals(word.iter().map(|letter| !letter).collect(), bits);
    let sum = Integer::from(Integer::dot(outer.iter().zip(inner.iter().rev())));
    // Each integral is at most 1, and is short by less than weight + 2 units.
    let error = up(3 * u64::from(weight + 1) * u64::from(weight + 2)) >> bits;
    Ok(Interval::around(precision, &(Float::with_val(2 * bits + 16, sum) >> (2 * bits))).widened(&error))
}

/// For each leading part of `letters`, from the innermost, the integral from 0 to 1/2, in units of 2^−`bits`.
/// Each is a power series whose coefficients lie in [0, 1].
fn integrals(letters: Vec<bool>, bits: u32) -> Vec<Integer> {
    let one = Integer::from(1) << bits;
    // For each part, the sum of its coefficients so far, and its series so far times 2ᵏ.
    let mut partial = vec![Integer::ZERO; letters.len() + 1];
    let mut series = partial.clone();
    partial[0].clone_from(&one);
    for k in 1..=bits {
        let mut coefficient = Integer::ZERO;
        for (level, &letter) in letters.iter().enumerate() {
            let next = Integer::from(if letter { &partial[level] } else { &coefficient } / k);
            partial[level] += &coefficient;
            series[level + 1] <<= 1;
            series[level + 1] += &next;
            coefficient = next;
        }
    }
    std::iter::once(one).chain(series.into_iter().skip(1).map(|sum| sum >> bits)).collect()
}

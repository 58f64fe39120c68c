//! The balls for α that a caller's own H defines through α·H = 0.

use rug::Float;
use rug::float::Round;

use super::powers::quotient;
use crate::error::{Result, refuse};
use crate::input::Value;
use crate::numeric::Interval;

/// Checks that `entries` are an n × (n − 1) lower trapezoidal matrix, row by row.
pub(crate) fn check_trapezoid(entries: &[Value], n: usize) -> Result<()> {
    if n < 2 || n.checked_mul(n - 1) != Some(entries.len()) {
        refuse!("H must have n ≥ 2 rows of n − 1 entries, but n is {n} and there are {} entries", entries.len());
    }
    for (k, entry) in entries.iter().enumerate() {
        let (i, j) = (k / (n - 1) + 1, k % (n - 1) + 1);
        if entry.is_complex() {
            refuse!("entry ({i}, {j}) of H is complex");
        } else if j > i && !entry.re.mid.is_zero() {
            refuse!("entry ({i}, {j}) of H is above the diagonal and not zero");
        } else if j == i && entry.re.mid.log2() <= entry.re.radius.log2() + 1e-6 {
            refuse!("entry ({i}, {j}) of H is on the diagonal and may be zero");
        }
    }
    Ok(())
}

/// The midpoints of H, with the rows as long as the classic method keeps them.
pub(crate) fn midpoints(entries: &[Value], n: usize, precision: u32) -> Vec<Vec<Float>> {
    let row = |(i, row): (usize, &[Value])| {
        row.iter().take(i + 2).map(|entry| quotient(&entry.re.mid, precision, Round::Nearest)).collect()
    };
    entries.chunks(n - 1).enumerate().map(row).collect()
}

/// Balls for the α with αₙ = 1 and α·H = 0, for every H in the balls: back substitution in interval arithmetic.
pub(crate) fn null_vector(entries: &[Value], n: usize, precision: u32) -> Result<Vec<Value>> {
    let mut alpha = vec![Interval::around(precision, 1); n];
    for j in (0..n - 1).rev() {
        let entry = |i: usize| Interval::of_ball(precision, &entries[i * (n - 1) + j].re);
        let sum = (j + 1..n).fold(Interval::around(precision, 0), |sum, i| &sum - &(&alpha[i] * &entry(i)));
        let is_modest = |end: &Float| end.is_zero() || end.get_exp().is_some_and(|exponent| exponent.abs() < 1 << 28);
        let Some(quotient) = sum.over(&entry(j)).filter(|x| is_modest(&x.low) && is_modest(&x.high)) else {
            refuse!("the entries of H are too far apart in size");
        };
        alpha[j] = quotient;
    }
    Ok(alpha.iter().map(|x| Value::real(x.to_ball())).collect())
}

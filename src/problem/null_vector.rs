//! The balls for α that a caller's own H defines through α·H = 0.

use rug::Float;
use rug::float::Round;

use super::powers::{quotient, to_exact};
use crate::error::{Result, refuse};
use crate::input::{Reading, Value};
use crate::numeric::{Ball, Radius};

/// A closed interval.
type Range = [Float; 2];
const OUTWARDS: [Round; 2] = [Round::Down, Round::Up];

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
    let outwards = |end: &dyn Fn(usize, Round) -> Float| -> Range { [0, 1].map(|side| end(side, OUTWARDS[side])) };
    let range = |ball: &Ball| {
        let radius = quotient(&ball.radius, precision, Round::Up);
        outwards(&|side, round| {
            let step = if side == 0 { -radius.clone() } else { radius.clone() };
            Float::with_val_round(precision, &quotient(&ball.mid, precision, round) + &step, round).0
        })
    };
    // Products, and quotients by a range without zero, are extreme at the corners.
    let corners = |a: &Range, b: &Range, op: &dyn Fn(&Float, &Float, Round) -> Float| {
        outwards(&|side, round| {
            let all = a.iter().flat_map(|a| b.iter().map(move |b| op(a, b, round)));
            all.reduce(|x, y| if side == 0 { x.min(&y) } else { x.max(&y) }).expect("four corners")
        })
    };
    let mut alpha = vec![outwards(&|_, _| Float::with_val(precision, 1)); n];
    for j in (0..n - 1).rev() {
        let mut sum = outwards(&|_, _| Float::new(precision));
        for i in j + 1..n {
            let times = |a: &Float, b: &Float, round| Float::with_val_round(precision, a * b, round).0;
            let term = corners(&alpha[i], &range(&entries[i * (n - 1) + j].re), &times);
            sum = outwards(&|side, round| Float::with_val_round(precision, &sum[side] - &term[1 - side], round).0);
        }
        let over = |a: &Float, b: &Float, round| Float::with_val_round(precision, a / b, round).0;
        alpha[j] = corners(&sum, &range(&entries[j * (n - 1) + j].re), &over);
        if !alpha[j].iter().all(|end| end.is_zero() || end.get_exp().is_some_and(|exponent| exponent.abs() < 1 << 28)) {
            refuse!("the entries of H are too far apart in size");
        }
    }
    let ball = |[low, high]: Range| {
        let mid = Float::with_val(precision, &low + &high) >> 1_u32;
        let radius = crate::numeric::up(&high - &mid).max(&crate::numeric::up(&mid - &low));
        let re = Ball { mid: to_exact(&mid), radius: Radius::size_of(to_exact(&radius)) };
        Value { name: None, re, im: None, reading: Reading::Stated }
    };
    Ok(alpha.into_iter().map(ball).collect())
}

//! The real roots of a short polynomial, isolated by Sturm's theorem.

use std::cmp::Ordering;

use rug::{Float, Integer, Rational};

use crate::error::{Result, refuse};
use crate::numeric::polynomial::derivative;
use crate::numeric::{Interval, Rectangle, size, up};

/// Longer coefficients would make the bisection slow.
const MAX_BITS: i64 = 512;

/// Real root number `index` of `p`, counted from 1 upwards.
pub(super) fn real_root(p: &[Integer], index: usize, precision: u32) -> Result<Interval> {
    let longest = p.iter().map(size::bits).max().unwrap_or(0);
    if p.len() < 2 || longest > MAX_BITS {
        refuse!("the polynomial under rootof must not be constant, nor have coefficients beyond {MAX_BITS} bits");
    }
    let chain = sturm_chain(p);
    if chain.last().is_some_and(|last| last.len() > 1) {
        refuse!("the polynomial under rootof has a repeated root");
    }
    // Cauchy's bound. The root lies in (low, high].
    let mut high = Rational::from(Integer::from(2) << longest as u32);
    let mut low = -high.clone();
    let first = sign_changes(&chain, &low);
    if index == 0 || index > first - sign_changes(&chain, &high) {
        refuse!("the polynomial under rootof has no real root number {index}");
    }
    loop {
        for _ in 0..32 {
            let middle = (low.clone() + &high) / 2;
            let end = if first - sign_changes(&chain, &middle) >= index { &mut high } else { &mut low };
            *end = middle;
        }
        if value_at(&chain[0], &high) == 0 {
            return Ok(Interval::around(precision, &high));
        }
        let is_alone = sign_changes(&chain, &low) == sign_changes(&chain, &high) + 1;
        let root = is_alone.then(|| polished(p, &high, precision + 16 * longest as u32)).flatten();
        if let Some(root) = root.filter(|root| root.low > low && root.high <= high) {
            return Ok(root);
        }
    }
}

/// Newton's iteration from `start`; the result is checked by a change of sign.
fn polished(p: &[Integer], start: &Rational, precision: u32) -> Option<Interval> {
    let (bits, slope) = (2 * precision.max(start.denom().significant_bits()), derivative(p));
    let at = |p: &[Integer], x: &Float| Rectangle::from(Interval::around(bits, x)).substituted_in(p).re;
    let mut x = Float::with_val(bits, start);
    for _ in 0..bits.ilog2() + 2 {
        x -= at(p, &x).mid() / at(&slope, &x).mid();
    }
    let root = Interval::around(bits, &x).widened(&(up(&*x.as_abs()) >> (bits / 2)));
    (root.is_finite() && at(p, &root.low).sign()? != at(p, &root.high).sign()?).then_some(root)
}

fn sturm_chain(p: &[Integer]) -> Vec<Vec<Rational>> {
    let mut chain: Vec<Vec<Rational>> = [p, &derivative(p)].map(|p| p.iter().map(Rational::from).collect()).into();
    while let [.., dividend, divisor] = &chain[..] {
        let mut rest: Vec<Rational> = dividend.iter().map(|x| -x.clone()).collect();
        while rest.len() >= divisor.len() {
            let (share, shift) =
                (rest[rest.len() - 1].clone() / &divisor[divisor.len() - 1], rest.len() - divisor.len());
            rest[shift..].iter_mut().zip(divisor).for_each(|(x, d)| *x -= share.clone() * d);
            rest.truncate(rest.iter().rposition(|x| *x != 0).map_or(0, |top| top + 1));
        }
        if rest.is_empty() {
            break;
        }
        chain.push(rest);
    }
    chain
}

fn value_at(p: &[Rational], x: &Rational) -> Rational {
    p.iter().rev().fold(Rational::new(), |sum, coefficient| sum * x + coefficient)
}

fn sign_changes(chain: &[Vec<Rational>], x: &Rational) -> usize {
    let signs: Vec<Ordering> = chain.iter().map(|p| value_at(p, x).cmp0()).filter(|sign| sign.is_ne()).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

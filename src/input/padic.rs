//! A p-adic number as PARI, Sage and Magma print it: `2 + 5 + 2*5^2 + O(5^30)`.

use rug::integer::IsPrime;
use rug::ops::Pow;
use rug::{Integer, Rational};

use crate::error::{Error, Result, quoted, refuse};
use crate::limits::MAX_PADIC_BITS;

/// A larger prime would take long to test.
const MAX_PRIME_BITS: u32 = 4096;

/// The true number is `mid` + O(`prime`^`precision`).
#[derive(Clone, Debug)]
pub(crate) struct Padic {
    pub prime: Integer,
    pub mid: Rational,
    pub precision: i32,
}

impl Padic {
    /// `None` unless `text` ends in a term `O(…)`.
    pub fn parse(text: &str) -> Option<Result<Self>> {
        let (sum, order) = text.trim().strip_suffix(')')?.rsplit_once("O(")?;
        let sum = if sum.is_empty() { sum } else { sum.trim_end().strip_suffix('+')? };
        Some(Self::of_parts(sum, order).map_err(|error| error.at(format!("the p-adic number {}", quoted(text.trim())))))
    }

    fn of_parts(sum: &str, order: &str) -> Result<Self> {
        let malformed = |part: &str| Error::new(format!("{} is not a term such as 3*5^2", quoted(part.trim())));
        let (prime, precision) = power(order).ok_or_else(|| malformed(order))?;
        if prime.significant_bits() > MAX_PRIME_BITS || prime.is_probably_prime(30) == IsPrime::No {
            refuse!("{} is not a prime of up to {MAX_PRIME_BITS} bits", quoted(&prime.to_string()));
        }
        let mut terms = Vec::new();
        for text in signed_terms(sum) {
            terms.push(term(text, &prime).ok_or_else(|| malformed(text))?);
        }
        let farthest = terms.iter().map(|term| term.1).chain([precision]).map(i32::unsigned_abs).max().unwrap_or(0);
        if u64::from(farthest) * u64::from(prime.significant_bits()) > MAX_PADIC_BITS {
            refuse!("its powers of {prime} are beyond the limit of {MAX_PADIC_BITS} bits");
        }
        terms.sort_by_key(|term| term.1);
        let lowest = terms.first().map_or(0, |term| term.1);
        Ok(Self { mid: over_lowest_power(&terms, &prime) * Rational::from(&prime).pow(lowest), prime, precision })
    }
}

/// The pieces of a sum, each with the sign before it. A sign in an exponent parts nothing.
fn signed_terms(sum: &str) -> Vec<&str> {
    let sum = sum.trim();
    let is_between = |at: &usize| sum[..*at].trim_end().ends_with(|c: char| c.is_ascii_digit() || c == ')');
    let cuts = sum.match_indices(['+', '-']).map(|(at, _)| at).filter(is_between);
    let ends: Vec<usize> = std::iter::once(0).chain(cuts).chain((!sum.is_empty()).then_some(sum.len())).collect();
    ends.windows(2).map(|pair| &sum[pair[0]..pair[1]]).collect()
}

/// The coefficient of a term, and its power of `prime`.
fn term(text: &str, prime: &Integer) -> Option<(Rational, i32)> {
    let sign = if text.starts_with('-') { -1 } else { 1 };
    let text = text.strip_prefix(['+', '-']).unwrap_or(text);
    let of_prime = |text: &str| power(text).filter(|(base, _)| base == prime).map(|(_, exponent)| exponent);
    let (coefficient, exponent) = match (text.split_once('*'), text.split_once('/')) {
        (Some((coefficient, factor)), None) => (whole(coefficient)?.into(), of_prime(factor)?),
        (None, Some((above, below))) => ((whole(above)?, whole(below).filter(|below| *below != 0)?).into(), 0),
        _ if text.contains('^') => (1.into(), of_prime(text)?),
        _ => (Rational::from(whole(text)?), 0),
    };
    Some((coefficient * sign, exponent))
}

fn power(text: &str) -> Option<(Integer, i32)> {
    let (base, exponent) = text.split_once('^').unwrap_or((text, "1"));
    let exponent = exponent.trim();
    let exponent = exponent.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(exponent);
    Some((whole(base)?, exponent.parse().ok()?))
}

fn whole(text: &str) -> Option<Integer> {
    Some(text.trim()).filter(|digits| digits.bytes().all(|b| b.is_ascii_digit()))?.parse().ok()
}

/// The sum of `terms`, which are in rising order, over the first one's power. By halves, since they may be many.
fn over_lowest_power(terms: &[(Rational, i32)], prime: &Integer) -> Rational {
    if terms.len() < 2 {
        return terms.first().map(|term| term.0.clone()).unwrap_or_default();
    }
    let (low, high) = terms.split_at(terms.len() / 2);
    over_lowest_power(low, prime) + over_lowest_power(high, prime) * prime.clone().pow(high[0].1.abs_diff(low[0].1))
}

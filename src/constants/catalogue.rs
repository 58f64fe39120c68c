//! The constants that `identify` tries unasked, the commonest first. An earlier place makes a form count as simpler.

use crate::expression::{Expr, Names, parse};

const COMMON: [&str; 32] = [
    "pi",
    "pi^2",
    "log(2)",
    "sqrt(2)",
    "sqrt(3)",
    "e",
    "zeta(3)",
    "catalan",
    "euler",
    "log(3)",
    "sqrt(5)",
    "1/pi",
    "log(5)",
    "sqrt(pi)",
    "pi^3",
    "pi^4",
    "pi*log(2)",
    "log(2)^2",
    "pi*sqrt(3)",
    "pi*sqrt(2)",
    "pi^2*log(2)",
    "log(pi)",
    "zeta(5)",
    "1/e",
    "1/pi^2",
    "catalan/pi",
    "log(2)^3",
    "log(2)/pi",
    "zeta(3)/pi^2",
    "log(7)",
    "sqrt(6)",
    "sqrt(7)",
];
/// The product of any two of these is tried as well.
const FACTORS: [&str; 10] =
    ["pi", "log(2)", "sqrt(2)", "sqrt(3)", "e", "zeta(3)", "catalan", "euler", "log(3)", "sqrt(5)"];
const RARE: [&str; 9] = [
    "pi^2*zeta(3)",
    "pi^2*log(3)",
    "pi*log(2)^2",
    "pi^2*log(2)^2",
    "log(2)^4",
    "pi^5",
    "pi^6",
    "polylog(4, 1/2)",
    "1/sqrt(pi)",
];
/// The bases of rational powers. The first [`PRIMES`] of them are in most searches.
const BASES: [&str; 15] = [
    "2",
    "3",
    "5",
    "7",
    "pi",
    "e",
    "11",
    "13",
    "log(2)",
    "zeta(3)",
    "catalan",
    "euler",
    "log(3)",
    "gamma(1/4)",
    "gamma(1/3)",
];
pub(crate) const PRIMES: usize = 4;

fn read(text: &str) -> Expr {
    parse(text, &Names::default()).expect("the catalogue is in the grammar")
}

fn pairs(factors: &[Expr]) -> Vec<Expr> {
    let product =
        |a: &Expr, b: &Expr| if a == b { a.clone().raised_to(2.into()) } else { Expr::product([a.clone(), b.clone()]) };
    factors.iter().enumerate().flat_map(|(k, b)| factors[..=k].iter().map(move |a| product(a, b))).collect()
}

/// The terms of rational combinations, with the caller's `own` first. Some are rational, or multiples of others.
pub(crate) fn terms(own: &[Expr]) -> Vec<Expr> {
    let with_pi = |c: &Expr| [read("pi"), read("1/pi")].map(|pi| Expr::product([c.clone(), pi]));
    let of_own = pairs(&own[..own.len().min(4)]).into_iter().chain(own.iter().take(4).flat_map(with_pi));
    own.iter()
        .cloned()
        .chain(COMMON.map(read))
        .chain(of_own)
        .chain(pairs(&FACTORS.map(read)))
        .chain(RARE.map(read))
        .collect()
}

pub(crate) fn bases(own: &[Expr]) -> Vec<Expr> {
    let (primes, others) = BASES.split_at(PRIMES);
    primes
        .iter()
        .map(|text| read(text))
        .chain(own.iter().cloned())
        .chain(others.iter().map(|text| read(text)))
        .collect()
}

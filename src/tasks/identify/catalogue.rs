//! The constants that several families draw on, the commonest first. An earlier place makes a form count as simpler.

use std::collections::HashSet;

use super::ansatz::list;
use super::tidy::tidy;
use crate::expression::Expr;

const COMMON: &str = "pi; pi^2; log(2); sqrt(2); sqrt(3); e; zeta(3); catalan; euler; log(3); sqrt(5); 1/pi; log(5);
    sqrt(pi); pi^3; pi^4; pi*log(2); log(2)^2; pi*sqrt(3); pi*sqrt(2); pi^2*log(2); log(pi); zeta(5); 1/e; 1/pi^2;
    catalan/pi; log(2)^3; log(2)/pi; zeta(3)/pi^2; log(7); sqrt(6); sqrt(7)";
/// The product of any two of these is tried as well.
const FACTORS: &str = "pi; log(2); sqrt(2); sqrt(3); e; zeta(3); catalan; euler; log(3); sqrt(5)";
const RARE: &str = "pi^2*zeta(3); pi^2*log(3); pi*log(2)^2; pi^2*log(2)^2; log(2)^4; pi^5; pi^6; polylog(4, 1/2);
    1/sqrt(pi); sqrt(3)/pi; sqrt(2)/pi; 1/log(2); pi^3*sqrt(3); pi^3*sqrt(2); log(1 + sqrt(2)); log(phi);
    sqrt(2)*log(1 + sqrt(2)); sqrt(5)*log(phi); sqrt(3)*log(2 + sqrt(3)); log(2 + sqrt(3)); zeta(7); sqrt(e);
    sqrt(2*pi); exp(pi); pi^(3/2)";
/// Of quotients of two constants, each of which may also be divided by a power of π.
const DIVISORS: &str = "log(2); e; zeta(3); catalan; euler; log(3); log(10); log(phi); log(1 + sqrt(2)); zeta(5)";
/// The highest power of π, as in ζ(12).
const MAX_POWER: i32 = 12;

/// The terms of rational combinations, with the caller's `own` first.
pub(super) fn constants(own: &[Expr]) -> Vec<Expr> {
    let few = &own[..own.len().min(4)];
    let of_own = [products(few, few), products(few, &list("pi; 1/pi"))].concat();
    let factors = list(FACTORS);
    distinct([own.to_vec(), list(COMMON), of_own, products(&factors, &factors), list(RARE)].concat())
}

/// The same, and rarer products and quotients, which are tried one at a time.
pub(super) fn monomials(own: &[Expr]) -> Vec<Expr> {
    let pi = &list("pi")[0];
    let powers: Vec<Expr> = (1..=MAX_POWER).flat_map(|k| [k, -k]).map(|k| pi.clone().raised_to(k.into())).collect();
    let divisors = list(DIVISORS);
    let inverses: Vec<Expr> = divisors.iter().map(|divisor| divisor.clone().reciprocal()).collect();
    let with_pi = products(&powers[..8], &[&divisors[..], &inverses].concat());
    let quotients = products(&[&divisors[..], &list("sqrt(2); sqrt(3); sqrt(5)")].concat(), &inverses);
    distinct([constants(own), powers, inverses, with_pi, quotients].concat())
}

/// Each of `a` times each of `b`, those of the earliest first.
pub(super) fn products(a: &[Expr], b: &[Expr]) -> Vec<Expr> {
    let mut places: Vec<(usize, usize)> = (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))).collect();
    places.sort_by_key(|&(i, j)| (i.max(j), i > j, i.min(j)));
    let unordered = places.into_iter().filter(|&(i, j)| i <= j || a != b);
    unordered.map(|(i, j)| tidy(Expr::Product(vec![a[i].clone(), b[j].clone()]), &[])).collect()
}

/// Without rationals, and without what is written as a rational multiple of an earlier one.
pub(super) fn distinct(mut constants: Vec<Expr>) -> Vec<Expr> {
    let mut seen = HashSet::from([Vec::new()]);
    constants.retain(|constant| {
        let mut powers: Vec<String> = constant.powers().1.iter().map(|power| format!("{power:?}")).collect();
        powers.sort();
        seen.insert(powers)
    });
    constants
}

/// `pattern` with each of the `arguments` in place of `#`.
pub(super) fn at(pattern: &str, arguments: impl IntoIterator<Item: ToString>) -> Vec<Expr> {
    let each = arguments.into_iter().flat_map(|x| list(&pattern.replace('#', &format!("({})", x.to_string()))));
    each.map(|constant| tidy(constant, &[])).collect()
}

/// The fractions in lowest terms with this `denominator`, between 0 and `1/parts`.
pub(super) fn fractions(denominator: u32, parts: u32) -> Vec<String> {
    let is_coprime = |k: &u32| rug::Integer::from(*k).gcd_u(denominator) == 1;
    (1..denominator.div_ceil(parts)).filter(is_coprime).map(|k| format!("{k}/{denominator}")).collect()
}

//! The families of closed forms: which terms are searched together, and the formula that a relation among them gives.

use rug::{Integer, Rational};

use crate::constants::catalogue::PRIMES;
use crate::expression::{Expr, Function};
use crate::proof::factors;

/// The highest degree of an algebraic number, and of one under a function.
const DEGREES: [u32; 2] = [8, 4];

/// A term of a search for y.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Term {
    /// A power of y, perhaps times the constant of this rank.
    Power(u32, Option<usize>),
    /// log |y|, or the logarithm of the base of this rank.
    Log(Option<usize>),
}

const ONE: Term = Term::Power(0, None);
const Y: Term = Term::Power(1, None);

/// How many constants there are: in all, the caller's own, and as bases of powers.
#[derive(Clone, Copy)]
pub(super) struct Counts {
    pub constants: usize,
    pub own: usize,
    pub bases: usize,
}

/// The searches come in rounds of rising cost, and the first round that finds a form is the last.
pub(super) const ROUNDS: usize = 3;

/// The groups of terms to search. A large group covers every form in some of its terms, if the digits suffice; so the
/// commonest constants are searched in small groups as well.
pub(super) fn groups(round: usize, is_under_function: bool, counts: Counts) -> Vec<Vec<Term>> {
    let Counts { constants, own, bases } = counts;
    let common = |count: usize| constants.min(count + own.min(8));
    let combination = |ranks: Vec<usize>| {
        [Y, ONE].into_iter().chain(ranks.into_iter().map(|rank| Term::Power(0, Some(rank)))).collect()
    };
    let quotients = |blocks: Vec<Vec<usize>>| {
        let side =
            |power: u32, ranks: &[usize]| ranks.iter().map(|&rank| Term::Power(power, Some(rank))).collect::<Vec<_>>();
        let pairs = blocks.iter().flat_map(|below| blocks.iter().map(move |above| (above, below)));
        pairs.map(|(above, below)| [vec![Y, ONE], side(1, below), side(0, above)].concat()).collect::<Vec<_>>()
    };
    let product = |primes: usize, others: Vec<usize>| {
        let ranks = (0..primes).chain(others.into_iter().map(|rank| rank + PRIMES));
        std::iter::once(None).chain(ranks.map(Some)).map(Term::Log).collect()
    };
    let polynomial = |degree: u32| (0..=degree).map(|power| Term::Power(power, None)).collect();
    let others = bases - PRIMES;
    match round {
        0 => ((1..=DEGREES[usize::from(is_under_function)]).map(polynomial))
            .chain(unions(constants, 1, 1).into_iter().map(combination))
            .chain((own > 1).then(|| combination((0..own).collect())))
            .chain(unions(others, 1, 1).into_iter().map(|other| product(2, other)))
            .chain([product(2, Vec::new()), product(PRIMES, Vec::new())])
            .collect(),
        1 => (unions(common(22), 1, 2).into_iter().chain(unions(constants, 4, 2)).map(combination))
            .chain(quotients(unions(common(13), 1, 1)))
            .chain(quotients(unions(common(30), 3, 1)))
            .chain(
                unions(others, 2, 2)
                    .into_iter()
                    .chain([(0..others.min(8)).collect()])
                    .map(|others| product(PRIMES, others)),
            )
            .collect(),
        _ => {
            (unions(if is_under_function { common(12) } else { constants.min(75) }, 3, 3).into_iter().map(combination))
                .chain(quotients(unions(common(if is_under_function { 8 } else { 12 }), 2, 2)))
                .collect()
        }
    }
}

/// The ranks below `count` are cut into blocks of `size`; these are the unions of `chosen` blocks.
fn unions(count: usize, size: usize, chosen: usize) -> Vec<Vec<usize>> {
    let extend = |ranks: Vec<usize>| {
        let starts = (ranks.last().map_or(0, |last| last + 1)..count).step_by(size);
        starts.map(move |start| ranks.iter().copied().chain(start..count.min(start + size)).collect())
    };
    (0..chosen).fold(vec![Vec::new()], |so_far, _| so_far.into_iter().flat_map(extend).collect())
}

/// The formulas for y that the relation `m` among `terms` allows; a polynomial allows one for each root.
pub(super) fn formulas(
    terms: &[Term],
    m: &[Integer],
    constants: &[Expr],
    bases: &[Expr],
    is_negative: bool,
) -> Vec<Expr> {
    let used = || terms.iter().zip(m).filter(|(_, x)| !x.is_zero());
    if terms[0] == Term::Log(None) {
        let power = |(term, x): (&Term, &Integer)| match *term {
            Term::Log(Some(rank)) => Some(bases[rank].clone().raised_to(-Rational::from((x, &m[0])))),
            _ => None,
        };
        let factors = used().filter_map(power).map(worked_out).collect();
        return vec![Expr::Product(factors).scaled(if is_negative { -1 } else { 1 }.into())];
    }
    if used().any(|(term, _)| matches!(term, Term::Power(2.., _))) {
        return factors(m).iter().flat_map(|factor| roots(factor.coefficients())).collect();
    }
    let side = |wanted: u32| -> Vec<(Integer, Expr)> {
        let term = |(term, x): (&Term, &Integer)| match *term {
            Term::Power(power, rank) if power == wanted => {
                Some((x.clone(), rank.map_or(Expr::integer(1), |rank| constants[rank].clone())))
            }
            _ => None,
        };
        used().filter_map(term).collect()
    };
    let (above, below) = (side(0), side(1));
    // A lone term below the line is divided through.
    let unit = if below.len() == 1 { below[0].0.clone() } else { below[below.len() - 1].0.clone().signum() };
    let sum = |terms: Vec<(Integer, Expr)>, sign: i32| {
        Expr::combination(terms.into_iter().map(|(x, term)| (Rational::from((x * sign, &unit)), term)))
    };
    vec![Expr::product([sum(above, -1), sum(below, 1).reciprocal()])]
}

/// A small whole power of an integer, as an integer.
fn worked_out(factor: Expr) -> Expr {
    match factor {
        Expr::Reciprocal(x) => worked_out(*x).reciprocal(),
        Expr::Power(ref base, ref exponent) => match (&**base, exponent.as_count(12)) {
            (Expr::Integer(base), Some(count)) => Expr::Integer(rug::ops::Pow::pow(base.clone(), count)),
            _ => factor,
        },
        _ => factor,
    }
}

fn roots(p: &[Integer]) -> Vec<Expr> {
    let (c, b, a) = match p {
        [b, a] => return vec![Expr::rational(-Rational::from((b, a)))],
        [c, b, a] => (c, b, a),
        _ => return (1..p.len()).map(|index| Expr::Root(p.to_vec(), index)).collect(),
    };
    let (mut rest, mut root) = (Integer::from(b * b) - Integer::from(a * c) * 4_u32, Integer::from(1));
    for small in 2..1000_u32 {
        while rest != 0 && rest.is_divisible_u(small * small) {
            (rest, root) = (rest / (small * small), root * small);
        }
    }
    let (over, surd) =
        (|x: Integer| Rational::from((x, a.clone() * 2_u32)), Expr::Integer(rest.clone().abs()).call(Function::Sqrt));
    let form = |sign: i32| {
        Expr::combination([(over(-b.clone()), Expr::integer(1)), (over(root.clone() * sign), surd.clone())])
    };
    if rest > 1 { vec![form(1), form(-1)] } else { Vec::new() }
}

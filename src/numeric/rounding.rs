//! Short floats rounded in a chosen direction, for bounds.

use rug::Float;
use rug::float::Round;
use rug::ops::AssignRound;

/// Bits in every bound.
const PRECISION: u32 = 64;

/// The value of an expression, rounded up.
pub(crate) fn up<T>(value: T) -> Float
where
    Float: AssignRound<T, Round = Round, Ordering = std::cmp::Ordering>,
{
    Float::with_val_round(PRECISION, value, Round::Up).0
}

/// The value of an expression, rounded down.
pub(crate) fn down<T>(value: T) -> Float
where
    Float: AssignRound<T, Round = Round, Ordering = std::cmp::Ordering>,
{
    Float::with_val_round(PRECISION, value, Round::Down).0
}

/// A bound on the root of the sum of the squares, from below or above as `round` says.
pub(crate) fn norm<'a>(entries: impl IntoIterator<Item = &'a rug::Integer>, round: Round) -> Float {
    use rug::ops::AddAssignRound;
    let (mut sum, mut entry) = (Float::new(PRECISION), Float::new(PRECISION));
    for x in entries.into_iter().filter(|x| !x.is_zero()) {
        entry.assign_round(&*x.as_abs(), round);
        entry.square_round(round);
        sum.add_assign_round(&entry, round);
    }
    sum.sqrt_round(round);
    sum
}

/// log₂ of a positive number, as an estimate.
pub(crate) fn log2(x: &Float) -> f64 {
    let (fraction, exponent) = x.to_f64_exp();
    fraction.log2() + f64::from(exponent)
}

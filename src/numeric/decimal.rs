//! Bounds as short decimal text, rounded in the safe direction.

use rug::Float;
use rug::float::Round;

use super::exact::{Exact, Scale};
use super::rounding::{down, up};

const DIGITS: usize = 6;

pub(crate) fn lower(x: &Float) -> String {
    text(x, 0, Round::Down)
}

pub(crate) fn upper(x: &Float) -> String {
    text(x, 0, Round::Up)
}

/// Whether [`lower`] prints `x`, which is positive, as a number above `limit`.
pub(crate) fn lower_exceeds(x: &Float, limit: &Float) -> bool {
    x > limit && (down(x * 0.999) > *limit || Float::parse(lower(x)).is_ok_and(|printed| down(printed) > *limit))
}

/// An upper bound on a number that is not negative.
pub(crate) fn upper_exact(x: &Exact) -> String {
    match &x.scale {
        Scale::Decimal(power) => text(&up(&x.digits), *power, Round::Up),
        Scale::Binary(power) => upper(&(up(&x.digits) << *power as isize)),
        Scale::Over(denominator) => upper(&up(&up(&x.digits) / &down(denominator))),
    }
}

/// x·10^power: plain if that is short, else with an exponent.
fn text(x: &Float, power: i64, round: Round) -> String {
    let (_, digits, Some(exponent)) = x.to_sign_string_exp_round(10, Some(DIGITS), round) else {
        return if x.is_zero() { "0" } else { "inf" }.to_owned();
    };
    let exponent = i64::from(exponent) + power;
    let point = if (1..=DIGITS as i64).contains(&exponent) { exponent as usize } else { 1 };
    let (whole, fraction) = digits.split_at(point);
    let fraction = fraction.trim_end_matches('0');
    let dot = if fraction.is_empty() { "" } else { "." };
    match exponent - point as i64 {
        0 => format!("{whole}{dot}{fraction}"),
        exponent => format!("{whole}{dot}{fraction}e{exponent}"),
    }
}

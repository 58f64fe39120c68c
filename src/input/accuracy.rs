//! How accurate a number is: the rules that turn what was written into a ball.

use std::f64::consts::LOG10_2;

use super::number::{Mark, Real, Written};
use crate::numeric::{Ball, Exact, Radius, Scale};

/// A bare number with this many digits came from a printer of floats, and ends in noise.
const LONG: u64 = 15;
/// The radius of such a number, in units of its last place.
const NOISE: u32 = 100;
/// Beside a long number, one this short came from a printer that strips zeros.
const SHORT: u64 = 6;

/// Which rule gave a radius.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reading {
    Exact,
    /// Short beside a long number, so taken as exact.
    Stripped,
    Stated,
    Concise,
    Digits,
    LastPlace,
    Noisy,
}

#[derive(Clone, Debug)]
pub(crate) struct Value {
    pub name: Option<String>,
    pub re: Ball,
    pub im: Option<Ball>,
    pub reading: Reading,
}

impl Value {
    pub fn parts(&self) -> impl Iterator<Item = &Ball> {
        std::iter::once(&self.re).chain(&self.im)
    }

    pub fn is_exact(&self) -> bool {
        self.parts().all(|ball| ball.radius.is_zero())
    }

    pub fn is_complex(&self) -> bool {
        self.im.as_ref().is_some_and(|im| !(im.mid.is_zero() && im.radius.is_zero()))
    }

    /// log₂ of the larger midpoint and of the larger radius.
    pub fn log2_sizes(&self) -> (f64, f64) {
        let larger = |part: fn(&Ball) -> &Exact| self.parts().map(|b| part(b).log2()).fold(f64::NEG_INFINITY, f64::max);
        (larger(|ball| &ball.mid), larger(|ball| &ball.radius))
    }

    /// About how many significant digits were given, unless it is exact or may be zero.
    pub fn digits(&self) -> Option<f64> {
        let (mid, radius) = self.log2_sizes();
        let noise = if self.reading == Reading::Noisy { f64::from(NOISE).log10() } else { 0.0 };
        (mid > radius && radius.is_finite()).then(|| ((mid - radius) * LOG10_2 + noise + 1e-9).floor() + 1.0)
    }
}

pub(super) fn resolve(numbers: &[(Option<String>, Written)], digits: Option<u64>) -> Vec<Value> {
    let mut parts = numbers.iter().flat_map(|(_, number)| std::iter::once(&number.re).chain(number.im.as_deref()));
    let any_long = parts.any(|real| real.digits >= LONG);
    let value = |(name, number): &(Option<String>, Written)| {
        let (re, reading) = ball(&number.re, any_long, digits);
        let im = number.im.as_ref().map(|im| ball(im, any_long, digits));
        let reading = im.as_ref().map_or(reading, |im| reading.max(im.1));
        Value { name: name.clone(), re, im: im.map(|im| im.0), reading }
    };
    numbers.iter().map(value).collect()
}

fn ball(real: &Real, any_long: bool, digits: Option<u64>) -> (Ball, Reading) {
    let units = |count: u32| Radius::size_of(Exact { digits: count.into(), scale: real.mid.scale.clone() });
    let (radius, reading) = match (&real.mark, digits) {
        (Mark::Exact, _) => (Radius::ZERO, Reading::Exact),
        (Mark::Radius(radius), _) => (radius.clone(), Reading::Stated),
        (Mark::Concise(radius), _) => (radius.clone(), Reading::Concise),
        (Mark::Bare, _) if any_long && real.digits <= SHORT => (Radius::ZERO, Reading::Stripped),
        (Mark::Bare, Some(digits)) => {
            let unit = Radius::size_of(Exact::decimal(1, leading_place(real) + 1 - digits as i64));
            (if unit.log2() > units(1).log2() { unit } else { units(1) }, Reading::Digits)
        }
        (Mark::Bare, None) if real.digits >= LONG => (units(NOISE), Reading::Noisy),
        (Mark::Bare, None) => (units(1), Reading::LastPlace),
    };
    (Ball { mid: real.mid.clone(), radius }, reading)
}

/// The power of ten of the first significant digit. For a binary number within rounding of a power, the higher.
fn leading_place(real: &Real) -> i64 {
    match real.mid.scale {
        Scale::Decimal(unit) => unit + real.digits as i64 - 1,
        Scale::Binary(unit) if real.mid.is_zero() => (unit as f64 * LOG10_2).ceil() as i64 + real.digits as i64 - 1,
        _ => (real.mid.log2() * LOG10_2 + 1e-7).floor() as i64,
    }
}

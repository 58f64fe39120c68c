//! Exact rational numbers in the form in which they were written.

use std::collections::BTreeMap;
use std::f64::consts::LOG2_10;
use std::fmt;

use rug::{Complete, Float, Integer, Rational};

/// `digits` times a scale. Keeping the scale apart makes 1e-999999 small, and spares every division.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Exact {
    pub digits: Integer,
    pub scale: Scale,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Scale {
    /// 10 to this power.
    Decimal(i64),
    /// 2 to this power.
    Binary(i64),
    /// One over this positive integer.
    Over(Integer),
}

impl Scale {
    /// The powers of 2 and 5 in it.
    fn powers(&self) -> (i64, i64) {
        match *self {
            Self::Decimal(power) => (power, power),
            Self::Binary(power) => (power, 0),
            Self::Over(_) => (0, 0),
        }
    }

    fn log2(&self) -> f64 {
        match self {
            Self::Decimal(power) => *power as f64 * LOG2_10,
            Self::Binary(power) => *power as f64,
            Self::Over(denominator) => -crate::numeric::size::log2(denominator),
        }
    }
}

impl Exact {
    pub const ZERO: Self = Self { digits: Integer::ZERO, scale: Scale::Decimal(0) };

    pub fn decimal(digits: impl Into<Integer>, power: i64) -> Self {
        Self { digits: digits.into(), scale: Scale::Decimal(power) }
    }

    pub fn binary(digits: impl Into<Integer>, power: i64) -> Self {
        Self { digits: digits.into(), scale: Scale::Binary(power) }
    }

    /// `x` must be finite.
    pub fn of_float(x: &Float) -> Self {
        match x.to_integer_exp().expect("a finite number") {
            (digits, _) if digits.is_zero() => Self::ZERO,
            (digits, power) => Self::binary(digits, power.into()),
        }
    }

    pub fn is_zero(&self) -> bool {
        self.digits.is_zero()
    }

    /// log₂ of its size, as an estimate.
    pub fn log2(&self) -> f64 {
        crate::numeric::size::log2(&self.digits) + self.scale.log2()
    }

    /// Whether its absolute value is below that of `other`.
    pub fn is_smaller_than(&self, other: &Self) -> bool {
        // Numbers far apart in size are never brought to one scale.
        match other.log2() - self.log2() {
            bits if bits.abs() < 1.0 => matches!(&common_scale(&[self, other])[..], [a, b] if a.cmp_abs(b).is_lt()),
            bits => bits > 0.0,
        }
    }

    /// It as a numerator and a denominator, not in lowest terms.
    pub fn fraction(&self) -> (Integer, Integer) {
        let mut both = common_scale(&[self, &Self::decimal(1, 0)]);
        (both.swap_remove(0), both.swap_remove(0))
    }

    pub fn to_rational(&self) -> Rational {
        Rational::from(self.fraction())
    }
}

impl From<Rational> for Exact {
    fn from(value: Rational) -> Self {
        let (digits, denominator) = value.into_numer_denom();
        Self { digits, scale: Scale::Over(denominator) }
    }
}

/// Writes it in a form that the grammar reads back.
impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.scale {
            Scale::Decimal(0) => write!(f, "{}", self.digits),
            Scale::Decimal(power) => write!(f, "{}e{power}", self.digits),
            Scale::Binary(power) => write!(f, "{:#x}p{power}", self.digits),
            Scale::Over(denominator) => write!(f, "{}/{denominator}", self.digits),
        }
    }
}

fn least_powers(numbers: &[&Exact]) -> (i64, i64) {
    let powers = numbers.iter().filter(|x| !x.is_zero()).map(|x| x.scale.powers());
    powers.reduce(|a, b| (a.0.min(b.0), a.1.min(b.1))).unwrap_or((0, 0))
}

fn denominators<'a>(numbers: &[&'a Exact]) -> Vec<&'a Integer> {
    let over = |x: &&'a Exact| if let Scale::Over(denominator) = &x.scale { Some(denominator) } else { None };
    let mut all: Vec<&Integer> = numbers.iter().filter_map(over).collect();
    all.sort_unstable();
    all.dedup();
    all
}

/// An upper estimate of the bits in the longest integer that [`common_scale`] returns.
pub(crate) fn common_scale_bits(numbers: &[&Exact]) -> f64 {
    let (twos, fives) = least_powers(numbers);
    let denominator: f64 = denominators(numbers).into_iter().map(crate::numeric::size::log2).sum();
    let largest = numbers.iter().map(|x| x.log2()).fold(f64::NEG_INFINITY, f64::max);
    (largest + denominator - twos as f64 - fives as f64 * (LOG2_10 - 1.0)).max(0.0) + 1.0
}

/// The numbers times one positive factor that makes them all integers. Nothing is rounded.
pub(crate) fn common_scale(numbers: &[&Exact]) -> Vec<Integer> {
    let (least_twos, least_fives) = least_powers(numbers);
    let multiple = denominators(numbers)
        .into_iter()
        .fold(None, |lcm: Option<Integer>, d| Some(lcm.map_or_else(|| d.clone(), |lcm| lcm.lcm(d))));
    let mut fives_to = BTreeMap::new();
    let scaled = |x: &&Exact| {
        if x.is_zero() {
            return Integer::ZERO;
        }
        let (twos, fives) = x.scale.powers();
        let mut value = match (fives - least_fives) as u32 {
            0 => x.digits.clone(),
            small @ ..=27 => Integer::from(&x.digits * 5_u64.pow(small)),
            large => Integer::from(
                &x.digits * &*fives_to.entry(large).or_insert_with(|| Integer::u_pow_u(5, large).complete()),
            ),
        };
        match (&multiple, &x.scale) {
            (Some(multiple), Scale::Over(denominator)) => value *= multiple.div_exact_ref(denominator).complete(),
            (Some(multiple), _) => value *= multiple,
            (None, _) => {}
        }
        value << (twos - least_twos) as usize
    };
    numbers.iter().map(scaled).collect()
}

//! Rough sizes of long integers, for estimates. No proof rests on the logarithms here.

use rug::Integer;

/// The exact number of bits in |x|.
pub(crate) fn bits(x: &Integer) -> i64 {
    let limbs: &[u64] = x.as_limbs();
    limbs.last().map_or(0, |top| 64 * limbs.len() as i64 - i64::from(top.leading_zeros()))
}

/// log₂ |x|; minus infinity for zero.
pub(crate) fn log2(x: &Integer) -> f64 {
    Size::of(x).log2()
}

/// A non-negative double with an exponent that can't overflow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Size {
    fraction: f64,
    exponent: i64,
}

impl Size {
    pub const ZERO: Self = Self { fraction: 0.0, exponent: i64::MIN / 8 };

    pub fn of(x: &Integer) -> Self {
        match *x.as_limbs() {
            [] => Self::ZERO,
            [only] => Self { fraction: only as f64, exponent: 0 },
            [.., low, high] => Self {
                fraction: high as f64 + low as f64 / (1_u128 << 64) as f64,
                exponent: 64 * (x.as_limbs().len() as i64 - 1),
            },
        }
    }

    pub fn times(self, other: Self) -> Self {
        Self { fraction: self.fraction * other.fraction, exponent: self.exponent + other.exponent }
    }

    pub fn shifted(self, bits: i64) -> Self {
        Self { exponent: self.exponent + bits, ..self }
    }

    pub fn log2(self) -> f64 {
        self.fraction.log2() + self.exponent as f64
    }

    /// log₂ of the sum.
    pub fn log2_sum(terms: impl Iterator<Item = Self>) -> f64 {
        let add = |a: Self, b: Self| {
            let (low, high) = if a.exponent < b.exponent { (a, b) } else { (b, a) };
            let scale = f64::from_bits(((1023 + (low.exponent - high.exponent).max(-1023)) as u64) << 52);
            Self { fraction: high.fraction + low.fraction * scale, ..high }
        };
        terms.fold(Self::ZERO, add).log2()
    }

    /// log₂ of the root of the sum of the squares.
    pub fn log2_norm(terms: impl Iterator<Item = Self>) -> f64 {
        Self::log2_sum(terms.map(|term| term.times(term))) / 2.0
    }
}

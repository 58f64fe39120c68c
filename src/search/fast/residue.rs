//! A few words from the middle of each long y, in wrapping arithmetic.
//!
//! After a transform V the new y = V·y₀ is known to be small, so its leading bits can be had modulo a power of two
//! from a few middle words of y₀, however long y₀ is and however much cancels.

use rug::Integer;

use crate::kernel::{Matrix, ROUNDER, Real, power_of_two};

/// An integer modulo 2¹²⁸.
#[derive(Clone, Copy)]
pub(super) struct Residue(u128);

/// ⌊|x| / 2^from⌋ modulo 2^(64·W); `from` may be negative.
pub(super) fn magnitude_bits<const W: usize>(x: &Integer, from: i64) -> [u64; W] {
    let limbs: &[u64] = x.as_limbs();
    let limb = |i: i64| u128::from(limbs.get(i as usize).copied().unwrap_or(0));
    std::array::from_fn(|word| {
        let at = (from >> 6) + word as i64;
        ((limb(at + 1) << 64 | limb(at)) >> (from & 63)) as u64
    })
}

impl Residue {
    /// x·2^exponent as a fraction in (−1, 1), wrapped.
    pub fn of(x: &Integer, exponent: i64) -> Self {
        let [low, high] = magnitude_bits(x, -exponent - 127);
        let size = u128::from(high) << 64 | u128::from(low);
        Self(if x.is_negative() { size.wrapping_neg() } else { size })
    }

    pub fn to_f64(self) -> f64 {
        let signed = self.0 as i128;
        f64::from_u128(signed.unsigned_abs()) * power_of_two(-127).copysign(signed.signum() as i8 as f64)
    }

    /// Σ (factor + bias)·x. The bit pattern of `factor + ROUNDER` is the factor plus a constant bias, which keeps signs
    /// and conversions out of the loop.
    #[inline(always)]
    fn biased_dot(factors: impl Iterator<Item = f64>, xs: &[Self]) -> u128 {
        xs.iter()
            .zip(factors)
            .fold(0, |sum, (x, factor)| sum.wrapping_add(x.0.wrapping_mul((factor + ROUNDER).to_bits().into())))
    }

    /// V·x, for a V that has `lines` in its first `rank` columns, and beyond them is the identity.
    pub fn product(lines: &Matrix<f64>, rank: usize, x: &mut [Self]) {
        let first = x[..rank].to_vec();
        let bias = Self::biased_dot(std::iter::repeat(0.0), &first);
        for (i, x) in x.iter_mut().enumerate() {
            let own = if i < rank { 0 } else { x.0 };
            x.0 = Self::biased_dot(lines[i].iter().copied(), &first).wrapping_sub(bias).wrapping_add(own);
        }
    }
}

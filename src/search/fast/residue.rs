//! A few words from the middle of each long y, in wrapping arithmetic.
//!
//! After a transform V the new y = V·y₀ is known to be small, so its leading bits can be had modulo a power of two
//! from a short residue on y₀, however long y₀ is and however much cancels.

use rug::Integer;

use crate::kernel::{Matrix, ROUNDER, Real, Reduction, TILE, power_of_two};

/// An integer modulo 2^(64·W), least significant word first.
#[derive(Clone, Copy)]
pub(super) struct Residue<const W: usize>([u64; W]);

/// ⌊|x| / 2^from⌋ modulo 2^(64·W); `from` may be negative.
pub(super) fn magnitude_bits<const W: usize>(x: &Integer, from: i64) -> [u64; W] {
    let limbs: &[u64] = x.as_limbs();
    let limb = |i: i64| u128::from(limbs.get(i as usize).copied().unwrap_or(0));
    std::array::from_fn(|word| {
        let at = (from >> 6) + word as i64;
        ((limb(at + 1) << 64 | limb(at)) >> (from & 63)) as u64
    })
}

impl<const W: usize> Residue<W> {
    const ZERO: Self = Self([0; W]);

    /// x·2^exponent as a fraction in (−1, 1), wrapped.
    pub fn of(x: &Integer, exponent: i64) -> Self {
        let residue = Self(magnitude_bits(x, -exponent - (64 * W as i64 - 1)));
        if x.is_negative() { residue.negated() } else { residue }
    }

    pub fn to_real<R: Real>(self) -> R {
        let top = (u128::from(self.0[W - 1]) << 64 | u128::from(self.0[W - 2])) as i128;
        R::from_u128(top.unsigned_abs()).scaled(power_of_two(-127).copysign(top.signum() as i8 as f64))
    }

    fn negated(self) -> Self {
        let mut one = Self::ZERO;
        one.0[0] = 1;
        Self(self.0.map(|word| !word)).plus_multiple(&one, 1)
    }

    #[inline(always)]
    fn plus_multiple(mut self, x: &Self, factor: u64) -> Self {
        let mut carry = 0;
        for k in 0..W - 2 {
            let sum = u128::from(x.0[k]) * u128::from(factor) + u128::from(self.0[k]) + carry;
            (self.0[k], carry) = (sum as u64, sum >> 64);
        }
        let top = |w: &Self| u128::from(w.0[W - 1]) << 64 | u128::from(w.0[W - 2]);
        let sum = top(&self).wrapping_add(top(x).wrapping_mul(u128::from(factor))).wrapping_add(carry);
        (self.0[W - 2], self.0[W - 1]) = (sum as u64, (sum >> 64) as u64);
        self
    }

    /// `start` plus Σ (factor + bias)·x. The bit pattern of `factor + ROUNDER` is the factor plus a constant bias,
    /// which keeps signs and conversions out of the loop.
    #[inline(always)]
    fn biased_dot(start: Self, factors: impl Iterator<Item = f64>, xs: &[Self]) -> Self {
        xs.iter().zip(factors).fold(start, |sum, (x, factor)| sum.plus_multiple(x, (factor + ROUNDER).to_bits()))
    }

    /// V·x for the matrix whose row i is `lines[order[i]]`.
    pub fn product(lines: &Matrix<f64>, order: &[usize], x: &mut Vec<Self>) {
        let unbias = Self::biased_dot(Self::ZERO, std::iter::repeat(0.0), x).negated();
        *x = order.iter().map(|&line| Self::biased_dot(unbias, lines[line].iter().copied(), x)).collect();
    }

    /// T·x.
    pub fn triangular_product(t: &Reduction, x: &mut [Self]) {
        let mut unbias = Self::biased_dot(Self::ZERO, std::iter::repeat(0.0), x).negated();
        for (first, columns) in t.tiles(x.len()) {
            for i in (first..x.len().min(first + TILE)).rev() {
                let (above, row) = x.split_at_mut(i);
                unbias = unbias.plus_multiple(&row[0], ROUNDER.to_bits());
                let factors = columns.iter().map(|column| column[i - first]);
                row[0] = Self::biased_dot(row[0].plus_multiple(&unbias, 1), factors, above);
            }
        }
    }
}

//! The floating-point types of the search, as scalars and as SIMD lanes.

use std::ops::{Add, Div, Mul, Neg, Sub};

use bytemuck::Pod;
use pulp::Simd;

/// A floating-point type that the kernels are generic over.
pub(crate) trait Real:
    Pod
    + Send
    + Sync
    + From<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// Bits of precision that its arithmetic keeps.
    const PRECISION: f64;
    /// How much slower its kernels are than those of `f64`; measured, roughly, at n = 300.
    const COST: f64;
    /// `S::F64_LANES` values at once.
    type Lanes<S: Simd>: Pod;

    fn from_u128(value: u128) -> Self;
    fn to_f64(self) -> f64;
    fn sqrt(self) -> Self;
    /// Multiplies by a power of two, which is exact.
    fn scaled(self, power: f64) -> Self;
    /// (a, b) becomes (b − q·a, a).
    #[inline(always)]
    fn exchange([a, b]: [Self; 2], q: f64) -> [Self; 2] {
        [b - a * Self::from(q), a]
    }

    fn splat<S: Simd>(simd: S, value: Self) -> Self::Lanes<S>;
    /// Reads the first `S::F64_LANES` values.
    fn load<S: Simd>(simd: S, from: &[Self]) -> Self::Lanes<S>;
    fn store<S: Simd>(simd: S, to: &mut [Self], value: Self::Lanes<S>);
    fn times<S: Simd>(simd: S, a: Self::Lanes<S>, b: Self::Lanes<S>) -> Self::Lanes<S>;
    /// a·b + c.
    fn mul_add<S: Simd>(simd: S, a: Self::Lanes<S>, b: Self::Lanes<S>, c: Self::Lanes<S>) -> Self::Lanes<S>;
    /// a·b + c for plain doubles b.
    fn mul_add_plain<S: Simd>(simd: S, a: Self::Lanes<S>, b: S::f64s, c: Self::Lanes<S>) -> Self::Lanes<S>;
    /// a·b + c, where the leading part of c is a multiple of the last place of `rounder`, and stays one. That spares
    /// most of the additions of a double-double. Products and sums must be below a third of `rounder`.
    #[inline(always)]
    fn fixed_mul_add<S: Simd>(
        simd: S,
        a: Self::Lanes<S>,
        b: Self::Lanes<S>,
        c: Self::Lanes<S>,
        _rounder: S::f64s,
    ) -> Self::Lanes<S> {
        Self::mul_add(simd, a, b, c)
    }
    /// The result of [`Real::fixed_mul_add`] in the form that the other operations need.
    #[inline(always)]
    fn floating<S: Simd>(_simd: S, fixed: Self::Lanes<S>) -> Self::Lanes<S> {
        fixed
    }
}

impl Real for f64 {
    const PRECISION: f64 = 53.0;
    const COST: f64 = 1.0;
    type Lanes<S: Simd> = S::f64s;

    #[inline(always)]
    fn from_u128(value: u128) -> Self {
        // Two signed conversions are single instructions; the 128-bit one is a library call.
        ((value >> 65) as i64 as f64) * power_of_two(65) + ((value >> 2) as i64 & i64::MAX) as f64 * 4.0
    }
    #[inline(always)]
    fn to_f64(self) -> f64 {
        self
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        f64::sqrt(self)
    }
    #[inline(always)]
    fn scaled(self, power: f64) -> Self {
        self * power
    }
    #[inline(always)]
    fn exchange([a, b]: [Self; 2], q: f64) -> [Self; 2] {
        // The same operation in both places, so that the pair moves as one 128-bit vector.
        [b + a * -q, a + b * 0.0]
    }
    #[inline(always)]
    fn splat<S: Simd>(simd: S, value: Self) -> S::f64s {
        simd.splat_f64s(value)
    }
    #[inline(always)]
    fn load<S: Simd>(_: S, from: &[Self]) -> S::f64s {
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(&from[..S::F64_LANES]))
    }
    #[inline(always)]
    fn store<S: Simd>(_: S, to: &mut [Self], value: S::f64s) {
        bytemuck::cast_slice_mut(&mut to[..S::F64_LANES]).copy_from_slice(bytemuck::bytes_of(&value));
    }
    #[inline(always)]
    fn times<S: Simd>(simd: S, a: S::f64s, b: S::f64s) -> S::f64s {
        simd.mul_f64s(a, b)
    }
    #[inline(always)]
    fn mul_add<S: Simd>(simd: S, a: S::f64s, b: S::f64s, c: S::f64s) -> S::f64s {
        if has_fma::<S>() { simd.mul_add_f64s(a, b, c) } else { simd.add_f64s(simd.mul_f64s(a, b), c) }
    }
    #[inline(always)]
    fn mul_add_plain<S: Simd>(simd: S, a: S::f64s, b: S::f64s, c: S::f64s) -> S::f64s {
        <Self as Real>::mul_add(simd, a, b, c)
    }
}

/// Whether a fused multiply-add is one instruction; in baseline x86-64 it is a library call.
#[inline(always)]
pub(super) const fn has_fma<S: Simd>() -> bool {
    S::F64_LANES > 2 || cfg!(target_arch = "aarch64")
}

/// Adding and subtracting this rounds a double below 2^51 to the nearest integer.
pub(crate) const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// 2^exponent, with 0 below the range of normal doubles and infinity above it.
#[inline(always)]
pub(crate) fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent.clamp(-1023, 1024) + 1023) as u64) << 52)
}

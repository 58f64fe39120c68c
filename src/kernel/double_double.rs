//! Double-double numbers: the level between doubles and MPFR.
//!
//! Written here because the kernels need the same few operations on SIMD lanes, which the scalar crates lack.

use std::ops::{Add, Div, Mul, Neg, Sub};

use bytemuck::{Pod, Zeroable};
use pulp::{Scalar, Simd};

use super::real::{Real, has_fma, power_of_two};

/// The unevaluated sum of a double and a much smaller one.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct DoubleDouble([f64; 2]);

type Pair<S> = [<S as Simd>::f64s; 2];

/// Splits a double into two halves of 26 bits (Veltkamp).
#[inline(always)]
fn halves<S: Simd>(s: S, a: S::f64s) -> Pair<S> {
    let spread = s.mul_f64s(a, s.splat_f64s(134_217_729.0));
    let high = s.sub_f64s(spread, s.sub_f64s(spread, a));
    [high, s.sub_f64s(a, high)]
}

/// a·b and its rounding error.
#[inline(always)]
fn two_product<S: Simd>(s: S, a: S::f64s, b: S::f64s) -> Pair<S> {
    let product = s.mul_f64s(a, b);
    if has_fma::<S>() {
        return [product, s.mul_add_f64s(a, b, s.neg_f64s(product))];
    }
    let ([a1, a0], [b1, b0]) = (halves(s, a), halves(s, b));
    let error = s.add_f64s(s.sub_f64s(s.mul_f64s(a1, b1), product), s.mul_f64s(a1, b0));
    [product, s.add_f64s(s.add_f64s(error, s.mul_f64s(a0, b1)), s.mul_f64s(a0, b0))]
}

#[inline(always)]
fn normalised<S: Simd>(s: S, [high, low]: Pair<S>) -> Pair<S> {
    let sum = s.add_f64s(high, low);
    [sum, s.sub_f64s(low, s.sub_f64s(sum, high))]
}

/// The error is relative to the operands, not the sum, which is all that backward stability needs.
#[inline(always)]
fn sum<S: Simd>(s: S, a: Pair<S>, b: Pair<S>) -> Pair<S> {
    let high = s.add_f64s(a[0], b[0]);
    let from_b = s.sub_f64s(high, a[0]);
    let error = s.add_f64s(s.sub_f64s(a[0], s.sub_f64s(high, from_b)), s.sub_f64s(b[0], from_b));
    normalised(s, [high, s.add_f64s(error, s.add_f64s(a[1], b[1]))])
}

#[inline(always)]
fn plain_product<S: Simd>(s: S, a: Pair<S>, b: S::f64s) -> Pair<S> {
    let [high, error] = two_product(s, a[0], b);
    [high, <f64 as Real>::mul_add(s, a[1], b, error)]
}

#[inline(always)]
fn product<S: Simd>(s: S, a: Pair<S>, b: Pair<S>) -> Pair<S> {
    let [high, error] = plain_product(s, a, b[0]);
    [high, <f64 as Real>::mul_add(s, a[0], b[1], error)]
}

impl From<f64> for DoubleDouble {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Self([value, 0.0])
    }
}

impl Add for DoubleDouble {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(sum(Scalar, self.0, other.0))
    }
}

impl Neg for DoubleDouble {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self([-self.0[0], -self.0[1]])
    }
}

impl Sub for DoubleDouble {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(sum(Scalar, self.0, (-other).0))
    }
}

impl Mul for DoubleDouble {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self(normalised(Scalar, product(Scalar, self.0, other.0)))
    }
}

impl Div for DoubleDouble {
    type Output = Self;
    #[inline(always)]
    fn div(self, other: Self) -> Self {
        let first = self.0[0] / other.0[0];
        let rest = self - other * Self::from(first);
        Self(normalised(Scalar, [first, rest.0[0] / other.0[0]]))
    }
}

impl Real for DoubleDouble {
    const PRECISION: f64 = 98.0;
    const COST: f64 = 4.0;
    type Lanes<S: Simd> = Pair<S>;

    fn from_u128(value: u128) -> Self {
        let part =
            |from: u32| Self::from(((value >> from) as i64 & ((1 << 43) - 1)) as f64 * power_of_two(from.into()));
        part(86) + part(43) + part(0)
    }
    #[inline(always)]
    fn to_f64(self) -> f64 {
        self.0[0]
    }
    fn sqrt(self) -> Self {
        let root = Self::from(self.0[0].sqrt());
        if root.0[0] == 0.0 { root } else { (root + self / root).scaled(0.5) }
    }
    #[inline(always)]
    fn scaled(self, power: f64) -> Self {
        Self([self.0[0] * power, self.0[1] * power])
    }
    #[inline(always)]
    fn exchange([a, b]: [Self; 2], q: f64) -> [Self; 2] {
        // Most quotients are 0 or ±1, and then the product is exact as it stands.
        let multiple = if q.abs() <= 2.0 { a.scaled(q) } else { a * Self::from(q) };
        [b - multiple, a]
    }
    #[inline(always)]
    fn splat<S: Simd>(simd: S, value: Self) -> Pair<S> {
        [simd.splat_f64s(value.0[0]), simd.splat_f64s(value.0[1])]
    }
    #[inline(always)]
    fn load<S: Simd>(simd: S, from: &[Self]) -> Pair<S> {
        let (mut high, mut low) = ([0.0; 8], [0.0; 8]);
        for (lane, value) in from[..S::F64_LANES].iter().enumerate() {
            [high[lane], low[lane]] = value.0;
        }
        [f64::load(simd, &high), f64::load(simd, &low)]
    }
    #[inline(always)]
    fn store<S: Simd>(simd: S, to: &mut [Self], value: Pair<S>) {
        let (mut high, mut low) = ([0.0; 8], [0.0; 8]);
        f64::store(simd, &mut high, value[0]);
        f64::store(simd, &mut low, value[1]);
        for (lane, slot) in to[..S::F64_LANES].iter_mut().enumerate() {
            slot.0 = [high[lane], low[lane]];
        }
    }
    #[inline(always)]
    fn times<S: Simd>(simd: S, a: Pair<S>, b: Pair<S>) -> Pair<S> {
        normalised(simd, product(simd, a, b))
    }
    #[inline(always)]
    fn mul_add<S: Simd>(simd: S, a: Pair<S>, b: Pair<S>, c: Pair<S>) -> Pair<S> {
        sum(simd, product(simd, a, b), c)
    }
    #[inline(always)]
    fn mul_add_plain<S: Simd>(simd: S, a: Pair<S>, b: S::f64s, c: Pair<S>) -> Pair<S> {
        sum(simd, plain_product(simd, a, b), c)
    }
    #[inline(always)]
    fn fixed_mul_add<S: Simd>(s: S, a: Pair<S>, b: Pair<S>, c: Pair<S>, rounder: S::f64s) -> Pair<S> {
        let high = s.sub_f64s(<f64 as Real>::mul_add(s, a[0], b[0], rounder), rounder);
        let rest = if has_fma::<S>() {
            s.mul_add_f64s(a[0], b[0], s.neg_f64s(high))
        } else {
            let [product, error] = two_product(s, a[0], b[0]);
            s.add_f64s(s.sub_f64s(product, high), error)
        };
        let rest = <f64 as Real>::mul_add(s, a[0], b[1], <f64 as Real>::mul_add(s, a[1], b[0], rest));
        [s.add_f64s(c[0], high), s.add_f64s(c[1], rest)]
    }
    #[inline(always)]
    fn floating<S: Simd>(simd: S, [high, low]: Pair<S>) -> Pair<S> {
        let zero = simd.splat_f64s(0.0);
        sum(simd, [high, zero], [low, zero])
    }
}

//! A real number known to lie near another, with both parts exact.

use std::ops::Deref;

use super::exact::Exact;

/// The true number lies within `radius` of `mid`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Ball {
    pub mid: Exact,
    pub radius: Radius,
}

/// A number that is not negative. Every bound of the checker relies on that.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Radius(Exact);

impl Ball {
    pub const ZERO: Self = Self::exact(Exact::ZERO);

    pub const fn exact(mid: Exact) -> Self {
        Self { mid, radius: Radius::ZERO }
    }
}

impl Radius {
    pub const ZERO: Self = Self(Exact::ZERO);

    /// `None` if `radius` is negative.
    pub fn new(radius: Exact) -> Option<Self> {
        (!radius.digits.is_negative()).then_some(Self(radius))
    }

    /// The absolute value of `x`.
    pub fn size_of(mut x: Exact) -> Self {
        x.digits.abs_mut();
        Self(x)
    }
}

impl Deref for Radius {
    type Target = Exact;

    fn deref(&self) -> &Exact {
        &self.0
    }
}

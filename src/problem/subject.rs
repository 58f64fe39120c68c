//! What a problem, and so every claim made on it, is about.

use std::sync::Arc;

use rug::Integer;

use crate::input::Value;
use crate::numeric::{polynomial, vector};

/// What the integer vectors of a problem mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    #[default]
    Integers,
    /// Real parts, then imaginary parts.
    Gaussian,
    /// Coefficients, constant term first.
    Polynomial,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Subject {
    /// The balls, one vector after another; for polynomials, the one value.
    pub values: Arc<[Value]>,
    pub kind: Kind,
    pub vectors: usize,
    /// The highest degree of the polynomials.
    pub degree: Option<usize>,
}

impl Kind {
    /// The one multiple of `m` that is shown.
    pub fn normal_form(self, m: Vec<Integer>) -> Vec<Integer> {
        match self {
            Self::Polynomial => polynomial::primitive(m),
            _ => vector::normalised(m, self == Self::Gaussian),
        }
    }

    /// Whether `m` has a coefficient on the value at `place`.
    pub fn involves(self, m: &[Integer], place: usize) -> bool {
        let stride = if self == Self::Gaussian { m.len() / 2 } else { m.len() };
        m.iter().skip(place).step_by(stride).any(|x| !x.is_zero())
    }
}

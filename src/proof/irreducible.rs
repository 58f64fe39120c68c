//! The claim that a polynomial has no factor.

use rug::Integer;
use rug::float::Round;

use super::basis::NormBound;
use super::zassenhaus::Factor;
use crate::numeric::norm;

/// Proved: the polynomial has no factor over the rationals.
#[derive(Clone, Debug)]
pub(crate) struct Irreducible(Vec<Integer>);

impl Irreducible {
    pub fn from_factor(factor: &Factor) -> Option<Self> {
        factor.is_irreducible().then(|| Self(factor.coefficients().to_vec()))
    }

    /// The minimal polynomial of the root in the ball divides p, so it is at most 2^deg(p) times as long (Mignotte).
    /// If every polynomial that short with a root there is a multiple of p, it is p.
    pub fn from_bound(bound: &NormBound) -> Option<Self> {
        let ([p], Some(_)) = (bound.relations(), bound.subject().degree) else { return None };
        let longest = norm(p.vector(), Round::Up) << (p.vector().len() - 1);
        (*bound.value() > longest).then(|| Self(p.vector().to_vec()))
    }

    pub fn polynomial(&self) -> &[Integer] {
        &self.0
    }
}

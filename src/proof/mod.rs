//! The checker: balls and a basis in, proved bounds out. `docs/proofs.md` proves each of them.
//!
//! A claim is a type with private fields, so only this module can make one, and it carries its subject.
//! The checker trusts nothing that it is given, and imports nothing from the search. Every bound rests on exact integers,
//! on MPFR with directed rounding, or on a product of doubles whose rounding errors are bounded.

mod basis;
mod fit;
mod lengths;
mod norm;

pub(crate) use basis::{CheckedBasis, NormBound, TargetBound, generated_by};
pub(crate) use fit::{Fit, Miss, Residual, fits, residual_bound};

#[cfg(test)]
mod tests;

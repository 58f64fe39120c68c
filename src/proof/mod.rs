//! The checker: balls and a basis in, proved bounds out. `docs/proofs.md` proves each of them.
//!
//! It trusts nothing that it is given, and imports nothing from the search. Every bound rests on exact integers,
//! on MPFR with directed rounding, or on a product of doubles whose rounding errors are bounded.

mod fit;
mod lengths;
mod norm;

pub(crate) use fit::{fits, residual_bound};
pub(crate) use norm::{NormBounds, publishable};

#[cfg(test)]
mod tests;

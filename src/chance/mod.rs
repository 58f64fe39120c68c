//! How surprising a fit is. These are estimates: they choose a verdict's word, and never enter a proof.
//! `docs/method.md` gives the reasoning.

mod count;
mod forms;
mod model;
mod novelty;
mod polynomial;
mod sublattice;

pub(crate) use forms::log10_forms;
pub(crate) use model::{ChanceModel, Significance};
pub(crate) use polynomial::Circle;
pub(crate) use sublattice::Sublattices;

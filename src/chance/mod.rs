//! Estimates of chance. Nothing here enters a proof.

mod model;

pub(crate) use model::{ChanceModel, Significance};

//! Claims and estimates to an outcome.

mod bounds;
mod conclude;
pub(crate) mod digits;
mod outcome;
mod question;

pub(crate) use bounds::Proof;
pub(crate) use conclude::Case;
pub(crate) use outcome::{Evidence, Kind};
pub use outcome::{Outcome, Status};
pub(crate) use question::Question;

//! Claims and estimates to an outcome. Every task that returns a vector or a bound ends in [`Findings::conclude`].

mod candidates;
mod conclude;
pub(crate) mod digits;
mod outcome;
mod question;

pub(crate) use candidates::{Candidate, Candidates, SUGGESTIVE};
pub(crate) use conclude::{Ending, Findings, StatedBounds};
pub(crate) use outcome::Reason;
pub use outcome::{Outcome, Status};
pub(crate) use question::Question;

//! Runs the engine on a problem, and watches its rows for relations.

mod candidates;
mod effort;
mod search;
mod session;

pub(crate) use candidates::{Candidate, Candidates};
pub(crate) use effort::Effort;
pub(crate) use search::{End, RelationSearch, StopRule};
pub(crate) use session::Session;

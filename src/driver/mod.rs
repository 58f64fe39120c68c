//! Runs the engine on a problem, and watches its rows for relations.

mod degrees;
mod effort;
mod relations;
mod search;
mod session;

pub(crate) use degrees::DegreeSearch;
pub(crate) use search::{End, RelationSearch, StopRule};
pub(crate) use session::Session;

//! Runs the engine on a problem, and watches its rows for relations.

mod degrees;
mod effort;
mod last_resort;
mod relations;
mod rows;
mod search;
mod session;
mod shapes;
mod shared_basis;

pub(crate) use degrees::DegreeSearch;
pub(crate) use search::{End, RelationSearch, StopRule};
pub(crate) use session::Session;
pub(crate) use shared_basis::SharedBasis;

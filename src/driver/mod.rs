//! Runs the engine on a problem, and watches its rows for relations.

mod effort;
mod findings;
mod search;
mod session;

pub(crate) use effort::Effort;
pub(crate) use findings::{Findings, Lead};
pub(crate) use search::{Aim, End, Hunt};
pub(crate) use session::Session;

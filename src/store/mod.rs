//! The files that outlive a call. `docs/formats.md` describes them.

mod checkpoint;
mod integers;
mod saved;

pub(crate) use checkpoint::{Checkpoint, Slot};
pub(crate) use saved::{Evidence, SavedResult};

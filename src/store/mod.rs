//! The files that outlive a call. `docs/formats.md` describes them.

mod checkpoint;
pub(crate) mod integers;

pub(crate) use checkpoint::{Checkpoint, Slot};

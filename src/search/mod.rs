//! Balls in, a basis of Zⁿ out. Nothing here is trusted: the checker judges what comes out.

pub(crate) mod classic;
mod control;
pub(crate) mod fast;
pub(crate) mod small;

pub use control::Progress;
pub(crate) use control::{Control, Observer, ProgressScale, Stop};

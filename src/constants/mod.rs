//! Expressions to balls. Every ball holds the true value; `docs/proofs.md` bounds each series.

mod algebraic;
mod bessel;
mod elementary;
mod elliptic;
mod evaluate;
mod hurwitz;
mod iterated;
mod number;
mod polylog;
mod products;
mod series;
mod work;

pub(crate) use algebraic::isolated;
pub(crate) use elementary::of_real;
pub(crate) use evaluate::{Accuracy, Evaluator};
pub(crate) use products::products;
pub(crate) use work::Poll;

#[cfg(test)]
mod tests;

//! What a call found and proved.

use rug::{Float, Integer};

use crate::input::Value;
use crate::problem::Budget;

/// How a call ended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// A vector fits the balls, respects the bounds, and is beyond chance, unique, or exact.
    Relation,
    /// No relation was found, but the candidate is very nearly one.
    Near,
    /// Proved: no relation has a norm below `norm_bound`, and any bound given lies below that.
    None,
    /// The question is open; see `digits_needed`.
    #[default]
    Inconclusive,
    /// The search was cut short; `norm_bound` holds what was proved by then.
    Stopped,
    /// The task `plan` is done.
    Planned,
}

/// What the vectors of an outcome mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    #[default]
    Integers,
    /// Real parts, then imaginary parts.
    Gaussian,
    /// Coefficients, constant term first.
    Polynomial,
}

/// What the checker needs to prove `norm_bound` again, and the options that shaped the claim.
#[derive(Clone, Debug)]
pub(crate) struct Evidence {
    pub basis: Vec<Vec<Integer>>,
    /// For each column, log₂ of its weight plus the bits of its largest midpoint.
    pub weights: Vec<i64>,
    pub options: Vec<(&'static str, String)>,
}

/// The result of a call. Its claims are about the true numbers, wherever they lie in their balls.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    pub(crate) status: Status,
    pub(crate) message: String,
    pub(crate) kind: Kind,
    pub(crate) relations: Vec<Vec<Integer>>,
    pub(crate) candidate: Option<Vec<Integer>>,
    pub(crate) residual_bound: Option<Float>,
    pub(crate) norm_bound: Option<Float>,
    /// The value that must be involved, and a bound on the relations that involve it if none is returned.
    pub(crate) target: Option<usize>,
    pub(crate) target_norm_bound: Option<Float>,
    /// For a polynomial: the degree up to which `norm_bound` speaks.
    pub(crate) degree_covered: Option<usize>,
    pub(crate) unique: bool,
    /// Whether the relations involve only exact values, and so are certain.
    pub(crate) exact: bool,
    pub(crate) log10_chance: Option<f64>,
    pub(crate) budget: Option<Budget>,
    pub(crate) digits_needed: Option<u64>,
    pub(crate) iterations: u64,
    pub(crate) inputs: Vec<Value>,
    pub(crate) notes: Vec<String>,
    pub(crate) evidence: Option<Evidence>,
}

impl Outcome {
    pub(crate) fn with_inputs(self, inputs: Vec<Value>) -> Self {
        Self { inputs, ..self }
    }
}

impl Evidence {
    pub const VERSION: u64 = 1;
    /// The options that a claim depends on.
    pub const OPTIONS: [&str; 8] =
        ["digits", "vectors", "gaussian", "target", "max_degree", "max_coeff", "max_norm", "max_chance"];
}

impl Status {
    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Relation => "relation",
            Self::Near => "near",
            Self::None => "none",
            Self::Inconclusive => "inconclusive",
            Self::Stopped => "stopped",
            Self::Planned => "planned",
        }
    }
}

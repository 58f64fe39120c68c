//! The vectors worth remembering from a search.

use rug::Integer;

use crate::chance::{Appraisal, Judge};
use crate::problem::Problem;
use crate::proof;
use crate::verdict::Question;

/// A fit is worth showing when this few vectors as short would fit by accident (log₁₀).
pub(crate) const SUGGESTIVE: f64 = -1.5;
/// A miss is near when it is this much less likely than a relation has to be (log₁₀).
const FAR_BEYOND: f64 = -3.0;

#[derive(Clone, Debug)]
pub(crate) struct Lead {
    pub vector: Vec<Integer>,
    pub appraisal: Appraisal,
}

#[derive(Clone, Default)]
pub(crate) struct Findings {
    /// The rows that fit beyond chance.
    pub sure: Vec<Lead>,
    /// The best other fit so far, and the chance by which it ranks.
    pub hint: Option<(Lead, f64)>,
    /// The best miss that holds to most of the digits.
    pub near: Option<Lead>,
    /// The shortest miss within `eps`.
    pub close: Option<Lead>,
}

impl Findings {
    /// Keeps `m`, which is not sure, if it is the best of its kind. Rivals must be clearly better, so that the first
    /// of several equals stays, which for polynomials has the least degree.
    pub fn consider(&mut self, m: &[Integer], a: Appraisal, problem: &Problem, judge: &Judge, question: &Question) {
        let lead = || Lead { vector: m.to_vec(), appraisal: a };
        if a.may_fit {
            let rank = judge.shaped_chance(m, &a);
            let best = self.hint.as_ref().map_or(SUGGESTIVE, |hint| hint.1 - 0.5);
            if rank < best && question.involves_target(m) && proof::fits(problem, m) {
                self.hint = Some((lead(), rank));
            }
        } else if question.involves_target(m) {
            let best = self
                .near
                .as_ref()
                .map_or(question.log10_max_chance + FAR_BEYOND, |near| near.appraisal.log10_chance - 2.0);
            if a.log10_chance < best && a.holds_mostly() {
                self.near = Some(lead());
            }
            let shortest = self.close.as_ref().is_none_or(|close| a.log2_norm < close.appraisal.log2_norm);
            let may_be_close = question.log2_eps().is_some_and(|eps| a.log2_residual < eps);
            if shortest && may_be_close && question.wants(problem, m) {
                self.close = Some(lead());
            }
        }
    }

    /// Takes over the leads from a hunt among polynomials of another degree.
    pub fn merge(&mut self, other: Self) {
        self.near = self.near.take().or(other.near);
        self.close = self.close.take().or(other.close);
        self.hint = [self.hint.take(), other.hint].into_iter().flatten().min_by(|a, b| a.1.total_cmp(&b.1));
    }

    pub fn leads(&self) -> impl Iterator<Item = &Lead> {
        self.near.iter().chain(&self.close).chain(self.hint.as_ref().map(|hint| &hint.0))
    }
}

//! The vectors worth remembering from a search.

use rug::Integer;

use super::question::Question;
use super::roots::Roots;
use crate::chance::{ChanceModel, Significance};
use crate::numeric::are_equal_up_to_sign;
use crate::options::Method;
use crate::problem::Problem;
use crate::proof;

/// A fit is worth showing when this few vectors as short would fit by accident (log₁₀).
pub(crate) const SUGGESTIVE: f64 = -1.5;
/// A miss is near when it is this much less likely than a relation has to be (log₁₀).
pub(super) const FAR_BEYOND: f64 = -3.0;

#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    pub vector: Vec<Integer>,
    pub significance: Significance,
}

#[derive(Clone, Default)]
pub(crate) struct Candidates {
    /// The rows that fit beyond chance.
    pub relations: Vec<Candidate>,
    /// The best other fit so far, and the chance by which it ranks.
    pub best_fit: Option<(Candidate, f64)>,
    /// The best miss that is far beyond chance, to however few digits it holds.
    pub near_miss: Option<Candidate>,
    /// The shortest miss within `eps`.
    pub within_eps: Option<Candidate>,
    pub roots: Roots,
}

impl Candidates {
    /// Keeps `m`, which is no relation, if it is the best of its kind. Rivals must be clearly better, so that the first
    /// of several equals stays, which for polynomials has the least degree.
    pub fn consider(
        &mut self,
        m: &[Integer],
        a: Significance,
        problem: &Problem,
        model: &ChanceModel,
        question: &Question,
    ) {
        let candidate = || Candidate { vector: m.to_vec(), significance: a };
        if a.may_fit {
            let rank = model.shaped_chance(m, &a);
            let best = self.best_fit.as_ref().map_or(SUGGESTIVE, |hint| hint.1 - 0.5);
            if rank < best && question.involves_target(m) && proof::fits(problem, m) {
                self.best_fit = Some((candidate(), rank));
            }
        } else if question.involves_target(m) {
            let best = self
                .near_miss
                .as_ref()
                .map_or(question.log10_max_chance + FAR_BEYOND, |near| near.significance.log10_chance - 2.0);
            if a.log10_chance < best && !a.exact {
                self.near_miss = Some(candidate());
            }
            let shortest = self.within_eps.as_ref().is_none_or(|close| a.log2_norm < close.significance.log2_norm);
            let may_be_close = question.log2_eps().is_some_and(|eps| a.log2_residual < eps);
            if shortest && may_be_close && question.wants(problem, m) {
                self.within_eps = Some(candidate());
            }
        }
    }

    /// The same, with the verdict's own view of the vectors `tested` in place of the search's. A check is of one
    /// vector, so it keeps no other.
    pub(super) fn revised(
        &self,
        tested: Vec<Candidate>,
        is_check: bool,
        problem: &Problem,
        model: &ChanceModel,
        question: &Question,
    ) -> Self {
        let mut revised = if is_check { Self::default() } else { self.clone() };
        // A near miss stands out only while the search passes it. And the paper's methods end on whatever fits.
        let is_tested =
            |near: &Candidate| tested.iter().any(|m| are_equal_up_to_sign(&problem.padded(&m.vector), &near.vector));
        if self.near_miss.as_ref().is_some_and(is_tested) || question.options.method != Method::Fast {
            revised.near_miss = self.near_miss.clone();
        }
        if !tested.is_empty() {
            revised.relations.retain(|candidate| !question.wants(problem, &candidate.vector));
        }
        for candidate in tested.into_iter().rev() {
            revised.file(candidate.vector, candidate.significance, problem, model, question);
        }
        revised
    }

    /// Keeps a vector that was put forward. If it fits, it is kept however likely that is.
    pub fn file(
        &mut self,
        vector: Vec<Integer>,
        significance: Significance,
        problem: &Problem,
        model: &ChanceModel,
        question: &Question,
    ) {
        let m = problem.padded(&vector).into_owned();
        if !significance.may_fit || !proof::fits(problem, &m) {
            self.consider(&m, significance, problem, model, question);
        } else if significance.is_beyond_chance(question.log10_max_chance) {
            self.relations.insert(0, Candidate { vector, significance });
        } else {
            self.best_fit = Some((Candidate { vector, significance }, significance.log10_chance));
        }
    }

    /// Takes over the candidates from a search among polynomials of another degree.
    pub fn merge(&mut self, other: Self) {
        self.roots.merge(other.roots);
        let chance = |near: &Candidate| near.significance.log10_chance;
        self.near_miss = [self.near_miss.take(), other.near_miss]
            .into_iter()
            .flatten()
            .min_by(|a, b| chance(a).total_cmp(&chance(b)));
        self.within_eps = self.within_eps.take().or(other.within_eps);
        self.best_fit = [self.best_fit.take(), other.best_fit].into_iter().flatten().min_by(|a, b| a.1.total_cmp(&b.1));
    }

    pub fn others(&self) -> impl Iterator<Item = &Candidate> {
        self.near_miss.iter().chain(&self.within_eps).chain(self.best_fit.as_ref().map(|hint| &hint.0))
    }
}

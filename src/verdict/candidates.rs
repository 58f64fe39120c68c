//! The vectors worth remembering from a search.

use rug::Integer;

use super::question::Question;
use super::roots::Roots;
use crate::chance::Significance;
use crate::numeric::are_equal_up_to_sign;
use crate::options::Method;
use crate::problem::Problem;
use crate::proof;

/// A fit is worth showing when this few vectors as short would fit by accident (log₁₀).
pub(super) const SUGGESTIVE: f64 = -1.5;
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
    /// The weights of the basis in which they were all tested, if that was one.
    pub tested_at: Vec<i64>,
    /// The best other fit so far.
    pub best_fit: Option<Candidate>,
    /// The best miss that is far beyond chance, to however few digits it holds.
    pub near_miss: Option<Candidate>,
    /// The shortest miss within `eps`.
    pub within_eps: Option<Candidate>,
    pub roots: Roots,
}

impl Candidates {
    /// Keeps `m`, which is no relation, if it is the best of its kind. Rivals must be clearly better, so that the first
    /// of several equals stays, which for polynomials has the least degree.
    pub fn consider(&mut self, m: &[Integer], a: Significance, problem: &Problem, question: &Question) {
        let candidate = || Candidate { vector: m.to_vec(), significance: a };
        if a.may_fit {
            let best = self.best_fit.as_ref().map_or(SUGGESTIVE, |fit| fit.significance.log10_chance - 0.5);
            if a.log10_chance < best && question.involves_target(m) && proof::fits(problem, m) {
                self.best_fit = Some(candidate());
            }
        } else if question.involves_target(m) {
            if a.log10_chance < self.log10_chance_to_be_near(question) && !a.exact {
                self.near_miss = Some(candidate());
            }
            let shortest = self.within_eps.as_ref().is_none_or(|close| a.log2_norm < close.significance.log2_norm);
            let may_be_close = question.log2_eps().is_some_and(|eps| a.log2_residual < eps);
            if shortest && may_be_close && question.wants(problem, m) {
                self.within_eps = Some(candidate());
            }
        }
    }

    /// The chance below which a miss is kept.
    pub fn log10_chance_to_be_near(&self, question: &Question) -> f64 {
        let first = question.wanted.log10_max_chance + FAR_BEYOND;
        self.near_miss.as_ref().map_or(first, |near| near.significance.log10_chance - 2.0)
    }

    /// These, with the verdict's own view of the vectors `tested` in place of the search's. A check is of one
    /// vector, so it keeps no other.
    pub(super) fn revised(
        &self,
        tested: Vec<Candidate>,
        is_check: bool,
        problem: &Problem,
        question: &Question,
    ) -> Self {
        let mut revised = if is_check { Self::default() } else { self.clone() };
        // A near miss stands out only while the search passes it. And the paper's methods end on whatever fits.
        let is_tested =
            |near: &Candidate| tested.iter().any(|m| are_equal_up_to_sign(&problem.padded(&m.vector), &near.vector));
        if self.near_miss.as_ref().is_some_and(is_tested) || question.means.method != Method::Fast {
            revised.near_miss = self.near_miss.clone();
        }
        if !tested.is_empty() {
            revised.relations.retain(|candidate| !question.wants(problem, &candidate.vector));
        }
        for candidate in tested.into_iter().rev() {
            revised.file(candidate.vector, candidate.significance, problem, question);
        }
        revised
    }

    /// Keeps a vector that was put forward. If it fits, it is kept however likely that is.
    pub fn file(&mut self, vector: Vec<Integer>, significance: Significance, problem: &Problem, question: &Question) {
        let m = problem.padded(&vector).into_owned();
        if !significance.may_fit || !proof::fits(problem, &m) {
            self.consider(&m, significance, problem, question);
        } else if significance.is_beyond_chance(question.wanted.log10_max_chance) {
            self.relations.insert(0, Candidate { vector, significance });
        } else {
            self.best_fit = Some(Candidate { vector, significance });
        }
    }

    /// Takes over the candidates from a search among polynomials of another degree.
    pub fn merge(&mut self, other: Self) {
        self.roots.merge(other.roots);
        let better = |a: Option<Candidate>, b: Option<Candidate>| {
            a.into_iter().chain(b).min_by(|a, b| a.significance.log10_chance.total_cmp(&b.significance.log10_chance))
        };
        self.near_miss = better(self.near_miss.take(), other.near_miss);
        self.best_fit = better(self.best_fit.take(), other.best_fit);
        self.within_eps = self.within_eps.take().or(other.within_eps);
    }

    pub fn others(&self) -> impl Iterator<Item = &Candidate> {
        self.near_miss.iter().chain(&self.within_eps).chain(&self.best_fit)
    }
}

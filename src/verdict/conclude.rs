//! From what a task puts forward to what may be said. Nothing is taken on trust: each relation is tested again, by the
//! checker and by the model of chance, on the very basis that a saved result would hold.

use std::borrow::Cow;
use std::sync::Arc;

use rug::{Integer, Rational};

use super::candidates::{Candidate, Candidates};
use super::digits;
use super::outcome::{Outcome, Reason, Status};
use super::question::Question;
use crate::chance::{ChanceModel, Significance, Sublattices};
use crate::numeric::up;
use crate::options::Method;
use crate::problem::{Kind, Problem};
use crate::proof::{CheckedBasis, Fit, Miss, NormBound, Residual, generated_by};
use crate::search::Stop;
use crate::search::fast::{Lattice, Profile};
use crate::store::Evidence;

/// From this many rows on, a basis whose shortest Gram-Schmidt length is below 2^[`TRIVIAL_BITS`] is not checked.
const MANY_ROWS: usize = 400;
const TRIVIAL_BITS: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// The search did all that it meant to.
    Finished,
    Stopped(Stop),
    /// It ran out of precision; or a saved result does not say that it finished.
    Unfinished,
}

/// The bounds of a saved result, which are returned in place of the checker's own if it proves them.
#[derive(Default)]
pub(crate) struct StatedBounds {
    pub norm: Option<Rational>,
    pub target: Option<Rational>,
}

/// All that a verdict rests on.
pub(crate) struct Findings<'a> {
    pub problem: &'a Problem,
    pub question: &'a Question<'a>,
    pub model: &'a ChanceModel,
    pub lattice: &'a Lattice,
    pub candidates: &'a Candidates,
    /// The vectors to return as relations. With none, the first row is, if it is the only one possible.
    pub proposed: Vec<Vec<Integer>>,
    /// Whether the task is to check the one vector proposed.
    pub is_check: bool,
    pub stated: Option<StatedBounds>,
    pub ending: Ending,
    pub iterations: u64,
}

impl Findings<'_> {
    /// `None` if the basis came with stated bounds and the checker refuses it.
    pub fn try_conclude(&self) -> Option<Outcome> {
        let (problem, question) = (self.problem, self.question);
        let lattice = self.with_relations_first();
        let checked = self.check(&lattice);
        let is_sound = checked.is_some();
        let basis = checked.or_else(|| self.stated.is_none().then(|| CheckedBasis::trivial(problem)))?;
        let mut outcome = Outcome {
            inputs: Arc::clone(&problem.subject().values),
            target: question.options.target,
            max_norm: question.max_norm.clone(),
            max_degree: question.options.max_degree,
            budget: question.budget.clone(),
            iterations: self.iterations,
            ..Outcome::default()
        };
        if question.options.evidence && is_sound {
            outcome.evidence = Some(Evidence::new(problem, &lattice, question.options));
        }
        let tested = self.test_proposed(&lattice);
        match self.relations(&basis, &tested) {
            Some((bound, log10_chance)) => {
                (outcome.status, outcome.reason) = (Status::Relation, Reason::Found);
                (outcome.norm_bound, outcome.log10_chance) = (Some(bound), log10_chance);
                self.show_another(&mut outcome);
            }
            None => {
                let stated = self.stated.as_ref().and_then(|stated| stated.target.as_ref());
                outcome.norm_bound = Some(self.norm_bound(&basis, Vec::new()));
                outcome.target_bound = question.options.target.and_then(|target| basis.target_bound(target, stated));
                self.explain(&mut outcome, tested, is_sound);
            }
        }
        Some(outcome)
    }

    /// The verdict on a search's own basis.
    pub fn conclude(&self) -> Outcome {
        self.try_conclude().expect("only a saved basis is refused")
    }

    /// The bound is on the rows after those that the relations generate, so these must lead.
    fn with_relations_first(&self) -> Cow<'_, Lattice> {
        let (lattice, found) = (self.lattice, self.candidates.relations.len());
        let is_first = |m: &Vec<Integer>| found <= 1 && m == lattice.vector(0);
        if self.proposed.iter().all(is_first) || self.stated.is_some() {
            return Cow::Borrowed(lattice);
        }
        let is_generated = generated_by(&self.proposed, self.problem.kind());
        // A row beyond the reach is a relation only by a fluke, and the test for one may be slow.
        let leading = (0..lattice.n()).take_while(|&j| is_generated(lattice.vector(j))).count();
        let reach = lattice.n().min(2 * found + 2);
        if leading >= found.max(1) || !(leading..reach).any(|j| is_generated(lattice.vector(j))) {
            return Cow::Borrowed(lattice);
        }
        let mut sorted = lattice.clone();
        sorted.move_to_front(reach, is_generated);
        Cow::Owned(sorted)
    }

    fn check<'b>(&'b self, lattice: &'b Lattice) -> Option<CheckedBasis<'b>> {
        let (options, known) = (self.question.options, self.candidates.relations.len());
        // With thousands of values the last rows stay as short as unit vectors, and the checker would take minutes
        // to prove what is true of any non-zero vector.
        let is_trivial =
            || Profile::of(options.isa(), lattice, &[]).is_some_and(|p| p.least_from(known) <= TRIVIAL_BITS);
        if lattice.n() >= MANY_ROWS && !options.evidence && self.stated.is_none() && is_trivial() {
            return Some(CheckedBasis::trivial(self.problem));
        }
        CheckedBasis::new(options.isa(), self.problem, lattice.basis(), lattice.value_weights())
    }

    fn test_proposed(&self, lattice: &Lattice) -> Vec<Candidate> {
        let (threshold, after_near_miss) = (self.question.log10_max_chance, self.candidates.near_miss.is_some());
        let rows = Sublattices::new(self.model, lattice, self.question.options.isa(), threshold, after_near_miss);
        let test = |m: &Vec<Integer>| Candidate {
            significance: rows.of_vector(self.problem, &self.problem.padded(m)),
            vector: m.clone(),
        };
        self.proposed.iter().map(test).collect()
    }

    /// The relations to return with their bound, and their chance: those of `tested` that are beyond chance;
    /// or else one that could be chance, if it is the only possible relation within the caller's bound.
    fn relations(&self, basis: &CheckedBasis, tested: &[Candidate]) -> Option<(NormBound, Option<f64>)> {
        let (problem, question) = (self.problem, self.question);
        if matches!(self.ending, Ending::Stopped(_)) {
            return None;
        }
        let prove = |m: &[Integer]| Fit::prove(problem, m.to_vec()).filter(|fit| question.wants(problem, fit.vector()));
        let chance = |of: &Significance| (!of.exact).then_some(of.log10_chance);
        let (fits, chances): (Vec<Fit>, Vec<Option<f64>>) = (tested.iter())
            .filter(|candidate| candidate.significance.is_beyond_chance(question.log10_max_chance))
            .filter_map(|candidate| Some((prove(&candidate.vector)?, chance(&candidate.significance))))
            .unzip();
        if !fits.is_empty() {
            return Some((self.norm_bound(basis, fits), chances.into_iter().flatten().reduce(f64::max)));
        }
        question.max_norm.as_ref()?;
        let first = tested.first().map(|candidate| &candidate.vector[..]);
        let fit = prove(first.or(self.stated.is_none().then(|| self.lattice.vector(0)))?)?;
        // Its multiples by x say no more than it does.
        if problem.kind() == Kind::Polynomial && (fit.vector().len() < 2 || fit.vector()[0].is_zero()) {
            return None;
        }
        let log10_chance = chance(&self.model.significance(problem, fit.vector()));
        Some((self.norm_bound(basis, vec![fit]), log10_chance)).filter(|(bound, _)| question.is_covered_by(bound))
    }

    fn norm_bound(&self, basis: &CheckedBasis, relations: Vec<Fit>) -> NormBound {
        let ample = self.question.max_norm.as_ref().map_or(up(1), |m| up(m * 2));
        basis.norm_bound(relations, self.stated.as_ref().and_then(|stated| stated.norm.as_ref()), ample)
    }

    /// With `all`, a relation that the bounds keep out.
    fn show_another(&self, outcome: &mut Outcome) {
        let is_out = |candidate: &&Candidate| !self.question.wants(self.problem, &candidate.vector);
        if let Some(candidate) = self.candidates.relations.iter().filter(|_| self.question.options.all).find(is_out) {
            outcome.reason = Reason::OutOfBounds;
            outcome.candidate = Some(Residual::prove(self.problem, candidate.vector.clone()));
        }
    }

    /// The status and the candidate when no relation is returned.
    fn explain(&self, outcome: &mut Outcome, tested: Vec<Candidate>, is_sound: bool) {
        let (problem, question) = (self.problem, self.question);
        let candidates = self.candidates.revised(tested, self.is_check, problem, self.model, question);
        let covered = outcome.is_covered();
        let is_whole = problem.subject().degree >= question.options.max_degree;
        let is_closed =
            covered || (is_whole && question.max_norm.is_none() && is_sound && self.ending == Ending::Finished);
        let closed = if is_closed { Status::None } else { Status::Inconclusive };
        let on_target = candidates.relations.iter().find(|candidate| question.involves_target(&candidate.vector));
        // A search among many vectors meets one within `eps` as a matter of course, and may yet meet a relation.
        let is_search = !self.is_check && self.stated.is_none() && question.options.method == Method::Fast;
        let best_fit = candidates.best_fit.as_ref().map(|fit| &fit.0);

        let (status, reason, candidate) = if let Ending::Stopped(stop) = self.ending {
            (Status::Stopped, Reason::Stopped(stop), on_target)
        } else if on_target.is_some_and(|candidate| !question.is_in_bounds(&candidate.vector)) {
            (closed, Reason::OutOfBounds, on_target)
        } else if on_target.is_some() {
            (if covered { closed } else { Status::Inconclusive }, Reason::AboveEps, on_target)
        } else if let Some(near) = &candidates.near_miss {
            let (held, offered) = (near.significance.digits_held.floor(), near.significance.digits_offered);
            (Status::Near, Reason::NearMiss { held, given: question.digits_given.unwrap_or(offered) }, Some(near))
        } else if best_fit.is_some() && !covered {
            (Status::Inconclusive, Reason::CouldBeChance, best_fit)
        } else if let Some(close) = candidates.within_eps.as_ref().filter(|_| is_closed || !is_search) {
            (Status::Near, Reason::WithinEps { held: close.significance.digits_held.floor().max(0.0) }, Some(close))
        } else if let Some(other) = candidates.relations.first() {
            (closed, Reason::WithoutTarget, Some(other))
        } else if is_closed {
            (Status::None, Reason::RuledOut, None)
        } else if self.ending == Ending::Unfinished || !is_sound {
            (Status::Inconclusive, Reason::LostPrecision, None)
        } else {
            (Status::Inconclusive, Reason::TooInexact, None)
        };

        let target_is_covered = outcome.target_bound.iter().zip(&question.max_norm).any(|(bound, m)| bound.covers(m));
        outcome.digits_needed = match reason {
            Reason::AboveEps => candidate.and_then(|candidate| digits::for_eps(question, candidate)),
            Reason::WithoutTarget if is_closed || target_is_covered => None,
            Reason::CouldBeChance | Reason::WithoutTarget | Reason::TooInexact => {
                digits::to_settle(problem, question, best_fit)
            }
            _ => None,
        };
        (outcome.status, outcome.reason) = (status, reason);
        let mut shown = candidate;
        if self.is_check && matches!(status, Status::None | Status::Inconclusive) {
            outcome.miss = Miss::prove(problem, self.proposed[0].clone());
            if outcome.miss.is_some() {
                (outcome.reason, outcome.digits_needed) = (Reason::Misses, None);
                shown = self.candidates.relations.first();
            }
        }
        outcome.candidate = shown.map(|candidate| Residual::prove(problem, candidate.vector.clone()));
        outcome.log10_chance = shown.map(|shown| shown.significance).filter(|of| !of.exact).map(|of| of.log10_chance);
    }
}

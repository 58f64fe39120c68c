//! From what a search saw to what may be claimed. Every bound comes from the checker.

use rug::Integer;

use super::bounds::Proof;
use super::digits;
use super::outcome::{Evidence, Kind, Outcome, Status};
use super::question::Question;
use crate::driver::{Candidate, Candidates};
use crate::driver::{End, RelationSearch, Session};
use crate::numeric::up;
use crate::numeric::{polynomial, vector};
use crate::problem::Problem;
use crate::proof::{self, publishable};
use crate::search::Stop;

/// All that a verdict rests on.
pub(crate) struct Case<'a> {
    pub search: &'a RelationSearch,
    pub candidates: &'a Candidates,
    pub question: &'a Question<'a>,
    pub stop: Option<Stop>,
    pub failed: bool,
    /// Whether the search covers every vector that was asked about, which a polynomial of lower degree does not.
    pub complete: bool,
    /// The one vector that may be returned, when the task is to check it.
    pub only: Option<&'a Candidate>,
    pub iterations: u64,
}

impl<'a> Case<'a> {
    pub fn new(search: &'a RelationSearch, question: &'a Question, session: &Session, end: End) -> Self {
        let (stop, iterations) = (session.control.stop.filter(|_| end == End::Stopped), session.control.iterations);
        let failed = end == End::Failed;
        Self { search, candidates: &search.candidates, question, stop, failed, complete: true, only: None, iterations }
    }

    /// `chosen` are the sure relations that the caller wants.
    pub fn conclude(&self, mut chosen: Vec<Candidate>, proof: Proof) -> Outcome {
        let (problem, question) = (&self.search.problem, self.question);
        let mut outcome = Outcome {
            kind: self.search.kind(),
            target: question.options.target,
            degree_covered: (self.search.kind() == Kind::Polynomial).then(|| problem.n() - 1),
            budget: question.budget.clone(),
            iterations: self.iterations,
            evidence: question.options.evidence.then(|| self.evidence(&proof)).filter(|_| proof.is_sound()),
            ..Outcome::default()
        };
        let unclaimed = if self.stop.is_some() { std::mem::take(&mut chosen) } else { Vec::new() };
        if chosen.is_empty() && self.stop.is_none() {
            chosen.extend(self.unique_fit(&proof));
        }
        // The last word on every relation is the checker's, on the very vector that is returned.
        chosen
            .iter_mut()
            .for_each(|candidate| candidate.vector = outcome.normal_form(std::mem::take(&mut candidate.vector)));
        chosen.retain(|candidate| proof::fits(problem, &self.padded(&candidate.vector)));
        outcome.exact = !chosen.is_empty() && chosen.iter().all(|candidate| candidate.significance.exact);
        outcome.log10_chance =
            chosen.iter().filter(|l| !l.significance.exact).map(|l| l.significance.log10_chance).reduce(f64::max);
        outcome.relations = chosen.into_iter().map(|candidate| candidate.vector).collect();
        let norm_bound = publishable(proof.norm_bound(&outcome.relations));
        // With every vector a relation, any bound is true.
        let finite = || question.max_norm.as_ref().map_or(up(1), |m| up(m * 2));
        let norm_bound = if norm_bound.is_finite() { norm_bound } else { finite() };
        let covered = self.complete && question.is_covered_by(&norm_bound);
        outcome.norm_bound = Some(norm_bound);
        if outcome.relations.is_empty() {
            outcome.target_norm_bound = question.options.target.map(|_| publishable(proof.target_norm_bound(question)));
            self.explain(&mut outcome, unclaimed.first(), covered, proof.is_sound());
            return outcome;
        }
        let residuals = outcome.relations.iter().map(|m| proof::residual_bound(problem, &self.padded(m)));
        outcome.residual_bound = residuals.reduce(|a, b| a.max(&b));
        (outcome.status, outcome.unique) = (Status::Relation, covered);
        outcome.message = outcome.describe_relations();
        let outside = |candidate: &&Candidate| question.options.all && !question.wants(problem, &candidate.vector);
        if let Some(candidate) = self.candidates.relations.iter().find(outside) {
            outcome.candidate = Some(outcome.normal_form(candidate.vector.clone()));
            outcome
                .message
                .insert_str(outcome.message.len() - 1, "; the candidate fits too, but not within the bounds");
        }
        outcome
    }

    /// A polynomial as a vector of the search's length.
    fn padded<'v>(&self, m: &'v [Integer]) -> std::borrow::Cow<'v, [Integer]> {
        let n = self.search.problem.n();
        if m.len() == n { m.into() } else { polynomial::padded(m, n).into() }
    }

    /// A fit that could be chance still counts if it is the only possible relation within the caller's bound.
    fn unique_fit(&self, proof: &Proof) -> Option<Candidate> {
        let RelationSearch { problem, model, .. } = self.search;
        self.question.max_norm.as_ref().filter(|_| self.complete)?;
        let first = self.only.map_or(proof.basis[0], |candidate| &candidate.vector);
        let m = match proof.kind {
            Kind::Polynomial => {
                Some(polynomial::primitive(first.to_vec())).filter(|p| p.len() > 1 && !p[0].is_zero())?
            }
            _ => first.to_vec(),
        };
        let whole = self.padded(&m);
        let holds = proof::fits(problem, &whole)
            && self.question.wants(problem, &whole)
            && self.question.is_covered_by(&publishable(proof.norm_bound(std::slice::from_ref(&m))));
        holds.then(|| Candidate { significance: model.significance(problem, &whole), vector: m.clone() })
    }

    /// The status and the message when no relation is returned.
    fn explain(&self, outcome: &mut Outcome, found: Option<&Candidate>, covered: bool, proved: bool) {
        let (problem, question, candidates) = (&self.search.problem, self.question, self.candidates);
        let on_target = candidates.relations.iter().find(|candidate| question.involves_target(&candidate.vector));
        let hint = candidates.best_fit.as_ref().map(|hint| &hint.0);
        let is_closed = covered || (self.complete && question.max_norm.is_none() && proved && !self.failed);
        let closed = if is_closed { Status::None } else { Status::Inconclusive };
        let more_digits = || digits::to_settle(self.search, question, hint);
        let nothing = outcome.describe_bound();
        let (status, candidate, message) = if let Some(stop) = self.stop {
            let cause = match stop {
                Stop::TimeLimit => "The time limit was reached",
                Stop::MaxIterations => "The limit on iterations was reached",
                Stop::Cancelled => "The search was cancelled",
            };
            (Status::Stopped, found.or(on_target), format!("{cause}; so far {nothing}."))
        } else if let Some(candidate) = on_target.filter(|candidate| !question.is_in_bounds(&candidate.vector)) {
            let cause = if covered { format!("Proved: {nothing}; the") } else { "The".to_owned() };
            (closed, Some(candidate), format!("{cause} candidate fits beyond chance but is outside the bounds given."))
        } else if let Some(candidate) = on_target {
            outcome.digits_needed = digits::for_eps(question, candidate);
            let message =
                "The candidate fits beyond chance, but the values are too inexact to prove its residual below eps.";
            (if covered { closed } else { Status::Inconclusive }, Some(candidate), message.to_owned())
        } else if let Some(candidate) = &candidates.near_miss {
            let (held, given) = (
                candidate.significance.digits_held.floor(),
                question.digits_given.unwrap_or(candidate.significance.digits_offered),
            );
            let message = format!(
                "The candidate holds to {held} of about {given:.0} digits, far beyond chance, but does not fit; \
                 if the last digits given are wrong, try digits={:.0}.",
                (held - 1.0).max(1.0)
            );
            (Status::Near, Some(candidate), message)
        } else if let Some(candidate) = hint.filter(|_| !covered) {
            outcome.digits_needed = more_digits();
            (
                Status::Inconclusive,
                Some(candidate),
                "The candidate fits, but with this many digits that could be chance.".to_owned(),
            )
        } else if let Some(candidate) = candidates.within_eps.as_ref().filter(|_| is_closed || self.only.is_some()) {
            let held = candidate.significance.digits_held.floor().max(0.0);
            (
                Status::Near,
                Some(candidate),
                format!("The candidate is within eps, but holds only to {held} digits and is no relation."),
            )
        } else if let Some(candidate) = candidates.relations.first() {
            let bound = outcome.target_norm_bound.as_ref();
            outcome.digits_needed =
                more_digits().filter(|_| !is_closed && !bound.is_some_and(|b| question.is_covered_by(b)));
            (closed, Some(candidate), outcome.describe_target_bound())
        } else if is_closed {
            (Status::None, None, format!("Proved: {nothing}."))
        } else if self.failed || !proved {
            (Status::Inconclusive, None, format!("The search lost precision at this size and gave up; {nothing}."))
        } else {
            outcome.digits_needed = more_digits();
            (Status::Inconclusive, None, format!("The values are too inexact to settle the bound; so far {nothing}."))
        };
        (outcome.status, outcome.message) = (status, message);
        if let Some(candidate) = candidate {
            outcome.show_candidate(
                problem,
                &Candidate { vector: self.padded(&candidate.vector).into_owned(), ..*candidate },
            );
        }
    }

    fn evidence(&self, proof: &Proof) -> Evidence {
        let options = self.question.options;
        let text = |value: &Option<rug::Rational>| value.as_ref().map(ToString::to_string);
        let values = [
            options.digits.map(|digits| digits.to_string()),
            options.vectors.map(|vectors| vectors.to_string()),
            options.gaussian.then(|| "true".to_owned()),
            options.target.map(|target| (target + 1).to_string()),
            options.max_degree.map(|degree| degree.to_string()),
            text(&options.max_coeff),
            text(&options.max_norm),
            text(&options.max_chance),
        ];
        Evidence {
            basis: proof.basis.iter().map(|row| row.to_vec()).collect(),
            weights: proof
                .weights
                .iter()
                .zip(&self.search.problem.columns)
                .map(|(w, column)| w + column.bits())
                .collect(),
            options: Evidence::OPTIONS
                .into_iter()
                .zip(values)
                .filter_map(|(name, value)| Some((name, value?)))
                .collect(),
        }
    }
}

impl Outcome {
    fn normal_form(&self, m: Vec<Integer>) -> Vec<Integer> {
        if self.kind == Kind::Polynomial {
            polynomial::primitive(m)
        } else {
            vector::normalised(m, self.kind == Kind::Gaussian)
        }
    }

    pub(crate) fn show_candidate(&mut self, problem: &Problem, candidate: &Candidate) {
        self.residual_bound = Some(proof::residual_bound(problem, &candidate.vector));
        self.log10_chance = Some(candidate.significance.log10_chance).filter(|_| !candidate.significance.exact);
        self.candidate = Some(self.normal_form(candidate.vector.clone()));
    }

    fn describe_relations(&self) -> String {
        let (what, it) = match (self.kind, self.relations.len()) {
            (Kind::Polynomial, _) => (format!("a polynomial of degree {}", self.relations[0].len() - 1), "it"),
            (_, 1) => ("a relation".to_owned(), "it"),
            (_, count) => (format!("{count} independent relations"), "them"),
        };
        match (self.exact, self.unique) {
            (true, _) => format!("Found {what}, exact for these values."),
            (false, true) => {
                format!("Found {what}; any relation of the true numbers within the bound follows from {it}.")
            }
            (false, false) => format!("Found {what} that the values satisfy far beyond chance."),
        }
    }

    pub(crate) fn describe_bound(&self) -> String {
        let bound = self.norm_bound.as_ref().map_or("1".to_owned(), crate::numeric::decimal::lower);
        match self.degree_covered {
            Some(degree) => format!("no polynomial of degree up to {degree} with a norm below {bound} has this root"),
            None => format!("no relation has a norm below {bound}"),
        }
    }

    fn describe_target_bound(&self) -> String {
        let bound = self.target_norm_bound.as_ref().map_or("1".to_owned(), crate::numeric::decimal::lower);
        format!(
            "No relation with a norm below {bound} involves the target; the candidate is one among the other values."
        )
    }
}

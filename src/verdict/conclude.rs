//! From what a hunt saw to what may be claimed. Every bound comes from the checker.

use rug::Integer;

use super::bounds::Proof;
use super::digits;
use super::outcome::{Evidence, Kind, Outcome, Status};
use super::question::Question;
use crate::driver::{End, Hunt, Session};
use crate::driver::{Findings, Lead};
use crate::numeric::up;
use crate::numeric::{polynomial, vector};
use crate::problem::Problem;
use crate::proof::{self, publishable};
use crate::search::Stop;

/// All that a verdict rests on.
pub(crate) struct Case<'a> {
    pub hunt: &'a Hunt,
    pub findings: &'a Findings,
    pub question: &'a Question<'a>,
    pub stop: Option<Stop>,
    pub failed: bool,
    /// Whether the hunt covers every vector that was asked about, which a polynomial of lower degree does not.
    pub complete: bool,
    /// The one vector that may be returned, when the task is to check it.
    pub only: Option<&'a Lead>,
    pub iterations: u64,
}

impl<'a> Case<'a> {
    pub fn new(hunt: &'a Hunt, question: &'a Question, session: &Session, end: End) -> Self {
        let (stop, iterations) = (session.control.stop.filter(|_| end == End::Stopped), session.control.iterations);
        let failed = end == End::Failed;
        Self { hunt, findings: &hunt.findings, question, stop, failed, complete: true, only: None, iterations }
    }

    /// `chosen` are the sure relations that the caller wants.
    pub fn conclude(&self, mut chosen: Vec<Lead>, proof: Proof) -> Outcome {
        let (problem, question) = (&self.hunt.problem, self.question);
        let mut outcome = Outcome {
            kind: self.hunt.kind(),
            target: question.options.target,
            degree_covered: (self.hunt.kind() == Kind::Polynomial).then(|| problem.n() - 1),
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
        chosen.iter_mut().for_each(|lead| lead.vector = outcome.normal_form(std::mem::take(&mut lead.vector)));
        chosen.retain(|lead| proof::fits(problem, &self.padded(&lead.vector)));
        outcome.exact = !chosen.is_empty() && chosen.iter().all(|lead| lead.appraisal.exact);
        outcome.log10_chance =
            chosen.iter().filter(|l| !l.appraisal.exact).map(|l| l.appraisal.log10_chance).reduce(f64::max);
        outcome.relations = chosen.into_iter().map(|lead| lead.vector).collect();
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
        let outside = |lead: &&Lead| question.options.all && !question.wants(problem, &lead.vector);
        if let Some(lead) = self.findings.sure.iter().find(outside) {
            outcome.candidate = Some(outcome.normal_form(lead.vector.clone()));
            outcome
                .message
                .insert_str(outcome.message.len() - 1, "; the candidate fits too, but not within the bounds");
        }
        outcome
    }

    /// A polynomial as a vector of the hunt's length.
    fn padded<'v>(&self, m: &'v [Integer]) -> std::borrow::Cow<'v, [Integer]> {
        let n = self.hunt.problem.n();
        if m.len() == n { m.into() } else { polynomial::padded(m, n).into() }
    }

    /// A fit that could be chance still counts if it is the only possible relation within the caller's bound.
    fn unique_fit(&self, proof: &Proof) -> Option<Lead> {
        let Hunt { problem, judge, .. } = self.hunt;
        self.question.max_norm.as_ref().filter(|_| self.complete)?;
        let first = self.only.map_or(proof.basis[0], |lead| &lead.vector);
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
        holds.then(|| Lead { appraisal: judge.appraise_alone(problem, &whole), vector: m.clone() })
    }

    /// The status and the message when no relation is returned.
    fn explain(&self, outcome: &mut Outcome, found: Option<&Lead>, covered: bool, proved: bool) {
        let (problem, question, findings) = (&self.hunt.problem, self.question, self.findings);
        let on_target = findings.sure.iter().find(|lead| question.involves_target(&lead.vector));
        let hint = findings.hint.as_ref().map(|hint| &hint.0);
        let is_closed = covered || (self.complete && question.max_norm.is_none() && proved && !self.failed);
        let closed = if is_closed { Status::None } else { Status::Inconclusive };
        let more_digits = || digits::to_settle(self.hunt, question, hint);
        let nothing = outcome.describe_bound();
        let (status, candidate, message) = if let Some(stop) = self.stop {
            let cause = match stop {
                Stop::TimeLimit => "The time limit was reached",
                Stop::MaxIterations => "The limit on iterations was reached",
                Stop::Cancelled => "The search was cancelled",
            };
            (Status::Stopped, found.or(on_target), format!("{cause}; so far {nothing}."))
        } else if let Some(lead) = on_target.filter(|lead| !question.is_in_bounds(&lead.vector)) {
            let cause = if covered { format!("Proved: {nothing}; the") } else { "The".to_owned() };
            (closed, Some(lead), format!("{cause} candidate fits beyond chance but is outside the bounds given."))
        } else if let Some(lead) = on_target {
            outcome.digits_needed = digits::for_eps(question, lead);
            let message =
                "The candidate fits beyond chance, but the values are too inexact to prove its residual below eps.";
            (if covered { closed } else { Status::Inconclusive }, Some(lead), message.to_owned())
        } else if let Some(lead) = &findings.near {
            let (held, given) =
                (lead.appraisal.digits_held.floor(), question.digits_given.unwrap_or(lead.appraisal.digits_offered));
            let message = format!(
                "The candidate holds to {held} of about {given:.0} digits, far beyond chance, but does not fit; \
                 if the last digits given are wrong, try digits={:.0}.",
                (held - 1.0).max(1.0)
            );
            (Status::Near, Some(lead), message)
        } else if let Some(lead) = hint.filter(|_| !covered) {
            outcome.digits_needed = more_digits();
            (
                Status::Inconclusive,
                Some(lead),
                "The candidate fits, but with this many digits that could be chance.".to_owned(),
            )
        } else if let Some(lead) = findings.close.as_ref().filter(|_| is_closed || self.only.is_some()) {
            let held = lead.appraisal.digits_held.floor().max(0.0);
            (
                Status::Near,
                Some(lead),
                format!("The candidate is within eps, but holds only to {held} digits and is no relation."),
            )
        } else if let Some(lead) = findings.sure.first() {
            let bound = outcome.target_norm_bound.as_ref();
            outcome.digits_needed =
                more_digits().filter(|_| !is_closed && !bound.is_some_and(|b| question.is_covered_by(b)));
            (closed, Some(lead), outcome.describe_target_bound())
        } else if is_closed {
            (Status::None, None, format!("Proved: {nothing}."))
        } else if self.failed || !proved {
            (Status::Inconclusive, None, format!("The search lost precision at this size and gave up; {nothing}."))
        } else {
            outcome.digits_needed = more_digits();
            (Status::Inconclusive, None, format!("The values are too inexact to settle the bound; so far {nothing}."))
        };
        (outcome.status, outcome.message) = (status, message);
        if let Some(lead) = candidate {
            outcome.show_candidate(problem, &Lead { vector: self.padded(&lead.vector).into_owned(), ..*lead });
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
                .zip(&self.hunt.problem.columns)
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

    pub(crate) fn show_candidate(&mut self, problem: &Problem, lead: &Lead) {
        self.residual_bound = Some(proof::residual_bound(problem, &lead.vector));
        self.log10_chance = Some(lead.appraisal.log10_chance).filter(|_| !lead.appraisal.exact);
        self.candidate = Some(self.normal_form(lead.vector.clone()));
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

//! The task `minpoly`.

use std::sync::Arc;

use super::trust::following_advice;
use super::{each, on_terms, rising};
use crate::driver::{DegreeSearch, End, RelationSearch, Session, StopRule};
use crate::error::Result;
use crate::input::Value;
use crate::numeric::Ball;
use crate::numeric::polynomial::primitive;
use crate::problem::{Kind, Problem, check_powers, only_value};
use crate::request::{Means, Request, Wanted};
use crate::store::Evidence;
use crate::verdict::{Candidate, Candidates, Findings, Outcome, Question, Remark, Status};

/// With a bound given, uniqueness is proved at the full degree if that is at most twice the answer's level plus this.
const CHEAP_DEGREES: usize = 32;
/// A chance this far beyond the threshold (log₁₀) passes whichever basis it is tested on.
const AMPLE_DIGITS: f64 = 20.0;

pub(super) fn solve(request: &Request, session: &mut Session) -> Result<Outcome> {
    let Request { table, wanted, .. } = request;
    let of_place = |place: usize, means: &Means, session: &mut Session| {
        let solve = |values: Arc<[Value]>, wanted: &Wanted| match table.kind_of_polynomial() {
            Kind::Polynomial if values[0].padic.is_none() => of_value(values, wanted, means, session),
            _ => rising::solve(table.problem(values, wanted.max_degree, means.max_memory)?, wanted, means, session),
        };
        following_advice(&table.in_each_vector(place), wanted, solve)
    };
    let outcome = each::one_or_several(request, session, of_place)?;
    Ok(match request.has_several_values() {
        true => Outcome { evidence: Evidence::of_task("minpoly", wanted), ..outcome },
        false => on_terms(outcome, table),
    })
}

/// The minimal polynomial of the only one of `values`.
pub(super) fn of_value(values: Arc<[Value]>, wanted: &Wanted, means: &Means, session: &mut Session) -> Result<Outcome> {
    let value = only_value(&values)?;
    let degree = wanted.max_degree.unwrap_or(1);
    check_powers(value, degree, means.max_memory)?;
    // Only the size of the problem matters to the question, unless the budget is wanted.
    let stand_in =
        if wanted.eps.is_some() { value.clone() } else { Value { re: Ball::ZERO, im: None, ..value.clone() } };
    let question =
        Question::about(&Problem::of_powers([stand_in].into(), degree, means.max_memory)?, &[value], wanted, means)?;
    session.attach_checkpoint(&values, &question)?;
    let mut degrees = DegreeSearch::new(values, degree, &question);
    let (mut search, mut end) = degrees.run(session)?;

    let answer = minimal_polynomial(&mut search, session, &question)?;
    degrees.candidates.merge(search.candidates.clone());
    if answer.is_some() {
        let is_cheap = degree <= 2 * search.lattice.n() + CHEAP_DEGREES;
        if let Some(goal) = question.goal().filter(|_| is_cheap) {
            if search.lattice.n() <= degree {
                search = degrees.level(degree, session)?;
            }
            search.reduce(session, &question, &mut search.params(i64::MAX), &|_| StopRule::AtLength(goal))?;
        }
        end = if session.control.stop.is_some() { End::Stopped } else { End::Settled };
    }
    session.save()?;

    let is_wanted = answer.as_ref().is_some_and(|answer| question.wants(&search.problem, &answer.vector));
    // It stands for each of its multiples among the rows.
    degrees.candidates.relations =
        answer.iter().cycle().take(search.candidates.relations.len().max(1)).cloned().collect();
    let is_ample =
        answer.as_ref().is_some_and(|p| p.significance.log10_chance < wanted.log10_max_chance - AMPLE_DIGITS);
    let proposed: Vec<_> = answer.filter(|_| is_wanted).map(|answer| answer.vector).into_iter().collect();
    let is_cut_short = degrees.is_cut_short;
    let conclude = |search: &RelationSearch, candidates: &mut Candidates, session: &Session| {
        // Near the threshold it is tested again, as a saved result would be.
        if is_ample {
            candidates.tested_at.clone_from(&search.lattice.weights);
        }
        let mut outcome =
            Findings { candidates, ..search.findings(proposed.clone(), end, session, &question) }.conclude();
        outcome.remarks.extend((is_cut_short && outcome.status != Status::Relation).then_some(Remark::CutShort));
        outcome
    };
    let is_highest = search.lattice.n() > degree;
    if is_highest || (is_wanted && end != End::Stopped) {
        let outcome = conclude(&search, &mut degrees.candidates, session);
        if is_highest || outcome.status == Status::Relation {
            return Ok(outcome);
        }
    }
    // With nothing returned, `norm_bound` must speak of every degree that was asked about.
    let highest = degrees.level(degree, session)?;
    Ok(conclude(&highest, &mut degrees.candidates, session))
}

/// The relation of least degree. If it was too costly to factor, the search goes on until any factor of it would have
/// shown itself: by Mignotte's bound one is at most 2^deg(p) times as long as p.
fn minimal_polynomial(
    search: &mut RelationSearch,
    session: &mut Session,
    question: &Question,
) -> Result<Option<Candidate>> {
    let least = |search: &RelationSearch| {
        let trimmed = |found: &Candidate| Candidate { vector: primitive(found.vector.clone()), ..*found };
        search.candidates.relations.iter().map(trimmed).min_by_key(|found| found.vector.len())
    };
    let first = least(search);
    let is_open = |search: &RelationSearch, p: &Candidate| {
        search
            .candidates
            .roots
            .explain(&p.vector, &search.problem, &search.cancellation)
            .is_some_and(|p| !p.is_irreducible())
    };
    let rule = |search: &RelationSearch| match least(search).filter(|p| is_open(search, p)) {
        Some(p) => StopRule::AtLength(p.significance.log2_norm + p.vector.len() as f64),
        None => StopRule::Now,
    };
    search.reduce(session, question, &mut search.params(i64::MAX), &rule)?;
    Ok([least(search), first].into_iter().flatten().min_by_key(|found| found.vector.len()))
}

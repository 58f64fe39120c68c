//! A generous `max_weight` hides no answer: where the digits are too few for the whole basis, its lower weights are tried.

use std::ops::Range;

use crate::driver::{End, RelationSearch, Session};
use crate::error::Result;
use crate::problem::Problem;
use crate::request::{Means, Wanted};
use crate::verdict::{Outcome, Question, Reason, Status};

/// The parts of a basis that are searched by themselves: each weight, alone and with those below it.
#[derive(Default)]
pub(crate) struct Parts {
    /// The elements that each leaves out, from the smallest part to the largest.
    omitted: Vec<Vec<usize>>,
}

/// Some values and a basis, among those of a pool.
pub(crate) struct Selection<'a> {
    pub pool: &'a Problem,
    pub free: Range<usize>,
    pub elements: Range<usize>,
}

impl Selection<'_> {
    /// Without the `omitted` elements, which are in rising order.
    pub fn problem(&self, omitted: &[usize]) -> Problem {
        let is_kept = |place: &usize| omitted.binary_search(&(place - self.elements.start)).is_err();
        self.pool.select(self.free.clone().chain(self.elements.clone().filter(is_kept)).collect()).without(omitted)
    }
}

impl Parts {
    /// For elements of these `weights` beside so many `free` values. The `dependent` ones are in no part.
    pub fn new(weights: &[u32], dependent: &[usize], free: usize) -> Self {
        let mut levels = weights.to_vec();
        levels.dedup();
        let outside = |kept: std::ops::RangeInclusive<u32>| {
            (0..weights.len()).filter(|k| !kept.contains(&weights[*k]) || dependent.contains(k)).collect::<Vec<_>>()
        };
        let mut omitted: Vec<_> = levels.into_iter().flat_map(|w| [outside(w..=w), outside(0..=w)]).collect();
        omitted.retain(|list| list != dependent && list.len() < weights.len() && free + weights.len() - list.len() > 1);
        omitted.sort_by(|a, b| b.len().cmp(&a.len()).then(b.cmp(a)));
        omitted.dedup();
        Self { omitted }
    }

    /// What is wanted of a search without the `omitted` elements, if that is one of the parts.
    pub fn wanted(&self, omitted: &[usize], wanted: &Wanted) -> Option<Wanted> {
        self.omitted.iter().any(|list| list == omitted).then(|| wanted.among(self.omitted.len() as f64))
    }

    /// The verdict of `search`, which is on the whole of `selection`; or else the answer that a part has.
    /// The plain search of every part comes before any harder one.
    pub(super) fn settle(
        &self,
        mut search: RelationSearch,
        selection: &Selection,
        question: &Question,
        session: &mut Session,
    ) -> Result<Outcome> {
        let wanted = question.wanted;
        let is_final =
            |outcome: &Outcome| outcome.status == Status::Relation || (outcome.advice.is_some() && wanted.auto_digits);
        let mut of_part = None;
        if (!self.omitted.is_empty() || wanted.auto_digits) && !wanted.all {
            let end = search.reduce_all(session, question)?;
            if matches!(end, End::Reached | End::Failed) && search.proposals(question).is_empty() {
                if wanted.auto_digits && search.candidates.near_miss.is_some() {
                    return Ok(search.conclude(end, session, question));
                }
                of_part = self.search(selection, wanted, &Means { effort: 0, ..question.means.clone() }, session)?;
            }
        }
        if let Some(outcome) = of_part.take_if(|outcome| is_final(outcome)) {
            return Ok(outcome);
        }
        let end = search.settle(session, question)?;
        let outcome = search.conclude(end, session, question);
        let is_open = outcome.fitted().is_empty() && outcome.advice.is_none() && !outcome.is_covered();
        if is_open && !wanted.all && end != End::Stopped && !has_advice(&of_part) && question.means.effort > 0 {
            of_part = self.search(selection, wanted, question.means, session)?.or(of_part);
        }
        Ok(of_part.filter(|_| is_open).unwrap_or(outcome))
    }

    /// The first relation in a part, or else the first advice, or else the first fit that could be chance.
    fn search(
        &self,
        selection: &Selection,
        wanted: &Wanted,
        means: &Means,
        session: &mut Session,
    ) -> Result<Option<Outcome>> {
        let wanted = wanted.among(self.omitted.len() as f64);
        let mut near = None;
        for omitted in &self.omitted {
            let problem = selection.problem(omitted);
            let question = Question::new(&problem, &wanted, means)?;
            let mut search = RelationSearch::new(problem);
            let outcome = Session::nested(means, &mut || session.control.is_overdue(), |own| {
                let end = search.settle(own, &question)?;
                Result::Ok(search.conclude(end, own, &question))
            })?;
            session.control.iterations += outcome.iterations;
            let outcome = Outcome { iterations: session.control.iterations, ..outcome };
            if outcome.status == Status::Relation {
                return Ok(Some(outcome));
            }
            if session.control.is_overdue() {
                return Ok(None);
            }
            if !has_advice(&near)
                && (outcome.advice.is_some() || (near.is_none() && outcome.reason == Reason::CouldBeChance))
            {
                near = Some(outcome);
            }
        }
        Ok(near)
    }
}

fn has_advice(outcome: &Option<Outcome>) -> bool {
    outcome.as_ref().is_some_and(|outcome| outcome.advice.is_some())
}

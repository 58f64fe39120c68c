//! The task `find` with the fast engine: the first relation, all of them, or one with a target.

use super::weights::{Parts, Selection};
use crate::driver::{RelationSearch, Session};
use crate::error::Result;
use crate::problem::Problem;
use crate::request::{Table, Wanted};
use crate::verdict::{Outcome, Question};

pub(super) fn solve(problem: Problem, table: &Table, question: &Question, session: &mut Session) -> Result<Outcome> {
    session.attach_checkpoint(&problem.subject().given, question)?;
    let pool = (!table.weights.is_empty() || question.wanted.auto_digits).then(|| problem.clone());
    let mut search = RelationSearch::new(problem);
    search.resume(session, question)?;
    let Some(pool) = &pool else {
        let end = search.settle(session, question)?;
        session.save()?;
        return Ok(search.conclude(end, session, question));
    };
    let outcome = parts(table, question.wanted).settle(search, &selection(pool, table), question, session)?;
    session.save()?;
    Ok(outcome)
}

/// A target keeps its place only if it comes before the basis.
pub(crate) fn parts(table: &Table, wanted: &Wanted) -> Parts {
    let is_graded = wanted.target.is_none_or(|target| target < table.free);
    Parts::new(if is_graded { &table.weights } else { &[] }, &[], table.free)
}

pub(crate) fn selection<'a>(pool: &'a Problem, table: &Table) -> Selection<'a> {
    Selection { pool, free: 0..table.free, elements: table.free..table.terms.len() }
}

//! A polynomial by one search for each degree. That serves where a multiple of the answer does not lead to the answer:
//! over a basis, where nothing is factored, and for a p-adic value, whose digits are all taken in at once.

use std::sync::Arc;

use crate::driver::{End, RelationSearch, Session};
use crate::error::Result;
use crate::problem::Problem;
use crate::request::{Means, Wanted};
use crate::verdict::{Candidates, Outcome, Question, Status};

/// `highest` is the problem of the highest degree allowed.
pub(super) fn solve(highest: Problem, wanted: &Wanted, means: &Means, session: &mut Session) -> Result<Outcome> {
    let question = Question::new(&highest, wanted, means)?;
    let mut lower = Candidates::default();
    for degree in 1..highest.subject().degree.unwrap_or(1) {
        let values = Arc::clone(&highest.subject().given);
        let mut search =
            RelationSearch::new(Problem::of_polynomials(values, highest.kind(), degree, means.max_memory)?);
        session.engine.restart();
        let end = search.reduce_all(session, &question)?;
        if end == End::Stopped {
            break;
        }
        let proposed = search.proposals(&question);
        if !proposed.is_empty() {
            let outcome = search.findings(proposed, end, session, &question).conclude();
            if outcome.status == Status::Relation {
                return Ok(outcome);
            }
        }
        // A multiple of a near miss cancels better, and means no more.
        let first_miss = lower.near_miss.take();
        lower.merge(search.candidates.clone());
        lower.near_miss = first_miss.or(lower.near_miss);
        lower.relations.extend(search.candidates.relations.into_iter().filter(|p| question.involves_target(&p.vector)));
        if !lower.relations.is_empty() {
            break;
        }
    }
    let mut search = RelationSearch::new(highest);
    session.engine.restart();
    let end = search.settle(session, &question)?;
    let proposed = search.proposals(&question);
    search.candidates.near_miss.take_if(|_| lower.near_miss.is_some());
    search.candidates.relations.splice(..0, std::mem::take(&mut lower.relations));
    search.candidates.merge(lower);
    Ok(search.findings(proposed, end, session, &question).conclude())
}

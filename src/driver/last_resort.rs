//! What is tried for a polynomial when the plain search has failed at every degree.

use std::sync::Arc;

use super::degrees::{DegreeSearch, level_degrees};
use super::effort::{Effort, extra_work};
use super::search::{End, RelationSearch, StopRule};
use super::session::Session;
use super::shapes::ShapeSearch;
use crate::error::Result;
use crate::numeric::polynomial::primitive;
use crate::problem::Substitution;
use crate::search::Stop;
use crate::search::fast::ReductionParams;

/// The work allowed for a look at the degrees between the levels: about a tenth of a second.
const EACH_DEGREE_WORK: f64 = 1e8;
/// Each lower degree whose shapes are tried is this share of the next. A degree in between needs that many more digits.
const SHAPED_RATIO: f64 = 0.94;

impl DegreeSearch<'_> {
    /// `search` is the one of the full degree. Only the commonest shapes come before the harder reduction, so that a flat
    /// polynomial pays for little else. Returns the search that has the answer, or else that one.
    pub(super) fn last_resort(
        &mut self,
        mut search: RelationSearch,
        mut end: End,
        session: &mut Session,
    ) -> Result<(RelationSearch, End)> {
        let question = self.question;
        let rule = |search: &RelationSearch| match (search.until_relation(), question.goal()) {
            (StopRule::AtEnd, Some(goal)) => StopRule::AtLength(goal),
            (rule, _) => rule,
        };
        let allowed = extra_work(session.engine.work, question.means.effort);
        if end == End::Reached && self.shapes.is_none() {
            end = self.try_level_shapes(&mut search, session)?;
        }
        session.engine.restart();
        if let Some(effort) =
            Effort::new(session, question, &rule).filter(|_| end == End::Reached && !self.is_substituted)
        {
            end = effort.search(&mut search, session)?;
        }
        let has_shapes = self.shapes.is_some() && end == End::Reached;
        if let Some(shapes) = self.shapes.as_mut().filter(|_| has_shapes && search.candidates.relations.is_empty()) {
            shapes.run(false, &mut search, session, question)?;
        }
        let is_open = |search: &RelationSearch, session: &Session| {
            search.candidates.relations.is_empty() && session.control.stop.is_none()
        };
        if is_open(&search, session) && question.means.effort > 0 && !self.is_substituted {
            // These leave nothing that a checkpoint would need.
            let checkpoint = session.checkpoint.take();
            session.control.save_at = None;
            if self.candidates.near_miss.is_none() {
                self.try_each_degree(session)?;
            }
            if has_shapes {
                self.try_substitutions(&mut search, session)?;
            }
            if has_shapes
                && is_open(&search, session)
                && let Some(found) = self.try_lower_shapes(allowed, session)?
            {
                self.levels.push(std::mem::replace(&mut search, found));
            }
            session.checkpoint = checkpoint;
            // A run in slices would start them anew each time and never end. The bounds are settled without them.
            self.is_cut_short =
                session.checkpoint.is_some() && session.control.stop.take_if(|stop| *stop != Stop::Cancelled).is_some();
        }
        Ok((search, if session.control.stop.is_some() { End::Stopped } else { end }))
    }

    /// Digits that are right for just long enough show a near miss only at its own degree, and only in passing; a
    /// descent, which starts with all digits taken in, comes too late.
    fn try_each_degree(&mut self, session: &mut Session) -> Result<()> {
        let max_work = session.engine.work + EACH_DEGREE_WORK;
        for degree in (1..self.degree).filter(|degree| !level_degrees(self.degree).contains(degree)) {
            let mut search = self.fresh(degree)?;
            session.engine.work += (search.total_bits() * degree as i64) as f64;
            session.engine.restart();
            let mut params = ReductionParams { max_work: Some(max_work), ..search.params(i64::MAX) };
            search.reduce(session, self.question, &mut params, &|search| self.rule(search))?;
            self.candidates.merge(search.candidates);
            if self.candidates.near_miss.is_some() || session.engine.work > max_work || session.control.stop.is_some() {
                break;
            }
        }
        Ok(())
    }

    /// What a substitution shows goes before the value's own test, and joins the candidates of `search`.
    fn try_substitutions(&mut self, search: &mut RelationSearch, session: &mut Session) -> Result<()> {
        for substitution in Substitution::all(self.degree) {
            let Some(image) = substitution.image(&self.value[0]) else { break };
            if !search.candidates.relations.is_empty() || session.control.is_overdue() {
                break;
            }
            let mut inner = DegreeSearch::new(Arc::new([image]), self.degree / substitution.factor(), self.question);
            inner.is_substituted = true;
            let found = inner.run(session)?.0.candidates;
            let RelationSearch { problem, cancellation, lattice, candidates, .. } = search;
            let hold_out = self.question.hold_out(problem, cancellation, lattice);
            for q in found.relations.iter().take(1).chain(found.others()).chain(inner.candidates.others()) {
                let p = substitution.expanded(&primitive(q.vector.clone()));
                match candidates.roots.candidate(&p, problem, &hold_out) {
                    Some(p) if p.significance.is_beyond_chance(self.question.wanted.log10_max_chance) => {
                        candidates.file(p.vector, p.significance, problem, self.question)
                    }
                    Some(p) => candidates.consider(&p.vector, p.significance, problem, self.question),
                    None => {}
                }
            }
        }
        Ok(())
    }

    /// The shapes at lower degrees, from the lowest, for as long as the `allowed` work lasts.
    fn try_lower_shapes(&mut self, allowed: f64, session: &mut Session) -> Result<Option<RelationSearch>> {
        let max_work = session.engine.work + allowed;
        let lower = |degree: &usize| Some((*degree as f64 * SHAPED_RATIO).ceil().min(*degree as f64 - 1.0) as usize);
        let degrees = std::iter::successors(lower(&self.degree), lower).take_while(|&degree| degree >= 2);
        for degree in degrees.collect::<Vec<_>>().into_iter().rev() {
            let mut search = self.fresh(degree)?;
            session.engine.restart();
            let mut params = ReductionParams { max_work: Some(max_work), ..search.params(i64::MAX) };
            let end = search.reduce(session, self.question, &mut params, &|search| self.rule(search))?;
            if session.engine.work > max_work || end == End::Stopped {
                break;
            }
            if end == End::Reached {
                ShapeSearch::new(&search, session, self.question)?.run(false, &mut search, session, self.question)?;
            }
            if !search.candidates.relations.is_empty() {
                return Ok(Some(search));
            }
            self.candidates.merge(search.candidates);
        }
        Ok(None)
    }
}

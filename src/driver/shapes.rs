//! The search for a polynomial under weights that suit the shape of its coefficients, on a copy of the plain lattice.

use std::ops::Range;

use super::search::{End, RelationSearch};
use super::session::Session;
use crate::error::Result;
use crate::problem::Shapes;
use crate::search::fast::{Pause, ReductionParams};
use crate::store::Slot;
use crate::verdict::Question;

/// The rows are tested if the first would be expected less often than this by accident (log₁₀).
const WORTH_TESTING: f64 = -1.0;

pub(super) struct ShapeSearch {
    shapes: Shapes,
    copy: RelationSearch,
    /// The shapes that are done.
    done: usize,
}

impl ShapeSearch {
    /// `plain` has taken in all the digits.
    pub fn new(plain: &RelationSearch, session: &mut Session, question: &Question) -> Result<Self> {
        let mut copy = plain.clone();
        let done = session.checkpoint.as_ref().and_then(|checkpoint| checkpoint.shapes_done());
        copy.slot = Slot::Shape(done.unwrap_or(0));
        copy.resume(session, question)?;
        Ok(Self { shapes: Shapes::new(&plain.problem), copy, done: done.unwrap_or(0) })
    }

    /// Goes on through the shapes without a tilt, or through all. What it finds joins the candidates of `plain`.
    pub fn run(
        &mut self,
        is_level: bool,
        plain: &mut RelationSearch,
        session: &mut Session,
        question: &Question,
    ) -> Result<End> {
        let end = self.look(
            self.done..if is_level { self.shapes.level } else { self.shapes.weights.len() },
            session,
            question,
        )?;
        plain.candidates.relations.clone_from(&self.copy.candidates.relations);
        plain.candidates.merge(self.copy.candidates.clone());
        Ok(end)
    }

    fn look(&mut self, shapes: Range<usize>, session: &mut Session, question: &Question) -> Result<End> {
        let Self { copy, done, .. } = self;
        session.engine.restart();
        for weights in self.shapes.weights.get(shapes).unwrap_or_default() {
            if !copy.candidates.relations.is_empty() {
                break;
            }
            let mut params =
                ReductionParams { weights: copy.lattice.rising_to(weights), tight: true, ..Default::default() };
            loop {
                match session.engine.advance(&mut copy.lattice, &mut params, &mut session.control) {
                    Pause::Reached => break,
                    Pause::Stopped => return copy.record(session).map(|()| End::Stopped),
                    Pause::Failed => return Ok(End::Reached),
                    Pause::Save => copy.record(session)?,
                    _ => {}
                }
            }
            copy.lattice.lower_all_weights();
            let first = copy.cancellation.significance_with(copy.lattice.vector(0), copy.lattice.residuals(0));
            if first.log10_least_chance_under(copy.lattice.vector(0), weights) < WORTH_TESTING {
                copy.scan_rows(question);
            }
            *done += 1;
            copy.slot = Slot::Shape(*done);
        }
        copy.record(session)?;
        Ok(if copy.candidates.relations.is_empty() { End::Reached } else { End::Settled })
    }
}

//! The search for a polynomial through the degrees.
//!
//! A search at a higher degree finds every multiple of the answer, so a few *levels* of degree stand for all, and the
//! answer is the factor of what turns up that has the root. The levels take turns with a growing allowance, so that
//! neither a generous degree nor a wealth of digits is paid for before it is needed. Digits that suffice for the true
//! degree may not suffice for its level; so a level that finds nothing descends, one degree at a time, to the one
//! below.

use std::sync::Arc;

use super::search::{End, RelationSearch, StopRule};
use super::session::Session;
use super::shapes::ShapeSearch;
use crate::error::Result;
use crate::input::Value;
use crate::numeric::polynomial::{padded, primitive};
use crate::problem::Problem;
use crate::store::Slot;
use crate::verdict::{Candidate, Candidates, Question};

/// Each level's degree is this share of the next. The work grows about as the degree to the power 2.5.
const LEVEL_RATIO: f64 = 0.62;
/// A bit costs a level of n terms about (n + [`OVERHEAD`])², and each round allows every level the same cost.
/// The first allowance is about a third of a millisecond.
const FIRST_ALLOWANCE: f64 = 3e5;
const ALLOWANCE_GROWTH: f64 = 3.0;
const OVERHEAD: f64 = 15.0;
/// With fewer bits a term than this, a level waits for a larger allowance, and nothing below it can stand out.
const LEAST_BITS_A_TERM: i64 = 4;
/// The level below the highest costs nearly half as much as that, so it takes only this share of the digits until the
/// highest has had them all. Then an exact limit costs little, and a generous one with digits to spare loses nothing.
const SECOND_LEVEL_SHARE: f64 = 1.0 / 6.0;
/// Likewise no lower level gets more than this share of the highest's whole cost, beyond an allowance of about a twentieth
/// of a second. Those who search so long mostly know the degree.
const LOWER_LEVEL_SHARE: f64 = 1.0 / 32.0;
const FREE_ALLOWANCE: f64 = 3e7;
/// With more bits a term than this, the commonest shapes cost a fifth of the highest level, and less than the lower levels
/// that are left. So they come before those.
const EARLY_SHAPES_BITS: i64 = 128;

pub(crate) struct DegreeSearch<'a> {
    pub(super) value: Arc<[Value]>,
    pub(super) degree: usize,
    pub(super) question: &'a Question<'a>,
    /// Whether the value stands in for another, and so gets no harder search.
    pub(super) is_substituted: bool,
    /// The levels begun and not yet done with.
    pub(super) levels: Vec<RelationSearch>,
    /// Those of the full degree, once its digits have run out.
    pub(super) shapes: Option<ShapeSearch>,
    /// Whether a limit ended the last resorts, and yet the search counts as ended.
    pub is_cut_short: bool,
    /// What the finished levels saw.
    pub candidates: Candidates,
}

impl<'a> DegreeSearch<'a> {
    pub fn new(value: Arc<[Value]>, degree: usize, question: &'a Question<'a>) -> Self {
        Self {
            value,
            degree,
            question,
            is_substituted: false,
            levels: Vec::new(),
            shapes: None,
            is_cut_short: false,
            candidates: Candidates::default(),
        }
    }

    pub(super) fn fresh(&self, degree: usize) -> Result<RelationSearch> {
        Problem::of_powers(Arc::clone(&self.value), degree, self.question.means.max_memory).map(RelationSearch::new)
    }

    /// The search for this degree, as far as it has come.
    pub fn level(&mut self, degree: usize, session: &mut Session) -> Result<RelationSearch> {
        if let Some(at) = self.levels.iter().position(|search| search.lattice.n() == degree + 1) {
            return Ok(self.levels.swap_remove(at));
        }
        let mut search = self.fresh(degree)?;
        search.candidates.roots = self.candidates.roots.clone();
        search.resume(session, self.question)?;
        Ok(search)
    }

    pub(super) fn rule(&self, search: &RelationSearch) -> StopRule {
        match (search.until_relation(), self.question.goal()) {
            // Some way past the bound, so that a polynomial just outside it is shown.
            (StopRule::AtEnd, Some(goal)) => StopRule::AtLength(1.5 * goal + 8.0),
            (rule, _) => rule,
        }
    }

    /// Returns the first search that finds a relation, or else the one of the full degree.
    pub fn run(&mut self, session: &mut Session) -> Result<(RelationSearch, End)> {
        let degrees = level_degrees(self.degree);
        let (mut allowance, mut done, mut highest_has_ended) = (FIRST_ALLOWANCE, 0, false);
        loop {
            let mut has_rival = false;
            for (place, &degree) in degrees.iter().enumerate().skip(done) {
                let terms = degree as i64 + 1;
                // The highest level need not pause for others that are done, or that wait for it.
                let bits = if degree == self.degree && !has_rival {
                    i64::MAX
                } else {
                    (allowance / (terms as f64 + OVERHEAD).powi(2)) as i64
                };
                if bits < LEAST_BITS_A_TERM * terms {
                    break;
                }
                let mut search = self.level(degree, session)?;
                session.engine.restart();
                let held = if highest_has_ended {
                    i64::MAX
                } else {
                    self.bits_before_highest(&search, place + 2 == degrees.len())
                };
                let mut params = search.params(bits.min(held));
                has_rival |= bits < held && !params.tight;
                let mut end = search.reduce(session, self.question, &mut params, &|search| self.rule(search))?;
                let has_run_out = degree == self.degree && params.tight && end == End::Reached;
                if has_run_out && self.shapes.is_none() && search.total_bits() > EARLY_SHAPES_BITS * terms {
                    end = self.try_level_shapes(&mut search, session)?;
                }
                if !search.candidates.relations.is_empty() {
                    return Ok((search, end));
                }
                if end == End::Stopped {
                    self.levels.push(search);
                    return Ok((self.level(self.degree, session)?, end));
                }
                let has_ended = end != End::Reached || params.tight;
                highest_has_ended |= has_ended && degree == self.degree;
                if place > done || !has_ended {
                    self.levels.push(search);
                    continue;
                }
                done += 1;
                self.candidates.merge(search.candidates.clone());
                let below = place.checked_sub(1).map_or(0, |below| degrees[below]);
                if let Some(found) = if end == End::Reached { self.descend(&search, below, session)? } else { None } {
                    self.levels.push(search);
                    return Ok((found, End::Settled));
                }
                if degree == self.degree {
                    return self.last_resort(search, end, session);
                }
            }
            allowance *= ALLOWANCE_GROWTH;
        }
    }

    /// The bits that a level may take in before the highest has had them all.
    fn bits_before_highest(&self, level: &RelationSearch, is_second: bool) -> i64 {
        let (terms, bits) = (level.lattice.n() as f64, level.total_bits() as f64);
        if level.lattice.n() > self.degree {
            return i64::MAX;
        }
        let highest = bits * (self.degree as f64 + 1.0 + OVERHEAD).powi(2);
        let by_cost = (highest * LOWER_LEVEL_SHARE).max(FREE_ALLOWANCE) / (terms + OVERHEAD).powi(2);
        (if is_second && terms > OVERHEAD { by_cost.min(bits * SECOND_LEVEL_SHARE) } else { by_cost }) as i64
    }

    /// The shapes without a tilt, for the `search` of the full degree.
    pub(super) fn try_level_shapes(&mut self, search: &mut RelationSearch, session: &mut Session) -> Result<End> {
        if self.question.means.effort == 0 {
            return Ok(End::Reached);
        }
        self.shapes.insert(ShapeSearch::new(search, session, self.question)?).run(true, search, session, self.question)
    }

    /// Tries the degrees between a finished `level` and the one `below`. Weighting the top coefficient drives it out of
    /// all rows but the last, for a small share of the work of a new search.
    fn descend(
        &mut self,
        level: &RelationSearch,
        below: usize,
        session: &mut Session,
    ) -> Result<Option<RelationSearch>> {
        let n = level.lattice.n();
        let reached = session.checkpoint.as_ref().and_then(|checkpoint| checkpoint.size_of(Slot::Descent));
        if level.total_bits() < LEAST_BITS_A_TERM / 2 * below as i64 || reached.is_some_and(|size| size > n) {
            return Ok(None);
        }
        let mut search = match reached.filter(|&size| size > below + 1) {
            Some(size) => self.fresh(size - 1)?,
            None => level.clone(),
        };
        search.slot = Slot::Descent;
        if reached.is_some_and(|size| size > below + 1) {
            search.resume(session, self.question)?;
        }
        let mut end = End::Reached;
        while end == End::Reached && search.candidates.relations.is_empty() && search.lattice.n() > below + 2 {
            let top = search.lattice.n() - 1;
            let mut params = search.params(i64::MAX);
            if search.lattice.weights[top] > 0 && search.drop_last() {
                search.scan_rows(self.question);
                params = search.params(i64::MAX);
            } else {
                // The weight must pass the length of a row, and the first try is the length of the top coefficient.
                let longest =
                    (0..=top).map(|j| crate::numeric::size::bits(&search.lattice.vector(j)[top])).max().unwrap_or(0);
                params.weights[top] = search.lattice.weights[top] + longest + 4;
            }
            end = search.reduce(session, self.question, &mut params, &RelationSearch::until_relation)?;
        }
        self.candidates.merge(search.candidates.clone());
        if search.candidates.relations.is_empty() {
            return Ok(None);
        }
        // The proof reads a lattice with no weight on a coefficient, so the degree found is searched once more.
        let found = search.candidates.relations.swap_remove(0);
        let mut plain = self.level(primitive(found.vector.clone()).len() - 1, session)?;
        session.engine.restart();
        plain.reduce(session, self.question, &mut plain.params(i64::MAX), &RelationSearch::until_relation)?;
        // That search may miss what the descent found by luck.
        if plain.candidates.relations.is_empty() {
            plain.candidates.relations.push(Candidate { vector: padded(&found.vector, plain.lattice.n()), ..found });
        }
        Ok(Some(plain))
    }
}

/// In rising order.
pub(super) fn level_degrees(highest: usize) -> Vec<usize> {
    let mut degrees = vec![highest];
    while degrees[0] > 1 {
        degrees.insert(0, ((degrees[0] as f64 * LEVEL_RATIO).round() as usize).clamp(1, degrees[0] - 1));
    }
    degrees
}

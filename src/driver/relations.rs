//! The course of a search for relations among values, and the choice of those to put forward.

use rug::Integer;

use super::effort::Effort;
use super::search::{End, RelationSearch, StopRule};
use super::session::Session;
use crate::error::Result;
use crate::numeric::vector;
use crate::proof;
use crate::search::fast::{Profile, short_combination};
use crate::verdict::{Candidate, Outcome, Question};

/// With one row left that is no relation, its length is raised this many bits above the relations, and no further.
const LAST_ROW_BITS: f64 = 64.0;
/// Once a bound is cleared with nothing found, the search goes on for half as many bits again and this many more,
/// so that a relation just outside the bound is shown.
const BITS_PAST_BOUND: i64 = 256;

impl RelationSearch {
    /// Searches until the question is settled, or the digits and the effort are spent.
    pub fn settle(&mut self, session: &mut Session, question: &Question) -> Result<End> {
        match self.reduce_all(session, question)? {
            End::Settled if self.candidates.relations.is_empty() => self.look_past_bound(session, question),
            End::Reached => self.reduce_harder(session, question),
            end => Ok(end),
        }
    }

    /// The plain search: all the digits, with a look at the rows where residuals first fall below `eps`.
    pub fn reduce_all(&mut self, session: &mut Session, question: &Question) -> Result<End> {
        let n = self.problem.n() as f64;
        let at_eps = question.log2_eps().map(|eps| (2.0 - eps * n / (n - 1.0)) as i64);
        let mut end = End::Reached;
        for bits in at_eps.into_iter().chain([i64::MAX]) {
            end = self.reduce(session, question, &mut self.params(bits), &|search| search.stop_rule(question))?;
            if end != End::Reached {
                break;
            }
        }
        Ok(end)
    }

    fn look_past_bound(&mut self, session: &mut Session, question: &Question) -> Result<End> {
        let mut params = self.params(self.bits_used() / self.last.len() as i64 * 3 / 2 + BITS_PAST_BOUND);
        self.reduce(session, question, &mut params, &Self::until_relation)?;
        // Whatever turned up is longer than the bound; the rows after it must clear the bound as well.
        if !self.candidates.relations.is_empty() {
            self.reduce_all(session, question)?;
        }
        Ok(End::Settled)
    }

    fn reduce_harder(&mut self, session: &mut Session, question: &Question) -> Result<End> {
        let rule = |search: &Self| search.stop_rule(question);
        let Some(effort) = Effort::new(session, question, &rule) else { return Ok(End::Reached) };
        let (least, mean) = self.room_above_goal(question).unwrap_or((f64::NEG_INFINITY, f64::NEG_INFINITY));
        if least > 0.0 {
            Ok(End::Settled)
        } else if question.wanted.all || self.answers(question).next().is_none() {
            effort.search(self, session)
        } else if mean > 0.0 {
            // The answer stands, and a flatter basis may yet prove it unique.
            effort.tours(self, session, 1.0)
        } else {
            Ok(End::Reached)
        }
    }

    /// Bits by which the least and the mean length after the known rows are above the goal.
    fn room_above_goal(&self, question: &Question) -> Option<(f64, f64)> {
        let (goal, profile) = (question.goal()?, Profile::of(question.means.isa, &self.lattice)?);
        let rest = &profile.log2_lengths[self.known..];
        Some((profile.least_from(self.known) - goal, rest.iter().sum::<f64>() / rest.len() as f64 - goal))
    }

    /// The relations among the rows that the caller wants.
    pub fn answers<'a>(&'a self, question: &'a Question) -> impl Iterator<Item = &'a Candidate> {
        self.candidates.relations.iter().filter(|candidate| question.wants(&self.problem, &candidate.vector))
    }

    fn stop_rule(&self, question: &Question) -> StopRule {
        let (found, all) = (&self.candidates.relations, question.wanted.all);
        // A Gaussian relation takes two rows: m and i·m.
        let rows = 1 + usize::from(self.problem.is_gaussian());
        let is_answered = !all && self.answers(question).next().is_some();
        let has_rival = || found.iter().filter(|other| question.is_shorter_than_bound(&other.vector)).count() > rows;
        match question.goal() {
            Some(_) if is_answered && has_rival() => StopRule::Now,
            Some(goal) => StopRule::AtLength(goal),
            // Without a bound, only `eps` can be in the way of such a relation, and a longer one would miss it too.
            None if !all && found.iter().any(|candidate| question.involves_target(&candidate.vector)) => StopRule::Now,
            None if self.known > 0 && self.known + rows >= self.problem.n() => {
                let longest = found.iter().map(|candidate| candidate.significance.log2_norm).fold(0.0, f64::max);
                StopRule::AtLength(LAST_ROW_BITS + longest)
            }
            None => StopRule::AtEnd,
        }
    }

    /// The verdict on the relations that it puts forward.
    pub fn conclude(&self, end: End, session: &Session, question: &Question) -> Outcome {
        self.findings(self.proposals(question), end, session, question).conclude()
    }

    /// The relations to put forward.
    pub fn proposals(&self, question: &Question) -> Vec<Vec<Integer>> {
        let norm = |candidate: &Candidate| candidate.significance.log2_norm;
        let mut chosen: Vec<Vec<Integer>> = if question.wanted.all {
            self.answers(question).map(|candidate| candidate.vector.clone()).collect()
        } else {
            // Among products, a relation is as short as its multiples by a constant, which end later.
            let end = |candidate: &Candidate| {
                candidate.vector.iter().rposition(|x| !x.is_zero()).filter(|_| question.wanted.is_graded)
            };
            let order = |a: &&Candidate, b: &&Candidate| match norm(a) - norm(b) {
                gap if gap.abs() < 1e-9 => end(a).cmp(&end(b)),
                gap => gap.total_cmp(&0.0),
            };
            let shortest = self.answers(question).min_by(order);
            shortest.map(|candidate| candidate.vector.clone()).into_iter().collect()
        };
        if chosen.is_empty() {
            chosen.extend(self.combination(question));
        }
        if question.wanted.all && self.problem.is_gaussian() { vector::gaussian_basis(chosen) } else { chosen }
    }

    /// A reduced basis is short in the 2-norm, so `max_coeff` may admit a combination of its rows and none of the rows.
    fn combination(&self, question: &Question) -> Option<Vec<Integer>> {
        let length = question.log2_max_norm().filter(|_| self.known > 1)?;
        let mut found = None;
        // A true relation's row is at most √2 times as long as the relation.
        short_combination(question.means.isa, &self.lattice, self.known, length + 0.5, |x| {
            let mut m = vec![Integer::ZERO; self.problem.n()];
            for (j, &x) in x.iter().enumerate().filter(|(_, x)| **x != 0.0) {
                m.iter_mut().zip(self.lattice.vector(j)).for_each(|(m, b)| *m += b * x as i64);
            }
            found = (question.wants(&self.problem, &m) && proof::fits(&self.problem, &m)).then_some(m);
            found.is_some()
        });
        found
    }
}

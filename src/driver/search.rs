//! One lattice, the engine at work on it, and what has been seen in its rows.

use std::borrow::Cow;

use rug::Integer;

use super::session::Session;
use crate::chance::{ChanceModel, Sublattices};
use crate::error::Result;
use crate::problem::{Kind, Problem};
use crate::proof;
use crate::search::ProgressScale;
use crate::search::fast::{Lattice, Pause, ReductionParams};
use crate::store::Slot;
use crate::verdict::{Candidate, Candidates, Ending, Findings, Question, SUGGESTIVE};

/// Bits by which weights may lengthen a row that is still taken at face value.
const PUSHED_BITS: f64 = 3.0;

/// When a task wants the search to end, having seen the rows.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum StopRule {
    Now,
    /// Go on until the rows after the known relations are longer than 2^this.
    AtLength(f64),
    /// Go on to the end.
    AtEnd,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum End {
    /// The rule is met.
    Settled,
    /// The weights are reached, or the work allowed is spent.
    Reached,
    Stopped,
    Failed,
}

#[derive(Clone)]
pub(crate) struct RelationSearch {
    pub problem: Problem,
    pub model: ChanceModel,
    pub lattice: Lattice,
    /// The weights of the columns at which a search starts and ends.
    pub first: Vec<i64>,
    pub last: Vec<i64>,
    pub candidates: Candidates,
    /// How many leading rows are relations.
    pub known: usize,
    pub slot: Slot,
}

impl RelationSearch {
    pub fn new(problem: Problem) -> Self {
        let last = problem.last_weights();
        let first = problem.first_weights(&last);
        let (model, lattice) = (ChanceModel::new(&problem, &last), Lattice::fresh(&problem.mids(), &first));
        let slot = Slot::Plain(problem.n());
        Self { problem, model, lattice, first, last, candidates: Candidates::default(), known: 0, slot }
    }

    /// The search so far, with `proposed` put forward as its relations.
    pub fn findings<'a>(
        &'a self,
        proposed: Vec<Vec<Integer>>,
        end: End,
        session: &Session,
        question: &'a Question,
    ) -> Findings<'a> {
        let ending = match (end, session.control.stop) {
            (End::Stopped, Some(stop)) => Ending::Stopped(stop),
            (End::Failed, _) => Ending::Unfinished,
            _ => Ending::Finished,
        };
        let Self { problem, model, lattice, candidates, .. } = self;
        let (iterations, is_check, stated) = (session.control.iterations, false, None);
        Findings { problem, question, model, lattice, candidates, proposed, is_check, stated, ending, iterations }
    }

    pub fn sublattices(&self, question: &Question, after_near_miss: bool) -> Sublattices<'_> {
        Sublattices::new(&self.model, &self.lattice, question.options.isa(), question.log10_max_chance, after_near_miss)
    }

    /// The rule that ends a search at its first relation.
    pub fn until_relation(&self) -> StopRule {
        if self.candidates.relations.is_empty() { StopRule::AtEnd } else { StopRule::Now }
    }

    /// Takes up what the checkpoint holds for this search's slot. Returns whether it held anything.
    pub fn resume(&mut self, session: &mut Session, question: &Question) -> Result<bool> {
        let Some(checkpoint) = &session.checkpoint else { return Ok(false) };
        let Some((lattice, candidates)) = checkpoint.load(self.slot, &self.problem, &self.last, session.engine.isa)?
        else {
            return Ok(false);
        };
        self.lattice = lattice;
        for m in candidates {
            let (m, significance) =
                self.candidates.roots.reassess(m, &self.lattice, &self.problem, &self.model, session.engine.isa);
            self.candidates.consider(&m, significance, &self.problem, &self.model, question);
        }
        self.scan_rows(question);
        Ok(true)
    }

    /// Hands the present state to the checkpoint, which writes it when that is due.
    pub fn record(&self, session: &mut Session) -> Result<()> {
        if let Some(checkpoint) = &mut session.checkpoint {
            checkpoint.store(
                self.slot,
                &self.problem,
                &self.lattice,
                self.candidates.others().map(|candidate| &candidate.vector),
            );
        }
        if session.control.save_is_due() { session.save() } else { Ok(()) }
    }

    /// Goes on with the last unknown fixed at zero, once only the last row involves it.
    pub fn drop_last(&mut self) -> bool {
        let dropped = self.lattice.drop_last();
        if dropped {
            self.problem.drop_last();
            self.last = self.problem.last_weights();
            self.first = self.problem.first_weights(&self.last);
            self.model = ChanceModel::new(&self.problem, &self.last);
        }
        dropped
    }

    /// The bits of the input that a whole search takes in.
    pub fn total_bits(&self) -> i64 {
        self.last.iter().zip(&self.first).map(|(last, first)| last - first).sum()
    }

    pub fn bits_used(&self) -> i64 {
        self.lattice.value_weights().iter().zip(&self.first).map(|(now, first)| now - first).sum()
    }

    /// The parameters that take in `bits` of each column from the start, or all there are.
    pub fn params(&self, bits: i64) -> ReductionParams {
        let values = self.first.iter().zip(&self.last).map(|(first, &last)| first.saturating_add(bits).min(last));
        let weights: Vec<i64> = std::iter::repeat_n(0, self.lattice.n()).chain(values).collect();
        ReductionParams { tight: weights.ends_with(&self.last), weights, ..ReductionParams::default() }
    }

    /// Reduces under `params` for as long as `rule` asks for more.
    pub fn reduce(
        &mut self,
        session: &mut Session,
        question: &Question,
        params: &mut ReductionParams,
        rule: &dyn Fn(&Self) -> StopRule,
    ) -> Result<End> {
        let sum = |weights: &[i64]| weights.iter().sum::<i64>() as f64;
        session.control.scale = ProgressScale::of_bits(sum(&self.first), sum(&self.last), self.last.len());
        // Values with no digits to take in leave the engine nothing to do, and the rows still want a scan_rows.
        if self.total_bits() == 0 {
            self.scan_rows(question);
        }
        let mut wanted = rule(self);
        loop {
            let goal = match wanted {
                StopRule::Now => return Ok(End::Settled),
                StopRule::AtLength(goal) => Some(goal),
                StopRule::AtEnd => None,
            };
            if session.control.stop.is_some() {
                return Ok(End::Stopped);
            }
            if self.lattice.is_reduced && params.tour.is_none() && self.lattice.bits_to(&params.weights) == 0 {
                return Ok(End::Reached);
            }
            (params.goal, params.known) = (goal, self.known);
            let pause = session.engine.advance(&mut self.lattice, params, &mut session.control);
            self.scan_rows(question);
            self.record(session)?;
            let unchanged = std::mem::replace(&mut wanted, rule(self)) == wanted && self.known == params.known;
            match pause {
                _ if wanted == StopRule::Now => {}
                Pause::Goal if unchanged => return Ok(End::Settled),
                Pause::Reached | Pause::WorkLimit => return Ok(End::Reached),
                Pause::Failed => return Ok(End::Failed),
                Pause::Goal | Pause::SmallResidual | Pause::Save | Pause::Stopped => {}
            }
        }
    }

    /// Estimates the significance of every row.
    pub fn scan_rows(&mut self, question: &Question) {
        let Self { problem, model, lattice, candidates, known, .. } = self;
        candidates.relations.clear();
        *known = 0;
        let (threshold, isa) = (question.log10_max_chance, question.options.isa());
        let rows = Sublattices::new(model, lattice, isa, threshold, candidates.near_miss.is_some());
        for j in 0..lattice.n() {
            let m = lattice.vector(j);
            if question.options.eps.is_none() && model.is_far_off(m, lattice.residuals(j)) {
                continue;
            }
            let alone = model.significance_with(m, lattice.residuals(j));
            // A row that weights on its coefficients have pushed back is not the short vector that it looks.
            if !alone.exact && lattice.log2_weighted_norm(m) > alone.log2_norm + PUSHED_BITS {
                continue;
            }
            let stands_out = match alone.may_fit {
                true => *known > 0 || alone.exact || model.shaped_chance(m, &alone) <= threshold.max(SUGGESTIVE),
                false => alone.log10_chance < threshold && !alone.exact,
            };
            let (m, significance) = match (stands_out, problem.kind()) {
                (false, _) => (Cow::from(m), alone),
                (true, Kind::Polynomial) => {
                    let Some(factor) = candidates.roots.explain(m, problem, model) else { continue };
                    let p = problem.padded(factor.coefficients()).into_owned();
                    let same =
                        candidates.relations.iter().find(|relation| relation.vector == p).map(|same| same.significance);
                    let significance =
                        same.unwrap_or_else(|| candidates.roots.significance(&factor, lattice, problem, model, isa));
                    candidates.roots.remember(factor);
                    (p.into(), significance)
                }
                (true, _) => (m.into(), rows.of_row(j, *known, alone)),
            };
            let is_relation = significance.may_fit && significance.is_beyond_chance(threshold);
            if is_relation && proof::fits(problem, &m) {
                *known += usize::from(*known == j);
                candidates.relations.push(Candidate { vector: m.into_owned(), significance });
            } else {
                candidates.consider(&m, significance, problem, model, question);
            }
        }
    }
}

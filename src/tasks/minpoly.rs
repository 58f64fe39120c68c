//! The task `minpoly`.
//!
//! A search at a higher degree finds every multiple of the answer, so a few *levels* of degree stand for all, and the
//! answer is the greatest common divisor of what turns up. The levels take turns with a growing allowance, so that
//! neither a generous degree nor a wealth of digits is paid for before it is needed. Digits that suffice for the true
//! degree may not suffice for its level; so a level that finds nothing descends, one degree at a time, to the one
//! below.

use rug::Integer;

use super::find::until_relation;
use super::{only_value, powers_problem};
use crate::driver::Effort;
use crate::driver::{Candidate, Candidates};
use crate::driver::{End, RelationSearch, Session, StopRule};
use crate::error::{Result, refuse};
use crate::input::Value;
use crate::numeric::polynomial::{self, gcd, padded, primitive};
use crate::options::Options;
use crate::problem::check_powers;
use crate::proof;
use crate::store::Slot;
use crate::verdict::Case;
use crate::verdict::Outcome;
use crate::verdict::Proof;
use crate::verdict::Question;

/// Each level's degree is this share of the next. The work grows about as the degree to the power 2.5.
const LEVEL_RATIO: f64 = 0.62;
/// A bit costs a level of n terms about (n + [`OVERHEAD`])², and each round allows every level the same cost.
/// The first allowance is about a third of a millisecond.
const FIRST_ALLOWANCE: f64 = 3e5;
const ALLOWANCE_GROWTH: f64 = 3.0;
const OVERHEAD: f64 = 15.0;
/// With fewer bits a term than this, a level waits for a larger allowance, and nothing below it can stand out.
const LEAST_BITS_A_TERM: i64 = 4;
/// With a bound given, uniqueness is proved at the full degree if that is at most twice the answer's level plus this.
const CHEAP_DEGREES: usize = 32;

pub(super) fn solve(values: &[Value], options: &Options, session: &mut Session) -> Result<Outcome> {
    let value = only_value(values)?;
    let Some(degree) = options.max_degree else { refuse!("minpoly needs the option max_degree") };
    check_powers(value, degree, options.max_memory())?;
    // Only the size of the problem matters to the question, unless the budget is wanted.
    let stand_in = Value { re: crate::numeric::Ball::ZERO, im: None, ..value.clone() };
    let whole = powers_problem(if options.eps.is_some() { value } else { &stand_in }, degree, options)?;
    let question = Question::new(&whole, values, options)?;
    session.attach_checkpoint(values, options)?;
    let mut degrees =
        DegreeSearch { value, degree, question: &question, levels: Vec::new(), candidates: Candidates::default() };
    let (mut search, mut end) = degrees.run(session)?;

    let mut answer = None;
    if !search.candidates.relations.is_empty() {
        answer = least_polynomial(&mut search, session, &question)?;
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

    let n = search.lattice.n();
    degrees.candidates.merge(search.candidates.clone());
    let whole = |candidate: &Candidate| Candidate { vector: padded(&candidate.vector, n), ..*candidate };
    degrees.candidates.relations = answer.iter().map(whole).collect();
    let chosen: Vec<Candidate> =
        answer.into_iter().filter(|candidate| question.wants(&search.problem, &padded(&candidate.vector, n))).collect();
    if (chosen.is_empty() || end == End::Stopped) && n <= degree {
        // With nothing returned, `norm_bound` must speak of every degree that was asked about.
        search = degrees.level(degree, session)?;
    }
    let proof = Proof::of(&search, &session.engine, &question, &chosen);
    let complete = search.lattice.n() > degree;
    Ok(Case { candidates: &degrees.candidates, complete, ..Case::new(&search, &question, session, end) }
        .conclude(chosen, proof))
}

struct DegreeSearch<'a> {
    value: &'a Value,
    degree: usize,
    question: &'a Question<'a>,
    /// The levels begun and not yet done with.
    levels: Vec<RelationSearch>,
    /// What the finished levels saw.
    candidates: Candidates,
}

impl DegreeSearch<'_> {
    /// The search for this degree, as far as it has come.
    fn level(&mut self, degree: usize, session: &mut Session) -> Result<RelationSearch> {
        if let Some(at) = self.levels.iter().position(|search| search.lattice.n() == degree + 1) {
            return Ok(self.levels.swap_remove(at));
        }
        let mut search = RelationSearch::new(powers_problem(self.value, degree, self.question.options)?, true);
        search.resume(session, self.question)?;
        Ok(search)
    }

    fn rule(&self, search: &RelationSearch) -> StopRule {
        match (until_relation(search), self.question.goal()) {
            // Some way past the bound, so that a polynomial just outside it is shown.
            (StopRule::AtEnd, Some(goal)) => StopRule::AtLength(1.5 * goal + 8.0),
            (rule, _) => rule,
        }
    }

    /// Returns the first search that finds anything sure, or else the one of the full degree.
    fn run(&mut self, session: &mut Session) -> Result<(RelationSearch, End)> {
        let mut degrees = vec![self.degree];
        while degrees[0] > 1 {
            degrees.insert(0, ((degrees[0] as f64 * LEVEL_RATIO).round() as usize).clamp(1, degrees[0] - 1));
        }
        let (mut allowance, mut done) = (FIRST_ALLOWANCE, 0);
        loop {
            for (place, &degree) in degrees.iter().enumerate().skip(done) {
                let terms = degree as i64 + 1;
                // The last level has no rival for its time.
                let bits = if done + 1 == degrees.len() {
                    i64::MAX
                } else {
                    (allowance / (terms as f64 + OVERHEAD).powi(2)) as i64
                };
                if bits < LEAST_BITS_A_TERM * terms {
                    break;
                }
                let mut search = self.level(degree, session)?;
                session.engine.restart();
                let mut params = search.params(bits);
                let end = search.reduce(session, self.question, &mut params, &|search| self.rule(search))?;
                if !search.candidates.relations.is_empty() {
                    return Ok((search, end));
                }
                if end == End::Stopped {
                    self.levels.push(search);
                    return Ok((self.level(self.degree, session)?, end));
                }
                if place > done || (end == End::Reached && !params.tight) {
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

    fn last_resort(
        &self,
        mut search: RelationSearch,
        mut end: End,
        session: &mut Session,
    ) -> Result<(RelationSearch, End)> {
        let rule = |search: &RelationSearch| match (until_relation(search), self.question.goal()) {
            (StopRule::AtEnd, Some(goal)) => StopRule::AtLength(goal),
            (rule, _) => rule,
        };
        session.engine.restart();
        if let Some(effort) = Effort::new(session, self.question, &rule).filter(|_| end == End::Reached) {
            end = effort.search(&mut search, session)?;
        }
        Ok((search, if session.control.stop.is_some() { End::Stopped } else { end }))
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
            Some(size) => RelationSearch::new(powers_problem(self.value, size - 1, self.question.options)?, true),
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
                search.scan_rows(&session.engine, self.question);
                params = search.params(i64::MAX);
            } else {
                // The weight must pass the length of a row, and the first try is the length of the top coefficient.
                let longest =
                    (0..=top).map(|j| crate::numeric::size::bits(&search.lattice.vector(j)[top])).max().unwrap_or(0);
                params.weights[top] = search.lattice.weights[top] + longest + 4;
            }
            end = search.reduce(session, self.question, &mut params, &until_relation)?;
        }
        self.candidates.merge(search.candidates.clone());
        if search.candidates.relations.is_empty() {
            return Ok(None);
        }
        // The proof reads a lattice with no weight on a coefficient, so the degree found is searched once more.
        let found = primitive(search.candidates.relations[0].vector.clone());
        let mut plain = self.level(found.len().max(2) - 1, session)?;
        session.engine.restart();
        plain.reduce(session, self.question, &mut plain.params(i64::MAX), &until_relation)?;
        let vector = padded(&found, plain.lattice.n());
        let span = crate::numeric::Span::new(std::slice::from_ref(&vector), false);
        // That search may miss what the descent found by luck; but if it has the row and doubts it, it knows better.
        if plain.candidates.relations.is_empty() && !plain.lattice.basis().into_iter().any(|row| span.contains(row)) {
            plain.candidates.relations.push(Candidate { vector, ..search.candidates.relations[0] });
        }
        if plain.candidates.relations.is_empty() {
            self.levels.push(plain);
            return Ok(None);
        }
        Ok(Some(plain))
    }
}

/// The common divisor of the sure rows, once no proper factor of it can be a relation that is still to come.
///
/// By Mignotte's bound a factor of p is at most 2^deg(p) times as long as p.
fn least_polynomial(
    search: &mut RelationSearch,
    session: &mut Session,
    question: &Question,
) -> Result<Option<Candidate>> {
    let first = common_divisor(search);
    let rule = |search: &RelationSearch| match common_divisor(search) {
        Some(candidate) if candidate.vector.len() > 2 => {
            StopRule::AtLength(candidate.significance.log2_norm + candidate.vector.len() as f64)
        }
        _ => StopRule::Now,
    };
    search.reduce(session, question, &mut search.params(i64::MAX), &rule)?;
    Ok([common_divisor(search), first].into_iter().flatten().min_by_key(|candidate| candidate.vector.len()))
}

/// The polynomial of least degree that divides sure rows and fits, without factors x unless the value may be zero.
fn common_divisor(search: &RelationSearch) -> Option<Candidate> {
    let n = search.problem.n();
    let fits = |p: &Vec<Integer>| p.len() > 1 && proof::fits(&search.problem, &padded(p, n));
    let (first, others) = search.candidates.relations.split_first()?;
    let mut least = primitive(first.vector.clone());
    for other in others {
        if polynomial::quotient(&other.vector, &least).is_none() {
            least = Some(gcd(least.clone(), other.vector.clone())).filter(fits).unwrap_or(least);
        }
    }
    let zeros = least.iter().take_while(|x| x.is_zero()).count();
    if zeros > 0 {
        let x = vec![Integer::ZERO, Integer::from(1)];
        least = [least[zeros..].to_vec(), x].into_iter().find(fits).unwrap_or(least);
    }
    let mut significance = search.model.significance(&search.problem, &padded(&least, n));
    significance.log10_chance = significance.log10_chance.min(first.significance.log10_chance);
    Some(Candidate { vector: least, significance })
}

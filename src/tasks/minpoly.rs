//! The task `minpoly`.

use std::sync::Arc;

use rug::Integer;

use crate::driver::{DegreeSearch, End, RelationSearch, Session, StopRule};
use crate::error::{Result, refuse};
use crate::input::Value;
use crate::numeric::Ball;
use crate::numeric::polynomial::{self, gcd, padded, primitive};
use crate::options::Options;
use crate::problem::{Problem, check_powers, only_value};
use crate::proof;
use crate::verdict::{Candidate, Findings, Outcome, Question};

/// With a bound given, uniqueness is proved at the full degree if that is at most twice the answer's level plus this.
const CHEAP_DEGREES: usize = 32;

pub(super) fn solve(values: Arc<[Value]>, options: &Options, session: &mut Session) -> Result<Outcome> {
    let value = only_value(&values)?;
    let Some(degree) = options.max_degree else { refuse!("minpoly needs the option max_degree") };
    check_powers(value, degree, options.max_memory())?;
    // Only the size of the problem matters to the question, unless the budget is wanted.
    let stand_in =
        if options.eps.is_some() { value.clone() } else { Value { re: Ball::ZERO, im: None, ..value.clone() } };
    let question =
        Question::about(&Problem::of_powers([stand_in].into(), degree, options.max_memory())?, &values, options)?;
    session.attach_checkpoint(&values, options)?;
    let mut degrees = DegreeSearch::new(values, degree, &question);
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

    degrees.candidates.merge(search.candidates.clone());
    let answer = answer.map(|answer| Candidate { vector: primitive(answer.vector), ..answer });
    let is_wanted = answer.as_ref().is_some_and(|answer| question.wants(&search.problem, &answer.vector));
    // Each multiple among the rows must lead the basis.
    degrees.candidates.relations = answer.iter().cycle().take(search.candidates.relations.len()).cloned().collect();
    if (!is_wanted || end == End::Stopped) && search.lattice.n() <= degree {
        // With nothing returned, `norm_bound` must speak of every degree that was asked about.
        search = degrees.level(degree, session)?;
    }
    let proposed = answer.filter(|_| is_wanted).map(|answer| answer.vector).into_iter().collect();
    Ok(Findings { candidates: &degrees.candidates, ..search.findings(proposed, end, session, &question) }.conclude())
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

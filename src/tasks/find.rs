//! Integer relations with the fast engine: the first, all of them, one with a target, or one to be checked.

use rug::Integer;

use crate::chance::Appraisal;
use crate::driver::Effort;
use crate::driver::Lead;
use crate::driver::{Aim, End, Hunt, Session};
use crate::error::{Result, refuse};
use crate::input::Value;
use crate::numeric::Span;
use crate::numeric::vector;
use crate::options::Options;
use crate::problem::Problem;
use crate::proof::{self};
use crate::search::fast::short_combination;
use crate::verdict::Case;
use crate::verdict::Proof;
use crate::verdict::Question;
use crate::verdict::{Outcome, Status};

/// With one row left that is no relation, its length is raised this many bits above the relations, and no further.
const LAST_ROW_BITS: f64 = 64.0;
/// Once a bound is cleared with nothing found, the search goes on for half as many bits again and this many more,
/// so that a relation just outside the bound is shown.
const LINGER_BITS: i64 = 256;

pub(super) fn solve(
    problem: Problem,
    values: &[Value],
    options: &Options,
    question: &Question,
    session: &mut Session,
) -> Result<Outcome> {
    let mut hunt = Hunt::new(problem, false);
    session.attach_checkpoint(values, options)?;
    hunt.resume(session, question)?;
    let aim = |hunt: &Hunt| aim(hunt, question);
    let mut end = search(&mut hunt, session, question, &aim)?;
    if end == End::Settled && hunt.findings.sure.is_empty() {
        let mut leg = hunt.leg(hunt.bits_used() / hunt.last.len() as i64 * 3 / 2 + LINGER_BITS);
        hunt.pursue(session, question, &mut leg, &until_sure)?;
        // Whatever turned up is longer than the bound; the rows after it must clear the bound as well.
        if !hunt.findings.sure.is_empty() {
            search(&mut hunt, session, question, &aim)?;
        }
    } else if let Some(effort) = Effort::new(session, question, &aim).filter(|_| end == End::Reached) {
        let is_cleared = |hunt: &Hunt| room_above_goal(hunt, session, question, |least, _| least) > 0.0;
        if is_cleared(&hunt) {
            end = End::Settled;
        } else if options.all || answers(&hunt, question).next().is_none() {
            end = effort.search(&mut hunt, session)?;
        } else if room_above_goal(&hunt, session, question, |_, mean| mean) > 0.0 {
            // The answer stands, and a flatter basis may yet prove it unique.
            end = effort.tours(&mut hunt, session, 1.0)?;
        }
    }
    session.save()?;
    let chosen = choose(&hunt, question, session);
    let proof = Proof::of(&hunt, &session.engine, question, &chosen);
    Ok(Case::new(&hunt, question, session, end).conclude(chosen, proof))
}

pub(super) fn until_sure(hunt: &Hunt) -> Aim {
    if hunt.findings.sure.is_empty() { Aim::Open } else { Aim::Done }
}

/// The plain search: all the digits, with a look at the rows where residuals first fall below `eps`.
pub(super) fn search(
    hunt: &mut Hunt,
    session: &mut Session,
    question: &Question,
    aim: &dyn Fn(&Hunt) -> Aim,
) -> Result<End> {
    let n = hunt.problem.n() as f64;
    let at_eps = question.log2_eps().map(|eps| (2.0 - eps * n / (n - 1.0)) as i64);
    let mut end = End::Reached;
    for bits in at_eps.into_iter().chain([i64::MAX]) {
        end = hunt.pursue(session, question, &mut hunt.leg(bits), aim)?;
        if end != End::Reached {
            break;
        }
    }
    Ok(end)
}

fn answers<'a>(hunt: &'a Hunt, question: &'a Question) -> impl Iterator<Item = &'a Lead> {
    hunt.findings.sure.iter().filter(|lead| question.wants(&hunt.problem, &lead.vector))
}

pub(super) fn aim(hunt: &Hunt, question: &Question) -> Aim {
    let (sure, options) = (&hunt.findings.sure, question.options);
    // A Gaussian relation takes two rows: m and i·m.
    let rows = 1 + usize::from(options.gaussian);
    let is_answered = !options.all && answers(hunt, question).next().is_some();
    let has_rival = || sure.iter().filter(|lead| question.is_shorter_than_bound(&lead.vector)).count() > rows;
    match question.goal() {
        Some(_) if is_answered && has_rival() => Aim::Done,
        Some(goal) => Aim::Clear(goal),
        // Without a bound, only `eps` can be in the way of such a relation, and a longer one would miss it too.
        None if is_answered || (!options.all && sure.iter().any(|lead| question.involves_target(&lead.vector))) => {
            Aim::Done
        }
        None if hunt.known > 0 && hunt.known + rows >= hunt.problem.n() => {
            Aim::Clear(LAST_ROW_BITS + sure.iter().map(|lead| lead.appraisal.log2_norm).fold(0.0, f64::max))
        }
        None => Aim::Open,
    }
}

/// Bits by which a `measure` of the least and the mean length after the known rows is above the goal.
fn room_above_goal(hunt: &Hunt, session: &Session, question: &Question, measure: fn(f64, f64) -> f64) -> f64 {
    let room = |goal: f64| {
        let profile = session.engine.profile(&hunt.lattice, &[])?;
        let rest = &profile.log2_lengths[hunt.known..];
        Some(measure(profile.least_from(hunt.known), rest.iter().sum::<f64>() / rest.len() as f64) - goal)
    };
    question.goal().and_then(room).unwrap_or(f64::NEG_INFINITY)
}

/// The relations to return.
fn choose(hunt: &Hunt, question: &Question, session: &Session) -> Vec<Lead> {
    let mut chosen: Vec<Lead> = answers(hunt, question).cloned().collect();
    if !question.options.all {
        let shortest =
            chosen.into_iter().min_by(|a, b| a.appraisal.log2_norm.total_cmp(&(b.appraisal.log2_norm + 1e-9)));
        return shortest.or_else(|| combination(hunt, question, session)).into_iter().collect();
    }
    if chosen.is_empty() {
        chosen.extend(combination(hunt, question, session));
    }
    if question.options.gaussian {
        let vectors = vector::gaussian_basis(chosen.iter().map(|lead| lead.vector.clone()).collect());
        let worst = chosen.iter().map(|lead| lead.appraisal).max_by(|a, b| a.log10_chance.total_cmp(&b.log10_chance));
        let exact = chosen.iter().all(|lead| lead.appraisal.exact);
        let fits = |m: &Vec<Integer>| proof::fits(&hunt.problem, m) && question.wants(&hunt.problem, m);
        let lead = |vector| Some(Lead { vector, appraisal: Appraisal { exact, ..worst? } });
        chosen = vectors.into_iter().filter(fits).filter_map(lead).collect();
    }
    chosen
}

/// A reduced basis is short in the 2-norm, so `max_coeff` may admit a combination of its rows and none of the rows.
fn combination(hunt: &Hunt, question: &Question, session: &Session) -> Option<Lead> {
    let length = question.log2_max_norm().filter(|_| hunt.known > 1)?;
    let mut found = None;
    // A true relation's row is at most √2 times as long as the relation.
    short_combination(session.engine.isa, &hunt.lattice, hunt.known, length + 0.5, |x| {
        let mut m = vec![Integer::ZERO; hunt.problem.n()];
        for (j, &x) in x.iter().enumerate().filter(|(_, x)| **x != 0.0) {
            m.iter_mut().zip(hunt.lattice.vector(j)).for_each(|(m, b)| *m += b * x as i64);
        }
        found = (question.wants(&hunt.problem, &m) && proof::fits(&hunt.problem, &m)).then_some(m);
        found.is_some()
    });
    // It is a relation if the rows are, so it is as likely as the least likely of them.
    let rows = hunt.findings.sure.iter().take(hunt.known).map(|lead| lead.appraisal);
    let log10_chance = rows.filter(|a| !a.exact).map(|a| a.log10_chance).fold(f64::NEG_INFINITY, f64::max);
    let lead = |vector: Vec<Integer>| {
        let own = hunt.judge.appraise_alone(&hunt.problem, &vector);
        Lead { appraisal: Appraisal { log10_chance, ..own }, vector }
    };
    found.map(lead)
}

/// The task `verify` on a vector.
pub(super) fn verify(
    problem: Problem,
    options: &Options,
    question: &Question,
    session: &mut Session,
) -> Result<Outcome> {
    let (re, im) = options.relation.clone().unwrap_or_default();
    if !options.gaussian && im.iter().any(|x| !x.is_zero()) {
        refuse!("option relation: its coefficients are complex, which needs the option gaussian");
    }
    let length = problem.n() >> usize::from(options.gaussian);
    if re.len() != length {
        refuse!("option relation: it has {} coefficients for {length} values", re.len());
    }
    judge(problem, if options.gaussian { [re, im].concat() } else { re }, question, session)
}

/// The verdict on a vector from elsewhere. The engine only supplies the basis from which the checker proves
/// `norm_bound`.
pub(super) fn judge(problem: Problem, m: Vec<Integer>, question: &Question, session: &mut Session) -> Result<Outcome> {
    let mut hunt = Hunt::new(problem, false);
    let m = vector::normalised(m, hunt.problem.gaussian);
    let span = Span::new(std::slice::from_ref(&m), hunt.problem.gaussian);
    let end = search(&mut hunt, session, question, &|hunt| aim(hunt, question))?;

    let mut appraisal = hunt.judge.appraise_alone(&hunt.problem, &m);
    if let Some(j) = (0..hunt.lattice.n()).find(|&j| span.contains(hunt.lattice.vector(j))) {
        let chance = |survey| hunt.judge.chance_in(&hunt.lattice, &survey, 0, j, &appraisal);
        appraisal.log10_chance = hunt
            .judge
            .survey(&session.engine, &hunt.lattice, hunt.findings.near.is_some())
            .map_or(appraisal.log10_chance, chance);
    }
    let fits = proof::fits(&hunt.problem, &m);
    let lead = Lead { vector: m.clone(), appraisal };
    let is_sure = fits && appraisal.is_beyond_chance(question.log10_max_chance);
    let other = std::mem::take(&mut hunt.findings).sure.into_iter().find(|other| !span.contains(&other.vector));
    if is_sure {
        hunt.findings.sure.push(lead.clone());
    } else if fits {
        hunt.findings.hint = Some((lead.clone(), appraisal.log10_chance));
    } else {
        hunt.findings.consider(&lead.vector, appraisal, &hunt.problem, &hunt.judge, question);
    }
    let chosen: Vec<Lead> = answers(&hunt, question).cloned().collect();
    let proof = Proof::of(&hunt, &session.engine, question, std::slice::from_ref(&lead));
    let mut outcome = Case { only: Some(&lead), ..Case::new(&hunt, question, session, end) }.conclude(chosen, proof);
    if !fits && matches!(outcome.status, Status::None | Status::Inconclusive) {
        outcome.message = "The vector does not fit the values, so it is no relation of the true numbers.".to_owned();
        outcome.residual_bound = Some(proof::residual_bound(&hunt.problem, &lead.vector));
        outcome.digits_needed = None;
    }
    if let Some(other) = other.filter(|_| outcome.status != Status::Relation && outcome.candidate.is_none()) {
        outcome
            .message
            .insert_str(outcome.message.len() - 1, "; the candidate is another vector, which fits beyond chance");
        outcome.show_candidate(&hunt.problem, &other);
    }
    Ok(outcome)
}

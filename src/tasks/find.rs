//! Integer relations with the fast engine: the first, all of them, one with a target, or one to be checked.

use rug::Integer;

use crate::chance::Significance;
use crate::driver::Candidate;
use crate::driver::Effort;
use crate::driver::{End, RelationSearch, Session, StopRule};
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
    let mut search = RelationSearch::new(problem, false);
    session.attach_checkpoint(values, options)?;
    search.resume(session, question)?;
    let rule = |search: &RelationSearch| rule(search, question);
    let mut end = reduce_all(&mut search, session, question, &rule)?;
    if end == End::Settled && search.candidates.relations.is_empty() {
        let mut params = search.params(search.bits_used() / search.last.len() as i64 * 3 / 2 + LINGER_BITS);
        search.reduce(session, question, &mut params, &until_relation)?;
        // Whatever turned up is longer than the bound; the rows after it must clear the bound as well.
        if !search.candidates.relations.is_empty() {
            reduce_all(&mut search, session, question, &rule)?;
        }
    } else if let Some(effort) = Effort::new(session, question, &rule).filter(|_| end == End::Reached) {
        let is_cleared = |search: &RelationSearch| room_above_goal(search, session, question, |least, _| least) > 0.0;
        if is_cleared(&search) {
            end = End::Settled;
        } else if options.all || answers(&search, question).next().is_none() {
            end = effort.search(&mut search, session)?;
        } else if room_above_goal(&search, session, question, |_, mean| mean) > 0.0 {
            // The answer stands, and a flatter basis may yet prove it unique.
            end = effort.tours(&mut search, session, 1.0)?;
        }
    }
    session.save()?;
    let chosen = choose(&search, question, session);
    let proof = Proof::of(&search, &session.engine, question, &chosen);
    Ok(Case::new(&search, question, session, end).conclude(chosen, proof))
}

pub(super) fn until_relation(search: &RelationSearch) -> StopRule {
    if search.candidates.relations.is_empty() { StopRule::AtEnd } else { StopRule::Now }
}

/// The plain search: all the digits, with a scan_rows at the rows where residuals first fall below `eps`.
pub(super) fn reduce_all(
    search: &mut RelationSearch,
    session: &mut Session,
    question: &Question,
    rule: &dyn Fn(&RelationSearch) -> StopRule,
) -> Result<End> {
    let n = search.problem.n() as f64;
    let at_eps = question.log2_eps().map(|eps| (2.0 - eps * n / (n - 1.0)) as i64);
    let mut end = End::Reached;
    for bits in at_eps.into_iter().chain([i64::MAX]) {
        end = search.reduce(session, question, &mut search.params(bits), rule)?;
        if end != End::Reached {
            break;
        }
    }
    Ok(end)
}

fn answers<'a>(search: &'a RelationSearch, question: &'a Question) -> impl Iterator<Item = &'a Candidate> {
    search.candidates.relations.iter().filter(|candidate| question.wants(&search.problem, &candidate.vector))
}

pub(super) fn rule(search: &RelationSearch, question: &Question) -> StopRule {
    let (sure, options) = (&search.candidates.relations, question.options);
    // A Gaussian relation takes two rows: m and i·m.
    let rows = 1 + usize::from(options.gaussian);
    let is_answered = !options.all && answers(search, question).next().is_some();
    let has_rival = || sure.iter().filter(|candidate| question.is_shorter_than_bound(&candidate.vector)).count() > rows;
    match question.goal() {
        Some(_) if is_answered && has_rival() => StopRule::Now,
        Some(goal) => StopRule::AtLength(goal),
        // Without a bound, only `eps` can be in the way of such a relation, and a longer one would miss it too.
        None if is_answered
            || (!options.all && sure.iter().any(|candidate| question.involves_target(&candidate.vector))) =>
        {
            StopRule::Now
        }
        None if search.known > 0 && search.known + rows >= search.problem.n() => StopRule::AtLength(
            LAST_ROW_BITS + sure.iter().map(|candidate| candidate.significance.log2_norm).fold(0.0, f64::max),
        ),
        None => StopRule::AtEnd,
    }
}

/// Bits by which a `measure` of the least and the mean length after the known rows is above the goal.
fn room_above_goal(
    search: &RelationSearch,
    session: &Session,
    question: &Question,
    measure: fn(f64, f64) -> f64,
) -> f64 {
    let room = |goal: f64| {
        let profile = session.engine.profile(&search.lattice, &[])?;
        let rest = &profile.log2_lengths[search.known..];
        Some(measure(profile.least_from(search.known), rest.iter().sum::<f64>() / rest.len() as f64) - goal)
    };
    question.goal().and_then(room).unwrap_or(f64::NEG_INFINITY)
}

/// The relations to return.
fn choose(search: &RelationSearch, question: &Question, session: &Session) -> Vec<Candidate> {
    let mut chosen: Vec<Candidate> = answers(search, question).cloned().collect();
    if !question.options.all {
        let shortest =
            chosen.into_iter().min_by(|a, b| a.significance.log2_norm.total_cmp(&(b.significance.log2_norm + 1e-9)));
        return shortest.or_else(|| combination(search, question, session)).into_iter().collect();
    }
    if chosen.is_empty() {
        chosen.extend(combination(search, question, session));
    }
    if question.options.gaussian {
        let vectors = vector::gaussian_basis(chosen.iter().map(|candidate| candidate.vector.clone()).collect());
        let worst = chosen
            .iter()
            .map(|candidate| candidate.significance)
            .max_by(|a, b| a.log10_chance.total_cmp(&b.log10_chance));
        let exact = chosen.iter().all(|candidate| candidate.significance.exact);
        let fits = |m: &Vec<Integer>| proof::fits(&search.problem, m) && question.wants(&search.problem, m);
        let candidate = |vector| Some(Candidate { vector, significance: Significance { exact, ..worst? } });
        chosen = vectors.into_iter().filter(fits).filter_map(candidate).collect();
    }
    chosen
}

/// A reduced basis is short in the 2-norm, so `max_coeff` may admit a combination of its rows and none of the rows.
fn combination(search: &RelationSearch, question: &Question, session: &Session) -> Option<Candidate> {
    let length = question.log2_max_norm().filter(|_| search.known > 1)?;
    let mut found = None;
    // A true relation's row is at most √2 times as long as the relation.
    short_combination(session.engine.isa, &search.lattice, search.known, length + 0.5, |x| {
        let mut m = vec![Integer::ZERO; search.problem.n()];
        for (j, &x) in x.iter().enumerate().filter(|(_, x)| **x != 0.0) {
            m.iter_mut().zip(search.lattice.vector(j)).for_each(|(m, b)| *m += b * x as i64);
        }
        found = (question.wants(&search.problem, &m) && proof::fits(&search.problem, &m)).then_some(m);
        found.is_some()
    });
    // It is a relation if the rows are, so it is as likely as the least likely of them.
    let rows = search.candidates.relations.iter().take(search.known).map(|candidate| candidate.significance);
    let log10_chance = rows.filter(|a| !a.exact).map(|a| a.log10_chance).fold(f64::NEG_INFINITY, f64::max);
    let candidate = |vector: Vec<Integer>| {
        let own = search.model.significance(&search.problem, &vector);
        Candidate { significance: Significance { log10_chance, ..own }, vector }
    };
    found.map(candidate)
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
    check_vector(problem, if options.gaussian { [re, im].concat() } else { re }, question, session)
}

/// The verdict on a vector from elsewhere. The engine only supplies the basis from which the checker proves
/// `norm_bound`.
pub(super) fn check_vector(
    problem: Problem,
    m: Vec<Integer>,
    question: &Question,
    session: &mut Session,
) -> Result<Outcome> {
    let mut search = RelationSearch::new(problem, false);
    let m = vector::normalised(m, search.problem.gaussian);
    let span = Span::new(std::slice::from_ref(&m), search.problem.gaussian);
    let end = reduce_all(&mut search, session, question, &|search| rule(search, question))?;

    let mut significance = search.model.significance(&search.problem, &m);
    if let Some(j) = (0..search.lattice.n()).find(|&j| span.contains(search.lattice.vector(j))) {
        let chance = |sublattices| search.model.chance_in(&search.lattice, &sublattices, 0, j, &significance);
        significance.log10_chance = search
            .model
            .sublattices(&session.engine, &search.lattice, search.candidates.near_miss.is_some())
            .map_or(significance.log10_chance, chance);
    }
    let fits = proof::fits(&search.problem, &m);
    let candidate = Candidate { vector: m.clone(), significance };
    let is_relation = fits && significance.is_beyond_chance(question.log10_max_chance);
    let other =
        std::mem::take(&mut search.candidates).relations.into_iter().find(|other| !span.contains(&other.vector));
    if is_relation {
        search.candidates.relations.push(candidate.clone());
    } else if fits {
        search.candidates.best_fit = Some((candidate.clone(), significance.log10_chance));
    } else {
        search.candidates.consider(&candidate.vector, significance, &search.problem, &search.model, question);
    }
    let chosen: Vec<Candidate> = answers(&search, question).cloned().collect();
    let proof = Proof::of(&search, &session.engine, question, std::slice::from_ref(&candidate));
    let mut outcome =
        Case { only: Some(&candidate), ..Case::new(&search, question, session, end) }.conclude(chosen, proof);
    if !fits && matches!(outcome.status, Status::None | Status::Inconclusive) {
        outcome.message = "The vector does not fit the values, so it is no relation of the true numbers.".to_owned();
        outcome.residual_bound = Some(proof::residual_bound(&search.problem, &candidate.vector));
        outcome.digits_needed = None;
    }
    if let Some(other) = other.filter(|_| outcome.status != Status::Relation && outcome.candidate.is_none()) {
        outcome
            .message
            .insert_str(outcome.message.len() - 1, "; the candidate is another vector, which fits beyond chance");
        outcome.show_candidate(&search.problem, &other);
    }
    Ok(outcome)
}

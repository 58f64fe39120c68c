//! The methods `classic` and `multipair`, and Algorithm 5 on a caller's own H, each with the checker behind it.

use rug::Float;

use super::find;
use crate::driver::Candidate;
use crate::driver::{End, RelationSearch, Session};
use crate::error::{Result, refuse};
use crate::input::{Value, parse_exact};
use crate::numeric::Exact;
use crate::numeric::size::{self, Size};
use crate::numeric::{down, up};
use crate::options::{Method, Options, Task};
use crate::problem::{Problem, check_trapezoid, midpoints, null_vector};
use crate::search::ProgressScale;
use crate::search::classic::{self, Ending, Run, Settings};
use crate::verdict::Case;
use crate::verdict::Proof;
use crate::verdict::Question;
use crate::verdict::{Kind, Outcome};

pub(super) fn on_values(
    problem: Problem,
    options: &Options,
    question: &Question,
    session: &mut Session,
) -> Result<Outcome> {
    let [alpha] = &problem.columns[..] else { refuse!("complex values need the method fast") };
    let precision = classic::precision(problem.n(), alpha.bits() as f64, options.max_memory())?;
    // Without a bound there is no budget; ε₂ then depends on none, and C·αₙ is at most 2(√(n − 1) + 1).
    let unbounded = options
        .eps
        .as_ref()
        .map(|eps| down(&down(&((1 - options.omega()) * eps)) / &up(2.0 * ((problem.n() as f64).sqrt() + 1.0))));
    let eps2 = question.budget.as_ref().map(|budget| &budget.eps2).or(unbounded.as_ref());
    set_progress_scale(&problem, session);
    let run = classic::on_values(alpha, precision, &settings(options, eps2), &mut session.control);
    check_vector(problem, run, question, session)
}

pub(super) fn on_matrix(
    entries: &[Value],
    n: usize,
    eps2: &str,
    options: &Options,
    session: &mut Session,
) -> Result<Outcome> {
    let is_plain =
        !options.all && !options.gaussian && options.target.is_none() && options.vectors.is_none_or(|v| v == 1);
    if options.task() != Task::Find || !is_plain || options.checkpoint.is_some() {
        refuse!("Algorithm 5 on a matrix finds one real relation, so it takes no other task and no checkpoint");
    }
    let eps2 = parse_exact(eps2).map_err(|error| error.at("eps2"))?;
    if eps2.digits <= 0 {
        refuse!("eps2 must be above 0");
    }
    check_trapezoid(entries, n)?;
    let numbers: Vec<&Exact> = entries.iter().flat_map(|entry| [&entry.re.mid, &entry.re.radius]).collect();
    let sizes = numbers.iter().filter(|x| !x.is_zero()).map(|x| x.log2());
    let span = sizes.clone().fold(0.0, f64::max) - sizes.fold(0.0, f64::min);
    let longest = numbers.iter().map(|x| size::bits(&x.digits)).max().unwrap_or(0) as f64;
    let precision = classic::precision(n, span.max(longest).max(-eps2.log2()), options.max_memory())?;
    let alpha = null_vector(entries, n, precision)?;
    let problem = Problem::new(&alpha, 1, false, options.max_memory())?;
    let question = Question::new(&problem, entries, options)?;
    set_progress_scale(&problem, session);
    let eps2 = down(&eps2.to_rational());
    let (h, settings) = (midpoints(entries, n, precision), settings(options, Some(&eps2)));
    let run = classic::on_matrix(h, &problem.columns[0], &settings, &mut session.control);
    let m = run.basis[0].clone();
    let (ending, mut outcome) = (run.ending, check_vector(problem, run, &question, session)?);
    // Whatever the verdict, the caller gets the vector that the algorithm returned.
    if outcome.relations.is_empty() && outcome.candidate.is_none() && ending != Ending::Stopped {
        outcome.candidate = Some(crate::numeric::vector::normalised(m, false));
    }
    Ok(outcome)
}

fn settings<'a>(options: &Options, eps2: Option<&'a Float>) -> Settings<'a> {
    Settings { gamma: options.gamma(), eps2, multipair: options.method == Method::Multipair }
}

fn set_progress_scale(problem: &Problem, session: &mut Session) {
    let end = problem.last_weights()[0].min(0) as f64;
    session.control.scale = ProgressScale { start: -problem.columns[0].bits() as f64, end, columns: 1.0 };
}

fn check_vector(problem: Problem, mut run: Run, question: &Question, session: &mut Session) -> Result<Outcome> {
    let iterations = session.control.iterations;
    if run.ending == Ending::Fits {
        // PSLQ's own basis stops where the relation appears, which is too early to prove it unique.
        session.control.lift_iteration_limit();
        return Ok(Outcome { iterations, ..find::check_vector(problem, run.basis.swap_remove(0), question, session)? });
    }
    let mut search = RelationSearch::new(problem, false);
    let candidate = Candidate {
        significance: search.model.significance(&search.problem, &run.basis[0]),
        vector: run.basis[0].clone(),
    };
    if run.ending == Ending::BelowEps2 {
        search.candidates.consider(&candidate.vector, candidate.significance, &search.problem, &search.model, question);
        search.candidates.within_eps =
            question.is_within_eps(&search.problem, &candidate.vector).then(|| candidate.clone());
    }
    // The weight at which no row is longer for its residual than for its entries.
    let balance = |b: &Vec<rug::Integer>| {
        let y = rug::Integer::from(rug::Integer::dot(b.iter().zip(&search.problem.columns[0].mid)));
        (Size::log2_norm(b.iter().map(Size::of)) - size::log2(&y)) as i64
    };
    let weights = [run.basis.iter().map(balance).fold(search.last[0], i64::min)];
    let basis = run.basis.iter().map(Vec::as_slice).collect();
    let proof = Proof::new(session.engine.isa, &search.problem, basis, &weights, Kind::Integers);
    let end = if run.ending == Ending::Stopped { End::Stopped } else { End::Reached };
    Ok(Case { only: Some(&candidate), ..Case::new(&search, question, session, end) }.conclude(Vec::new(), proof))
}

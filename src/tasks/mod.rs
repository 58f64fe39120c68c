//! The tasks, a file each: each sets up a problem, drives a search, and puts what it finds before the verdict.

mod find;
mod minpoly;
mod paper;
mod plan;
mod verify;

use std::ops::ControlFlow;
use std::sync::Arc;

use crate::driver::Session;
use crate::error::{Result, refuse};
use crate::input::{Value, Values};
use crate::kernel::FloatEnv;
use crate::options::{Method, Options, Task};
use crate::problem::Problem;
use crate::search::{Control, Observer, Progress};
use crate::store::SavedResult;
use crate::verdict::{Outcome, Question};

/// What the library is asked to work on.
#[derive(Clone, Copy)]
pub(crate) enum Job<'a> {
    Values(&'a Values),
    /// Algorithm 5 on a caller's n × (n − 1) matrix, with this ε₂.
    Matrix(&'a Values, usize, &'a str),
}

/// Frees this thread's MPFR caches when a call ends, since the thread may end without another.
struct Caches;

impl Drop for Caches {
    fn drop(&mut self) {
        rug::float::free_cache(rug::float::FreeCache::Local);
    }
}

/// One call. `env` must live through it: the checker's bounds hold only in the default environment.
pub(crate) fn solve(job: Job, options: &Options, env: &FloatEnv, observer: Option<&mut Observer>) -> Result<Outcome> {
    if !FloatEnv::is_default() {
        refuse!("the floating-point unit does not round to nearest with gradual underflow, so nothing can be proved");
    }
    let _caches = Caches;
    let mut as_host =
        observer.map(|observer| move |progress: &Progress| -> ControlFlow<()> { env.as_host(|| observer(progress)) });
    let observer = as_host.as_mut().map(|observer| observer as &mut Observer);
    let mut session = Session::new(options, Control::new(options.time_limit, options.max_iterations, observer));
    check_combination(options)?;
    let (Job::Values(given) | Job::Matrix(given, ..)) = job;
    let mut outcome = match (job, &options.saved) {
        (Job::Values(_), Some(text)) => {
            on_saved(given, text, options).map_err(|error| error.at("the saved result fails"))?
        }
        (Job::Values(_), None) => on_values(options.balls(given).into(), options, &mut session)?,
        (Job::Matrix(_, n, eps2), _) => paper::on_matrix(&options.balls(given), n, eps2, options, &mut session)?,
    };
    outcome.notes.splice(..0, given.notes.iter().cloned());
    Ok(outcome)
}

fn on_saved(given: &Values, text: &str, options: &Options) -> Result<Outcome> {
    let saved = SavedResult::parse(text)?;
    let options = saved.options(options)?;
    verify::saved(&saved, options.balls(given).into(), &options)
}

fn on_values(values: Arc<[Value]>, options: &Options, session: &mut Session) -> Result<Outcome> {
    let task = options.task();
    if task == Task::Minpoly {
        return minpoly::solve(values, options, session);
    }
    // One value and a polynomial, or a degree, stand for the value's powers.
    if let (Some((coefficients, _)), None, [_]) = (&options.relation, options.max_degree, &values[..]) {
        return on_values(
            values,
            options.clone().set("max_degree", &(coefficients.len().max(2) - 1).to_string())?,
            session,
        );
    }
    let problem = match options.max_degree {
        Some(_) if !options.is_plain() => {
            refuse!("the options gaussian, target and vectors do not apply to a polynomial")
        }
        Some(degree) => Problem::of_powers(values, degree, options.max_memory())?,
        None => Problem::new(values, options.vectors.unwrap_or(1), options.gaussian(), options.max_memory())?,
    };
    let question = Question::new(&problem, options)?;
    match (task, options.method) {
        (Task::Plan, _) => plan::solve(&problem, &question),
        (Task::Verify, _) => verify::relation(problem, &question, session),
        (_, Method::Fast) => find::solve(problem, &question, session),
        _ => paper::on_values(problem, options, &question, session),
    }
}

/// Refuses options that would otherwise be silently without effect.
fn check_combination(options: &Options) -> Result<()> {
    let task = options.task();
    let (name, searches) = (format_args!("{task:?}"), matches!(task, Task::Find | Task::Minpoly));
    let by_paper = options.method != Method::Fast;
    let vectors = options.vectors.is_some_and(|vectors| vectors > 1);
    let uses = [
        ("all", options.all, task == Task::Find, false),
        ("target", options.target.is_some(), matches!(task, Task::Find | Task::Verify), false),
        ("gaussian", options.gaussian(), matches!(task, Task::Find | Task::Verify), false),
        ("vectors", vectors, matches!(task, Task::Find | Task::Verify), false),
        ("max_degree", options.max_degree.is_some(), task != Task::Find, false),
        ("checkpoint", options.checkpoint.is_some(), searches, false),
        ("relation", options.relation.is_some(), task == Task::Verify, true),
        ("saved", options.saved.is_some(), task == Task::Verify, true),
    ];
    for (option, _, suits_task, suits_paper) in uses.into_iter().filter(|used| used.1) {
        if !suits_task {
            refuse!("option {option} does not apply to {}", name.to_string().to_lowercase());
        }
        if by_paper && searches && !suits_paper {
            refuse!("option {option} needs the method fast");
        }
    }
    if task == Task::Verify && options.relation.is_some() == options.saved.is_some() {
        refuse!("verify needs either the option relation or the option saved");
    }
    if options.all && options.target.is_some() {
        refuse!("the options all and target exclude each other");
    }
    Ok(())
}

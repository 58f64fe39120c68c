//! The tasks, a file each: each sets up a problem, drives a search, and puts what it finds before the verdict.

mod find;
mod fit;
mod identify;
mod minpoly;
mod paper;
mod plan;
mod verify;

use std::ops::ControlFlow;
use std::sync::Arc;

use crate::constants::{self, Table};
use crate::driver::Session;
use crate::error::{Error, Result, refuse};
use crate::input::{Value, Values};
use crate::kernel::FloatEnv;
use crate::kernel::parallel::Caches;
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

/// The task that the options name. `saved` is their saved result, if they have one.
pub(crate) fn solve(
    job: Job,
    saved: Option<&SavedResult>,
    options: &Options,
    env: &FloatEnv,
    observer: Option<&mut Observer>,
) -> Result<Outcome> {
    if !FloatEnv::is_default() {
        refuse!("the floating-point unit does not round to nearest with gradual underflow, so nothing can be proved");
    }
    let _caches = Caches;
    let mut as_host =
        observer.map(|observer| move |progress: &Progress| -> ControlFlow<()> { env.as_host(|| observer(progress)) });
    let observer = as_host.as_mut().map(|observer| observer as &mut Observer);
    let mut session = Session::new(options, Control::new(options.time_limit, options.max_iterations, observer));
    options.check_combination()?;
    let (Job::Values(given) | Job::Matrix(given, ..)) = job;
    let outcome = match (job, saved) {
        (Job::Values(_), Some(saved)) => on_saved(given, saved, options, &mut session),
        (Job::Values(_), None) => {
            table(given, options, &mut session).and_then(|table| on_table(&table, options, &mut session))
        }
        (Job::Matrix(_, n, eps2), _) => table(given, options, &mut session)
            .and_then(|table| paper::on_matrix(&table.values, n, eps2, options, &mut session)),
    };
    let mut outcome = match (outcome, session.stopped_evaluating) {
        (Err(_), Some(stop)) => Outcome::stopped(stop),
        (outcome, _) => outcome?,
    };
    outcome.notes.splice(..0, given.notes.iter().cloned());
    Ok(outcome)
}

fn table(given: &Values, options: &Options, session: &mut Session) -> Result<Table> {
    constants::table(given, options, &mut || {
        session.stopped_evaluating = session.control.is_overdue().then_some(session.control.stop).flatten();
        session.stopped_evaluating.map_or(Ok(()), |_| Err(Error::new("stopped")))
    })
}

fn on_saved(given: &Values, saved: &SavedResult, options: &Options, session: &mut Session) -> Result<Outcome> {
    let mut options = saved.options(options)?;
    options.set("task", saved.task().unwrap_or("verify"))?;
    let table = table(given, &options, session)?;
    match options.task() {
        Task::Fit => fit::verify(saved, &table, &options),
        // Its chance depends on all that was tried, and trying it again takes under a second.
        Task::Identify => verify::same_identity(saved, identify::solve(&table, &options, session)?),
        _ => verify::saved(saved, Arc::clone(&table.values), &options).map(|outcome| with_basis(outcome, &table)),
    }
}

fn on_table(table: &Table, options: &Options, session: &mut Session) -> Result<Outcome> {
    match options.task() {
        Task::Fit => fit::solve(table, options, session),
        Task::Identify => identify::solve(table, options, session),
        _ => on_values(Arc::clone(&table.values), options, session).map(|outcome| with_basis(outcome, table)),
    }
}

fn with_basis(outcome: Outcome, table: &Table) -> Outcome {
    Outcome { basis: (!table.elements.is_empty()).then(|| Arc::clone(&table.elements)), ..outcome }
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

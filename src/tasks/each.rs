//! Several values, each with a search and a verdict of its own.

use std::sync::Arc;

use crate::driver::Session;
use crate::error::Result;
use crate::input::Value;
use crate::kernel::parallel;
use crate::request::{Advice, Means, Request};
use crate::search::{Control, ProgressScale, Stop};
use crate::verdict::{Outcome, Reason, Status};

/// Makes progress count the free values of `request`.
pub(super) fn count_values(request: &Request, control: &mut Control) {
    control.scale = ProgressScale { start: 0.0, end: request.table.free as f64, unit: None };
    control.state = (0.0, 0.0);
    // The limit on iterations holds for each search by itself, so that the result does not depend on their order.
    control.lift_iteration_limit();
}

/// `solve` for each free value, in a session and on a thread of its own.
pub(super) fn solve_each(
    request: &Request,
    control: &mut Control,
    solve: impl Fn(usize, &Means, &mut Session) -> Result<Outcome> + Sync,
) -> Result<Vec<Outcome>> {
    count_values(request, control);
    let means = Means { threads: 1, ..request.means.clone() };
    let mut must_stop = |done: usize| control.must_stop(|| (done as f64, 0.0));
    let work = |value: usize, must_stop: &mut dyn FnMut() -> bool| {
        let is_stopped = must_stop();
        Session::nested(&means, must_stop, |session| {
            session.control.stop = is_stopped.then_some(Stop::Cancelled);
            solve(value, &means, session)
        })
    };
    let outcomes = parallel::map_until(request.means.threads, 0..request.table.free, &mut must_stop, work);
    let mut outcomes = outcomes.into_iter().collect::<Result<Vec<Outcome>>>()?;
    for outcome in outcomes.iter_mut().filter(|outcome| outcome.reason == Reason::Stopped(Stop::Cancelled)) {
        outcome.reason = Reason::Stopped(control.stop.unwrap_or(Stop::Cancelled));
    }
    Ok(outcomes)
}

/// The outcome of the only free value, or of all of them. `solve` is given the place of one.
pub(super) fn one_or_several(
    request: &Request,
    session: &mut Session,
    solve: impl Fn(usize, &Means, &mut Session) -> Result<Outcome> + Sync,
) -> Result<Outcome> {
    if !request.has_several_values() {
        return solve(0, &request.means, session);
    }
    let unless_stopped = |place: usize, means: &Means, session: &mut Session| {
        let outcome = match session.control.stop {
            Some(stop) => Outcome { inputs: request.table.in_each_vector(place), ..Outcome::stopped(stop) },
            None => solve(place, means, session)?,
        };
        Ok(as_one_of_several(outcome, place, request))
    };
    Ok(gather(solve_each(request, &mut session.control, unless_stopped)?, request))
}

/// Says which free value an outcome is for. A polynomial is written in the value's label, even if that is a number.
pub(crate) fn as_one_of_several(outcome: Outcome, place: usize, Request { table, wanted, .. }: &Request) -> Outcome {
    let term = if outcome.is_of_basis { Arc::clone(&table.terms[place]) } else { table.label(place) };
    let basis = if wanted.max_degree.is_some() { table.basis() } else { None };
    Outcome {
        terms: [term].into(),
        basis: outcome.basis.clone().or(basis),
        is_one_of_several: true,
        syntax: wanted.syntax,
        ..outcome
    }
}

/// The outcome of the call, from those of its free values, each of which has its own balls as its inputs.
pub(crate) fn gather(fits: Vec<Outcome>, request: &Request) -> Outcome {
    let Request { table, wanted, .. } = request;
    let mut inputs: Vec<Value> = table.inputs.to_vec();
    for (fit, &place) in fits.iter().zip(&table.places) {
        let given = inputs.iter_mut().skip(place).step_by(table.inputs.len() / table.vectors);
        given.zip(fit.inputs.iter()).for_each(|(given, used)| given.clone_from(used));
    }
    let order = [Status::Stopped, Status::Inconclusive, Status::Near, Status::None];
    let status = order.into_iter().find(|&status| fits.iter().any(|fit| fit.status == status));
    let has_advice = fits.iter().any(|fit| fit.advice.is_some()) && !wanted.auto_digits;
    Outcome {
        status: status.unwrap_or(if fits.is_empty() { Status::Inconclusive } else { Status::Relation }),
        reason: Reason::Fitted,
        advice: has_advice.then_some(Advice::AutoDigits),
        iterations: fits.iter().map(|fit| fit.iterations).sum(),
        inputs: inputs.into(),
        basis: table.basis(),
        document: request.document.as_ref().map(Arc::clone),
        syntax: wanted.syntax,
        max_degree: wanted.max_degree,
        fits,
        ..Outcome::default()
    }
}

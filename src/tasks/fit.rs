//! The task `fit`: each target in terms of one basis, with a verdict of its own.

use std::sync::Arc;

use super::verify;
use crate::constants::Table;
use crate::driver::{Session, SharedBasis};
use crate::error::{Result, refuse};
use crate::kernel::parallel;
use crate::options::Options;
use crate::problem::Problem;
use crate::search::{ProgressScale, Stop};
use crate::store::{Evidence, SavedResult};
use crate::verdict::{Outcome, Question, Reason, Remark, Status};

pub(super) fn solve(table: &Table, options: &Options, session: &mut Session) -> Result<Outcome> {
    let (pool, each) = (pool(table, options)?, for_each_target(options));
    let control = &mut session.control;
    control.scale = ProgressScale { start: 0.0, end: table.free as f64, unit: 1.0 };
    // The limit on iterations holds for each search by itself, so that the result does not depend on their order.
    control.lift_iteration_limit();
    let mut must_stop = |done: usize| control.must_stop(|| (done as f64, 0.0));
    let basis = Session::nested(options, &mut || must_stop(0), |session| {
        SharedBasis::new(&pool, table.free, options, session)
    })?;
    let layout = Layout::new(table, basis.kept.clone())?;

    let fit = |target: usize, must_stop: &mut dyn FnMut() -> bool| -> Result<Outcome> {
        let problem = layout.problem(&pool, target);
        let question = Question::new(&problem, &each)?;
        if must_stop() {
            return Ok(Outcome::not_begun(&problem, Stop::Cancelled));
        }
        Session::nested(&each, must_stop, |session| {
            let mut search = basis.search(problem, &question, session);
            let end = search.settle(session, &question)?;
            Ok(search.findings(search.proposals(&question), end, session, &question).conclude())
        })
    };
    let fits = parallel::map_until(options.threads.unwrap_or(1), 0..table.free, &mut must_stop, fit);
    let mut fits = fits.into_iter().collect::<Result<Vec<Outcome>>>()?;
    for fit in fits.iter_mut().filter(|fit| fit.reason == Reason::Stopped(Stop::Cancelled)) {
        fit.reason = Reason::Stopped(control.stop.unwrap_or(Stop::Cancelled));
    }
    let evidence = options.evidence.then(|| Evidence::of_task("fit", options, &layout.omitted));
    Ok(Outcome { evidence, ..layout.gather(fits, options) })
}

/// Proves each fit of `saved` again.
pub(super) fn verify(saved: &SavedResult, table: &Table, options: &Options) -> Result<Outcome> {
    let (pool, each, omitted) = (pool(table, options)?, for_each_target(options), saved.omitted()?);
    let kept =
        (0..table.elements.len()).filter(|element| !omitted.contains(element)).map(|element| table.free + element);
    let layout = Layout::new(table, kept.collect())?;
    let check = |(target, fit): (usize, SavedResult)| {
        let problem = layout.problem(&pool, target);
        let outcome = match fit.is_not_begun() {
            true => Ok(Outcome {
                status: Status::Inconclusive,
                reason: Reason::ProvedAgain,
                ..Outcome::not_begun(&problem, Stop::Cancelled)
            }),
            false => verify::saved_problem(&fit, &problem, &each),
        };
        outcome.map_err(|error| error.at(format!("target {}", target + 1)))
    };
    let fits = saved.fits(table.free, &layout.omitted)?.into_iter().enumerate().map(check).collect::<Result<_>>()?;
    let outcome = layout.gather(fits, options);
    if saved.status() == Some(Status::Relation.name()) && outcome.status != Status::Relation {
        refuse!("its status does not go with its fits");
    }
    Ok(Outcome { reason: Reason::ProvedAgain, ..outcome })
}

fn pool(table: &Table, options: &Options) -> Result<Problem> {
    if table.elements.is_empty() {
        refuse!(
            "fit needs a basis: give the option basis, or fewer targets than values, and a weight that some product has"
        );
    }
    if table.free == 0 {
        refuse!("fit needs a target, and every value is in the basis");
    }
    let vectors = options.vectors.unwrap_or(1);
    Problem::pool(
        Arc::clone(&table.values),
        vectors,
        options.gaussian(),
        table.elements.len() + 1,
        options.max_memory(),
    )
}

fn for_each_target(options: &Options) -> Options {
    let mut each = options.clone();
    (each.target, each.threads) = (Some(0), None);
    each
}

/// Which elements the searches use.
struct Layout<'a> {
    table: &'a Table,
    /// Places among the table's values.
    kept: Vec<usize>,
    /// Places among the elements.
    omitted: Arc<[usize]>,
}

impl<'a> Layout<'a> {
    fn new(table: &'a Table, kept: Vec<usize>) -> Result<Self> {
        if kept.is_empty() {
            refuse!("option basis: every element may be zero");
        }
        let omitted =
            (0..table.elements.len()).filter(|element| kept.binary_search(&(table.free + element)).is_err()).collect();
        Ok(Self { table, kept, omitted })
    }

    fn problem(&self, pool: &Problem, target: usize) -> Problem {
        pool.select([&[target], &self.kept[..]].concat())
    }

    fn gather(&self, mut fits: Vec<Outcome>, options: &Options) -> Outcome {
        let (table, syntax) = (self.table, options.syntax.unwrap_or_default());
        let remarks: Vec<Remark> = self.omitted.iter().map(|&element| Remark::Dependent(element)).collect();
        for (target, fit) in fits.iter_mut().enumerate() {
            let length = table.free + table.elements.len();
            fit.inputs = table.values.iter().skip(target).step_by(length).cloned().collect();
            (fit.basis, fit.omitted, fit.syntax) =
                (Some(Arc::clone(&table.elements)), Arc::clone(&self.omitted), syntax);
            (fit.is_of_basis, fit.remarks) = (true, remarks.clone());
        }
        let order = [Status::Stopped, Status::Inconclusive, Status::Near, Status::None];
        Outcome {
            status: order
                .into_iter()
                .find(|&status| fits.iter().any(|fit| fit.status == status))
                .unwrap_or(Status::Relation),
            reason: Reason::Fitted,
            iterations: fits.iter().map(|fit| fit.iterations).sum(),
            inputs: Arc::clone(&table.inputs),
            basis: Some(Arc::clone(&table.elements)),
            fits,
            remarks,
            syntax,
            ..Outcome::default()
        }
    }
}

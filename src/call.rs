//! One call from any front end.

use serde_json::Value as Json;

use crate::error::{Result, refuse};
use crate::kernel::FloatEnv;
use crate::options::Options;
use crate::search::Observer;
use crate::store::SavedResult;
use crate::tasks::{self, Job};
use crate::verdict::Outcome;

/// `env` must live through it: the checker's bounds hold only in the default environment.
pub(crate) fn solve(job: Job, options: &Options, env: &FloatEnv, observer: Option<&mut Observer>) -> Result<Outcome> {
    let saved = options.saved.as_deref().filter(|_| matches!(job, Job::Values(_))).map(SavedResult::parse);
    let saved = saved.transpose().map_err(|error| error.at(SAVED_FAILS))?;
    let outcome = tasks::solve(job, saved.as_ref(), options, env, observer);
    let Some(saved) = saved else { return outcome };
    outcome
        .and_then(|outcome| same_formulas(saved.json(), &outcome.json()).map(|()| outcome))
        .map_err(|error| error.at(SAVED_FAILS))
}

const SAVED_FAILS: &str = "the saved result fails";

/// Formulas are what a reader takes from a saved result, so they must be those of the relations that were proved.
fn same_formulas(saved: &Json, proved: &Json) -> Result<()> {
    for field in ["formula", "basis"] {
        if !saved[field].is_null() && saved[field] != proved[field] && proved["status"] != "stopped" {
            refuse!("its {field} is not the one that goes with its relations and options");
        }
    }
    let fits = [saved, proved].map(|result| result["fits"].as_array().map_or(&[][..], Vec::as_slice));
    fits[0].iter().zip(fits[1]).try_for_each(|(saved, proved)| same_formulas(saved, proved))
}

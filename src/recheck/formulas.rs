//! Formulas are what a reader takes from a saved result, so they must be those of the relations that were proved.

use std::sync::Arc;

use serde_json::{Value as Json, json};

use crate::constants::{Accuracy, Evaluator};
use crate::error::{Result, refuse};
use crate::expression::{Expr, parse};
use crate::numeric::Interval;
use crate::request::Table;
use crate::store::SavedResult;
use crate::verdict::Outcome;

/// Formulas of version 1 were written in other ways. They are compared by value, to this many bits.
const BITS: f64 = 256.0;

/// False if some formula of version 1 is written differently now, and can't be read.
pub(super) fn agree(saved: &SavedResult, outcome: &Outcome, table: &Table) -> Result<bool> {
    let mut are_read = true;
    let mut compare = |field: &str, stated: &Json, proved: Option<&String>| {
        let is_same = match (stated.as_str(), proved) {
            _ if stated.is_null() => Some(true),
            (Some(stated), Some(proved)) if stated == proved => Some(true),
            (Some(stated), Some(proved)) if saved.is_of_version_1() => have_one_value(stated, proved, table),
            _ => Some(outcome.is_revised()),
        };
        if is_same == Some(false) {
            refuse!("its {field} is not the one that goes with its relations and options");
        }
        are_read &= is_same.is_some();
        Ok(())
    };
    let listed = saved.json()["fits"].as_array().map_or(&[][..], Vec::as_slice);
    if listed.len() > outcome.fits.len() {
        refuse!("its fits do not go with its task");
    }
    for (stated, proved) in listed.iter().zip(&outcome.fits).chain([(saved.json(), outcome)]) {
        compare("formula", &stated["formula"], proved.formula().as_ref())?;
        compare("candidate_formula", &stated["candidate_formula"], proved.candidate_formula().as_ref())?;
        if !stated["latex"].is_null() && stated["latex"] != json!(proved.all_latex()) {
            compare("latex", &stated["latex"], None)?;
        }
        let (listed, basis) = (stated["basis"].as_array().map_or(&[][..], Vec::as_slice), proved.basis());
        if !stated["basis"].is_null() && listed.len() != basis.len() {
            compare("basis", &stated["basis"], None)?;
        }
        listed.iter().zip(&basis).try_for_each(|(stated, proved)| compare("basis", stated, Some(proved)))?;
    }
    Ok(are_read)
}

/// Version 1 counted the chance of closed forms in another way, and tried them in another order. Whether `saved` has
/// one that `outcome` lacks, and that fits the value or is not read back.
pub(super) fn has_other_closed_form(saved: &SavedResult, outcome: &Outcome, table: &Table) -> bool {
    let Some(stated) = saved.json()["basis"][0].as_str().filter(|_| saved.is_of_version_1()) else { return false };
    let is_same = |proved: &String| proved == stated || have_one_value(stated, proved, table) == Some(true);
    if outcome.basis().iter().any(is_same) && saved.status() == Some(outcome.status.name()) {
        return false;
    }
    let Ok(formula) = parse(stated, &table.names()) else { return true };
    let difference = Expr::Sum(vec![Expr::Input(table.places[0], String::new()), formula.negated()]);
    saved.json()["formula"].is_null() || may_be_zero(difference, table) == Some(true)
}

/// In every vector. `None` if either is in a syntax that is not read.
fn have_one_value(a: &str, b: &str, table: &Table) -> Option<bool> {
    let names = table.names();
    may_be_zero(Expr::Sum(vec![parse(a, &names).ok()?, parse(b, &names).ok()?.negated()]), table)
}

fn may_be_zero(difference: Expr, table: &Table) -> Option<bool> {
    let difference = Arc::new(difference);
    let mut poll = || Ok(());
    let mut evaluator = Evaluator::new(&mut poll);
    let mut is_zero = true;
    for vector in table.inputs.chunks(table.inputs.len() / table.vectors) {
        evaluator.set_inputs(vector);
        let value = evaluator.value(&difference, Accuracy::of_bits(BITS)).ok()?;
        is_zero &= value.parts().all(|ball| Interval::of_ball(64, ball).sign().is_none());
    }
    Some(is_zero)
}

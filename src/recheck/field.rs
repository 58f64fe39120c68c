//! A saved number field. Its generator settles the polynomial and every formula, so these are found and proved again.

use super::{claims, polynomial, search};
use crate::driver::Session;
use crate::error::{Result, refuse};
use crate::request::Request;
use crate::store::SavedResult;
use crate::tasks::field::{Trial, gather};
use crate::verdict::{Outcome, Reason};

pub(super) fn prove(saved: &SavedResult, request: &Request, session: &mut Session) -> Result<Outcome> {
    let fits = saved.fits(request.table.free)?;
    let has_formula = |fit: &SavedResult| !fit.json()["basis"].is_null();
    let mut field = None;
    if let Some(generator) = saved.generator(fits.len())? {
        let mut trial = Trial::new(request, session);
        trial.wanted = search::with_leeway(&request.wanted);
        trial.is_sought = fits.iter().map(has_formula).collect();
        let found = trial.polynomial(&generator)?;
        field = trial.field(&generator, &found, &[])?.map(|field| trial.search_harder(field)).transpose()?;
        if let Some(stop) = session.control.stop {
            return Ok(Outcome::stopped(stop));
        }
        if field.is_none() {
            refuse!("its generator is not found to have a polynomial, and formulas that add up to it");
        }
    }
    let outside = |(place, fit): (usize, &SavedResult)| match fit.json()["evidence"].is_null() {
        true => Ok(Outcome {
            inputs: request.table.in_each_vector(place),
            reason: Reason::ProvedAgain,
            ..Outcome::default()
        }),
        false if fit.status() == Some("relation") => refuse!("value {}: it has a polynomial and no formula", place + 1),
        false => polynomial(fit, place, request),
    };
    let outcome = gather(field.as_ref(), fits.iter().enumerate().map(outside).collect::<Result<_>>()?, request)?;
    for (place, (saved, fit)) in (1..).zip(fits.iter().zip(&outcome.fits)) {
        if saved.json()["evidence"].is_null() || has_formula(saved) {
            claims::compare_task(saved, fit).map_err(|error| error.at(format!("value {place}")))?;
        }
    }
    Ok(outcome)
}

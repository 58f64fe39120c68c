//! The claims of a saved result against those of the outcome that its evidence gives.

use serde_json::{Value as Json, json};

use crate::error::{Result, refuse};
use crate::numeric::{decimal, up};
use crate::proof::Residual;
use crate::store::SavedResult;
use crate::verdict::{Outcome, Status};

/// The fields that must be blank, or as they are made again.
const TOP_LEVEL_CLAIMS: [&str; 11] = [
    "generator",
    "relations",
    "relations_imag",
    "polynomial",
    "norm_bound",
    "target_norm_bound",
    "degree_covered",
    "unique",
    "exact",
    "irreducible",
    "text",
];

/// Refuses `saved` if it claims anything that `outcome` does not.
pub(super) fn compare(saved: &SavedResult, outcome: &Outcome, candidate: Option<&Residual>) -> Result<()> {
    let lower_bounds = [
        ("norm_bound", outcome.norm_bound.is_some(), outcome.norm_bound.as_ref().map(|bound| bound.value())),
        ("target_norm_bound", false, outcome.target_bound.as_ref().map(|bound| bound.value())),
    ];
    for (field, is_required, proved) in lower_bounds {
        let stated = saved.bound(field)?;
        if (is_required || stated.is_some()) && stated.as_ref().map(up).as_ref() != proved {
            refuse!(
                "its {field} is not proved; the evidence gives {}",
                proved.map_or("none".to_owned(), decimal::lower)
            );
        }
    }
    let (is_found, stated) = (!outcome.fitted().is_empty(), saved.bound("residual_bound")?);
    if let Some(proved) = if is_found { outcome.residual() } else { candidate.filter(|_| stated.is_some()) }
        && stated.is_none_or(|stated| *proved.bound() > stated)
    {
        refuse!("its residual_bound is not proved; the values give {}", decimal::upper(proved.bound()));
    }
    let mut stray = ["generator"].into_iter().chain((!outcome.has_imaginary_parts()).then_some("relations_imag"));
    if let Some(field) = stray.find(|field| !saved.json()[field].is_null()) {
        refuse!("its field {field} does not go with its options");
    }
    if saved.flag("exact")? && !outcome.is_exact() {
        refuse!("its field exact is not proved: the relations involve inexact values");
    }
    if saved.flag("irreducible")? && outcome.irreducible.is_none() {
        refuse!("its field irreducible is not proved");
    }
    if (saved.status() == Some(Status::Relation.name())) != is_found {
        refuse!("its status does not go with its relations");
    }
    if saved.flag("unique")? && !(is_found && outcome.is_covered()) {
        refuse!("its norm_bound does not cover the bound on the relations sought");
    }
    if saved.status() == Some(Status::None.name()) && !outcome.is_closed {
        refuse!("its status is none, but its norm_bound does not cover the bound on the relations sought");
    }
    Ok(())
}

/// The same for the top level of a task that is more than one search.
pub(super) fn compare_task(saved: &SavedResult, outcome: &Outcome) -> Result<()> {
    let proved = outcome.json();
    let is_blank = |field: &Json| [Json::Null, json!(false), json!([])].contains(field);
    let differs = |field: &&&str| !is_blank(&saved.json()[**field]) && saved.json()[**field] != proved[**field];
    if let Some(field) = TOP_LEVEL_CLAIMS.iter().find(differs) {
        refuse!("its field {field} is not proved");
    }
    let stated = saved.bound("residual_bound")?;
    let is_proved = |stated| outcome.residual().is_some_and(|residual| *residual.bound() <= stated);
    // Version 1 measured some values by narrower balls.
    let may_differ = saved.is_of_version_1() && saved.has_other_radii;
    if stated.is_some_and(|stated| !is_proved(stated)) && !may_differ {
        refuse!("its residual_bound is not proved");
    }
    let is_answered = |fit: &Outcome| fit.is_closed || fit.status == Status::Relation;
    let is_borne_out = match saved.status() {
        Some("relation") => outcome.status == Status::Relation,
        Some("none") => outcome.fits.iter().any(|fit| fit.is_closed) && outcome.fits.iter().all(is_answered),
        status => matches!(status, Some("near" | "inconclusive" | "stopped")),
    };
    if !is_borne_out && !outcome.is_revised() {
        refuse!("its status does not go with what is proved");
    }
    Ok(())
}

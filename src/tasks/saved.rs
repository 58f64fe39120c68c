//! `verify` on a saved result: every claim in it is proved again from the numbers and its basis, with no search.

use rug::{Float, Integer, Rational};
use serde_json::Value as Json;

use super::{only_value, powers_problem};
use crate::chance::ChanceModel;
use crate::error::{Error, Result, refuse};
use crate::input::{Values, parse_exact};
use crate::numeric::{polynomial, vector};
use crate::options::Options;
use crate::problem::Problem;
use crate::proof;
use crate::store::integers::{integer, integers, matrix};
use crate::verdict::Proof;
use crate::verdict::Question;
use crate::verdict::{Evidence, Kind, Outcome, Status};

/// Takes the shape of the claim from the saved result. The caller's own options, where given, come first.
fn options_of(saved: &Json, given: &Options) -> Result<Options> {
    let mut options = Options::new();
    for (name, value) in saved["evidence"]["options"].as_object().into_iter().flatten() {
        match value.as_str().filter(|_| Evidence::OPTIONS.contains(&name.as_str())) {
            Some(value) => drop(options.set(name, value)?),
            None => refuse!("its evidence has an unknown option"),
        }
    }
    let mut merged = given.clone();
    merged.digits = given.digits.or(options.digits);
    merged.max_coeff = given.max_coeff.clone().or(options.max_coeff);
    merged.max_norm = given.max_norm.clone().or(options.max_norm);
    merged.max_chance = given.max_chance.clone().or(options.max_chance);
    (merged.vectors, merged.gaussian) = (options.vectors, options.gaussian);
    (merged.target, merged.max_degree) = (options.target, options.max_degree);
    Ok(merged)
}

pub(super) fn verify(values: &Values, text: &str, given: &Options) -> Result<Outcome> {
    check(values, text, given).map_err(|error| error.at("the saved result fails"))
}

fn check(values: &Values, text: &str, given: &Options) -> Result<Outcome> {
    let saved: Json = serde_json::from_str(text.trim_start_matches('\u{feff}'))
        .map_err(|e| Error::new(format!("it is not JSON ({e})")))?;
    match saved["evidence"]["version"].as_u64() {
        Some(Evidence::VERSION) => {}
        Some(version) => refuse!("its evidence has the version {version}, which this pslq-eps does not know"),
        None => refuse!("it carries no evidence; save it with the option evidence"),
    }
    let options = options_of(&saved, given)?;
    let inputs = values.balls(options.digits);
    let degree = saved["degree_covered"].as_u64().map(|degree| degree as usize);
    let (problem, kind) = match (degree, options.max_degree) {
        (Some(degree), Some(most)) if (1..=most).contains(&degree) && !options.gaussian => {
            (powers_problem(only_value(&inputs)?, degree, &options)?, Kind::Polynomial)
        }
        (None, None) => {
            let problem = Problem::new(&inputs, options.vectors.unwrap_or(1), options.gaussian, options.max_memory())?;
            (problem, if options.gaussian { Kind::Gaussian } else { Kind::Integers })
        }
        _ => refuse!("its degree_covered does not go with its options"),
    };
    let question = Question::new(&problem, &inputs, &options)?;
    let n = problem.n();
    let malformed = |field: &str| Error::new(format!("its {field} is malformed or is not for these numbers"));

    let basis = matrix(&saved["evidence"]["basis"], n, 10).ok_or_else(|| malformed("basis"))?;
    let most = problem.bit_limit();
    let weights = integers(&saved["evidence"]["weights"], problem.columns.len(), most)
        .ok_or_else(|| malformed("list of weights"))?;
    let weights: Vec<i64> =
        weights.iter().zip(&problem.columns).map(|(weight, column)| weight - column.bits()).collect();
    let is_modest = basis.iter().flatten().all(|x| crate::numeric::size::bits(x) <= most);
    let rows = basis.iter().filter(|_| is_modest).map(Vec::as_slice).collect();
    let proof = Proof::new(options.isa(), &problem, rows, &weights, kind);
    if !proof.is_sound() {
        refuse!("its basis can't be proved a basis of the integer vectors with these numbers");
    }

    let relations = relations(&saved, kind, n).ok_or_else(|| malformed("list of relations"))?;
    let mut outcome = Outcome { kind, degree_covered: degree, target: options.target, ..Outcome::default() };
    let model = ChanceModel::new(&problem, &problem.last_weights(), kind == Kind::Polynomial);
    outcome.exact = !relations.is_empty();
    for (place, m) in (1..).zip(&relations) {
        let m = polynomial::padded(m, n);
        if !proof::fits(&problem, &m) || !question.wants(&problem, &m) {
            refuse!("its relation {place} does not fit the values within the bounds");
        }
        let (residual, significance) = (proof::residual_bound(&problem, &m), model.significance(&problem, &m));
        outcome.residual_bound = Some(outcome.residual_bound.map_or(residual.clone(), |worst| worst.max(&residual)));
        outcome.exact &= significance.exact;
        let chance = Some(significance.log10_chance).filter(|_| !significance.exact);
        outcome.log10_chance = outcome.log10_chance.into_iter().chain(chance).reduce(f64::max);
    }

    let claim = |field: &str| -> Result<Option<Rational>> {
        let number = |text: &Json| Some(parse_exact(text.as_str()?).ok()?.to_rational());
        (!saved[field].is_null()).then(|| number(&saved[field]).ok_or_else(|| malformed(field))).transpose()
    };
    let at_most = |field: &str, proved: &Float| match claim(field)? {
        Some(claimed) if *proved >= claimed => Ok(crate::numeric::up(&claimed)),
        _ => refuse!("its {field} is not proved; the evidence gives {}", crate::numeric::decimal::lower(proved)),
    };
    let norm_bound = at_most("norm_bound", &proof.norm_bound(&relations))?;
    if !saved["target_norm_bound"].is_null() {
        outcome.target_norm_bound = Some(at_most("target_norm_bound", &proof.target_norm_bound(&question))?);
    }
    if let Some(proved) = &outcome.residual_bound
        && claim("residual_bound")?.is_none_or(|claimed| *proved > claimed)
    {
        refuse!("its residual_bound is not proved; the values give {}", crate::numeric::decimal::upper(proved));
    }
    let is_complete = degree == options.max_degree;
    let covered = is_complete && question.max_norm.as_ref().is_some_and(|m| norm_bound > *m);
    outcome.unique = covered && !relations.is_empty();
    outcome.status = [Status::Relation, Status::Near, Status::None, Status::Inconclusive, Status::Stopped]
        .into_iter()
        .find(|status| saved["status"] == status.name() && (*status == Status::Relation) != relations.is_empty())
        .ok_or_else(|| malformed("status"))?;
    let is_closed = covered || (is_complete && question.max_norm.is_none());
    if (saved["unique"] == true && !outcome.unique) || (outcome.status == Status::None && !is_closed) {
        refuse!("its norm_bound does not cover the bound on the relations sought");
    }
    // A relation may owe its standing to another one in the basis, so it is enough that one of them stands alone.
    let stands_alone = |m: &Vec<Integer>| {
        let m = polynomial::padded(m, n);
        let a = model.significance(&problem, &m);
        a.may_fit && a.is_beyond_chance(question.log10_max_chance)
    };
    if !relations.is_empty() && !outcome.unique && !relations.iter().chain(&basis).any(stands_alone) {
        refuse!("its relation could be chance, and is not proved unique");
    }
    if outcome.status == Status::Stopped {
        outcome.status = Status::Inconclusive;
    }
    (outcome.relations, outcome.norm_bound, outcome.inputs) = (relations, Some(norm_bound), inputs);
    outcome.message = if outcome.relations.is_empty() {
        format!("The saved result is proved again: {}.", outcome.describe_bound())
    } else {
        "The saved result is proved again: its relations fit, and its bounds hold.".to_owned()
    };
    Ok(outcome)
}

/// The saved relations as the library keeps them, if they are in normal form.
fn relations(saved: &Json, kind: Kind, n: usize) -> Option<Vec<Vec<Integer>>> {
    let relations = match kind {
        Kind::Integers => matrix(&saved["relations"], n, 10)?,
        Kind::Gaussian => {
            let (re, im) = (matrix(&saved["relations"], n / 2, 10)?, matrix(&saved["relations_imag"], n / 2, 10)?);
            (re.len() == im.len()).then(|| re.into_iter().zip(im).map(|(re, im)| [re, im].concat()).collect())?
        }
        Kind::Polynomial if saved["polynomial"].is_null() => {
            return matrix(&saved["relations"], 0, 10).filter(Vec::is_empty);
        }
        Kind::Polynomial => {
            let p: Vec<Integer> =
                saved["polynomial"].as_array()?.iter().map(|x| integer(x, 10)).collect::<Option<_>>()?;
            let is_listed = matrix(&saved["relations"], p.len(), 10)? == [vector::normalised(p.clone(), false)];
            return (is_listed && (2..=n).contains(&p.len()) && p == polynomial::primitive(p.clone())).then(|| vec![p]);
        }
    };
    let is_normal = |m: &Vec<Integer>| {
        m.iter().any(|x| !x.is_zero()) && *m == vector::normalised(m.clone(), kind == Kind::Gaussian)
    };
    (relations.len() <= n && relations.iter().all(is_normal)).then_some(relations)
}

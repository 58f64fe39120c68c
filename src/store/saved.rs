//! A saved result: the JSON of an outcome with its evidence. Nothing in it is believed.

use rug::{Integer, Rational};
use serde_json::{Value as Json, json};

use super::integers::{integer, integers, matrix};
use crate::error::{Error, Result, quoted, refuse};
use crate::input::parse_exact;
use crate::numeric::{size, vector};
use crate::options::Options;
use crate::problem::{Kind, Problem};
use crate::search::fast::Lattice;

const VERSION: u64 = 1;

/// What the checker needs to prove the bounds again, and the options that shaped the claim.
#[derive(Clone, Debug)]
pub(crate) struct Evidence(pub Json);

impl Evidence {
    pub fn new(problem: &Problem, lattice: &Lattice, options: &Options) -> Self {
        let weights = lattice.value_weights().iter().zip(&problem.columns).map(|(w, column)| w + column.bits());
        let row = |row: &[Integer]| row.iter().map(Integer::to_string).collect::<Json>();
        Self(json!({
            "version": VERSION,
            "options": shaping(options),
            "weights": weights.collect::<Json>(),
            "basis": lattice.basis().into_iter().map(row).collect::<Json>(),
        }))
    }

    /// For a task that is more than one search. `omitted` are the elements of the basis that it left out.
    pub fn of_task(task: &str, options: &Options, omitted: &[usize]) -> Self {
        Self(json!({ "version": VERSION, "task": task, "options": shaping(options), "omitted": omitted }))
    }
}

fn shaping(options: &Options) -> Json {
    options.shaping().into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
}

pub(crate) struct SavedResult(Json);

impl SavedResult {
    pub fn parse(text: &str) -> Result<Self> {
        let json: Json = serde_json::from_str(text.trim_start_matches('\u{feff}'))
            .map_err(|error| Error::new(format!("it is not JSON ({error})")))?;
        match json["evidence"]["version"].as_u64() {
            Some(VERSION) => Ok(Self(json)),
            Some(version) => refuse!("its evidence has the version {version}, which this pslq-eps does not know"),
            None => refuse!("it carries no evidence; save it with the option evidence"),
        }
    }

    /// The caller's options, and the saved ones where the caller gave none. The caller may change the accuracy and the
    /// bounds, under which all is then proved; but not what the claim is about.
    pub fn options(&self, given: &Options) -> Result<Options> {
        let (mut merged, mut saved) = (given.clone(), Options::new());
        let own = given.shaping();
        for (name, value) in self.0["evidence"]["options"].as_object().into_iter().flatten() {
            let (Some(value), Some((_, own))) = (value.as_str(), own.iter().find(|(known, _)| known == name)) else {
                refuse!("its evidence has the unknown option {}", quoted(name));
            };
            saved.set(name, value)?;
            if own.is_none() {
                merged.set(name, value)?;
            }
        }
        for ((name, own), (_, saved)) in own.into_iter().zip(saved.shaping()) {
            let Some(&(_, default)) = Options::SUBJECT.iter().find(|(subject, _)| *subject == name) else { continue };
            let saved = saved.as_deref().or(default);
            if let Some(own) = own.filter(|own| Some(own.as_str()) != saved) {
                let saved = saved.map_or(format!("without {name}"), |saved| format!("with {name} {}", quoted(saved)));
                refuse!("option {name}: {} conflicts with the result, which was saved {saved}", quoted(&own));
            }
        }
        Ok(merged)
    }

    pub fn json(&self) -> &Json {
        &self.0
    }

    /// `None` for a single search.
    pub fn task(&self) -> Option<&str> {
        self.0["evidence"]["task"].as_str()
    }

    pub fn omitted(&self) -> Result<Vec<usize>> {
        let places = |list: &Vec<Json>| list.iter().map(|place| usize::try_from(place.as_u64()?).ok()).collect();
        self.0["evidence"]["omitted"].as_array().and_then(places).ok_or_else(|| malformed("list of omitted elements"))
    }

    /// The result for each of `count` targets, without the coefficients of the `omitted` elements, which must be zero.
    pub fn fits(&self, count: usize, omitted: &[usize]) -> Result<Vec<Self>> {
        let strip = |vector: &mut Json| {
            let Some(entries) = vector.as_array_mut() else { return vector.is_null() };
            omitted.iter().rev().all(|element| element + 1 < entries.len() && entries.remove(element + 1) == "0")
        };
        let read = |fit: &Json| {
            let mut fit = fit.is_object().then(|| fit.clone())?;
            let is_zero = ["candidate", "candidate_imag"].into_iter().all(|field| strip(&mut fit[field]))
                && ["relations", "relations_imag"]
                    .into_iter()
                    .all(|field| fit[field].as_array_mut().into_iter().flatten().all(strip));
            is_zero.then_some(Self(fit))
        };
        let fits = self.0["fits"].as_array().filter(|fits| fits.len() == count);
        fits.and_then(|fits| fits.iter().map(read).collect()).ok_or_else(|| malformed("list of fits"))
    }

    /// Whether it is of a target that a stop left untouched, and so claims nothing.
    pub fn is_not_begun(&self) -> bool {
        let is_empty = |field: &&str| [Json::Null, json!(false), json!([])].contains(&self.0[field]);
        let claims = ["evidence", "relations", "residual_bound", "target_norm_bound", "unique", "exact", "irreducible"];
        self.status() == Some("stopped") && self.0["norm_bound"] == "1" && claims.iter().all(is_empty)
    }

    pub fn status(&self) -> Option<&str> {
        self.0["status"].as_str()
    }

    pub fn degree_covered(&self) -> Result<Option<usize>> {
        self.optional("degree_covered", |degree| usize::try_from(degree.as_u64()?).ok())
    }

    /// A field that is missing claims nothing.
    pub fn flag(&self, field: &str) -> Result<bool> {
        Ok(self.optional(field, Json::as_bool)? == Some(true))
    }

    pub fn bound(&self, field: &str) -> Result<Option<Rational>> {
        self.optional(field, |text| Some(parse_exact(text.as_str()?).ok()?.to_rational()))
    }

    fn optional<T>(&self, field: &str, read: impl Fn(&Json) -> Option<T>) -> Result<Option<T>> {
        let json = &self.0[field];
        (!json.is_null()).then(|| read(json).ok_or_else(|| malformed(field))).transpose()
    }

    /// The saved rows and weights on the caller's numbers. They are not yet known to be a basis.
    pub fn lattice(&self, problem: &Problem) -> Result<Lattice> {
        let (evidence, most) = (&self.0["evidence"], problem.bit_limit());
        let is_modest = |rows: &Vec<Vec<Integer>>| {
            rows.len() == problem.n() && rows.iter().flatten().all(|x| size::bits(x) <= most)
        };
        let basis = matrix(&evidence["basis"], problem.n(), 10).filter(is_modest).ok_or_else(|| malformed("basis"))?;
        let weights =
            integers(&evidence["weights"], problem.columns.len(), most).ok_or_else(|| malformed("list of weights"))?;
        let weights: Vec<i64> =
            weights.iter().zip(&problem.columns).map(|(weight, column)| weight - column.bits()).collect();
        Ok(Lattice::new(basis, &problem.mids(), &weights))
    }

    /// The relations, as the library keeps them.
    pub fn relations(&self, problem: &Problem) -> Result<Vec<Vec<Integer>>> {
        let saved = &self.0;
        let listed = saved["relations"].as_array().filter(|list| list.len() <= problem.n());
        let relations = listed.and_then(|list| match problem.kind() {
            Kind::Polynomial if saved["polynomial"].is_null() => list.is_empty().then(Vec::new),
            Kind::Polynomial => {
                let p = read_vector(&saved["polynomial"], &Json::Null, problem)?;
                (matrix(&saved["relations"], p.len(), 10)? == [vector::normalised(p.clone(), false)]).then(|| vec![p])
            }
            _ if !saved["polynomial"].is_null() => None,
            _ => list.iter().enumerate().map(|(i, re)| read_vector(re, &saved["relations_imag"][i], problem)).collect(),
        });
        relations.ok_or_else(|| malformed("list of relations"))
    }

    pub fn candidate(&self, problem: &Problem) -> Result<Option<Vec<Integer>>> {
        self.optional("candidate", |re| read_vector(re, &self.0["candidate_imag"], problem))
    }
}

fn malformed(field: &str) -> Error {
    Error::new(format!("its {field} is malformed or is not for these numbers"))
}

/// A vector of `problem` in normal form.
fn read_vector(re: &Json, im: &Json, problem: &Problem) -> Option<Vec<Integer>> {
    let entries = |list: &Json| list.as_array()?.iter().map(|x| integer(x, 10)).collect::<Option<Vec<_>>>();
    let (re, im) = (entries(re)?, if im.is_null() { Vec::new() } else { entries(im)? });
    let has_length = match problem.kind() {
        Kind::Integers => re.len() == problem.n() && im.is_empty(),
        Kind::Gaussian => re.len() == im.len() && 2 * re.len() == problem.n(),
        Kind::Polynomial => re.len() <= problem.n() && im.is_empty(),
    };
    let m = [re, im].concat();
    (has_length && m.iter().any(|x| !x.is_zero()) && m == problem.kind().normal_form(m.clone())).then_some(m)
}

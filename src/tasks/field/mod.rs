//! The task `field`: the number field that the values generate, and each value in it.
//!
//! The values are taken in order. One that is not yet in the field, and has a polynomial of its own, enlarges it: by
//! itself if it generates the larger field, or else added to the generator. Then the member with the shortest polynomial
//! takes the generator's place, since formulas in it need the fewest digits.

mod formulas;
mod trial;

use rug::Integer;

use super::each;
use crate::driver::Session;
use crate::error::Result;
use crate::numeric::size::Size;
use crate::request::Request;
use crate::store::Evidence;
use crate::verdict::field::Field;
use crate::verdict::{Outcome, Reason, Status};

pub(crate) use trial::Trial;

/// The multiples of a value that are added to the generator. One fails only where two conjugates of the sum coincide.
const MULTIPLES: [i32; 6] = [1, -1, 2, -2, 3, 5];

pub(super) fn solve(request: &Request, session: &mut Session) -> Result<Outcome> {
    let count = request.table.free;
    let mut trial = Trial::new(request, session);
    let mut field: Option<Field> = None;
    let mut own: Vec<Option<Outcome>> = vec![None; count];
    for (place, own) in own.iter_mut().enumerate() {
        if trial.is_stopped() || field.as_ref().is_some_and(|field| field.has(place)) {
            continue;
        }
        let alone = own.insert(trial.polynomial(&unit(place, count))?);
        if let Some(larger) = enlarged(field.as_ref(), place, alone, &mut trial)? {
            field = Some(simplified(larger, &mut trial)?);
        }
    }
    let field = field.map(|field| trial.search_harder(field)).transpose()?;
    let stop = session.control.stop;
    let outside = |place: usize| match (own[place].clone(), stop) {
        (Some(own), _) if own.status != Status::Relation && own.status != Status::Stopped => own,
        (Some(own), None) => {
            let degree = own.fitted().first().map_or(0, |p| p.vector().len() - 1);
            Outcome { reason: Reason::OutsideField { degree }, inputs: own.inputs, ..Outcome::default() }
        }
        (_, stop) => {
            let stopped = stop.map(Outcome::stopped).unwrap_or_default();
            Outcome { inputs: request.table.in_each_vector(place), ..stopped }
        }
    };
    let outcome = gather(field.as_ref(), (0..count).map(outside).collect(), request)?;
    Ok(Outcome {
        iterations: session.control.iterations,
        evidence: Evidence::of_task("field", &request.wanted),
        ..outcome
    })
}

/// The outcome of the call. `outside` has one for each value, which counts if that is not in the field.
pub(crate) fn gather(field: Option<&Field>, outside: Vec<Outcome>, request: &Request) -> Result<Outcome> {
    let mut fits: Vec<Outcome> =
        outside.into_iter().enumerate().map(|(place, own)| each::as_one_of_several(own, place, request)).collect();
    let Some(field) = field else { return Ok(Outcome { is_of_field: true, ..each::gather(fits, request) }) };
    field.conclude_values(&mut fits, request)?;
    Ok(field.conclude(each::gather(fits, request), &request.table))
}

fn unit(place: usize, count: usize) -> Vec<Integer> {
    (0..count).map(|k| Integer::from(k == place)).collect()
}

/// A field that has the members of `field` and the value at `place`, whose own search ended in `alone`.
fn enlarged(field: Option<&Field>, place: usize, alone: &Outcome, trial: &mut Trial) -> Result<Option<Field>> {
    let degree_of = |outcome: &Outcome| outcome.fitted().first().map(|p| p.vector().len() - 1);
    let Some(own_degree) = degree_of(alone) else { return Ok(None) };
    let by_itself = unit(place, trial.count());
    let Some(field) = field else { return trial.field(&by_itself, alone, &[]) };
    let mut needed = field.members();
    needed.push(place);
    if own_degree.is_multiple_of(field.degree())
        && let Some(larger) = trial.field(&by_itself, alone, &needed)?
    {
        return Ok(Some(larger));
    }
    for multiple in MULTIPLES {
        let mut generator = field.generator().to_vec();
        generator[place] += multiple;
        let found = trial.polynomial(&generator)?;
        // Another sum would have no lower degree, and need no fewer digits.
        let Some(degree) = degree_of(&found) else { break };
        if degree.is_multiple_of(field.degree())
            && degree.is_multiple_of(own_degree)
            && let Some(larger) = trial.field(&generator, &found, &needed)?
        {
            return Ok(Some(larger));
        }
    }
    Ok(None)
}

/// The same field, or one with more members, from the member whose polynomial is shortest, if that generates it.
fn simplified(field: Field, trial: &mut Trial) -> Result<Field> {
    let length = |p: &[Integer]| Size::log2_norm(p.iter().map(Size::of));
    let members = field.members();
    let generators = members.iter().filter_map(|&place| Some((place, field.polynomial_of(place)?)));
    let generators = generators.filter(|(_, p)| p.len() == field.degree() + 1).map(|(place, p)| (place, length(p)));
    let shortest = generators.min_by(|a, b| a.1.total_cmp(&b.1));
    let Some((place, _)) = shortest.filter(|(_, bits)| *bits < length(field.polynomial())) else { return Ok(field) };
    let generator = unit(place, trial.count());
    let found = trial.polynomial(&generator)?;
    Ok(trial.field(&generator, &found, &members)?.unwrap_or(field))
}

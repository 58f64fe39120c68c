//! The task `identify`: a closed form for one value. A complex value gets one for each part.

use std::f64::consts::LOG10_2;
use std::sync::Arc;

use super::each;
use super::trust::following_advice;
use crate::constants::{Accuracy, Evaluator};
use crate::driver::{FormSearch, Session};
use crate::error::{Result, refuse};
use crate::expression::{Constant, Expr};
use crate::input::Value;
use crate::numeric::{Ball, Exact};
use crate::problem::Problem;
use crate::request::{Means, Request, Table, Wanted};
use crate::store::Evidence;
use crate::verdict::{Form, Outcome, Question, Reason, identity};

/// More constants of the caller's own would make the searches many; `fit` takes any number.
const MAX_OWN: usize = 40;

pub(crate) fn solve(request: &Request, session: &mut Session) -> Result<Outcome> {
    let Request { table, wanted, .. } = request;
    if table.free == 0 {
        refuse!("identify needs a value, and every value is in the basis");
    }
    if table.elements().len() > MAX_OWN {
        refuse!("option basis: identify takes up to {MAX_OWN} constants, and fit any number");
    }
    let identify = |place: usize, means: &Means, session: &mut Session| {
        let solve = |values: Arc<[Value]>, wanted: &Wanted| {
            let outcome = one_value(&values[0], table, wanted, means, session)?;
            let terms = [Arc::clone(&table.terms[place])].into();
            Ok(Outcome { inputs: values, terms, syntax: wanted.syntax, target: Some(0), ..outcome })
        };
        following_advice(&table.in_each_vector(place), wanted, solve)
    };
    let mut outcome = each::one_or_several(request, session, identify)?;
    if !request.has_several_values() {
        let mut inputs = table.inputs.to_vec();
        inputs[table.places[0]].clone_from(&outcome.inputs[0]);
        outcome.inputs = inputs.into();
    }
    Ok(Outcome { evidence: Evidence::of_task("identify", wanted), ..outcome })
}

fn one_value(value: &Value, table: &Table, wanted: &Wanted, means: &Means, session: &mut Session) -> Result<Outcome> {
    let memory = means.max_memory;
    let beside = |other: Value| Problem::new([value.clone(), other].into(), 1, false, memory);
    let question = Question::new(&beside(Value::real(Ball::exact(Exact::decimal(1, 0))))?, wanted, means)?;
    let accuracy = Accuracy::to_match([value].into_iter()).unwrap_or(Accuracy::of_bits(64.0));
    let own: Vec<Expr> = table.elements().iter().map(|element| Expr::clone(element)).collect();
    let mut poll = || Ok(());
    let mut evaluator = Evaluator::new(&mut poll);
    evaluator.set_inputs(&table.inputs);
    let mut search = FormSearch::new(&own, accuracy, evaluator, &question)?;
    search.slack = value.log2_slack().unwrap_or(0.0);

    let mut part = |ball: &Ball| plain_form(ball, value, &question).or_else(|| search.run(ball, &mut session.control));
    let parts: Option<Vec<Form>> = value.parts().map(&mut part).collect();
    Ok(match (parts, session.control.stop) {
        (Some(parts), _) => {
            let chance = parts.iter().map(|part| part.log10_rivals + part.log10_odds).fold(f64::NEG_INFINITY, f64::max);
            let units = [Expr::integer(1), Expr::Constant(Constant::I)];
            let terms = parts.into_iter().zip(units).filter(|(part, _)| part.formula != Expr::integer(0));
            let formula =
                Arc::new(Expr::combination(terms.map(|(part, unit)| (1.into(), Expr::product([part.formula, unit])))));
            identity::conclude(&beside(search.evaluate(&formula)?)?, formula, chance + wanted.log10_tries, &question)
        }
        (None, Some(stop)) => Outcome::stopped(stop),
        (None, None) => Outcome {
            reason: Reason::NoForm { searches: search.searches, constants: search.constants() },
            ..Outcome::default()
        },
    })
}

/// An exact part is its own form. Zero is that of one that is tiny beside the other part, or beside 1 if it may be zero.
fn plain_form(ball: &Ball, whole: &Value, question: &Question) -> Option<Form> {
    let form = |formula: Expr, log10_odds: f64, fits: bool| Form {
        formula,
        log10_rivals: 1.0,
        log10_odds,
        log10_awkward: 0.0,
        fits,
    };
    let (size, radius) = whole.log2_sizes();
    if ball.radius.is_zero() {
        return Some(form(Expr::rational(ball.mid.to_rational()), f64::NEG_INFINITY, true));
    }
    let fits = !ball.radius.is_smaller_than(&ball.mid);
    let log10_odds = (ball.mid.log2().max(ball.radius.log2()) - if size > radius { size } else { 0.0 }) * LOG10_2;
    Some(form(Expr::integer(0), log10_odds, fits)).filter(|form| form.stands_out(question))
}

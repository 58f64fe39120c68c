//! The balls of a call: the caller's numbers, the expressions among them, and the elements of a basis.

use std::f64::consts::LOG2_10;
use std::sync::Arc;

use super::evaluate::{Accuracy, Evaluator};
use super::polylog::Poll;
use super::products::products;
use crate::error::{Error, Result, quoted, refuse};
use crate::expression::{Expr, Names, parse};
use crate::input::{Value, Values};
use crate::limits::{MAX_WEIGHT, amount, check_memory, check_search, most_unknowns};
use crate::options::{Options, Task};

/// With no inexact number to match, expressions get this many digits, and as many more as this for each unknown.
const DEFAULT_DIGITS: [f64; 2] = [60.0, 20.0];
/// Constants get at least this many bits for each of them, which shows their dependences however rough the targets are.
const BITS_AN_ELEMENT: f64 = 24.0;

pub(crate) struct Table {
    /// The values as they were given.
    pub inputs: Arc<[Value]>,
    /// For each vector, the values that are free, and then the elements of the basis.
    pub values: Arc<[Value]>,
    /// How many are free: the targets of `fit`.
    pub free: usize,
    pub elements: Arc<[Arc<Expr>]>,
}

pub(crate) fn table(given: &Values, options: &Options, poll: &mut Poll) -> Result<Table> {
    let (inputs, vectors) = (inputs(given, options, poll)?, options.vectors.unwrap_or(1));
    let length = inputs.len() / vectors;
    if options.basis.is_none() && options.targets.is_none() && options.weights().is_none() {
        return Ok(Table { values: Arc::clone(&inputs), inputs, free: length, elements: Arc::default() });
    }
    if length == 0 || length * vectors != inputs.len() {
        refuse!("{} values don't make {vectors} vectors of one length", inputs.len());
    }
    let Basis { free, constants, sources, elements } = Basis::new(&inputs[..length], options)?;
    let mut accuracy = accuracy(&inputs, free.len().min(1) + elements.len(), options);
    if options.task() == Task::Fit {
        accuracy.bits = accuracy.bits.max(BITS_AN_ELEMENT * (elements.len() + 4) as f64 / vectors as f64);
    }
    let in_basis = |error: Error| error.at("option basis");
    check_search(elements.len() + 1, vectors, accuracy.bits, options.max_memory()).map_err(in_basis)?;
    let mut poll = || poll();
    let (mut evaluator, mut values) = (Evaluator::new(&mut poll), Vec::new());
    for vector in inputs.chunks(length) {
        evaluator.set_inputs(vector);
        // The constants come first, so that a fault is laid to the one that has it. Their values are kept.
        for (constant, source) in constants.iter().zip(&sources) {
            evaluator.value(constant, accuracy).map_err(|error| in_basis(error.at(source)))?;
        }
        values.extend(
            free.iter()
                .map(|&place| Value { definition: Some(vector[place].expression(place)), ..vector[place].clone() }),
        );
        for element in elements.iter() {
            values.push(evaluator.value(element, accuracy).map_err(in_basis)?);
        }
    }
    drop(evaluator);
    Ok(Table { inputs, values: values.into(), free: free.len(), elements })
}

/// The caller's values, with the expressions among them evaluated.
fn inputs(given: &Values, options: &Options, poll: &mut Poll) -> Result<Arc<[Value]>> {
    let mut values = options.balls(given);
    if values.iter().all(|value| value.definition.is_none()) {
        return Ok(values.into());
    }
    let numbers = values.clone();
    let unknowns = options.max_degree.map_or(values.len() / options.vectors.unwrap_or(1), |degree| degree + 1);
    let (accuracy, mut poll) = (accuracy(&numbers, unknowns, options), || poll());
    check_memory(
        || "evaluating the expressions".to_owned(),
        (values.len() + 64) as f64 * accuracy.bits,
        options.max_memory(),
    )?;
    let mut evaluator = Evaluator::new(&mut poll);
    evaluator.set_inputs(&numbers);
    for (place, value) in (1..).zip(&mut values) {
        let Some(expression) = value.definition.take() else { continue };
        let what = || format!("value {place}, {}", quoted(given.text_of(place - 1)));
        let evaluated = evaluator.value(&expression, accuracy).map_err(|error| error.at(what()))?;
        *value = Value { name: value.name.take(), ..evaluated };
    }
    Ok(values.into())
}

fn accuracy(values: &[Value], unknowns: usize, options: &Options) -> Accuracy {
    let digits = options.digits.map_or(DEFAULT_DIGITS[0] + DEFAULT_DIGITS[1] * unknowns as f64, |digits| digits as f64);
    Accuracy::to_match(values.iter()).unwrap_or(Accuracy::of_bits(digits * LOG2_10))
}

struct Basis {
    /// The places of the values that are not in it.
    free: Vec<usize>,
    constants: Vec<Arc<Expr>>,
    /// What to call each constant in an error.
    sources: Vec<String>,
    /// The constants, or their products.
    elements: Arc<[Arc<Expr>]>,
}

impl Basis {
    fn new(vector: &[Value], options: &Options) -> Result<Self> {
        let names = Names::new(vector.iter().map(|value| value.name.as_deref()).enumerate());
        let (mut constants, mut sources) = (Vec::new(), Vec::new());
        for text in split(options.basis.as_deref().unwrap_or("")) {
            constants
                .push(weighted(text, &names).map_err(|error| error.at(format!("option basis: {}", quoted(text))))?);
            sources.push(quoted(text));
        }
        let mut is_named = vec![false; vector.len()];
        constants.iter().flat_map(|(constant, _)| constant.inputs()).for_each(|place| is_named[place] = true);
        // With weights and nothing else to take products of, `find` takes the values.
        let leading = options.targets.unwrap_or(if options.basis.is_some() { vector.len() } else { 0 });
        if leading > vector.len() {
            refuse!("option targets: there are only {} values", vector.len());
        }
        let (free, rest): (Vec<usize>, Vec<usize>) =
            (0..vector.len()).filter(|&place| !is_named[place]).partition(|&place| place < leading);
        for place in rest {
            constants.push((Expr::clone(&vector[place].expression(place)), 1));
            sources.push(format!("value {}", place + 1));
        }
        let most = most_unknowns(options.max_memory());
        let elements = (constants.len() <= most).then(|| match options.weights() {
            Some(weights) => products(&constants, weights, most),
            None => Some(constants.iter().map(|(constant, _)| constant.clone()).collect()),
        });
        let Some(elements) = elements.flatten() else {
            refuse!(
                "option basis: it has over {most} elements, too many for max_memory ({})",
                amount(options.max_memory() as f64)
            );
        };
        let constants = constants.into_iter().map(|(constant, _)| constant.into()).collect();
        Ok(Self { free, constants, sources, elements: elements.into_iter().map(Arc::new).collect() })
    }
}

fn weighted(text: &str, names: &Names) -> Result<(Expr, u32)> {
    let (formula, weight) = text.rsplit_once(':').filter(|(_, weight)| !weight.contains('"')).unwrap_or((text, "1"));
    match weight.trim().parse() {
        Ok(weight) if weight <= MAX_WEIGHT => Ok((parse(formula, names)?, weight)),
        _ => refuse!("its weight must be a whole number from 0 to {MAX_WEIGHT}"),
    }
}

/// The parts between the commas that stand outside all brackets and quotes. The list may be in brackets itself.
fn split(list: &str) -> Vec<&str> {
    let list = list.trim();
    let inner =
        [('[', ']'), ('{', '}')].into_iter().find_map(|(open, close)| list.strip_prefix(open)?.strip_suffix(close));
    let (mut depth, mut in_quotes, mut escaped) = (0, false, false);
    let is_separator = |c: char| {
        in_quotes ^= c == '"' && !escaped;
        escaped = c == '\\' && !escaped;
        depth += if in_quotes { 0 } else { i64::from("([".contains(c)) - i64::from(")]".contains(c)) };
        c == ',' && depth == 0 && !in_quotes
    };
    inner.unwrap_or(list).split(is_separator).map(str::trim).filter(|part| !part.is_empty()).collect()
}

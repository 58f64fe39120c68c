//! The options of a call, set by name.

mod combination;
mod values;

use std::path::PathBuf;
use std::time::Duration;

use rug::{Integer, Rational};

use crate::error::{Result, quoted, refuse};
use crate::input::{Value, Values, normalise, parse_exact};
use crate::kernel::Isa;
use crate::limits::{
    DEFAULT_MEMORY, MAX_DEGREE, MAX_DIGITS, MAX_THREADS, MAX_VALUES, MAX_WEIGHT, TEXT_SHARE, amount, check_memory,
};
use crate::numeric::Radius;

use values::{bytes, choice, count, kernel, must_be, number, relation, switch, unquote};

const MAX_EFFORT: u64 = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Task {
    Find,
    Minpoly,
    Plan,
    Verify,
    Fit,
    Identify,
    Field,
}

/// The language of formulas.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Syntax {
    #[default]
    Plain,
    Mathematica,
    Maple,
    Gp,
    Python,
    Latex,
}

const SYNTAXES: [&str; 6] = ["plain", "mathematica", "maple", "gp", "python", "latex"];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Method {
    #[default]
    Fast,
    Multipair,
    Classic,
}

/// Options by name, as in the C interface and on the command line. None is needed to get an answer.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) task: Option<Task>,
    pub(crate) eps: Option<Rational>,
    pub(crate) max_coeff: Option<Rational>,
    pub(crate) max_norm: Option<Rational>,
    pub(crate) digits: Option<u64>,
    max_digits: Option<u64>,
    min_radius: Option<Radius>,
    pub(crate) method: Method,
    gamma: Option<Rational>,
    pub(crate) omega: Option<Rational>,
    pub(crate) max_chance: Option<Rational>,
    pub(crate) all: bool,
    /// Counted from 0.
    pub(crate) target: Option<usize>,
    gaussian: Option<bool>,
    pub(crate) vectors: Option<usize>,
    pub(crate) max_degree: Option<usize>,
    pub(crate) basis: Option<String>,
    pub(crate) weight: Option<u32>,
    pub(crate) max_weight: Option<u32>,
    pub(crate) targets: Option<usize>,
    pub(crate) syntax: Option<Syntax>,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) max_iterations: Option<u64>,
    max_memory: Option<u64>,
    pub(crate) threads: Option<usize>,
    pub(crate) checkpoint: Option<PathBuf>,
    pub(crate) effort: Option<u64>,
    pub(crate) kernel: Option<Isa>,
    pub(crate) evidence: bool,
    pub(crate) rewrite: Option<bool>,
    pub(crate) auto_digits: Option<bool>,
    /// Real parts and imaginary parts.
    pub(crate) relation: Option<(Vec<Integer>, Vec<Integer>)>,
    pub(crate) saved: Option<String>,
    pub(crate) watch_sigint: bool,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets one option. `docs/reference.md` lists them.
    ///
    /// # Errors
    /// Names an unknown option or a bad value. The options are then as they were.
    pub fn set(&mut self, name: &str, value: &str) -> Result<&mut Self> {
        match self.assign(name, value) {
            Ok(true) => Ok(self),
            Ok(false) => refuse!("unknown option {}", quoted(name)),
            Err(error) => Err(error.at(format!("option {name}"))),
        }
    }

    /// Whether `bytes` of text may be read as values under `max_memory`. Ask while a stream of unknown length comes in.
    ///
    /// # Errors
    /// Names the limit.
    pub fn check_text(&self, bytes: usize) -> Result<()> {
        if bytes as u64 > self.max_text() {
            refuse!(
                "the input is longer than {}, which is 1/{TEXT_SHARE} of max_memory",
                amount(self.max_text() as f64)
            );
        }
        check_memory(|| "reading the input".to_owned(), 8.0 * bytes as f64, self.max_memory())
    }

    pub(crate) fn max_text(&self) -> u64 {
        self.max_memory() / TEXT_SHARE
    }

    /// Returns whether the name is known.
    fn assign(&mut self, name: &str, value: &str) -> Result<bool> {
        let size = |most: u64| count(value, 1, most).map(|count| Some(count as usize));
        match name {
            "task" => {
                let tasks =
                    [Task::Find, Task::Minpoly, Task::Plan, Task::Verify, Task::Fit, Task::Identify, Task::Field];
                self.task =
                    Some(tasks[choice(value, &["find", "minpoly", "plan", "verify", "fit", "identify", "field"])?]);
            }
            "method" => {
                let methods = [Method::Fast, Method::Multipair, Method::Classic];
                self.method = methods[choice(value, &["fast", "multipair", "classic"])?];
            }
            "eps" => self.eps = Some(number(value, "above 0", |x| *x > 0)?),
            "max_coeff" => self.max_coeff = Some(number(value, "at least 1", |x| *x >= 1)?),
            "max_norm" => self.max_norm = Some(number(value, "at least 1", |x| *x >= 1)?),
            "gamma" => {
                let large_enough = |x: &Rational| *x > 0 && *x <= 1000 && x.clone().square() * 3 > 4;
                self.gamma = Some(number(value, "above 2/√3 = 1.1547005383792515… and at most 1000", large_enough)?);
            }
            "omega" => self.omega = Some(number(value, "between 0 and 1", |x| *x > 0 && *x < 1)?),
            "max_chance" => self.max_chance = Some(number(value, "above 0 and at most 1", |x| *x > 0 && *x <= 1)?),
            "time_limit" => {
                let seconds = number(value, "a number of seconds, 0 or more", |x| *x >= 0)?.to_f64();
                self.time_limit = Some(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
            }
            "digits" => self.digits = Some(count(value, 1, MAX_DIGITS as u64)?),
            "max_digits" => self.max_digits = Some(count(value, 1, MAX_DIGITS as u64)?),
            "min_radius" => {
                self.min_radius = Some(Radius::new(parse_exact(value)?).ok_or_else(|| must_be(value, "0 or more"))?)
            }
            "target" => self.target = size(MAX_VALUES as u64)?.map(|place| place - 1),
            "vectors" => self.vectors = size(MAX_VALUES as u64)?,
            "max_degree" => self.max_degree = size(MAX_DEGREE)?,
            "basis" => self.basis = Some(normalise(value).into_owned()),
            "weight" => self.weight = Some(count(value, 0, MAX_WEIGHT.into())? as u32),
            "max_weight" => self.max_weight = Some(count(value, 0, MAX_WEIGHT.into())? as u32),
            "targets" => self.targets = size(MAX_VALUES as u64)?,
            "syntax" => {
                let all =
                    [Syntax::Plain, Syntax::Mathematica, Syntax::Maple, Syntax::Gp, Syntax::Python, Syntax::Latex];
                self.syntax = Some(all[choice(value, &SYNTAXES)?]);
            }
            "threads" => self.threads = size(MAX_THREADS)?,
            "max_iterations" => self.max_iterations = Some(count(value, 1, u64::MAX)?),
            "max_memory" => self.max_memory = Some(bytes(value)?),
            "effort" => self.effort = Some(count(value, 0, MAX_EFFORT)?),
            "all" => self.all = switch(value)?,
            "gaussian" => self.gaussian = Some(switch(value)?),
            "evidence" => self.evidence = switch(value)?,
            "rewrite" => self.rewrite = Some(switch(value)?),
            "auto_digits" => self.auto_digits = Some(switch(value)?),
            "watch_sigint" => self.watch_sigint = switch(value)?,
            "checkpoint" if value.is_empty() => refuse!("the path is empty"),
            "checkpoint" => self.checkpoint = Some(value.into()),
            "kernel" => self.kernel = kernel(value)?,
            "relation" => self.relation = Some(relation(value)?),
            "saved" => self.saved = Some(value.to_owned()),
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Reads `name=value` pairs parted by spaces or semicolons. A name alone means `true`.
    /// A value in double quotes may hold anything, with a backslash before each quote or backslash in it.
    pub(crate) fn from_text(text: &str) -> Result<Self> {
        let is_gap = |c: char| c.is_whitespace() || c == ';';
        let mut options = Self::new();
        let mut rest = text.trim_start_matches(is_gap);
        while !rest.is_empty() {
            let (name, after) = rest.split_at(rest.find(|c| c == '=' || is_gap(c)).unwrap_or(rest.len()));
            let value;
            (value, rest) = match after.trim_start_matches(' ').strip_prefix('=').map(|v| v.trim_start_matches(' ')) {
                None => ("true".to_owned(), after),
                Some(text) if text.starts_with('"') => {
                    unquote(&text[1..]).map_err(|e| e.at(format!("option {}", quoted(name))))?
                }
                Some(text) => {
                    let (value, rest) = text.split_at(text.find(is_gap).unwrap_or(text.len()));
                    (value.to_owned(), rest)
                }
            };
            options.set(name, &value)?;
            rest = rest.trim_start_matches(is_gap);
        }
        Ok(options)
    }

    /// The task named, or the one that the other options imply.
    pub(crate) fn task(&self) -> Task {
        self.task.unwrap_or(match (self.relation.is_some() || self.saved.is_some(), self.max_degree) {
            (true, _) => Task::Verify,
            (false, Some(_)) => Task::Minpoly,
            (false, None) if self.targets.is_some() || self.rewrite == Some(true) => Task::Fit,
            (false, None) => Task::Find,
        })
    }

    /// The balls of `values` under the options on accuracy.
    pub(crate) fn balls(&self, values: &Values) -> Vec<Value> {
        let mut balls = values.balls(self.digits);
        if let Some(digits) = self.max_digits {
            balls.iter_mut().for_each(|value| *value = value.with_max_digits(digits));
        }
        if let Some(least) = &self.min_radius {
            balls.iter_mut().for_each(|value| *value = value.with_min_radius(least));
        }
        balls
    }

    /// The weights of the products that make up the basis, if it is one of products.
    pub(crate) fn weights(&self) -> Option<std::ops::RangeInclusive<u32>> {
        self.weight.map(|weight| weight..=weight).or(self.max_weight.map(|most| 0..=most))
    }

    pub(crate) fn gaussian(&self) -> bool {
        self.gaussian == Some(true)
    }

    /// Those of [`Options::shaping`] that say what a claim is about, with their defaults.
    pub(crate) const SUBJECT: &[(&str, Option<&str>)] = &[
        ("vectors", Some("1")),
        ("gaussian", Some("false")),
        ("target", None),
        ("max_degree", None),
        ("basis", None),
        ("weight", None),
        ("max_weight", None),
        ("targets", None),
        ("syntax", Some("plain")),
        ("rewrite", Some("false")),
    ];

    /// The options that a claim depends on, each with its value if that is given.
    pub(crate) fn shaping(&self) -> Vec<(&'static str, Option<String>)> {
        fn text(value: &Option<impl ToString>) -> Option<String> {
            value.as_ref().map(ToString::to_string)
        }
        vec![
            ("digits", text(&self.digits)),
            ("max_digits", text(&self.max_digits)),
            ("min_radius", text(&self.min_radius.as_deref())),
            ("vectors", text(&self.vectors)),
            ("gaussian", text(&self.gaussian)),
            ("target", text(&self.target.map(|target| target + 1))),
            ("max_degree", text(&self.max_degree)),
            ("max_coeff", text(&self.max_coeff)),
            ("max_norm", text(&self.max_norm)),
            ("max_chance", text(&self.max_chance)),
            ("eps", text(&self.eps)),
            ("basis", self.basis.clone()),
            ("weight", text(&self.weight)),
            ("max_weight", text(&self.max_weight)),
            ("targets", text(&self.targets)),
            ("rewrite", text(&self.rewrite)),
            ("auto_digits", text(&self.auto_digits)),
            ("syntax", text(&self.syntax.map(|syntax| SYNTAXES[syntax as usize]))),
        ]
    }

    /// The default, 2/√3 + 10⁻¹⁰, is the one with which the paper's iteration counts come out.
    pub(crate) fn gamma(&self) -> Rational {
        self.gamma.clone().unwrap_or_else(|| (1_154_700_538_479_251_529_018_297_561_u128, 10_u128.pow(27)).into())
    }

    pub(crate) fn max_memory(&self) -> u64 {
        self.max_memory.unwrap_or(DEFAULT_MEMORY)
    }
}

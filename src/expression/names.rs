//! The words of an expression: the caller's names, and the constants and functions as each system spells them.

use std::collections::HashMap;

use rug::Rational;

use super::{Constant, Expr, Function};
use crate::error::{Result, quoted, refuse};

/// The largest order of a zeta value, a polylogarithm or a Clausen function, and the largest weight of a multiple zeta.
const MAX_ORDER: u32 = 1000;

/// The input values that an expression may name. They come before the built-in words.
#[derive(Default)]
pub(crate) struct Names {
    /// By the name without its spaces. `None` where two values share a name.
    known: HashMap<String, Option<Expr>>,
}

impl Names {
    /// Each value with its place. One without a name is called `x1`, `x2` and so on.
    pub fn new<'a>(values: impl IntoIterator<Item = (usize, Option<&'a str>)>) -> Self {
        let mut known = HashMap::new();
        for (place, name) in values {
            let name = name.map_or_else(|| format!("x{}", place + 1), str::to_owned);
            known.entry(squeezed(&name)).and_modify(|twin| *twin = None).or_insert(Some(Expr::Input(place, name)));
        }
        Self { known }
    }

    pub(super) fn get(&self, name: &str) -> Result<Option<Expr>> {
        match self.known.get(&squeezed(name)) {
            Some(None) => refuse!("several values are called {}", quoted(name)),
            found => Ok(found.cloned().flatten()),
        }
    }
}

fn squeezed(name: &str) -> String {
    name.split_whitespace().collect()
}

pub(super) fn constant(word: &str) -> Option<Expr> {
    Some(Expr::Constant(match word {
        "pi" | "Pi" | "PI" | "π" => Constant::Pi,
        "e" | "E" => Constant::E,
        "i" | "I" => Constant::I,
        "euler" | "Euler" | "EulerGamma" | "euler_gamma" | "gamma" | "γ" => Constant::Euler,
        "catalan" | "Catalan" => Constant::Catalan,
        _ => return None,
    }))
}

/// The function `word` at `arguments`. Forms on which the systems disagree are refused.
pub(super) fn call(word: &str, arguments: Vec<Expr>) -> Result<Expr> {
    let order = |x: &Expr| match x.as_count(MAX_ORDER).filter(|&order| order >= 1) {
        Some(order) => Ok(order),
        None => refuse!("the order of {word} must be a whole number from 1 to {MAX_ORDER}"),
    };
    let clausen = |order: u32, sine: bool, angle: &Expr| match angle.as_multiple_of_pi() {
        Some(angle) => Ok(Expr::Clausen { order, sine, angle }),
        None => refuse!("the angle of {word} must be a rational multiple of pi"),
    };
    match (word.to_lowercase().as_str(), &arguments[..]) {
        ("zeta", [_, _, ..]) if word == "Zeta" => {
            refuse!(
                "Zeta with several arguments is another function in each system; for a multiple zeta value write zeta"
            )
        }
        ("zeta" | "ζ" | "zetamult" | "multizeta" | "mzv", _) => {
            let orders: Vec<u32> = arguments.iter().map(order).collect::<Result<_>>()?;
            if orders.iter().fold(0, |sum: u32, &order| sum.saturating_add(order)) > MAX_ORDER {
                refuse!("the weight of {word} is beyond the limit of {MAX_ORDER}");
            }
            Ok(Expr::Zeta(orders))
        }
        ("polylog" | "li", [n, x]) => Ok(Expr::Polylog(order(n)?, x.clone().into())),
        ("clausen" | "cl", [n, angle]) => clausen(order(n)?, order(n)? % 2 == 0, angle),
        ("clsin", [n, angle]) => clausen(order(n)?, true, angle),
        ("clcos", [n, angle]) => clausen(order(n)?, false, angle),
        ("rational", [p, q]) => Ok(Expr::Product(vec![p.clone(), q.clone().reciprocal()])),
        (name, [x]) => elementary(name, word, x.clone()).ok_or_else(|| unknown(word, 1)),
        _ => Err(unknown(word, arguments.len())),
    }
}

fn unknown(word: &str, count: usize) -> crate::error::Error {
    crate::error::Error::new(format!(
        "there is no function {} of {count} argument{}",
        quoted(word),
        if count == 1 { "" } else { "s" }
    ))
}

fn elementary(name: &str, word: &str, x: Expr) -> Option<Expr> {
    let inverse = |x: Expr| Expr::Product(vec![Expr::integer(1), x.reciprocal()]);
    let right_angle = || Expr::Constant(Constant::Pi).scaled(Rational::from((1, 2)));
    let function = match name {
        "sqrt" => Function::Sqrt,
        "exp" => Function::Exp,
        "log" | "ln" => Function::Log,
        "sin" => Function::Sin,
        "cos" => Function::Cos,
        "tan" => Function::Tan,
        "asin" | "arcsin" => Function::Asin,
        "acos" | "arccos" => Function::Acos,
        "atan" | "arctan" => Function::Atan,
        "gamma" | "γ" => Function::Gamma,
        "sec" => return Some(inverse(x.call(Function::Cos))),
        "csc" => return Some(inverse(x.call(Function::Sin))),
        "cot" | "cotan" => return Some(Expr::Sum(vec![right_angle(), x.negated()]).call(Function::Tan)),
        "asec" | "arcsec" => return Some(inverse(x).call(Function::Acos)),
        "acsc" | "arccsc" => return Some(inverse(x).call(Function::Asin)),
        // Maple's runs from 0 to π, and the others' from −π/2 to π/2.
        "arccot" if word == name => return Some(Expr::Sum(vec![right_angle(), x.call(Function::Atan).negated()])),
        "acot" | "arccot" => return Some(inverse(x).call(Function::Atan)),
        _ => return None,
    };
    Some(x.call(function))
}

//! The grammar of an expression, which covers Mathematica's, Maple's, GP's and Python's.

use rug::Integer;

use super::Expr;
use super::names::{self, Names};
use crate::error::{Error, Result, quoted, refuse};
use crate::limits::MAX_NESTING;

/// The longest text, which bounds the time that reading and evaluating can take.
const MAX_LENGTH: usize = 100_000;
/// The highest degree under `rootof`.
const MAX_ROOT_DEGREE: usize = 12;
/// What Python's users write before a constant or a function.
const MODULES: [&str; 7] = ["math.", "mpmath.", "mp.", "numpy.", "np.", "sympy.", "sp."];

pub(crate) fn parse(text: &str, names: &Names) -> Result<Expr> {
    if text.len() > MAX_LENGTH {
        refuse!("it is longer than the limit of {MAX_LENGTH} characters");
    }
    if let Some(input) = names.get(text)? {
        return Ok(input);
    }
    let mut parser = Parser { rest: text, names, depth: 0 };
    let expression = parser.sum()?;
    if parser.rest.trim().is_empty() { Ok(expression) } else { Err(parser.unexpected()) }
}

struct Parser<'a> {
    rest: &'a str,
    names: &'a Names,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, symbol: &str) -> bool {
        self.rest.trim_start().strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.unexpected()) }
    }

    fn unexpected(&self) -> Error {
        match self.rest.trim() {
            "" => Error::new("it ends too early"),
            rest => Error::new(format!("{} was not expected", quoted(rest))),
        }
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let word;
        (word, self.rest) = self.rest.split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        word
    }

    fn sum(&mut self) -> Result<Expr> {
        let mut terms = vec![self.product()?];
        while self.rest.trim_start().starts_with(['+', '-']) {
            terms.push(self.product()?);
        }
        Ok(if terms.len() == 1 { terms.remove(0) } else { Expr::Sum(terms) })
    }

    /// With its sign. As in Mathematica, a space before a name or a parenthesis multiplies.
    fn product(&mut self) -> Result<Expr> {
        let minus = !self.eat("+") && self.eat("-");
        let mut factors = vec![self.power()?];
        loop {
            let next = self.rest.trim_start();
            let is_implied = next.len() < self.rest.len() && next.starts_with(|c: char| c.is_alphabetic() || c == '(');
            if self.eat("/") {
                factors.push(self.power()?.reciprocal());
            } else if self.eat("*") || is_implied {
                factors.push(self.power()?);
            } else {
                let product = if factors.len() == 1 { factors.remove(0) } else { Expr::Product(factors) };
                return Ok(if minus { product.negated() } else { product });
            }
        }
    }

    /// Every way down passes through here.
    fn power(&mut self) -> Result<Expr> {
        if self.depth > MAX_NESTING {
            refuse!("it is nested deeper than the limit of {MAX_NESTING}");
        }
        self.depth += 1;
        let power = if self.eat("-") {
            self.power()?.negated()
        } else {
            let base = self.atom()?;
            if self.eat("^") || self.eat("**") { Expr::Power(base.into(), self.power()?.into()) } else { base }
        };
        self.depth -= 1;
        Ok(power)
    }

    fn atom(&mut self) -> Result<Expr> {
        self.rest = self.rest.trim_start();
        if self.eat("(") {
            let inner = self.sum()?;
            self.expect(")").map(|()| inner)
        } else if self.eat("\"") {
            self.quoted_name()
        } else if self.rest.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            self.number()
        } else {
            self.word()
        }
    }

    fn number(&mut self) -> Result<Expr> {
        let text = self.take_while(|c| c.is_alphanumeric() || c == '.');
        match text.strip_suffix('j').unwrap_or(text).parse::<Integer>() {
            Ok(n) if text.ends_with('j') => {
                Ok(Expr::Product(vec![Expr::Integer(n), Expr::Constant(super::Constant::I)]))
            }
            Ok(n) => Ok(Expr::Integer(n)),
            Err(_) => refuse!("{} is no integer; write a fraction, or give it a name among the values", quoted(text)),
        }
    }

    /// After the opening quote; a backslash stands before each quote or backslash in the name.
    fn quoted_name(&mut self) -> Result<Expr> {
        let (mut name, mut chars) = (String::new(), self.rest.chars());
        while let Some(c) = chars.next() {
            if c == '"' {
                self.rest = chars.as_str();
                return self.names.get(&name)?.ok_or_else(|| unknown(&name));
            }
            name.extend(if c == '\\' { chars.next() } else { Some(c) });
        }
        refuse!("its quotes never close")
    }

    fn word(&mut self) -> Result<Expr> {
        self.rest = MODULES.iter().find_map(|module| self.rest.strip_prefix(module)).unwrap_or(self.rest);
        let start = self.rest;
        let word = self.take_while(|c| c.is_alphanumeric() || c == '_');
        let close = match self.rest.chars().next() {
            _ if word.is_empty() => return Err(self.unexpected()),
            Some('(') => ")",
            Some('[') => "]",
            _ => return self.names.get(word)?.or_else(|| names::constant(word)).ok_or_else(|| unknown(word)),
        };
        // A name such as j[box, 1] or log(2).
        if let Some(end) = self.rest.find(close).map(|at| word.len() + at + 1)
            && let Some(input) = self.names.get(&start[..end])?
        {
            self.rest = &start[end..];
            return Ok(input);
        }
        self.rest = &self.rest[1..];
        let call = if word == "rootof" { self.root()? } else { names::call(word, self.arguments()?)? };
        self.expect(close).map(|()| call)
    }

    /// GP and Python put the arguments of a multiple zeta value in brackets.
    fn arguments(&mut self) -> Result<Vec<Expr>> {
        let (is_listed, mut arguments) = (self.eat("["), vec![self.sum()?]);
        while self.eat(",") {
            arguments.push(self.sum()?);
        }
        if is_listed { self.expect("]").map(|()| arguments) } else { Ok(arguments) }
    }

    /// A polynomial in x, and which of its real roots.
    fn root(&mut self) -> Result<Expr> {
        let mut inner = Parser { names: &Names::new([(0, Some("x"))]), ..*self };
        let arguments = inner.arguments()?;
        self.rest = &self.rest[self.rest.len() - inner.rest.len()..];
        match &arguments[..] {
            [p, index] => p.as_polynomial(MAX_ROOT_DEGREE).zip(index.as_count(MAX_ROOT_DEGREE as u32)),
            _ => None,
        }
        .map(|(p, index)| Expr::Root(crate::numeric::polynomial::primitive(p), index as usize))
        .ok_or_else(|| {
            Error::new(format!("rootof takes a polynomial in x, of degree up to {MAX_ROOT_DEGREE}, and a count"))
        })
    }
}

fn unknown(name: &str) -> Error {
    Error::new(format!("the name {} is unknown", quoted(name)))
}

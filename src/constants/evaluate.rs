//! An expression to a ball, at rising precision until that is as narrow as the other values call for.

use std::collections::HashMap;
use std::f64::consts::LOG2_10;
use std::sync::Arc;

use rug::ops::Pow;
use rug::{Float, Rational};

use super::number::Number;
use super::work::{self, Meter, Poll};
use super::{algebraic, bessel, elementary, elliptic, hurwitz, polylog};
use crate::error::{Error, Result, refuse};
use crate::expression::{Constant, Expr};
use crate::input::{Reading, Value};
use crate::limits::MAX_EXPONENT;
use crate::numeric::{Ball, Interval, Rectangle, log2, size};

/// Bits by which a constant is more accurate than the values, so that it adds nothing to their errors.
const GUARD_BITS: f64 = 32.0;
/// Bits that a first attempt allows for rounding errors.
const ROUNDING_BITS: u32 = 48;
/// Cancellation gets this many further attempts, each with twice the bits.
const RETRIES: u32 = 3;
/// A rational longer than this goes on as an interval.
const MAX_EXACT_BITS: i64 = 1 << 19;

/// How narrow a ball must be: by this many bits, and with a radius below 2^`log2_radius`.
#[derive(Clone, Copy)]
pub(crate) struct Accuracy {
    pub bits: f64,
    pub log2_radius: f64,
}

impl Accuracy {
    pub fn of_bits(bits: f64) -> Self {
        Self { bits, log2_radius: f64::INFINITY }
    }

    /// Beyond that of the best of `values`; `None` if none of them has any digits to match.
    pub fn to_match<'a>(values: impl Iterator<Item = &'a Value>) -> Option<Self> {
        let sizes = values.map(Value::log2_sizes).filter(|(mid, radius)| mid > radius && radius.is_finite());
        let (bits, radius) =
            sizes.map(|(mid, radius)| (mid - radius, radius)).reduce(|a, b| (a.0.max(b.0), a.1.min(b.1)))?;
        Some(Self { bits: bits + GUARD_BITS, log2_radius: radius - GUARD_BITS })
    }

    /// The bits that a number of this size needs. One that dwarfs the values can't cancel against them anyway.
    fn bits_at(self, log2_size: f64) -> f64 {
        (log2_size - self.log2_radius).clamp(self.bits, 2.0 * self.bits)
    }
}

pub(crate) struct Evaluator<'a> {
    /// The vector of values that names refer to.
    inputs: &'a [Value],
    precision: u32,
    /// The special functions, at each precision; and apart those that depend on the inputs.
    known: [HashMap<(Expr, u32), Number>; 2],
    poll: &'a mut Poll<'a>,
}

impl<'a> Evaluator<'a> {
    /// An error from `poll`, which is asked before each costly step, ends the evaluation.
    pub fn new(poll: &'a mut Poll<'a>) -> Self {
        Self { inputs: &[], precision: 0, known: Default::default(), poll }
    }

    pub fn set_inputs(&mut self, inputs: &'a [Value]) {
        self.inputs = inputs;
        self.known[1].clear();
    }

    pub fn value(&mut self, expression: &Arc<Expr>, accuracy: Accuracy) -> Result<Value> {
        if let Expr::Input(place, _) = **expression {
            return Ok(Value { definition: Some(Arc::clone(expression)), ..self.inputs[place].clone() });
        }
        let is_limited = expression.inputs().iter().any(|&place| !self.inputs[place].is_exact());
        let (re, im) = match self.narrow(expression, accuracy, if is_limited { 0 } else { RETRIES })? {
            Number::Exact(rational) => (Ball::exact(rational.into()), None),
            Number::Near(z) => (z.re.to_ball(), (!z.im.is_zero()).then(|| z.im.to_ball())),
        };
        let reading = if is_limited { Reading::Derived } else { Reading::Computed };
        Ok(Value { im, reading, definition: Some(Arc::clone(expression)), ..Value::real(re) })
    }

    /// `None` if it has no real value, or none that can be had. Only the poll gives an error.
    pub fn real(&mut self, expression: &Expr, bits: f64) -> Result<Option<Interval>> {
        let retries = if expression.inputs().is_empty() { RETRIES } else { 0 };
        match self.narrow(expression, Accuracy::of_bits(bits), retries).map(|number| self.near(number)) {
            Ok(z) => Ok(z.im.is_zero().then_some(z.re)),
            Err(_) => self.poll().map(|()| None),
        }
    }

    pub fn poll(&mut self) -> Result<()> {
        (self.poll)()
    }

    fn narrow(&mut self, expression: &Expr, accuracy: Accuracy, retries: u32) -> Result<Number> {
        self.precision = (accuracy.bits as u32 + ROUNDING_BITS).next_multiple_of(64);
        for _ in 0..retries {
            match self.evaluate(expression) {
                Ok(Number::Near(z)) if !is_narrow(&z, accuracy.bits_at(log2(&z.most()))) => {}
                // With more bits, a ball may clear the pole that it held.
                Err(_) if self.precision < 4096 => (self.poll)()?,
                done => return done,
            }
            self.precision += self.precision.clamp(256, 8192);
        }
        match self.evaluate(expression)? {
            // What is in truth zero never becomes narrow, only small.
            Number::Near(z) if retries > 0 && !is_narrow(&z, accuracy.bits) && log2(&z.most()) > -accuracy.bits => {
                refuse!("too many of its digits cancel for it to be evaluated")
            }
            number => Ok(number),
        }
    }

    fn near(&self, number: Number) -> Rectangle {
        number.into_rectangle(self.precision)
    }

    fn rectangle(&mut self, expression: &Expr) -> Result<Rectangle> {
        self.evaluate(expression).map(|number| self.near(number))
    }

    fn evaluate(&mut self, expression: &Expr) -> Result<Number> {
        let number = match expression {
            Expr::Integer(n) => Number::Exact(n.into()),
            Expr::Negative(x) => match self.evaluate(x)? {
                Number::Exact(rational) => Number::Exact(-rational),
                Number::Near(z) => Number::Near(-z),
            },
            Expr::Reciprocal(x) => self.evaluate(x).and_then(|x| self.reciprocal(x))?,
            Expr::Sum(terms) => self.fold(terms, |a, b| a + b, |a, b| a + b)?,
            Expr::Product(factors) => self.fold(factors, |a, b| a * b, |a, b| a * b)?,
            _ => {
                let (key, shelf) = ((expression.clone(), self.precision), usize::from(!expression.inputs().is_empty()));
                if !self.known[shelf].contains_key(&key) {
                    (self.poll)()?;
                    let number = self.special(expression).and_then(|number| self.within_limits(number))?;
                    self.known[shelf].insert(key.clone(), number);
                }
                self.known[shelf][&key].clone()
            }
        };
        self.within_limits(number)
    }

    fn fold(
        &mut self,
        parts: &[Expr],
        exact: fn(Rational, Rational) -> Rational,
        near: fn(&Rectangle, &Rectangle) -> Rectangle,
    ) -> Result<Number> {
        let mut whole = self.evaluate(&parts[0])?;
        for part in &parts[1..] {
            let next = match (whole, self.evaluate(part)?) {
                (Number::Exact(a), Number::Exact(b)) => Number::Exact(exact(a, b)),
                (a, b) => Number::Near(near(&self.near(a), &self.near(b))),
            };
            whole = self.within_limits(next)?;
        }
        Ok(whole)
    }

    fn within_limits(&self, number: Number) -> Result<Number> {
        let is_modest =
            |x: &Float| x.is_zero() || (x.is_finite() && log2(&x.as_abs()).abs() < MAX_EXPONENT as f64 * LOG2_10);
        match number {
            Number::Exact(ref rational) if exact_bits(rational) <= MAX_EXACT_BITS => Ok(number),
            _ => match self.near(number) {
                z if z.re.is_finite() && z.im.is_finite() && is_modest(&z.re.most()) && is_modest(&z.im.most()) => {
                    Ok(Number::Near(z))
                }
                _ => refuse!("its exponent is beyond the limit of ±{MAX_EXPONENT}"),
            },
        }
    }

    fn reciprocal(&self, x: Number) -> Result<Number> {
        Number::whole(1)
            .over(&x, self.precision)
            .ok_or_else(|| Error::new("it divides by what may be zero, which is a pole"))
    }

    fn special(&mut self, expression: &Expr) -> Result<Number> {
        let bits = self.precision;
        Ok(Number::Near(match expression {
            Expr::Input(place, _) => return Ok(self.input(&self.inputs[*place])),
            Expr::Power(base, exponent) => return self.power(base, exponent),
            Expr::Constant(Constant::Pi) => elementary::pi(bits).into(),
            Expr::Constant(Constant::E) => elementary::exp(&Interval::around(bits, 1).into()),
            Expr::Constant(Constant::I) => Rectangle { re: Interval::around(bits, 0), im: Interval::around(bits, 1) },
            Expr::Constant(Constant::Euler) => Interval::around(bits, rug::float::Constant::Euler).into(),
            Expr::Constant(Constant::Catalan) => Interval::around(bits, rug::float::Constant::Catalan).into(),
            Expr::Constant(Constant::Phi) => algebraic::real_root(&[-1, -1, 1].map(Into::into), 2, bits)?.into(),
            Expr::Call(function, x) => elementary::apply(*function, &self.rectangle(x)?)?,
            Expr::Elliptic(kind, m) => elliptic::elliptic(*kind, self.evaluate(m)?, bits, self.poll)?,
            Expr::Root(p, index) => algebraic::real_root(p, *index, bits)?.into(),
            _ => self.series(expression)?,
        }))
    }

    /// The functions that are sums of our own.
    fn series(&mut self, expression: &Expr) -> Result<Rectangle> {
        let bits = self.precision;
        work::check_precision(bits)?;
        Ok(match expression {
            Expr::Zeta(orders) => polylog::zeta(orders, bits, &mut self.meter())?,
            Expr::Polylog(order, z) => polylog::polylog(*order, self.evaluate(z)?, bits, &mut self.meter())?,
            Expr::Clausen { order, sine, angle } => {
                let Rectangle { re, im } = polylog::on_circle(*order, &self.angle(angle)?, &mut self.meter())?;
                (if *sine { im } else { re }).into()
            }
            Expr::Goncharov(letters, z) => {
                let end = self.evaluate(z)?;
                let values = letters.iter().map(|letter| (letter != &**z).then(|| self.evaluate(letter)).transpose());
                polylog::goncharov(values.collect::<Result<_>>()?, end, bits, &mut self.meter())?
            }
            Expr::Harmonic(word, x) => self.rectangle(&Expr::harmonic_as_goncharov(word, x))?,
            Expr::Hurwitz(order, a) => hurwitz::hurwitz(*order, &self.shift(a)?, bits, &mut self.meter())?.into(),
            Expr::Polygamma(order, a) => hurwitz::polygamma(*order, &self.shift(a)?, bits, &mut self.meter())?.into(),
            Expr::Bessel { order, is_modified, x } => {
                bessel::bessel(*order, *is_modified, &self.rectangle(x)?, &mut self.meter())?
            }
            Expr::Dirichlet(d, order) => hurwitz::dirichlet(*d, *order, bits, &mut self.meter())?.into(),
            _ => unreachable!("`evaluate` and `special` take the rest"),
        })
    }

    fn meter(&mut self) -> Meter<'_, 'a> {
        Meter::new(self.poll)
    }

    fn angle(&mut self, angle: &Expr) -> Result<Interval> {
        if let Some(multiple) = angle.as_multiple_of_pi() {
            return Ok(polylog::angle(multiple, self.precision));
        }
        match self.rectangle(angle)? {
            z if z.im.is_zero() => Ok(z.re),
            _ => refuse!("the angle of clausen must be real"),
        }
    }

    fn shift(&mut self, a: &Expr) -> Result<Rational> {
        match self.evaluate(a)?.sharpened() {
            Number::Exact(a) => Ok(a),
            Number::Near(_) => refuse!("the last argument of hurwitz or psi must be an exact rational"),
        }
    }

    fn input(&self, value: &Value) -> Number {
        if value.is_exact() && !value.is_complex() && value.re.mid.log2().abs() < MAX_EXACT_BITS as f64 {
            return Number::Exact(value.re.mid.to_rational());
        }
        let part = |ball: &Ball| Interval::of_ball(self.precision, ball);
        Number::Near(Rectangle { re: part(&value.re), im: part(value.im.as_ref().unwrap_or(const { &Ball::ZERO })) })
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Result<Number> {
        let (base, exponent) = (self.evaluate(base)?, self.evaluate(exponent)?);
        let whole =
            if let Number::Exact(k) = &exponent { k.is_integer().then(|| k.numer().to_i32()).flatten() } else { None };
        let Some(whole) = whole else {
            let (base, exponent) = (self.near(base), self.near(exponent));
            if base.most().is_zero() && exponent.re.low > 0 {
                return Ok(Number::Exact(0.into()));
            }
            return Ok(Number::Near(elementary::exp(&(&elementary::log(&base)? * &exponent))));
        };
        let (base, count) = (if whole < 0 { self.reciprocal(base)? } else { base }, whole.unsigned_abs());
        match base {
            Number::Exact(base) if exact_bits(&base) * i64::from(count) <= MAX_EXACT_BITS => {
                Ok(Number::Exact(base.pow(count)))
            }
            _ => {
                let base = self.near(base);
                (0..=count.max(1).ilog2()).rev().try_fold(Number::Exact(1.into()), |power, bit| {
                    let power = self.near(power);
                    let square = &power * &power;
                    self.within_limits(Number::Near(if count >> bit & 1 == 1 { &square * &base } else { square }))
                })
            }
        }
    }
}

fn exact_bits(x: &Rational) -> i64 {
    size::bits(x.numer()) + size::bits(x.denom())
}

fn is_narrow(z: &Rectangle, bits: f64) -> bool {
    let spread = (z - &z.mid()).most();
    spread.is_zero() || log2(&spread) < log2(&z.most()) - bits
}

//! The functions that MPFR has, on intervals and rectangles. Each takes the principal branch.

use std::cmp::Ordering;

use rug::Float;
use rug::float::{Constant, Round};

use crate::error::{Error, Result, refuse};
use crate::expression::Function;
use crate::numeric::{Interval, Rectangle, up};

/// MPFR's gamma and erf can't be interrupted, and the first takes about a minute at this many bits.
const MAX_GAMMA_BITS: u32 = 70_000;
/// Beyond these, gamma and erfc are beyond the limit on exponents.
const MAX_GAMMA_ARGUMENT: f64 = 2e6;
const MAX_ERFC_ARGUMENT: f64 = 1e4;

type InPlace = fn(&mut Float, Round) -> Ordering;

pub(super) fn apply(function: Function, z: &Rectangle) -> Result<Rectangle> {
    let real = || if z.im.is_zero() { Ok(&z.re) } else { Err(Error::new("this function takes only real arguments")) };
    let within_one = || match real()? {
        x if x.low >= -1 && x.high <= 1 => Ok(x),
        _ => refuse!("the argument of asin or acos may lie outside [-1, 1], on a branch cut"),
    };
    Ok(match function {
        Function::Sqrt => sqrt(z)?,
        Function::Exp => exp(z),
        Function::Log => log(z)?,
        Function::Sin => sin_cos(z).0,
        Function::Cos => sin_cos(z).1,
        Function::Tan => {
            let (sin, cos) = sin_cos(z);
            sin.over(&cos).ok_or_else(|| Error::new("the argument of tan, cot or tanh may be a pole"))?
        }
        Function::Asin => rising(within_one()?, Float::asin_round).into(),
        Function::Acos => falling(within_one()?, Float::acos_round).into(),
        Function::Atan => rising(real()?, Float::atan_round).into(),
        Function::Arccot => arccot(real()?)?.into(),
        Function::Sinh => -times_i(sin_cos(&times_i(z.clone())).0),
        Function::Cosh => sin_cos(&times_i(z.clone())).1,
        Function::Tanh if z.im.is_zero() => rising(&z.re, Float::tanh_round).into(),
        Function::Tanh => -times_i(apply(Function::Tan, &times_i(z.clone()))?),
        Function::Asinh => asinh(z)?,
        Function::Acosh => acosh(z)?,
        Function::Atanh => atanh(z)?,
        Function::Cbrt => cbrt(z)?,
        Function::Re => z.re.clone().into(),
        Function::Im => z.im.clone().into(),
        Function::Abs => rising(&z.norm(), Float::sqrt_round).into(),
        Function::Gamma => gamma(real()?)?.into(),
        Function::Erf | Function::Erfc if z.precision() > MAX_GAMMA_BITS => {
            refuse!("erf is evaluated to 20,000 digits at most; give its value, or lower max_digits")
        }
        Function::Erfc if z.re.high > MAX_ERFC_ARGUMENT => refuse!("the argument of erfc is too large"),
        Function::Erf => rising(real()?, Float::erf_round).into(),
        Function::Erfc => falling(real()?, Float::erfc_round).into(),
    })
}

/// The function at a real argument, if its value is real.
pub(crate) fn of_real(function: Function, x: &Interval) -> Option<Interval> {
    apply(function, &x.clone().into()).ok().filter(|z| z.im.is_zero() && z.re.is_finite()).map(|z| z.re)
}

pub(super) fn pi(precision: u32) -> Interval {
    Interval::around(precision, Constant::Pi)
}

/// The function at one point.
fn at(x: &Float, function: InPlace) -> Interval {
    let mut low = x.clone();
    let is_exact = function(&mut low, Round::Down) == Ordering::Equal;
    let mut high = low.clone();
    if !is_exact {
        high.next_up();
    }
    Interval { low, high }
}

fn rising(x: &Interval, function: InPlace) -> Interval {
    let first = at(&x.low, function);
    if x.low == x.high { first } else { Interval { high: at(&x.high, function).high, ..first } }
}

fn falling(x: &Interval, function: InPlace) -> Interval {
    Interval { low: at(&x.high, function).low, high: at(&x.low, function).high }
}

/// Sine or cosine, whose slope is at most 1.
fn wave(x: &Interval, function: InPlace) -> Interval {
    // An angle too large to be resolved would cost MPFR as many digits of π.
    if x.most().get_exp().is_some_and(|size| i64::from(size) > i64::from(x.precision())) {
        return Interval::around(x.precision(), 0).widened(&up(1));
    }
    at(&x.low, function).widened(&up(&x.high - &x.low))
}

/// The point of the unit circle at this angle.
pub(super) fn turn(angle: &Interval) -> Rectangle {
    Rectangle { re: wave(angle, Float::cos_round), im: wave(angle, Float::sin_round) }
}

pub(super) fn exp(z: &Rectangle) -> Rectangle {
    &turn(&z.im) * &rising(&z.re, Float::exp_round).into()
}

fn sin_cos(z: &Rectangle) -> (Rectangle, Rectangle) {
    let (Rectangle { re: cos, im: sin }, sinh) = (turn(&z.re), rising(&z.im, Float::sinh_round));
    let cosh = rising(&(&sinh.square() + &Interval::around(2, 1)), Float::sqrt_round);
    (Rectangle { re: &sin * &cosh, im: &cos * &sinh }, Rectangle { re: &cos * &cosh, im: -(&sin * &sinh) })
}

pub(super) fn log(z: &Rectangle) -> Result<Rectangle> {
    let (bits, atan) = (z.precision(), |x: Option<Interval>| x.map(|x| rising(&x, Float::atan_round)));
    let angle = match (z.re.sign(), z.im.sign()) {
        (None, None) => {
            refuse!("the argument of a logarithm or a power may be zero, which is a pole or a branch point")
        }
        (Some(Ordering::Greater), _) if z.im.is_zero() => return Ok(rising(&z.re, Float::ln_round).into()),
        (Some(Ordering::Greater), _) => atan(z.im.over(&z.re)),
        (_, Some(side)) => {
            let right_angle = &pi(bits) * &Interval::around(2, if side == Ordering::Greater { 0.5 } else { -0.5 });
            atan(z.re.over(&z.im)).map(|rest| &right_angle - &rest)
        }
        (_, None) => z.im.is_zero().then(|| pi(bits)),
    };
    let Some(im) = angle else { refuse!("the ball lies across the branch cut on the negative axis") };
    Ok(Rectangle { re: &rising(&z.norm(), Float::ln_round) * &Interval::around(2, 0.5), im })
}

pub(super) fn sqrt(z: &Rectangle) -> Result<Rectangle> {
    if z.im.is_zero() && z.re.low >= 0 {
        Ok(rising(&z.re, Float::sqrt_round).into())
    } else if z.im.is_zero() && z.re.high <= 0 {
        Ok(Rectangle { re: z.im.clone(), im: rising(&-z.re.clone(), Float::sqrt_round) })
    } else {
        Ok(exp(&(&log(z)? * &Interval::around(2, 0.5).into())))
    }
}

fn cbrt(z: &Rectangle) -> Result<Rectangle> {
    if z.im.is_zero() && z.re.low >= 0 {
        return Ok(rising(&z.re, Float::cbrt_round).into());
    }
    if z.im.sign().is_none() && z.re.low < 0 {
        refuse!("cbrt of a negative number is real in some systems, and complex in others; write -cbrt(-x) or x^(1/3)");
    }
    Ok(exp(&log(z)?.map(|part| part.over_integer(&3.into()))))
}

fn times_i(z: Rectangle) -> Rectangle {
    Rectangle { re: -z.im, im: z.re }
}

fn plus(z: &Rectangle, n: i32) -> Rectangle {
    z + &Interval::around(2, n).into()
}

fn asinh(z: &Rectangle) -> Result<Rectangle> {
    if z.im.is_zero() {
        return Ok(rising(&z.re, Float::asinh_round).into());
    }
    if z.re.sign().is_none() && z.im.most() > 1 {
        refuse!("the argument of asinh may lie on a branch cut, beyond ±I");
    }
    // It is odd, and on the right the sum does not cancel.
    if z.re.high < 0 { Ok(-asinh(&-z.clone())?) } else { log(&(z + &sqrt(&plus(&(z * z), 1))?)) }
}

fn acosh(z: &Rectangle) -> Result<Rectangle> {
    if z.im.sign().is_none() && z.re.low < 1 {
        refuse!("the argument of acosh may lie below 1, on a branch cut");
    }
    if z.im.is_zero() {
        return Ok(rising(&z.re, Float::acosh_round).into());
    }
    log(&(z + &(&sqrt(&plus(z, 1))? * &sqrt(&plus(z, -1))?)))
}

fn atanh(z: &Rectangle) -> Result<Rectangle> {
    if z.im.sign().is_none() && (z.re.low <= -1 || z.re.high >= 1) {
        refuse!("the argument of atanh may lie outside (-1, 1), on a pole or a branch cut");
    }
    if z.im.is_zero() {
        return Ok(rising(&z.re, Float::atanh_round).into());
    }
    Ok(&(&log(&plus(z, 1))? - &log(&plus(&-z.clone(), 1))?) * &Interval::around(2, 0.5).into())
}

fn arccot(x: &Interval) -> Result<Interval> {
    if x.low < 0 {
        refuse!("arccot of a negative number differs by pi between systems; write acot(x), or pi/2 - atan(x)");
    }
    Ok(&(&pi(x.precision()) * &Interval::around(2, 0.5)) - &rising(x, Float::atan_round))
}

fn gamma(x: &Interval) -> Result<Interval> {
    if x.most() > MAX_GAMMA_ARGUMENT {
        refuse!("the argument of gamma is too large");
    }
    if x.low <= 0 && x.low.clone().ceil() <= x.high {
        refuse!("the argument of gamma may be a pole");
    }
    if x.precision() > MAX_GAMMA_BITS {
        refuse!("gamma is evaluated to 20,000 digits at most; give its value, or lower max_digits");
    }
    // Between two poles the logarithmic derivative rises, so it is largest in size at an end.
    let steepness = [&x.low, &x.high].map(|end| Interval::around(32, end.digamma_ref()).most());
    let growth = up(up(&up(&x.high - &x.low) * &steepness[0].clone().max(&steepness[1])).exp_m1_ref());
    let first = at(&x.low, Float::gamma_round);
    Ok(first.widened(&up(&first.most() * &growth)))
}

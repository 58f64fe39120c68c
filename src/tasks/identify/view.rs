//! A function of the value that may have a simpler form than the value itself: x = c·f(y), for a constant c.

use std::f64::consts::PI;

use crate::constants::of_real;
use crate::expression::{Constant, Expr, Function};
use crate::numeric::{Interval, log2};

/// A y outside 2^±this is not searched.
const MAX_SIZE: f64 = 2000.0;
/// Nor is the cosine of a larger angle.
const MAX_ANGLE: f64 = 20.0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Outer {
    Identity,
    Reciprocal,
    Sqrt,
    Square,
    Exp,
    Log,
    Acos,
    Asin,
    Atan,
}

/// The function f, and the text of c.
pub(super) type View = (Outer, &'static str);

impl Outer {
    /// The y with f(y) = `x`, if it is of a moderate size.
    pub fn inner(self, x: &Interval) -> Option<Interval> {
        let of_angle = |function: Function| of_real(function, Some(x).filter(|x| x.most() < MAX_ANGLE)?);
        let y = match self {
            Self::Identity => x.clone(),
            Self::Reciprocal => Interval::around(x.precision(), 1).over(x)?,
            Self::Sqrt => x.square(),
            Self::Square => of_real(Function::Sqrt, &size_of(x)?)?,
            Self::Exp => of_real(Function::Log, &size_of(x)?)?,
            Self::Log => of_real(Function::Exp, Some(x).filter(|x| x.most() < MAX_SIZE)?)?,
            Self::Acos => of_angle(Function::Cos)?,
            Self::Asin => of_angle(Function::Sin)?,
            Self::Atan => of_angle(Function::Tan)?,
        };
        (y.sign().is_some() && log2(&y.most()).abs() < MAX_SIZE).then_some(y)
    }

    /// f(y), with the sign and on the branch on which it is near `x`.
    pub fn around(self, y: Expr, x: f64) -> Expr {
        let signed = |size: Expr, like: f64| if like.is_sign_negative() { size.negated() } else { size };
        let with_half_turns = |count: f64, angle: Expr| {
            Expr::combination([((count as i32).into(), Expr::Constant(Constant::Pi)), (1.into(), angle)])
        };
        let half_turns = (x / PI).round();
        match self {
            Self::Identity => y,
            Self::Reciprocal => Expr::integer(1).over(y),
            Self::Sqrt => signed(y.call(Function::Sqrt), x),
            Self::Square => signed(y.raised_to(2.into()), x),
            Self::Exp => signed(y.call(Function::Exp), x),
            Self::Log => y.call(Function::Log),
            Self::Acos => with_half_turns(2.0 * (x / (2.0 * PI)).round(), signed(y.call(Function::Acos), x.sin())),
            Self::Asin => with_half_turns(half_turns, signed(y.call(Function::Asin), x.cos())),
            Self::Atan => with_half_turns(half_turns, y.call(Function::Atan)),
        }
    }
}

/// |x|, unless it may be zero.
pub(super) fn size_of(x: &Interval) -> Option<Interval> {
    Some(if x.sign()?.is_lt() { -x.clone() } else { x.clone() })
}

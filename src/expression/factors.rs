//! A product as a coefficient and powers of distinct bases.
//!
//! Only what holds on principal branches is used: zᵃ·zᵇ = zᵃ⁺ᵇ, and for whole n, (zᵃ)ⁿ = zᵃⁿ and (z·w)ⁿ = zⁿ·wⁿ.

use rug::Rational;
use rug::ops::Pow;

use super::{Constant, Expr, Function};
use crate::numeric::size::bits;

/// A longer power of an integer reads better as a power. This is about 300 digits.
const MAX_POWER_BITS: i64 = 1024;

pub(super) struct Factors {
    coefficient: Rational,
    powers: Vec<Power>,
}

struct Power {
    base: Expr,
    exponent: Rational,
    /// While nothing has been merged with it: the factor as it was written, and whether below the line.
    written: Option<(Expr, bool)>,
}

impl Factors {
    pub fn of(product: Expr, coefficient: Rational) -> Self {
        let mut factors = Self { coefficient, powers: Vec::new() };
        factors.gather(product, &1.into());
        // A merged power may have become whole, as in sqrt(2*pi)·sqrt(2*pi), and then has factors of its own.
        while let Some(place) = factors.powers.iter().position(|x| x.exponent.is_integer() && has_parts(&x.base)) {
            let Power { base, exponent, .. } = factors.powers.remove(place);
            factors.gather(base, &exponent);
        }
        factors
    }

    /// Multiplies by `factor` to a `whole` power.
    fn gather(&mut self, factor: Expr, whole: &Rational) {
        let is_once = *whole.as_abs() == 1;
        match factor {
            Expr::Integer(n) if *whole == 1 => self.coefficient *= n,
            Expr::Integer(n) if *whole == -1 && n != 0 => self.coefficient /= n,
            Expr::Negative(x) => {
                self.coefficient *= if whole.numer().is_odd() { -1 } else { 1 };
                self.gather(*x, whole);
            }
            Expr::Reciprocal(x) => self.gather(*x, &whole.as_neg()),
            Expr::Product(factors) => factors.into_iter().for_each(|x| self.gather(x, whole)),
            _ => {
                let (base, own) = as_power(&factor).unwrap_or_else(|| (factor.clone(), 1.into()));
                let exponent = own * whole;
                if let Some(equal) = self.powers.iter_mut().find(|power| power.base == base) {
                    equal.exponent += exponent;
                    equal.written = None;
                } else {
                    self.powers.push(Power { base, exponent, written: is_once.then_some((factor, *whole < 0)) });
                }
            }
        }
    }

    /// The coefficient, and each base with its exponent.
    pub fn into_powers(self) -> (Rational, Vec<(Expr, Rational)>) {
        let powers = self.powers.into_iter().filter(|power| power.exponent != 0);
        (self.coefficient, powers.map(|power| (power.base, power.exponent)).collect())
    }

    /// The coefficient, the factors above the line, and those below.
    pub fn into_sides(self) -> (Rational, [Vec<Expr>; 2]) {
        let mut coefficient = self.coefficient;
        let mut sides = [Vec::new(), Vec::new()];
        for Power { base, mut exponent, written } in self.powers {
            if let Some((factor, is_below)) = written {
                sides[usize::from(is_below)].push(factor);
                continue;
            }
            if let Some((rational, taken)) = rational_part(&base, &exponent) {
                coefficient *= rational;
                exponent -= taken;
            }
            if exponent != 0 {
                sides[usize::from(exponent < 0)].push(base.raised_to(exponent.abs()));
            }
        }
        (coefficient, sides)
    }
}

/// A base and a rational exponent, if the factor is written with one.
fn as_power(factor: &Expr) -> Option<(Expr, Rational)> {
    match factor {
        Expr::Power(base, exponent) => Some((Expr::clone(base), exponent.as_rational()?)),
        Expr::Call(Function::Sqrt, x) => Some((Expr::clone(x), (1, 2).into())),
        Expr::Call(Function::Cbrt, x) => Some((Expr::clone(x), (1, 3).into())),
        Expr::Call(Function::Exp, x) => Some((Expr::Constant(Constant::E), x.as_rational()?)),
        _ => None,
    }
}

fn has_parts(base: &Expr) -> bool {
    matches!(base, Expr::Negative(_) | Expr::Reciprocal(_) | Expr::Product(_)) || as_power(base).is_some()
}

/// A rational power of an integer or of i that can be taken out of this one, and its exponent.
fn rational_part(base: &Expr, exponent: &Rational) -> Option<(Rational, Rational)> {
    match base {
        Expr::Integer(n) => {
            let whole = exponent.clone().trunc();
            Some((modest_power(&n.into(), &whole)?, whole))
        }
        Expr::Constant(Constant::I) => {
            let squares = (exponent.clone() / 2_u32).floor();
            Some((if squares.numer().is_odd() { -1 } else { 1 }.into(), squares * 2_u32))
        }
        _ => None,
    }
}

/// `None` unless the exponent is whole, and the power is finite and short.
pub(super) fn modest_power(base: &Rational, exponent: &Rational) -> Option<Rational> {
    let whole = exponent.is_integer().then(|| exponent.numer().to_i32())??;
    let length = bits(base.numer()).max(bits(base.denom())) * i64::from(whole).abs();
    (length <= MAX_POWER_BITS && (whole >= 0 || *base != 0)).then(|| base.clone().pow(whole))
}

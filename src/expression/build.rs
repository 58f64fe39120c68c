//! Expressions as a person would write them: without factors 1, and with each coefficient in lowest terms.

use rug::{Integer, Rational};

use super::{Constant, Expr, Function};

impl Expr {
    pub fn integer(n: u32) -> Self {
        Self::Integer(n.into())
    }

    pub fn rational(q: Rational) -> Self {
        Self::integer(1).scaled(q)
    }

    pub fn call(self, function: Function) -> Self {
        Self::Call(function, self.into())
    }

    pub fn negated(self) -> Self {
        if let Self::Negative(x) = self { *x } else { Self::Negative(self.into()) }
    }

    pub fn reciprocal(self) -> Self {
        Self::Reciprocal(self.into())
    }

    /// To a rational power, as a factor of a product.
    pub fn raised_to(self, exponent: Rational) -> Self {
        match self {
            _ if exponent == 0 => Self::integer(1),
            _ if exponent < 0 => self.raised_to(-exponent).reciprocal(),
            _ if exponent == 1 => self,
            Self::Constant(Constant::E) => Self::rational(exponent).call(Function::Exp),
            _ if exponent == Rational::from((1, 2)) => self.call(Function::Sqrt),
            _ => Self::Power(self.into(), Self::rational(exponent).into()),
        }
    }

    pub fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        Self::Product(factors.into_iter().collect()).scaled(1.into())
    }

    /// Times a rational, into which its own integer factors go.
    pub fn scaled(self, mut coefficient: Rational) -> Self {
        let mut sides = [Vec::new(), Vec::new()];
        self.gather(false, &mut coefficient, &mut sides);
        let [mut above, mut below] = sides;
        let (is_negative, (numerator, denominator)) = (coefficient < 0, coefficient.abs().into_numer_denom());
        if numerator == 0 {
            return Self::Integer(numerator);
        }
        if numerator != 1 || above.is_empty() {
            above.insert(0, Self::Integer(numerator));
        }
        if denominator != 1 {
            below.insert(0, Self::Integer(denominator));
        }
        let joined =
            |mut factors: Vec<Self>| if factors.len() == 1 { factors.remove(0) } else { Self::Product(factors) };
        above.extend((!below.is_empty()).then(|| joined(below).reciprocal()));
        if is_negative { joined(above).negated() } else { joined(above) }
    }

    /// Sorts the factors into `coefficient`, those above the line, and those below.
    fn gather(self, is_below: bool, coefficient: &mut Rational, sides: &mut [Vec<Self>; 2]) {
        match self {
            Self::Integer(n) if !is_below => *coefficient *= n,
            Self::Integer(n) if n != 0 => *coefficient /= n,
            Self::Negative(x) => {
                *coefficient *= -1;
                x.gather(is_below, coefficient, sides);
            }
            Self::Reciprocal(x) => x.gather(!is_below, coefficient, sides),
            Self::Product(factors) => factors.into_iter().for_each(|x| x.gather(is_below, coefficient, sides)),
            other => sides[usize::from(is_below)].push(other),
        }
    }

    /// Σ coefficient·term, without the zeros.
    pub fn combination(terms: impl IntoIterator<Item = (Rational, Self)>) -> Self {
        let terms = terms.into_iter().filter(|(coefficient, _)| *coefficient != 0);
        let mut terms: Vec<Self> = terms.map(|(coefficient, term)| term.scaled(coefficient)).collect();
        match terms.len() {
            0 => Self::integer(0),
            1 => terms.remove(0),
            _ => Self::Sum(terms),
        }
    }

    /// Its value, if it is made of integers by products and quotients alone.
    pub fn as_rational(&self) -> Option<Rational> {
        let (coefficient, rest) = self.split();
        rest.iter().all(Vec::is_empty).then_some(coefficient)
    }

    /// The rational by which it is a multiple of π.
    pub fn as_multiple_of_pi(&self) -> Option<Rational> {
        let (coefficient, [above, below]) = self.split();
        (below.is_empty() && (coefficient == 0 || above == [Self::Constant(Constant::Pi)])).then_some(coefficient)
    }

    /// Its coefficients, constant term first, if it is a sum of integer multiples of powers of one input, up to `degree`.
    pub fn as_polynomial(&self, degree: usize) -> Option<Vec<Integer>> {
        let mut p = vec![Integer::ZERO; degree + 1];
        for term in if let Self::Sum(terms) = self { &terms[..] } else { std::slice::from_ref(self) } {
            let (coefficient, [above, below]) = term.split();
            let power = match &above[..] {
                [] => 0,
                [Self::Input(..)] => 1,
                [Self::Power(base, power)] if matches!(**base, Self::Input(..)) => power.as_count(degree as u32)?,
                _ => return None,
            };
            p[power as usize] += (below.is_empty() && coefficient.is_integer()).then(|| coefficient.numer())?;
        }
        Some(p)
    }

    /// Its value, if that is a whole number up to `most`.
    pub fn as_count(&self, most: u32) -> Option<u32> {
        self.as_rational().filter(Rational::is_integer)?.numer().to_u32().filter(|&count| count <= most)
    }

    fn split(&self) -> (Rational, [Vec<Self>; 2]) {
        let (mut coefficient, mut sides) = (Rational::from(1), [Vec::new(), Vec::new()]);
        self.clone().gather(false, &mut coefficient, &mut sides);
        (coefficient, sides)
    }
}

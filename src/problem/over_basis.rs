//! Polynomials whose coefficients are integer combinations of a basis.

use rug::Integer;

use super::powers::{powers, working_bits};
use crate::input::Value;
use crate::numeric::{Ball, Exact, Interval, Rectangle};

/// How such a polynomial is laid out as a vector: the coefficient of x⁰ element by element, then that of x¹, and so on.
/// The vector ends with the first element's share of the leading coefficient, which has no other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    /// At least 1, which with no basis stands for the number 1.
    pub elements: usize,
    /// Whether the elements are followed by their multiples by i.
    pub gaussian: bool,
}

impl Layout {
    /// The entries of one coefficient.
    pub fn width(self) -> usize {
        self.elements << usize::from(self.gaussian)
    }

    /// The degree of `m`, if it is no constant and its leading coefficient is a multiple of the first element.
    pub fn degree(self, m: &[Integer]) -> Option<usize> {
        let top = m.iter().rposition(|x| !x.is_zero())?;
        (top > 0 && top.is_multiple_of(self.width())).then(|| top / self.width())
    }

    /// The real parts of `m` and its imaginary parts, each with an entry for every element in every coefficient.
    pub fn parts(self, m: &[Integer]) -> [Vec<Integer>; 2] {
        let mut parts = [Vec::new(), Vec::new()];
        for k in 0..m.len().next_multiple_of(self.width()) {
            parts[k % self.width() / self.elements].push(m.get(k).cloned().unwrap_or_default());
        }
        parts
    }

    /// The vector that has these parts, with any zeros on top. `None` if they are not whole coefficients.
    pub fn joined(self, re: &[Integer], im: &[Integer]) -> Option<Vec<Integer>> {
        let is_whole = re.len().is_multiple_of(self.elements) && im.len() == re.len() * usize::from(self.gaussian);
        let mut imaginary = im.chunks(self.elements);
        let coefficients = re.chunks(self.elements).flat_map(|re| [re, imaginary.next().unwrap_or_default()].concat());
        is_whole.then(|| coefficients.collect())
    }

    /// What the entries of one coefficient multiply.
    pub fn units(self, basis: &[Value]) -> Vec<Value> {
        let one = [Value::real(Ball::exact(Exact::decimal(1, 0)))];
        let basis = if basis.is_empty() { &one } else { basis };
        let times_i = |element: &Value| {
            let mut re = element.im.clone().unwrap_or(Ball::ZERO);
            re.mid.digits *= -1;
            Value { re, im: Some(element.re.clone()), ..element.clone() }
        };
        basis.iter().cloned().chain(basis.iter().filter(|_| self.gaussian).map(times_i)).collect()
    }

    /// What the entries of a polynomial of this `degree` in `value` multiply.
    pub(super) fn terms(self, value: &Value, basis: &[Value], degree: usize) -> Vec<Value> {
        let units = self.units(basis);
        let powers = powers(value, degree);
        let terms = powers.iter().flat_map(|power| units.iter().map(move |unit| product(power, unit)));
        terms.take(degree * self.width() + 1).collect()
    }
}

/// A ball that holds every product, and is exact if both are.
fn product(a: &Value, b: &Value) -> Value {
    let (re, im) = if a.is_exact() && b.is_exact() {
        let parts =
            |z: &Value| (z.re.mid.to_rational(), z.im.as_ref().map(|im| im.mid.to_rational()).unwrap_or_default());
        let ((x, y), (u, v)) = (parts(a), parts(b));
        (Ball::exact((x.clone() * &u - y.clone() * &v).into()), Ball::exact((x * v + y * u).into()))
    } else {
        let bits = working_bits(a).max(working_bits(b)) as u32;
        let z: Rectangle = &a.to_rectangle(bits) * &b.to_rectangle(bits);
        (Interval::to_ball(&z.re), Interval::to_ball(&z.im))
    };
    Value { im: Some(im), ..Value::real(re) }
}

//! A vector as an equation in the values' names.

use rug::Integer;

use super::formula::formula;
use crate::error::printable;
use crate::expression::{Constant, Expr};
use crate::input::Value;
use crate::options::Syntax;
use crate::problem::Kind;
use crate::verdict::Outcome;

/// A coefficient's real and imaginary part, and what it multiplies.
type Term = (Integer, Integer, String);

impl Outcome {
    pub(super) fn equation(&self, m: &[Integer]) -> String {
        let (re, im) = if self.kind() == Kind::Gaussian { m.split_at(m.len() / 2) } else { (m, &[][..]) };
        if self.is_of_basis || (self.syntax == Syntax::Latex && self.target.is_some()) {
            return self.with_formula(m);
        }
        let of_powers = self.kind() == Kind::Polynomial;
        let term = |(i, re): (usize, &Integer)| {
            let name = match (of_powers, i) {
                (false, _) => self.name(i, &format!("x{}", i + 1)),
                (true, 0) => String::new(),
                (true, 1) => self.name(0, "x"),
                (true, _) => format!("{}^{i}", self.name(0, "x")),
            };
            (re.clone(), im.get(i).cloned().unwrap_or_default(), name)
        };
        let mut terms: Vec<Term> = re.iter().enumerate().map(term).collect();
        if of_powers {
            terms.reverse();
        }
        match self.target.filter(|&target| terms[target].0 != 0 || terms[target].1 != 0) {
            Some(target) => solved_for(terms.remove(target), terms),
            None => format!("{} = 0", sum(&terms)),
        }
    }

    /// The target and its formula; or if `m` leaves that out, the sum that is zero.
    fn with_formula(&self, m: &[Integer]) -> String {
        let Some((target, right)) = self.target.zip(self.solved(m)) else {
            let terms = m.iter().enumerate().take(m.len() >> usize::from(self.kind() == Kind::Gaussian));
            let imaginary = terms.clone().filter(|_| self.kind() == Kind::Gaussian).map(|(place, _)| {
                (
                    m[m.len() / 2 + place].clone().into(),
                    Expr::product([Expr::Constant(Constant::I), Expr::clone(&self.term(place))]),
                )
            });
            let sum =
                Expr::combination(terms.map(|(place, x)| (x.into(), Expr::clone(&self.term(place)))).chain(imaginary));
            return format!("{} = 0", formula(&sum, self.syntax));
        };
        format!("{} = {}", self.target_name(target), formula(&right, self.syntax))
    }

    pub(super) fn target_name(&self, target: usize) -> String {
        let is_identified = self.is_of_basis && self.norm_bound.is_none();
        if is_identified { "x".to_owned() } else { formula(&self.term(target), self.syntax) }
    }

    pub(super) fn name(&self, place: usize, otherwise: &str) -> String {
        let defined = |value: &Value| value.definition.as_ref().map(|definition| formula(definition, Syntax::Plain));
        let Some(name) = &self.inputs.get(place).and_then(|value| value.name.clone().or_else(|| defined(value))) else {
            return otherwise.to_owned();
        };
        // A name such as "a + b" or "1/2" must stay one factor.
        let mut depth = 0;
        let is_loose = |c: char| {
            depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
            depth <= 0 && (" +-/".contains(c) || (self.inputs.len() == 1 && "*^".contains(c)))
        };
        if name.contains(is_loose) { format!("({})", printable(name)) } else { printable(name) }
    }
}

fn solved_for((mut re, mut im, name): Term, mut others: Vec<Term>) -> String {
    if re < 0 || (re == 0 && im < 0) {
        (re, im) = (-re, -im);
    } else {
        others = others.into_iter().map(|(re, im, name)| (-re, -im, name)).collect();
    }
    if re == 1 && im == 0 {
        return format!("{name} = {}", sum(&others));
    }
    let divisor = sum(&[(re, im, String::new())]);
    format!(
        "{name} = ({}) / {}",
        sum(&others),
        if divisor.contains('*') && !divisor.starts_with('(') { format!("({divisor})") } else { divisor }
    )
}

fn sum(terms: &[Term]) -> String {
    let mut text = String::new();
    for (re, im, name) in terms.iter().filter(|(re, im, _)| *re != 0 || *im != 0) {
        let size = |x: &Integer| Some(x.as_abs().to_string()).filter(|size| size != "1").unwrap_or_default();
        let product =
            |factors: &[&str]| factors.iter().filter(|f| !f.is_empty()).copied().collect::<Vec<_>>().join("*");
        let (negative, term) = if *im == 0 {
            (*re < 0, Some(product(&[&size(re), name])).filter(|term| !term.is_empty()).unwrap_or("1".to_owned()))
        } else if *re == 0 {
            (*im < 0, product(&[&size(im), "I", name]))
        } else {
            let sign = if *im < 0 { '-' } else { '+' };
            (false, product(&[&format!("({re} {sign} {})", product(&[&size(im), "I"])), name]))
        };
        text += match (text.is_empty(), negative) {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        };
        text += &term;
    }
    if text.is_empty() { "0".to_owned() } else { text }
}

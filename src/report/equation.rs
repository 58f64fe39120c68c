//! A vector as an equation in the values' names.

use rug::Integer;

use crate::error::printable;
use crate::problem::Kind;
use crate::verdict::Outcome;

/// A coefficient's real and imaginary part, and what it multiplies.
type Term = (Integer, Integer, String);

impl Outcome {
    pub(super) fn equation(&self, m: &[Integer]) -> String {
        let (re, im) = if self.kind() == Kind::Gaussian { m.split_at(m.len() / 2) } else { (m, &[][..]) };
        let of_powers = self.inputs.len() == 1;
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

    pub(super) fn name(&self, place: usize, otherwise: &str) -> String {
        let Some(name) = self.inputs.get(place).and_then(|value| value.name.as_deref()) else {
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

//! A relation solved for its target, as a formula.

use std::collections::HashSet;
use std::sync::Arc;

use rug::{Integer, Rational};

use super::formula::formula;
use crate::expression::{Constant, Expr};
use crate::options::Syntax;
use crate::problem::Kind;
use crate::verdict::Outcome;

impl Outcome {
    /// The target, or the identified value, as an expression in the `syntax` chosen. `None` without a relation.
    pub fn formula(&self) -> Option<String> {
        self.expression().map(|expression| formula(&expression, self.syntax))
    }

    /// From `identify`: the best form that fits, or nearly fits, without being returned; the message says why.
    pub fn candidate_formula(&self) -> Option<String> {
        let is_identified = self.is_of_basis && self.norm_bound.is_none();
        let expression = self.solved(&self.candidate_vector().filter(|_| is_identified)?)?;
        Some(formula(&expression, self.syntax))
    }

    pub(super) fn expression(&self) -> Option<Expr> {
        self.solved(&self.vectors().next()?)
    }

    /// The terms that its formulas have, or those of its fits; each once.
    pub(super) fn terms_in_formulas(&self) -> HashSet<Arc<Expr>> {
        let mut terms = HashSet::new();
        for each in self.fits.iter().chain([self]).filter(|each| each.target.is_some() && self.syntax != Syntax::Plain)
        {
            for m in each.vectors() {
                let length = m.len() >> usize::from(each.kind() == Kind::Gaussian);
                terms
                    .extend((0..length).filter(|&place| each.kind().involves(&m, place)).map(|place| each.term(place)));
            }
        }
        terms
    }

    /// The elements of the basis as formulas, in order; empty without one.
    pub fn basis(&self) -> Vec<String> {
        self.basis.iter().flat_map(|basis| basis.iter()).map(|element| formula(element, self.syntax)).collect()
    }

    /// For several targets: the outcome for each, in order. From `fit`, its relation is on the target and then on [`Outcome::basis`].
    pub fn fits(&self) -> &[Outcome] {
        &self.fits
    }

    /// What the coefficient at `place` multiplies.
    pub(super) fn term(&self, place: usize) -> Arc<Expr> {
        match &self.basis {
            Some(basis) if self.is_of_basis && place > 0 => Arc::clone(&basis[place - 1]),
            // The vector that a caller's own matrix defines has no terms.
            _ => self.terms.get(place).cloned().unwrap_or_else(|| Expr::Input(place, format!("x{}", place + 1)).into()),
        }
    }

    /// `None` unless `m` involves the target.
    pub(super) fn solved(&self, m: &[Integer]) -> Option<Expr> {
        let target = self.target.filter(|&target| self.kind().involves(m, target))?;
        let (re, im) = if self.kind() == Kind::Gaussian { m.split_at(m.len() / 2) } else { (m, &[][..]) };
        let entry = |place: usize| (&re[place], im.get(place).unwrap_or(const { &Integer::ZERO }));
        let (c, d) = entry(target);
        let size = -(Integer::from(c * c) + d * d);
        let terms = (0..re.len()).filter(|&place| place != target).flat_map(|place| {
            let ((a, b), term) = (entry(place), Expr::clone(&self.term(place)));
            let share = |part: Integer| Rational::from((part, &size));
            let turned = Expr::Product(vec![Expr::Constant(Constant::I), term.clone()]);
            [(share(Integer::from(a * c) + b * d), term), (share(Integer::from(b * c) - a * d), turned)]
        });
        Some(Expr::combination(terms))
    }

    /// In a host's syntax, the list that is printed in place of the report. For a field, its polynomial and that list.
    pub(super) fn host_list(&self) -> Option<String> {
        let (open, missing, close) = match self.syntax {
            Syntax::Plain | Syntax::Latex => return None,
            Syntax::Mathematica => ("{", "Missing[\"NotFound\"]", "}"),
            Syntax::Maple => ("[", "FAIL", "]"),
            Syntax::Gp => ("[", "[]", "]"),
            Syntax::Python => ("[", "None", "]"),
        };
        let each = if self.fits.is_empty() { std::slice::from_ref(self) } else { &self.fits };
        let formulas: Vec<String> = each.iter().map(|fit| fit.formula().unwrap_or(missing.to_owned())).collect();
        let list = format!("{open}{}{close}", formulas.join(", "));
        let polynomial = || self.own_polynomial(self.syntax).unwrap_or(missing.to_owned());
        Some(if self.is_of_field { format!("{open}{}, {list}{close}", polynomial()) } else { list })
    }
}

//! From a polynomial that stands out to the factor that explains the value.

use std::cell::OnceCell;

use rug::Integer;

use crate::chance::{ChanceModel, Circle, Significance};
use crate::kernel::Isa;
use crate::numeric::polynomial::{gcd, primitive, quotient};
use crate::problem::{Kind, Problem};
use crate::proof::{Factor, factors};
use crate::search::fast::Lattice;

/// What has been worked out for one value. It saves time, and changes no result.
#[derive(Clone, Default)]
pub(crate) struct Roots {
    circle: OnceCell<Option<Circle>>,
    /// The factors that have explained a row.
    factors: Vec<Factor>,
}

impl Roots {
    /// The factor of `p` that has a root in the ball, or else comes closest; `None` if `p` is a constant.
    pub fn explain(&self, p: &[Integer], problem: &Problem, model: &ChanceModel) -> Option<Factor> {
        let mut p = primitive(p.to_vec());
        for known in &self.factors {
            if quotient(&p, known.coefficients()).is_some() {
                return Some(known.clone());
            }
            // What was too costly to factor may yet share a factor with another row.
            if !known.is_irreducible() {
                p = Some(gcd(p.clone(), known.coefficients().to_vec())).filter(|common| common.len() > 1).unwrap_or(p);
            }
        }
        let odds = |factor: &Factor| model.significance(problem, factor.coefficients()).log10_odds;
        let lacks_root = |factor: &Factor| !crate::proof::has_root(factor.coefficients(), &problem.subject().given[0]);
        factors(&p).into_iter().min_by(|a, b| lacks_root(a).cmp(&lacks_root(b)).then(odds(a).total_cmp(&odds(b))))
    }

    /// A stored vector with its significance; for a polynomial, its factor.
    pub fn reassess(
        &self,
        m: Vec<Integer>,
        lattice: &Lattice,
        problem: &Problem,
        model: &ChanceModel,
        isa: Isa,
    ) -> (Vec<Integer>, Significance) {
        match (problem.kind() == Kind::Polynomial).then(|| self.explain(&m, problem, model)).flatten() {
            Some(factor) => (
                problem.padded(factor.coefficients()).into_owned(),
                self.significance(&factor, lattice, problem, model, isa),
            ),
            None => {
                let significance = model.significance(problem, &m);
                (m, significance)
            }
        }
    }

    pub fn remember(&mut self, factor: Factor) {
        if self.factors.iter().all(|known| known.coefficients() != factor.coefficients()) {
            self.factors.insert(0, factor);
        }
    }

    pub fn merge(&mut self, other: Self) {
        other.factors.into_iter().rev().for_each(|factor| self.remember(factor));
    }

    /// The significance of `factor`, with credit for its multiples among the rows of `lattice`.
    pub fn significance(
        &self,
        factor: &Factor,
        lattice: &Lattice,
        problem: &Problem,
        model: &ChanceModel,
        isa: Isa,
    ) -> Significance {
        let circle = *self.circle.get_or_init(|| Circle::through(&problem.subject().given[0], isa));
        let multiples = lattice.basis().into_iter().take_while(|row| quotient(row, factor.coefficients()).is_some());
        model.of_factor(problem, factor.coefficients(), multiples, circle)
    }
}

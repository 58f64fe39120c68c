//! An ansatz: the terms among which a relation is sought, and the groups of them that are searched together.

use super::view::{Outer, View};
use crate::expression::{Expr, Names, parse};

/// A power of y times a constant. In a product, the first power stands for log |y| and a constant for its logarithm.
#[derive(Clone)]
pub(super) struct Term {
    pub power: u32,
    pub constant: Expr,
}

#[derive(Clone)]
pub(super) struct Ansatz {
    /// Whether y is a product of rational powers of the constants.
    pub is_product: bool,
    /// The first `fixed` are in every search. The others are chosen from, and the commonest come first.
    pub terms: Vec<Term>,
    pub fixed: usize,
    /// The commonest first.
    pub views: Vec<View>,
    pub groups: Vec<Groups>,
}

/// The first `among` terms to choose from are cut into blocks, and each union of so many `blocks` is searched. A large
/// group covers every form in some of its terms, if the digits suffice.
#[derive(Clone, Copy)]
pub(super) struct Groups {
    pub among: usize,
    pub block: usize,
    pub blocks: usize,
    /// They are searched in the first so many views.
    pub views: usize,
    /// For long coefficients: the bits to use, if that is more than a small search takes.
    pub bits: f64,
}

const ALL: usize = usize::MAX;
pub(super) const EACH: Groups = Groups { among: ALL, block: 1, blocks: 1, views: ALL, bits: 0.0 };
pub(super) const PAIRS: Groups = Groups { blocks: 2, ..EACH };
pub(super) const TRIPLES: Groups = Groups { blocks: 3, ..EACH };
pub(super) const QUADRUPLES: Groups = Groups { blocks: 4, ..EACH };
pub(super) const WHOLE: Groups = Groups { block: ALL, ..EACH };

impl Groups {
    pub const fn among(self, among: usize) -> Self {
        Self { among, ..self }
    }

    pub const fn in_blocks_of(self, block: usize) -> Self {
        Self { block, ..self }
    }

    pub const fn in_views(self, views: usize) -> Self {
        Self { views, ..self }
    }

    pub const fn up_to_bits(self, bits: f64) -> Self {
        Self { bits, ..self }
    }

    /// The ranks in each group, when there are `count` terms to choose from.
    pub fn ranks(&self, count: usize) -> Vec<Vec<usize>> {
        let count = count.min(self.among);
        let block = self.block.min(count);
        let extend = |ranks: Vec<usize>| {
            let starts = (ranks.last().map_or(0, |last| last + 1)..count).step_by(block);
            starts.map(move |start| ranks.iter().copied().chain(start..count.min(start + block)).collect())
        };
        let blocks = if count == 0 { 0 } else { self.blocks };
        (0..blocks).fold(vec![Vec::new()], |so_far, _| so_far.into_iter().flat_map(extend).collect())
    }
}

impl Ansatz {
    /// A sum of these `terms`, each with a power of y and the text of a constant.
    pub fn of(terms: &[(u32, &str)]) -> Self {
        let terms: Vec<Term> = terms.iter().map(|&(power, text)| Term { power, constant: read(text) }).collect();
        Self { is_product: false, fixed: terms.len(), terms, views: vec![(Outer::Identity, "1")], groups: vec![WHOLE] }
    }

    /// y is a rational combination of the `constants`.
    pub fn combination(constants: &[Expr]) -> Self {
        Self::of(&[(1, "1")]).choosing(0, constants)
    }

    /// The same, plus a rational.
    pub fn with_rational(constants: &[Expr]) -> Self {
        Self::of(&[(1, "1"), (0, "1")]).choosing(0, constants)
    }

    /// y^`step` is a root of a polynomial of this `degree`.
    pub fn polynomial(degree: u32, step: u32) -> Self {
        Self::of(&(0..=degree).rev().map(|power| (power * step, "1")).collect::<Vec<_>>())
    }

    /// y is a product of rational powers of the `fixed` bases, and of some `others`.
    pub fn product(fixed: &str, others: &[Expr]) -> Self {
        let mut ansatz = Self::combination(&list(fixed));
        ansatz.fixed = ansatz.terms.len();
        Self { is_product: true, ..ansatz.choosing(0, others) }
    }

    /// With more terms to choose from: the `constants` times this `power` of y.
    pub fn choosing(mut self, power: u32, constants: &[Expr]) -> Self {
        self.terms.extend(constants.iter().map(|constant| Term { power, constant: constant.clone() }));
        self
    }

    pub fn under(self, views: &[View]) -> Self {
        Self { views: views.to_vec(), ..self }
    }

    pub fn in_groups(self, groups: &[Groups]) -> Self {
        Self { groups: groups.to_vec(), ..self }
    }
}

pub(super) fn read(text: &str) -> Expr {
    parse(text, &Names::default()).expect("the families are written in the grammar")
}

/// Expressions with semicolons between them.
pub(super) fn list(text: &str) -> Vec<Expr> {
    text.split(';').filter(|item| !item.trim().is_empty()).map(read).collect()
}

//! Puts a basis before the checker, and asks it for the bound that goes with the relations returned.

use rug::{Float, Integer};

use super::outcome::Kind;
use super::question::Question;
use crate::driver::Candidate;
use crate::driver::RelationSearch;
use crate::kernel::Isa;
use crate::numeric::polynomial;
use crate::numeric::{Span, down};
use crate::problem::Problem;
use crate::proof::NormBounds;
use crate::search::fast::Engine;

/// From this many rows on, a basis whose shortest Gram-Schmidt length is below 2^[`TRIVIAL_BITS`] is not checked.
const MANY_ROWS: usize = 400;
const TRIVIAL_BITS: f64 = 0.1;

/// A basis that the checker has seen.
pub(crate) struct Proof<'a> {
    pub basis: Vec<&'a [Integer]>,
    pub weights: &'a [i64],
    /// `None` if the checker refused the basis or was not asked; then only the trivial bound 1 holds.
    bounds: Option<NormBounds>,
    refused: bool,
    pub kind: Kind,
}

impl<'a> Proof<'a> {
    pub fn new(isa: Isa, problem: &Problem, basis: Vec<&'a [Integer]>, weights: &'a [i64], kind: Kind) -> Self {
        let bounds = NormBounds::new(isa, problem, &basis, weights);
        Self { refused: bounds.is_none(), bounds, basis, weights, kind }
    }

    /// On the search's basis, with the rows that `candidates` account for moved to the front.
    pub fn of(search: &'a RelationSearch, engine: &Engine, question: &Question, candidates: &[Candidate]) -> Self {
        let (mut basis, weights) = (search.lattice.basis(), search.lattice.value_weights());
        // With thousands of values the last rows stay as short as unit vectors, and the checker would take minutes
        // to prove what is true of any non-zero vector.
        let is_trivial =
            || engine.profile(&search.lattice, &[]).is_some_and(|p| p.least_from(search.known) <= TRIVIAL_BITS);
        if basis.len() >= MANY_ROWS && !question.options.evidence && is_trivial() {
            return Self { bounds: None, refused: false, basis, weights, kind: search.kind() };
        }
        if candidates.len() != 1 || candidates[0].vector != basis[0] {
            let vectors: Vec<Vec<Integer>> = candidates.iter().map(|candidate| candidate.vector.clone()).collect();
            let is_accounted = accounted_for(&vectors, search.kind());
            // A row beyond these is a relation only by a fluke, and the test for one may be slow.
            let sure = search.candidates.relations.len();
            let reach = if search.known == sure { sure } else { basis.len().min(2 * sure + 2) };
            basis[..reach].sort_by_cached_key(|row| !is_accounted(row));
        }
        Self::new(engine.isa, &search.problem, basis, weights, search.kind())
    }

    pub fn is_sound(&self) -> bool {
        !self.refused
    }

    /// How many leading rows are combinations of `relations`.
    fn known(&self, relations: &[Vec<Integer>]) -> usize {
        let is_accounted = accounted_for(relations, self.kind);
        // No more rows than this can be independent.
        let most = if self.kind == Kind::Polynomial {
            usize::MAX
        } else {
            relations.len() << usize::from(self.kind == Kind::Gaussian)
        };
        self.basis.iter().take(most).take_while(|row| is_accounted(row)).count()
    }

    /// Every true relation below this is a combination of `relations`.
    pub fn norm_bound(&self, relations: &[Vec<Integer>]) -> Float {
        self.after(self.known(relations))
    }

    /// No true relation below this involves the target.
    pub fn target_norm_bound(&self, question: &Question) -> Float {
        self.after(self.basis.iter().take_while(|row| !question.involves_target(row)).count())
    }

    fn after(&self, known: usize) -> Float {
        self.bounds.as_ref().map_or_else(|| down(1), |bounds| bounds.after(known))
    }
}

/// A test for the integer combinations of `relations`, or for the multiples of a polynomial.
fn accounted_for(relations: &[Vec<Integer>], kind: Kind) -> impl Fn(&[Integer]) -> bool {
    let span = Span::new(relations, kind == Kind::Gaussian);
    move |row| match (kind, relations) {
        (_, []) => false,
        (Kind::Polynomial, [divisor, ..]) => polynomial::quotient(row, divisor).is_some(),
        _ => span.contains(row),
    }
}

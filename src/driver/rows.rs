//! The look at the rows each time that the engine pauses.

use rug::Integer;

use super::search::RelationSearch;
use crate::chance::Significance;
use crate::numeric::are_equal_up_to_sign;
use crate::numeric::polynomial::{padded, primitive, quotient};
use crate::problem::Kind;
use crate::proof;
use crate::verdict::{Candidate, Question, Roots};

/// A row is factored if its chance among the polynomials of the full degree is below this (log₁₀).
const WORTH_FACTORING: f64 = -1.0;

impl RelationSearch {
    /// Tests every row that fits, and of those that miss the one that cancels best.
    pub fn scan_rows(&mut self, question: &Question) {
        let Self { problem, cancellation, lattice, candidates, known, .. } = self;
        let earlier = std::mem::take(&mut candidates.relations);
        let hold_out = question.hold_out(problem, cancellation, lattice);
        let is_polynomial = problem.kind() == Kind::Polynomial;
        let stands_for = |found: &Candidate, m: &[Integer]| match is_polynomial {
            true => quotient(m, &primitive(found.vector.clone())).is_some(),
            false => are_equal_up_to_sign(&found.vector, m),
        };
        let test = |j: usize, known: usize, rough: Significance, roots: &mut Roots| {
            let significance = hold_out.of_row(j, known, rough);
            let stands_out = significance.is_beyond_chance(WORTH_FACTORING.max(question.wanted.log10_max_chance));
            let factor = (is_polynomial && stands_out).then(|| roots.candidate(lattice.vector(j), problem, &hold_out));
            factor.flatten().unwrap_or_else(|| Candidate { vector: lattice.vector(j).to_vec(), significance })
        };

        candidates.tested_at = if earlier.is_empty() { lattice.weights.clone() } else { Vec::new() };
        let mut best_miss: Option<(usize, Significance)> = None;
        *known = 0;
        for j in 0..lattice.n() {
            let m = lattice.vector(j);
            if question.wanted.eps.is_none() && cancellation.is_far_off(m, lattice.residuals(j)) {
                continue;
            }
            let rough = cancellation.significance_with(m, lattice.residuals(j));
            if !rough.may_fit {
                let is_best =
                    best_miss.is_none_or(|(_, best)| rough.log10_chance_in_one() < best.log10_chance_in_one());
                if is_best && !rough.exact && question.involves_target(m) {
                    best_miss = Some((j, rough));
                }
                candidates.consider(m, rough, problem, question);
                continue;
            }
            let relations = &candidates.relations;
            let known_rows = || relations.iter().chain(&earlier);
            let row = match known_rows().find(|found| stands_for(found, m)) {
                Some(found) if is_polynomial => Candidate { vector: padded(&found.vector, m.len()), ..*found },
                Some(found) => Candidate { vector: m.to_vec(), ..*found },
                None => {
                    let others: Vec<&[Integer]> = known_rows().map(|found| &found.vector[..]).collect();
                    let is_possible = |row: &Candidate| row.significance.log10_chance < 0.0;
                    let row = test(j, *known, rough, &mut candidates.roots);
                    if !is_polynomial && is_possible(&row) && hold_out.fits_only_through(m, &others) {
                        continue;
                    }
                    row
                }
            };
            let is_likely =
                row.significance.may_fit && row.significance.is_beyond_chance(question.wanted.log10_max_chance);
            if is_likely && proof::fits(problem, &row.vector) {
                *known += usize::from(*known == j);
                candidates.relations.push(row);
            } else {
                candidates.consider(&row.vector, row.significance, problem, question);
            }
        }

        let to_beat = candidates.log10_chance_to_be_near(question);
        let is_kept = |j: usize| candidates.near_miss.as_ref().is_some_and(|near| stands_for(near, lattice.vector(j)));
        if let Some((j, rough)) = best_miss.filter(|&(j, rough)| rough.log10_least_chance < to_beat && !is_kept(j)) {
            let row = test(j, *known, rough, &mut candidates.roots);
            candidates.consider(&row.vector, row.significance, problem, question);
        }
    }
}

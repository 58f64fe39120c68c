//! What the unit tests share: seeded random problems.

#[path = "../tests/library/seeds.rs"]
mod seeds;

pub use seeds::{for_all_seeds, for_seeds};

use rug::Integer;
use rug::integer::Order;

use crate::problem::{Column, Problem};

/// A random integer of either sign below 2^bits.
pub fn integer(rng: &mut fastrand::Rng, bits: usize) -> Integer {
    let words: Vec<u64> = (0..bits.div_ceil(64)).map(|_| rng.u64(..)).collect();
    Integer::from_digits(&words, Order::Lsf).keep_bits(bits as u32) * if rng.bool() { 1 } else { -1 }
}

pub fn dot(a: &[Integer], b: &[Integer]) -> Integer {
    Integer::dot(a.iter().zip(b)).into()
}

pub fn identity(n: usize) -> Vec<Vec<Integer>> {
    (0..n).map(|i| (0..n).map(|j| Integer::from(i == j)).collect()).collect()
}

/// Random columns of `bits` bits with radius 1.
pub fn random_problem(rng: &mut fastrand::Rng, n: usize, columns: usize, bits: usize) -> Problem {
    let column = |_| Column { mid: (0..n).map(|_| integer(rng, bits)).collect(), radius: vec![Integer::from(1); n] };
    Problem::of_columns((0..columns).map(column).collect())
}

/// The squared Gram-Schmidt lengths, in exact rational arithmetic.
pub fn exact_gram_schmidt(rows: &[Vec<Integer>]) -> Vec<rug::Rational> {
    let mut gram: Vec<Vec<rug::Rational>> =
        rows.iter().map(|a| rows.iter().map(|b| dot(a, b).into()).collect()).collect();
    for j in 0..rows.len() {
        let (done, rest) = gram.split_at_mut(j + 1);
        for row in rest {
            let share = row[j].clone() / &done[j][j];
            row.iter_mut().zip(&done[j]).for_each(|(x, pivot)| *x -= share.clone() * pivot);
        }
    }
    gram.into_iter().enumerate().map(|(j, mut row)| row.swap_remove(j)).collect()
}

/// Every instruction set that this processor has.
pub fn instruction_sets() -> Vec<crate::kernel::Isa> {
    crate::kernel::Isa::NAMES.into_iter().filter_map(crate::kernel::Isa::named).collect()
}

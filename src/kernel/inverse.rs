//! The inverse of a unimodular matrix, by Gauss and Jordan modulo a power of two, where each column has an odd pivot.

use std::num::Wrapping;
use std::ops::{Mul, Sub};

use pulp::Simd;

use super::{Isa, Matrix, scattered};

trait Word: Copy + Eq + Mul<Output = Self> + Sub<Output = Self> {
    fn of(x: i64) -> Self;
    fn signed(self) -> i64;
}

impl Word for Wrapping<i32> {
    fn of(x: i64) -> Self {
        Self(x as i32)
    }
    fn signed(self) -> i64 {
        self.0.into()
    }
}

impl Word for Wrapping<i64> {
    fn of(x: i64) -> Self {
        Self(x)
    }
    fn signed(self) -> i64 {
        self.0
    }
}

/// Half words are several times as fast, and nearly always enough. A vector that goes there and back tells.
pub(crate) fn inverse(isa: Isa, matrix: &Matrix<f64>, size: usize) -> Matrix<f64> {
    let times = |matrix: &Matrix<f64>, x: &[Wrapping<i64>]| -> Vec<Wrapping<i64>> {
        (0..size).map(|i| matrix[i].iter().zip(x).map(|(&entry, x)| Wrapping(entry as i64) * x).sum()).collect()
    };
    let probe: Vec<_> = (0..size).map(|i| Wrapping(scattered(i).to_bits() as i64)).collect();
    let short = dispatch!(isa, eliminate(matrix, size, Wrapping(1_i32)));
    if times(matrix, &times(&short, &probe)) == probe {
        return short;
    }
    dispatch!(isa, eliminate(matrix, size, Wrapping(1_i64)))
}

#[inline(always)]
fn eliminate<S: Simd, W: Word>(_: S, matrix: &Matrix<f64>, size: usize, one: W) -> Matrix<f64> {
    let (zero, two) = (W::of(0), W::of(2));
    let mut rows: Vec<Vec<W>> = (0..size).map(|i| matrix[i].iter().map(|&x| W::of(x as i64)).collect()).collect();
    let mut swaps = Vec::with_capacity(size);
    for j in 0..size {
        swaps.push((j..size).find(|&i| rows[i][j].signed() % 2 != 0).expect("the determinant is odd"));
        rows.swap(j, swaps[j]);
        let mut pivot = std::mem::take(&mut rows[j]);
        // Newton's iteration doubles the three bits that an odd number has in common with its inverse.
        let entry = std::mem::replace(&mut pivot[j], one);
        let reciprocal = (0..5).fold(entry, |x, _| x * (two - entry * x));
        for x in &mut pivot {
            *x = *x * reciprocal;
        }
        for row in rows.iter_mut().filter(|row| row.get(j).is_some_and(|&x| x != zero)) {
            let factor = std::mem::replace(&mut row[j], zero);
            for (x, &p) in row.iter_mut().zip(&pivot) {
                *x = *x - factor * p;
            }
        }
        rows[j] = pivot;
    }
    let mut inverse = Matrix::zeros(size, size);
    for (i, mut row) in rows.into_iter().enumerate() {
        swaps.iter().enumerate().rev().for_each(|(j, &other)| row.swap(j, other));
        inverse[i].iter_mut().zip(row).for_each(|(x, entry)| *x = entry.signed() as f64);
    }
    inverse
}

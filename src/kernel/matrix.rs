//! A matrix whose lines are aligned and padded for the widest vectors.

use std::ops::{Index, IndexMut};

use super::Real;

/// Lines are padded with zeros to a multiple of this many values, and so is their number.
pub(super) const PAD: usize = 8;
const ALIGNMENT: usize = 64;

/// `matrix[i]` is line `i`, padding included. Whether lines are rows or columns is up to the user.
pub(crate) struct Matrix<R> {
    values: Vec<R>,
    start: usize,
    lines: usize,
    width: usize,
    stride: usize,
}

impl<R: Real> Matrix<R> {
    pub fn zeros(lines: usize, width: usize) -> Self {
        let (lines, width) = (lines.next_multiple_of(PAD), width.next_multiple_of(PAD));
        // An odd number of cache lines, so that a walk across the lines uses every cache set.
        let stride = ((width / PAD) | 1) * PAD;
        let values: Vec<R> = bytemuck::zeroed_vec(lines * stride + PAD);
        let gap: usize = values.as_ptr().addr().wrapping_neg() % ALIGNMENT;
        let start = gap.div_euclid(size_of::<R>());
        Self { values, start, lines, width, stride }
    }

    pub fn empty() -> Self {
        Self { values: Vec::new(), start: 0, lines: 0, width: 0, stride: 0 }
    }

    pub fn identity(n: usize) -> Self {
        let mut matrix = Self::zeros(n, n);
        for i in 0..n {
            matrix[i][i] = R::from(1.0);
        }
        matrix
    }

    #[inline(always)]
    pub fn width(&self) -> usize {
        self.width
    }

    #[inline(always)]
    pub(super) fn stride(&self) -> usize {
        self.stride
    }

    /// All lines, `stride` apart.
    #[inline(always)]
    pub(super) fn flat(&self) -> &[R] {
        &self.values[self.start..self.start + self.lines * self.stride]
    }

    #[inline(always)]
    pub(super) fn flat_mut(&mut self) -> &mut [R] {
        &mut self.values[self.start..self.start + self.lines * self.stride]
    }

    /// Two different lines.
    #[inline(always)]
    pub(super) fn pair_mut(&mut self, first: usize, second: usize) -> [&mut [R]; 2] {
        let span = |line: usize| self.start + line * self.stride..self.start + line * self.stride + self.width;
        let spans = [span(first), span(second)];
        self.values.get_disjoint_mut(spans).expect("two different lines of the matrix")
    }

    /// Copies the first lines of a matrix of the same width.
    pub fn copy_from(&mut self, other: &Self) {
        let size = self.flat().len();
        self.flat_mut().copy_from_slice(&other.flat()[..size]);
    }
}

impl<R> Index<usize> for Matrix<R> {
    type Output = [R];
    #[inline(always)]
    fn index(&self, line: usize) -> &[R] {
        &self.values[self.start + line * self.stride..][..self.width]
    }
}

impl<R> IndexMut<usize> for Matrix<R> {
    #[inline(always)]
    fn index_mut(&mut self, line: usize) -> &mut [R] {
        &mut self.values[self.start + line * self.stride..][..self.width]
    }
}

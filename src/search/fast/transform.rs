//! The product of a run of steps, kept exactly in doubles.

use super::residue::Residue;
use crate::kernel::{Isa, Matrix, Reduction, RowOp, Strips, TILE, Term, combine_lines, line_peaks, replay};

/// Integers and their partial sums stay below this, so that every operation on them is exact.
pub(super) const EXACT_BELOW: f64 = (1u64 << 51) as f64;

/// From this rank on the draft no longer fits in the nearest cache.
const STRIPS_FROM: usize = 64;

/// It acts on `rows` rows, of which the first `rank` are swapped. Each later row only takes multiples of those, and its
/// own 1 is not stored.
pub(super) struct Transform {
    isa: Isa,
    rank: usize,
    /// The transform after the last step that fitted.
    pub matrix: Matrix<f64>,
    /// How many steps that is.
    pub steps: usize,
    /// A bound on its entries; infinite once a step has not fitted.
    pub peak: f64,
    /// The first `rank` rows in the middle of a step: row i is line `order[i]`.
    draft: Matrix<f64>,
    order: Vec<usize>,
    /// The largest entry of each line of the draft, and then of each later row.
    peaks: Vec<f64>,
    terms: Vec<Term>,
    strips: Strips,
    next: Matrix<f64>,
}

impl Transform {
    pub fn new(isa: Isa, rows: usize, rank: usize) -> Self {
        let (mut matrix, draft) = (Matrix::zeros(rows, rank), Matrix::zeros(rank, rank));
        (0..rank).for_each(|i| matrix[i][i] = 1.0);
        let (order, peaks, terms) = (vec![0; rank], vec![0.0; rows], Vec::with_capacity(rank));
        Self {
            isa,
            rank,
            matrix,
            steps: 0,
            peak: 1.0,
            draft,
            order,
            peaks,
            terms,
            strips: Strips::default(),
            next: Matrix::zeros(rows, rank),
        }
    }

    /// Takes in one step: the swaps `ops`, then the size reduction `t`.
    pub fn step(&mut self, ops: &[RowOp], t: &Reduction) {
        if self.peak >= EXACT_BELOW {
            return;
        }
        self.draft.copy_from(&self.matrix);
        self.order.iter_mut().enumerate().for_each(|(i, line)| *line = i);
        let fits = replay(self.isa, &mut self.draft, &mut self.order, ops) < EXACT_BELOW
            && ops.iter().all(|op| op.q.abs() < EXACT_BELOW);
        line_peaks(self.isa, &self.draft, 0, &mut self.peaks[..self.rank]);
        line_peaks(self.isa, &self.matrix, self.rank, &mut self.peaks[self.rank..]);
        self.peak = if fits { 0.0 } else { f64::INFINITY };
        for (rows, tiles) in t.blocks(self.peaks.len(), self.rank) {
            self.peak = tiles.clone().map(|(first, columns)| self.bound(first, columns)).fold(self.peak, f64::max);
            if self.peak >= EXACT_BELOW {
                return;
            }
            self.combine(tiles);
            for i in rows.clone().take_while(|_| rows.end < self.rank) {
                let line = self.order[i];
                self.draft[line].copy_from_slice(&self.next[i]);
                line_peaks(self.isa, &self.draft, line, &mut self.peaks[line..=line]);
            }
        }
        std::mem::swap(&mut self.matrix, &mut self.next);
        self.steps += 1;
    }

    /// No partial sum in row i can pass Σₗ|tᵢₗ|·max|row l|. This is the most in the tile from row `first` on.
    fn bound(&self, first: usize, columns: &[[f64; TILE]]) -> f64 {
        let own = |i: usize| self.peaks.get(first + i).filter(|_| first >= self.rank).copied().unwrap_or(0.0);
        let mut bounds: [f64; TILE] = std::array::from_fn(own);
        for (factors, &line) in columns.iter().zip(&self.order) {
            bounds = std::array::from_fn(|i| bounds[i] + factors[i].abs() * self.peaks[line]);
        }
        bounds.into_iter().fold(0.0, |most, bound| if bound < EXACT_BELOW { bound.max(most) } else { f64::INFINITY })
    }

    /// Makes the `next` rows of these tiles.
    fn combine<'a>(&mut self, tiles: impl Iterator<Item = (usize, &'a [[f64; TILE]])> + Clone) {
        let mut ranges = Vec::new();
        self.terms.clear();
        for (first, columns) in tiles.clone() {
            let (start, terms) = (self.terms.len(), columns.iter().zip(&self.order));
            self.terms.extend(terms.map(|(&factors, &line)| Term { line, factors }).filter(Term::counts));
            if self.rank < STRIPS_FROM {
                combine_lines(self.isa, &mut self.next, first, &self.terms, &self.draft);
                self.terms.clear();
            } else {
                ranges.push((first, start..self.terms.len()));
            }
        }
        if !ranges.is_empty() {
            let tiles: Vec<_> = ranges.into_iter().map(|(first, range)| (first, &self.terms[range])).collect();
            self.strips.fill(self.isa, &self.draft, self.rank);
            self.strips.combine(self.isa, &mut self.next, &tiles);
        }
        let later = tiles.filter(|tile| tile.0 >= self.rank).flat_map(|(first, _)| first..first + TILE);
        for i in later.filter(|&i| i < self.peaks.len()) {
            self.next[i].iter_mut().zip(&self.matrix[i]).for_each(|(x, own)| *x += own);
        }
    }

    /// Replaces a column of the rows as they first were by that column now.
    pub fn apply(&self, column: &mut [Residue]) {
        Residue::product(&self.matrix, self.rank, column);
    }

    /// As a square matrix.
    pub fn into_square(self) -> Matrix<f64> {
        let rows = self.peaks.len();
        if rows == self.rank {
            return self.matrix;
        }
        let mut square = Matrix::identity(rows);
        (0..rows).for_each(|i| square[i][..self.rank].copy_from_slice(&self.matrix[i][..self.rank]));
        square
    }
}

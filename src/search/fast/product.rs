//! Exact products of a transform with the integer rows.

use std::sync::{Arc, Mutex};

use rug::integer::Order;
use rug::ops::NegAssign;
use rug::{Assign, Integer};

use super::residue::magnitude_bits;
use super::worker::Worker;
use crate::kernel::{Isa, Matrix, TILE, Term, combine_lines, line_peaks};
use crate::numeric::size::bits;

/// From this many rows on, a product of split limbs in doubles beats one GMP call for each term (measured).
const SPLIT_FROM: usize = 20;
/// Limbs handled at a time, so that they stay in the second-level cache.
const LIMBS_AT_ONCE: usize = 256;

/// Replaces `rows` by `transform`·`rows`.
pub(super) fn multiply_exact(transform: &[&[Integer]], rows: &mut [Vec<Integer>]) {
    by_columns(rows, 0, |sum, i, j, x| *sum += &transform[i][j] * x);
}

/// For fewer than [`SPLIT_FROM`] rows. Leading columns of single words, as a young basis has, need no GMP at all.
fn multiply_few(v: &Matrix<f64>, rows: &mut [Vec<Integer>]) {
    let short = (0..rows[0].len()).take_while(|&k| rows.iter().all(|row| bits(&row[k]) < 64)).count();
    let mut old = vec![0; rows.len()];
    for k in 0..short {
        old.iter_mut().zip(&*rows).for_each(|(old, row)| *old = row[k].to_i64_wrapping());
        for (i, row) in rows.iter_mut().enumerate() {
            let sum: i128 = v[i].iter().zip(&old).map(|(&v, &x)| i128::from(v as i64) * i128::from(x)).sum();
            match i64::try_from(sum) {
                Ok(word) => row[k].assign(word),
                Err(_) => row[k].assign(sum),
            }
        }
    }
    by_columns(rows, short, |sum, i, j, x| *sum += x * v[i][j] as i64);
}

/// Replaces each entry from column `first` on by the sum of the terms that `add_term(sum, i, j, row j's entry)` adds.
fn by_columns(rows: &mut [Vec<Integer>], first: usize, add_term: impl Fn(&mut Integer, usize, usize, &Integer)) {
    let mut sums = vec![Integer::ZERO; rows.len()];
    for k in first..rows[0].len() {
        for (j, row) in rows.iter().enumerate().filter(|(_, row)| !row[k].is_zero()) {
            sums.iter_mut().enumerate().for_each(|(i, sum)| add_term(sum, i, j, &row[k]));
        }
        for (row, sum) in rows.iter_mut().zip(&mut sums) {
            std::mem::swap(&mut row[k], sum);
            if !sum.is_zero() {
                sum.assign(0);
            }
        }
    }
}

/// Applies `v`, a transform of the rows divided by 2^`scales`, to the rows themselves.
pub(super) fn multiply(isa: Isa, threads: usize, v: &Matrix<f64>, scales: &[i64], rows: &mut [Vec<Integer>]) {
    let top = scales[scales.len() - 1];
    let shift = |rows: &mut [Vec<Integer>], by: fn(&mut Integer, usize)| {
        for (row, scale) in rows.iter_mut().zip(scales).filter(|(_, scale)| **scale < top) {
            row.iter_mut().for_each(|x| by(x, (top - scale) as usize));
        }
    };
    shift(rows, |x, bits| *x <<= bits);
    if rows.len() < SPLIT_FROM {
        multiply_few(v, rows);
    } else {
        Split::new(isa, v, rows.len()).apply(threads, rows);
    }
    // Exact: a row takes multiples only of rows whose scale is no larger than its own.
    shift(rows, |x, bits| *x >>= bits);
}

/// Some neighbouring columns, taken out of the rows.
struct Batch {
    first: usize,
    /// How many limbs each column needs.
    limbs: Vec<usize>,
    rows: Vec<Vec<Integer>>,
}

/// A transform cut into pieces so short that its products with limbs of the same length are exact in doubles.
struct Split {
    isa: Isa,
    limb_bits: i64,
    /// For each piece, for each tile of rows, the terms.
    pieces: Vec<Vec<Vec<Term>>>,
}

impl Split {
    fn new(isa: Isa, v: &Matrix<f64>, n: usize) -> Self {
        let limb_bits = (53 - i64::from(n.ilog2() + 1)) / 2;
        let mut peaks = vec![0.0; n];
        line_peaks(isa, v, &mut peaks);
        let size = i64::from((peaks.into_iter().fold(1.0, f64::max) as u64).ilog2()) + 1;
        let tile = |from: i64, first: usize| {
            let piece = |x: f64| (((x.abs() as i64) >> from & ((1 << limb_bits) - 1)) as f64).copysign(x);
            let terms = (0..n).map(|line| Term { line, factors: std::array::from_fn(|i| piece(v[first + i][line])) });
            terms.filter(Term::counts).collect()
        };
        let pieces = (0..size).step_by(limb_bits as usize);
        let pieces = pieces.map(|from| (0..n).step_by(TILE).map(|first| tile(from, first)).collect()).collect();
        Self { isa, limb_bits, pieces }
    }

    fn apply(self, threads: usize, rows: &mut [Vec<Integer>]) {
        let limbs = |k: usize| (rows.iter().map(|row| bits(&row[k])).max().unwrap_or(0) / self.limb_bits + 1) as usize;
        let limbs: Vec<usize> = (0..rows[0].len()).map(limbs).collect();
        let (mut batches, mut first) = (Vec::new(), 0);
        while first < limbs.len() {
            let mut total = 0;
            let fits = |limbs: &&usize| {
                total += **limbs;
                total <= LIMBS_AT_ONCE
            };
            let columns = first..first + limbs[first..].iter().take_while(fits).count().max(1);
            let rows =
                rows.iter_mut().map(|row| row[columns.clone()].iter_mut().map(std::mem::take).collect()).collect();
            batches.push(Batch { first, limbs: limbs[columns.clone()].to_vec(), rows });
            first = columns.end;
        }
        // The long y columns come last and are taken first, which evens out the threads' shares.
        let helpers = threads.min(batches.len()) - 1;
        let shared = Arc::new((self, Mutex::new(batches)));
        let work = move || {
            let (split, batches) = &*shared;
            let transform = |mut batch: Batch| {
                split.apply_to(&mut batch.rows, &batch.limbs);
                batch
            };
            std::iter::from_fn(|| batches.lock().ok()?.pop()).map(transform).collect::<Vec<Batch>>()
        };
        // A thread that can't be had leaves its share to the others.
        let helpers: Vec<_> = (0..helpers).filter_map(|_| Worker::start(work.clone())).collect();
        for batch in work().into_iter().chain(helpers.into_iter().flat_map(Worker::finish)) {
            for (row, mut part) in rows.iter_mut().zip(batch.rows) {
                row[batch.first..][..part.len()].swap_with_slice(&mut part);
            }
        }
    }

    /// Transforms some columns, of which column k has at most `limbs[k]` limbs.
    fn apply_to(&self, rows: &mut [Vec<Integer>], limbs: &[usize]) {
        let (n, width) = (rows.len(), limbs.iter().sum());
        let mut source = Matrix::<f64>::zeros(n, width);
        for (j, row) in rows.iter().enumerate() {
            let mut line = &mut source[j];
            for (x, &count) in row.iter().zip(limbs) {
                self.cut(x, line.split_off_mut(..count).unwrap_or_default());
            }
        }
        let mut part = Matrix::zeros(TILE, width);
        // Each entry has room after it for the shifted pieces.
        let spare = self.pieces.len() - 1;
        let mut sums = vec![vec![0_i64; width + spare * limbs.len()]; TILE];
        let mut words = Vec::new();
        for (tile, rows) in rows.chunks_mut(TILE).enumerate() {
            sums.iter_mut().for_each(|sums| sums.fill(0));
            for (shift, piece) in self.pieces.iter().enumerate() {
                combine_lines(self.isa, &mut part, 0, &piece[tile], &source);
                for (i, sums) in sums.iter_mut().enumerate() {
                    let mut at = 0;
                    for (k, &count) in limbs.iter().enumerate() {
                        let sums = &mut sums[at + k * spare + shift..];
                        sums.iter_mut().zip(&part[i][at..at + count]).for_each(|(sum, &x)| *sum += x as i64);
                        at += count;
                    }
                }
            }
            for (row, sums) in rows.iter_mut().zip(&sums) {
                let mut sums = sums.as_slice();
                for (x, count) in row.iter_mut().zip(limbs) {
                    self.join(sums.split_off(..count + spare).unwrap_or_default(), x, &mut words);
                }
            }
        }
    }

    /// Writes the limbs of `x`, each with its sign.
    fn cut(&self, x: &Integer, limbs: &mut [f64]) {
        let (mask, sign) = ((1 << self.limb_bits) - 1, if x.is_negative() { -1.0 } else { 1.0 });
        for (limb, from) in limbs.iter_mut().zip((0..bits(x)).step_by(self.limb_bits as usize)) {
            *limb = (magnitude_bits::<1>(x, from)[0] as i64 & mask) as f64 * sign;
        }
    }

    /// Sets `x` to Σ `limbs[l]`·2^(l·limb_bits).
    fn join(&self, limbs: &[i64], x: &mut Integer, words: &mut Vec<u64>) {
        words.clear();
        let (mut pending, mut at) = (0_i128, 0);
        for &limb in limbs {
            pending += i128::from(limb) << at;
            at += self.limb_bits;
            if at >= 64 {
                words.push(pending as u64);
                (pending, at) = (pending >> 64, at - 64);
            }
        }
        words.extend([pending as u64, (pending >> 64) as u64]);
        if pending < 0 {
            let mut carry = true;
            words.iter_mut().for_each(|word| (*word, carry) = (!*word).overflowing_add(u64::from(carry)));
        }
        let length = words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        if length > 0 || !x.is_zero() {
            x.assign_digits(&words[..length], Order::Lsf);
        }
        if pending < 0 {
            x.neg_assign();
        }
    }
}

//! Exact products of a transform with the integer rows.

use rug::integer::Order;
use rug::ops::NegAssign;
use rug::{Assign, Integer};

use super::residue::magnitude_bits;
use crate::kernel::{Isa, Matrix, ROUNDER, Strips, TILE, Term, line_peaks, parallel};
use crate::numeric::size::bits;

/// From this many rows on, a product of split limbs in doubles beats one GMP call for each term (measured).
const SPLIT_FROM: usize = 20;
/// Limbs handled at a time, so that they stay in the second-level cache.
const LIMBS_AT_ONCE: usize = 96;
const ROWS_AT_ONCE: usize = 32;
/// With a longer transform, GMP's faster multiplication wins.
const MAX_SPLIT_BITS: i64 = 600;

/// Replaces `rows` by `transform`·`rows`.
pub(super) fn multiply_exact(isa: Isa, threads: usize, transform: &[&[Integer]], rows: &mut [Vec<Integer>]) {
    if rows.len() < SPLIT_FROM || transform.iter().copied().flatten().any(|x| bits(x) > MAX_SPLIT_BITS) {
        return by_columns(rows, 0, |sum, i, j, x| *sum += &transform[i][j] * x);
    }
    replace_last(isa, threads, transform, rows);
}

/// Replaces as many of the last `rows` as `transform` has by `transform`·`rows`.
pub(super) fn replace_last(isa: Isa, threads: usize, transform: &[&[Integer]], rows: &mut [Vec<Integer>]) {
    let size = transform.iter().copied().flatten().map(bits).max().unwrap_or(0);
    let entry = |i: usize, j: usize, from: i64| {
        transform.get(i).map_or((0, false), |row| (magnitude_bits::<1>(&row[j], from)[0], row[j] < 0))
    };
    Split::new(isa, [transform.len(), rows.len()], size, entry).apply(threads, rows);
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
        let mut peaks = vec![0.0; rows.len()];
        line_peaks(isa, v, 0, &mut peaks);
        let size = i64::from((peaks.into_iter().fold(1.0, f64::max) as u64).ilog2()) + 1;
        Split::new(isa, [rows.len(); 2], size, |i, j, from| {
            ((to_integer(v[i][j].abs()) >> from) as u64, v[i][j] < 0.0)
        })
        .apply(threads, rows);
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
    /// The rows of the transform, which make the last rows of the product.
    height: usize,
    /// For each piece, for each tile of rows, the terms.
    pieces: Vec<Vec<Vec<Term>>>,
}

impl Split {
    /// The transform's entries have up to `size` bits; `entry(i, j, from)` gives a word of them, and whether it is negative.
    fn new(isa: Isa, [height, n]: [usize; 2], size: i64, entry: impl Fn(usize, usize, i64) -> (u64, bool)) -> Self {
        let limb_bits = (51 - i64::from(n.next_power_of_two().ilog2())) / 2;
        let tile = |from: i64, first: usize| {
            let piece = |(word, is_negative): (u64, bool)| {
                f64::from_bits(((word as i64 & ((1 << limb_bits) - 1)) as f64).to_bits() | u64::from(is_negative) << 63)
            };
            let (mut terms, mut count) = (vec![Term { line: 0, factors: [0.0; TILE] }; n], 0);
            for line in 0..n {
                terms[count] = Term { line, factors: std::array::from_fn(|i| piece(entry(first + i, line, from))) };
                count += usize::from(terms[count].counts());
            }
            terms.truncate(count);
            terms
        };
        let pieces = (0..size).step_by(limb_bits as usize);
        let pieces = pieces.map(|from| (0..height).step_by(TILE).map(|first| tile(from, first)).collect()).collect();
        Self { isa, limb_bits, height, pieces }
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
        let transform = |mut batch: Batch| {
            self.apply_to(&mut batch.rows, &batch.limbs);
            batch
        };
        for batch in parallel::map(threads, batches.into_iter().rev(), transform) {
            for (row, mut part) in rows.iter_mut().zip(batch.rows) {
                row[batch.first..][..part.len()].swap_with_slice(&mut part);
            }
        }
    }

    /// Transforms some columns, of which column k has at most `limbs[k]` limbs.
    fn apply_to(&self, rows: &mut [Vec<Integer>], limbs: &[usize]) {
        let (n, width, spare) = (rows.len(), limbs.iter().sum(), self.pieces.len() - 1);
        let mut source = Matrix::<f64>::zeros(n, width);
        for (j, row) in rows.iter().enumerate() {
            let mut line = &mut source[j];
            for (x, &count) in row.iter().zip(limbs) {
                self.cut(x, line.split_off_mut(..count).unwrap_or_default());
            }
        }
        let mut strips = Strips::default();
        strips.fill(self.isa, &source, n);
        let mut parts: Vec<_> = self.pieces.iter().map(|_| Matrix::zeros(ROWS_AT_ONCE.min(n), width)).collect();
        let (mut sums, mut words) = (Vec::new(), Vec::new());
        for (group, rows) in rows[n - self.height..].chunks_mut(ROWS_AT_ONCE).enumerate() {
            for (part, piece) in parts.iter_mut().zip(&self.pieces) {
                let tiles = (0..rows.len()).step_by(TILE).zip(&piece[group * ROWS_AT_ONCE / TILE..]);
                strips.combine(self.isa, part, &tiles.map(|(first, terms)| (first, &terms[..])).collect::<Vec<_>>());
            }
            for (i, row) in rows.iter_mut().enumerate() {
                // Each entry has room after it for the shifted pieces.
                sums.clear();
                sums.resize(width + spare * limbs.len(), 0);
                for (shift, part) in parts.iter().enumerate() {
                    let (mut part, mut sums) = (&part[i], &mut sums[shift..]);
                    for &count in limbs {
                        let own = sums.split_off_mut(..sums.len().min(count + spare)).unwrap_or_default();
                        own.iter_mut()
                            .zip(part.split_off(..count).unwrap_or_default())
                            .for_each(|(sum, &x)| *sum += to_integer(x));
                    }
                }
                let mut sums = sums.as_slice();
                for (x, count) in row.iter_mut().zip(limbs) {
                    self.join(sums.split_off(..count + spare).unwrap_or_default(), x, &mut words);
                }
            }
        }
    }

    /// Writes the limbs of `x`, each with its sign.
    fn cut(&self, x: &Integer, limbs: &mut [f64]) {
        let (mask, sign) = ((1 << self.limb_bits) - 1, f64::from(x.cmp0() as i8));
        let (mut words, mut pending, mut held) = (x.as_limbs().iter(), 0_u64, 0);
        for limb in limbs {
            let mut low = pending;
            if held < self.limb_bits {
                let word = words.next().copied().unwrap_or(0);
                (low, pending, held) = (low | word << held, word >> (self.limb_bits - held), held + 64);
            } else {
                pending >>= self.limb_bits;
            }
            held -= self.limb_bits;
            *limb = (low as i64 & mask) as f64 * sign;
        }
    }

    /// Sets `x` to Σ `limbs[l]`·2^(l·limb_bits).
    fn join(&self, limbs: &[i64], x: &mut Integer, words: &mut Vec<u64>) {
        words.clear();
        let (mask, mut carry, mut word, mut at) = ((1 << self.limb_bits) - 1, 0_i64, 0_u64, 0);
        for &limb in limbs {
            let digit = ((limb + carry) & mask) as u64;
            (carry, word, at) = ((limb + carry) >> self.limb_bits, word | digit << at, at + self.limb_bits);
            if at >= 64 {
                words.push(word);
                (word, at) = (digit >> (self.limb_bits + 64 - at), at - 64);
            }
        }
        let pending = i128::from(carry) << at | i128::from(word);
        words.extend([pending as u64, (pending >> 64) as u64]);
        if pending < 0 {
            let mut carry = true;
            words.iter_mut().for_each(|word| (*word, carry) = (!*word).overflowing_add(u64::from(carry)));
        }
        let length = words.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
        match words[..length] {
            [] if x.is_zero() => {}
            [word] => x.assign(word),
            _ => x.assign_digits(&words[..length], Order::Lsf),
        }
        if pending < 0 {
            x.neg_assign();
        }
    }
}

/// For an integer below 2⁵¹. Unlike a cast, this is done on several at once.
fn to_integer(x: f64) -> i64 {
    (x + ROUNDER).to_bits() as i64 - ROUNDER.to_bits() as i64
}

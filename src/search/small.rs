//! LLL in doubles for a few values and one column. `identify` runs tens of thousands of such searches, of a few
//! microseconds each, where a call of the engine takes tens.

use std::array::from_fn;

use rug::Float;

/// The most values in a search.
pub(crate) const MAX_VALUES: usize = 28;
/// The most bits that a search takes in, and the most for each value. Then coefficients stay exact in doubles.
pub(crate) const MAX_BITS: usize = 200;
pub(crate) const MAX_BITS_A_VALUE: usize = 42;
const MAX_COEFFICIENT: f64 = (1_u64 << 50) as f64;
/// Bits taken in between two factorisations, which leaves as many again for their accuracy.
const STEP_BITS: i32 = 27;
/// Bits kept below the unit of a residual.
const FRACTION_BITS: i32 = 32;
/// The swap test on the way, and in the last step.
const DELTAS: [f64; 2] = [0.5, 0.9];
/// Between swaps a row is fully reduced only if its μ sum to more than this. That halves the time for ten values.
const MAX_SKEW: f64 = 1024.0;

/// A real number to 256 bits.
#[derive(Clone, Copy)]
pub(crate) struct Wide {
    /// The low and the high half of a fraction in [1/2, 1).
    halves: [u128; 2],
    exponent: i32,
    is_negative: bool,
}

impl Wide {
    /// `None` for zero, and for what is not finite.
    pub fn of(x: &Float) -> Option<Self> {
        let exponent = x.get_exp()?;
        let mut halves = [0; 2];
        let fraction = Float::with_val_round(256, x, rug::float::Round::Zero).0 << (256 - exponent);
        fraction.to_integer()?.write_digits(&mut halves, rug::integer::Order::Lsf);
        Some(Self { halves, exponent, is_negative: x.is_sign_negative() })
    }

    /// The whole part of itself times 2^`shift`, modulo 2¹²⁸.
    fn window(&self, shift: i32) -> i128 {
        let part = |half: u128, up: i32| match up {
            0.. => half.checked_shl(up as u32).unwrap_or(0),
            _ => half.checked_shr(up.unsigned_abs()).unwrap_or(0),
        };
        let up = self.exponent + shift;
        let size = (part(self.halves[0], up - 256) | part(self.halves[1], up - 128)) as i128;
        if self.is_negative { size.wrapping_neg() } else { size }
    }
}

/// The weight on `values` rises in steps by up to `most_bits`, until 2^`log2_unit` counts as 1. After each, every row is
/// reported with its residual, relative to the size of its terms, and with whether all the digits are taken in.
pub(crate) fn search(values: &[&Wide], log2_unit: i32, most_bits: usize, mut report: impl FnMut(&[f64], f64, bool)) {
    let largest = values.iter().map(|value| value.exponent).max().unwrap_or(0);
    let bits = largest.saturating_sub(log2_unit).min(most_bits as i32);
    let takes_all = largest - bits <= log2_unit;
    let report = |m: &[f64], residual: f64, is_last: bool| report(m, residual, is_last && takes_all);
    match values.len() {
        ..=4 => Reduction::<4>::run(values, largest, bits, report),
        5..=6 => Reduction::<6>::run(values, largest, bits, report),
        7..=12 => Reduction::<12>::run(values, largest, bits, report),
        _ => Reduction::<MAX_VALUES>::run(values, largest, bits, report),
    }
}

/// Of n ≤ N values. Rows are filled up with zeros, so that operations on them have a fixed length.
struct Reduction<const N: usize> {
    n: usize,
    basis: [[f64; N]; N],
    /// The squared Gram-Schmidt lengths, and the coefficients μ, with ones on the diagonal.
    lengths: [f64; N],
    mu: [[f64; N]; N],
    windows: [i128; N],
}

impl<const N: usize> Reduction<N> {
    fn run(values: &[&Wide], largest: i32, bits: i32, mut report: impl FnMut(&[f64], f64, bool)) {
        let n = values.len();
        let unit = from_fn(|i| from_fn(|j| f64::from(i == j)));
        let mut reduction = Self { n, basis: unit, lengths: [0.0; N], mu: unit, windows: [0; N] };
        let sizes: [f64; N] = from_fn(|i| values.get(i).map_or(0.0, |value| power_of_two(value.exponent - largest)));
        let steps = (bits + STEP_BITS - 1) / STEP_BITS;
        for step in 1..=steps {
            let weight = bits * step / steps;
            for (window, value) in reduction.windows.iter_mut().zip(values) {
                *window = value.window(weight - largest + FRACTION_BITS);
            }
            reduction.factor();
            reduction.reduce(DELTAS[usize::from(step == steps)]);
            for row in &reduction.basis[..n] {
                if !row.iter().all(|x| x.abs() < MAX_COEFFICIENT) {
                    return;
                }
                let size = dot(&row.map(f64::abs), &sizes) * power_of_two(weight);
                report(&row[..n], reduction.residual(row).abs() / size, step == steps);
            }
        }
    }

    /// The high bits of the values cancel in a reduced row, so their windows suffice.
    fn residual(&self, row: &[f64; N]) -> f64 {
        let terms = row[..self.n].iter().zip(&self.windows).map(|(&x, w)| w.wrapping_mul(i128::from(x as i64)));
        let sum = terms.fold(0, i128::wrapping_add);
        let (high, low) = ((sum >> 62) as i64, sum as i64 & ((1 << 62) - 1));
        (high as f64 * power_of_two(62) + low as f64) * power_of_two(-FRACTION_BITS)
    }

    /// By the modified Gram-Schmidt process.
    fn factor(&mut self) {
        let mut vectors = self.basis;
        let mut residuals: [f64; N] = from_fn(|i| if i < self.n { self.residual(&vectors[i]) } else { 0.0 });
        for j in 0..self.n {
            let (vector, residual) = (vectors[j], residuals[j]);
            self.lengths[j] = dot(&vector, &vector) + residual * residual;
            let inverse = 1.0 / self.lengths[j];
            for i in j + 1..self.n {
                let mu = (dot(&vectors[i], &vector) + residuals[i] * residual) * inverse;
                subtract(&mut vectors[i], mu, &vector);
                residuals[i] -= mu * residual;
                self.mu[i][j] = mu;
            }
        }
    }

    /// It ends whatever the rounding errors, since each swap lowers the product of the computed lengths.
    fn reduce(&mut self, delta: f64) {
        let mut k = 1;
        while k < self.n {
            self.size_reduce(k, k - 1);
            let mu = self.mu[k][k - 1];
            let shorter = self.lengths[k] + mu * mu * self.lengths[k - 1];
            if shorter < delta * self.lengths[k - 1] && shorter > 0.5 {
                self.swap(k, shorter);
                k = (k - 1).max(1);
            } else {
                if self.mu[k].iter().map(|mu| mu.abs()).sum::<f64>() > MAX_SKEW {
                    (0..k - 1).rev().for_each(|j| self.size_reduce(k, j));
                }
                k += 1;
            }
        }
        for k in 2..self.n {
            (0..k).rev().for_each(|j| self.size_reduce(k, j));
        }
    }

    #[inline(always)]
    fn size_reduce(&mut self, k: usize, j: usize) {
        // Adding this rounds to a whole number, where `round` would be a call.
        const ROUNDER: f64 = (3_u64 << 51) as f64;
        let quotient = (self.mu[k][j] + ROUNDER) - ROUNDER;
        let (row, mu) = (self.basis[j], self.mu[j]);
        subtract(&mut self.basis[k], quotient, &row);
        subtract(&mut self.mu[k], quotient, &mu);
    }

    /// Exchanges the rows k − 1 and k, after which the first has the squared length `shorter`.
    fn swap(&mut self, k: usize, shorter: f64) {
        let old = self.mu[k][k - 1];
        let ratio = self.lengths[k - 1] / shorter;
        let new = old * ratio;
        self.lengths[k] *= ratio;
        self.lengths[k - 1] = shorter;
        self.basis.swap(k - 1, k);
        self.mu.swap(k - 1, k);
        self.mu[k - 1][k - 1..=k].copy_from_slice(&[1.0, 0.0]);
        self.mu[k][k - 1..=k].copy_from_slice(&[new, 1.0]);
        for row in &mut self.mu[k + 1..self.n] {
            let second = row[k];
            row[k] = row[k - 1] - old * second;
            row[k - 1] = second + new * row[k];
        }
    }
}

/// Or the least normal double.
fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023).max(1) as u64) << 52)
}

fn dot<const N: usize>(a: &[f64; N], b: &[f64; N]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn subtract<const N: usize>(from: &mut [f64; N], times: f64, other: &[f64; N]) {
    from.iter_mut().zip(other).for_each(|(x, y)| *x -= times * y);
}

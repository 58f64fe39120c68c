//! The chance of one vector: the number of vectors as short, times the odds that one of them cancels as well.

use std::f64::consts::{E, LOG10_2, PI};
use std::ops::Range;

use rug::Integer;

use super::count::log10_count;
use super::novelty::novelty;

use crate::numeric::size::{self, Size};
use crate::problem::{Kind, Problem};

/// log₁₀ of the number of shapes that [`ChanceModel::shaped_chance`] in effect tries.
const SHAPES_TRIED: f64 = 1.5;
/// Less than any threshold on a near miss asks for.
const FAR_OFF_BITS: f64 = 9.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Significance {
    pub log2_norm: f64,
    /// Whether rough sizes allow that it fits the balls.
    pub may_fit: bool,
    /// Whether it involves no inexact value.
    pub exact: bool,
    /// log₁₀ of the odds that a vector like it cancels as well.
    pub log10_odds: f64,
    pub log10_chance: f64,
    /// The odds in the column where they are lowest.
    pub(super) log10_odds_in_one: f64,
    pub digits_held: f64,
    /// log₂ of its residual relative to the values.
    pub log2_residual: f64,
}

impl Significance {
    pub fn with_chance(self, log10_chance: f64) -> Self {
        Self { log10_chance, ..self }
    }

    /// Whether a fit of this vector would count as a relation: it is exact, or too unlikely to be an accident.
    pub fn is_beyond_chance(&self, log10_max_chance: f64) -> bool {
        self.exact || self.log10_chance <= log10_max_chance
    }
}

/// For one vector and one column, log₂ of the size of the terms, of their sum, and of what the radii allow it.
struct Cancellation {
    size: f64,
    residual: f64,
    tolerance: f64,
}

impl Cancellation {
    fn miss(&self) -> f64 {
        self.residual.max(self.tolerance)
    }
}

#[derive(Clone)]
struct Sizes {
    /// The scale of each term: the value, or the largest value for one that may be zero.
    values: Vec<Size>,
    radii: Vec<Size>,
    log2_norm: f64,
    /// log₂ of the norm of the radii.
    log2_noise: f64,
    /// log₂ of the share of the column that earlier columns don't explain.
    log2_novelty: f64,
}

#[derive(Clone)]
pub(crate) struct ChanceModel {
    columns: Vec<Sizes>,
    /// Whether a vector is a polynomial, and so is one among those of its own degree.
    polynomial: bool,
    /// How many columns each vector of values has.
    parts: usize,
    /// For each unknown, log₂ of its largest radius at the last weights.
    pub noise: Vec<f64>,
}

impl ChanceModel {
    pub fn new(problem: &Problem, last_weights: &[i64]) -> Self {
        let novelty = novelty(problem);
        let sizes = |(k, column): (usize, &crate::problem::Column)| {
            let largest = column.mid.iter().max_by(|a, b| a.cmp_abs(b)).map_or(Size::ZERO, Size::of);
            let scale = |(mid, radius): (&Integer, &Integer)| {
                if !radius.is_zero() && mid.cmp_abs(radius).is_le() { largest } else { Size::of(mid) }
            };
            let [log2_norm, noise] = [&column.mid, &column.radius].map(|xs| Size::log2_norm(xs.iter().map(Size::of)));
            Sizes {
                log2_noise: noise,
                values: column.mid.iter().zip(&column.radius).map(scale).collect(),
                radii: column.radius.iter().map(Size::of).collect(),
                log2_norm,
                log2_novelty: novelty.get(k).copied().unwrap_or(0.0),
            }
        };
        let columns: Vec<Sizes> = problem.columns.iter().enumerate().map(sizes).collect();
        let noise = |i: usize| {
            let weighted = columns.iter().zip(last_weights).map(|(column, &w)| column.radii[i].shifted(w).log2());
            weighted.fold(f64::NEG_INFINITY, f64::max)
        };
        Self {
            noise: (0..problem.n()).map(noise).collect(),
            columns,
            parts: problem.parts,
            polynomial: problem.kind() == Kind::Polynomial,
        }
    }

    /// Whether `m` surely neither fits nor is expected less than once in 2^[`FAR_OFF_BITS`]. A cheap test, for most rows.
    pub fn is_far_off(&self, m: &[Integer], residuals: &[Integer]) -> bool {
        let longest = m.iter().map(size::bits).max().unwrap_or(0);
        let reach = (longest + i64::from(m.len().ilog2()) + 2) as f64;
        let excess = || self.columns.iter().zip(residuals).map(|(column, y)| (column, size::bits(y) as f64 - reach));
        let cancelled: f64 = excess().map(|(column, y)| (column.log2_norm - y).max(0.0)).sum();
        excess().zip(residuals).any(|((column, y), residual)| !residual.is_zero() && y > column.log2_noise)
            && cancelled < log10_count(self.span(m).len(), longest as f64 - 1.0) / LOG10_2 + FAR_OFF_BITS
    }

    /// `residuals` are the inner products of `m` with the midpoints.
    pub fn significance_with(&self, m: &[Integer], residuals: &[Integer]) -> Significance {
        let measure = |(k, (column, y)): (usize, (&Sizes, &Integer))| {
            let terms = m.iter().zip(&column.values).map(|(m, &value)| Size::of(m).times(value));
            Cancellation { size: Size::log2_norm(terms), residual: size::log2(y), tolerance: self.log2_tolerance(k, m) }
        };
        let columns: Vec<Cancellation> = self.columns.iter().zip(residuals).enumerate().map(measure).collect();
        let may_fit = columns.iter().all(|column| column.residual <= column.tolerance + 1e-6);
        // The parts of a complex value are as accurate as the larger one. An exact column that is met exactly is no
        // evidence about the others.
        let whole =
            |k: usize| columns[k - k % self.parts..][..self.parts].iter().map(|c| c.size).fold(f64::MIN, f64::max);
        let open = || columns.iter().enumerate().filter(|(_, column)| column.miss().is_finite());
        let held = open().map(|(k, column)| whole(k) - column.miss()).fold(f64::INFINITY, f64::min);
        let odds = open().map(|(k, column)| {
            // A vector that misses is judged as if every value were right to the digits that it holds to, and no more.
            let miss = if may_fit { column.miss() } else { whole(k) - held };
            (miss - column.size - self.columns[k].log2_novelty).min(0.0) * LOG10_2
        });
        let (log10_odds, log10_odds_in_one) = odds.fold((0.0, 0.0), |(sum, least), odds| (sum + odds, odds.min(least)));
        let log2_norm = Size::log2_norm(m.iter().map(Size::of));
        Significance {
            log2_norm,
            may_fit,
            exact: columns.iter().all(|column| column.tolerance == f64::NEG_INFINITY),
            log10_odds,
            log10_chance: log10_odds + self.log10_rivals(self.span(m).len(), log2_norm),
            log10_odds_in_one,
            digits_held: held * LOG10_2,
            log2_residual: open()
                .map(|(k, column)| column.miss() - self.columns[k].log2_norm)
                .fold(f64::NEG_INFINITY, f64::max),
        }
    }

    pub fn significance(&self, problem: &Problem, m: &[Integer]) -> Significance {
        let m = problem.padded(m);
        self.significance_with(&m, &problem.residuals(&m))
    }

    pub(super) fn radii(&self, column: usize) -> &[Size] {
        &self.columns[column].radii
    }

    pub(super) fn log2_tolerance(&self, column: usize, m: &[Integer]) -> f64 {
        Size::log2_sum(m.iter().zip(self.radii(column)).map(|(m, &radius)| Size::of(m).times(radius)))
    }

    /// The entries that rivals of `m` range over: for a polynomial, those between its lowest and highest term.
    pub(super) fn span(&self, m: &[Integer]) -> Range<usize> {
        if self.polynomial { terms(m) } else { 0..m.len() }
    }

    /// log₁₀ of the number of vectors of this many terms that are as short.
    pub(super) fn log10_rivals(&self, terms: usize, log2_norm: f64) -> f64 {
        let terms = terms.max(2);
        // For a polynomial every lower degree was tried as well.
        log10_count(terms, log2_norm) + if self.polynomial { ((terms - 1) as f64).log10() } else { 0.0 }
    }

    /// The chance among the vectors that, like `m`, have small coefficients on the less accurate values.
    /// It only ranks candidates.
    pub fn shaped_chance(&self, m: &[Integer], a: &Significance) -> f64 {
        let noisy = m.iter().zip(&self.noise).filter(|(_, noise)| noise.is_finite());
        let typical = Size::log2_norm(noisy.map(|(m, &noise)| Size::of(m).shifted(noise as i64))) - a.log2_norm;
        let noise = &self.noise[self.span(m)];
        // No coefficient has fewer choices than one.
        let choices = (a.log2_norm + (2.0 * PI * E / noise.len() as f64).log2() / 2.0).max(0.0);
        let squeezes = noise.iter().map(|noise| (noise - typical).clamp(0.0, choices));
        let saved = if typical.is_finite() { squeezes.sum::<f64>() * LOG10_2 } else { 0.0 };
        // Weighting the terms lengthens the vector by at most √2.
        a.log10_chance.min(a.log10_chance - saved + noise.len() as f64 * LOG10_2 / 2.0 + SHAPES_TRIED)
    }
}

/// The entries from the first that is not zero to the last.
fn terms(m: &[Integer]) -> Range<usize> {
    let is_term = |x: &Integer| !x.is_zero();
    m.iter().position(is_term).unwrap_or(0)..m.iter().rposition(is_term).map_or(m.len(), |top| top + 1)
}

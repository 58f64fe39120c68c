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
    /// Digits to which it holds, and to which it would hold if it fitted.
    pub digits_held: f64,
    pub digits_offered: f64,
    /// log₂ of its residual relative to the values.
    pub log2_residual: f64,
}

impl Significance {
    /// Whether a fit of this vector would count as a relation: it is exact, or too unlikely to be an accident.
    pub fn is_beyond_chance(&self, log10_max_chance: f64) -> bool {
        self.exact || self.log10_chance <= log10_max_chance
    }

    pub fn holds_mostly(&self) -> bool {
        2.0 * self.digits_held > self.digits_offered
    }
}

#[derive(Clone)]
struct Sizes {
    /// The scale of each term: the value, or the largest value for one that may be zero.
    values: Vec<Size>,
    radii: Vec<Size>,
    log2_norm: f64,
    /// log₂ of the geometric mean of the norms of the values and the radii, or of the latter if that is larger.
    log2_halfway: f64,
    /// log₂ of the share of the column that earlier columns don't explain.
    log2_novelty: f64,
}

#[derive(Clone)]
pub(crate) struct ChanceModel {
    columns: Vec<Sizes>,
    /// Whether a vector is a polynomial, and so is one among those of its own degree.
    polynomial: bool,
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
                log2_halfway: noise.max((log2_norm + noise) / 2.0),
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
        Self { noise: (0..problem.n()).map(noise).collect(), columns, polynomial: problem.kind() == Kind::Polynomial }
    }

    /// Whether `m` misses some column by so much that it can't hold to half the digits. A cheap test, for most rows.
    pub fn is_far_off(&self, m: &[Integer], residuals: &[Integer]) -> bool {
        let size = (m.iter().map(size::bits).max().unwrap_or(0) + i64::from(m.len().ilog2()) + 2) as f64;
        self.columns
            .iter()
            .zip(residuals)
            .any(|(column, y)| !y.is_zero() && size::bits(y) as f64 > size + column.log2_halfway)
    }

    /// `residuals` are the inner products of `m` with the midpoints.
    pub fn significance_with(&self, m: &[Integer], residuals: &[Integer]) -> Significance {
        let sizes = || m.iter().map(Size::of);
        let mut a = Significance {
            log2_norm: Size::log2_norm(sizes()),
            may_fit: true,
            exact: true,
            log10_odds: 0.0,
            log10_chance: 0.0,
            digits_held: f64::INFINITY,
            digits_offered: f64::INFINITY,
            log2_residual: f64::NEG_INFINITY,
        };
        let (mut counted, mut weakest) = (0.0, f64::NEG_INFINITY);
        for (k, (column, y)) in self.columns.iter().zip(residuals).enumerate() {
            let (y, tolerance) = (size::log2(y), self.log2_tolerance(k, m));
            let miss = y.max(tolerance);
            a.may_fit &= y <= tolerance + 1e-6;
            a.exact &= tolerance == f64::NEG_INFINITY;
            // An exact column that is met exactly is no evidence about the others.
            if miss > f64::NEG_INFINITY {
                let size = Size::log2_norm(sizes().zip(&column.values).map(|(m, &value)| m.times(value)));
                let odds = (miss - size - column.log2_novelty).min(0.0) * LOG10_2;
                a.log10_odds += odds;
                if odds < 0.0 {
                    (counted, weakest) = (counted + 1.0, weakest.max(odds));
                }
                a.digits_held = a.digits_held.min((size - miss) * LOG10_2);
                a.digits_offered = a.digits_offered.min((size - tolerance) * LOG10_2);
                a.log2_residual = a.log2_residual.max(miss - column.log2_norm);
            }
        }
        // A miss gets no credit for a column that it meets better than the others: a symmetry can do that.
        if !a.may_fit && counted > 0.0 {
            a.log10_odds = counted * weakest;
        }
        a.log10_chance = a.log10_odds + self.log10_rivals(m, a.log2_norm);
        if self.polynomial && self.columns.len() > 1 && a.log10_chance < 0.0 {
            // Counted among longer polynomials, its shifts by x would each claim the same piece of luck.
            a.log10_chance /= (m.len() + 1 - terms(m).len()) as f64;
        }
        a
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
    fn span(&self, m: &[Integer]) -> Range<usize> {
        // A complex value may have a symmetry that favours some degrees, and only a lattice of that degree would show
        // it.
        if self.polynomial && self.columns.len() == 1 { terms(m) } else { 0..m.len() }
    }

    fn log10_rivals(&self, m: &[Integer], log2_norm: f64) -> f64 {
        let terms = self.span(m).len().max(2);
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

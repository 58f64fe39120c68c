//! How surprising a fit is. These are estimates: they choose a verdict's word, and never enter a proof.
//!
//! The chance of a vector is the number of vectors as short, times the odds that one of them cancels as well.
//! `docs/method.md` gives the reasoning.

use std::f64::consts::{E, LOG10_2, PI};
use std::ops::Range;

use rug::{Float, Integer};

use crate::numeric::log2;
use crate::numeric::size::{self, Size};
use crate::problem::Problem;
use crate::search::fast::{Engine, Lattice, Profile};

/// log₁₀ of the number of shapes that [`ChanceModel::shaped_chance`] in effect tries.
const SHAPES_TRIED: f64 = 1.5;

/// Leading rows stand apart when the rest are longer by this many bits in all.
const APART_BITS: f64 = 10.0;
/// log₁₀ of how many vectors of a cluster may be as short as one that is still among its plainest members.
const FEW_RIVALS: f64 = 1.5;

/// A squared sine below this is rounding noise.
const UNRESOLVED: f64 = 1e-14;

/// A lattice's shape, and where its values are not in general position.
pub(crate) struct Sublattices {
    profile: Profile,
    /// The numbers of leading rows that are far shorter than the rest and yet are not all relations: as when values
    /// nearly agree, or complex values lie on a circle.
    clusters: Vec<usize>,
}

impl Sublattices {
    pub fn has_clusters(&self) -> bool {
        !self.clusters.is_empty()
    }
}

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
    pub fn new(problem: &Problem, last_weights: &[i64], polynomial: bool) -> Self {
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
        Self { noise: (0..problem.n()).map(noise).collect(), columns, polynomial }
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
        for (column, y) in self.columns.iter().zip(residuals) {
            let (y, tolerance) = (size::log2(y), self.log2_tolerance(column, m));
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
        let residual = |column: &crate::problem::Column| Integer::from(Integer::dot(m.iter().zip(&column.mid)));
        self.significance_with(m, &problem.columns.iter().map(residual).collect::<Vec<_>>())
    }

    fn log2_tolerance(&self, column: &Sizes, m: &[Integer]) -> f64 {
        Size::log2_sum(m.iter().zip(&column.radii).map(|(m, &radius)| Size::of(m).times(radius)))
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

    /// The shape of the lattice, as [`ChanceModel::chance_in`] needs it.
    /// After a near relation, a cluster may lie anywhere, whether it stands apart or not.
    pub fn sublattices(&self, engine: &Engine, lattice: &Lattice, after_near: bool) -> Option<Sublattices> {
        let noise = |(column, weight): (&Sizes, &i64)| {
            Size::log2_norm(column.radii.iter().zip(&lattice.weights).map(|(radius, own)| radius.shifted(weight - own)))
        };
        let noises: Vec<f64> = self.columns.iter().zip(lattice.value_weights()).map(noise).collect();
        let units: Vec<i64> =
            noises.iter().map(|&noise| if noise.is_finite() { noise.min(0.0) as i64 } else { 0 }).collect();
        let profile = engine.profile(lattice, &units)?;
        // On a span of true relations the values project to no more than their radii; twice that is beyond doubt.
        let is_loose = |end: usize| {
            let most =
                |noise: f64| (noise + 1.0).min(30.0) - (1.0 + (2.0 * (noise + 1.0).min(30.0)).exp2()).log2() / 2.0;
            profile.log2_cosines.iter().zip(&noises).any(|(cosines, &noise)| cosines[end - 1] > most(noise))
        };
        let (n, lengths) = (lattice.n(), &profile.log2_lengths);
        let stands_apart = |&end: &usize| {
            let longest = lengths[..end].iter().copied().fold(f64::NEG_INFINITY, f64::max);
            (profile.least_from(end) - longest) * (n - end) as f64 > APART_BITS
        };
        let clusters = (2..n).filter(|end| after_near || stands_apart(end)).filter(|&end| is_loose(end)).collect();
        Some(Sublattices { profile, clusters })
    }

    /// An upper bound on what [`ChanceModel::chance_in`] could make of the first row, without the cost of a sublattices.
    /// Any cluster holds the second row, whose own angle with the axis is no smaller than the cluster's.
    pub fn worst_chance_of_first(&self, lattice: &Lattice, a: &Significance) -> f64 {
        let ([column], [weight]) = (&self.columns[..], lattice.value_weights()) else { return f64::INFINITY };
        let (y, norm) = (size::log2(&lattice.residuals(1)[0]) + *weight as f64, lattice.log2_weighted_norm(0));
        let cosine = y - y.max(lattice.log2_weighted_norm(1)) - 0.5;
        let spare = cosine + norm - self.log2_tolerance(column, lattice.vector(0)) - *weight as f64;
        // No unit ball has a volume above 10^0.8.
        a.log10_chance.max(0.8 + (lattice.n() as f64 * (norm - lattice.floor).max(0.0) - spare) * LOG10_2)
    }

    /// The chance of row `j` of the lattice, given that the first `known` rows are relations.
    pub fn chance_in(
        &self,
        lattice: &Lattice,
        sublattices: &Sublattices,
        known: usize,
        j: usize,
        a: &Significance,
    ) -> f64 {
        let (n, m, profile) = (lattice.n(), lattice.vector(j), &sublattices.profile);
        let volume = |rows: Range<usize>| profile.log2_lengths[rows].iter().sum::<f64>() * LOG10_2;
        let mut chance = a.log10_chance;
        if known > 0 && lattice.weights[..n].iter().all(|&weight| weight == 0) {
            // Vectors that differ by a known relation fit or miss together, and count once.
            chance = chance.min(a.log10_odds + log10_ball(n - known, a.log2_norm).max(0.0) + volume(0..known));
        }
        // Within a cluster, vectors fit far more often than the odds say, so the row is measured against those alone.
        for &end in sublattices.clusters.iter().filter(|&&end| j < end && known + 2 <= end) {
            let norm = lattice.log2_weighted_norm(j);
            let as_short = log10_ball(end - known, norm) - volume(known..end);
            let cosines = || profile.log2_cosines.iter().map(|cosines| cosines[end - 1]);
            // The bits by which the cluster's volume would grow before the row did; negative if the row has grown.
            let miss = |k: usize| self.log2_tolerance(&self.columns[k], m).max(size::log2(&lattice.residuals(j)[k]));
            let spare =
                cosines().enumerate().map(|(k, cosine)| cosine + norm - miss(k) - lattice.value_weights()[k] as f64);
            let spare = spare.filter(|bits| bits.is_finite()).reduce(f64::max).unwrap_or(0.0);
            // Without the weights on the values the cluster is denser by the sine of its angle with their axes.
            let square_sine = 1.0 - cosines().map(|cosine| (2.0 * cosine).exp2()).sum::<f64>();
            if square_sine < UNRESOLVED || as_short - square_sine.log10() / 2.0 > FEW_RIVALS {
                // Lower weights shrink the volume no further than by that sine.
                let least = if square_sine < UNRESOLVED { f64::NEG_INFINITY } else { square_sine.log2() / 2.0 };
                chance = chance.max(as_short - spare.max(least) * LOG10_2);
            }
        }
        chance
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

/// log₁₀ of the volume of a ball, by Stirling's formula.
fn log10_ball(dimension: usize, log2_radius: f64) -> f64 {
    let n = dimension as f64;
    n * log2_radius * LOG10_2 + n / 2.0 * (2.0 * PI * E / n).log10() - (PI * n).log10() / 2.0
}

/// log₁₀ of the number of integer vectors in a ball.
fn log10_count(dimension: usize, log2_radius: f64) -> f64 {
    let n = dimension as f64;
    let share = (2.0 * log2_radius).exp2() / n;
    if share > 0.5 {
        return log10_ball(dimension, log2_radius);
    }
    // A small ball holds far more points than its volume. They are at most θ(q)ⁿ/q^(R²) for any q; this q is near the
    // best.
    let q = share / (2.0 - share);
    n * ((1.0 + 2.0 * q + 2.0 * q.powi(4) + 2.0 * q.powi(9)).log10() - share * q.log10())
}

/// For each column, log₂ of the sine of its angle with the earlier ones: the same vector twice is no new evidence.
fn novelty(problem: &Problem) -> Vec<f64> {
    const QUICK: u32 = 128;
    if problem.columns.len() == 1 {
        return Vec::new();
    }
    let sines = |precision: u32| -> Vec<f64> {
        let dot = |a: &[Float], b: &[Float]| {
            a.iter().zip(b).fold(Float::new(precision), |sum, (a, b)| sum + Float::with_val(precision, a * b))
        };
        let mut axes: Vec<(Vec<Float>, Float)> = Vec::new();
        let sine = |column: &crate::problem::Column| {
            if axes.len() == problem.n() {
                return f64::NEG_INFINITY;
            }
            let mut rest: Vec<Float> = column.mid.iter().map(|mid| Float::with_val(precision, mid)).collect();
            let whole = dot(&rest, &rest);
            for (axis, square) in &axes {
                let share = dot(&rest, axis) / square;
                rest.iter_mut().zip(axis).for_each(|(x, axis)| *x -= &share * axis);
            }
            let square = dot(&rest, &rest);
            let sine = if square.is_zero() { f64::NEG_INFINITY } else { (log2(&square) - log2(&whole)) / 2.0 };
            if sine > -0.75 * f64::from(precision) {
                axes.push((rest, square));
            }
            sine
        };
        problem.columns.iter().map(sine).collect()
    };
    let bits = problem.columns.iter().map(|column| column.bits()).max().unwrap_or(0) as u32;
    let quick = sines(QUICK);
    let resolved = quick.iter().take(problem.n()).all(|&sine| sine > -f64::from(QUICK / 2));
    if resolved { quick } else { sines(bits * 4 / 3 + QUICK) }
}

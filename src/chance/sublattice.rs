//! The chance of a vector among the rows of a reduced basis, which shows where the values are not in general position.
//!
//! When values nearly agree, some leading rows span a *dense sublattice*: they are far shorter than the rest without
//! being relations, and their combinations fit far more often than the odds say.

use std::cell::OnceCell;
use std::f64::consts::LOG10_2;
use std::ops::Range;

use rug::Integer;

use super::count::log10_ball;
use super::model::{ChanceModel, Significance};
use crate::kernel::Isa;
use crate::numeric::size::{self, Size};
use crate::numeric::{Span, are_equal_up_to_sign};
use crate::problem::Problem;
use crate::search::fast::{Lattice, Profile};

/// Leading rows stand apart when the rest are longer by this many bits in all.
const APART_BITS: f64 = 10.0;
/// log₁₀ of how many vectors of a sublattice may be as short as one that is still among its plainest members.
const FEW_RIVALS: f64 = 1.5;
/// A squared sine below this is rounding noise.
const UNRESOLVED: f64 = 1e-14;

/// A basis, seen by the model of chance.
pub(crate) struct Sublattices<'a> {
    model: &'a ChanceModel,
    lattice: &'a Lattice,
    isa: Isa,
    log10_max_chance: f64,
    /// After a near miss, a dense sublattice may end anywhere, whether it stands apart or not.
    after_near_miss: bool,
    /// The profile, and the ranks of the dense sublattices. `None` if the basis is too skew to be resolved.
    shape: OnceCell<Option<(Profile, Vec<usize>)>>,
}

impl<'a> Sublattices<'a> {
    pub fn new(
        model: &'a ChanceModel,
        lattice: &'a Lattice,
        isa: Isa,
        log10_max_chance: f64,
        after_near_miss: bool,
    ) -> Self {
        Self { model, lattice, isa, log10_max_chance, after_near_miss, shape: OnceCell::new() }
    }

    pub fn may_be_dense(&self) -> bool {
        self.shape().is_none_or(|(_, dense)| !dense.is_empty())
    }

    /// The significance of row `j`, which on its own is `alone`, given that the first `known` rows are relations.
    pub fn of_row(&self, j: usize, known: usize, alone: Significance) -> Significance {
        if j == 0 && alone.may_fit && self.worst_chance_of_first(&alone) < 2.0 * self.log10_max_chance {
            return alone;
        }
        self.of_member(self.lattice.vector(j), self.lattice.residuals(j), known, alone, |rank| j < rank)
    }

    /// The significance of any vector. A combination of rows that are relations is as likely as the least likely.
    pub fn of_vector(&self, problem: &Problem, m: &[Integer]) -> Significance {
        let (lattice, residuals) = (self.lattice, problem.residuals(m));
        let alone = self.model.significance_with(m, &residuals);
        let is_row = |j: usize| are_equal_up_to_sign(lattice.vector(j), m);
        let (mut known, mut worst) = (0, f64::NEG_INFINITY);
        while known < lattice.n() && !alone.exact {
            if is_row(known) {
                return self.of_row(known, known, alone);
            }
            let row = self.model.significance_with(lattice.vector(known), lattice.residuals(known));
            let row = if row.may_fit { self.of_row(known, known, row) } else { break };
            if !row.is_beyond_chance(self.log10_max_chance) {
                break;
            }
            (known, worst) = (known + 1, if row.exact { worst } else { worst.max(row.log10_chance) });
        }
        let lies_in = |rank: usize| {
            let rows = || (0..rank).map(|j| lattice.vector(j).to_vec()).collect::<Vec<_>>();
            (0..rank).any(is_row) || Span::new(&rows(), false).contains(m)
        };
        if worst.is_finite() && lies_in(known) {
            return Significance { log10_chance: worst, ..alone };
        }
        self.of_member(m, &residuals, known, alone, lies_in)
    }

    /// `lies_in` says whether `m` is a combination of that many leading rows.
    fn of_member(
        &self,
        m: &[Integer],
        residuals: &[Integer],
        known: usize,
        alone: Significance,
        lies_in: impl Fn(usize) -> bool,
    ) -> Significance {
        if alone.exact {
            return alone;
        }
        // Without the shape of the basis there is no telling, so the fit counts as chance.
        let Some((profile, dense)) = self.shape() else { return Significance { log10_chance: 0.0, ..alone } };
        let (lattice, n) = (self.lattice, self.lattice.n());
        let volume = |rows: Range<usize>| profile.log2_lengths[rows].iter().sum::<f64>() * LOG10_2;
        let mut chance = alone.log10_chance;
        if known > 0 && lattice.weights[..n].iter().all(|&weight| weight == 0) {
            // Vectors that differ by a known relation fit or miss together, and count once.
            chance = chance.min(alone.log10_odds + log10_ball(n - known, alone.log2_norm).max(0.0) + volume(0..known));
        }
        let norm = lattice.log2_weighted_norm(m);
        for &rank in dense.iter().filter(|&&rank| known + 2 <= rank) {
            let as_short = log10_ball(rank - known, norm) - volume(known..rank);
            let cosines = || profile.log2_cosines.iter().map(|cosines| cosines[rank - 1]);
            // The bits by which the sublattice's volume would grow before the vector did; negative if that has grown.
            let miss = |k: usize| self.model.log2_tolerance(k, m).max(size::log2(&residuals[k]));
            let spare =
                cosines().enumerate().map(|(k, cosine)| cosine + norm - miss(k) - lattice.value_weights()[k] as f64);
            let spare = spare.filter(|bits| bits.is_finite()).reduce(f64::max).unwrap_or(0.0);
            // Without the weights on the values it is denser by the sine of its angle with their axes.
            let square_sine = 1.0 - cosines().map(|cosine| (2.0 * cosine).exp2()).sum::<f64>();
            let least = if square_sine < UNRESOLVED { f64::NEG_INFINITY } else { square_sine.log2() / 2.0 };
            let within = as_short - spare.max(least) * LOG10_2;
            if as_short - least * LOG10_2 > FEW_RIVALS && within > chance && lies_in(rank) {
                chance = within;
            }
        }
        Significance { log10_chance: chance, ..alone }
    }

    fn shape(&self) -> Option<&(Profile, Vec<usize>)> {
        self.shape.get_or_init(|| self.measure()).as_ref()
    }

    fn measure(&self) -> Option<(Profile, Vec<usize>)> {
        let lattice = self.lattice;
        let noise = |(k, weight): (usize, &i64)| {
            let radii = self.model.radii(k).iter().zip(&lattice.weights);
            Size::log2_norm(radii.map(|(radius, own)| radius.shifted(weight - own)))
        };
        let noises: Vec<f64> = lattice.value_weights().iter().enumerate().map(noise).collect();
        let units: Vec<i64> =
            noises.iter().map(|&noise| if noise.is_finite() { noise.min(0.0) as i64 } else { 0 }).collect();
        let profile = Profile::of(self.isa, lattice, &units)?;
        // On a span of true relations the values project to no more than their radii; twice that is beyond doubt.
        let has_miss = |&rank: &usize| {
            let most =
                |noise: f64| (noise + 1.0).min(30.0) - (1.0 + (2.0 * (noise + 1.0).min(30.0)).exp2()).log2() / 2.0;
            profile.log2_cosines.iter().zip(&noises).any(|(cosines, &noise)| cosines[rank - 1] > most(noise))
        };
        let (n, lengths) = (lattice.n(), &profile.log2_lengths);
        let stands_apart = |&rank: &usize| {
            let longest = lengths[..rank].iter().copied().fold(f64::NEG_INFINITY, f64::max);
            (profile.least_from(rank) - longest) * (n - rank) as f64 > APART_BITS
        };
        let dense = (2..n).filter(|rank| self.after_near_miss || stands_apart(rank)).filter(has_miss).collect();
        Some((profile, dense))
    }

    /// An upper bound on the chance of the first row, without the cost of the profile.
    /// Any dense sublattice holds the second row, whose own angle with the axis is no smaller than the sublattice's.
    fn worst_chance_of_first(&self, alone: &Significance) -> f64 {
        let (lattice, [weight]) = (self.lattice, self.lattice.value_weights()) else { return f64::INFINITY };
        let [first, second] = [0, 1].map(|j| lattice.log2_weighted_norm(lattice.vector(j)));
        let y = size::log2(&lattice.residuals(1)[0]) + *weight as f64;
        let cosine = y - y.max(second) - 0.5;
        let spare = cosine + first - self.model.log2_tolerance(0, lattice.vector(0)) - *weight as f64;
        // No unit ball has a volume above 10^0.8.
        alone.log10_chance.max(0.8 + (lattice.n() as f64 * (first - lattice.floor).max(0.0) - spare) * LOG10_2)
    }
}

//! How boldly the engine steps, and what it does when precision runs short. The whole fall-back order is here:
//! fewer bits a step, a tighter swap test, double-doubles, and last an honest failure.

use crate::kernel::Real;

// Each of these was varied on the benchmark's cases; the times change by less than a tenth around the values here.

/// The swap test while there is room: it gains the most for each swap, but leaves the steepest basis.
const LOOSE: f64 = 0.65;
/// The swap test once the room in doubles is below [`LOW_ROOM`] bits.
const FIRM: f64 = 0.9;
const LOW_ROOM: f64 = 20.0;
/// The most bits that a step takes in.
const MAX_FEED: f64 = 30.0;
/// The most bits by which the sweeps' transform may grow between two size reductions. Growth costs precision twice,
/// in the rows and in their inverse, so it also gets no more than half the room.
const MAX_GROWTH: f64 = 18.0;
/// Bits of precision always held back.
const LEAST_SAFETY: f64 = 7.0;
/// The swap test that needs the fewest digits.
pub(super) const TIGHT: f64 = 0.99;
/// With less room than this, doubles take longer than double-doubles.
const LEAST_ROOM: f64 = 5.0;
/// A Gram-Schmidt length that a fresh factorisation moves by more bits than this shows lost precision.
const DRIFT: f64 = 0.02;
/// Phases in a row that may achieve nothing before the engine gives up.
const MAX_STALLS: u32 = 12;

pub(super) struct Policy {
    /// Whether to work in double-doubles.
    pub double_double: bool,
    /// Bits of precision held back beyond [`LEAST_SAFETY`].
    margin: f64,
    /// The share of the largest step that is allowed.
    step_share: f64,
    stalls: u32,
    /// What the last phase expected of the next factorisation: log₂ of the Gram-Schmidt lengths.
    expected: Vec<f64>,
    potential: f64,
}

/// The limits of one step.
#[derive(Clone, Copy)]
pub(super) struct StepLimits {
    /// Bits by which the weights may rise; 0 if there is no room.
    pub feed: i64,
    /// How large the sweeps' transform may grow before a full size reduction.
    pub growth: f64,
    pub delta: f64,
}

impl Default for Policy {
    fn default() -> Self {
        Self {
            double_double: false,
            margin: 0.0,
            step_share: 1.0,
            stalls: 0,
            expected: Vec::new(),
            potential: f64::INFINITY,
        }
    }
}

impl Policy {
    /// The limits on a basis whose skew costs `lost` bits.
    pub fn limits<R: Real>(&self, lost: f64) -> StepLimits {
        let room = R::PRECISION - LEAST_SAFETY - self.margin - lost;
        let feed = if room < LEAST_ROOM { 0.0 } else { (room.min(MAX_FEED) * self.step_share).max(1.0) };
        let growth = ((room / 2.0).min(MAX_GROWTH) * self.step_share).max(2.0).exp2();
        let delta = if f64::PRECISION - LEAST_SAFETY - lost < LOW_ROOM { FIRM } else { LOOSE };
        StepLimits { feed: feed as i64, growth, delta }
    }

    /// The bits that a quotient may have at the start of a phase.
    pub fn max_quotient(&self) -> i64 {
        ((MAX_FEED + 4.0) * self.step_share).max(4.0) as i64
    }

    /// Precision has run out. Returns whether there is more to be had.
    pub fn widen(&mut self) -> bool {
        self.margin = 0.0;
        !std::mem::replace(&mut self.double_double, true)
    }

    /// Goes back to doubles when they would have ample room.
    pub fn narrow(&mut self, lost: f64) {
        if self.double_double && self.stalls == 0 && f64::PRECISION - LEAST_SAFETY - lost > 4.0 * LEAST_ROOM {
            (self.double_double, self.margin) = (false, LEAST_ROOM);
        }
    }

    /// Holds a fresh factorisation against what the steps before it predicted.
    pub fn check_drift(&mut self, d: impl Iterator<Item = f64>, scales: &[i64]) {
        let drift =
            self.expected.iter().zip(d.zip(scales)).map(|(old, (d, &s))| (d.log2() / 2.0 + s as f64 - old).abs());
        let drift = drift.fold(0.0, f64::max);
        self.margin = if drift > DRIFT { self.margin + 3.0 } else { (self.margin - 0.5).max(0.0) };
        self.expected.clear();
    }

    /// Takes stock after a phase that kept `steps` steps and ended with the squared lengths `d`.
    /// `advanced` says that the weights rose or a tour moved on. Returns whether to go on.
    pub fn review(&mut self, steps: usize, advanced: bool, d: &[f64], scales: &[i64]) -> bool {
        self.expected.clear();
        self.expected.extend(d.iter().zip(scales).map(|(d, &scale)| d.log2() / 2.0 + scale as f64));
        // Every true swap lowers this, and only a rising weight raises it.
        let potential = self.expected.iter().rev().zip(1..).map(|(length, rank)| length * f64::from(rank)).sum();
        let gained = steps > 0 && (advanced || potential < self.potential + TIGHT.log2() / 4.0);
        self.potential = if advanced { potential } else { self.potential.min(potential) };
        self.step_share = if steps == 0 { self.step_share / 2.0 } else { (self.step_share * 1.1).min(1.0) };
        self.stalls = if gained { 0 } else { self.stalls + 1 };
        if self.stalls == MAX_STALLS / 2 {
            self.widen();
        }
        self.stalls < MAX_STALLS
    }

    /// A reduction has ended as it should: what follows may be another lattice.
    pub fn rest(&mut self) {
        (self.stalls, self.potential) = (0, f64::INFINITY);
        self.expected.clear();
    }
}

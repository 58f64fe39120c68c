//! One phase: steps in floating point for as long as their transform stays exact in doubles.

use super::gso::{Gso, condition, rough_log2};
use super::policy::{StepLimits, TIGHT};
use super::residue::Residue;
use super::transform::{EXACT_BELOW, StepOps, TransformThread};
use super::{Engine, Lattice, Pause, ReductionParams, product};
use crate::kernel::{Real, Reduction, Sweep, power_of_two, rank_one_update, size_reduce};
use crate::search::Control;

/// Below this many rows a step is too short to share between threads (measured).
const THREADS_FROM: usize = 90;
/// Columns that share a step's bits. Their weights then keep limits, as the estimates of chance assume.
const COLUMNS_AT_ONCE: usize = 4;
/// A residual is small when its weighted y is this far below its Gram-Schmidt length: seldom by chance,
/// and yet for long enough that a step does not pass over a near miss.
const SMALL_RESIDUAL: f64 = 1.0 / (1 << 16) as f64;
/// Bits by which the lengths may spread out within a phase before the clusters are scaled anew.
const MAX_SPREAD: f64 = 20.0;
/// An early cluster that rises above a later one leaves that one skew by as many bits, until the next phase
/// reduces it in one step. So a step may not take the spread further than this.
const MAX_SKEW: f64 = 30.0;
/// Bits between the longest Gram-Schmidt length and the top of a residue; a size-reduced row needs log₂ √n.
const HEADROOM: i64 = 8;

/// Runs one phase towards the weights `to`, with residues of `W` words. `last` says that the reduction ends there.
pub(super) fn run<R: Real, const W: usize>(
    engine: &mut Engine,
    lattice: &mut Lattice,
    to: &[i64],
    last: bool,
    params: &mut ReductionParams,
    control: &mut Control,
) -> Option<Pause> {
    let (isa, n) = (engine.isa, lattice.n());
    let Some(gso) = Gso::<R>::coarse(isa, lattice, engine.policy.max_quotient()) else {
        return (!engine.policy.widen()).then_some(Pause::Failed);
    };
    engine.policy.check_drift(gso.factor.d.iter().map(|d| d.to_f64()), &gso.scales);
    let threads = if n >= THREADS_FROM { engine.threads } else { 1 };
    let mut thread = TransformThread::<W>::new(isa, n, threads);
    let mut phase = Phase::new(engine, lattice, gso, to, last, params);
    let pause = phase.steps(&mut thread, control);
    let transform = thread.finish();

    // A step that overflowed the transform is forgotten, with all that was concluded from it.
    let Phase { gso: Gso { scales, .. }, mut snapshots, fed, lost, .. } = phase;
    let pause = pause.filter(|&pause| transform.steps + 1 == snapshots.len() || pause == Pause::Stopped);
    let (start_tour, snapshot) = (snapshots[0].tour_at, snapshots.swap_remove(transform.steps));
    product::multiply(isa, threads, &transform.matrix, &scales, &mut lattice.rows);
    fed[..snapshot.fed].iter().for_each(|&(column, bits)| lattice.weights[column] += bits);
    lattice.is_reduced = snapshot.is_reduced;
    let lengths = snapshot.d.iter().zip(&scales).map(|(&d, &scale)| rough_log2(d) / 2.0 + scale as f64);
    lattice.floor = lengths.fold(f64::INFINITY, f64::min);
    if let Some(tour) = &mut params.tour {
        tour.at = snapshot.tour_at;
    }
    engine.work += (n as f64).powi(3) * (R::COST + 3.0) / 16.0 + (n * n) as f64 * 60.0;
    // With very long rows the exact product, and the shifts around it, outweigh all the rest.
    let limbs: usize = lattice.rows.iter().flatten().map(|x| x.as_limbs().len()).sum();
    engine.work += (limbs * (n / 4 + 3)) as f64;
    match pause {
        Some(Pause::Failed) if engine.policy.widen() => None,
        Some(pause) => {
            engine.policy.rest();
            Some(pause)
        }
        None => {
            let go_on = engine.policy.review(
                transform.steps,
                snapshot.fed > 0 || snapshot.tour_at > start_tour,
                &snapshot.d,
                &scales,
            );
            engine.policy.narrow(lost);
            (!go_on).then_some(Pause::Failed)
        }
    }
}

/// The state after a step, to fall back on.
struct Snapshot {
    fed: usize,
    is_reduced: bool,
    tour_at: usize,
    d: Vec<f64>,
}

/// Columns whose weights are about to rise.
#[derive(Default)]
struct FeedColumns {
    columns: Vec<usize>,
    /// The residues hold fractions of 2^top.
    top: i64,
}

struct Phase<'a, R> {
    engine: &'a mut Engine,
    lattice: &'a Lattice,
    params: &'a mut ReductionParams,
    last: bool,
    gso: Gso<R>,
    sweep: Sweep,
    /// Bits that each column has taken in this phase, and has still to take.
    risen: Vec<i64>,
    left: Vec<i64>,
    /// Every rise: the column and the bits.
    fed: Vec<(usize, i64)>,
    snapshots: Vec<Snapshot>,
    /// Bits of precision that the skew of the basis costs.
    lost: f64,
    scratch: Vec<R>,
}

impl<'a, R: Real> Phase<'a, R> {
    fn new(
        engine: &'a mut Engine,
        lattice: &'a Lattice,
        gso: Gso<R>,
        to: &[i64],
        last: bool,
        params: &'a mut ReductionParams,
    ) -> Self {
        let mut scratch = Vec::new();
        let lost = condition(engine.isa, &gso.factor, &gso.lengths, &mut scratch);
        let left = to.iter().zip(&lattice.weights).map(|(to, now)| (to - now).max(0)).collect();
        let (sweep, risen, fed, snapshots) = (Sweep::new(lattice.n()), vec![0; to.len()], Vec::new(), Vec::new());
        Self { engine, lattice, params, last, gso, sweep, risen, left, fed, snapshots, lost, scratch }
    }

    /// Steps until there is a reason to pause, or (`None`) to factor afresh.
    fn steps<const W: usize>(&mut self, thread: &mut TransformThread<W>, control: &mut Control) -> Option<Pause> {
        let n = self.lattice.n();
        let spread = self.spread();
        let mut is_reduced = self.lattice.is_reduced;
        self.snapshot(is_reduced);
        let mut limits = self.limits(spread);
        let mut entry = StepOps::default();
        let mut plan = self.plan(is_reduced, &mut entry);
        let (mut t, mut strip) = (Reduction::default(), Reduction::scratch(n));
        let (mut idle, mut owed, mut peak) = (0, 0, 1.0_f64);
        loop {
            idle = if self.feed(&plan, &entry, limits) { 0 } else { idle + 1 };
            is_reduced = self.reduce(limits, control);

            self.measure_lengths();
            plan = self.plan(is_reduced, &mut entry);
            std::mem::swap(&mut entry.ops, &mut self.sweep.ops);
            thread.enter(std::mem::take(&mut entry));
            size_reduce(self.engine.isa, &mut self.gso.factor, &mut t, &mut strip);
            thread.close(&t);
            // With no residue to wait for, a large problem runs a step ahead of the transform. It does so on one thread
            // too, so that the course of a search is the same for any number of them.
            owed += 1;
            while owed > usize::from(plan.columns.is_empty() && n >= THREADS_FROM) {
                (entry, owed) = (thread.collect(), owed - 1);
            }
            entry.residues.iter_mut().for_each(|residue| Residue::triangular_product(&t, residue));
            self.snapshot(is_reduced);

            self.lost = condition(self.engine.isa, &self.gso.factor, &self.gso.lengths, &mut self.scratch);
            limits = self.limits(spread);
            let size = n as f64;
            self.engine.work += 600.0 + size * size * (3.0 + size * (R::COST + 3.0) / 150.0);
            // Asked after the step, so that even the shortest slice of a run gets somewhere.
            if control.must_stop(|| self.progress()) {
                return Some(Pause::Stopped);
            }
            if !entry.peak.is_finite() || !self.lost.is_finite() {
                return None;
            }
            if self.has_new_small_residual(&plan, &entry) {
                return Some(Pause::SmallResidual);
            }
            if self.clusters_have_moved(spread) {
                return None;
            }
            if let Some(pause) = self.reason_to_pause(is_reduced, limits, control) {
                return Some(pause);
            }
            // Stop short of a step that would probably overflow; and steps that only sweep must end somewhere.
            let rise = (entry.peak / peak).clamp(1.0, 64.0);
            if entry.peak * rise >= EXACT_BELOW || idle > 32 + n {
                return None;
            }
            peak = peak.max(entry.peak);
        }
    }

    fn limits(&self, first_spread: f64) -> StepLimits {
        let (mut limits, scales) = (self.engine.policy.limits::<R>(self.lost), &self.gso.scales);
        if scales.first() != scales.last() {
            limits.feed = limits.feed.min((MAX_SKEW - (self.spread() - first_spread).max(0.0)) as i64);
        }
        limits
    }

    fn snapshot(&mut self, is_reduced: bool) {
        let d = self.gso.factor.d.iter().map(|d| d.to_f64()).collect();
        let tour_at = self.params.tour.as_ref().map_or(0, |tour| tour.at);
        self.snapshots.push(Snapshot { fed: self.fed.len(), is_reduced, tour_at, d });
    }

    fn progress(&self) -> (f64, f64) {
        let n = self.lattice.n();
        let count: i64 = self.lattice.weights[n..].iter().chain(&self.risen[n..]).sum();
        (count as f64, self.gso.least_from(self.params.known.min(n - 1)))
    }

    /// A size-reduced row is about as long as the longest Gram-Schmidt vector up to it.
    fn measure_lengths(&mut self) {
        let mut longest = 0.0_f64;
        for (length, d) in self.gso.lengths.iter_mut().zip(&self.gso.factor.d) {
            longest = longest.max(d.to_f64());
            *length = longest.sqrt();
        }
    }

    /// Chooses the columns that lag most, and puts their residues into `entry`.
    fn plan<const W: usize>(&self, is_reduced: bool, entry: &mut StepOps<W>) -> FeedColumns {
        let longest = self.gso.lengths.iter().copied().fold(0.0, f64::max);
        let mut plan = FeedColumns { columns: Vec::new(), top: rough_log2(longest) as i64 + HEADROOM };
        entry.residues.clear();
        while is_reduced && plan.columns.len() < COLUMNS_AT_ONCE {
            let open = (0..self.left.len()).filter(|k| self.left[*k] > 0 && !plan.columns.contains(k));
            let Some(k) = open.max_by_key(|&k| self.left[k]) else { break };
            let exponent = self.lattice.exponent(k) + self.risen[k] - plan.top;
            let rows = self.lattice.rows.iter().zip(&self.gso.scales);
            entry.residues.push(rows.map(|(row, scale)| Residue::of(&row[k], exponent - scale)).collect());
            plan.columns.push(k);
        }
        plan
    }

    fn has_new_small_residual<const W: usize>(&mut self, plan: &FeedColumns, entry: &StepOps<W>) -> bool {
        let n = self.lattice.n();
        self.engine.small_residuals.resize(self.left.len() - n, 0);
        let scale = power_of_two(plan.top) / SMALL_RESIDUAL;
        let mut more = false;
        for (&k, residue) in plan.columns.iter().zip(&entry.residues).filter(|(k, _)| **k >= n) {
            let is_small = |(y, d): &(&Residue<W>, &R)| (y.to_real::<f64>() * scale).powi(2) < d.to_f64();
            let count = residue.iter().zip(&self.gso.factor.d).filter(is_small).count();
            more |= count > std::mem::replace(&mut self.engine.small_residuals[k - n], count);
        }
        more
    }

    /// Raises the planned weights. Returns whether any rose.
    fn feed<const W: usize>(&mut self, plan: &FeedColumns, entry: &StepOps<W>, limits: StepLimits) -> bool {
        let mut budget = limits.feed;
        // The column with the least left goes first, so that the others can take what it leaves.
        for (others, (&k, residue)) in plan.columns.iter().zip(&entry.residues).enumerate().rev() {
            let bits = self.left[k].min(budget / (others as i64 + 1));
            if bits == 0 {
                continue;
            }
            self.scratch.clear();
            self.scratch.extend(residue.iter().map(|y| y.to_real::<R>().scaled(power_of_two(plan.top))));
            self.scratch.resize(self.gso.factor.mu.width(), R::from(0.0));
            let weight = R::from(power_of_two(2 * bits)) - R::from(1.0);
            rank_one_update(self.engine.isa, &mut self.gso.factor, &mut self.scratch, weight);
            self.risen[k] += bits;
            self.left[k] -= bits;
            self.fed.push((k, bits));
            budget -= bits;
        }
        budget < limits.feed
    }

    fn has_arrived(&self) -> bool {
        self.left.iter().all(|&bits| bits == 0)
    }

    /// The sweeps of one step, and its share of a tour. Returns whether no pair is left to swap.
    fn reduce(&mut self, limits: StepLimits, control: &mut Control) -> bool {
        let (isa, n) = (self.engine.isa, self.lattice.n());
        let finishing = self.last && self.has_arrived();
        let delta = if finishing && self.params.tight { TIGHT } else { limits.delta };
        for (i, (slot, scales)) in self.sweep.delta.iter_mut().zip(self.gso.scales.windows(2)).enumerate() {
            let barred = scales[0] != scales[1] || (self.params.pinned && i + 1 == self.params.known);
            *slot = if barred { 0.0 } else { delta };
        }
        self.sweep.restart();
        let factor = &mut self.gso.factor;
        let mut tour = self.params.tour.as_mut().filter(|_| finishing);
        let mut searching = 0.0;
        loop {
            let passes = control.iterations_left().min(1000 + 20 * n as u64);
            control.iterations += self.sweep.run(isa, factor, limits.growth, passes);
            // A millisecond of enumeration at a time keeps the caller's limits prompt.
            let has_room = self.sweep.active.is_empty() && self.sweep.growth < limits.growth && searching < 1e6;
            match tour.as_mut().filter(|tour| has_room && tour.at + 1 < n) {
                Some(tour) => searching += tour.visit(isa, factor, &mut self.sweep),
                None => break,
            }
        }
        self.engine.work += searching + self.sweep.ops.len() as f64 * (12.0 + n as f64 * R::COST / 3.0);
        self.sweep.active.is_empty()
    }

    /// Bits between the longest and the shortest scaled length.
    fn spread(&self) -> f64 {
        let d = self.gso.factor.d.iter().map(|d| d.to_f64());
        let (least, most) = d.fold((f64::INFINITY, 0.0), |(least, most), d| (d.min(least), d.max(most)));
        (rough_log2(most) - rough_log2(least)) / 2.0
    }

    /// Whether the scales no longer suit the rows: a new gap has opened, or an old one is closing.
    fn clusters_have_moved(&self, first_spread: f64) -> bool {
        let Gso { scales, .. } = &self.gso;
        let closed = |j: usize| scales[j - 1] != scales[j] && self.gso.log2_length(j - 1) > self.gso.log2_length(j);
        self.spread() > first_spread + MAX_SPREAD || (1..scales.len()).any(closed)
    }

    fn reason_to_pause(&self, is_reduced: bool, limits: StepLimits, control: &Control) -> Option<Pause> {
        let touring = self.last && self.params.tour.as_ref().is_some_and(|tour| tour.at + 1 < self.lattice.n());
        if is_reduced && self.has_arrived() && !touring {
            Some(Pause::Reached)
        } else if is_reduced && self.params.goal.is_some_and(|goal| self.gso.least_from(self.params.known) > goal) {
            Some(Pause::Goal)
        } else if is_reduced && limits.feed == 0 {
            Some(Pause::Failed)
        } else if self.params.max_work.is_some_and(|work| self.engine.work > work) {
            Some(Pause::WorkLimit)
        } else {
            control.save_is_due().then_some(Pause::Save)
        }
    }
}

//! The transform of a phase, kept exactly in doubles, on this thread or a second one.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, Sender, channel};

use super::residue::Residue;
use super::worker::{Worker, receive};
use crate::kernel::{Isa, Matrix, Reduction, RowOp, TILE, Term, combine_lines, hand_over, line_peaks, replay};

/// Integers and their partial sums stay below this, so that every operation on them is exact.
pub(super) const EXACT_BELOW: f64 = (1u64 << 51) as f64;

/// The row operations of one step, and residues on columns of the rows as they were when the phase began.
/// It comes back with the residues transformed.
#[derive(Default)]
pub(super) struct StepOps<const W: usize> {
    pub ops: Vec<RowOp>,
    pub residues: Vec<Vec<Residue<W>>>,
    /// A bound on the transform's entries; infinite once a step has not fitted.
    pub peak: f64,
}

pub(super) struct Transform {
    isa: Isa,
    /// The transform after the last step that fitted.
    pub matrix: Matrix<f64>,
    /// How many steps that is.
    pub steps: usize,
    /// The transform in the middle of a step: row i is line `order[i]`.
    draft: Matrix<f64>,
    order: Vec<usize>,
    peak: f64,
    peaks: Vec<f64>,
    terms: Vec<Term>,
}

impl Transform {
    fn new(isa: Isa, n: usize) -> Self {
        let (matrix, draft) = (Matrix::identity(n), Matrix::zeros(n, n));
        let (order, peaks) = (vec![0; n], vec![0.0; n]);
        Self { isa, matrix, steps: 0, draft, order, peak: 1.0, peaks, terms: Vec::with_capacity(n) }
    }

    /// The first half of a step: the sweeps.
    fn enter<const W: usize>(&mut self, entry: &mut StepOps<W>) {
        if self.peak < EXACT_BELOW {
            self.draft.copy_from(&self.matrix);
            self.order.iter_mut().enumerate().for_each(|(i, line)| *line = i);
            let peak = replay(self.isa, &mut self.draft, &mut self.order, &entry.ops);
            let fits = peak < EXACT_BELOW && entry.ops.iter().all(|op| op.q.abs() < EXACT_BELOW);
            self.peak = if fits { self.peak.max(peak) } else { f64::INFINITY };
            entry.residues.iter_mut().for_each(|residue| Residue::product(&self.draft, &self.order, residue));
        }
        entry.peak = self.peak;
    }

    /// The second half: the size reduction.
    fn close(&mut self, t: &Reduction) {
        if self.peak >= EXACT_BELOW {
            return;
        }
        let n = self.order.len();
        line_peaks(self.isa, &self.draft, &mut self.peaks);
        // No partial sum in row i can pass Σₗ|tᵢₗ|·max|row l|.
        let mut peak = 0.0;
        for (_, columns) in t.tiles(n) {
            let mut bounds = [0.0; TILE];
            for (factors, &line) in columns.iter().zip(&self.order) {
                bounds = std::array::from_fn(|i| bounds[i] + factors[i].abs() * self.peaks[line]);
            }
            if !bounds.iter().all(|&bound| bound < EXACT_BELOW) {
                self.peak = f64::INFINITY;
                return;
            }
            peak = bounds.into_iter().fold(peak, f64::max);
        }
        for (first, columns) in t.tiles(n) {
            let terms = columns.iter().zip(&self.order).map(|(&factors, &line)| Term { line, factors });
            self.terms.clear();
            self.terms.extend(terms.filter(Term::counts));
            combine_lines(self.isa, &mut self.matrix, first, &self.terms, &self.draft);
        }
        self.peak = peak;
        self.steps += 1;
    }
}

pub(super) enum Job<const W: usize> {
    Enter(StepOps<W>),
    Close(Reduction),
}

/// Whoever keeps the transform. Both kinds do the same arithmetic in the same order.
pub(super) enum TransformThread<const W: usize> {
    Here(Transform, VecDeque<StepOps<W>>),
    /// Jobs go out; entries come back, and the reductions' storage. The thread ends once the first field is dropped.
    Away(Sender<Job<W>>, Receiver<StepOps<W>>, Receiver<Reduction>, Worker<Transform>),
}

impl<const W: usize> TransformThread<W> {
    /// A thread for `n` rows, on a thread of its own if that is allowed and can be had.
    pub fn new(isa: Isa, n: usize, threads: usize) -> Self {
        let away = if threads > 1 { Self::away(isa, n) } else { None };
        away.unwrap_or_else(|| Self::Here(Transform::new(isa, n), VecDeque::new()))
    }

    fn away(isa: Isa, n: usize) -> Option<Self> {
        let ((jobs, inbox), (outbox, entries), (used, spares)) = (channel(), channel(), channel());
        let serve = move || {
            let mut transform = Transform::new(isa, n);
            while let Some(job) = receive(&inbox) {
                match job {
                    Job::Enter(mut entry) => {
                        transform.enter(&mut entry);
                        drop(outbox.send(entry));
                    }
                    Job::Close(t) => {
                        transform.close(&t);
                        drop(used.send(t));
                    }
                }
            }
            transform
        };
        Worker::start(serve).map(|worker| Self::Away(jobs, entries, spares, worker))
    }

    pub fn finish(self) -> Transform {
        match self {
            Self::Here(transform, _) => transform,
            Self::Away(jobs, _, _, worker) => {
                drop(jobs);
                worker.finish()
            }
        }
    }

    pub fn enter(&mut self, mut entry: StepOps<W>) {
        match self {
            Self::Here(transform, done) => {
                transform.enter(&mut entry);
                done.push_back(entry);
            }
            Self::Away(jobs, ..) => drop(jobs.send(Job::Enter(entry))),
        }
    }

    pub fn close(&mut self, t: &Reduction) {
        match self {
            Self::Here(transform, _) => transform.close(t),
            Self::Away(jobs, _, spares, _) => {
                let mut copy = spares.try_recv().unwrap_or_default();
                hand_over(&t.0, &mut copy.0);
                drop(jobs.send(Job::Close(copy)));
            }
        }
    }

    /// The oldest entry that has not been collected.
    pub fn collect(&mut self) -> StepOps<W> {
        match self {
            Self::Here(_, done) => done.pop_front(),
            Self::Away(_, entries, ..) => receive(entries),
        }
        .expect("every entry comes back")
    }
}

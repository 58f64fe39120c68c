//! The progress bar, and Ctrl-C.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use pslq_eps::Progress;

/// A search that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(300);
const STEPS: f64 = 1000.0;
/// What a shell reports for a process that SIGINT ended.
const EXIT_INTERRUPTED: i32 = 130;

pub struct Watcher {
    interrupted: Arc<AtomicBool>,
    started: Instant,
    bar: Option<ProgressBar>,
    /// When the digits used last began to rise, and from where. A search for a polynomial starts several times.
    stretch: (Instant, f64),
    used: f64,
}

impl Watcher {
    /// From now on a first Ctrl-C stops the search, which then prints what it has proved, and a second ends the
    /// process.
    pub fn start() -> Self {
        let interrupted = Arc::new(AtomicBool::new(false));
        let (flag, mut first) = (Arc::clone(&interrupted), None::<Instant>);
        // Without a handler Ctrl-C ends the process as usual, which is no reason to refuse the search.
        let _ = ctrlc::set_handler(move || {
            flag.store(true, Ordering::Relaxed);
            // Tools such as `timeout` send one signal twice.
            if first.get_or_insert_with(Instant::now).elapsed() > PATIENCE {
                std::process::exit(EXIT_INTERRUPTED);
            }
        });
        Self { interrupted, started: Instant::now(), bar: None, stretch: (Instant::now(), 0.0), used: f64::INFINITY }
    }

    pub fn update(&mut self, progress: &Progress) -> ControlFlow<()> {
        let Progress { digits_used: used, digits_total: total, log10_norm, .. } = *progress;
        if used < std::mem::replace(&mut self.used, used) {
            self.stretch = (Instant::now(), used);
        }
        if self.started.elapsed() > PATIENCE {
            let seconds = self.stretch.0.elapsed().as_secs_f64() * (total - used) / (used - self.stretch.1);
            let left = match Duration::try_from_secs_f64(seconds) {
                _ if used >= total => "reducing harder".to_owned(),
                Ok(left) => format!("about {} left", HumanDuration(left)),
                Err(_) => "estimating the time left".to_owned(),
            };
            // It draws only on a terminal.
            let bar = self.bar.get_or_insert_with(|| {
                let style = ProgressStyle::with_template("{bar:20} {wide_msg}")
                    .unwrap_or_else(|_| ProgressStyle::default_bar());
                ProgressBar::new(STEPS as u64).with_style(style)
            });
            bar.set_position((STEPS * used / total) as u64);
            let what =
                if progress.counts_values { "values".to_owned() } else { format!("digits, norm 10^{log10_norm:.1}") };
            bar.set_message(format!("{used:.0}/{total:.0} {what}, {left}"));
        }
        if self.interrupted.load(Ordering::Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}

//! Threads, the time limit, Ctrl-C and the progress bar.

use anyhow::{Context, Result};
use domino_separator::{Monitor, Stage};
use indicatif::{ProgressBar, ProgressStyle};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(clap::Args)]
pub struct Limits {
    /// The same seed gives the same result on any number of threads
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// Threads to use [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Stop after so many seconds, with the best result so far; so does Ctrl-C
    #[arg(long, value_name = "S", value_parser = not_negative, allow_negative_numbers = true)]
    time_limit: Option<f64>,
}

pub fn not_negative(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|value: &f64| value.is_finite() && *value >= 0.0).ok_or("expected a number, 0 or more")
}

pub struct Run {
    started: Instant,
    pub time_limit: f64,
    pub bar: ProgressBar,
}

impl Limits {
    /// Starts the clock, and sets up the threads.
    pub fn start(&self) -> Result<Run> {
        let started = Instant::now();
        // The main thread is one of the pool's, so that `--threads 1` really is one.
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from)).use_current_thread();
        pool.build_global().context("cannot start the threads")?;
        // The bar draws only on a terminal.
        let bar = ProgressBar::new(100).with_style(ProgressStyle::with_template("{bar:30} {elapsed:>4}  {wide_msg}")?);
        Ok(Run {
            started,
            time_limit: self.time_limit.unwrap_or(f64::INFINITY),
            bar: bar.with_finish(indicatif::ProgressFinish::AndClear),
        })
    }
}

impl Run {
    /// From here on the first Ctrl-C asks for a result, and a second one ends the program.
    pub fn catch_interrupts(&self) -> &Self {
        // Without a handler Ctrl-C just ends the program, which is no reason to refuse the work.
        let _ = ctrlc::set_handler(|| {
            if INTERRUPTED.swap(true, Ordering::Relaxed) {
                std::process::exit(130);
            }
        });
        self
    }

    pub fn is_interrupted(&self) -> bool {
        INTERRUPTED.load(Ordering::Relaxed)
    }
}

impl Monitor for Run {
    fn should_stop(&self) -> bool {
        self.is_interrupted() || (self.time_limit.is_finite() && self.seconds() >= self.time_limit)
    }

    fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    fn progress(&self, stage: Stage, done: f64) {
        self.bar.set_message(stage.name());
        self.bar.set_position((100.0 * done) as u64);
    }
}

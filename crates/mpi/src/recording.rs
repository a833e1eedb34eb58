//! The times and sizes of a search: `domino-recording/1`. Times are in microseconds.

use crate::locked;
use domino_jobs::{Helpers, PackedJob, ShouldStop};
use domino_solver::Assignment;
use serde::{Deserialize, Serialize};
use std::sync::Mutex;
use std::time::Instant;

pub const FORMAT: &str = "domino-recording/1";

/// `tests/recording-v1.json` is a frozen sample.
#[derive(Serialize, Deserialize)]
pub struct Recording {
    pub format: String,
    pub steps: Vec<RecordedStep>,
    /// The master's time after the last step, which includes the check of the proof.
    pub closing: u64,
}

impl Recording {
    pub fn new() -> Self {
        Self { format: FORMAT.into(), steps: Vec::new(), closing: 0 }
    }
}

#[derive(Serialize, Deserialize)]
pub struct RecordedStep {
    /// The master's time since the last step, or since the start.
    pub planning: u64,
    pub news_bytes: usize,
    pub tasks: Vec<RecordedTask>,
}

#[derive(Serialize, Deserialize)]
pub struct RecordedTask {
    pub assignment: Assignment,
    pub order_bytes: usize,
    pub timing: Timing,
    pub report_bytes: usize,
    /// The master's time for the report.
    pub reading: u64,
}

/// A worker's time for one order.
#[derive(Default, Serialize, Deserialize)]
pub struct Timing {
    /// For the step's news.
    pub hearing: u64,
    pub jobs: Vec<Job>,
    /// After the last job.
    pub rest: u64,
}

/// Work that helpers could have shared.
#[derive(Serialize, Deserialize)]
pub struct Job {
    /// Since the last job, or since the order began.
    pub before: u64,
    pub describing: u64,
    pub description_bytes: usize,
    /// The time of each, and the bytes of its answer.
    pub parts: Vec<(u64, usize)>,
}

pub fn micros(since: Instant) -> u64 {
    since.elapsed().as_micros() as u64
}

/// Times one order on one thread. It stands in for the helpers, and does all parts itself.
pub struct Stopwatch(Mutex<(Instant, Vec<Job>)>);

impl Stopwatch {
    pub fn start() -> Self {
        Self(Mutex::new((Instant::now(), Vec::new())))
    }

    pub fn finish(self, hearing: u64) -> Timing {
        let (last_job_ended, jobs) = &mut *locked(&self.0);
        Timing { hearing, jobs: std::mem::take(jobs), rest: micros(*last_job_ended) }
    }
}

impl Helpers for Stopwatch {
    fn share(&self, job: &dyn PackedJob, should_stop: ShouldStop) -> Vec<Vec<u8>> {
        let (last_job_ended, jobs) = &mut *locked(&self.0);
        let (before, mut lap) = (micros(*last_job_ended), Instant::now());
        let mut next_lap = || micros(std::mem::replace(&mut lap, Instant::now()));
        let description_bytes = job.description().len();
        let describing = next_lap();

        let (mut run, mut answers, mut parts) = (job.runner(), Vec::new(), Vec::new());
        for part in 0..job.parts() {
            let answer = run(part, should_stop);
            parts.push((next_lap(), answer.len()));
            answers.push(answer);
        }
        jobs.push(Job { before, describing, description_bytes, parts });
        *last_job_ended = Instant::now();
        answers
    }
}

//! `simulate`: a recorded search on other numbers of one-thread workers.
//!
//! The tasks of a search do not depend on who does them, so one recording holds for any number of workers.

mod replay;
mod sharing;

use crate::dispatch::Dispatcher;
use crate::recording::{FORMAT, RecordedTask, Recording};
use anyhow::{Context, Result, ensure};
use domino_cli::{Outcome, not_negative, print};
use serde::{Deserialize, Serialize};
use std::io::Read;
use std::path::{Path, PathBuf};

const MOST_BYTES: u64 = 1 << 30;
const LIMITS: [&str; 4] = ["too few subproblems", "the slowest task of each step", "the master", "messages"];

/// Predict a recorded search's speed-up on more workers. It needs no mpirun
#[derive(clap::Args)]
#[command(after_help = "Example:\n  mpirun -n 2 domino-mpi solve cities.tsp --width 512 --record cities.json\n  \
    domino-mpi simulate cities.json --workers 16,64,256")]
pub struct Args {
    /// From `solve --record`
    recording: PathBuf,
    /// The numbers of one-thread workers
    #[arg(long, value_name = "N,N", value_delimiter = ',', default_value = "2,16,64,256")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=4096))]
    workers: Vec<u16>,
    /// The time from sending a message to noticing it, in milliseconds
    #[arg(long, value_name = "MS", default_value_t = 0.5, value_parser = milliseconds, allow_negative_numbers = true)]
    latency: f64,
    /// What each rank can send, in megabytes a second
    #[arg(long, value_name = "MB", default_value_t = 1000, value_parser = clap::value_parser!(u32).range(1..))]
    bandwidth: u32,
    /// Print JSON instead of a table
    #[arg(long)]
    json: bool,
}

fn milliseconds(text: &str) -> Result<f64, &'static str> {
    const AN_HOUR: f64 = 3.6e6;
    not_negative(text).ok().filter(|&value| value <= AN_HOUR).ok_or("expected 0 to 3600000 milliseconds")
}

/// Times are in microseconds.
#[derive(Clone, Copy)]
struct Network {
    latency: f64,
    bytes_per_microsecond: f64,
}

impl Network {
    const FREE: Self = Self { latency: 0.0, bytes_per_microsecond: f64::INFINITY };

    fn sending(self, bytes: usize) -> f64 {
        bytes as f64 / self.bytes_per_microsecond
    }
}

#[derive(Serialize)]
struct Prediction {
    workers: usize,
    seconds: f64,
    /// Against one worker.
    speed_up: f64,
    /// Shares of all workers' time, which add up to 1. The last four are lost to `LIMITS`.
    working: f64,
    narrow_steps: f64,
    slowest_tasks: f64,
    master: f64,
    messages: f64,
}

impl Prediction {
    fn losses(&self) -> [f64; 4] {
        [self.narrow_steps, self.slowest_tasks, self.master, self.messages]
    }
}

pub fn run(args: &Args) -> Result<Outcome> {
    let name = args.recording.display().to_string().replace(char::is_control, " ");
    let recording = read(&args.recording).with_context(|| format!("cannot read the recording {name}"))?;
    let network = Network { latency: 1000.0 * args.latency, bytes_per_microsecond: args.bandwidth.into() };
    let alone = whole_time(&recording, 1, network);
    ensure!(alone > 0.0 && !recording.steps.is_empty(), "the recording {name} holds no work");
    let predictions: Vec<_> =
        args.workers.iter().map(|&count| predict(&recording, count.into(), network, alone)).collect();
    print(&if args.json { serde_json::to_string(&predictions)? } else { table(&recording, alone, &predictions) })
}

fn read(path: &Path) -> Result<Recording> {
    #[derive(Deserialize)]
    struct Outline {
        format: String,
    }
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(MOST_BYTES + 1).read_to_end(&mut bytes)?;
    ensure!(bytes.len() as u64 <= MOST_BYTES, "it is larger than the limit of {} MiB", MOST_BYTES >> 20);
    let advice = "it is damaged, or is not from `domino-mpi solve --record`";
    let outline: Outline = serde_json::from_slice(&bytes).context(advice)?;
    ensure!(outline.format == FORMAT, "its format is not {FORMAT}");
    serde_json::from_slice(&bytes).context(advice)
}

/// Of each step, from its news to its last report.
fn step_times(recording: &Recording, workers: usize, network: Network) -> Vec<f64> {
    let mut dispatcher = Dispatcher::new(vec![1; workers]);
    recording.steps.iter().map(|step| replay::time_of(step, &mut dispatcher, workers, network)).collect()
}

fn master_time(recording: &Recording) -> f64 {
    recording.steps.iter().map(|step| step.planning as f64).sum::<f64>() + recording.closing as f64
}

fn whole_time(recording: &Recording, workers: usize, network: Network) -> f64 {
    master_time(recording) + step_times(recording, workers, network).iter().sum::<f64>()
}

fn work_of(task: &RecordedTask) -> f64 {
    let jobs = task.timing.jobs.iter().map(|job| job.before as f64 + sharing::time_alone(job));
    jobs.sum::<f64>() + task.timing.rest as f64
}

/// Messages cost what a free network would save. On that network, a step loses all beyond an even share of its work.
fn predict(recording: &Recording, workers: usize, network: Network, alone: f64) -> Prediction {
    let time = whole_time(recording, workers, network);
    let (mut working, mut narrow, mut wide) = (0.0, 0.0, 0.0);
    for (step, taken) in recording.steps.iter().zip(step_times(recording, workers, Network::FREE)) {
        let even_share = step.tasks.iter().map(work_of).sum::<f64>() / workers as f64;
        working += even_share;
        *if step.tasks.len() <= workers { &mut narrow } else { &mut wide } += taken - even_share;
    }
    let master = master_time(recording);
    Prediction {
        workers,
        seconds: time / 1e6,
        speed_up: alone / time,
        working: working / time,
        narrow_steps: narrow / time,
        slowest_tasks: wide / time,
        master: master / time,
        messages: 1.0 - (working + narrow + wide + master) / time,
    }
}

fn table(recording: &Recording, alone: f64, predictions: &[Prediction]) -> String {
    let widths = recording.steps.iter().map(|step| step.tasks.len());
    let (tasks, widest) = (widths.clone().sum::<usize>(), widths.max().unwrap_or(0));
    let mut lines = vec![
        format!(
            "A simulation of {tasks} tasks in {} steps, with at most {widest} in a step. One worker takes {:.1} s.",
            recording.steps.len(),
            alone / 1e6
        ),
        "Percentages are of all workers' time: what they work, and what they lose.\n".into(),
        "workers   seconds  speed-up  working  narrow steps  slowest tasks  master  messages  the main limit".into(),
    ];
    for prediction in predictions {
        let Prediction { workers, seconds, speed_up, working, .. } = prediction;
        let [narrow, slowest, master, messages] = prediction.losses().map(|share| 100.0 * share.max(0.0));
        let worst = prediction.losses().into_iter().zip(LIMITS).max_by(|a, b| a.0.total_cmp(&b.0));
        lines.push(format!(
            "{workers:>7}  {seconds:>8.1}  {speed_up:>8.2}  {:>6.0}%  {narrow:>11.0}%  {slowest:>12.0}%  {master:>5.0}%  \
            {messages:>7.0}%  {}",
            100.0 * working,
            worst.map_or("", |(_, limit)| limit)
        ));
    }
    lines.join("\n")
}

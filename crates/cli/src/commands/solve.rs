use crate::checkpoint::Checkpoints;
use crate::files::check_outputs;
use crate::input::{Reading, flag};
use crate::output::{Outcome, all_written, print, write_file};
use crate::run::{Cluster, CutKinds, Limits, not_negative};
use crate::variant::{RouteFlags, VariantFlags};
use anyhow::{Context, Result, ensure};
use domino_formats::Problem;
use domino_solver::{DEFAULT_WIDTH, Search, Settings};
use domino_tasks::{Diagnostics, Export, SolveTask, progress_line, statistics_json, statistics_text};
use std::path::{Path, PathBuf};

/// Find the shortest tour, and prove that it is
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  domino solve cities.tsp --proof cities.proof -o cities.tour\n  \
    domino solve stops.csv --path --start Depot -o route.gpx\n  \
    domino solve large.tsp --time-limit 3600 --checkpoint large.checkpoint")]
pub struct Args {
    /// TSPLIB, or a table of coordinates, distances or edges
    instance: PathBuf,
    /// Stop once the tour is proved within this share of the optimum: 0.01 or 1%
    #[arg(long, value_name = "G", default_value = "0", value_parser = share, allow_negative_numbers = true)]
    gap: f64,
    /// Start from this tour
    #[arg(long, value_name = "FILE")]
    tour: Option<PathBuf>,
    #[command(flatten)]
    route: RouteFlags,
    #[command(flatten)]
    variant: VariantFlags,
    /// The kinds of cut, to measure what each is worth
    #[arg(long, value_enum, default_value = "all")]
    cuts: CutKinds,
    /// Save the tour with the proof of its bound, for `domino verify`
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    /// Save the search as it goes, and resume from this file if it exists
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Save the tour as .tour, .csv, .geojson, .gpx or .svg
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    pub limits: Limits,
    /// The most subproblems to work on at a time. Beyond 32 threads, give twice their number; it changes the search
    #[arg(long, value_name = "N", default_value_t = DEFAULT_WIDTH as u16, value_parser = clap::value_parser!(u16).range(1..))]
    pub width: u16,
    /// Also print where the work went
    #[arg(long)]
    stats: bool,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn share(text: &str) -> Result<f64, &'static str> {
    match text.strip_suffix('%') {
        Some(percent) => Ok(not_negative(percent)? / 100.0),
        None => not_negative(text),
    }
}

pub fn run(args: &Args, cluster: Cluster) -> Result<Outcome> {
    let run = args.limits.start_on(cluster)?;
    let file = args.variant.applied_to(args.reading.first(&args.instance)?);
    run.catch_signals();
    let problem = file.problem()?;
    drop(file);
    let task = args.task(problem)?;
    let (problem, aim) = (&task.posed.given, task.posed.variant.aim);
    args.check_files(None)?;
    let export = args.output.as_deref().map(|path| Export::of(path, problem, flag)).transpose()?;

    let mut checkpoints = Checkpoints::new(args.checkpoint.as_deref(), &run);
    let show = |search: &Search| run.report(&progress_line(&task.progress(search), problem, aim));
    let (search, end) = task.run(&run.quiet(), &mut checkpoints, &show)?;
    run.finish();
    let seconds = run.seconds();

    let mut answer = task.answer(&search, end);
    let stats = args.stats.then(|| ("stats".into(), statistics_json(&search, aim, args.limits.seed)));
    answer.solution.other_fields.extend(stats);
    let report = task.report(&answer);
    // The files come first, since a reader of standard output can keep it waiting.
    let mut outcomes = Vec::new();
    if let Some(path) = &args.proof {
        outcomes.push(write_file(path, &(serde_json::to_string(&search.proof())? + "\n")));
    }
    if let Some((path, export)) = args.output.as_deref().zip(export) {
        match export.text(&report) {
            Some(text) => outcomes.push(write_file(path, &text)),
            None => run.warn(&format!("there is no tour, so {} was not written", path.display())),
        }
    }
    outcomes.push(print(&match (args.json, args.stats) {
        (true, _) => serde_json::to_string(&answer.solution)?,
        (false, true) => format!("{}\n{}", report.text(seconds), statistics_text(&search, aim, args.limits.seed)),
        (false, false) => report.text(seconds),
    }));
    all_written(outcomes)
}

impl Args {
    fn task(&self, problem: Problem) -> Result<SolveTask> {
        let settings = Settings { seed: self.limits.seed, gap: self.gap, cuts: self.cuts.into() };
        let mut task = SolveTask::new(self.variant.pose(problem, &self.route, &self.reading)?, settings)?;
        task.set_width(self.width.into());
        if let Some(path) = &self.tour {
            let file = self.reading.other(path)?;
            task.start_from(file.tour(&task.posed.given)?).context(file.name)?;
        }
        Ok(task)
    }

    /// `another` is one more output.
    pub fn check_files(&self, another: Option<&Path>) -> Result<()> {
        let own = [&self.proof, &self.checkpoint, &self.output].map(Option::as_deref);
        let written: Vec<&Path> = own.into_iter().chain([another]).flatten().collect();
        ensure!(!written.contains(&Path::new("-")), "standard output has the result; name a file instead of -");
        let read: Vec<&Path> = [&self.instance].into_iter().chain(&self.variant.places).map(PathBuf::as_path).collect();
        check_outputs(&written, &read)
    }
}

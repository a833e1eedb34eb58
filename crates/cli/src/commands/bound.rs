use super::Outcome;
use crate::input::Reading;
use crate::output::{note, print, write_file};
use crate::run::{Limits, Run};
use anyhow::{Context, Result, ensure};
use domino_bounds::{Lp, LpError, MOST_CITIES, Report, Solver, Stop, shown_length};
use domino_formats::export;
use domino_separator::Monitor;
use std::path::PathBuf;
use std::sync::Arc;

/// Compute a certified lower bound on the length of every tour
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  domino bound cities.tsp --time-limit 60 --json > bound.json\n  domino bound cities.tsp --subtour-only --write-point root.x"
)]
pub struct Args {
    /// TSPLIB, or a table of coordinates or distances
    instance: PathBuf,
    /// Stop at the subtour (Held-Karp) bound
    #[arg(long)]
    subtour_only: bool,
    /// Compare with this tour instead of searching for one
    #[arg(long, value_name = "FILE")]
    tour: Option<PathBuf>,
    /// Save the last LP solution, in Concorde's format
    #[arg(long, value_name = "FILE")]
    write_point: Option<PathBuf>,
    #[command(flatten)]
    limits: Limits,
    /// Print JSON, with the certificate and the tour, instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

#[cfg(feature = "highs")]
fn lp() -> Result<Box<dyn Lp>> {
    Ok(Box::new(domino_bounds::Highs::new()?))
}

#[cfg(not(feature = "highs"))]
fn lp() -> Result<Box<dyn Lp>> {
    anyhow::bail!("this build has no LP solver; install domino-cli with its default features to compute bounds")
}

pub fn run(args: &Args) -> Result<Outcome> {
    let run = args.limits.start()?;
    run.catch_interrupts();
    let lp = lp()?;
    let instance = Arc::new(args.reading.instance(&args.instance)?);
    ensure!(
        instance.nodes() <= MOST_CITIES,
        "{} cities are more than the limit of {MOST_CITIES} for bounds",
        instance.nodes()
    );
    let tour = args.tour.as_ref().map(|path| args.reading.tour(path, &instance)).transpose()?;
    if instance.fixed_edges() > 0 {
        note(&format!(
            "warning: the file's fixed edges ({}) are ignored: the bound and the tour are those of the instance without them",
            instance.fixed_edges()
        ));
    }
    if let Some(path) = args.write_point.as_ref().filter(|path| path.as_os_str() != "-") {
        // Better to hear of a wrong folder now than after the run.
        std::fs::File::options()
            .append(true)
            .create(true)
            .open(path)
            .with_context(|| format!("cannot write {}", path.display()))?;
    }

    let mut solver = Solver::new(instance, args.limits.seed, tour, &run);
    let stop = solve(&mut solver, lp, args.subtour_only, &run).unwrap_or_else(|error| {
        run.bar.suspend(|| note(&format!("warning: {error}; the last certified bound stands")));
        Stop::SolverFailed
    });
    run.bar.finish_and_clear();
    match (&args.write_point, solver.point()) {
        (Some(path), Some(point)) => _ = write_file(path, &export::point_text(point))?,
        (Some(_), None) => note("warning: no LP was solved, so there is no point to write"),
        _ => {}
    }
    let report = solver.report(stop);
    print(&if args.json { report.to_json() } else { table(&report, args.subtour_only, run.seconds()) })
}

/// Keeps the separator's stages off the bar, which shows the bound.
struct Quiet<'a>(&'a Run);

impl Monitor for Quiet<'_> {
    fn should_stop(&self) -> bool {
        self.0.should_stop()
    }
}

fn solve(solver: &mut Solver, lp: Box<dyn Lp>, subtour_only: bool, run: &Run) -> Result<Stop, LpError> {
    let monitor = Quiet(run);
    solver.solve_subtours(lp, &monitor, &|bound| run.bar.set_message(format!("subtour cuts: bound {bound:.2}")))?;
    if subtour_only && !solver.rounds().is_empty() {
        return Ok(Stop::Converged);
    }
    let (mut round_began, mut is_settled) = (run.seconds(), false);
    while !run.should_stop() {
        let round_seconds = run.seconds() - std::mem::replace(&mut round_began, run.seconds());
        if !is_settled && run.time_limit - round_began < 3.0 * round_seconds + 0.02 * run.time_limit {
            solver.settle(&monitor)?;
            is_settled = true;
        }
        let cuts = solver.find_cuts(&monitor).map(|found| found.cuts).unwrap_or_default();
        if run.should_stop() {
            break;
        }
        if let Some(stop) = solver.add_cuts(&cuts, &monitor)? {
            return Ok(stop);
        }
        let report = solver.report(Stop::Converged);
        run.bar.set_position(gap_closed(&report) as u64);
        run.bar
            .set_message(format!("round {}: bound {:.2}, tour {:.2}", report.rounds, report.bound, report.tour_length));
    }
    Ok(if run.is_interrupted() { Stop::Interrupted } else { Stop::TimeLimit })
}

fn gap_closed(report: &Report) -> f64 {
    100.0 * (report.bound - report.subtour_bound) / (report.tour_length - report.subtour_bound).max(f64::MIN_POSITIVE)
}

fn table(report: &Report, subtour_only: bool, seconds: f64) -> String {
    let shown = |length| shown_length(length, report.tour_length, report.integral);
    let mut lines = Vec::new();
    if report.subtour_bound_reached {
        lines.push(format!("subtour bound  {}", shown(report.subtour_bound)));
    }
    lines.push(format!("bound          {}", shown(report.bound)));
    lines.push(format!("tour           {}", shown(report.tour_length)));
    lines.push(if report.optimal {
        "gap            none: the tour is optimal".into()
    } else {
        let gap = 100.0 * (report.tour_length - report.bound) / report.tour_length;
        format!(
            "gap            {gap:.4}% of the tour; cuts closed {:.1}% of the gap above the subtour bound",
            gap_closed(report)
        )
    });
    let reason = if subtour_only && report.stopped == Stop::Converged {
        "the subtour bound was reached"
    } else {
        report.stopped.description()
    };
    lines.push(format!("stopped        after {} rounds and {seconds:.1} s, because {reason}", report.rounds));
    lines.join("\n")
}

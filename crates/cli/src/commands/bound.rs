use crate::files::check_outputs;
use crate::input::Reading;
use crate::output::{Outcome, all_written, note, print, write_file};
use crate::run::{CutKinds, Limits, Run};
use anyhow::Result;
use domino_formats::shown_length;
use domino_model::Stop;
use domino_solver::{BoundReport, Bounding};
use domino_tasks::{Diagnostics, drive_bounding, point_text};
use std::path::PathBuf;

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
    /// The kinds of cut; any but the default needs the format domino-bound/2
    #[arg(long, value_enum, default_value = "domino", conflicts_with = "subtour_only")]
    cuts: CutKinds,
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

pub fn run(args: &Args) -> Result<Outcome> {
    let run = args.limits.start()?;
    let file = args.reading.first(&args.instance)?;
    run.catch_signals();
    let instance = file.instance()?;
    drop(file);
    let tour = args.tour.as_ref().map(|path| args.reading.other(path)?.tour(instance.problem())).transpose()?;
    if instance.fixed_edges() > 0 {
        let count = instance.fixed_edges();
        run.warn(&format!(
            "the file's fixed edges ({count}) are ignored: the bound and the tour are those of the instance without them"
        ));
    }
    if let Some(path) = &args.write_point
        && path.as_os_str() != "-"
    {
        check_outputs(&[path], &[&args.instance])?;
    }

    let mut bounding = Bounding::new(&instance, args.cuts.into(), args.limits.seed, tour, &run.quiet())?;
    let stop = drive_bounding(&mut bounding, args.subtour_only, &run.quiet(), &|bounding| show(bounding, &run));
    run.finish();
    if stop == Stop::SolverFailed {
        run.warn("the LP solver failed; the last certified bound stands");
    }
    let mut outcomes = Vec::new();
    if let Some(path) = &args.write_point {
        match bounding.point() {
            Some(point) => outcomes.push(write_file(path, &point_text(point, &instance))),
            None => note("warning: no LP was solved, so there is no point to write"),
        }
    }
    let report = bounding.report(stop);
    outcomes.push(print(&if args.json { report.to_json() } else { table(&report, args.subtour_only, run.seconds()) }));
    all_written(outcomes)
}

fn show(bounding: &Bounding, run: &Run) {
    let (rounds, bound, tour) = (bounding.rounds(), bounding.certified_bound(), bounding.tour_length());
    run.bar.set_position(gap_closed(rounds.first().map_or(bound, |first| first.bound), bound, tour) as u64);
    run.bar.set_message(format!("round {}: bound {bound:.2}, tour {tour:.2}", rounds.len().saturating_sub(1)));
}

/// In percent.
fn gap_closed(subtour_bound: f64, bound: f64, tour_length: f64) -> f64 {
    100.0 * (bound - subtour_bound) / (tour_length - subtour_bound).max(f64::MIN_POSITIVE)
}

fn table(report: &BoundReport, subtour_only: bool, seconds: f64) -> String {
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
            gap_closed(report.subtour_bound, report.bound, report.tour_length)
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

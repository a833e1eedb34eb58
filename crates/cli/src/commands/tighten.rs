use super::separate::Wanted;
use crate::input::PointFiles;
use crate::output::{Outcome, print_cuts};
use anyhow::Result;
use domino_separator::{Cut, Separation};
use std::path::PathBuf;

/// Adjust old cuts to a new point, and list those that end up violated
#[derive(clap::Args)]
#[command(mut_arg("point", |point| point.required(true).index(1)))]
#[command(after_help = "Example:\n  domino separate old.x --json > cuts.json\n  domino tighten new.x cuts.json")]
pub struct Args {
    /// Cuts, as `separate --json` prints them
    #[arg(value_name = "CUTS.json", index = 2)]
    cuts: PathBuf,
    #[command(flatten)]
    wanted: Wanted,
    /// Print JSON instead of a table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    files: PointFiles,
}

pub fn run(args: &Args) -> Result<Outcome> {
    let subject = args.files.load()?;
    let given = args.files.reading.other(&args.cuts)?.cuts(subject.point.nodes())?;
    let cuts: Vec<Cut> = given.cuts.into_iter().map(|claimed| claimed.cut).collect();
    let tightened = domino_separator::tighten(
        &subject.point,
        &cuts,
        &args.wanted.options(),
        args.wanted.limits.start()?.catch_signals(),
    )?;
    print_cuts(&subject, &Separation::of_given(&subject.point, tightened), args.json)
}

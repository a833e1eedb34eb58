mod checkpoint;
mod export;
mod report;

use super::Outcome;
use crate::input::Reading;
use crate::output::{check_writable, print, write_file};
use crate::run::{CutKinds, Halt, Limits, Run, not_negative};
use anyhow::{Result, bail, ensure};
use checkpoint::Checkpoints;
use domino_formats::{Itinerary, Problem};
use domino_proof::{Graph, Route, measure};
use domino_solver::{End, Search, Settings};
use export::Export;
use std::path::PathBuf;
use std::sync::Arc;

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
    /// Find an open path, without the way back
    #[arg(long)]
    path: bool,
    /// The first city, by its name or its own number
    #[arg(long, value_name = "CITY")]
    start: Option<String>,
    /// The last city of the path
    #[arg(long, value_name = "CITY", requires = "path")]
    end: Option<String>,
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
    limits: Limits,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

fn share(text: &str) -> Result<f64, &'static str> {
    match text.strip_suffix('%') {
        Some(percent) => Ok(not_negative(percent)? / 100.0),
        None => not_negative(text),
    }
}

pub fn run(args: &Args) -> Result<Outcome> {
    let run = args.limits.start()?;
    run.catch_interrupts();
    let problem = Arc::new(args.reading.problem(&args.instance)?);
    let city = |name: &Option<String>| name.as_deref().map(|name| find_city(&problem, name)).transpose();
    let (start, end) = (city(&args.start)?, city(&args.end)?);
    let route = if args.path { Route::Path { start, end } } else { Route::RoundTrip };
    let graph = Arc::new(Graph::new(problem.clone(), route)?);
    let given_tour = args.given_tour(&graph)?;
    args.check_files()?;
    let export = args.output.as_deref().map(|path| Export::new(path, &problem)).transpose()?;

    let settings = Settings { seed: args.limits.seed, gap: args.gap, cuts: args.cuts.into() };
    let mut checkpoints = Checkpoints::new(args.checkpoint.as_deref());
    let mut search = match checkpoints.resume(&graph, settings)? {
        Some(search) => search,
        None => Search::new(graph, settings, &run.quiet())?,
    };
    if let Some(tour) = given_tour {
        search.offer_tour(&tour);
    }
    let end = drive(&mut search, &run, &mut checkpoints, &problem)?;

    let mut solution = search.solution(end);
    if let (Some(tour), Some(start)) = (&mut solution.tour, start) {
        let first = tour.iter().position(|&city| city == start).unwrap_or(0);
        tour.rotate_left(first);
    }
    let itinerary = solution.tour.as_deref().and_then(|tour| Itinerary::new(&problem, tour, !args.path));
    let report = report::Report { problem: &problem, itinerary, progress: search.progress(), end, is_path: args.path };
    // The result comes first, so that a full disk cannot lose it.
    print(&if args.json { serde_json::to_string(&solution)? } else { report.text(run.seconds()) })?;
    if let Some(path) = &args.proof {
        write_file(path, &(serde_json::to_string(&search.proof())? + "\n"))?;
    }
    export.map_or(Ok(Outcome::Done), |export| export.write(&report))
}

fn drive(search: &mut Search, run: &Run, checkpoints: &mut Checkpoints, problem: &Problem) -> Result<End> {
    checkpoints.save_first(search, run)?;
    let end = loop {
        run.report(&report::progress_line(&search.progress(), problem));
        if let Some(end) = search.step(&run.quiet()) {
            break end;
        }
        match run.halt() {
            Some(Halt::Interrupted) => break End::Interrupted,
            Some(Halt::TimeLimit) => break End::TimeLimit,
            Some(Halt::OutOfMemory) => break End::SolverFailed,
            None => checkpoints.save_if_due(search, run),
        }
    };
    checkpoints.save(search, run);
    run.finish();
    Ok(end)
}

impl Args {
    fn given_tour(&self, graph: &Graph) -> Result<Option<Vec<usize>>> {
        let Some(path) = &self.tour else { return Ok(None) };
        let mut tour = self.reading.tour(path, graph.problem())?;
        if measure(graph, &tour).is_err() && !graph.problem().is_directed() {
            tour.reverse();
        }
        match measure(graph, &tour) {
            Ok(_) => Ok(Some(tour)),
            Err(fault) => bail!("{}: {fault}", crate::input::name(path)),
        }
    }

    /// Better to hear of a wrong folder now than after the run, or of a file that would be lost.
    fn check_files(&self) -> Result<()> {
        let written: Vec<&PathBuf> = [&self.proof, &self.checkpoint, &self.output].into_iter().flatten().collect();
        let same =
            |a: &PathBuf, b: &PathBuf| a == b || a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b));
        for (index, &path) in written.iter().enumerate() {
            let name = path.display();
            ensure!(name.to_string() != "-", "standard output has the result; name a file instead of -");
            ensure!(!same(path, &self.instance), "{name} is the instance, and would be overwritten");
            ensure!(!written[..index].iter().any(|other| same(path, other)), "{name} is named for two outputs");
            check_writable(path)?;
        }
        Ok(())
    }
}

/// A name comes first, then a number, and then a name in another case.
fn find_city(problem: &Problem, text: &str) -> Result<usize> {
    let text = text.trim();
    let tests: [&dyn Fn(usize) -> bool; 3] = [
        &|city| problem.city_name(city) == Some(text),
        &|city| text.parse() == Ok(problem.numbering().of(city)),
        &|city| problem.city_name(city).is_some_and(|name| name.to_lowercase() == text.to_lowercase()),
    ];
    let shown = text.replace(char::is_control, " ");
    for test in tests {
        let numbers = |cities: [usize; 2]| cities.map(|city| problem.numbering().of(city));
        match (0..problem.nodes()).filter(|&city| test(city)).take(2).collect::<Vec<_>>()[..] {
            [city] => return Ok(city),
            [first, second] => {
                let [first, second] = numbers([first, second]);
                bail!("cities {first} and {second} are both called \"{shown}\"; give the number instead")
            }
            _ => {}
        }
    }
    let example = problem.city_name(0).map(|name| format!(", \"{name}\"")).unwrap_or_default();
    bail!("no city has the name or number \"{shown}\"; the first is {}{example}", problem.numbering().of(0))
}

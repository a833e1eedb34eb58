//! The exact solver, through the same driver as the command.

use crate::batch::Batch;
use crate::showing::separated;
use crate::{Halt, Host, require_solver};
use domino_formats::{Itinerary, Problem};
use domino_proof::{Graph, Route};
use domino_protocol::{Answer, Origin, Shown, Solved, Source, Subject};
use domino_separator::{Options, Point};
use domino_solver::{Cuts, End, Search, Settings, shown_length};
use std::rc::Rc;
use std::sync::Arc;

/// Runs until the search is over or the request is cancelled.
pub(crate) fn solve(source: &Source, route: Route, settings: Settings, host: &dyn Host) -> Result<Solved, Halt> {
    require_solver()?;
    let document = domino_formats::read_problem(&source.name, &source.bytes, &source.hints)?;
    let problem = Arc::new(document.problem);
    let graph = Graph::new(problem.clone(), route)?;
    let mut search = Search::new(Arc::new(graph), settings, host)?;
    let end = loop {
        host.searched(search.progress());
        match search.step(host) {
            Some(end) => break end,
            None if host.should_stop() => break End::Interrupted,
            None => {}
        }
    };
    Ok(Solved {
        solution: serde_json::to_string(&search.solution(end))?,
        proof: serde_json::to_string(&search.proof())?,
        warnings: document.warnings,
        answer: answer(&problem, &search, end),
    })
}

fn answer(problem: &Problem, search: &Search, end: End) -> Answer {
    let (progress, tour) = (search.progress(), search.tour().unwrap_or_default());
    let unit = problem.unit().map(|unit| format!(" {unit}")).unwrap_or_default();
    let length = progress.tour_length.map(|length| shown_length(length, length, problem.is_integral()) + &unit);
    let verdict = match (end, length, progress.gap) {
        (End::Optimal, Some(length), _) => {
            format!("The shortest tour is {length} long. It is proved that none is shorter.")
        }
        (End::Infeasible, ..) => "No tour exists: it is proved that the edges allow none.".into(),
        (_, Some(length), Some(gap)) => {
            format!(
                "The best tour found is {length} long. None is more than {:.2}% shorter.",
                (gap * 1e4).ceil() / 100.0
            )
        }
        (_, Some(length), None) => format!("The best tour found is {length} long. There may be a shorter one."),
        (_, None, _) => "No tour was found, though there may be one.".into(),
    };
    let labels = |itinerary: Itinerary| tour.iter().map(|&city| itinerary.label(city)).collect();
    let stops = Itinerary::new(problem, &tour, true).map(labels).unwrap_or_default();
    Answer { tour, tour_length: progress.tour_length, optimal: end == End::Optimal, verdict, stops }
}

/// A problem without cuts to show is solved at once, and its tour is the picture.
pub(crate) fn show_variant(
    source: Source,
    problem: &Problem,
    mut batch: Batch,
    options: Options,
    host: &dyn Host,
) -> Result<Shown, Halt> {
    if batch.subject.is_some() || batch.cuts.is_some() || batch.certificate.is_some() {
        let cause =
            "Points, cuts and bounds need three cities or more, with one distance of 0 or more between each pair.";
        return Err(format!("{} can only be solved. {cause}", source.name).into());
    }
    if let Some((tour, _)) = &batch.tour {
        let itinerary = Itinerary::new(problem, tour, true).filter(|_| tour.len() == problem.nodes());
        let wrong_size = || format!("The tour has {} cities, but the instance has {}.", tour.len(), problem.nodes());
        let length = itinerary.ok_or_else(wrong_size)?.length();
        batch.notes.push(if length.is_finite() {
            format!("The tour is {length} long.")
        } else {
            "The tour uses a missing edge.".into()
        });
    }
    let answer =
        solve(&source, Route::RoundTrip, Settings { seed: options.seed, gap: 0.0, cuts: Cuts::All }, host)?.answer;
    if answer.tour.is_empty() {
        return Err(format!("{}: {}", source.name, answer.verdict).into());
    }
    let legs = answer.tour.iter().zip(answer.tour.iter().cycle().skip(1));
    let subject = Subject {
        name: problem.name().into(),
        point: Point::new(problem.nodes(), legs.map(|(&from, &to)| (from, to, 1.0)))?,
        positions: problem.positions(),
        numbering: problem.numbering().clone(),
        problem: None,
        origin: Origin::Solver,
    };
    let shown = separated(Rc::new(subject), options, host);
    Ok(Shown { variant: Some((source, answer)), notes: batch.notes, warnings: batch.warnings, ..shown })
}

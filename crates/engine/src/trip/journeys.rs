//! Cities in order as a table, a file or a link. None of it needs the search.

use super::wording::lengths;
use domino_formats::{Itinerary, Problem, Trip};
use domino_model::Graph;
use domino_proof::measure;
use domino_protocol::{Failure, Journey, Legs, Plan, RouteFile};
use domino_tasks::Export;
use std::sync::Arc;

fn itinerary<'a>(problem: &'a Problem, journey: &'a Journey) -> Result<Itinerary<'a>, Failure> {
    let returns = !journey.plan.is_open && journey.cities.len() == problem.nodes();
    Ok(Itinerary::new(problem, &journey.cities, returns).ok_or("There is no route yet.")?)
}

pub(crate) fn shared_trip(journey: Journey, claims_optimal: bool) -> Trip {
    let Plan { is_open, start, end } = journey.plan;
    Trip { is_open, start, end, tour: journey.cities, claims_optimal }
}

pub(crate) fn legs(problem: &Arc<Problem>, journey: &Journey) -> Result<Legs, Failure> {
    let itinerary = itinerary(problem, journey)?;
    let lengths = lengths(problem, &itinerary);
    let mut rows = Vec::new();
    for visit in itinerary.visits() {
        let leg = visit.leg.map(|leg| lengths.plain(leg)).unwrap_or_default();
        rows.push([itinerary.label(visit.city), leg, lengths.plain(visit.total)]);
    }
    let graph = Graph::new(problem.clone(), journey.plan.route())?;
    let measured = || measure(&graph, &journey.cities).map(|measure| measure.length).map_err(|fault| fault.0);
    Ok(Legs {
        rows,
        unit: problem.unit().map(String::from),
        total: lengths.with_unit(itinerary.length()),
        length: (journey.cities.len() == problem.nodes()).then(measured),
    })
}

pub(crate) fn route_file(problem: &Problem, journey: Journey, kind: RouteFile) -> Result<String, Failure> {
    const NOT_ON_EARTH: &str = "This file needs latitudes and longitudes, and the cities have none.";
    let export =
        |format: Export| Ok::<_, Failure>(format.text_of(&itinerary(problem, &journey)?, "").ok_or(NOT_ON_EARTH)?);
    Ok(match kind {
        RouteFile::Csv => export(Export::Csv)?,
        RouteFile::Tsplib => export(Export::Tsplib)?,
        RouteFile::GeoJson => export(Export::GeoJson)?,
        RouteFile::Gpx => export(Export::Gpx)?,
        RouteFile::Whole { claims_optimal } => {
            let text = shared_trip(journey, claims_optimal).link(problem, None);
            text.map_err(|_| "This instance is too large even for such a file. Send its own file and the tour.")? + "\n"
        }
    })
}

//! Cities in order as a table, a file or a link. None of it needs the search.

use super::wording::lengths;
use domino_formats::{Itinerary, Problem, TooLong, Trip};
use domino_model::Graph;
use domino_proof::measure;
use domino_protocol::{Export, Failure, Journey, Legs, Plan, Reply};
use std::sync::Arc;

/// Google Maps takes nine places between the ends of a route.
const LEGS_IN_A_MAP_LINK: usize = 10;
/// Nobody drives a longer route from a row of links.
const MOST_MAP_LINKS: usize = 12;

fn itinerary<'a>(problem: &'a Problem, journey: &'a Journey) -> Result<Itinerary<'a>, Failure> {
    let returns = !journey.plan.is_open && journey.cities.len() == problem.nodes();
    Ok(Itinerary::new(problem, &journey.cities, returns).ok_or("There is no route yet.")?)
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
        map_links: map_links(&itinerary).unwrap_or_default(),
    })
}

fn map_links(itinerary: &Itinerary) -> Option<Vec<[String; 2]>> {
    let (degrees, visits) = (itinerary.problem().degrees()?, itinerary.visits());
    let legs = Some(visits.len() - 1).filter(|&legs| legs <= LEGS_IN_A_MAP_LINK * MOST_MAP_LINKS)?;
    let place = |stop: usize| degrees[visits[stop].city].map(|angle| format!("{angle:.6}")).join("%2C");
    let link = |first: usize| {
        let last = legs.min(first + LEGS_IN_A_MAP_LINK);
        let between = (first + 1..last).map(place).collect::<Vec<_>>().join("%7C");
        let query = format!("origin={}&destination={}&waypoints={between}", place(first), place(last));
        let name = match last % degrees.len() + 1 {
            _ if legs <= LEGS_IN_A_MAP_LINK => "the whole route".into(),
            1 => format!("stop {} to the start", first + 1),
            end => format!("stops {} to {end}", first + 1),
        };
        [name, format!("https://www.google.com/maps/dir/?api=1&{query}")]
    };
    Some((0..legs).step_by(LEGS_IN_A_MAP_LINK).map(link).collect())
}

/// Links and files bear the name of the work.
fn named(problem: &Problem, journey: &Journey) -> Problem {
    let mut problem = problem.clone();
    problem.name = domino_formats::one_line(&journey.name);
    problem
}

fn link_text(problem: &Problem, journey: &Journey, base: Option<&str>) -> Result<String, TooLong> {
    let Plan { is_open, start, end } = journey.plan;
    let tour = if journey.cities.len() == problem.nodes() { journey.cities.clone() } else { Vec::new() };
    let trip = Trip { is_open, start, end, tour, claims_optimal: journey.is_proved_shortest };
    trip.link_with_own_tour(&named(problem, journey), base, if journey.is_own { &journey.cities } else { &[] })
}

pub(crate) fn link(problem: &Problem, journey: &Journey, base: &str) -> Reply {
    let contents = match journey.is_own {
        _ if journey.cities.is_empty() => "the places",
        true => "the places and your tour",
        false => "the places and the route",
    };
    let link = link_text(problem, journey, Some(base));
    Reply::Link(link.map(|text| [text, contents.into()]).map_err(|reason| reason.to_string()))
}

pub(crate) fn file(problem: &Problem, journey: &Journey, what: Export) -> Result<String, Failure> {
    const NOT_ON_EARTH: &str = "This file needs latitudes and longitudes, and the cities have none.";
    const TOO_LARGE: &str = "This instance is too large even for such a file. Send its own file and the tour.";
    let format = match what {
        Export::RouteCsv => domino_tasks::Export::Csv,
        Export::Tsplib => domino_tasks::Export::Tsplib,
        Export::GeoJson => domino_tasks::Export::GeoJson,
        Export::Gpx => domino_tasks::Export::Gpx,
        Export::Whole => return Ok(link_text(problem, journey, None).map_err(|_| TOO_LARGE)? + "\n"),
        _ => return Err("No point is on show.".into()),
    };
    Ok(format.text_of(&itinerary(&named(problem, journey), journey)?, "").ok_or(NOT_ON_EARTH)?)
}

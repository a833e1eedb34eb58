//! Cities in order as a table, a file or a link. None of it needs the search.

use super::wording::Lengths;
use crate::Engine;
use domino_formats::{Itinerary, Problem, TooLong, Trip};
use domino_proof::{Graph, measure};
use domino_protocol::{Failure, Journey, Legs, Plan, RouteFile};

fn itinerary<'a>(problem: &'a Problem, journey: &'a Journey) -> Result<Itinerary<'a>, Failure> {
    let returns = !journey.plan.is_open && journey.cities.len() == problem.nodes();
    Ok(Itinerary::new(problem, &journey.cities, returns).ok_or("There is no route yet.")?)
}

fn trip(journey: Journey, claims_optimal: bool) -> Trip {
    let Plan { is_open, start, end } = journey.plan;
    Trip { is_open, start, end, tour: journey.cities, claims_optimal }
}

impl Engine {
    pub(crate) fn legs(&mut self, journey: &Journey) -> Result<Legs, Failure> {
        let problem = self.problem(&journey.source)?;
        let itinerary = itinerary(&problem, journey)?;
        let lengths = Lengths::new(&problem, itinerary.length());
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

    pub(crate) fn route_file(&mut self, journey: Journey, kind: RouteFile) -> Result<String, Failure> {
        const NOT_ON_EARTH: &str = "This file needs latitudes and longitudes, and the cities have none.";
        let problem = self.problem(&journey.source)?;
        Ok(match kind {
            RouteFile::Csv => itinerary(&problem, &journey)?.csv(),
            RouteFile::Tsplib => itinerary(&problem, &journey)?.tsplib(),
            RouteFile::GeoJson => itinerary(&problem, &journey)?.geojson().ok_or(NOT_ON_EARTH)?,
            RouteFile::Gpx => itinerary(&problem, &journey)?.gpx().ok_or(NOT_ON_EARTH)?,
            RouteFile::Whole { claims_optimal } => {
                let text = trip(journey, claims_optimal).link(&problem, None);
                text.map_err(|_| "This instance is too large even for such a file. Send its own file and the tour.")?
                    + "\n"
            }
        })
    }

    pub(crate) fn route_link(
        &mut self,
        journey: Journey,
        claims_optimal: bool,
        base: &str,
    ) -> Result<Result<String, TooLong>, Failure> {
        let problem = self.problem(&journey.source)?;
        Ok(trip(journey, claims_optimal).link(&problem, Some(base)))
    }
}

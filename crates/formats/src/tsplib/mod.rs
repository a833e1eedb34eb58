//! TSPLIB instances and tours, as they are found.

mod edges;
mod syntax;
mod writing;

pub(crate) use syntax::recognises;
pub use writing::tsplib_text;

use crate::cities::{self, City, Source, order_by_id};
use crate::context::Context;
use crate::error::{Error, Result, excerpt};
use crate::listed::{checked_distance, full_matrix, has_one_triangle_of_zeros};
use crate::number::{node_number, within_magnitude};
use crate::observed::Plane;
use crate::problem::new_problem;
use crate::{Found, Numbering, Problem, tour};
use domino_model::distances::{Distances, triangle_index};
use domino_model::metric::Metric;
use syntax::File;

const OTHER_TOOLS: &str = ". Time windows, precedence and several vehicles are other problems, for a vehicle-routing \
                           solver such as OR-Tools, PyVRP or VROOM";
const TRIANGLE_OF_ZEROS: &str = "one triangle of the FULL_MATRIX holds only zeros, which were read as one-way legs that \
                                 cost nothing. If they are blanks, list just the other triangle, as UPPER_ROW or \
                                 LOWER_ROW; if they are meant, write TYPE: ATSP";
/// Types whose files mean little without their other data.
const REFUSED_TYPES: [&str; 4] = ["HCP", "SOP", "GTSP", "TSPTW"];
const VEHICLE_KEYWORDS: [&str; 4] = ["CAPACITY", "VEHICLES", "DEMAND_SECTION", "DEPOT_SECTION"];

pub(crate) fn read(text: &str, context: &mut Context) -> Result<Found> {
    let file = File::parse(text, context)?;
    let (line, kind) = file.field("TYPE").unwrap_or((1, String::new()));
    let kind = if kind.is_empty() { "TSP" } else { &kind };
    let has = |section: &str| file.sections.contains_key(section);
    let has_cities = has("NODE_COORD_SECTION") || has("EDGE_WEIGHT_SECTION");
    if !has_cities && !REFUSED_TYPES.contains(&kind) && (kind == "TOUR" || has("TOUR_SECTION")) {
        return file.tour(context);
    }
    check_type(line, kind, context)?;

    let mut problem = file.problem(kind == "ATSP", context)?;
    for (line, remark) in file.remarks() {
        context.warn_at(line, format!("\"{remark}\" after the keyword's value is ignored"));
    }
    let is_about_vehicles =
        |word: &str| kind.contains("VRP") && VEHICLE_KEYWORDS.iter().any(|own| own.eq_ignore_ascii_case(word));
    for &(line, word) in file.unknown.iter().filter(|(_, word)| !is_about_vehicles(word)) {
        let word = excerpt(word);
        context.warn(format!(
            "line {line}: {word} is ignored; if it changes the problem, the results are for another one"
        ));
    }
    if kind == "ATSP" {
        if !problem.is_directed() {
            return Err(Error::at(line, "TYPE is ATSP, but distances from coordinates are symmetric: write TYPE: TSP"));
        }
        let cause =
            "TYPE is ATSP, but a symmetric instance is needed here. These distances are symmetric: write TYPE: TSP";
        context.caveats.is_not_plain(|| Error::at(line, cause));
    }
    if let Err(error) = edges::apply(&file, &mut problem, &mut context.caveats) {
        context.caveats.not_solvable.get_or_insert(error);
    }
    Ok(Found::problem("TSPLIB instance", problem))
}

/// Vehicle routing files are read as their cities. No tour is called optimal for any other type; outside `solve` that is
/// a warning, so that saved work opens.
fn check_type(line: usize, kind: &str, context: &mut Context) -> Result<()> {
    if ["TSP", "STSP", "ATSP", "TOUR"].contains(&kind) {
        return Ok(());
    }
    if kind.contains("VRP") {
        context.warn_at(
            line,
            format!(
                "TYPE is {kind}; only its cities are read, as one tour without vehicles, demands or depots{OTHER_TOOLS}"
            ),
        );
        return Ok(());
    }
    let way_out = match kind {
        "HPP" => ". For an open path, write TYPE: TSP and solve it with --path",
        "SOP" | "TSPTW" | "PDTSP" | "MTSP" => OTHER_TOOLS,
        _ => "",
    };
    let refusal = Error::at(line, format!("TYPE is {kind}, but only TSP, ATSP and TOUR are supported{way_out}"));
    if REFUSED_TYPES.contains(&kind) {
        return Err(refusal);
    }
    context.caveats.not_solvable = Some(refusal);
    let warning = format!("line {line}: TYPE is {kind}, which is another problem; its cities are read as a plain TSP");
    context.caveats.ignored.push(warning);
    Ok(())
}

impl File<'_> {
    fn tour(&self, context: &mut Context) -> Result<Found> {
        let section = self.section("TOUR_SECTION")?;
        let entries: Vec<_> =
            section.entries().take_while(|entry| entry.1 != -1.0).take(crate::limits::NODES + 2).collect();
        if section.values[entries.len()..].iter().any(|&value| value != -1.0) {
            context.warn("the file holds several tours; the first was read");
        }
        tour::tour(entries, self.dimension()?, "TSPLIB tour", context)
    }

    fn problem(&self, is_directed: bool, context: &mut Context) -> Result<Problem> {
        let (line, rule) = self.field("EDGE_WEIGHT_TYPE").unwrap_or_else(|| {
            let guess = if self.sections.contains_key("EDGE_WEIGHT_SECTION") { "EXPLICIT" } else { "EUC_2D" };
            context.warn(format!("there is no EDGE_WEIGHT_TYPE; {guess} was assumed"));
            (1, guess.into())
        });
        let mut problem = match Metric::from_tsplib(&rule) {
            Some((metric, axes)) => self.computed(metric, axes, context)?,
            None if rule == "EXPLICIT" => self.matrix(is_directed, context)?,
            None if rule == "SPECIAL" => {
                return Err(Error::at(
                    line,
                    "EDGE_WEIGHT_TYPE is SPECIAL: the distance function is not in the file. Give the distances as an EXPLICIT matrix",
                ));
            }
            None => return Err(Error::at(line, format!("\"{rule}\" is not a known EDGE_WEIGHT_TYPE"))),
        };
        let has_rows = |name: &str| self.sections.get(name).is_some_and(|section| !section.values.is_empty());
        if has_rows("DISPLAY_DATA_SECTION") {
            problem.display = Some(self.display("DISPLAY_DATA_SECTION", problem.nodes())?);
        } else if rule == "EXPLICIT" && has_rows("NODE_COORD_SECTION") {
            problem.display = Some(self.display("NODE_COORD_SECTION", problem.nodes())?);
        }
        problem.name = self.fields.get("NAME").map(|(_, name)| excerpt(name)).unwrap_or_default();
        Ok(problem)
    }

    fn computed(&self, metric: Metric, axes: usize, context: &mut Context) -> Result<Problem> {
        let cities = self.cities("NODE_COORD_SECTION", axes..=axes)?;
        let problem = cities::problem(cities, metric, Source::Tsplib, context)?;
        context.observed.plane = Some(Plane::Tsplib);
        if let Some(section) = self.sections.get("EDGE_WEIGHT_SECTION") {
            let line = section.line;
            context
                .warn(format!("line {line}: EDGE_WEIGHT_SECTION is ignored, since EDGE_WEIGHT_TYPE is not EXPLICIT"));
        }
        Ok(problem)
    }

    fn display(&self, name: &str, nodes: usize) -> Result<Vec<[f64; 2]>> {
        let mut cities = self.cities(name, 2..=3)?;
        if cities.len() != nodes {
            let cause = format!("{name} has {} cities, but the instance has {nodes}", cities.len());
            return Err(Error::at(self.sections[name].line, cause));
        }
        order_by_id(&mut cities)?;
        let position =
            |City { line, coordinates: [x, y, _], .. }| Ok([within_magnitude(line, x)?, within_magnitude(line, y)?]);
        cities.into_iter().map(position).collect()
    }

    fn cities(&self, name: &str, axes: std::ops::RangeInclusive<usize>) -> Result<Vec<City>> {
        let section = self.section(name)?;
        let mut cities = Vec::new();
        for (line, row) in section.rows().take_while(|(_, row)| *row != [-1.0]) {
            if !axes.contains(&(row.len() - 1)) {
                let cause = format!(
                    "expected a city's number and {} coordinates, but found {} values",
                    axes.start(),
                    row.len()
                );
                return Err(Error::at(line, cause));
            }
            let coordinates = [1, 2, 3].map(|column| row.get(column).copied().unwrap_or(0.0));
            cities.push(City { line, id: Some(node_number(line, row[0])?), name: String::new(), coordinates });
        }
        match self.dimension()? {
            Some((line, dimension)) if dimension != cities.len() => {
                Err(Error::at(line, format!("DIMENSION is {dimension}, but {} cities follow", cities.len())))
            }
            _ => Ok(cities),
        }
    }

    fn matrix(&self, is_directed: bool, context: &mut Context) -> Result<Problem> {
        let section = self.section("EDGE_WEIGHT_SECTION")?;
        let (line, format) = self.field("EDGE_WEIGHT_FORMAT").ok_or_else(|| {
            Error::at(
                section.line,
                "there is no EDGE_WEIGHT_FORMAT to say how the distances are laid out, such as FULL_MATRIX",
            )
        })?;
        // Columns of one triangle are rows of the other.
        let (lower, diagonal, upper) = match format.as_str() {
            "FULL_MATRIX" => (true, true, true),
            "LOWER_ROW" | "UPPER_COL" => (true, false, false),
            "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => (true, true, false),
            "UPPER_ROW" | "LOWER_COL" => (false, false, true),
            "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => (false, true, true),
            _ => return Err(Error::at(line, format!("\"{format}\" is not a known EDGE_WEIGHT_FORMAT for a matrix"))),
        };
        let needed =
            |n: u64| n * n.saturating_sub(1) / 2 * (u64::from(lower) + u64::from(upper)) + n * u64::from(diagonal);
        let found = section.values.len() as u64;
        let fitting = (1..).find(|&n| needed(n) >= found).filter(|&n| needed(n) == found).map(|n| n as usize);
        let nodes = match (self.dimension()?, fitting) {
            (Some((line, dimension)), _) if fitting != Some(dimension) => {
                let fits = fitting.map(|nodes| format!(", which would suit {nodes} cities")).unwrap_or_default();
                let needed = needed(dimension as u64);
                return Err(Error::at(
                    line,
                    format!("DIMENSION is {dimension}, so {format} needs {needed} distances, but {found} follow{fits}"),
                ));
            }
            (_, Some(nodes)) => nodes,
            (_, None) => return Err(Error::at(section.line, format!("{found} distances do not fill a {format}"))),
        };
        if is_directed && !(lower && upper) {
            return Err(Error::at(line, format!("TYPE is ATSP, which needs a FULL_MATRIX, not {format}")));
        }
        if lower && upper {
            let entry = |u: usize, v: usize| section.values[u * nodes + v];
            let line = |u: usize, v: usize| section.line_of(u * nodes + v);
            context.observed.diagonal = (0..nodes).map(|u| (line(u, u), entry(u, u))).collect();
            if !is_directed && has_one_triangle_of_zeros(nodes, entry) {
                context.warn_at(section.line, TRIANGLE_OF_ZEROS);
            }
            return full_matrix(nodes, Numbering::From(1), entry, line, is_directed, context);
        }
        let mut triangle = vec![0.0; nodes * nodes.saturating_sub(1) / 2];
        let columns = |u: usize| if lower { 0..u + usize::from(diagonal) } else { u + usize::from(!diagonal)..nodes };
        for ((u, v), (line, length)) in (0..nodes).flat_map(|u| columns(u).map(move |v| (u, v))).zip(section.entries())
        {
            if u != v {
                triangle[triangle_index(u, v)] = checked_distance(|| line, length, context)?;
            }
        }
        new_problem(nodes, Numbering::From(1), Distances::Triangle(triangle))
    }
}

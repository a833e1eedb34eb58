//! TSPLIB instances and tours, as they are found.

use crate::error::{Error, Result, excerpt};
use crate::hints::Context;
use crate::instance::{City, Distances, checked_distance, order_by_id, triangle_index};
use crate::metric::Metric;
use crate::number::{self, as_whole, node_number, not_a_number, within_magnitude};
use crate::{Found, Instance, Numbering, text, tour};
use std::collections::BTreeMap;

const KEYWORDS: [&str; 5] = ["NAME", "TYPE", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT"];
const SECTIONS: [&str; 5] =
    ["NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION", "TOUR_SECTION", "FIXED_EDGES_SECTION"];

/// A line's first word and the rest, if it starts with a word.
fn keyword(line: &str) -> Option<(&str, &str)> {
    let length = line.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(line.len());
    let (word, rest) = line.split_at(length);
    let is_value = ["nan", "inf", "infinity"].iter().any(|value| word.eq_ignore_ascii_case(value));
    (line.starts_with(char::is_alphabetic) && !is_value)
        .then(|| (word, rest.trim_start().trim_start_matches([':', '=']).trim()))
}

fn known(word: &str, among: &[&'static str]) -> Option<&'static str> {
    among.iter().copied().find(|known| known.eq_ignore_ascii_case(word))
}

pub(crate) fn recognises(text: &str) -> bool {
    let mut words = text::lines(text).take(2000).filter_map(|(_, line)| keyword(line));
    words.any(|(word, value)| {
        known(word, &SECTIONS).is_some()
            || word.eq_ignore_ascii_case("EDGE_WEIGHT_TYPE")
            || (word.eq_ignore_ascii_case("TYPE") && known(value, &["TSP", "ATSP", "TOUR", "HCP"]).is_some())
    })
}

/// Numbers, and for each line its number and where its values end.
#[derive(Default)]
struct Section {
    line: usize,
    values: Vec<f64>,
    rows: Vec<(usize, usize)>,
}

impl Section {
    fn rows(&self) -> impl Iterator<Item = (usize, &[f64])> {
        let starts = [0].into_iter().chain(self.rows.iter().map(|row| row.1));
        self.rows.iter().zip(starts).map(|(&(line, end), start)| (line, &self.values[start..end]))
    }

    fn entries(&self) -> impl Iterator<Item = (usize, f64)> {
        self.rows().flat_map(|(line, values)| values.iter().map(move |&value| (line, value)))
    }
}

#[derive(Default)]
struct File<'a> {
    fields: BTreeMap<&'static str, (usize, &'a str)>,
    sections: BTreeMap<&'static str, Section>,
}

pub(crate) fn read(text: &str, context: &mut Context) -> Result<Found> {
    let file = File::parse(text, context)?;
    let kind =
        file.field("TYPE").map(|(line, kind)| (line, kind.split_whitespace().next().unwrap_or_default().to_owned()));
    let has_cities =
        file.sections.contains_key("NODE_COORD_SECTION") || file.sections.contains_key("EDGE_WEIGHT_SECTION");
    match kind.as_ref().map(|(line, kind)| (*line, kind.as_str())) {
        Some((line, "ATSP")) => {
            file.instance(context)?;
            Err(Error::at(
                line,
                "TYPE is ATSP, but only symmetric instances are supported. These distances are symmetric: write TYPE: TSP",
            ))
        }
        Some((line, kind @ ("HCP" | "SOP" | "CVRP" | "VRP" | "GTSP" | "TSPTW"))) => {
            Err(Error::at(line, format!("TYPE is {kind}, but only TSP and TOUR are supported")))
        }
        Some((_, "TOUR")) if !has_cities => file.tour(context),
        _ if !has_cities && file.sections.contains_key("TOUR_SECTION") => file.tour(context),
        _ => Ok(Found::instance("TSPLIB instance", file.instance(context)?)),
    }
}

impl<'a> File<'a> {
    fn parse(text: &'a str, context: &mut Context) -> Result<Self> {
        let mut file = Self::default();
        let numeric = text::lines(text).filter(|(_, line)| line.contains(',') && keyword(line).is_none());
        let decimal_comma = match context.decimal_comma {
            Some(decimal_comma) => decimal_comma,
            None if !text.contains(',') => false,
            None => number::has_decimal_comma(
                numeric.flat_map(|(at, line)| text::words(line).map(move |word| (at, word))),
                None,
            )?,
        };
        let mut open: Option<&'static str> = None;
        let mut stray_text: Option<(usize, &str)> = None;
        for (at, mut line) in text::lines(text).filter(|(_, line)| !text::is_comment(line)) {
            if let Some((word, rest)) = keyword(line) {
                if word.eq_ignore_ascii_case("EOF") {
                    break;
                } else if let Some(name) = known(word, &SECTIONS) {
                    if file.sections.insert(name, Section { line: at, ..Section::default() }).is_some() {
                        return Err(Error::at(at, format!("{name} appears twice")));
                    }
                    (open, stray_text, line) = (Some(name), None, rest);
                } else {
                    if let Some(name) = known(word, &KEYWORDS) {
                        let earlier = file.fields.insert(name, (at, rest));
                        if let Some((first, _)) =
                            earlier.filter(|(_, value)| name != "NAME" && !value.eq_ignore_ascii_case(rest))
                        {
                            return Err(Error::at(at, format!("{name} differs from the one on line {first}")));
                        }
                    } else if word.to_ascii_uppercase().ends_with("_SECTION") {
                        open = None;
                    } else if !word.eq_ignore_ascii_case("COMMENT") {
                        stray_text = stray_text.or(Some((at, line)));
                    }
                    continue;
                }
            }
            let Some(section) = open.and_then(|name| file.sections.get_mut(name)) else { continue };
            let start = section.values.len();
            for word in text::words(line).filter(|word| !word.eq_ignore_ascii_case("EOF")) {
                match number::parse(word.trim_end_matches([',', ';']), decimal_comma) {
                    Some(value) => section.values.push(value),
                    // Free text may follow the data, and its lines may start with anything.
                    None if stray_text.is_some() => {
                        section.values.truncate(start);
                        break;
                    }
                    None => return Err(not_a_number(at, word)),
                }
            }
            if section.values.len() > start {
                if let Some((at, line)) = stray_text {
                    return Err(Error::at(at, format!("\"{}\" stands in the middle of the numbers", excerpt(line))));
                }
                section.rows.push((at, section.values.len()));
            }
        }
        Ok(file)
    }

    fn field(&self, name: &str) -> Option<(usize, String)> {
        self.fields
            .get(name)
            .map(|&(line, value)| (line, excerpt(&text::words(value).collect::<Vec<_>>().join(" ")).to_uppercase()))
    }

    fn section(&self, name: &str) -> Result<&Section> {
        self.sections.get(name).ok_or_else(|| Error::new(format!("there is no {name}; the file may be cut off")))
    }

    fn dimension(&self) -> Result<Option<(usize, usize)>> {
        let Some((line, value)) = self.field("DIMENSION") else { return Ok(None) };
        match number::parse(&value, false).and_then(as_whole) {
            Some(dimension) => Ok(Some((line, dimension))),
            None => Err(Error::at(line, format!("DIMENSION is \"{value}\", which is not a possible number of cities"))),
        }
    }

    fn tour(&self, context: &mut Context) -> Result<Found> {
        let section = self.section("TOUR_SECTION")?;
        let entries: Vec<_> =
            section.entries().take_while(|entry| entry.1 != -1.0).take(crate::limits::NODES + 2).collect();
        if section.values[entries.len()..].iter().any(|&value| value != -1.0) {
            context.warn("the file holds several tours; the first was read");
        }
        tour::tour(entries, self.dimension()?, "TSPLIB tour")
    }

    fn instance(&self, context: &mut Context) -> Result<Instance> {
        let (line, rule) = self.field("EDGE_WEIGHT_TYPE").unwrap_or_else(|| {
            let guess = if self.sections.contains_key("EDGE_WEIGHT_SECTION") { "EXPLICIT" } else { "EUC_2D" };
            context.warn(format!("there is no EDGE_WEIGHT_TYPE; {guess} was assumed"));
            (1, guess.into())
        });
        let mut instance = match Metric::from_tsplib(&rule) {
            Some((metric, axes)) => {
                Instance::from_cities(self.cities("NODE_COORD_SECTION", axes..=axes)?, metric, context)?
            }
            None if rule == "EXPLICIT" => self.matrix()?,
            None if rule == "SPECIAL" => {
                return Err(Error::at(
                    line,
                    "EDGE_WEIGHT_TYPE is SPECIAL: the distance function is not in the file. Give the distances as an EXPLICIT matrix",
                ));
            }
            None => return Err(Error::at(line, format!("\"{rule}\" is not a known EDGE_WEIGHT_TYPE"))),
        };
        let drawn =
            ["DISPLAY_DATA_SECTION", "NODE_COORD_SECTION"].into_iter().take(if rule == "EXPLICIT" { 2 } else { 1 });
        if let Some(name) = drawn.into_iter().find(|name| self.sections.get(name).is_some_and(|s| !s.rows.is_empty())) {
            let mut cities = self.cities(name, 2..=3)?;
            if cities.len() != instance.nodes {
                let cause = format!("{name} has {} cities, but the instance has {}", cities.len(), instance.nodes);
                return Err(Error::at(self.sections[name].line, cause));
            }
            order_by_id(&mut cities)?;
            let position = |City { line, coordinates: [x, y, _], .. }| {
                Ok([within_magnitude(line, x)?, within_magnitude(line, y)?])
            };
            instance.display = Some(cities.into_iter().map(position).collect::<Result<_>>()?);
        }
        instance.name = self.fields.get("NAME").map(|(_, name)| excerpt(name)).unwrap_or_default();
        instance.fixed_edges = self.sections.get("FIXED_EDGES_SECTION").map_or(0, |section| section.values.len() / 2);
        Ok(instance)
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
            cities.push(City { line, id: Some(node_number(line, row[0])?), coordinates });
        }
        match self.dimension()? {
            Some((line, dimension)) if dimension != cities.len() => {
                Err(Error::at(line, format!("DIMENSION is {dimension}, but {} cities follow", cities.len())))
            }
            _ => Ok(cities),
        }
    }

    fn matrix(&self) -> Result<Instance> {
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
        let fitting = (0..).find(|&n| needed(n) >= found).filter(|&n| needed(n) == found).map(|n| n as usize);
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
        if lower && upper {
            // Entries stand in for lines until there is a message, since finding a line costs a search.
            let entry = |u: usize, v: usize| (u * nodes + v, section.values[u * nodes + v]);
            return Instance::from_full_matrix(nodes, Numbering::From(1), entry).map_err(|error| Error {
                line: error.line.map(|index| section.rows[section.rows.partition_point(|row| row.1 <= index)].0),
                ..error
            });
        }
        let mut triangle = vec![0.0; nodes * nodes.saturating_sub(1) / 2];
        let columns = |u: usize| if lower { 0..u + usize::from(diagonal) } else { u + usize::from(!diagonal)..nodes };
        for ((u, v), (line, length)) in (0..nodes).flat_map(|u| columns(u).map(move |v| (u, v))).zip(section.entries())
        {
            if u != v {
                triangle[triangle_index(u, v)] = checked_distance(line, length)?;
            }
        }
        Instance::new(nodes, Numbering::From(1), Distances::Listed(triangle))
    }
}

//! The sections that name edges: those that a tour must use, and those that it may use.

use super::syntax::{File, Section};
use crate::Problem;
use crate::error::{Error, Result};
use crate::number::node_number;
use crate::problem::{Caveats, ONLY_FOR_SOLVING};
use std::collections::HashMap;

const END: f64 = -1.0;

pub(super) fn apply(file: &File, problem: &mut Problem, caveats: &mut Caveats) -> Result<()> {
    let allowed = file.sections.get("EDGE_DATA_SECTION");
    if let Some(Section { line, .. }) = allowed {
        let warning =
            format!("line {line}: EDGE_DATA_SECTION is ignored, so every edge is allowed. {ONLY_FOR_SOLVING}");
        caveats.ignored.push(warning);
    }
    if let Some(section) = file.sections.get("FIXED_EDGES_SECTION").or(file.sections.get("FIXED_EDGES")) {
        caveats.fixed_edges = section.values.len() / 2;
        problem.required_edges = distinct(pairs(section)?, problem)?;
    }
    if let Some(section) = allowed {
        let listed = match file.field("EDGE_DATA_FORMAT") {
            Some((_, format)) if format == "EDGE_LIST" => pairs(section)?,
            Some((_, format)) if format == "ADJ_LIST" => adjacent(section),
            _ => {
                let cause = "EDGE_DATA_SECTION needs an EDGE_DATA_FORMAT, which is EDGE_LIST or ADJ_LIST";
                return Err(Error::at(section.line, cause));
            }
        };
        caveats.plain_distances = Some(problem.restrict_to(&distinct(listed, problem)?));
    }
    Ok(())
}

/// Each edge's line and the ids of its ends.
type Listed = Vec<(usize, [f64; 2])>;

fn pairs(section: &Section) -> Result<Listed> {
    let mut entries = section.entries().filter(|entry| entry.1 != END);
    let mut listed = Vec::new();
    while let Some((line, from)) = entries.next() {
        let (_, to) = entries.next().ok_or(Error::at(line, "the last edge has only one end"))?;
        listed.push((line, [from, to]));
    }
    Ok(listed)
}

/// Lists of a city and its neighbours, each closed by -1.
fn adjacent(section: &Section) -> Listed {
    let mut listed = Vec::new();
    let mut city = None;
    for (line, id) in section.entries() {
        match city {
            _ if id == END => city = None,
            None => city = Some(id),
            Some(from) => listed.push((line, [from, id])),
        }
    }
    listed
}

fn distinct(listed: Listed, problem: &Problem) -> Result<Vec<[usize; 2]>> {
    let city_of: HashMap<usize, usize> = (0..problem.nodes()).map(|city| (problem.numbering.of(city), city)).collect();
    let city = |line: usize, id: f64| {
        let id = node_number(line, id)?;
        city_of
            .get(&id)
            .copied()
            .ok_or_else(|| Error::at(line, format!("an edge names city {id}, which does not exist")))
    };
    let mut edges = Vec::new();
    for (line, [from, to]) in listed {
        let mut ends = [city(line, from)?, city(line, to)?];
        if from == to {
            return Err(Error::at(line, format!("an edge leads from city {from} to itself")));
        }
        if !problem.is_directed() {
            ends.sort_unstable();
        }
        edges.push(ends);
    }
    edges.sort_unstable();
    edges.dedup();
    Ok(edges)
}

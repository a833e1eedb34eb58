//! The sections that name edges: those that a tour must use, and those that it may use.

use super::syntax::{File, Section};
use crate::Problem;
use crate::error::{Error, Result};
use crate::number::node_number;
use std::collections::HashMap;

const END: f64 = -1.0;

pub(super) fn fixed_section<'a>(file: &'a File) -> Option<&'a Section> {
    file.sections.get("FIXED_EDGES_SECTION").or(file.sections.get("FIXED_EDGES"))
}

pub(super) fn apply(file: &File, problem: &mut Problem) -> Result<()> {
    if let Some(section) = fixed_section(file) {
        problem.required_edges = distinct(pairs(section)?, problem)?;
    }
    if let Some(section) = file.sections.get("EDGE_DATA_SECTION") {
        let listed = match file.field("EDGE_DATA_FORMAT") {
            Some((_, format)) if format == "EDGE_LIST" => pairs(section)?,
            Some((_, format)) if format == "ADJ_LIST" => adjacent(section),
            _ => {
                let cause = "EDGE_DATA_SECTION needs an EDGE_DATA_FORMAT, which is EDGE_LIST or ADJ_LIST";
                return Err(Error::at(section.line, cause));
            }
        };
        problem.restrict_to(&distinct(listed, problem)?);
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

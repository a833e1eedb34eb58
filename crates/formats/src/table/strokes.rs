//! Records as the strokes of a plotter or a cutter: each is drawn once, either way, and only the travel between counts.

use super::arbiter::{Candidate, Evidence};
use super::records::{Records, is_complete};
use super::{cells::Row, names};
use crate::cities::{self, City, Source};
use crate::problem::ONLY_FOR_SOLVING;
use crate::{Context, Found, Layout, Result};
use domino_model::distances::Distances;
use domino_model::metric::Metric;

const HEADINGS: [[&str; 4]; 2] = [["x1", "y1", "x2", "y2"], ["x0", "y0", "x1", "y1"]];

/// Only these headings make strokes, and any flag about the columns says otherwise.
pub(super) fn candidate<'a>(records: &'a Result<Records>, context: &Context) -> Option<Candidate<'a>> {
    let records = records.as_ref().ok().filter(|_| context.layout.is_none() && context.columns.is_empty())?;
    let find = |name: &str| records.headings.iter().position(|heading| heading.text.trim().eq_ignore_ascii_case(name));
    let all_of = |names: [&str; 4]| <[usize; 4]>::try_from(names.into_iter().filter_map(find).collect::<Vec<_>>()).ok();
    // A third corner or a third axis makes the rows something else.
    let are_flat_pairs = ["x0", "x1", "x2", "x3"].into_iter().filter_map(find).count() == 2 && find("z1").is_none();
    let columns = HEADINGS.into_iter().find_map(all_of).filter(|_| are_flat_pairs)?;
    let read = Box::new(move |context: &mut Context| read(records, columns, context));
    Some(Candidate { layouts: (&[Layout::Xy], 0), evidence: Evidence::Flag, read })
}

/// Each stroke becomes two cities, joined by a required edge that costs nothing.
fn read(records: &Records, columns: [usize; 4], context: &mut Context) -> Result<Found> {
    records.claim(context);
    let free: Vec<usize> = (0..records.profile.width).filter(|column| !columns.contains(column)).collect();
    let names = names::column(records, &free, context)?;
    let gap =
        |row: &Row| format!("a coordinate of the stroke \"{}\" is missing. Add it, or delete the row", row.excerpt());
    records.check_gaps(&columns, gap, context)?;
    let mut ends = Vec::new();
    for (number, row) in (1..).zip(records.rows.iter().filter(|row| is_complete(row, &columns))) {
        row.mark_used(columns.into_iter().chain(names));
        let name = names.map(|column| row.name(column)).filter(|name| !name.is_empty());
        let name = name.unwrap_or_else(|| format!("stroke {number}"));
        for (end, [x, y]) in ["start", "end"].into_iter().zip(columns.as_chunks().0) {
            let coordinates = [row.number(*x)?, row.number(*y)?, 0.0];
            ends.push(City { line: row.line, id: None, name: format!("{name} {end}"), coordinates });
        }
    }
    let mut problem = cities::problem(ends, Metric::Unrounded, Source::Table, context)?;
    let strokes = problem.nodes() / 2;
    problem.required_edges = (0..strokes).map(|stroke| [2 * stroke, 2 * stroke + 1]).collect();
    if strokes == 1 {
        // The way back from a single stroke runs along it, and is not free.
        problem.display = problem.positions();
        problem.replace_distances(Distances::Square(vec![vec![0.0, 0.0], vec![problem.distance(0, 1), 0.0]]));
        context.norm = None;
    } else if let Some((metric, places)) = problem.distances().rule() {
        let places = places.to_vec();
        problem.replace_distances(Distances::Amended { metric, places, missing: Vec::new(), has_strokes: true });
    }
    context.caveats.is_not_plain(|| records.fault(format!("the rows are strokes. {ONLY_FOR_SOLVING}")));
    let mut found = Found::problem("table of strokes, with their ends as cities", problem);
    found.understood += "; only the travel between strokes counts";
    Ok(found)
}

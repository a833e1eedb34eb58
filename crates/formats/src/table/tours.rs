//! Tables that are one list of numbers: a tour's cities, or condensed distances.

use super::arbiter::{Candidate, Evidence, Read};
use super::{cells::Row, grid::Table};
use crate::{Context, FileKind, Found, Layout, Result, condensed, limits, number::as_whole, tour};

pub(super) fn candidates<'a>(table: &'a Table, context: &Context) -> [Candidate<'a>; 2] {
    let is_numeric = |row: &Row| row.numbers() == row.width();
    let ends = table.rows.iter().position(is_numeric).zip(table.rows.iter().rposition(is_numeric));
    let body = ends.map_or(&[][..], |(first, last)| &table.rows[first..=last]);
    let values = move || body.iter().flat_map(|row| row.values).copied().collect::<Vec<f64>>();
    // One row or one column can be nothing else, so its faults are reported as a tour's.
    let is_one_row = matches!(body, [row] | [Row { values: [_], .. }, row] if row.width() > 3);
    let is_one_list = (is_one_row || (body.len() >= 3 && body.iter().all(|row| row.width() == 1)))
        && table.rows.iter().filter(|row| row.numbers() >= 2).count() <= 1;
    let is_condensed = is_one_list && condensed::recognises(&values(), context);
    // Rows of two or three could be cities that happen to use each number once, unless a count or the caller says tour.
    let is_table = body.len() > 2 && body.iter().all(|row| row.width() == body[0].width() && row.width() <= 3);
    let may_be_tour = !context.expects_instance() && (!is_table || context.expect == Some(FileKind::Tour));
    let is_tour = if is_one_list { !is_condensed } else { may_be_tour && read_tour(body, context).is_ok() };
    let candidate = |layouts, fits: bool, read: Read<'a>| Candidate {
        layouts: (layouts, 1),
        evidence: if fits { Evidence::Structure } else { Evidence::None },
        read: Box::new(move |context| {
            for row in body {
                row.mark_all_used();
            }
            read(context)
        }),
    };
    [
        candidate(&[Layout::Tour], is_tour, Box::new(|context| read_tour(body, context))),
        candidate(&condensed::LAYOUTS, is_condensed, Box::new(move |context| condensed::read(&values(), context))),
    ]
}

fn read_tour(body: &[Row], context: &Context) -> Result<Found> {
    let entries = body.iter().flat_map(|row| (0..row.width()).map(|column| Ok((row.line, row.number(column)?))));
    let mut entries: Vec<(usize, f64)> = entries.take(limits::NODES + 4).collect::<Result<_>>()?;
    // Concorde writes the number of cities first: on a line of its own, or else as one more than any city.
    let count = entries.first().and_then(|&(line, value)| Some((line, as_whole(value)?)));
    let has_zero = entries.iter().skip(1).any(|entry| entry.1 == 0.0);
    let has_count = count.is_some_and(|(_, count)| {
        let alone = body[0].width() == 1 && body.get(1).is_some_and(|row| row.width() > 1);
        let repeated = entries[1..entries.len().max(2) - 1].iter().any(|entry| entry.1 == count as f64);
        alone || (count + 1 == entries.len() && (repeated || body[0].width() == 1 && has_zero))
    });
    if !has_count {
        return tour::tour(entries, None, "tour", context);
    }
    entries.remove(0);
    Ok(Found { is_concordes: has_zero, ..tour::tour(entries, count, "tour after a count of its cities", context)? })
}

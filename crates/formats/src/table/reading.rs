//! From text or cells to what they hold.

use super::cells::Cells;
use super::grid::Table;
use super::records::Records;
use super::splitting::Splitter;
use super::{account, arbiter, distances, edges, notation, parts, places, tours};
use crate::Found;
use crate::context::Context;
use crate::error::Result;

pub(crate) fn read(text: &str, context: &mut Context) -> Result<Found> {
    read_cells(Splitter::new(text, context)?.split(text, context)?, context)
}

pub(crate) fn read_cells(cells: Cells, context: &mut Context) -> Result<Found> {
    let (cells, marks) = notation::make_plain(&cells, context)?.unwrap_or((cells, Vec::new()));
    let mut table = Table::new(&cells, &marks)?;
    parts::keep_visible_rows(&mut table, context);
    let several_tables = parts::keep_one_block(&mut table, context)?;
    let records = Records::new(&table, context);
    let candidates = vec![
        tours::candidate(&table, context),
        tours::condensed_candidate(&table, context),
        distances::candidate(&table, context),
        edges::candidate(&records, context),
        places::candidate(&records),
    ];
    let deeper_cause = |error| several_tables.or_else(|| table.uncalculated_formula()).unwrap_or(error);
    let mut found = arbiter::choose(candidates, context).map_err(deeper_cause)?;
    found.understood += &account::settle(&table, context);
    Ok(found)
}

//! Rows of totals or averages, which spreadsheets have beside their data.

use super::cells::Row;
use crate::context::Context;

/// Nobody calls a city so.
const SUMMARIES: [&str; 24] = [
    "total",
    "totals",
    "subtotal",
    "sum",
    "sums",
    "average",
    "averages",
    "avg",
    "mean",
    "median",
    "centroid",
    "stdev",
    "stddev",
    "summe",
    "gesamt",
    "mittelwert",
    "durchschnitt",
    "moyenne",
    "somme",
    "promedio",
    "suma",
    "totale",
    "totaal",
    "gemiddelde",
];
/// These may be names, so the numbers must bear them out.
const NAMES_OR_SUMMARIES: [&str; 9] = ["min", "minimum", "max", "maximum", "count", "std", "all", "media", "overall"];
const QUALIFIERS: [&str; 9] = ["grand", "column", "col", "overall", "of", "all", "distance", "position", "value"];
/// In a smaller table without names, a city is too often at the sum or in the middle of the others.
const FEWEST_ROWS_TO_COMPARE: usize = 5;
const MOST_SUMMARIES: usize = 10;
const MOST_COLUMNS_COMPARED: usize = 50;

fn has_label(row: &Row, labels: &[&str]) -> bool {
    let Some(label) = row.texts().next().filter(|label| label.len() < 40) else { return false };
    let label = label.to_lowercase();
    let mut words = label.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let is_numbered = label.contains(char::is_numeric) && !label.contains('(');
    !is_numbered
        && words.clone().any(|word| labels.contains(&word))
        && words.all(|word| labels.contains(&word) || QUALIFIERS.contains(&word))
}

/// Whether the row is the sum, the mean or, if `extremes`, the least, largest or count of the others, in every column.
fn sums_up(row: &Row, others: &[Row], extremes: bool) -> bool {
    let mut holds = [true, true, extremes, extremes, extremes];
    let columns = (0..row.width()).filter(|&column| row.is_number(column)).take(MOST_COLUMNS_COMPARED);
    for column in columns {
        let values = others.iter().filter(|other| other.is_number(column)).map(|other| other.values[column]);
        let (count, sum) = (values.clone().count() as f64, values.clone().sum::<f64>());
        let figures =
            [sum, sum / count, values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max), count];
        for (holds, figure) in holds.iter_mut().zip(figures) {
            // As a spreadsheet shows it, with two decimals.
            *holds &= (row.values[column] - figure).abs() <= 0.006;
        }
        if !holds.contains(&true) {
            return false;
        }
    }
    row.numbers() > 0
}

/// The rows without the summaries at their end.
pub(super) fn before_summaries<'r, 'a>(rows: &'r [Row<'a>]) -> &'r [Row<'a>] {
    let may_be_summary = |row: &Row| is_labelled(row) || has_label(row, &NAMES_OR_SUMMARIES);
    let labelled = rows.iter().rev().take(MOST_SUMMARIES).take_while(|row| may_be_summary(row)).count();
    let data = &rows[..rows.len() - labelled];
    // What follows a summary is one too.
    if let Some(first) =
        (data.len()..rows.len()).find(|&index| is_labelled(&rows[index]) || sums_up(&rows[index], data, true))
    {
        return &rows[..first];
    }
    let Some((last, others)) = rows.split_last() else { return rows };
    // A header may have numbers, but no label.
    let first_labelled = others.iter().position(|row| !row.is_blank(0)).unwrap_or(others.len());
    let others_with_labels = &others[first_labelled..];
    let lacks_its_label =
        last.is_blank(0) && others_with_labels.len() >= 2 && others_with_labels.iter().all(|row| !row.is_blank(0));
    if lacks_its_label && sums_up(last, others_with_labels, false) { others } else { rows }
}

/// Likewise, and names each summary to the user.
pub(super) fn without_summaries<'r, 'a>(rows: &'r [Row<'a>], context: &mut Context) -> &'r [Row<'a>] {
    let data = before_summaries(rows);
    for row in &rows[data.len()..] {
        row.mark_all_used();
        context.warn_at(row.line, format!("the row \"{}\" sums up the others, and was left out", row.excerpt()));
    }
    data
}

/// For rows that were read as cities.
pub(super) fn warn_of_look_alikes(cities: &[Row], context: &mut Context) {
    let labelled = cities.iter().filter(|row| is_labelled(row)).take(MOST_SUMMARIES);
    let last = cities.split_last().filter(|(last, others)| {
        (others.len() >= FEWEST_ROWS_TO_COMPARE || (others.len() >= 3 && last.texts().next().is_some()))
            && sums_up(last, others, false)
    });
    for row in labelled.chain(last.map(|(last, _)| last)) {
        let row_text = row.excerpt();
        context.warn_at(
            row.line,
            format!("the row \"{row_text}\" was read as a city; delete it if it is a total or an average"),
        );
    }
}

pub(super) fn is_labelled(row: &Row) -> bool {
    has_label(row, &SUMMARIES)
}

/// Whether a row above the data sums it up.
pub(super) fn leads(row: &Row, others: &[Row]) -> bool {
    is_labelled(row) && sums_up(row, others, false)
}

//! Rows of totals or averages, which spreadsheets have beside their data. A place may be called Somme or Max, so a
//! label is never enough: the numbers must bear it out.

use super::{cells::Row, headings::is_among};
use crate::Context;

const SUMS: &str = "total totals subtotal sum sums summe gesamt somme suma totale totaal";
const MEANS: &str = "average averages avg mean median centroid stdev stddev mittelwert durchschnitt moyenne promedio \
                     gemiddelde";
const OTHERS: &str = "min minimum max maximum count std all media overall";
const QUALIFIERS: &str = "grand column col overall of all distance position value";
const MOST_SUMMARIES: usize = 10;
const MOST_COLUMNS_COMPARED: usize = 50;
/// A total may date from before the last rows were added.
const STALE_SHARE: f64 = 0.25;

fn has_label(row: &Row, kinds: &[&str]) -> bool {
    let label = row.texts().next().filter(|label| label.len() < 40).unwrap_or_default().to_lowercase();
    let mut words = label.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let is_such = |word: &str| kinds.iter().any(|labels| is_among(word, labels));
    let is_numbered = label.contains(char::is_numeric) && !label.contains('(');
    !is_numbered && words.clone().any(is_such) && words.all(|word| is_such(word) || is_among(word, QUALIFIERS))
}

pub(super) fn is_labelled(row: &Row) -> bool {
    has_label(row, &[SUMS, MEANS])
}

/// For each number of a row: whether it is the sum, mean, least, largest, median or count of the rest of its column.
/// `slack` is the most that rounding may have changed it, as a share of the column's spread.
fn fits(row: &Row, others: &[Row], slack: f64) -> Vec<[bool; 6]> {
    let fit = |column: usize| {
        let peers = others.iter().filter(|other| other.is_number(column) && other.width() > 1);
        let mut values: Vec<f64> = peers.map(|other| other.values[column]).collect();
        values.sort_unstable_by(f64::total_cmp);
        let (&least, &most, count) = (values.first()?, values.last()?, values.len());
        let (own, sum) = (row.values[column], values.iter().sum::<f64>());
        let decimals = own.to_string().split_once('.').map_or(0, |(_, digits)| digits.len().min(9));
        let rounding = (0.51 / 10_f64.powi(decimals as i32)).min(slack * (most - least));
        let median = (values[count / 2] + values[(count - 1) / 2]) / 2.0;
        let mut fit = [sum, sum / count as f64, least, most, median, count as f64].map(|x| (own - x).abs() <= rounding);
        fit[0] |= own.abs() > 1.5 * least.abs().max(most.abs()) && (own - sum).abs() <= STALE_SHARE * slack * sum.abs();
        // It may have been given the next id.
        fit[5] |= own == most + 1.0 && own.fract() == 0.0;
        fit[0] &= (least, most) != (0.0, 0.0);
        Some(fit)
    };
    (0..row.width()).filter(|&column| row.is_number(column)).take(MOST_COLUMNS_COMPARED).filter_map(fit).collect()
}

/// Whether all columns have the same one of the first so many figures.
fn have_one_figure(fits: &[[bool; 6]], figures: usize) -> bool {
    !fits.is_empty() && (0..figures).any(|figure| fits.iter().all(|fit| fit[figure]))
}

/// Whether a row says that it sums up the others, and does. The first of those may be a header of numbers.
pub(super) fn sums_up(row: &Row, others: &[Row]) -> bool {
    let holds = |others: &[Row]| {
        let fits = fits(row, others, 1.0);
        let are_figures = !fits.is_empty() && fits.iter().all(|fit| fit.contains(&true));
        (are_figures && (has_label(row, &[MEANS]) || (has_label(row, &[SUMS]) && fits.iter().any(|fit| fit[0]))))
            || (has_label(row, &[OTHERS]) && fits.len() > 1 && have_one_figure(&fits, 6))
    };
    has_label(row, &[SUMS, MEANS, OTHERS]) && others.len() >= 2 && (holds(others) || holds(&others[1..]))
}

/// Where the rows at the end that have such labels begin.
pub(super) fn start_of_labels(rows: &[Row]) -> usize {
    rows.len() - rows.iter().rev().take(MOST_SUMMARIES).take_while(|row| has_label(row, &[SUMS, MEANS, OTHERS])).count()
}

/// Where the summaries at the end begin. What follows a summary is one too.
pub(super) fn start(rows: &[Row]) -> usize {
    let labelled = start_of_labels(rows);
    let is_first = |&index: &usize| (labelled..=index).any(|end| sums_up(&rows[index], &rows[..end]));
    if let Some(first) = (labelled..rows.len()).find(is_first) {
        return first - rows[labelled..first].iter().rev().take_while(|row| has_label(row, &[MEANS])).count();
    }
    let Some((last, others)) = rows.split_last() else { return 0 };
    // A header may have numbers, but no label.
    let named = &others[others.iter().position(|row| !row.is_blank(0)).unwrap_or(others.len())..];
    let lacks_its_label = last.is_blank(0) && named.len() >= 2 && named.iter().all(|row| !row.is_blank(0));
    rows.len() - usize::from(lacks_its_label && have_one_figure(&fits(last, named, 0.002), 2))
}

pub(super) fn leave_out(summaries: &[Row], context: &mut Context) {
    for row in summaries {
        row.mark_all_used();
        context.warn_at(row.line, format!("the row \"{}\" sums up the others, and was left out", row.excerpt()));
    }
}

/// For rows that were read as cities. Round numbers are the middle of others too often, as in a grid.
pub(super) fn warn_of_look_alikes(cities: &[Row], context: &mut Context) {
    let is_like = |&index: &usize| {
        let is_round = cities[index].values.iter().all(|value| value.is_nan() || (2.0 * value).fract() == 0.0);
        let figures = |slack| fits(&cities[index], &cities[..index], slack);
        has_label(&cities[index], &[MEANS])
            || (index >= 2 && is_labelled(&cities[index]) && figures(1.0).iter().any(|fit| fit[0]))
            || (index >= 3 && have_one_figure(&figures(1e-6), if is_round { 1 } else { 2 }))
    };
    let suspects = (0..cities.len()).filter(|&index| index + 1 == cities.len() || is_labelled(&cities[index]));
    for row in suspects.take(MOST_SUMMARIES).filter(is_like).map(|index| &cities[index]) {
        let advice = "delete it if it is a total or an average";
        context.warn_at(row.line, format!("the row \"{}\" was read as a city; {advice}", row.excerpt()));
    }
}

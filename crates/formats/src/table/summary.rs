//! Rows of totals or averages, which spreadsheets have beside their data. A place may be called Somme or Max, so a
//! label is never enough: the numbers must bear it out.

use super::cells::Row;
use super::headings::is_among;
use crate::context::Context;

const SUMS: &str = "total totals subtotal sum sums summe gesamt somme suma totale totaal";
const MEANS: &str =
    "average averages avg mean median centroid stdev stddev mittelwert durchschnitt moyenne promedio gemiddelde";
const OTHERS: &str = "min minimum max maximum count std all media overall";
const QUALIFIERS: &str = "grand column col overall of all distance position value";
const MOST_SUMMARIES: usize = 10;
const MOST_COLUMNS_COMPARED: usize = 50;
/// A total may date from before the last rows were added.
const STALE_SHARE: f64 = 0.25;

fn has_label(row: &Row, labels: &str) -> bool {
    let Some(label) = row.texts().next().filter(|label| label.len() < 40) else { return false };
    let label = label.to_lowercase();
    let mut words = label.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let is_numbered = label.contains(char::is_numeric) && !label.contains('(');
    !is_numbered
        && words.clone().any(|word| is_among(word, labels))
        && words.all(|word| is_among(word, labels) || is_among(word, QUALIFIERS))
}

pub(super) fn is_labelled(row: &Row) -> bool {
    has_label(row, SUMS) || has_label(row, MEANS)
}

/// Which figures of the rest of its column a number is.
struct Fit {
    is_sum: bool,
    is_mean: bool,
    /// The least, the largest, the median or the count.
    figures: [bool; 4],
    is_outside: bool,
}

/// `slack` is the most that rounding may have changed a number, as a share of its column's spread.
fn fits(row: &Row, others: &[Row], slack: f64) -> Vec<Fit> {
    let fit = |column: usize| {
        let is_peer = |other: &&Row| other.is_number(column) && other.width() > 1;
        let mut values: Vec<f64> = others.iter().filter(is_peer).map(|other| other.values[column]).collect();
        values.sort_unstable_by(f64::total_cmp);
        let (&least, &most, count) = (values.first()?, values.last()?, values.len());
        let (own, sum) = (row.values[column], values.iter().sum::<f64>());
        let decimals = own.to_string().split_once('.').map_or(0, |(_, digits)| digits.len().min(9));
        let is_near =
            |figure: f64| (own - figure).abs() <= (0.51 / 10_f64.powi(decimals as i32)).min(slack * (most - least));
        let median = (values[count / 2] + values[(count - 1) / 2]) / 2.0;
        let is_outside = own.abs() > 1.5 * least.abs().max(most.abs());
        Some(Fit {
            is_sum: is_near(sum) || (is_outside && (own - sum).abs() <= STALE_SHARE * slack * sum.abs()),
            is_mean: is_near(sum / count as f64),
            figures: [least, most, median, count as f64].map(is_near),
            is_outside,
        })
    };
    (0..row.width()).filter(|&column| row.is_number(column)).take(MOST_COLUMNS_COMPARED).filter_map(fit).collect()
}

/// Whether a row says that it sums up the others, and does.
pub(super) fn sums_up(row: &Row, others: &[Row]) -> bool {
    let holds = |others: &[Row]| {
        let fits = fits(row, others, 1.0);
        let are_figures = fits.iter().all(|fit| fit.is_sum || fit.is_mean || fit.figures.contains(&true));
        !fits.is_empty()
            && ((has_label(row, SUMS) && are_figures && fits.iter().any(|fit| fit.is_sum))
                || (has_label(row, MEANS) && are_figures)
                || (!has_label(row, SUMS) && (0..4).any(|figure| fits.iter().all(|fit| fit.figures[figure]))))
    };
    // The first row may be a header of numbers.
    (is_labelled(row) || has_label(row, OTHERS)) && others.len() >= 2 && (holds(others) || holds(&others[1..]))
}

/// Whether a row is the sum or the mean of the others in every column, whatever it is called.
fn is_sum_or_mean(row: &Row, others: &[Row], slack: f64) -> bool {
    let fits = fits(row, others, slack);
    !fits.is_empty() && (fits.iter().all(|fit| fit.is_sum) || fits.iter().all(|fit| fit.is_mean))
}

/// Where the rows at the end that have such labels begin.
pub(super) fn start_of_labels(rows: &[Row]) -> usize {
    rows.len()
        - rows.iter().rev().take(MOST_SUMMARIES).take_while(|row| is_labelled(row) || has_label(row, OTHERS)).count()
}

/// Where the summaries at the end begin. What follows a summary is one too.
pub(super) fn start(rows: &[Row]) -> usize {
    let labelled = start_of_labels(rows);
    let is_first = |&index: &usize| (labelled..=index).any(|end| sums_up(&rows[index], &rows[..end]));
    if let Some(first) = (labelled..rows.len()).find(is_first) {
        let is_no_place = |&index: &usize| rows[index..first].iter().all(|row| has_label(row, MEANS));
        return (labelled..first).find(is_no_place).unwrap_or(first);
    }
    let Some((last, others)) = rows.split_last() else { return 0 };
    // A header may have numbers, but no label.
    let named = &others[others.iter().position(|row| !row.is_blank(0)).unwrap_or(others.len())..];
    let lacks_its_label = last.is_blank(0) && named.len() >= 2 && named.iter().all(|row| !row.is_blank(0));
    rows.len() - usize::from(lacks_its_label && is_sum_or_mean(last, named, 0.002))
}

pub(super) fn leave_out(summaries: &[Row], context: &mut Context) {
    for row in summaries {
        row.mark_all_used();
        context.warn_at(row.line, format!("the row \"{}\" sums up the others, and was left out", row.excerpt()));
    }
}

/// For rows that were read as cities. Round numbers are the middle of others too often, as in a grid.
pub(super) fn warn_of_look_alikes(cities: &[Row], context: &mut Context) {
    let is_far_out =
        |index: usize| index >= 2 && fits(&cities[index], &cities[..index], 0.0).iter().any(|fit| fit.is_outside);
    let labelled = (0..cities.len()).filter(|&index| is_labelled(&cities[index])).take(MOST_SUMMARIES);
    let labelled = labelled.filter(|&index| !has_label(&cities[index], SUMS) || is_far_out(index));
    let last = cities.len().checked_sub(1).filter(|&last| {
        let is_round = cities[last].values.iter().all(|value| value.is_nan() || (2.0 * value).fract() == 0.0);
        last >= 3
            && !is_labelled(&cities[last])
            && is_sum_or_mean(&cities[last], &cities[..last], 1e-6)
            && (!is_round || is_far_out(last))
    });
    for row in labelled.chain(last).map(|index| &cities[index]) {
        let warning =
            format!("the row \"{}\" was read as a city; delete it if it is a total or an average", row.excerpt());
        context.warn_at(row.line, warning);
    }
}

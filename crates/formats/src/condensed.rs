//! Distances in one flat list: a triangle, as scipy's `pdist` and R's `dist` keep it, or a symmetric square.

use crate::context::Context;
use crate::error::{Error, Result};
use crate::listed::{NoWay, checked_distance};
use crate::problem::new_problem;
use crate::{FileKind, Found, Hint, Layout, Numbering, Question};
use domino_model::distances::{Distances, triangle_index};

pub(crate) const LAYOUTS: [Layout; 2] = [Layout::UpperTriangle, Layout::LowerTriangle];
/// The triangle inequality is tried on so many cities.
const MOST_CITIES_COMPARED: usize = 40;
/// So few distances obey it too often by chance, whatever they are.
const MOST_CITIES_BY_CHANCE: usize = 5;

fn cities_of_triangle(values: &[f64]) -> Option<usize> {
    let cities = (2 * values.len()).isqrt() + 1;
    (cities >= 3 && cities * (cities - 1) / 2 == values.len()).then_some(cities)
}

/// Programs flatten a square by rows or by columns, so only a symmetric one is certain.
fn cities_of_square(values: &[f64]) -> Option<usize> {
    let cities = values.len().isqrt();
    let is_sound =
        |u: usize| values[u * cities + u] == 0.0 && (0..u).all(|v| values[u * cities + v] == values[v * cities + u]);
    (cities >= 3 && cities * cities == values.len() && (0..cities).all(is_sound)).then_some(cities)
}

/// Whether the list has the length of a triangle or a square, and cannot be a tour with a slip in it.
pub(crate) fn recognises(values: &[f64], context: &Context) -> bool {
    let is_no_city = |&value: &f64| value.fract() != 0.0 || value > 2.0 * values.len() as f64;
    let mut sorted: Vec<f64> = values.iter().copied().take(1000).collect();
    sorted.sort_by(f64::total_cmp);
    let has_repeats = sorted.windows(2).filter(|pair| pair[0] == pair[1]).count() > 2;
    let is_wanted = context.expect != Some(FileKind::Tour) && context.roster.is_none();
    let is_triangle = cities_of_triangle(values).is_some() && (values.iter().any(is_no_city) || has_repeats);
    is_wanted && values.iter().all(|value| !value.is_nan()) && (is_triangle || cities_of_square(values).is_some())
}

pub(crate) fn read(values: &[f64], context: &mut Context) -> Result<Found> {
    if let Some(cities) = cities_of_square(values).filter(|_| context.layout.is_none()) {
        return problem("square of distances in one list", cities, |u, v| values[u * cities + v], context);
    }
    let Some(cities) = cities_of_triangle(values).filter(|_| values.iter().all(|value| !value.is_nan())) else {
        return Err(Error::new(format!("{} numbers do not fill a triangle of distances", values.len())));
    };
    let length = |layout: Layout, u: usize, v: usize| {
        let (low, high) = (u.min(v), u.max(v));
        let in_upper = low * cities - low * (low + 1) / 2 + high - low - 1;
        values[if layout == Layout::UpperTriangle { in_upper } else { triangle_index(u, v) }]
    };
    let [upper_fits, lower_fits] = LAYOUTS.map(|layout| is_metric(cities, |u, v| length(layout, u, v)));
    // Whole numbers may be a tour by the cities' own ids.
    let may_be_tour = !context.expects_instance() && values.iter().all(|value| value.fract() == 0.0);
    if context.layout.is_none() && (!upper_fits || may_be_tour) {
        let cause = format!(
            "{} numbers could be a triangle of the distances between {cities} cities, but nothing says in which order",
            values.len()
        );
        return Err(Error::new(cause).with_layouts(&LAYOUTS));
    }
    let layout = context.layout.unwrap_or(Layout::UpperTriangle);
    let answers = LAYOUTS.map(Hint::Layout).map(|hint| (hint.to_string(), vec![hint]));
    context.questions.push(Question::new(Question::LAYOUT, answers, usize::from(layout != LAYOUTS[0])));
    if context.layout.is_none() && (lower_fits || cities <= MOST_CITIES_BY_CHANCE) {
        let warning =
            format!("the numbers were read as the upper triangle of the distances between {cities} cities, row by row");
        context.doubt(Question::LAYOUT, warning);
    }
    let format = if layout == Layout::UpperTriangle { "upper" } else { "lower" };
    problem(&format!("{format} triangle of distances in one list"), cities, |u, v| length(layout, u, v), context)
}

/// Whether no detour is shorter than the direct way, but for rounding. In the wrong order, some is.
fn is_metric(cities: usize, length: impl Fn(usize, usize) -> f64) -> bool {
    let few = 0..cities.min(MOST_CITIES_COMPARED);
    let has_no_shortcut = |u: usize, v: usize| {
        let direct = length(u, v);
        let rounding = 0.01 * direct + if direct.fract() == 0.0 { 1.0 } else { 0.0 };
        few.clone().all(|via| via == u || via == v || direct <= length(u, via) + length(via, v) + rounding)
    };
    few.clone().all(|u| (0..u).all(|v| has_no_shortcut(u, v)))
}

fn problem(format: &str, cities: usize, length: impl Fn(usize, usize) -> f64, context: &mut Context) -> Result<Found> {
    let lengths = || (0..cities).flat_map(|u| (0..u).map(move |v| (u, v))).map(|(u, v)| length(u, v));
    let no_way = NoWay::new(lengths().map(|length| (1, length)), context);
    let triangle =
        lengths().map(|length| checked_distance(|| 1, no_way.length(length), context)).collect::<Result<_>>()?;
    context.observed.may_mark_gaps = true;
    Ok(Found::problem(format, new_problem(cities, Numbering::From(1), Distances::Triangle(triangle))?))
}

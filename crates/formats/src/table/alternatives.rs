//! The other ways to read a table of places, for the page to offer.

use super::records::Records;
use crate::cities::City;
use crate::{Hint, Layout, Question};

/// `columns` are as the cities' coordinates have them: on Earth, the latitude first. `None` if they cannot be degrees.
pub(super) fn of_coordinates(
    records: &Records,
    columns: &[usize],
    is_on_earth: bool,
    cities: &[City],
) -> Option<Question> {
    let &[first, second] = columns else { return None };
    let are_within = |axis: usize, most: f64| cities.iter().all(|city| city.coordinates[axis].abs() <= most);
    let in_plane = if is_on_earth { [second, first] } else { [first, second] };
    let mut answers =
        vec![("x and y in the plane".into(), vec![records.choice_of(&in_plane), Hint::Layout(Layout::Xy)])];
    let mut chosen = 0;
    for north in if first < second { [0, 1] } else { [1, 0] } {
        if are_within(north, 90.0) && (is_on_earth || are_within(1 - north, 360.0)) {
            if is_on_earth && north == 0 {
                chosen = answers.len();
            }
            let (latitude, longitude) = (columns[north], columns[1 - north]);
            let name = format!("degrees, latitude in column {}", records.table.column_name(latitude));
            answers.push((name, vec![records.choice_of(&[latitude, longitude]), Hint::Layout(Layout::LatLon)]));
        }
    }
    (answers.len() > 1).then(|| Question { topic: "Coordinates".into(), answers, chosen })
}

/// `taken` are the columns of the coordinates. `None` if there is no other.
pub(super) fn of_names(records: &Records, taken: &[usize], used: Option<usize>) -> Option<Question> {
    let free = (0..records.profile.width).filter(|column| !taken.contains(column));
    let options: Vec<Option<usize>> = free.map(Some).chain([None]).collect();
    let answer = |column: &Option<usize>| match *column {
        Some(column) => {
            let name = format!("column {}", records.table.column_name(column));
            (name, vec![Hint::NameColumn(Some(records.table.margin + column + 1))])
        }
        None => ("none".into(), vec![Hint::NameColumn(None)]),
    };
    let chosen = options.iter().position(|&column| column == used)?;
    (options.len() > 1).then(|| Question {
        topic: "Names".into(),
        answers: options.iter().map(answer).collect(),
        chosen,
    })
}

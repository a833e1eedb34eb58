//! A list of node numbers as a tour.

use crate::error::{Error, Result};
use crate::number::node_number;
use crate::{Content, Found, Numbering, limits};

/// `entries` are lines and values. A final -1, or a return to the first city, is dropped.
pub(crate) fn tour(mut entries: Vec<(usize, f64)>, declared: Option<(usize, usize)>, format: &str) -> Result<Found> {
    while entries.pop_if(|entry| entry.1 == -1.0).is_some() {}
    if entries.len() > 1 && entries[0].1 == entries[entries.len() - 1].1 {
        entries.pop();
    }
    let nodes = entries.len();
    if let Some((line, declared)) = declared.filter(|&(_, declared)| declared != nodes) {
        return Err(Error::at(line, format!("the tour should have {declared} cities, but {nodes} follow")));
    }
    if nodes < 3 {
        return Err(Error::new(format!("a tour needs at least 3 cities, but there are {nodes}")));
    }
    if nodes > limits::NODES {
        return Err(Error::new(format!("the tour has more than the limit of {} cities", limits::NODES)));
    }
    let numbering = usize::from(entries.iter().all(|entry| entry.1 != 0.0));
    let mut seen = vec![false; nodes];
    let mut order = Vec::with_capacity(nodes);
    for (line, value) in entries {
        let number = node_number(line, value)?;
        let Some(seen) = seen.get_mut(number - numbering) else {
            return Err(Error::at(
                line,
                format!("city {number} cannot be in a tour of {nodes} cities counted from {numbering}"),
            ));
        };
        if std::mem::replace(seen, true) {
            return Err(Error::at(line, format!("the tour visits city {number} twice")));
        }
        order.push(number - numbering);
    }
    let understood = format!("{format}: {nodes} cities {}", Numbering::From(numbering).describe(nodes));
    Ok(Found::new(Content::Tour(order), understood))
}

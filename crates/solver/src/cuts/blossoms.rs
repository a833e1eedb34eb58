//! Blossoms from odd components (Padberg and Hong 1980; Grötschel and Holland 1987), tightened into combs.
//!
//! The domino-parity separator finds all of these, so only runs without it ask for them.

use super::{CutSource, Found, Query, neighbours};
use domino_separator::{Cut, Domino, tighten};

/// A handle is a component of the edges whose values are further than this from 0 and from 1.
const MARGINS: [f64; 5] = [1e-6, 0.1, 0.2, 0.3, 0.4];

pub(super) struct Blossoms;

impl CutSource for Blossoms {
    fn find(&self, query: Query) -> Vec<Found> {
        let around = neighbours(query.point);
        let blossoms: Vec<Cut> = MARGINS.into_iter().flat_map(|margin| odd_components(&around, margin)).collect();
        let tightened = tighten(query.point, &blossoms, &query.options(), query.monitor).unwrap_or_default();
        tightened.into_iter().map(Found::from).collect()
    }
}

fn odd_components(around: &[Vec<(usize, f64)>], margin: f64) -> Vec<Cut> {
    let mut component_of = vec![None; around.len()];
    let mut blossoms = Vec::new();
    for first in 0..around.len() {
        if component_of[first].is_some() {
            continue;
        }
        component_of[first] = Some(first);
        let (mut handle, mut next) = (vec![first], 0);
        while let Some(&node) = handle.get(next) {
            next += 1;
            for &(other, x) in &around[node] {
                if x.min(1.0 - x) > margin && component_of[other].is_none() {
                    component_of[other] = Some(first);
                    handle.push(other);
                }
            }
        }
        let mut dominoes = Vec::new();
        for &node in &handle {
            let teeth = around[node].iter().filter(|&&(other, x)| x > 0.5 && component_of[other] != Some(first));
            dominoes.extend(teeth.map(|&(other, _)| Domino { a: vec![node], b: vec![other] }));
        }
        if dominoes.len() > 1 && dominoes.len() % 2 == 1 {
            blossoms.push(Cut { handle, dominoes });
        }
    }
    blossoms
}

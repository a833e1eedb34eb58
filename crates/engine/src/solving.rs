//! The exact solver, through the same driver as the command.

use crate::{Halt, Host, require_solver};
use domino_proof::{Graph, Route};
use domino_protocol::{Solved, Source};
use domino_solver::{End, Search, Settings};
use std::sync::Arc;

/// Runs until the search is over or the request is cancelled.
pub(crate) fn solve(source: &Source, route: Route, settings: Settings, host: &dyn Host) -> Result<Solved, Halt> {
    require_solver()?;
    let document = domino_formats::read_problem(&source.name, &source.bytes, &source.hints)?;
    let graph = Graph::new(Arc::new(document.problem), route)?;
    let mut search = Search::new(Arc::new(graph), settings, host)?;
    let end = loop {
        host.searched(search.progress());
        match search.step(host) {
            Some(end) => break end,
            None if host.should_stop() => break End::Interrupted,
            None => {}
        }
    };
    Ok(Solved {
        solution: serde_json::to_string(&search.solution(end))?,
        proof: serde_json::to_string(&search.proof())?,
        warnings: document.warnings,
    })
}

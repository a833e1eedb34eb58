//! The cutting loop, until it ends or is stopped.

use domino_formats::{Instance, export};
use domino_model::Stop;
use domino_separator::Point;
use domino_solver::Bounding;
use domino_solver::{Halt, Watch};

/// `report` sees the loop after each step but the last.
pub fn drive_bounding(
    bounding: &mut Bounding,
    subtour_only: bool,
    watch: &dyn Watch,
    report: &dyn Fn(&Bounding),
) -> Stop {
    loop {
        if let Some(stop) = bounding.step(watch) {
            return stop;
        }
        if subtour_only && !bounding.rounds().is_empty() {
            return Stop::Converged;
        }
        match watch.halt() {
            Some(Halt::Interrupted) => return Stop::Interrupted,
            Some(Halt::TimeLimit) => return Stop::TimeLimit,
            Some(Halt::OutOfMemory) => return Stop::SolverFailed,
            None => report(bounding),
        }
    }
}

/// In Concorde's format and numbering.
pub fn point_text(point: &Point, instance: &Instance) -> String {
    match instance.problem().file_order() {
        Some(order) => export::point_text(&order.point_for_concorde(point)),
        None => export::point_text(point),
    }
}

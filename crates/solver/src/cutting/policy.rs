//! What differs between the uses of the cutting loop, with the reason for each choice.

use crate::cuts::Cuts;
use domino_model::Toolbox;

#[derive(Clone, Copy)]
pub(crate) struct Policy {
    pub aim: Aim,
    pub sources: Sources,
    /// Whether only subtour constraints are added until none is violated. They are cheap, and the other separators
    /// work best on points that obey them.
    pub begins_with_subtours: bool,
    /// The most that is taken off an edge's cost to break ties, where a typical edge costs some hundreds.
    pub perturbation: f64,
    /// The rounds before this one have the true costs.
    pub first_perturbed_round: usize,
    /// `None` keeps every row and column.
    pub retirement: Option<Retirement>,
    /// One in so many rounds is priced, and any that may be the last.
    pub rounds_between_pricings: usize,
    /// One solve takes no more work than this before the loop's driver gets a turn.
    pub most_work_per_solve: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Aim {
    /// To close a subproblem. The LP is not solved beyond the best tour, and cutting ends once it gets there.
    Close,
    /// To show a subproblem's point, so cutting goes on until no cut is left, wherever the best tour is.
    ShowPoint,
    /// The highest bound. Each round is reported, so it should show what it has gained, and the last has the true costs.
    HighestBound,
}

/// Where each round's cuts come from.
#[derive(Clone, Copy)]
pub(crate) enum Sources {
    /// As much effort as the last rounds have paid for, and none once branching is better.
    Scheduled(Cuts),
    /// The same full effort in every round, since there is no branching to turn to.
    Full(Cuts),
    /// The domino-parity separator in every round, or the cuts that the page lists, and earlier cuts tightened.
    Separator,
    Toolbox(Toolbox),
}

/// The solves after which an unused row or column may leave the LP.
#[derive(Clone, Copy)]
pub(crate) struct Retirement {
    pub row_age: usize,
    pub column_age: usize,
}

/// It is small beside any gap, so it seldom has to be taken back to close a subproblem.
const SLIGHT_PERTURBATION: f64 = 1e-3;

/// New edges cost many pivots and seldom move the value, so a search prices only some rounds. But only pricing proves a
/// bound, which must not lag for long: the rounds between two pricings times the nodes stay within the second limit.
const MOST_ROUNDS_BETWEEN_PRICINGS: usize = 3;
const NODES_BETWEEN_PRICINGS: usize = 12_000;

impl Policy {
    pub fn for_search(cuts: Cuts, nodes: usize, is_root: bool) -> Self {
        Self {
            aim: Aim::Close,
            sources: Sources::Scheduled(cuts),
            begins_with_subtours: is_root,
            perturbation: SLIGHT_PERTURBATION,
            first_perturbed_round: 0,
            // Every probe of strong branching copies the columns, and pricing a short list brings them back cheaply.
            retirement: Some(Retirement { row_age: 6, column_age: 10 }),
            rounds_between_pricings: (NODES_BETWEEN_PRICINGS / nodes).clamp(1, MOST_ROUNDS_BETWEEN_PRICINGS),
            // About two seconds, so that checkpoints stay fresh.
            most_work_per_solve: 2_000_000,
        }
    }

    pub fn for_bound(cuts: Cuts) -> Self {
        Self {
            aim: Aim::HighestBound,
            sources: if cuts == Cuts::Domino { Sources::Separator } else { Sources::Full(cuts) },
            begins_with_subtours: true,
            // Hundreds of rounds on a large instance meet far more ties than a subproblem does.
            perturbation: 0.05,
            // Small instances are done by then, and show their bounds as plain fractions.
            first_perturbed_round: 5,
            // On a large LP the rows are what makes a pivot dear, and only pricing all pairs brings a column back.
            retirement: Some(Retirement { row_age: 2, column_age: 20 }),
            rounds_between_pricings: 1,
            most_work_per_solve: usize::MAX,
        }
    }

    pub fn by_hand(toolbox: Toolbox) -> Self {
        Self {
            aim: Aim::ShowPoint,
            sources: Sources::Toolbox(toolbox),
            // The toolbox takes subtour constraints first, if it has them.
            begins_with_subtours: false,
            perturbation: SLIGHT_PERTURBATION,
            first_perturbed_round: 0,
            // If no row leaves, no cut can come twice, so the loop must end.
            retirement: None,
            rounds_between_pricings: 1,
            most_work_per_solve: usize::MAX,
        }
    }
}

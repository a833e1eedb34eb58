//! Where a search's time went, and what it gained. Nothing here decides anything, since times differ between runs.

use domino_separator::Monitor;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The phases of a search, and its sources of cuts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Activity {
    Start,
    Lp,
    LpChanges,
    Pricing,
    Pool,
    Subtours,
    Tightening,
    Stars,
    Stretching,
    Shifting,
    Blossoms,
    Dominoes,
    LocalCuts,
    Selection,
    Branching,
    Tours,
    Elimination,
    Subsets,
    Network,
}

impl Activity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Start => "first-tour",
            Self::Lp => "lp",
            Self::LpChanges => "lp-changes",
            Self::Pricing => "pricing",
            Self::Pool => "pool",
            Self::Subtours => "subtours",
            Self::Tightening => "tightening",
            Self::Stars => "stars",
            Self::Stretching => "stretching",
            Self::Shifting => "shifting",
            Self::Blossoms => "blossoms",
            Self::Dominoes => "dominoes",
            Self::LocalCuts => "local-cuts",
            Self::Selection => "selection",
            Self::Branching => "branching",
            Self::Tours => "tours",
            Self::Elimination => "elimination",
            Self::Subsets => "subsets",
            Self::Network => "network",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Account {
    pub calls: usize,
    /// Those of subproblems that run side by side add up.
    pub seconds: f64,
    /// That went into an LP.
    pub cuts: usize,
    /// How far it has raised bounds, summed over all subproblems, or has shortened the tour.
    pub gain: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Ledger(BTreeMap<Activity, Account>);

impl Ledger {
    pub fn accounts(&self) -> impl Iterator<Item = (Activity, Account)> {
        self.0.iter().map(|(&activity, &account)| (activity, account))
    }

    pub(crate) fn of(&mut self, activity: Activity) -> &mut Account {
        self.0.entry(activity).or_default()
    }

    /// One call, which began when the monitor's clock said `started`.
    pub(crate) fn book(&mut self, activity: Activity, started: f64, monitor: &dyn Monitor) {
        let account = self.of(activity);
        account.calls += 1;
        account.seconds += monitor.seconds() - started;
    }

    pub(crate) fn timed<T>(&mut self, activity: Activity, monitor: &dyn Monitor, work: impl FnOnce() -> T) -> T {
        let started = monitor.seconds();
        let result = work();
        self.book(activity, started, monitor);
        result
    }

    /// A step from or to an infinite length has no size.
    pub(crate) fn credit(&mut self, activity: Activity, gain: f64) {
        if gain > 0.0 && gain.is_finite() {
            self.of(activity).gain += gain;
        }
    }

    pub(crate) fn absorb(&mut self, other: &Self) {
        for (activity, Account { calls, seconds, cuts, gain }) in other.accounts() {
            let own = self.of(activity);
            own.calls += calls;
            own.seconds += seconds;
            own.cuts += cuts;
            own.gain += gain;
        }
    }
}

//! Everything that the user or the engine can ask of the page.

use crate::saved::Saved;
use crate::state::{Change, Notice};
use crate::trip::TripChange;
use domino_formats::Hint;
use domino_protocol::{Event, Example, Export, Plan, RouteFile, Source};
use domino_scene::{Frame, Outlines};
use domino_separator::Options;
use yew::Callback;

pub type Dispatch = Callback<Action>;

/// A listener for events that do not always lead to an action.
pub fn maybe<E: 'static>(dispatch: &Dispatch, action: impl Fn(E) -> Option<Action> + 'static) -> Callback<E> {
    let dispatch = dispatch.clone();
    Callback::from(move |event| {
        if let Some(action) = action(event) {
            dispatch.emit(action);
        }
    })
}

#[derive(Clone, Copy, PartialEq)]
pub enum Download {
    Svg,
    Png,
    Certificate,
    FromEngine(Export),
    Route(RouteFile),
    Proof,
}

pub enum Action {
    Change(Change),
    Framed(Frame),
    Started(Option<Box<Saved>>),
    LinkChanged,
    Files(Vec<web_sys::File>),
    Open(Result<Vec<Source>, String>),
    /// Opens the files that failed again, with a hint for one of them.
    Clarify(usize, Hint),
    Example(Example),
    Separate(Options),
    Round {
        repeat: bool,
    },
    ShowRound(usize),
    Solve,
    Plan(Plan),
    /// Replaces the search by one that waits for the user to branch.
    StartByHand,
    Branch,
    Land(Outlines),
    Tighten,
    Share,
    Download(Download),
    Cancel,
    Notice(Notice),
    Engine(Event),
    /// With whether the browser has refused the work.
    Stored {
        has_failed: bool,
    },
}

impl From<Change> for Action {
    fn from(change: Change) -> Self {
        Self::Change(change)
    }
}

impl From<TripChange> for Action {
    fn from(change: TripChange) -> Self {
        Self::Change(change.into())
    }
}

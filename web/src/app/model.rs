//! What the root component holds.

use crate::action::Dispatch;
use crate::engine::Engine;
use crate::land::Land;
use crate::needs::Need;
use crate::saved::Saved;
use crate::staging::Staging;
use crate::state::State;
use domino_protocol::Source;
use gloo_events::EventListener;
use std::rc::Rc;

pub struct App {
    pub(super) state: State,
    pub(super) staging: Option<Rc<Staging>>,
    pub(super) dispatch: Dispatch,
    pub(super) engine: Engine,
    /// Requests whose replies are still wanted.
    pub(super) jobs: Vec<(u32, Job)>,
    /// What the browser has stored, or is about to.
    pub(super) saved: Option<Box<Saved>>,
    pub(super) is_storing: bool,
    /// Whether the user has done something, which the first view must not replace.
    pub(super) is_touched: bool,
    /// Whether the engine has the page's search, or is about to.
    pub(super) has_search: bool,
    pub(super) clock: Clock,
    /// A need that has failed or was cancelled, and waits for the user's next move.
    pub(super) refused: Option<Need>,
    pub(super) land: Land,
    pub(super) _listeners: Vec<EventListener>,
}

/// When the search began or went on, and when it was last kept.
#[derive(Default)]
pub struct Clock {
    pub started: f64,
    pub kept: f64,
}

pub enum Job {
    /// The example on a first visit, which is not the user's work.
    Welcome,
    Restore,
    Link,
    Open(Vec<Source>),
    Separate,
    Round,
    ShowRound(usize),
    Walkthrough,
    Tighten,
    Share,
    Download(String),
    Pack,
    /// The start of a search, or a moment of it.
    Search,
    Resume,
    Branch,
    Checkpoint,
    Need(Need),
}

impl Job {
    /// There is one such job at a time, and the page shows its progress.
    pub fn is_foreground(&self) -> bool {
        !matches!(self, Self::Share | Self::Download(_) | Self::Pack) && !self.is_about_trip()
    }

    pub fn changes_search(&self) -> bool {
        matches!(self, Self::Search | Self::Resume | Self::Branch)
    }

    pub fn is_about_trip(&self) -> bool {
        self.changes_search() || matches!(self, Self::Checkpoint | Self::Need(_))
    }
}

//! What the root component holds.

use crate::action::Dispatch;
use crate::engine::Engine;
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
    pub(super) saved: Option<Saved>,
    pub(super) is_storing: bool,
    /// Whether the user has done something, which the first view must not replace.
    pub(super) is_touched: bool,
    pub(super) _listeners: Vec<EventListener>,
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
    Solve,
    Walkthrough,
    Tighten,
    Share,
    Download(String),
    Pack,
}

impl Job {
    /// There is one such job at a time, and the page shows its progress.
    pub fn is_foreground(&self) -> bool {
        !matches!(self, Self::Share | Self::Download(_) | Self::Pack)
    }
}

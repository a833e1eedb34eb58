//! Keeping the user's work in the browser's storage, and the first view.

use super::jobs::Job;
use super::{Action, App};
use crate::draft::Draft;
use crate::platform;
use crate::state::Tab;
use domino_protocol::{Example, Request, Sight};
use domino_scene::Place;
use domino_separator::{Cut, Options};
use serde::{Deserialize, Serialize};

/// The stored record. `crates/engine/tests/saved-v1.json` is a frozen sample: fields may be added, and none may change.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Saved {
    /// What the engine packed.
    work: String,
    /// The link in the address bar, if this work came from it.
    link: String,
    sight: Sight,
    tab: Tab,
    round: Option<usize>,
    draft: Cut,
    placed: Option<Vec<Place>>,
}

impl Saved {
    pub async fn load() -> Option<Self> {
        serde_wasm_bindgen::from_value(platform::load_work().await.ok()?)
            .ok()
            .filter(|saved: &Self| !saved.work.is_empty())
    }
}

impl App {
    /// A link comes first, unless the saved work is that link with later changes.
    pub(super) fn start(&mut self, saved: Option<Saved>) {
        let link = platform::fragment();
        self.saved = saved;
        if link.len() > 1 && self.saved.as_ref().is_none_or(|saved| saved.link != link) {
            self.begin(Job::Link, &Request::OpenLink(link));
        } else {
            self.show_earlier_work();
        }
    }

    pub(super) fn show_earlier_work(&mut self) {
        match &self.saved {
            Some(saved) => self.begin(Job::Restore, &Request::Unpack(saved.work.clone())),
            None => self.begin(Job::Welcome, &Request::Example(Example::Blossom, Options::default())),
        }
    }

    /// Applies what the page stored beside the engine's part.
    pub(super) fn restore(&mut self) {
        let (Some(Saved { sight, tab, round, draft, placed, .. }), state) = (self.saved.clone(), &mut self.state)
        else {
            return;
        };
        let nodes = state.document.as_ref().map_or(0, |document| document.subject.point.nodes());
        let halves = draft.dominoes.iter().flat_map(|domino| domino.a.iter().chain(&domino.b));
        if halves.chain(&draft.handle).all(|&node| node < nodes) {
            state.draft = Draft::of(draft);
        }
        (state.sight, state.tab, state.round, state.placed) = (sight, tab, round, placed);
    }

    /// Has the engine pack the document, after which it is stored.
    pub(super) fn pack(&mut self) {
        self.saved = None;
        self.jobs.retain(|(_, job)| !matches!(job, Job::Pack));
        if let Some(document) = self.state.document.clone() {
            self.ask(Job::Pack, &Request::Pack(document, self.state.bound.clone()));
        }
    }

    /// Stores how the document is being looked at.
    pub(super) fn save(&mut self) {
        if self.state.document.is_none() {
            return;
        }
        match self.saved.take() {
            Some(saved) => self.store(saved.work),
            None if self.jobs.is_empty() => self.pack(),
            None => {}
        }
    }

    pub(super) fn store(&mut self, work: String) {
        let state = &self.state;
        let saved = Saved {
            work,
            link: platform::fragment(),
            sight: state.sight,
            tab: state.tab,
            round: state.round,
            draft: state.draft.cut.clone(),
            placed: state.placed.clone(),
        };
        if let Ok(record) = serde_wasm_bindgen::to_value(self.saved.insert(saved)) {
            let dispatch = self.dispatch.clone();
            wasm_bindgen_futures::spawn_local(async move {
                // Private windows and some frames have no storage; the page works on without it.
                let _ = platform::save_work(record).await;
                dispatch.emit(Action::Stored);
            });
        }
    }
}

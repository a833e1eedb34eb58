//! Keeping the user's work in the browser's storage, and the first view.

use super::model::{App, Job};
use crate::action::Action;
use crate::draft::Draft;
use crate::platform;
use crate::saved::Saved;
use domino_protocol::{Example, Request};
use domino_separator::Options;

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
        state.sight = sight;
        state.tab = tab;
        state.round = round;
        state.placed = placed;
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

    pub(super) fn stored(&mut self, has_failed: bool) {
        const WARNING: &str = "The browser could not keep this work for your next visit; its storage may be full. \
            Share or export what you need.";
        self.is_storing = false;
        self.state.warnings.retain(|warning| warning != WARNING);
        if has_failed {
            self.state.warnings.push(WARNING.into());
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
                let has_failed = platform::save_work(record).await.is_err();
                dispatch.emit(Action::Stored { has_failed });
            });
        }
    }
}

//! Keeping the user's work in the browser's storage, and the first view.

use super::model::{App, Job};
use crate::action::Action;
use crate::draft::Draft;
use crate::saved::Saved;
use crate::{address, platform};
use domino_protocol::{Example, Request};
use domino_separator::Options;

impl App {
    /// A link comes first, unless the saved work is that link with later changes.
    pub(super) fn start(&mut self, saved: Option<Box<Saved>>) {
        let link = platform::fragment();
        self.saved = saved;
        let has_data = link.len() > 1 && address::lesson_step().is_none();
        if has_data && self.saved.as_ref().is_none_or(|saved| saved.link != link) {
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
        let (Some(saved), state) = (self.saved.clone(), &mut self.state) else { return };
        let Saved { view_state, tab, round, draft, placed, trip, lesson_step, .. } = *saved;
        let nodes = state.document.as_ref().map_or(0, |document| document.subject.point.nodes());
        let halves = draft.dominoes.iter().flat_map(|domino| domino.a.iter().chain(&domino.b));
        if halves.chain(&draft.handle).all(|&node| node < nodes) {
            state.draft = Draft::of(draft);
        }
        if trip.fits(nodes) {
            // Work from before routes were kept has its tour with its instance.
            let given = std::mem::take(&mut state.trip.kept.given);
            state.trip.kept = trip;
            if state.trip.kept.given.is_empty() && !state.trip.kept.plan.is_open {
                state.trip.kept.given = given;
            }
        }
        state.lesson_step = lesson_step;
        state.view_state = view_state;
        state.tab = tab;
        state.round = round;
        state.placed = placed;
    }

    /// Has the engine pack the document, after which it is stored.
    pub(super) fn pack(&mut self) {
        self.saved = None;
        self.jobs.retain(|(_, job)| !matches!(job, Job::Pack));
        if let Some(document) = self.state.document.clone().filter(|_| !self.state.is_embedded) {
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
            None if self.jobs.iter().all(|(_, job)| job.is_about_trip()) => self.pack(),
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
            view_state: state.view_state,
            tab: state.tab,
            round: state.round,
            draft: state.draft.cut.clone(),
            placed: state.placed.clone(),
            trip: state.trip.kept.clone(),
            lesson_step: state.lesson_step,
        };
        if let Ok(record) = serde_wasm_bindgen::to_value(self.saved.insert(Box::new(saved))) {
            let dispatch = self.dispatch.clone();
            wasm_bindgen_futures::spawn_local(async move {
                let has_failed = platform::save_work(record).await.is_err();
                dispatch.emit(Action::Stored { has_failed });
            });
        }
    }
}

//! Going from work to work, and keeping them all in storage.

use super::model::{App, Job};
use crate::action::{Action, Errand};
use crate::derived::Need;
use crate::platform;
use crate::storage::{self, Library, OpenWork, Outcome, Save};
use crate::viewpoint::{Look, Viewpoint};
use crate::work::{Edition, Key, Work};
use domino_protocol::{PlaceEdit, Tab};
use std::mem::{replace, take};

const STORAGE_WARNING: &str =
    "The browser could not keep this work for your next visit; its storage may be full. Share or export what you need.";

impl App {
    pub(super) fn spawn(&self, task: impl Future<Output = Action> + 'static) {
        let dispatch = self.dispatch.clone();
        wasm_bindgen_futures::spawn_local(async move { dispatch.emit(task.await) });
    }

    pub(super) fn switch_to_new(&mut self, work: Work, view: Viewpoint) {
        self.switch_to(OpenWork::new(work, view));
    }

    pub(super) fn switch_to(&mut self, work: OpenWork) {
        let failure = self.state.failure.take().filter(|_| self.history.is_arriving);
        self.abandon_foreground();
        self.waiting_edits.clear();
        self.drop_gestures();
        let is_needless = |job: &Job| matches!(job, Job::Need(need) if !matches!(need, Need::Search(_)));
        if self.jobs.extract_if(.., |(_, job)| is_needless(job)).count() > 0 {
            self.engine.hurry();
        }
        // Once something is on show, this version of the site is known to work.
        if self.staging.is_none() {
            wasm_bindgen_futures::spawn_local(async { drop(platform::keep_offline(false).await) });
        }
        let state = &mut self.state;
        state.view = work.view.clone();
        self.parked.push(replace(&mut state.open, work));
        for parked in &mut self.parked {
            parked.failed_at = None;
        }
        state.failure = failure;
        state.warnings.clear();
        state.is_searching = false;
        state.lit = None;
        state.drawer = None;
        self.history.replaces |= take(&mut self.history.is_arriving);
        self.is_other_work = true;
    }

    pub(super) fn in_memory(&mut self) -> impl Iterator<Item = &mut OpenWork> {
        [&mut self.state.open].into_iter().chain(&mut self.parked).chain(&mut self.deleted)
    }

    pub(super) fn run_errand(&mut self, id: Key, errand: Errand) {
        let is_behind = |work: &OpenWork| {
            let is_newer = |summary: &storage::Summary| summary.id == id && summary.revision > work.revision;
            !work.is_unsaved() && self.state.summaries.iter().any(is_newer)
        };
        let is_at_hand =
            [&self.state.open].into_iter().chain(&self.parked).any(|work| work.id == id && !is_behind(work));
        if is_at_hand {
            self.finish_errand(id, errand);
        } else {
            self.is_loading = true;
            self.spawn(async move { Action::Loaded(storage::load(id).await, errand) });
        }
    }

    pub(super) fn take_loaded(&mut self, work: Result<Box<OpenWork>, &str>, errand: Errand) {
        self.is_loading = false;
        match work {
            Ok(work) => {
                let id = work.id;
                self.parked.retain(|parked| parked.id != id);
                if self.state.open.id == id {
                    self.state.open = *work;
                } else {
                    self.parked.push(*work);
                }
                self.finish_errand(id, errand);
            }
            Err(cause) => self.after_failed_loading(cause, errand),
        }
    }

    /// The work is on show or parked.
    fn finish_errand(&mut self, id: Key, errand: Errand) {
        match errand {
            Errand::Show(view) => self.show(id, view.map(|view| *view)),
            Errand::AddRows(text) => {
                self.show(id, None);
                self.edit_places(PlaceEdit::AddRows(text));
            }
            Errand::Rename(name) => {
                if let Some(OpenWork { work, .. }) = self.in_memory().find(|work| work.id == id) {
                    work.edit(Tab::Works, Edition { name, ..work.present().clone() });
                }
            }
            Errand::Delete => {
                let was_on_show = self.state.open.id == id;
                let Some(work) = self.take_out(id) else { return };
                self.deleted.push(work);
                if was_on_show {
                    self.history.is_arriving = true;
                    self.open_sample(None, false, Some(Viewpoint::at(Tab::Works)));
                }
            }
        }
    }

    fn show(&mut self, id: Key, view: Option<Viewpoint>) {
        if let Some(index) = self.parked.iter().position(|work| work.id == id) {
            let work = self.parked.remove(index);
            self.switch_to(work);
        }
        self.history.replaces |= take(&mut self.history.is_arriving);
        self.state.progress.take_if(|_| !self.jobs.iter().any(|(_, job)| job.is_foreground()));
        self.refused = None;
        match view {
            Some(view) => self.state.view = view,
            None => self.state.view.apply(Look::Tab(self.state.view.work_tab)),
        }
        self.refresh_list();
    }

    /// Removes a work from this tab and from storage.
    pub(super) fn take_out(&mut self, id: Key) -> Option<OpenWork> {
        self.state.summaries.retain(|summary| summary.id != id);
        wasm_bindgen_futures::spawn_local(async move { drop(storage::delete_work(id).await) });
        if self.state.open.id == id {
            return Some(take(&mut self.state.open));
        }
        Some(self.parked.remove(self.parked.iter().position(|work| work.id == id)?))
    }

    pub(super) fn bring_back(&mut self) {
        if let Some(mut work) = self.deleted.pop() {
            work.forget_storage();
            self.parked.push(work);
        }
    }

    pub(super) fn save(&mut self) {
        if self.state.has_storage {
            let works = [&mut self.state.open].into_iter().chain(&mut self.parked);
            for save in works.filter_map(OpenWork::save).collect::<Vec<_>>() {
                self.spawn(async {
                    let (save, outcome) = save.await;
                    Action::Saved(save, outcome)
                });
            }
        }
        let awaits_engine = |work: &Work| {
            self.jobs.iter().any(|(_, job)| matches!(job, Job::Checkpoint(search) if work.has_search(*search)))
        };
        self.parked.retain(|parked| parked.is_unsaved() || awaits_engine(&parked.work));
        self.state.last_deleted = self.deleted.last().map(|deleted| deleted.work.present().name.clone());
        self.state.has_earlier_work = self.earlier_work.is_some();
        if self.state.view.tab == Tab::Works {
            self.list_unsaved();
        }
    }

    pub(super) fn saved(&mut self, save: Save, outcome: Outcome) {
        let is_on_show = self.state.open.id == save.id;
        let works = || [&self.state.open].into_iter().chain(&self.parked);
        let others_are_kept = works().all(|work| work.id == save.id || work.failed_at.is_none());
        let Some(work) = self.in_memory().find(|work| work.id == save.id && work.is_saving) else { return };
        work.finish_saving(save, outcome);
        match outcome {
            Outcome::Failed => self.warn(STORAGE_WARNING),
            Outcome::Overtaken if is_on_show => {
                self.history.replaces = true;
                self.warn("Another tab has changed or deleted this work, so what you have here is now a copy. Nothing is lost.");
            }
            _ if others_are_kept => {
                self.state.warnings.retain(|warning| warning != STORAGE_WARNING);
            }
            _ => {}
        }
        self.refresh_list();
    }

    pub(super) fn list_works(&mut self) {
        self.state.awaited_lists += 1;
        let is_embedded = self.state.is_embedded;
        self.spawn(async move { Action::Listed(if is_embedded { None } else { storage::library().await }) });
    }

    pub(super) fn refresh_list(&mut self) {
        if self.state.view.tab == Tab::Works {
            self.list_works();
        }
    }

    /// The first one starts the page.
    pub(super) fn take_library(&mut self, library: Option<Library>) {
        let is_first = !replace(&mut self.has_started, true);
        self.state.awaited_lists = self.state.awaited_lists.saturating_sub(1);
        self.state.has_storage |= library.is_some();
        if let Some(Library { mut summaries, earlier }) = library {
            summaries.retain(|summary| self.deleted.iter().all(|work| work.id != summary.id));
            self.state.summaries = summaries;
            if is_first {
                self.earlier_work = earlier;
            }
        }
        if is_first && self.jobs.is_empty() && self.state.progress.as_deref() == Some("starting") {
            self.arrive();
        }
    }

    /// What this tab holds is newer than storage's summary, if there is one at all.
    fn list_unsaved(&mut self) {
        let works = [&self.state.open].into_iter().chain(&self.parked).filter(|work| work.is_unsaved());
        for summary in works.map(OpenWork::summary).collect::<Vec<_>>() {
            match self.state.summaries.iter_mut().find(|other| other.id == summary.id) {
                Some(other) => *other = summary,
                None => self.state.summaries.insert(0, summary),
            }
        }
    }
}

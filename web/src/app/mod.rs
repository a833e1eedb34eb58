//! The root component: every action ends up here.
//!
//! An action only changes the state. `settle` then brings the engine, the picture, the address and storage in line
//! with it, so no action has to remember any of them.

mod classroom;
mod editing;
mod jobs;
mod listeners;
mod model;
mod navigating;
mod opening;
mod searching;
mod sharing;
mod works;

pub use model::App;

use crate::action::{Action, Command};
use crate::chrome::{self, Busy};
use crate::engine::Engine;
use crate::staging::Staging;
use crate::state::State;
use crate::tabs::{has_sheet, is_about_tours};
use crate::viewpoint::{Look, Viewpoint};
use crate::{address, platform, work};
use domino_protocol::{Event, Example, Request, Tab};
use listeners::listeners;
use model::{History, Job, Purpose};
use std::rc::Rc;
use yew::prelude::*;

/// Storing a larger work takes a moment, for which the page does not say that it is working.
const MOST_NODES_SAVED_AT_ONCE: usize = 2_000;

impl Component for App {
    type Message = Action;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        work::start_keys_at(js_sys::Math::random());
        let dispatch = context.link().callback(|action| action);
        let (dark, is_embedded) = (platform::is_dark(), address::is_embedded());
        let mut app = Self {
            state: State { dark, is_embedded, progress: Some("starting".into()), ..State::default() },
            staging: None,
            is_staging_old: false,
            is_other_work: false,
            engine: Engine::new(dispatch.reform(Action::Engine)),
            _listeners: listeners(&dispatch, is_embedded),
            dispatch,
            jobs: Vec::new(),
            refused: None,
            has_unusable_search: false,
            waiting_edits: Vec::new(),
            waiting_gestures: Vec::new(),
            is_in_drag: false,
            parked: Vec::new(),
            deleted: Vec::new(),
            earlier_work: None,
            has_started: false,
            is_loading: false,
            history: History { is_arriving: true, ..History::default() },
            clock: Default::default(),
            land: Default::default(),
        };
        app.list_works();
        app
    }

    fn update(&mut self, _: &Context<Self>, action: Action) -> bool {
        let keeps_picture = matches!(
            action,
            Action::User(Command::Look(Look::Zoom(_)) | Command::Light(_) | Command::Drawer(_))
                | Action::Engine(Event::Progress { .. })
                | Action::Saved(..)
        );
        match action {
            Action::Framed(frame) => {
                self.state.frame = Some(frame);
                return false;
            }
            Action::User(command) => self.obey(command),
            Action::Files(files) => self.read(files),
            Action::FilesRead(files) => self.open_files(files),
            Action::Paste(text) => self.paste(text),
            Action::Navigated => self.arrive(),
            Action::SchemeChanged => self.state.dark = platform::is_dark(),
            Action::WindowFocused => self.refresh_list(),
            Action::Engine(event) => self.hear(event),
            Action::Land(Some(outlines)) => self.land.receive(outlines),
            Action::Land(None) => self.warn("The map could not be downloaded, so there are no coasts or borders."),
            Action::Notice(notice) => self.state.notice = Some(notice),
            Action::Copied => self.copied(),
            Action::Listed(library) => self.take_library(library),
            Action::Loaded(work, errand) => self.take_loaded(work, errand),
            Action::Saved(save, outcome) => self.saved(save, outcome),
        }
        self.settle(keeps_picture);
        true
    }

    fn view(&self, _: &Context<Self>) -> Html {
        let open = &self.state.open;
        let is_saving = open.is_saving || self.has_job(&|job| matches!(job, Job::Checkpoint(_)));
        let is_finishing = self.history.is_arriving
            || self.is_loading
            || self.state.awaited_lists > 0
            || self.has_job(&|job| matches!(job, Job::Need(_)))
            || (is_saving && open.work.present().nodes <= MOST_NODES_SAVED_AT_ONCE);
        let busy = Busy { activity: self.activity(), is_finishing, is_staging_old: self.is_staging_old };
        chrome::page(&self.state, self.staging.as_ref(), busy, &self.dispatch)
    }

    fn rendered(&mut self, _: &Context<Self>, _: bool) {
        platform::keep_focus();
    }
}

impl App {
    fn obey(&mut self, command: Command) {
        match command {
            Command::Look(look) => self.look(look),
            Command::Drawer(drawer) => self.state.drawer = drawer,
            Command::Light(term) => self.state.lit = term,
            Command::PointAt(edge) => self.state.pointed = edge,
            Command::ToggleDark => {
                self.state.dark ^= true;
                platform::choose_dark(self.state.dark);
            }
            Command::Dismiss => {
                self.clear_messages();
                self.state.warnings.clear();
            }
            Command::Clarify(index, hint) => self.clarify(index, hint),
            Command::OpenText(text) => self.open_text(text),
            Command::Example(example) => self.open(&Request::Example(example), Default::default()),
            Command::Cities(example) => {
                let view = Some(Viewpoint::at(self.state.view.destination()));
                self.open(&Request::Example(example), Purpose { view, ..Purpose::default() });
            }
            Command::StartPlacing => self.start_placing(),
            Command::UsePlaced => self.use_placed(false),
            Command::AddPasted => self.add_pasted(),
            Command::Work(id, errand) => self.run_errand(id, errand),
            Command::OpenEarlierWork => self.open_earlier_work(),
            Command::BringBack => self.bring_back(),
            Command::Edit(edit) => self.apply(edit),
            Command::EditPlaces(edit) => self.edit_places(edit),
            Command::Pick(node) => self.pick(node),
            Command::Gesture(gesture) => self.gesture(gesture),
            Command::Plan(plan) => self.replan(plan),
            Command::Separate(options) => self.separate(options),
            Command::Round { repeat } => self.start_round(repeat),
            Command::Tighten => self.tighten(),
            Command::Undo => self.undo(),
            Command::Redo => self.redo(),
            Command::Solve => self.solve(),
            Command::StartByHand => self.start_by_hand(),
            Command::Branch => self.branch(),
            Command::Cancel => self.cancel(),
            Command::Share => self.share(),
            Command::Download(what) => self.download(what),
            Command::KeepOffline => self.keep_offline(),
        }
    }

    fn look(&mut self, look: Look) {
        if let Look::Tab(tab) = look {
            self.drop_gestures();
            // The first view's six nodes have nothing to show in these.
            if self.state.open.sample == Some(Example::Blossom)
                && matches!(tab, Tab::Tree | Tab::OwnTour | Tab::Drag | Tab::Proof | Tab::Legs)
            {
                return self.open_sample(None, true, Some(Viewpoint::at(tab)));
            }
        }
        let (before, state) = (self.state.view.drawn_tab(), &mut self.state);
        if !matches!(look, Look::Zoom(_)) {
            self.refused = None;
            state.lit = None;
        }
        state.view.apply(look);
        // The picture must hold still under the user's clicks.
        let was_on_point = matches!(before, Tab::Cut | Tab::Statistics | Tab::Bound) && !state.view.shrunk;
        if state.view.tab == Tab::Build && was_on_point {
            state.view.zoom = state.frame.map(|frame| frame.view);
        }
        self.refresh_list();
    }

    fn clear_messages(&mut self) {
        self.state.failure = None;
        self.state.notice = None;
        self.state.pasted = None;
    }

    fn warn(&mut self, warning: &str) {
        self.state.warnings.retain(|other| other != warning);
        self.state.warnings.push(warning.into());
    }

    fn settle(&mut self, keeps_picture: bool) {
        self.release_search();
        self.search_for_proof();
        self.next_place_edit();
        if !keeps_picture {
            self.meet_need();
            self.restage();
            self.state.is_stalled = self.refused.is_some() && self.refused == self.state.need();
        }
        self.next_gesture();
        self.go_on_searching();
        self.save();
        self.update_history();
    }

    fn restage(&mut self) {
        let staging = Staging::of(&self.state);
        self.is_staging_old = staging.is_none();
        let Some(mut staging) = staging else {
            // A picture that will not come must not leave another in its place.
            self.staging.take_if(|_| self.jobs.is_empty() && !self.history.is_arriving);
            return;
        };
        if let Some(earth) = &staging.figure.earth {
            staging.land = self.land.around(earth, &self.dispatch);
        }
        // An edit scales the figure anew, and the zoom follows so that the places stay where they are on the screen.
        let (view, is_other_work) = (&mut self.state.view, std::mem::take(&mut self.is_other_work));
        if let (Some(old), Some(zoom), true) =
            (&self.staging, view.zoom, is_about_tours(view.tab) || has_sheet(view.tab))
            && !is_other_work
            && !self.history.replaces
            && !Rc::ptr_eq(&old.figure, &staging.figure)
            && old.figure.places != staging.figure.places
        {
            view.zoom = staging.figure.same_view(&old.figure, zoom);
        }
        if !self.staging.as_ref().is_some_and(|old| staging.is_like(old)) {
            self.staging = Some(Rc::new(staging));
        }
    }
}

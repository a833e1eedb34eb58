//! The root component: every action ends up here, and so does every word from the engine.

mod downloads;
mod jobs;
mod listeners;
mod model;
mod saving;
mod searching;
mod sharing;

pub use model::App;

use crate::action::Action;
use crate::chrome::Work;
use crate::engine::Engine;
use crate::saved::Saved;
use crate::staging::Staging;
use crate::state::{Change, State};
use crate::tabs::Tab;
use crate::{address, chrome, platform};
use domino_formats::Hint;
use domino_protocol::{HeadStart, Request, Source, Subject};
use domino_separator::Options;
use listeners::listeners;
use model::Job;
use std::rc::Rc;
use yew::prelude::*;

impl Component for App {
    type Message = Action;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        let dispatch = context.link().callback(|action| action);
        let is_embedded = address::is_embedded();
        context
            .link()
            .send_future(async move { Action::Started(if is_embedded { None } else { Saved::load().await }) });
        let state = State {
            dark: platform::dark_scheme().is_some_and(|query| query.matches()),
            progress: Some(("starting".into(), f64::NAN)),
            is_embedded,
            ..State::default()
        };
        let engine = Engine::new(dispatch.reform(Action::Engine));
        Self {
            state,
            staging: None,
            _listeners: listeners(&dispatch),
            dispatch,
            engine,
            jobs: Vec::new(),
            saved: None,
            is_storing: false,
            is_touched: false,
            has_search: false,
            clock: Default::default(),
            refused: None,
            land: Default::default(),
        }
    }

    fn update(&mut self, context: &Context<Self>, action: Action) -> bool {
        let subject = self.state.document.as_ref().map(|document| document.subject.clone());
        match action {
            Action::Change(change) => self.change(change),
            Action::Framed(frame) => {
                self.state.frame = Some(frame);
                return false;
            }
            Action::Started(saved) if !self.is_touched => self.start(saved),
            Action::Started(saved) => self.saved = if self.state.document.is_none() { saved } else { None },
            Action::LinkChanged => self.follow_link(),
            Action::Files(files) => {
                self.abandon_work();
                self.state.progress = Some(("reading".into(), f64::NAN));
                context.link().send_future(async { Action::Open(platform::read(files).await) });
            }
            Action::Open(Ok(files)) => self.open(files),
            Action::Open(Err(message)) => {
                self.state.failure = Some((message.into(), Vec::new()));
                self.state.progress = None;
            }
            Action::Clarify(index, hint) => self.clarify(index, hint),
            Action::Example(example) => {
                self.begin(Job::Open(Vec::new()), &Request::Example(example, Options::default()));
            }
            Action::Separate(options) => {
                if let Some(subject) = subject {
                    self.begin(Job::Separate, &Request::Separate(subject, options));
                }
            }
            Action::Round { repeat } => self.next_round(repeat),
            Action::ShowRound(round) => self.show_round(round),
            Action::Solve => self.solve(),
            Action::Plan(plan) => self.replan(plan),
            Action::StartByHand => self.start_by_hand(),
            Action::Branch => self.branch(),
            Action::Land(outlines) => {
                self.land.receive(outlines);
                self.restage();
            }
            Action::Tighten => {
                if let Some(subject) = subject {
                    self.begin(Job::Tighten, &Request::Tighten(subject, self.state.draft.cut.clone()));
                }
            }
            Action::Share => self.share(),
            Action::Download(what) => self.download(what),
            Action::Cancel => self.cancel(),
            Action::Notice(notice) => self.state.notice = Some(notice),
            Action::Engine(event) => self.hear(event),
            Action::Stored { has_failed } => self.stored(has_failed),
        }
        true
    }

    fn view(&self, _: &Context<Self>) -> Html {
        let is_saving = self.is_storing || self.jobs.iter().any(|(_, job)| matches!(job, Job::Pack | Job::Checkpoint));
        // Storing a large point takes a moment, which should not hold up its picture.
        let is_small = self.state.document.as_ref().is_some_and(|document| document.subject.point.nodes() <= 2_000);
        let is_fetching = self.jobs.iter().any(|(_, job)| matches!(job, Job::Need(_)));
        let work = Work { activity: self.activity(), is_finishing: is_fetching || (is_saving && is_small) };
        chrome::page(&self.state, self.staging.as_ref(), work, &self.dispatch)
    }
}

impl App {
    fn change(&mut self, change: Change) {
        let keeps_staging = matches!(
            change,
            Change::View(_)
                | Change::Light(_)
                | Change::Filter(_)
                | Change::Drawer(_)
                | Change::Dark(_)
                | Change::Dismiss
        );
        let is_work = matches!(
            change,
            Change::Tab(_)
                | Change::Select(_)
                | Change::View(_)
                | Change::Shrunk(_)
                | Change::Edit(_)
                | Change::Placed(_)
                | Change::Trip(_)
                | Change::LessonStep(_)
        );
        self.state.apply(change);
        if !keeps_staging {
            self.refused = None;
            self.restage();
        }
        if is_work {
            self.save();
        }
    }

    fn restage(&mut self) {
        let mut staging = Staging::of(&self.state);
        if let Some(staging) = &mut staging
            && let Some(earth) = &staging.figure.earth
        {
            staging.land = self.land.around(earth, &self.dispatch);
        }
        self.staging = staging.map(Rc::new);
        self.update_lesson_address();
        self.meet_needs();
        let lacks_steps = self.state.tab == Tab::Steps
            && self.state.has_point()
            && self.state.walkthrough.is_none()
            && self.state.progress.is_none()
            && self.state.failure.is_none();
        if lacks_steps && let Some(document) = self.state.document.clone() {
            self.begin(Job::Walkthrough, &Request::Walkthrough(document));
        }
    }

    fn open(&mut self, files: Vec<Source>) {
        let document = self.state.document.as_ref();
        let request = Request::Open {
            files: files.clone(),
            current: document.map(|document| document.subject.clone()),
            options: document.map(|document| document.options.clone()).unwrap_or_default(),
        };
        self.begin(Job::Open(files), &request);
    }

    fn clarify(&mut self, index: usize, hint: Hint) {
        let mut files = self.state.failure.take().map(|failure| failure.1).unwrap_or_default();
        if let Some(file) = files.get_mut(index) {
            file.hints.push(hint);
        }
        self.open(files);
    }

    fn show_round(&mut self, round: usize) {
        let (Some(document), Some(bound)) = (&self.state.document, &self.state.bound) else { return };
        // Only the last rounds' points are kept.
        let index = (round + bound.points.len()).checked_sub(bound.rounds.len());
        if let Some(point) = index.and_then(|index| bound.points.get(index)) {
            let subject = Subject { point: (**point).clone(), ..(*document.subject).clone() };
            self.begin(Job::ShowRound(round), &Request::Separate(Rc::new(subject), document.options.clone()));
        }
    }

    fn next_round(&mut self, repeat: bool) {
        let (Some(document), bound) = (&self.state.document, self.state.bound.as_ref()) else { return };
        let mut head_start = HeadStart::default();
        // A head start is of use only to a new LP, and a running loop has its LP.
        if !self.state.is_running {
            head_start.cuts = document.separation.cuts.iter().map(|found| found.cut.clone()).collect();
            head_start.certificate = bound.map(|bound| bound.certificate.clone());
        }
        let (subject, options) = (document.subject.clone(), document.options.clone());
        let request = Request::Round { subject, options, lp: bound.map(|bound| bound.lp), head_start };
        self.begin(Job::Round, &request);
        self.state.is_running = repeat;
    }
}

//! The root component: every action ends up here, and so does every word from the engine.

mod jobs;
mod saving;

use crate::engine::Engine;
use crate::staging::Staging;
use crate::state::{Change, Notice, State, Tab};
use crate::{chrome, platform};
use domino_formats::Hint;
use domino_protocol::{Event, Example, Export, Request, Source, Subject};
use domino_scene::Frame;
use domino_separator::Options;
use gloo_events::EventListener;
use jobs::Job;
use saving::Saved;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use yew::prelude::*;

pub type Dispatch = Callback<Action>;

/// A listener for events that do not always lead to an action.
pub fn maybe<E: 'static>(dispatch: &Dispatch, action: impl Fn(E) -> Option<Action> + 'static) -> Callback<E> {
    let dispatch = dispatch.clone();
    Callback::from(move |event| action(event).into_iter().for_each(|action| dispatch.emit(action)))
}

#[derive(Clone, Copy, PartialEq)]
pub enum Download {
    Svg,
    Png,
    Certificate,
    FromEngine(Export),
}

pub enum Action {
    Change(Change),
    Framed(Frame),
    Started(Option<Saved>),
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
    Tighten,
    Share,
    Download(Download),
    Cancel,
    Notice(Notice),
    Engine(Event),
    Stored,
}

impl From<Change> for Action {
    fn from(change: Change) -> Self {
        Self::Change(change)
    }
}

pub struct App {
    state: State,
    staging: Option<Rc<Staging>>,
    dispatch: Dispatch,
    engine: Engine,
    /// Requests whose replies are still wanted.
    jobs: Vec<(u32, Job)>,
    /// What the browser has stored, or is about to.
    saved: Option<Saved>,
    is_storing: bool,
    /// Whether the user has done something, which the first view must not replace.
    is_touched: bool,
    _listeners: Vec<EventListener>,
}

impl Component for App {
    type Message = Action;
    type Properties = ();

    fn create(context: &Context<Self>) -> Self {
        let dispatch = context.link().callback(|action| action);
        context.link().send_future(async { Action::Started(Saved::load().await) });
        let state = State {
            dark: platform::dark_scheme().is_some_and(|query| query.matches()),
            progress: Some(("starting".into(), f64::NAN)),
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
        }
    }

    fn update(&mut self, context: &Context<Self>, action: Action) -> bool {
        let options = self.state.document.as_ref().map(|document| document.options.clone()).unwrap_or_default();
        let subject = self.state.document.as_ref().map(|document| document.subject.clone());
        match action {
            Action::Change(change) => self.change(change),
            Action::Framed(frame) => {
                self.state.frame = Some(frame);
                return false;
            }
            Action::Started(saved) if !self.is_touched => self.start(saved),
            Action::Started(saved) => self.saved = saved.filter(|_| self.state.document.is_none()),
            Action::LinkChanged if platform::fragment().len() > 1 => {
                self.begin(Job::Link, &Request::OpenLink(platform::fragment()))
            }
            Action::LinkChanged => {}
            Action::Files(files) => {
                self.abandon_work();
                self.state.progress = Some(("reading".into(), f64::NAN));
                context.link().send_future(async { Action::Open(platform::read(files).await) });
            }
            Action::Open(Ok(files)) => self.open(files),
            Action::Open(Err(message)) => {
                (self.state.failure, self.state.progress) = (Some((message.into(), Vec::new())), None)
            }
            Action::Clarify(index, hint) => {
                let mut files = self.state.failure.take().map(|failure| failure.1).unwrap_or_default();
                files.get_mut(index).into_iter().for_each(|file| file.hints.push(hint.clone()));
                self.open(files);
            }
            Action::Example(example) => {
                self.begin(Job::Open(Vec::new()), &Request::Example(example, Options::default()))
            }
            Action::Separate(options) => {
                _ = subject.map(|subject| self.begin(Job::Separate, &Request::Separate(subject, options)))
            }
            Action::Round { repeat } => self.next_round(repeat),
            Action::ShowRound(round) => {
                let point =
                    self.state.bound.as_ref().and_then(|bound| {
                        bound.points.get((round + bound.points.len()).checked_sub(bound.rounds.len())?)
                    });
                if let Some((subject, point)) = subject.zip(point) {
                    let subject = Subject { point: (**point).clone(), ..(*subject).clone() };
                    self.begin(Job::ShowRound(round), &Request::Separate(Rc::new(subject), options));
                }
            }
            Action::Tighten => {
                _ = subject
                    .map(|subject| self.begin(Job::Tighten, &Request::Tighten(subject, self.state.draft.cut.clone())))
            }
            Action::Share => {
                if let Some(document) = self.state.document.clone() {
                    self.ask(
                        Job::Share,
                        &Request::Link { document, sight: self.state.sight, base: platform::address() },
                    );
                }
            }
            Action::Download(what) => self.download(what),
            Action::Cancel => self.cancel(),
            Action::Notice(notice) => self.state.notice = Some(notice),
            Action::Engine(event) => self.hear(event),
            Action::Stored => self.is_storing = false,
        }
        true
    }

    fn view(&self, _: &Context<Self>) -> Html {
        let is_saving = self.is_storing || self.jobs.iter().any(|(_, job)| matches!(job, Job::Pack));
        // Storing a large point takes a moment, which should not hold up its picture.
        let is_small = self.state.document.as_ref().is_some_and(|document| document.subject.point.nodes() <= 2_000);
        chrome::page(&self.state, self.staging.as_ref(), is_saving && is_small, &self.dispatch)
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
        );
        self.state.apply(change);
        if !keeps_staging {
            self.restage();
        }
        if is_work {
            self.save();
        }
    }

    fn restage(&mut self) {
        self.staging = Staging::of(&self.state).map(Rc::new);
        let lacks_steps = self.state.tab == Tab::Steps
            && self.state.walkthrough.is_none()
            && self.state.progress.is_none()
            && self.state.failure.is_none();
        if let Some(document) = self.state.document.clone().filter(|_| lacks_steps) {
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

    fn next_round(&mut self, repeat: bool) {
        let (Some(document), bound) = (&self.state.document, self.state.bound.as_ref()) else { return };
        // A head start is of use only to a new LP, and a running loop has its LP.
        let is_new = !self.state.is_running;
        let request = Request::Round {
            subject: document.subject.clone(),
            options: document.options.clone(),
            lp: bound.map(|bound| bound.lp),
            old_cuts: document.separation.cuts.iter().filter(|_| is_new).map(|found| found.cut.clone()).collect(),
            old_certificate: bound.filter(|_| is_new).map(|bound| bound.certificate.clone()),
        };
        self.begin(Job::Round, &request);
        self.state.is_running = repeat;
    }

    fn download(&mut self, what: Download) {
        let Some(document) = self.state.document.clone() else { return };
        let plain = |character: char| if character.is_alphanumeric() { character } else { '-' };
        let stem: String = document.subject.name.trim_end_matches(".x").chars().take(40).map(plain).collect();
        let svg = || {
            self.staging
                .as_ref()
                .zip(self.state.frame)
                .map(|(staging, frame)| staging.picture(frame, &[], self.state.dark).document(&staging.caption))
        };
        match what {
            Download::Svg => platform::download(&format!("{stem}.svg"), "image/svg+xml", &svg().unwrap_or_default()),
            Download::Png => {
                let (svg, dispatch) = (svg().unwrap_or_default(), self.dispatch.clone());
                wasm_bindgen_futures::spawn_local(async move {
                    if platform::download_png(&format!("{stem}.png"), &svg).await.is_err() {
                        dispatch.emit(Action::Notice(Notice::Text(
                            "This browser could not make a PNG. The SVG holds the same picture.".into(),
                        )));
                    }
                });
            }
            Download::Certificate => {
                _ = self.state.bound.as_ref().map(|bound| {
                    platform::download(&format!("{stem}-bound.json"), "application/json", &bound.certificate)
                })
            }
            Download::FromEngine(export) => {
                let ending = match export {
                    Export::CutsJson => "-cuts.json",
                    Export::LpRows => "-cuts.lp",
                    Export::Latex => "-cut.tex",
                    Export::StatisticsCsv => "-statistics.csv",
                    Export::Point => ".x",
                    Export::ShareFile => ".domino",
                };
                self.ask(Job::Download(stem + ending), &Request::Export(document, self.state.sight, export));
            }
        }
    }
}

/// Pasting anywhere, links that change without a reload, and the system's colour scheme.
fn listeners(dispatch: &Dispatch) -> Vec<EventListener> {
    let (on_link, on_paste, on_scheme) = (dispatch.clone(), dispatch.clone(), dispatch.clone());
    let paste = move |event: &web_sys::Event| {
        let is_typing = event
            .target_dyn_into::<web_sys::Element>()
            .is_some_and(|target| matches!(target.tag_name().as_str(), "INPUT" | "TEXTAREA"));
        let Some(data) =
            event.dyn_ref::<web_sys::ClipboardEvent>().and_then(|event| event.clipboard_data()).filter(|_| !is_typing)
        else {
            return;
        };
        // A spreadsheet puts a picture of its cells beside their text.
        match (data.get_data("text/plain").unwrap_or_default(), platform::files(data.files())) {
            (text, files) if !files.is_empty() && !text.contains('\t') => on_paste.emit(Action::Files(files)),
            (text, _) if !text.is_empty() => on_paste.emit(Action::Open(Ok(vec![Source::new("pasted text", text)]))),
            _ => {}
        }
    };
    let window = platform::window();
    let scheme = platform::dark_scheme().map(|query| {
        EventListener::new(&query.clone(), "change", move |_| on_scheme.emit(Change::Dark(query.matches()).into()))
    });
    [
        EventListener::new(&window, "hashchange", move |_| on_link.emit(Action::LinkChanged)),
        EventListener::new(&window, "paste", paste),
    ]
    .into_iter()
    .chain(scheme)
    .collect()
}

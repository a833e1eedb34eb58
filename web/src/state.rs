//! What the page shows, and the changes to it that need nothing from outside.

use crate::draft::{Draft, Edit};
use crate::facets::Filter;
use crate::tabs::Tab;
use crate::trip::{Trip, TripChange};
use domino_protocol::{Added, Bound, Document, Failure, Journey, LessonStep, Origin, Shown, Source, ViewState};
use domino_scene::{Figure, Frame, Place, Slide, TermKind, View};
use domino_separator::ScoredCut;
use std::rc::Rc;

/// Nodes in the points of all earlier rounds that are kept, which bounds the memory.
const MOST_ROUND_NODES: usize = 3_000_000;

/// The panel that drops down below the header.
#[derive(Clone, Copy, PartialEq)]
pub enum Drawer {
    Paste,
    Export,
}

pub enum Notice {
    Text(String),
    Link { address: String, contents: String, copied: bool },
    TooLong { reason: String, is_route: bool },
}

#[derive(Default)]
pub struct State {
    pub document: Option<Rc<Document>>,
    pub view_state: ViewState,
    /// With the points of all rounds that the page still has.
    pub bound: Option<Bound>,
    /// An earlier round that is on show.
    pub round: Option<usize>,
    pub shows_tour: bool,
    pub trip: Trip,
    /// Empty until it is first needed.
    pub lesson: Vec<LessonStep>,
    pub lesson_step: usize,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    /// With the files that failed, to try again with a hint.
    pub failure: Option<(Failure, Vec<Source>)>,
    pub notice: Option<Notice>,
    pub drawer: Option<Drawer>,
    pub tab: Tab,
    pub filter: Filter,
    pub lit: Option<TermKind>,
    pub walkthrough: Option<(Rc<Figure>, Vec<Slide>)>,
    pub step: usize,
    pub draft: Draft,
    /// Cities that are being placed by clicking.
    pub placed: Option<Vec<Place>>,
    /// The view of any other figure than the document's, which leaves that one's alone.
    pub side_view: Option<View>,
    /// What the canvas last drew.
    pub frame: Option<Frame>,
    pub dark: bool,
    pub threads: Option<usize>,
    /// What the engine is doing, and the share done if known.
    pub progress: Option<(String, f64)>,
    pub is_running: bool,
    /// Only the figure is shown, and nothing is stored.
    pub is_embedded: bool,
}

#[derive(Clone)]
pub enum Change {
    Tab(Tab),
    Select(usize),
    View(Option<View>),
    Shrunk(bool),
    Filter(Filter),
    Light(Option<TermKind>),
    Step(usize),
    LessonStep(usize),
    Trip(TripChange),
    Edit(Edit),
    ShowTour(bool),
    Placed(Option<Vec<Place>>),
    Drawer(Option<Drawer>),
    Dark(bool),
    Dismiss,
}

impl From<TripChange> for Change {
    fn from(change: TripChange) -> Self {
        Self::Trip(change)
    }
}

impl State {
    pub fn selected(&self) -> Option<&ScoredCut> {
        self.document.as_ref()?.separation.cuts.get(self.view_state.selected?)
    }

    pub fn solvable(&self) -> Option<&Source> {
        Some(&self.document.as_ref()?.subject.problem.as_ref()?.source)
    }

    /// A problem that can only be solved has none.
    pub fn has_point(&self) -> bool {
        self.document.as_ref().is_some_and(|document| document.subject.origin != Origin::Solver)
    }

    pub fn is_about_tours(&self) -> bool {
        self.tab.is_about_tours() || !self.has_point()
    }

    fn shows_own_tour(&self) -> bool {
        let cities = self.document.as_ref().map(|document| document.subject.point.nodes());
        self.tab == Tab::OwnTour && Some(self.trip.kept.own_tour.len()) == cities
    }

    /// The route that a link or a file gets, which may be empty.
    pub fn shown_route(&self) -> Vec<usize> {
        if self.shows_own_tour() { self.trip.kept.own_tour.clone() } else { self.trip.route() }
    }

    pub fn journey(&self) -> Option<Journey> {
        Some(Journey { source: self.solvable()?.clone(), plan: self.trip.kept.plan, cities: self.shown_route() })
    }

    /// Whether that route has been proved shortest here.
    pub fn shows_optimum(&self) -> bool {
        self.trip.is_optimal() && !self.shows_own_tour()
    }

    pub fn uses_side_view(&self) -> bool {
        let is_walking = self.tab == Tab::Steps && self.walkthrough.is_some();
        self.placed.is_some() || is_walking || self.tab == Tab::Lesson || self.tab.is_about_tours()
    }

    pub fn apply(&mut self, change: Change) {
        match change {
            Change::Tab(tab) => {
                if tab == Tab::Build && !self.uses_side_view() && !self.view_state.shrunk {
                    // The picture must hold still under the user's clicks.
                    self.view_state.view = self.frame.map(|frame| frame.view);
                }
                self.tab = tab;
                self.placed = None;
                self.side_view = None;
                self.lit = None;
            }
            Change::Select(index) => {
                self.view_state.selected = Some(index);
                self.view_state.view = None;
                self.placed = None;
                self.lit = None;
                if !matches!(self.tab, Tab::Statistics | Tab::Bound) {
                    self.tab = Tab::Cut;
                }
            }
            Change::View(view) if self.uses_side_view() => self.side_view = view,
            Change::View(view) => self.view_state.view = view,
            Change::Shrunk(shrunk) => self.view_state.shrunk = shrunk,
            Change::Filter(filter) => self.filter = filter,
            Change::Light(term) => self.lit = term,
            Change::Step(step) => {
                self.step = step;
                self.side_view = None;
            }
            Change::LessonStep(step) => {
                self.lesson_step = step;
                self.side_view = None;
                self.lit = None;
            }
            Change::Trip(change) => {
                match change {
                    TripChange::ChooseCut(_) => self.side_view = None,
                    TripChange::Choose(_) if self.trip.chosen_cut.is_some() => self.side_view = None,
                    _ => {}
                }
                self.trip.apply(change);
            }
            Change::Edit(edit) => self.draft.apply(edit),
            Change::ShowTour(shows) => self.shows_tour = shows,
            Change::Placed(places) => self.placed = places,
            Change::Drawer(drawer) => self.drawer = drawer,
            Change::Dark(dark) => self.dark = dark,
            Change::Dismiss => {
                self.failure = None;
                self.notice = None;
                self.warnings.clear();
            }
        }
    }

    /// Shows another point, or the same one anew, without touching the bound.
    pub fn show(&mut self, document: Rc<Document>, view_state: ViewState) {
        self.document = Some(document);
        self.view_state = view_state;
        self.filter = Filter::default();
        self.lit = None;
        self.walkthrough = None;
        self.step = 0;
        self.side_view = None;
    }

    /// Replaces the work by what was opened. Another point of the same instance leaves its routes alone.
    pub fn open(&mut self, Shown { document, mut view_state, bound, opening, notes, warnings }: Shown) {
        let problem = document.subject.problem.as_ref();
        if bound.is_some() || opening.is_some() || problem.map(|problem| &problem.source) != self.solvable() {
            self.trip = Trip::default();
            self.trip.kept.given = problem.and_then(|problem| problem.tour.clone()).unwrap_or_default();
        }
        self.tab = match (&opening, &bound) {
            (Some(_), _) => Tab::Route,
            (None, Some(_)) => Tab::Bound,
            (None, None) => Tab::Cut,
        };
        self.trip.adopt(opening.unwrap_or_default());
        if bound.is_some() {
            view_state.view = self.whole(&document);
        }
        self.show(document, view_state);
        self.bound = bound;
        self.round = None;
        self.notes = notes;
        self.warnings = warnings;
        self.draft = Draft::default();
        self.placed = None;
        self.drawer = None;
    }

    /// The point, its cuts and the rounds so far stay as they are.
    pub fn add(&mut self, Added { tour, opening, notes, warnings }: Added) {
        if let (Some(tour), Some(document)) = (tour, &mut self.document) {
            if let Some(problem) = &mut Rc::make_mut(&mut Rc::make_mut(document).subject).problem {
                problem.tour = Some(tour.clone());
            }
            if !self.trip.kept.plan.is_open && self.trip.kept.start.is_none() {
                self.trip.kept.given = tour;
                self.trip.kept.claim = None;
            } else {
                self.trip.kept.own_tour = tour;
            }
        }
        if let Some(opening) = opening {
            self.trip.adopt(opening);
            self.apply(Change::Tab(Tab::Route));
        }
        self.notice = (!notes.is_empty()).then(|| Notice::Text(notes.join(" ")));
        self.warnings = warnings;
        self.drawer = None;
    }

    pub fn add_round(&mut self, Shown { document, view_state, mut bound, warnings, .. }: Shown) {
        if let (Some(old), Some(new)) = (self.bound.take(), &mut bound)
            && old.lp == new.lp
        {
            let kept = old.points.len().saturating_sub(usize::from(old.rounds.len() == new.rounds.len()));
            new.points.splice(..0, old.points.into_iter().take(kept));
            // The oldest points make room.
            new.points
                .drain(..new.points.len().saturating_sub(2 + MOST_ROUND_NODES / document.subject.point.nodes().max(1)));
        }
        self.show_round(document, view_state, None);
        self.bound = bound;
        self.warnings = warnings;
    }

    pub fn show_round(&mut self, document: Rc<Document>, view_state: ViewState, round: Option<usize>) {
        let view = self.view_state.view.or_else(|| self.whole(&document));
        self.show(document, ViewState { view, shrunk: self.view_state.shrunk, ..view_state });
        self.round = round;
    }

    fn whole(&self, document: &Document) -> Option<View> {
        Some(self.frame.map_or(View::UNIT, |frame| View::around(document.figure.places.iter().copied(), frame.size)))
    }
}

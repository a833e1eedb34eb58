//! What the page shows, and the changes to it that need nothing from outside.

use crate::draft::{Draft, Edit};
use crate::facets::Filter;
use domino_protocol::{Answer, Bound, Document, Failure, Shown, Sight, Source};
use domino_scene::{Figure, Frame, Place, Step, TermKind, View};
use domino_separator::ScoredCut;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// Nodes in the points of all earlier rounds that are kept, which bounds the memory.
const MOST_ROUND_NODES: usize = 3_000_000;

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum Tab {
    #[default]
    Cut,
    Steps,
    Build,
    Statistics,
    Bound,
    Examples,
}

/// The panel that drops down below the header.
#[derive(Clone, Copy, PartialEq)]
pub enum Drawer {
    Paste,
    Export,
}

pub enum Notice {
    Text(String),
    Link { address: String, cuts: usize, copied: bool },
    TooLong(String),
}

#[derive(Default)]
pub struct State {
    pub document: Option<Rc<Document>>,
    pub sight: Sight,
    /// With the points of all rounds that the page still has.
    pub bound: Option<Bound>,
    /// An earlier round that is on show.
    pub round: Option<usize>,
    pub shows_tour: bool,
    /// What the exact solver found.
    pub answer: Option<Answer>,
    /// The file of a problem that can only be solved.
    pub variant: Option<Source>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    /// With the files that failed, to try again with a hint.
    pub failure: Option<(Failure, Vec<Source>)>,
    pub notice: Option<Notice>,
    pub drawer: Option<Drawer>,
    pub tab: Tab,
    pub filter: Filter,
    pub lit: Option<TermKind>,
    pub walkthrough: Option<(Rc<Figure>, Vec<Step>)>,
    pub step: usize,
    pub draft: Draft,
    /// Cities that are being placed by clicking.
    pub placed: Option<Vec<Place>>,
    /// The view in the walk-through and while placing, which leaves the document's alone.
    pub side_view: Option<View>,
    /// What the canvas last drew.
    pub frame: Option<Frame>,
    pub dark: bool,
    pub threads: Option<usize>,
    /// What the engine is doing, and the share done if known.
    pub progress: Option<(String, f64)>,
    pub is_running: bool,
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
    Edit(Edit),
    ShowTour(bool),
    Placed(Option<Vec<Place>>),
    Drawer(Option<Drawer>),
    Dark(bool),
    Dismiss,
}

impl State {
    pub fn selected(&self) -> Option<&ScoredCut> {
        self.document.as_ref()?.separation.cuts.get(self.sight.selected?)
    }

    pub fn solvable(&self) -> Option<&Source> {
        let problem = self.document.as_ref()?.subject.problem.as_ref();
        problem.map(|problem| &problem.source).or(self.variant.as_ref())
    }

    pub fn uses_side_view(&self) -> bool {
        self.placed.is_some() || (self.tab == Tab::Steps && self.walkthrough.is_some())
    }

    pub fn apply(&mut self, change: Change) {
        match change {
            Change::Tab(tab) => {
                if tab == Tab::Build && !self.uses_side_view() && !self.sight.shrunk {
                    // The picture must hold still under the user's clicks.
                    self.sight.view = self.frame.map(|frame| frame.view);
                }
                self.tab = tab;
                self.placed = None;
                self.side_view = None;
                self.lit = None;
            }
            Change::Select(index) => {
                self.sight.selected = Some(index);
                self.sight.view = None;
                self.placed = None;
                self.lit = None;
                if matches!(self.tab, Tab::Steps | Tab::Build | Tab::Examples) {
                    self.tab = Tab::Cut;
                }
            }
            Change::View(view) if self.uses_side_view() => self.side_view = view,
            Change::View(view) => self.sight.view = view,
            Change::Shrunk(shrunk) => self.sight.shrunk = shrunk,
            Change::Filter(filter) => self.filter = filter,
            Change::Light(term) => self.lit = term,
            Change::Step(step) => {
                self.step = step;
                self.side_view = None;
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
    pub fn show(&mut self, document: Rc<Document>, sight: Sight) {
        self.document = Some(document);
        self.sight = sight;
        self.filter = Filter::default();
        self.lit = None;
        self.walkthrough = None;
        self.step = 0;
        self.side_view = None;
    }

    /// Replaces all work by what was opened.
    pub fn open(&mut self, Shown { document, mut sight, bound, variant, notes, warnings }: Shown) {
        (self.variant, self.answer) = variant.unzip();
        self.tab = if bound.is_some() { Tab::Bound } else { Tab::Cut };
        if bound.is_some() {
            sight.view = self.whole(&document);
        }
        self.show(document, sight);
        self.bound = bound;
        self.round = None;
        self.notes = notes;
        self.warnings = warnings;
        self.draft = Draft::default();
        self.placed = None;
        self.drawer = None;
    }

    pub fn add_round(&mut self, Shown { document, sight, mut bound, warnings, .. }: Shown) {
        if let (Some(old), Some(new)) = (self.bound.take(), &mut bound)
            && old.lp == new.lp
        {
            let kept = old.points.len().saturating_sub(usize::from(old.rounds.len() == new.rounds.len()));
            new.points.splice(..0, old.points.into_iter().take(kept));
            // The oldest points make room.
            new.points
                .drain(..new.points.len().saturating_sub(2 + MOST_ROUND_NODES / document.subject.point.nodes().max(1)));
        }
        self.show_round(document, sight, None);
        self.bound = bound;
        self.warnings = warnings;
    }

    pub fn show_round(&mut self, document: Rc<Document>, sight: Sight, round: Option<usize>) {
        let view = self.sight.view.or_else(|| self.whole(&document));
        self.show(document, Sight { view, shrunk: self.sight.shrunk, ..sight });
        self.round = round;
    }

    fn whole(&self, document: &Document) -> Option<View> {
        Some(self.frame.map_or(View::UNIT, |frame| View::around(document.figure.places.iter().copied(), frame.size)))
    }
}

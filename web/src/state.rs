//! All that the page shows, and what follows from a work and its view.

use crate::derived::{Derived, LegsKey, Loaded, Need, SubproblemKey};
use crate::storage::{OpenWork, Summary};
use crate::tabs::{has_sheet, is_about_cuts, is_about_tours, stands_apart};
use crate::viewpoint::Viewpoint;
use crate::work::{Edition, Key};
use domino_model::{End, Fate};
use domino_protocol::{
    Bound, Desk, Document, Failure, Journey, Legs, LessonStep, Packed, Places, Sheet, Source, Standing, Subproblem,
    Tab, Walkthrough,
};
use domino_scene::{Frame, TermKind};
use domino_separator::Cut;
use std::rc::Rc;

/// The panel that drops down below the header.
#[derive(Clone, Copy, PartialEq)]
pub enum Drawer {
    Paste,
    Export,
}

/// There is one at a time, so a verdict never stands beside an earlier one.
pub enum Notice {
    Text(String),
    Link { address: String, contents: String, copied: bool },
    TooLong(String),
}

/// Text that was pasted while a list of places was on show, and may have been meant for that list.
pub struct Pasted {
    pub text: String,
    pub list: Key,
    pub list_name: String,
}

#[derive(Default)]
pub struct State {
    pub open: OpenWork,
    pub view: Viewpoint,
    pub derived: Derived,
    /// Whether the search goes on after its present moment.
    pub is_searching: bool,
    /// Whether the cutting loop goes on after its present round.
    pub is_running: bool,
    /// Whether what the view needs has failed or was cancelled.
    pub is_stalled: bool,

    /// The list of works, the latest first.
    pub summaries: Vec<Summary>,
    /// Readings of that list that storage has not answered yet.
    pub awaited_lists: usize,
    pub has_earlier_work: bool,
    /// The name of the work that can be brought back next.
    pub last_deleted: Option<String>,
    pub has_storage: bool,

    pub warnings: Vec<String>,
    /// With the files that failed, to try again with a hint.
    pub failure: Option<(Failure, Vec<Source>)>,
    pub notice: Option<Notice>,
    pub pasted: Option<Pasted>,
    pub drawer: Option<Drawer>,
    pub lit: Option<TermKind>,
    pub pointed: Option<[usize; 2]>,
    /// What the canvas last drew.
    pub frame: Option<Frame>,
    pub dark: bool,
    pub threads: Option<usize>,
    /// What the engine is doing for the job in the foreground.
    pub progress: Option<String>,
    /// Only the figure is shown, and nothing is stored.
    pub is_embedded: bool,
}

impl State {
    pub fn edition(&self) -> &Edition {
        self.open.work.present()
    }

    pub fn part(&self, key: Option<Key>) -> Option<Packed> {
        self.open.work.part(key?).cloned()
    }

    /// What the view lacks first.
    pub fn need(&self) -> Option<Need> {
        let (edition, tab) = (self.edition(), self.view.drawn_tab());
        if let Some(desk) = self.desk() {
            let is_known = self.derived.sheet.as_ref().is_some_and(|known| *known.0 == desk);
            let awaits_search = tab == Tab::Proof && self.open.work.search().is_some() && desk.search.is_none();
            return (!is_known && !awaits_search).then(|| Need::Sheet(Rc::new(desk)));
        }
        let document = |key: Key| self.derived.documents.get(key).is_none().then_some(Need::Document(key));
        match (edition.instance, edition.point) {
            _ if tab == Tab::Lesson => self.derived.lesson.is_none().then_some(Need::Lesson),
            (Some(instance), point) if is_about_tours(tab) || point.is_none() => match self.places() {
                None => Some(Need::Places(instance)),
                Some(places) if is_about_cuts(tab) && places.has_cuts => Some(Need::FirstRound(instance)),
                Some(_) => self.need_about_tours(),
            },
            (_, point) => document(point?).or_else(|| document(self.point_key()?)).or_else(|| {
                self.point_key().filter(|_| tab == Tab::Steps && self.walkthrough().is_none()).map(Need::Walkthrough)
            }),
        }
    }

    fn need_about_tours(&self) -> Option<Need> {
        let is_own = self.view.drawn_tab() == Tab::OwnTour;
        let cities = if is_own { self.own_tour().to_vec() } else { self.route() };
        let key = LegsKey { instance: self.edition().instance?, plan: self.edition().plan, cities, is_own };
        if !key.cities.is_empty() && self.derived.legs[usize::from(is_own)].as_ref().is_none_or(|known| known.0 != key)
        {
            return Some(Need::Legs(key));
        }
        let known = self.loaded()?.subproblem.as_ref().map(|known| known.0);
        self.subproblem_key()
            .filter(|&key| self.view.drawn_tab() == Tab::Tree && Some(key) != known)
            .map(Need::Subproblem)
    }
}

/// The lesson, and the views that the engine writes.
impl State {
    /// Its place in the lesson, and the step.
    pub fn lesson_step(&self) -> Option<(usize, &LessonStep)> {
        self.derived.lesson.as_ref()?.iter().enumerate().find(|(_, step)| step.id == self.view.lesson_step)
    }

    fn sheet_tab(&self) -> Option<Tab> {
        let (edition, tab) = (self.edition(), self.view.drawn_tab());
        match tab {
            _ if stands_apart(tab) => has_sheet(tab).then_some(tab),
            _ if edition.exercise.is_some() => Some(Tab::Exercise),
            _ => (has_sheet(tab) && edition.instance.or(edition.point).is_some()).then_some(tab),
        }
    }

    pub fn desk(&self) -> Option<Desk> {
        let (edition, tab) = (self.edition(), self.sheet_tab()?);
        let search = self.loaded().filter(|loaded| tab == Tab::Proof && loaded.standing.is_some());
        Some(Desk {
            tab,
            name: edition.name.clone(),
            journey: self.journey(false),
            own_tour: self.own_tour().to_vec(),
            point: self.part(self.point_key()),
            exercise: self.part(edition.exercise),
            search: search.map(|loaded| [loaded.search, loaded.age]),
            focus: self.view.focus.clone(),
            pointed: self.pointed,
        })
    }

    pub fn sheet(&self) -> Option<&Rc<Sheet>> {
        let (desk, sheet) = self.derived.sheet.as_ref()?;
        (Some(desk.tab) == self.sheet_tab()).then_some(sheet)
    }
}

/// The point and its cuts.
impl State {
    pub fn bound(&self) -> Option<&Bound> {
        self.derived.documents.get(self.edition().point?)?.bound.as_ref()
    }

    /// The first round whose point is still kept.
    pub fn first_round(&self) -> usize {
        self.bound().map_or(0, |bound| bound.rounds.len().saturating_sub(1 + self.edition().earlier_rounds.len()))
    }

    fn earlier_point(&self) -> Option<Key> {
        self.bound()?;
        self.edition().earlier_rounds.get(self.view.round?.checked_sub(self.first_round())?).copied()
    }

    /// The round on show, unless that is the latest.
    pub fn earlier_round(&self) -> Option<usize> {
        self.earlier_point().and(self.view.round)
    }

    /// Of the point on show.
    pub fn point_key(&self) -> Option<Key> {
        self.earlier_point().or(self.edition().point)
    }

    pub fn document(&self) -> Option<&Rc<Document>> {
        self.derived.documents.get(self.point_key()?)
    }

    pub fn walkthrough(&self) -> Option<&Rc<Walkthrough>> {
        self.derived.walkthroughs.get(self.point_key()?)
    }

    pub fn step(&self) -> usize {
        self.view.step.min(self.walkthrough().map_or(0, |walkthrough| walkthrough.steps.len().saturating_sub(1)))
    }

    /// The indices of the cuts that pass the filter.
    pub fn listed(&self) -> Vec<usize> {
        let Some(document) = self.document() else { return Vec::new() };
        (0..document.separation.cuts.len()).filter(|&index| self.view.filter.admits(index, document)).collect()
    }

    /// Always one of those that are listed.
    pub fn selected(&self) -> Option<usize> {
        let listed = self.listed();
        self.view.selected.filter(|index| listed.contains(index)).or(listed.first().copied())
    }

    /// Stored work is checked like any other input.
    pub fn own_cut(&self) -> Cut {
        let nodes = self.document().map_or(0, |document| document.figure.places.len());
        self.edition().own_cut.map_sets(|set| set.iter().copied().filter(|&node| node < nodes).collect())
    }
}

/// The instance and its routes.
impl State {
    pub fn places(&self) -> Option<&Rc<Places>> {
        self.derived.places.get(self.edition().instance?)
    }

    fn if_known<'a>(&self, cities: &'a [usize]) -> &'a [usize] {
        let count = self.places().map_or(self.edition().nodes, |places| places.figure.places.len());
        if cities.iter().all(|&city| city < count) { cities } else { &[] }
    }

    pub fn own_tour(&self) -> &[usize] {
        self.if_known(&self.edition().own_tour)
    }

    /// The best route so far, from the chosen start. Empty if there is none.
    pub fn route(&self) -> Vec<usize> {
        let found = self.open.work.search().map(|search| &search.tour).filter(|tour| !tour.is_empty());
        let stored = found.or(self.edition().attempt().map(|attempt| &attempt.given));
        let best = self.standing().map(|standing| &*standing.tour).or(stored);
        let (mut cities, plan) = (best.map_or(&[][..], |tour| self.if_known(tour)).to_vec(), self.edition().plan);
        if !plan.is_open
            && let Some(first) = cities.iter().position(|&city| Some(city) == plan.start)
        {
            cities.rotate_left(first);
        }
        cities
    }

    pub fn journey(&self, is_own: bool) -> Option<Journey> {
        let Edition { name, instance, plan, .. } = self.edition();
        let cities = if is_own { self.own_tour().to_vec() } else { self.route() };
        let is_proved_shortest = !is_own && self.is_optimal();
        Some(Journey {
            name: name.clone(),
            instance: self.part(*instance)?,
            plan: *plan,
            cities,
            is_own,
            is_proved_shortest,
        })
    }

    /// When a route changes, its table follows a moment later.
    pub fn legs(&self, is_own: bool) -> Option<&Rc<Legs>> {
        let (key, legs) = self.derived.legs[usize::from(is_own)].as_ref()?;
        let has_cities = if is_own { !self.own_tour().is_empty() } else { !self.route().is_empty() };
        let edition = self.edition();
        (has_cities && Some(key.instance) == edition.instance && key.plan.route() == edition.plan.route())
            .then_some(legs)
    }

    pub fn loaded(&self) -> Option<&Loaded> {
        let (search, instance) = (self.open.work.search()?.id, self.edition().instance?);
        self.derived.search.as_ref().filter(|loaded| loaded.search == search && loaded.instance == instance)
    }

    pub fn standing(&self) -> Option<&Standing> {
        self.loaded()?.standing.as_ref()
    }

    pub fn tour_length(&self) -> Option<f64> {
        match self.standing() {
            Some(standing) => standing.tour_length,
            None => self.legs(false)?.length.clone()?.ok(),
        }
    }

    pub fn is_optimal(&self) -> bool {
        self.standing().is_some_and(Standing::is_optimal)
    }

    pub fn is_settled(&self) -> bool {
        self.standing().is_some_and(|standing| matches!(standing.end, Some(End::Optimal | End::Infeasible)))
    }

    fn subproblem_key(&self) -> Option<SubproblemKey> {
        let index = self.view.subproblem?;
        Some(SubproblemKey { index, fate: *self.standing()?.fates.get(index)?, age: self.loaded()?.age })
    }

    /// The chosen one, once the engine has looked at it.
    pub fn subproblem(&self) -> Option<&Subproblem> {
        let (key, subproblem) = self.loaded()?.subproblem.as_ref()?;
        (Some(key.index) == self.view.subproblem).then_some(subproblem)
    }

    /// Paths and one-way distances are solved on a larger graph, whose sets are not sets of cities.
    pub fn allows_work_by_hand(&self) -> bool {
        !self.edition().plan.is_open && self.places().is_some_and(|places| !places.is_directed)
    }

    pub fn can_branch(&self) -> bool {
        let is_open = self.subproblem_key().is_some_and(|key| key.fate == Fate::Open);
        is_open && !self.is_searching && self.allows_work_by_hand()
    }

    /// The cities to branch on, each once, or what is wrong with their field.
    pub fn picked(&self) -> Result<Vec<usize>, String> {
        self.places().map_or(Ok(Vec::new()), |places| places.figure.parse_nodes(&self.view.picked))
    }
}

//! What goes on the canvas in the present state.

use crate::draft::Edit;
use crate::land::Polygons;
use crate::state::{Change, State};
use crate::tabs::Tab;
use crate::trip::{Trip, TripChange};
use domino_formats::Numbering;
use domino_protocol::{Document, Origin, Places, Subproblem};
use domino_scene::{Figure, Frame, Ink, Mark, Picture, Place, Slide, Term, Theme, terms};
use domino_separator::{Cut, Point};
use std::rc::Rc;

#[derive(Clone, Copy)]
pub enum Clicks {
    LightTerms,
    PickNodes(fn(usize) -> Change),
    PlaceCities,
}

pub struct Staging {
    pub figure: Rc<Figure>,
    pub cut: Cut,
    pub terms: Vec<Term>,
    pub marks: Vec<Mark>,
    pub land: Polygons,
    /// What to show when the user has not chosen a view.
    pub focus: Vec<Place>,
    pub clicks: Clicks,
    /// For screen readers, and below a saved or embedded picture.
    pub caption: String,
}

impl Staging {
    pub fn of(state: &State) -> Option<Self> {
        if let Some(places) = &state.placed {
            let figure = Rc::new(Figure::plain(Point::new(places.len(), []).ok()?, places.clone(), Numbering::From(1)));
            let staging = Self::plain(figure, Cut::default(), format!("{} cities placed", places.len()));
            return Some(Self { focus: vec![[0.0; 2], [1.0; 2]], clicks: Clicks::PlaceCities, ..staging });
        }
        let (document, trip) = (state.document.as_ref()?, &state.trip);
        let (name, figure) = (&document.subject.name, document.figure.clone());
        Some(match (state.tab, &trip.places, trip.subproblem()) {
            (Tab::Lesson, ..) => {
                let now = state.lesson.get(state.lesson_step)?;
                Self::of_step(now.figure.clone(), &now.step, "Lesson")
            }
            (Tab::Tree, _, Some(subproblem)) => Self::of_subproblem(trip, subproblem, name),
            (Tab::Route | Tab::Tree, Some(places), _) => Self::of_route(trip, places),
            (Tab::OwnTour, Some(places), _) => Self::of_own_tour(trip, places),
            (tab, None, _) if tab.is_about_tours() && state.solvable().is_some() => return None,
            (Tab::Build, ..) if state.has_point() => Self {
                clicks: Clicks::PickNodes(|node| Change::Edit(Edit::Toggle(node))),
                ..Self::plain(figure, state.draft.cut.clone(), format!("{name}: your own cut"))
            },
            _ => Self::of_walkthrough(state, document).unwrap_or_else(|| Self::of_point(state, document)),
        })
    }

    fn of_walkthrough(state: &State, document: &Document) -> Option<Self> {
        let (plane, steps) = state.walkthrough.as_ref().filter(|_| state.tab == Tab::Steps)?;
        let step = steps.get(state.step)?;
        let figure = if step.on_plane { plane } else { &document.figure };
        Some(Self::of_step(figure.clone(), step, &document.subject.name))
    }

    fn of_step(figure: Rc<Figure>, step: &Slide, name: &str) -> Self {
        let mut staging = Self::plain(figure, step.cut.clone(), format!("{name}: {}", step.title));
        if step.on_plane {
            staging.terms.clear();
        }
        if !step.focus.is_empty() {
            staging.focus.clone_from(&step.focus);
        }
        Self { marks: step.marks.clone(), ..staging }
    }

    fn of_point(state: &State, document: &Document) -> Self {
        let (mut figure, mut cut) = (document.figure.clone(), Cut::default());
        if let Some(found) = state.selected() {
            cut = found.cut.clone();
        }
        if state.view_state.shrunk && state.has_point() {
            let contracted = figure.contracted(&document.groups, &cut);
            (figure, cut) = (Rc::new(contracted.0), contracted.1);
        }
        let mut staging = Self::plain(figure, cut, domino_scene::caption(&document.subject.name, state.selected()));
        staging.focus = staging.figure.focus(&staging.cut);
        let shows_tour = state.shows_tour && state.tab == Tab::Bound;
        if shows_tour
            && !state.view_state.shrunk
            && let Some(bound) = &state.bound
        {
            // The solver counts the cities by their ids, and Concorde's points may not.
            let fits = document.subject.origin != Origin::Concorde && !state.trip.kept.plan.is_open;
            let solved = state.trip.standing.as_ref().filter(|_| fits).map(|standing| &*standing.tour);
            let mut tour = solved.unwrap_or(&bound.tour).clone();
            tour.retain(|&city| city < document.figure.places.len());
            tour.extend(tour.first().copied());
            staging.marks.push(Mark::Band(tour, if staging.figure.point.is_tour() { Ink::Accent } else { Ink::Faint }));
        }
        staging
    }

    fn of_route(trip: &Trip, places: &Places) -> Self {
        let (route, mut figure) = (trip.route(), places.figure.clone());
        if !places.are_placed {
            Rc::make_mut(&mut figure).put_on_circle(&route);
        }
        let about = match (&trip.standing, &trip.route_legs) {
            (Some(standing), _) if standing.is_optimal() => format!(": {}, proved shortest", standing.length),
            (Some(standing), _) if !route.is_empty() => format!(": {}, not proved shortest", standing.length),
            (None, Some(measured)) => format!(": {}, not proved shortest", measured.legs.total),
            _ => String::new(),
        };
        let staging = Self::plain(figure, Cut::default(), format!("{}{about}", places.name));
        Self {
            marks: line(trip, route, places).map(|line| Mark::Route(line, Ink::Accent)).into_iter().collect(),
            ..staging
        }
    }

    fn of_own_tour(trip: &Trip, places: &Places) -> Self {
        let mut staging = Self::plain(places.figure.clone(), Cut::default(), format!("{}: your own tour", places.name));
        if trip.shows_shortest {
            staging.marks.extend(line(trip, trip.route(), places).map(|line| Mark::Band(line, Ink::Faint)));
        }
        staging.marks.extend(line(trip, trip.kept.own_tour.clone(), places).map(|line| Mark::Route(line, Ink::Hue(0))));
        Self { clicks: Clicks::PickNodes(|city| TripChange::Visit(city).into()), ..staging }
    }

    fn of_subproblem(trip: &Trip, subproblem: &Subproblem, name: &str) -> Self {
        let (figure, name) = (subproblem.figure.clone(), format!("{name}, subproblem {}", subproblem.index + 1));
        if let Some(step) = trip.chosen_cut.and_then(|index| subproblem.cuts.get(index)) {
            return Self::of_step(figure, step, &name);
        }
        let mut staging = Self { marks: subproblem.marks.clone(), ..Self::plain(figure, Cut::default(), name) };
        if trip.can_branch() {
            staging.clicks = Clicks::PickNodes(|city| TripChange::Pick(city).into());
            match trip.picked[..] {
                [] => {}
                [u, v] => staging.marks.push(Mark::Band(vec![u, v], Ink::Accent)),
                _ => staging.marks.push(Mark::Regions(vec![trip.picked.clone()], Ink::Accent)),
            }
        }
        staging
    }

    fn plain(figure: Rc<Figure>, cut: Cut, caption: String) -> Self {
        let (terms, focus) = (terms(&figure.point, &cut), figure.places.clone());
        Self { figure, cut, terms, marks: Vec::new(), land: Rc::default(), focus, clicks: Clicks::LightTerms, caption }
    }

    pub fn picture<'a>(&'a self, frame: Frame, lit: &'a [usize], dark: bool) -> Picture<'a> {
        let theme = if dark { &Theme::DARK } else { &Theme::LIGHT };
        let Self { figure, cut, terms, marks, land, .. } = self;
        Picture { figure, cut, terms, lit, marks, land, theme, frame }
    }
}

/// A whole round trip ends with its first city again.
fn line(trip: &Trip, mut cities: Vec<usize>, places: &Places) -> Option<Vec<usize>> {
    let first = *cities.first()?;
    if !trip.kept.plan.is_open && cities.len() == places.figure.places.len() {
        cities.push(first);
    }
    Some(cities)
}

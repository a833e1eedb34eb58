//! What goes on the canvas in the present state.

use crate::state::{State, Tab};
use domino_formats::Numbering;
use domino_protocol::Origin;
use domino_scene::{Figure, Frame, Ink, Mark, Picture, Place, Term, Theme, terms};
use domino_separator::{Cut, Point};
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub enum Clicks {
    LightTerms,
    PickNodes,
    PlaceCities,
}

pub struct Staging {
    pub figure: Rc<Figure>,
    pub cut: Cut,
    pub terms: Vec<Term>,
    pub marks: Vec<Mark>,
    /// What to show when the user has not chosen a view.
    pub focus: Vec<Place>,
    pub clicks: Clicks,
    /// For screen readers, and below a saved picture.
    pub caption: String,
}

impl Staging {
    pub fn of(state: &State) -> Option<Self> {
        if let Some(places) = &state.placed {
            let figure = Rc::new(Figure::plain(Point::new(places.len(), []).ok()?, places.clone(), Numbering::From(1)));
            let staging = Self::plain(figure, Cut::default(), format!("{} cities placed", places.len()));
            return Some(Self { focus: vec![[0.0; 2], [1.0; 2]], clicks: Clicks::PlaceCities, ..staging });
        }
        let document = state.document.as_ref()?;
        let (name, figure) = (&document.subject.name, document.figure.clone());
        if state.tab == Tab::Steps
            && let Some((plane, steps)) = &state.walkthrough
            && let Some(step) = steps.get(state.step)
        {
            let mut staging = Self::plain(
                if step.on_plane { plane.clone() } else { figure },
                step.cut.clone(),
                format!("{name}: {}", step.title),
            );
            if step.on_plane {
                staging.terms.clear();
            }
            if !step.focus.is_empty() {
                staging.focus.clone_from(&step.focus);
            }
            return Some(Self { marks: step.marks.clone(), ..staging });
        }
        if state.tab == Tab::Build {
            return Some(Self {
                clicks: Clicks::PickNodes,
                ..Self::plain(figure, state.draft.cut.clone(), format!("{name}: your own cut"))
            });
        }
        let cut = state.selected().map(|found| found.cut.clone()).unwrap_or_default();
        let (figure, cut) = state
            .sight
            .shrunk
            .then(|| figure.contracted(&document.groups, &cut))
            .map_or((figure, cut), |(figure, cut)| (Rc::new(figure), cut));
        let mut staging = Self::plain(figure, cut, domino_scene::caption(name, state.selected()));
        staging.focus = staging.figure.focus(&staging.cut);
        // The solver counts the cities by their ids, and Concorde's points may not.
        let solved =
            state.answer.as_ref().filter(|_| document.subject.origin != Origin::Concorde).map(|answer| &answer.tour);
        if state.shows_tour
            && state.tab == Tab::Bound
            && let Some(cities) = solved.or(state.bound.as_ref().map(|bound| &bound.tour))
        {
            let tour = cities
                .iter()
                .chain(cities.first())
                .filter_map(|&city| document.figure.places.get(city))
                .copied()
                .collect();
            staging.marks.push(Mark::Lines { lines: vec![tour], ink: Ink::Faint, width: 4.0, dashed: false });
        }
        Some(staging)
    }

    fn plain(figure: Rc<Figure>, cut: Cut, caption: String) -> Self {
        let (terms, focus) = (terms(&figure.point, &cut), figure.places.clone());
        Self { figure, cut, terms, marks: Vec::new(), focus, clicks: Clicks::LightTerms, caption }
    }

    pub fn picture<'a>(&'a self, frame: Frame, lit: &'a [usize], dark: bool) -> Picture<'a> {
        let theme = if dark { &Theme::DARK } else { &Theme::LIGHT };
        Picture { figure: &self.figure, cut: &self.cut, terms: &self.terms, lit, marks: &self.marks, theme, frame }
    }
}

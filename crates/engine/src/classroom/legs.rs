//! Legs that the user requires or forbids, and what each such wish costs.

use super::focus::{Deed, Move};
use super::writer::{Writer, button, button_if, field};
use super::{Context, cities_figure, closed};
use crate::routes::{self, lengths_of, with_wish};
use crate::unanswered::Unanswered;
use domino_formats::{Problem, editing};
use domino_model::{End, Graph};
use domino_protocol::{Change, PlaceEdit, Plan, Wish};
use domino_scene::{Figure, Ink, Mark};
use domino_solver::{Search, Settings};
use domino_tasks::{Host, Lengths};
use std::sync::Arc;

/// Each click solves up to four problems. So many places are mostly proved in so many steps, within a second.
const MOST_PLACES_COMPARED: usize = 200;
const MOST_STEPS: usize = 60;
const MOST_LISTED: usize = 30;

/// The best route of a short search.
struct Best {
    tour: Vec<usize>,
    length: Option<f64>,
    is_proved: bool,
    lengths: Lengths,
}

impl Best {
    fn of(problem: Problem, plan: Plan, host: Host) -> Option<Self> {
        let graph = Graph::new(Arc::new(problem), plan.route()).ok()?;
        let mut search = Search::new(Arc::new(graph), Settings::default(), host.watch).ok()?;
        let end = (0..MOST_STEPS).find_map(|_| search.step(host.watch));
        Some(Self {
            tour: search.tour().unwrap_or_default(),
            length: search.progress().tour_length,
            is_proved: matches!(end, Some(End::Optimal | End::Infeasible)),
            lengths: lengths_of(&search),
        })
    }

    /// What follows "Requiring it" or "Forbidding it".
    fn compared_to(&self, free: &Self) -> String {
        let about = if self.is_proved && free.is_proved { "" } else { "about " };
        match (self.length, free.length) {
            (None, _) if self.is_proved => "leaves no route".into(),
            (Some(own), Some(other)) if own > other => format!("adds {about}{}", self.lengths.with_unit(own - other)),
            (Some(_), Some(_)) => format!("adds {about}nothing"),
            _ => "has a cost that a short search could not find".into(),
        }
    }
}

pub(super) fn sheet(context: &mut Context) -> Result<Writer, Unanswered> {
    let (Some(problem), Some(journey)) = (context.problem()?, &context.desk.journey) else {
        let mut writer = Writer::new(context.backdrop()?, &context.desk.name);
        writer.text("This needs places. Open a list of them, or an example.");
        return Ok(writer);
    };
    let is_small = problem.nodes() <= MOST_PLACES_COMPARED;
    let best_of = |problem: Problem| is_small.then(|| Best::of(problem, journey.plan, context.host)).flatten();
    let best = best_of((*problem).clone());
    let tour = best.as_ref().map_or(&journey.cities, |best| &best.tour);
    let route = if journey.plan.is_open { tour.clone() } else { closed(tour) };

    let mut writer = Writer::new(cities_figure(&problem)?, &context.desk.name);
    let (figure, picked) = (writer.figure(), context.focus.picked_on(&writer.sheet.figure));
    writer.heading("Required and forbidden legs");
    writer
        .text("Click a leg of the route, or any two places, to see what it would cost to require or forbid that leg.");
    writer.row([field("Leg", &figure.spell_nodes(&picked), Deed::Pick)]);
    let leg = <[usize; 2]>::try_from(&picked[..]).ok();
    let is_open_to = |wish: Wish| leg.filter(|&leg| can_wish(&problem, leg, wish)).map(|leg| Deed::Wish(leg, wish));
    writer.row([button_if("Require", is_open_to(Wish::Required)), button_if("Forbid", is_open_to(Wish::Forbidden))]);
    writer.complain_here();
    writer.text(&leg.map(|leg| about_leg(&problem, &figure, leg, &best_of)).unwrap_or_default());
    if let Some(best) = &best {
        let headline = match best.length.map(|length| best.lengths.with_unit(length)) {
            Some(length) if best.is_proved => format!("The shortest route is now {length}"),
            Some(length) => format!("The best route found is {length}"),
            None if best.is_proved => "No route keeps to all of this".into(),
            None => "No route was found yet".into(),
        };
        writer.status(&headline, "", best.is_proved && best.length.is_some());
    }
    wishes(&mut writer, &problem);
    writer.sheet.edges = route.windows(2).map(|leg| [leg[0], leg[1]]).collect();
    writer.mark(Mark::Route(route, Ink::Accent));
    writer.mark_picked(&picked);
    Ok(writer)
}

fn wish_for(problem: &Problem, [from, to]: [usize; 2]) -> Wish {
    let is_it = |leg: &[usize; 2]| problem.distances().is_same_leg(*leg, [from, to]);
    match problem.distance(from, to) {
        _ if problem.required_edges().iter().any(is_it) => Wish::Required,
        f64::INFINITY => Wish::Forbidden,
        _ => Wish::Free,
    }
}

fn can_wish(problem: &Problem, leg: [usize; 2], wish: Wish) -> bool {
    wish_for(problem, leg) != wish && wish_for(&editing::with_free_leg(problem, leg), leg) == Wish::Free
}

fn name_of(problem: &Problem, figure: &Figure, [from, to]: [usize; 2]) -> String {
    let [before, between] = if problem.is_directed() { ["from", "to"] } else { ["between", "and"] };
    format!("leg {before} {} {between} {}", figure.label(from), figure.label(to))
}

fn about_leg(problem: &Problem, figure: &Figure, leg: [usize; 2], best_of: &dyn Fn(Problem) -> Option<Best>) -> String {
    let (name, free) = (name_of(problem, figure, leg), editing::with_free_leg(problem, leg));
    match wish_for(&free, leg) {
        Wish::Required => return format!("The {name} is a stroke, which every route draws."),
        Wish::Forbidden => return format!("There is no {name}. If you forbade it, Undo brings it back."),
        Wish::Free => {}
    }
    let cost = |free_best: &Best, wish| Some(best_of(with_wish(&free, leg, wish).ok()?)?.compared_to(free_best));
    match best_of(free.clone()).and_then(|best| cost(&best, Wish::Required).zip(cost(&best, Wish::Forbidden))) {
        Some((required, forbidden)) => format!("Requiring the {name} {required}. Forbidding it {forbidden}."),
        None => format!("With over {MOST_PLACES_COMPARED} places, change the {name} and press Solve to see the cost."),
    }
}

/// Lists and draws them. Strokes are no wishes.
fn wishes(writer: &mut Writer, problem: &Problem) {
    let figure = writer.figure();
    let is_stroke = |leg: &[usize; 2]| problem.distances().is_stroke(*leg);
    let required: Vec<[usize; 2]> = problem.required_edges().iter().copied().filter(|leg| !is_stroke(leg)).collect();
    let kinds = [
        (&required[..], "required", "own", Ink::Hue(0)),
        (problem.distances().missing(), "forbidden", "forbidden", Ink::Warning),
    ];
    for (legs, word, class, ink) in kinds.into_iter().filter(|kind| !kind.0.is_empty()) {
        let free =
            |&leg| button(&format!("Free the {word} {}", name_of(problem, &figure, leg)), Deed::Wish(leg, Wish::Free));
        writer.row(legs.iter().take(MOST_LISTED).map(free));
        let lines = legs.iter().map(|leg| leg.map(|end| figure.places[end]).into()).collect();
        // A required leg lies beneath the route, and must show on both sides of it.
        let width = if ink == Ink::Warning { 3.0 } else { 8.0 };
        writer.mark(Mark::Lines { lines, ink, width, dashed: ink == Ink::Warning });
        writer.key(class, word, &format!("You have {word} this leg."));
    }
}

pub(super) fn change(context: &mut Context, made: Move) -> Result<Change, Unanswered> {
    let (Some(problem), Some(journey)) = (context.problem()?, &context.desk.journey) else {
        return Ok(Change::Nothing);
    };
    match made {
        Move::Click { node, edge, .. } => context.focus.click(node, edge),
        Move::Use(Deed::Pick, text) => context.focus.pick_typed(&cities_figure(&problem)?, &text, 2)?,
        Move::Use(Deed::Wish(leg, wish), _) if leg[0].max(leg[1]) < problem.nodes() => {
            let edit = PlaceEdit::Leg(leg, wish);
            let edited = routes::edit(journey, context.desk.point.clone(), edit.clone(), context.host)?;
            return Ok(Change::Places(edit, Box::new(edited)));
        }
        _ => {}
    }
    Ok(Change::Nothing)
}

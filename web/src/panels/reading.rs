//! How a list of places was read, and the other ways to read it.

use crate::action::{Command, Dispatch};
use crate::widgets::choice;
use domino_formats::Question;
use domino_protocol::{PlaceEdit, Places};
use yew::prelude::*;

pub fn choices(places: &Places, dispatch: &Dispatch) -> Html {
    let question = |Question { topic, answers, chosen, doubt }: &Question| {
        let (options, answers) = (answers.iter().map(|answer| answer.0.clone()).collect(), answers.clone());
        let command = Box::new(move |index: usize| Command::EditPlaces(PlaceEdit::Reread(answers[index].1.clone())));
        let choice = choice(topic, options, *chosen, dispatch, command);
        // The warning above the drawing goes with a reload, but the doubt stays until the user has chosen.
        html! { <>{choice} if let Some(doubt) = doubt { <p class="doubt">{"Check this: "}{doubt}{"."}</p> }</> }
    };
    html! { <div class="reading" role="group" aria-label="How it was read">{ for places.questions.iter().map(question) }</div> }
}

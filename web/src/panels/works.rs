//! The list of the user's works.

use crate::action::{Command, Dispatch, Errand};
use crate::platform;
use crate::state::State;
use crate::storage::Summary;
use crate::widgets::{button, field, note, paragraph, row};
use yew::prelude::*;

pub fn panel(state: &State, dispatch: &Dispatch) -> Html {
    let entry = |&Summary { id, ref name, ref detail, time, .. }: &Summary| {
        let rename = Box::new(move |name: &str| match name {
            "" => Err("Enter a name.".into()),
            _ => Ok(Command::Work(id, Errand::Rename(name.into()))),
        });
        html! {
            <li key={id} aria-current={(id == state.open.id).then_some("true")}>
                <div class="row">
                    { field("Name", name.clone(), dispatch, rename) }
                    { button("Open", true, dispatch, Command::Work(id, Errand::Show(None))) }
                    { button("Delete", true, dispatch, Command::Work(id, Errand::Delete)) }
                </div>
                { note(&format!("{detail}. {}", platform::local_time(time))) }
            </li>
        }
    };
    let keeping = if state.has_storage {
        "Each file, paste, example and link starts a new work. They are kept in this browser alone. Type over a name to change it."
    } else {
        "This browser allows no storage here, so these works last only until this tab is closed or reloaded."
    };
    html! {
        <>
            <h2>{"Your work"}</h2>
            { paragraph(keeping) }
            if state.has_earlier_work { { row([button("Open the work that an earlier version saved", true, dispatch, Command::OpenEarlierWork)]) } }
            if state.summaries.is_empty() && state.awaited_lists == 0 { { note("There is none yet.") } }
            <ul class="works" aria-label="Works, the latest first">{ for state.summaries.iter().map(entry) }</ul>
            <div role="status" class="deleted">
                if let Some(name) = &state.last_deleted {
                    { row([paragraph(&format!("“{name}” is deleted.")), button("Bring it back", true, dispatch, Command::BringBack)]) }
                }
            </div>
        </>
    }
}

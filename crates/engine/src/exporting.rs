//! What is on show, as links and files.

use crate::reading::read_instance;
use domino_formats::{Share, cuts_json, export};
use domino_protocol::{Document, Export, Failure, Origin, Subject, ViewState};
use domino_scene::View;
use domino_tasks::point_text;

pub(crate) fn share(document: &Document, view_state: ViewState) -> Share {
    let subject = &document.subject;
    let mut share = Share::new(&subject.name, subject.point.clone());
    // A shared view has no latitudes, so it gets the places of the map that its view refers to.
    let projected =
        document.figure.earth.as_ref().map(|_| document.figure.places.iter().map(|&[x, y]| [x, -y]).collect());
    share.positions = projected.or_else(|| subject.positions.clone());
    share.numbering = subject.numbering.clone();
    share.options = document.options.clone();
    share.cuts = document.separation.cuts.iter().map(|found| found.cut.clone()).collect();
    share.selected = view_state.selected;
    share.view = view_state.view.map(View::to_share);
    share.shrunk = view_state.shrunk;
    share
}

pub(crate) fn exported(document: &Document, view_state: ViewState, what: Export) -> Result<String, Failure> {
    let (Subject { name, point, numbering, problem, origin, .. }, separation) =
        (&*document.subject, &document.separation);
    // A point is written in Concorde's numbering, and so are the cuts of a point that has no other file.
    let is_renumbered = match what {
        Export::Point => *origin != Origin::Concorde,
        Export::CutsJson => *origin == Origin::Lp,
        _ => false,
    };
    let source = problem.as_ref().filter(|_| is_renumbered && *origin != Origin::Solver).map(|problem| &problem.source);
    let instance = source.map(read_instance).transpose()?;
    let order = instance.as_ref().and_then(|instance| instance.problem().file_order());
    Ok(match what {
        Export::CutsJson => {
            let mut separation = (**separation).clone();
            if let Some(order) = order {
                for found in &mut separation.cuts {
                    found.cut = order.cut_for_concorde(&found.cut);
                }
            }
            cuts_json(point.nodes(), &separation)
        }
        Export::Point => instance.map_or_else(|| export::point_text(point), |instance| point_text(point, &instance)),
        Export::LpRows => export::lp_rows(name, &separation.cuts, numbering),
        Export::Latex => {
            let found =
                view_state.selected.and_then(|index| separation.cuts.get(index)).ok_or("No cut is selected.")?;
            export::latex(name, found, numbering)
        }
        Export::StatisticsCsv => export::statistics_csv(name, separation),
        Export::ShareFile => share(document, view_state).file()?.text + "\n",
    })
}

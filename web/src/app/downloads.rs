//! Saving what is on show as a file.

use super::model::{App, Job};
use crate::action::{Action, Download};
use crate::platform;
use crate::state::Notice;
use domino_protocol::{Export, Request, RouteFile, SearchRequest};

impl App {
    pub(super) fn download(&mut self, what: Download) {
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
                if let Some(bound) = &self.state.bound {
                    platform::download(&format!("{stem}-bound.json"), "application/json", &bound.certificate);
                }
            }
            Download::Proof => self.ask_search(Job::Download(stem + "-proof.json"), SearchRequest::Proof),
            Download::Route(kind) => {
                let ending = match kind {
                    RouteFile::Csv => "-route.csv",
                    RouteFile::GeoJson => "-route.geojson",
                    RouteFile::Gpx => "-route.gpx",
                    RouteFile::Tsplib => ".tour",
                    RouteFile::Whole { .. } => "-route.domino",
                };
                if let Some(journey) = self.state.journey() {
                    self.ask(Job::Download(stem + ending), &Request::RouteFile(journey, kind));
                }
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
                self.ask(Job::Download(stem + ending), &Request::Export(document, self.state.view_state, export));
            }
        }
    }
}

//! Links to what is on show, and following them.

use super::model::{App, Job};
use crate::action::Action;
use crate::state::{Change, Notice};
use crate::tabs::Tab;
use crate::widgets::counted;
use crate::{address, platform};
use domino_formats::Link;
use domino_protocol::Request;

impl App {
    pub(super) fn share(&mut self) {
        let base = platform::address();
        if self.state.tab == Tab::Lesson {
            self.offer(address::of_lesson(self.state.lesson_step), "It opens this step of the lesson.".into());
        } else if let Some(journey) = self.state.journey().filter(|_| self.state.is_about_tours()) {
            self.ask(Job::Share, &Request::RouteLink { journey, claims_optimal: self.state.shows_optimum(), base });
        } else if let Some(document) = self.state.document.clone() {
            self.ask(Job::Share, &Request::Link { document, view_state: self.state.view_state, base });
        }
    }

    pub(super) fn offer_cuts(&mut self, link: Link) {
        let cuts = counted(link.cuts, "cut", "cuts");
        self.offer(link.text, format!("It holds the point, this view and {cuts}, and nothing has left your browser."));
    }

    pub(super) fn offer_route(&mut self, link: String) {
        let route = if self.state.shown_route().is_empty() { "" } else { " and the route" };
        self.offer(link, format!("It holds the places{route}, and nothing has left your browser."));
    }

    fn offer(&mut self, address: String, contents: String) {
        platform::set_address(&address);
        self.save();
        let dispatch = self.dispatch.clone();
        wasm_bindgen_futures::spawn_local(async move {
            let copied = platform::copy_text(&address).await.is_ok();
            dispatch.emit(Action::Notice(Notice::Link { address, contents, copied }));
        });
    }

    pub(super) fn follow_link(&mut self) {
        if let Some(step) = address::lesson_step() {
            self.state.lesson_step = step;
            self.change(Change::Tab(Tab::Lesson));
        } else if platform::fragment().len() > 1 {
            self.begin(Job::Link, &Request::OpenLink(platform::fragment()));
        }
    }

    /// In the lesson, the address is always that of the step on show.
    pub(super) fn update_lesson_address(&self) {
        if self.state.tab == Tab::Lesson {
            platform::set_address(&address::of_lesson(self.state.lesson_step));
        } else if address::lesson_step().is_some() {
            platform::set_address(&address::without_fragment());
        }
    }
}

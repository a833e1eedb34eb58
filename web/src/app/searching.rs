//! Driving the engine's search a moment at a time, and keeping its checkpoints.

use super::model::{App, Clock, Job};
use crate::needs::Need;
use crate::state::Change;
use crate::tabs::Tab;
use crate::trip::{Measured, TripChange};
use domino_model::End;
use domino_protocol::{Journey, Plan, Reply, Request, SearchRequest, Standing, Start};
use std::rc::Rc;

/// The time between checkpoints is half the search's age, within these limits.
const CHECKPOINT_MS: [f64; 2] = [1_000.0, 20_000.0];

impl App {
    pub(super) fn solve(&mut self) {
        self.abandon_work();
        if !self.state.tab.is_about_tours() {
            self.change(Change::Tab(Tab::Route));
        }
        let trip = &mut self.state.trip;
        if trip.is_settled() {
            return;
        }
        if trip.kept.start.is_none() {
            trip.kept.start = Some(Rc::new(Start::Tour(trip.kept.given.clone())));
            self.has_search = false;
        }
        trip.is_searching = true;
        self.clock = Clock { started: js_sys::Date::now(), kept: js_sys::Date::now() };
        self.go_on();
    }

    pub(super) fn start_by_hand(&mut self) {
        self.abandon_work();
        self.drop_search_jobs();
        let trip = &mut self.state.trip;
        trip.forget_search();
        trip.kept.start = Some(Rc::new(Start::ByHand(trip.kept.toolbox)));
        self.load_search();
        self.change(TripChange::Choose(0).into());
    }

    pub(super) fn branch(&mut self) {
        let trip = &self.state.trip;
        let Some(index) = trip.chosen else { return };
        let task = SearchRequest::Branch(index, trip.picked.clone(), trip.kept.toolbox);
        self.abandon_work();
        self.ask_search(Job::Branch, task);
    }

    pub(super) fn replan(&mut self, plan: Plan) {
        let had_search = self.state.trip.kept.start.is_some();
        if self.state.trip.replan(plan) {
            self.drop_search_jobs();
            if had_search {
                self.solve();
            }
        }
        self.restage();
        self.save();
    }

    /// For when the engine's search is no longer the page's.
    pub(super) fn drop_search_jobs(&mut self) {
        if self.jobs.extract_if(.., |(_, job)| job.is_about_trip()).count() > 0 {
            self.engine.hurry();
        }
        self.has_search = false;
        self.refused = None;
    }

    /// Gives the engine the page's search, unless it has it. It answers in order, so other requests may follow at once.
    pub(super) fn load_search(&mut self) {
        let kept = &self.state.trip.kept;
        if let (false, Some(source), Some(start)) = (self.has_search, self.state.solvable(), &kept.start) {
            let is_new = matches!(**start, Start::Tour(_) | Start::ByHand(_));
            let request = Request::Begin(source.clone(), kept.plan, (**start).clone());
            self.ask(if is_new { Job::Search } else { Job::Resume }, &request);
            self.has_search = true;
        }
    }

    pub(super) fn ask_search(&mut self, job: Job, task: SearchRequest) {
        self.load_search();
        self.ask(job, &Request::Search(task));
    }

    fn go_on(&mut self) {
        self.load_search();
        if self.state.trip.is_searching && !self.jobs.iter().any(|(_, job)| job.changes_search()) {
            self.ask_search(Job::Search, SearchRequest::Advance);
        }
    }

    pub(super) fn take_standing(&mut self, job: &Job, standing: Standing) {
        let trip = &mut self.state.trip;
        // Cancelling another request interrupts the search too.
        trip.is_searching &= matches!(standing.end, None | Some(End::Interrupted));
        let keeps_picture =
            trip.standing.as_ref().is_some_and(|old| old.tour == standing.tour && old.end == standing.end);
        let is_first = trip.standing.replace(standing).is_none();
        if matches!(job, Job::Branch) {
            trip.picked.clear();
        }
        let now = js_sys::Date::now();
        let interval = ((now - self.clock.started) / 2.0).clamp(CHECKPOINT_MS[0], CHECKPOINT_MS[1]);
        if !matches!(job, Job::Resume) && (is_first || !trip.is_searching || now - self.clock.kept > interval) {
            self.clock.kept = now;
            self.ask_search(Job::Checkpoint, SearchRequest::Checkpoint);
        }
        if keeps_picture && self.state.trip.is_searching {
            self.meet_needs();
        } else {
            self.restage();
        }
        self.go_on();
    }

    /// One at a time, since the next may be out of date before its turn.
    pub(super) fn meet_needs(&mut self) {
        if self.jobs.iter().any(|(_, job)| matches!(job, Job::Need(_))) {
            return;
        }
        let Some(need) = Need::of(&self.state).filter(|need| Some(need) != self.refused.as_ref()) else { return };
        let request = match (&need, self.state.solvable().cloned()) {
            (Need::Subproblem(stage), _) => {
                return self.ask_search(Job::Need(need.clone()), SearchRequest::Examine(stage.index));
            }
            (Need::Lesson, _) => Request::Lesson,
            (_, None) => return,
            (Need::Places, Some(source)) => Request::Places(source),
            (Need::RouteLegs(cities) | Need::OwnLegs(cities), Some(source)) => {
                Request::Legs(Journey { source, plan: self.state.trip.kept.plan, cities: cities.clone() })
            }
        };
        self.ask(Job::Need(need), &request);
    }

    pub(super) fn take_needed(&mut self, need: Need, reply: Reply) {
        let trip = &mut self.state.trip;
        match (need, reply) {
            (_, Reply::Places(places)) => trip.places = Some(places),
            (_, Reply::Lesson(steps)) => self.state.lesson = steps.unwrap_or_default(),
            (Need::RouteLegs(cities), Reply::Legs(legs)) => trip.route_legs = Some(Measured { cities, legs }),
            (Need::OwnLegs(cities), Reply::Legs(legs)) => {
                let wants_optimum = matches!(legs.length, Some(Ok(_))) && trip.kept.start.is_none();
                trip.own_legs = Some(Measured { cities, legs });
                if wants_optimum && self.state.progress.is_none() {
                    self.solve();
                }
            }
            (Need::Subproblem(stage), Reply::Subproblem(Some(subproblem))) => {
                trip.examined = Some((stage, subproblem));
                trip.chosen_cut = None;
            }
            // It was cancelled along with something else, and is asked for again.
            _ => {}
        }
        self.restage();
    }
}

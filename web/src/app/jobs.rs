//! Requests to the engine, and what their replies do to the page.

use super::model::{App, Job};
use crate::draft::Edit;
use crate::needs::Need;
use crate::state::{Change, Notice};
use crate::tabs::Tab;
use crate::{address, platform};
use domino_protocol::{Event, Failure, Reply, Request, Shown, Start, decode};
use std::rc::Rc;

impl App {
    pub(super) fn ask(&mut self, job: Job, request: &Request) {
        self.jobs.push((self.engine.send(request), job));
    }

    /// Starts a foreground job in place of the present one.
    pub(super) fn begin(&mut self, job: Job, request: &Request) {
        let last = self.state.progress.take();
        let progress = if self.state.is_running { last } else { None };
        self.abandon_work();
        // A moment of a large search can be long. It goes on after this job.
        if self.state.trip.is_searching {
            self.engine.hurry();
        }
        self.state.progress = progress.or(Some(("working".into(), f64::NAN)));
        self.ask(job, request);
    }

    pub(super) fn abandon_work(&mut self) {
        if self.jobs.extract_if(.., |(_, job)| job.is_foreground()).count() > 0 {
            self.engine.hurry();
        }
        self.state.failure = None;
        self.state.notice = None;
        self.state.is_running = false;
        self.is_touched = true;
    }

    /// What the engine is doing beside the foreground job.
    pub(super) fn activity(&self) -> Option<&'static str> {
        let trip = &self.state.trip;
        self.jobs.iter().find_map(|(_, job)| match job {
            _ if trip.is_searching && trip.standing.is_some() => Some("searching"),
            Job::Resume => Some("taking up the search"),
            Job::Search if trip.standing.is_none() => Some("finding a first route"),
            Job::Search => Some("stopping"),
            Job::Branch => Some("cutting both sides"),
            Job::Need(need) => need.activity(),
            _ => None,
        })
    }

    pub(super) fn cancel(&mut self) {
        if self.state.progress.is_none() {
            if std::mem::take(&mut self.state.trip.is_searching) {
                self.engine.hurry();
                return;
            }
            self.refused = Need::of(&self.state);
        }
        // A running loop ends with its round; asking again cuts that short too.
        if std::mem::take(&mut self.state.is_running) || self.engine.hurry() {
            return;
        }
        self.drop_engine();
        let text = "Cancelled. Without threads, what was found in the cancelled step is lost.";
        self.state.notice = Some(Notice::Text(text.into()));
    }

    fn drop_engine(&mut self) {
        self.engine.discard();
        self.jobs.clear();
        self.has_search = false;
        self.state.trip.is_searching = false;
        self.state.progress = None;
        self.state.is_running = false;
        if self.state.tab == Tab::Steps && self.state.walkthrough.is_none() {
            self.state.tab = Tab::Cut;
        }
    }

    pub(super) fn hear(&mut self, event: Event) {
        match event {
            Event::Ready { threads } => self.state.threads = Some(threads),
            Event::Progress { id, text, done } => {
                if self.jobs.iter().any(|(own, job)| *own == id && job.is_foreground()) {
                    self.state.progress = Some((text, done));
                }
            }
            Event::Crashed { cause } => {
                self.refused = Need::of(&self.state);
                self.drop_engine();
                let message = format!(
                    "The worker stopped ({cause}). Your work is still here, and a new worker takes the next task."
                );
                self.state.failure = Some((message.into(), Vec::new()));
            }
            Event::Reply { id, bytes } => {
                let Some(index) = self.jobs.iter().position(|(own, _)| *own == id) else { return };
                let job = self.jobs.remove(index).1;
                if job.is_foreground() {
                    self.state.progress = None;
                }
                self.finish(
                    job,
                    decode(&bytes).unwrap_or_else(|| Reply::Failed("The worker's reply could not be read.".into())),
                );
            }
        }
    }

    fn finish(&mut self, job: Job, reply: Reply) {
        match (job, reply) {
            (job, Reply::Failed(failure)) => self.fail(job, failure),
            (job, Reply::Shown(shown)) => self.show(job, *shown),
            (Job::Need(need), reply) => self.take_needed(need, reply),
            (job, Reply::Standing(standing)) => self.take_standing(&job, standing),
            (_, Reply::Checkpoint(bytes)) => {
                self.state.trip.kept.start = Some(Rc::new(Start::Checkpoint(bytes)));
                self.is_storing = self.saved.is_some();
                self.save();
            }
            (_, Reply::Added(added)) => {
                if added.opening.as_ref().is_some_and(|opening| opening.start.is_some()) {
                    self.drop_search_jobs();
                }
                self.state.add(added);
                self.pack();
                self.show_search();
            }
            (_, Reply::Walkthrough(plane, steps)) => {
                self.state.walkthrough = Some((plane, steps));
                self.restage();
            }
            (_, Reply::Cut(cut)) => {
                if cut == self.state.draft.cut {
                    self.state.notice = Some(Notice::Text("No move of a single node improves this cut.".into()));
                }
                self.change(Change::Edit(Edit::Replace(cut)));
            }
            (_, Reply::Link(Ok(link))) => self.offer_cuts(link),
            (_, Reply::RouteLink(Ok(link))) => self.offer_route(link),
            (_, Reply::Link(Err(reason))) => {
                self.state.notice = Some(Notice::TooLong { reason: reason.to_string(), is_route: false });
            }
            (_, Reply::RouteLink(Err(reason))) => {
                self.state.notice = Some(Notice::TooLong { reason: reason.to_string(), is_route: true });
            }
            (Job::Download(name), Reply::Text(text)) => platform::download(&name, "application/octet-stream", &text),
            (_, Reply::Text(work)) => {
                self.is_storing = true;
                self.store(work);
            }
            (_, Reply::Places(_) | Reply::Subproblem(_) | Reply::Legs(_) | Reply::Lesson(_)) => {}
        }
    }

    fn fail(&mut self, job: Job, failure: Failure) {
        let files = match job {
            Job::Pack => {
                return self.state.warnings.push("This point is too large to be kept for the next visit.".into());
            }
            Job::Restore => {
                self.saved = None;
                Vec::new()
            }
            Job::Open(ref files) => files.clone(),
            Job::Need(ref need) => {
                self.refused = Some(need.clone());
                Vec::new()
            }
            Job::Search | Job::Resume => {
                self.drop_search_jobs();
                self.state.trip.forget_search();
                self.restage();
                Vec::new()
            }
            _ => Vec::new(),
        };
        if self.state.document.is_none() && !matches!(job, Job::Welcome) {
            self.show_earlier_work();
        }
        self.state.failure = Some((failure, files));
        self.state.is_running = false;
    }

    fn show(&mut self, job: Job, shown: Shown) {
        if self.state.document.is_none() {
            platform::keep_offline(false);
        }
        let state = &mut self.state;
        match job {
            Job::Round => state.add_round(shown),
            Job::ShowRound(round) => state.show_round(shown.document, shown.view_state, Some(round)),
            Job::Separate => state.show(shown.document, shown.view_state),
            _ => {
                state.open(shown);
                if state.trip.standing.is_none() && !state.trip.is_searching {
                    self.drop_search_jobs();
                }
            }
        }
        match job {
            Job::Welcome => {}
            Job::Restore => self.restore(),
            Job::Link | Job::ShowRound(_) => self.pack(),
            _ => {
                platform::set_address(&address::without_fragment());
                let (rounds, is_over) =
                    self.state.bound.as_ref().map_or((0, true), |bound| (bound.rounds.len(), bound.stop.is_some()));
                self.state.is_running &= !is_over;
                if !self.state.is_running || rounds.is_multiple_of(10) {
                    self.pack();
                }
                if self.state.is_running {
                    self.next_round(true);
                }
            }
        }
        if matches!(job, Job::Welcome | Job::Restore)
            && let Some(step) = address::lesson_step()
        {
            self.state.lesson_step = step;
            self.state.apply(Change::Tab(Tab::Lesson));
        }
        self.show_search();
    }

    /// A search that came from storage or from a proof is seen only once the engine has read it.
    fn show_search(&mut self) {
        if self.state.trip.standing.is_none() {
            self.load_search();
        }
        self.restage();
    }
}

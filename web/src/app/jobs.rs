//! Requests to the engine, and what their replies do to the page.

use super::model::{App, Job};
use crate::action::Action;
use crate::draft::Edit;
use crate::platform;
use crate::state::{Change, Notice, Tab};
use domino_protocol::{Event, Failure, Reply, Request, Shown, decode};

impl App {
    pub(super) fn ask(&mut self, job: Job, request: &Request) {
        self.jobs.push((self.engine.send(request), job));
    }

    /// Starts a foreground job in place of the present one.
    pub(super) fn begin(&mut self, job: Job, request: &Request) {
        let last = self.state.progress.take();
        let progress = if self.state.is_running { last } else { None };
        self.abandon_work();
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

    pub(super) fn cancel(&mut self) {
        // A running loop ends with its round; asking again cuts that short too.
        if std::mem::take(&mut self.state.is_running) || self.engine.hurry() {
            return;
        }
        self.drop_engine();
        self.state.notice = Some(Notice::Text("Cancelled. Without threads, a cancelled search keeps no cuts.".into()));
    }

    fn drop_engine(&mut self) {
        self.engine.discard();
        self.jobs.clear();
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
            (_, Reply::Solved(solved)) => {
                self.state.answer = Some(solved.answer);
                if self.state.variant.is_none() {
                    self.state.apply(Change::Tab(Tab::Bound));
                }
                self.change(Change::ShowTour(true));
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
            (_, Reply::Link(Err(too_long))) => self.state.notice = Some(Notice::TooLong(too_long.to_string())),
            (_, Reply::Link(Ok(link))) => {
                platform::set_address(&link.text);
                self.save();
                let dispatch = self.dispatch.clone();
                wasm_bindgen_futures::spawn_local(async move {
                    let copied = platform::copy_text(&link.text).await.is_ok();
                    dispatch.emit(Action::Notice(Notice::Link { address: link.text, cuts: link.cuts, copied }));
                });
            }
            (Job::Download(name), Reply::Text(text)) => platform::download(&name, "application/octet-stream", &text),
            (_, Reply::Text(work)) => {
                self.is_storing = true;
                self.store(work);
            }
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
            Job::ShowRound(round) => state.show_round(shown.document, shown.sight, Some(round)),
            Job::Separate => state.show(shown.document, shown.sight),
            _ => state.open(shown),
        }
        match job {
            Job::Welcome => {}
            Job::Restore => self.restore(),
            Job::Link | Job::ShowRound(_) => self.pack(),
            _ => {
                platform::set_address(platform::address().split('#').next().unwrap_or_default());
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
        self.restage();
    }
}

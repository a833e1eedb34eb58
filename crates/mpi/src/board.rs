//! The owner's side of a shared job.
//!
//! Helpers get runs of parts from the back, as they fall idle. A worker takes its own job's parts from the front, up to
//! the very last that has no answer, so a slow helper or link cannot hold it up. The master only hands parts out.

use crate::locked;
use crate::message::{Helper, Message};
use crate::transport::Outbox;
use domino_jobs::{Helpers, PackedJob, ShouldStop};
use rayon::prelude::*;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, OnceLock, PoisonError};
use std::time::Duration;

/// A helper has a second run at hand while its answer to the first is on the way.
pub const RUNS_AT_HAND: usize = 2;
const PAUSE_BETWEEN_LOOKS: Duration = Duration::from_millis(20);

/// Runs get shorter towards the end, so that all finish together.
pub fn run_length(parts_left: usize, threads: usize, all_threads: usize) -> usize {
    const RUNS_PER_THREAD: usize = 4;
    (threads * (parts_left / (RUNS_PER_THREAD * all_threads)).max(1)).min(parts_left)
}

/// Beyond this, sending a worker's job to one more helper takes longer than that helper saves.
pub fn most_helpers(description_bytes: usize) -> usize {
    const MOST_BYTES_SENT: usize = 4 << 20;
    (MOST_BYTES_SENT / description_bytes.max(1)).max(1)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Owner {
    Master,
    Worker,
}

pub struct JobBoard {
    owner: Owner,
    outbox: Outbox,
    state: Mutex<State>,
    has_answers: Condvar,
}

#[derive(Default)]
struct State {
    /// It only grows while there are jobs.
    helpers: Vec<Helper>,
    jobs: HashMap<u64, Posted>,
    next_id: u64,
}

struct Posted {
    /// The owner has taken the parts before `front`, and helpers have been given those from `back` on.
    front: usize,
    back: usize,
    answers: Vec<Option<Vec<u8>>>,
    /// The same without a lock, so that the owner can drop a part midway.
    is_answered: Arc<[AtomicBool]>,
    /// So many of the helpers have the description.
    enlisted: usize,
    all_threads: usize,
}

impl Posted {
    fn next_run(&mut self, helper: Helper) -> Option<Range<usize>> {
        let length = run_length(self.back.saturating_sub(self.front), helper.threads, self.all_threads);
        self.back -= length;
        (length > 0).then(|| self.back..self.back + length)
    }

    /// The first answer stands: a later one may have been cut short by it.
    fn keep(&mut self, part: usize, answer: Vec<u8>) {
        if let Some(place) = self.answers.get_mut(part) {
            place.get_or_insert(answer);
            self.is_answered[part].store(true, Ordering::Relaxed);
        }
    }
}

impl JobBoard {
    pub fn new(owner: Owner, outbox: Outbox) -> Self {
        Self { owner, outbox, state: Mutex::default(), has_answers: Condvar::new() }
    }

    pub fn welcome(&self, helpers: impl IntoIterator<Item = Helper>) {
        locked(&self.state).helpers.extend(helpers);
    }

    /// Between steps.
    pub fn release_helpers(&self) {
        locked(&self.state).helpers.clear();
    }

    pub fn hear_answers(&self, rank: usize, id: u64, first: usize, answers: Vec<Vec<u8>>) {
        let State { helpers, jobs, .. } = &mut *locked(&self.state);
        let Some(job) = jobs.get_mut(&id) else { return };
        for (part, answer) in (first..).zip(answers) {
            job.keep(part, answer);
        }
        if let Some(parts) = helpers.iter().find(|helper| helper.rank == rank).and_then(|&helper| job.next_run(helper))
        {
            self.outbox.send(rank, &Message::Parts { id, parts });
        }
        self.has_answers.notify_all();
    }

    fn transport(&self, parts: usize) -> (u64, Arc<[AtomicBool]>) {
        let is_answered: Arc<[AtomicBool]> = (0..parts).map(|_| AtomicBool::new(false)).collect();
        let posted = Posted {
            front: 0,
            back: parts,
            answers: vec![None; parts],
            is_answered: is_answered.clone(),
            enlisted: 0,
            all_threads: if self.owner == Owner::Worker { rayon::current_num_threads() } else { 0 },
        };
        let mut state = locked(&self.state);
        state.next_id += 1;
        let id = state.next_id;
        state.jobs.insert(id, posted);
        (id, is_answered)
    }

    /// Brings in the helpers that have come since the last call. The job is described only if there are any.
    fn enlist(&self, id: u64, job: &dyn PackedJob, description: &OnceLock<Vec<u8>>) {
        let State { helpers, jobs, .. } = &mut *locked(&self.state);
        let Some(posted) = jobs.get_mut(&id) else { return };
        let parts_left = posted.back.saturating_sub(posted.front);
        if posted.enlisted == helpers.len() || parts_left < 2 {
            return;
        }
        let description = description.get_or_init(|| job.description());
        let most = if self.owner == Owner::Worker { most_helpers(description.len()) } else { usize::MAX };
        let new: Vec<Helper> = helpers.iter().take(most).skip(posted.enlisted).take(parts_left).copied().collect();
        if new.is_empty() {
            return;
        }
        posted.enlisted += new.len();
        posted.all_threads += new.iter().map(|helper| helper.threads).sum::<usize>();

        let message = Message::Job { id, name: job.name().into(), description: description.clone() };
        self.outbox.send_to_each(new.iter().map(|helper| helper.rank), &message);
        for &helper in new.iter().cycle().take(RUNS_AT_HAND * new.len()) {
            if let Some(parts) = posted.next_run(helper) {
                self.outbox.send(helper.rank, &Message::Parts { id, parts });
            }
        }
    }

    fn take_part(&self, id: u64) -> Option<usize> {
        let mut state = locked(&self.state);
        let job = state.jobs.get_mut(&id)?;
        let part = (job.front..job.answers.len()).find(|&part| job.answers[part].is_none())?;
        job.front = part + 1;
        Some(part)
    }

    fn wait(&self, id: u64, should_stop: ShouldStop) {
        let mut state = locked(&self.state);
        while !should_stop() && state.jobs.get(&id).is_some_and(|job| job.answers.contains(&None)) {
            state = self.has_answers.wait_timeout(state, PAUSE_BETWEEN_LOOKS).unwrap_or_else(PoisonError::into_inner).0;
        }
    }

    fn withdraw(&self, id: u64) -> Vec<Vec<u8>> {
        let mut state = locked(&self.state);
        let Some(job) = state.jobs.remove(&id) else { return Vec::new() };
        let enlisted = state.helpers.iter().take(job.enlisted);
        self.outbox.send_to_each(enlisted.map(|helper| helper.rank), &Message::Withdraw { id });
        job.answers.into_iter().map(Option::unwrap_or_default).collect()
    }
}

impl Helpers for JobBoard {
    fn share(&self, job: &dyn PackedJob, should_stop: ShouldStop) -> Vec<Vec<u8>> {
        let (id, is_answered) = self.transport(job.parts());
        let description = OnceLock::new();
        self.enlist(id, job, &description);
        if self.owner == Owner::Master {
            self.wait(id, should_stop);
        }
        // What a stopped master has left takes no time.
        let work = |_| {
            let mut runner = None;
            while let Some(part) = self.take_part(id) {
                let is_moot = || is_answered[part].load(Ordering::Relaxed) || should_stop();
                let answer = runner.get_or_insert_with(|| job.runner())(part, &is_moot);
                if let Some(posted) = locked(&self.state).jobs.get_mut(&id) {
                    posted.keep(part, answer);
                }
                self.enlist(id, job, &description);
            }
        };
        (0..rayon::current_num_threads()).into_par_iter().with_max_len(1).for_each(work);
        self.withdraw(id)
    }
}

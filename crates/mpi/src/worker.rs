//! Any rank but 0. The main thread takes messages, and a pool of threads carries out orders and helps other ranks.

use crate::board::{JobBoard, Owner};
use crate::cores::Cores;
use crate::fail;
use crate::message::{MASTER, Message, UNREADABLE, VERSION};
use crate::recording::{Stopwatch, micros};
use crate::transport::{Outbox, Recipient, Transport};
use domino_cli::memory;
use domino_cli::signals::{self, Role};
use domino_jobs::{Helpers, ReceivedJob};
use domino_separator::Monitor;
use domino_solver::{RemoteExecutor, Watch};
use mpi::topology::SimpleCommunicator;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard};
use std::time::Instant;

/// Returns the master's exit status.
pub fn run(world: &SimpleCommunicator) -> u8 {
    let (transport, outbox) = Transport::new(world);
    signals::catch(Role::Rank);
    outbox.send(MASTER, &Message::Hello { version: VERSION.into(), cores: Cores::own() });
    let shared = Shared {
        board: JobBoard::new(Owner::Worker, outbox.clone()),
        outbox,
        executor: RwLock::default(),
        is_stopped: AtomicBool::new(false),
    };
    let mut worker = Worker {
        shared: Arc::new(shared),
        foreign_jobs: HashMap::new(),
        has_passed_on_signal: false,
        has_begun: false,
        is_recording: false,
        hearing: 0,
        has_run_out: false,
        status: 0,
    };
    transport.deliver(&mut worker);
    worker.status
}

struct Worker {
    shared: Arc<Shared>,
    /// By the owner's rank and the job's id.
    foreign_jobs: HashMap<(usize, u64), ForeignJob>,
    has_passed_on_signal: bool,
    has_begun: bool,
    is_recording: bool,
    /// The microseconds that the last news took.
    hearing: u64,
    has_run_out: bool,
    status: u8,
}

/// What the pool's threads need.
struct Shared {
    outbox: Outbox,
    /// News comes only when all orders are done, so nobody waits for this lock.
    executor: RwLock<RemoteExecutor>,
    board: JobBoard,
    is_stopped: AtomicBool,
}

impl Shared {
    fn executor(&self) -> RwLockReadGuard<'_, RemoteExecutor> {
        self.executor.read().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Another rank's job.
#[derive(Clone)]
struct ForeignJob {
    job: ReceivedJob,
    is_withdrawn: Arc<AtomicBool>,
}

impl Recipient for Worker {
    fn receive(&mut self, sender: usize, message: Message) {
        match message {
            Message::Begin { threads, is_recording } => self.begin(threads, is_recording),
            Message::News(news) => self.hear(&news),
            Message::Order { order, bytes } => self.carry_out(order, bytes),
            Message::Lend(helpers) => self.shared.board.welcome(helpers),
            Message::Stop => self.shared.is_stopped.store(true, Ordering::Relaxed),
            Message::Dismiss { status } => {
                self.status = status;
                self.shared.outbox.close();
            }
            // Another worker's message can overtake the master's.
            Message::Job { .. } if !self.has_begun => {}
            Message::Job { id, name, description } => {
                if let Some(job) = self.shared.executor().receive_job(&name, &description) {
                    self.foreign_jobs.insert((sender, id), ForeignJob { job, is_withdrawn: Arc::default() });
                } else if sender == MASTER {
                    // Only the master waits for its helpers.
                    fail(UNREADABLE);
                }
            }
            Message::Parts { id, parts } => self.help(sender, id, parts),
            Message::Answers { id, first, answers } => self.shared.board.hear_answers(sender, id, first, answers),
            Message::Withdraw { id } => {
                if let Some(foreign_job) = self.foreign_jobs.remove(&(sender, id)) {
                    foreign_job.is_withdrawn.store(true, Ordering::Relaxed);
                }
            }
            Message::Hello { .. } | Message::Report { .. } | Message::Signalled | Message::OutOfMemory => {
                fail(UNREADABLE)
            }
        }
    }

    fn check_state(&mut self) {
        if !self.has_passed_on_signal && signals::is_signalled() {
            self.has_passed_on_signal = true;
            self.shared.outbox.send(MASTER, &Message::Signalled);
        }
        if !self.has_run_out && memory::has_run_out() {
            self.has_run_out = true;
            self.shared.outbox.send(MASTER, &Message::OutOfMemory);
        }
    }
}

impl Worker {
    fn begin(&mut self, threads: usize, is_recording: bool) {
        if let Err(error) = rayon::ThreadPoolBuilder::new().num_threads(threads).build_global() {
            fail(&format!("cannot start the threads: {error}"));
        }
        memory::hold_reserve();
        self.has_begun = true;
        self.is_recording = is_recording;
    }

    fn hear(&mut self, news: &[u8]) {
        let began = Instant::now();
        self.shared.board.release_helpers();
        if self.shared.executor.write().unwrap_or_else(PoisonError::into_inner).hear(news).is_none() {
            fail(UNREADABLE);
        }
        self.hearing = micros(began);
    }

    fn carry_out(&self, order: usize, bytes: Vec<u8>) {
        let (shared, is_recording, hearing) = (self.shared.clone(), self.is_recording, self.hearing);
        rayon::spawn_fifo(move || {
            let stopwatch = is_recording.then(Stopwatch::start);
            let helpers: &dyn Helpers = match &stopwatch {
                Some(stopwatch) => stopwatch,
                None => &shared.board,
            };
            let report = shared.executor().carry_out(&bytes, &WorkerWatch { helpers, is_stopped: &shared.is_stopped });
            let bytes = report.unwrap_or_else(|| fail(UNREADABLE));
            let timing = stopwatch.map(|stopwatch| stopwatch.finish(hearing));
            shared.outbox.send(MASTER, &Message::Report { order, bytes, timing });
        });
    }

    fn help(&self, owner: usize, id: u64, parts: Range<usize>) {
        let Some(foreign_job) = self.foreign_jobs.get(&(owner, id)).cloned() else { return };
        let outbox = self.shared.outbox.clone();
        rayon::spawn_fifo(move || {
            let is_withdrawn = || foreign_job.is_withdrawn.load(Ordering::Relaxed);
            if is_withdrawn() {
                return;
            }
            let (first, answers) = (parts.start, (foreign_job.job)(parts, &is_withdrawn));
            if !is_withdrawn() {
                outbox.send(owner, &Message::Answers { id, first, answers });
            }
        });
    }
}

struct WorkerWatch<'a> {
    helpers: &'a dyn Helpers,
    is_stopped: &'a AtomicBool,
}

impl Monitor for WorkerWatch<'_> {
    fn should_stop(&self) -> bool {
        self.is_stopped.load(Ordering::Relaxed) || memory::has_run_out()
    }

    fn helpers(&self) -> Option<&dyn Helpers> {
        Some(self.helpers)
    }
}

impl Watch for WorkerWatch<'_> {}

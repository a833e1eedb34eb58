//! The workers, as the search on the master sees them.

use crate::dispatch::{Dispatcher, Move};
use crate::message::{Helper, Message, UNREADABLE};
use crate::recording::{self, RecordedTask, Recording, micros};
use crate::transport::Outbox;
use crate::{fail, locked};
use domino_jobs::ShouldStop;
use domino_solver::{RemoteStep, RemoteWorkers};
use std::sync::Mutex;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

const PAUSE_BETWEEN_LOOKS: Duration = Duration::from_millis(20);

pub struct Ranks {
    /// Worker 0 is rank 1.
    workers: Vec<Helper>,
    outbox: Outbox,
    state: Mutex<Dispatching>,
}

struct Dispatching {
    inbox: Receiver<(usize, Message)>,
    dispatcher: Dispatcher,
    recording: Option<Recording>,
    last_step_ended: Instant,
}

impl Ranks {
    pub fn new(workers: Vec<Helper>, outbox: Outbox, inbox: Receiver<(usize, Message)>, is_recording: bool) -> Self {
        let dispatcher = Dispatcher::new(workers.iter().map(|worker| worker.threads));
        let recording = is_recording.then(Recording::new);
        Self {
            workers,
            outbox,
            state: Mutex::new(Dispatching { inbox, dispatcher, recording, last_step_ended: Instant::now() }),
        }
    }

    pub fn take_recording(&self) -> Option<Recording> {
        let mut state = locked(&self.state);
        Some(Recording { closing: micros(state.last_step_ended), ..state.recording.take()? })
    }

    fn tell_all(&self, message: &Message) {
        self.outbox.send_to_each(self.workers.iter().map(|worker| worker.rank), message);
    }

    fn make(&self, moves: Vec<Move>, step: &RemoteStep) {
        for next in moves {
            let (worker, message) = match next {
                Move::Give { order, worker } => (worker, Message::Order { order, bytes: step.orders[order].1.clone() }),
                Move::Lend { helpers, owner } => {
                    (owner, Message::Lend(helpers.into_iter().map(|helper| self.workers[helper]).collect()))
                }
            };
            self.outbox.send(self.workers[worker].rank, &message);
        }
    }
}

impl RemoteWorkers for Ranks {
    fn work(&self, step: RemoteStep, should_stop: ShouldStop, receive: &mut dyn FnMut(usize, &[u8]) -> bool) {
        let state = &mut *locked(&self.state);
        let planning = micros(state.last_step_ended);
        self.tell_all(&Message::News(step.news.clone()));
        self.make(state.dispatcher.begin_step(step.orders.iter().map(|&(assignment, _)| assignment)), &step);

        let mut tasks: Vec<(usize, RecordedTask)> = Vec::new();
        let mut is_stopped = false;
        while tasks.len() < step.orders.len() {
            if !is_stopped && should_stop() {
                is_stopped = true;
                self.tell_all(&Message::Stop);
            }
            let Ok((rank, Message::Report { order, bytes, timing })) = state.inbox.recv_timeout(PAUSE_BETWEEN_LOOKS)
            else {
                continue;
            };
            self.make(state.dispatcher.hear_report(rank - 1), &step);
            let began = Instant::now();
            if !receive(order, &bytes) {
                fail(UNREADABLE);
            }
            let (assignment, order_bytes) = (step.orders[order].0, step.orders[order].1.len());
            let (timing, reading) = (timing.unwrap_or_default(), micros(began));
            tasks.push((order, RecordedTask { assignment, order_bytes, timing, report_bytes: bytes.len(), reading }));
        }

        if let Some(recording) = &mut state.recording {
            tasks.sort_by_key(|&(order, _)| order);
            let tasks = tasks.into_iter().map(|(_, task)| task).collect();
            recording.steps.push(recording::RecordedStep { planning, news_bytes: step.news.len(), tasks });
        }
        state.last_step_ended = Instant::now();
    }
}

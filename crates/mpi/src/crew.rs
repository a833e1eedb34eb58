//! The workers, as the search on the master sees them.

use crate::dispatch::{Dispatcher, Move};
use crate::message::{Helper, Message, UNREADABLE};
use crate::post::Outbox;
use crate::recording::{self, Recording, Task, micros};
use crate::{fail, locked};
use domino_separator::internals::ShouldStop;
use domino_solver::{Crew, Step};
use std::sync::Mutex;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

const PAUSE_BETWEEN_LOOKS: Duration = Duration::from_millis(20);

pub struct Ranks {
    /// Worker 0 is rank 1.
    workers: Vec<Helper>,
    outbox: Outbox,
    desk: Mutex<Desk>,
}

struct Desk {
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
            desk: Mutex::new(Desk { inbox, dispatcher, recording, last_step_ended: Instant::now() }),
        }
    }

    pub fn take_recording(&self) -> Option<Recording> {
        let mut desk = locked(&self.desk);
        Some(Recording { closing: micros(desk.last_step_ended), ..desk.recording.take()? })
    }

    fn tell_all(&self, message: &Message) {
        self.outbox.send_to_each(self.workers.iter().map(|worker| worker.rank), message);
    }

    fn make(&self, moves: Vec<Move>, step: &Step) {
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

impl Crew for Ranks {
    fn work(&self, step: Step, should_stop: ShouldStop, receive: &mut dyn FnMut(usize, &[u8]) -> bool) {
        let desk = &mut *locked(&self.desk);
        let planning = micros(desk.last_step_ended);
        self.tell_all(&Message::News(step.news.clone()));
        self.make(desk.dispatcher.begin_step(step.orders.iter().map(|&(assignment, _)| assignment)), &step);

        let mut tasks: Vec<(usize, Task)> = Vec::new();
        let mut is_stopped = false;
        while tasks.len() < step.orders.len() {
            if !is_stopped && should_stop() {
                is_stopped = true;
                self.tell_all(&Message::Stop);
            }
            let Ok((rank, Message::Report { order, bytes, timing })) = desk.inbox.recv_timeout(PAUSE_BETWEEN_LOOKS)
            else {
                continue;
            };
            self.make(desk.dispatcher.hear_report(rank - 1), &step);
            let began = Instant::now();
            if !receive(order, &bytes) {
                fail(UNREADABLE);
            }
            let (assignment, order_bytes) = (step.orders[order].0, step.orders[order].1.len());
            let (timing, reading) = (timing.unwrap_or_default(), micros(began));
            tasks.push((order, Task { assignment, order_bytes, timing, report_bytes: bytes.len(), reading }));
        }

        if let Some(recording) = &mut desk.recording {
            tasks.sort_by_key(|&(order, _)| order);
            let tasks = tasks.into_iter().map(|(_, task)| task).collect();
            recording.steps.push(recording::Step { planning, news_bytes: step.news.len(), tasks });
        }
        desk.last_step_ended = Instant::now();
    }
}

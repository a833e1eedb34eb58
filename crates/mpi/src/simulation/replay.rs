//! One step, event by event. The real dispatcher makes the moves, and the recording says how long they take.

use super::{Network, sharing};
use crate::dispatch::{Dispatcher, Move};
use crate::recording::RecordedStep;
use std::collections::{BTreeMap, VecDeque};

enum Event {
    OrderArrives {
        worker: usize,
        order: usize,
    },
    HelpersArrive {
        worker: usize,
        count: usize,
    },
    /// The worker's first order has come to this job, or to its end.
    Reaches {
        worker: usize,
        job: usize,
    },
    ReportArrives {
        worker: usize,
        order: usize,
    },
}

struct Worker {
    /// When it has taken in the news.
    ready: f64,
    orders: VecDeque<usize>,
    helpers: usize,
}

struct Replay<'a> {
    step: &'a RecordedStep,
    network: Network,
    workers: Vec<Worker>,
    /// By the bits of their times, which rise with them, and then by their numbers.
    events: BTreeMap<(u64, usize), Event>,
    event_count: usize,
    /// The master does one thing at a time.
    master_is_free: f64,
}

pub fn time_of(step: &RecordedStep, dispatcher: &mut Dispatcher, workers: usize, network: Network) -> f64 {
    let hearing = step.tasks.iter().map(|task| task.timing.hearing).max().unwrap_or(0) as f64;
    let news_sent = |count: usize| count as f64 * network.sending(step.news_bytes);
    let worker =
        |count| Worker { ready: news_sent(count) + network.latency + hearing, orders: VecDeque::new(), helpers: 0 };
    let mut replay = Replay {
        step,
        network,
        workers: (1..=workers).map(worker).collect(),
        events: BTreeMap::new(),
        event_count: 0,
        master_is_free: news_sent(workers),
    };
    replay.make(dispatcher.begin_step(step.tasks.iter().map(|task| task.assignment)));
    while let Some(((time, _), event)) = replay.events.pop_first() {
        replay.handle(event, f64::from_bits(time), dispatcher);
    }
    replay.master_is_free
}

impl Replay<'_> {
    fn schedule(&mut self, time: f64, event: Event) {
        self.event_count += 1;
        self.events.insert((time.to_bits(), self.event_count), event);
    }

    fn make(&mut self, moves: Vec<Move>) {
        for next in moves {
            let (worker, event) = match next {
                Move::Give { order, worker } => {
                    self.master_is_free += self.network.sending(self.step.tasks[order].order_bytes);
                    (worker, Event::OrderArrives { worker, order })
                }
                Move::Lend { helpers, owner } => (owner, Event::HelpersArrive { worker: owner, count: helpers.len() }),
            };
            self.schedule((self.master_is_free + self.network.latency).max(self.workers[worker].ready), event);
        }
    }

    fn handle(&mut self, event: Event, now: f64, dispatcher: &mut Dispatcher) {
        match event {
            Event::OrderArrives { worker, order } => {
                self.workers[worker].orders.push_back(order);
                if self.workers[worker].orders.len() == 1 {
                    self.head_for(worker, 0, now);
                }
            }
            Event::HelpersArrive { worker, count } => self.workers[worker].helpers += count,
            Event::Reaches { worker, job } => self.reach(worker, job, now),
            Event::ReportArrives { worker, order } => {
                let task = &self.step.tasks[order];
                self.master_is_free = self.master_is_free.max(now) + self.network.sending(task.report_bytes);
                self.make(dispatcher.hear_report(worker));
                self.master_is_free += task.reading as f64;
            }
        }
    }

    /// The work up to a job cannot be shared.
    fn head_for(&mut self, worker: usize, job: usize, now: f64) {
        let Some(&order) = self.workers[worker].orders.front() else { return };
        let timing = &self.step.tasks[order].timing;
        let alone = timing.jobs.get(job).map_or(timing.rest, |job| job.before);
        self.schedule(now + alone as f64, Event::Reaches { worker, job });
    }

    fn reach(&mut self, worker: usize, job: usize, now: f64) {
        let Some(&order) = self.workers[worker].orders.front() else { return };
        if let Some(shared) = self.step.tasks[order].timing.jobs.get(job) {
            let taken = sharing::time_of(shared, self.workers[worker].helpers, self.network);
            self.head_for(worker, job + 1, now + taken);
        } else {
            self.workers[worker].orders.pop_front();
            self.schedule(now + self.network.latency, Event::ReportArrives { worker, order });
            self.head_for(worker, 0, now);
        }
    }
}

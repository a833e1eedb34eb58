//! The transport: messages between ranks, in order for each pair, without blocking and without spinning.
//!
//! MPI's blocking calls keep a core busy. So one thread polls, and sleeps for longer the longer nothing has happened.

use crate::fail;
use crate::message::{Message, UNREADABLE};
use domino_jobs::{pack, unpack};
use mpi::request::{Request, StaticScope};
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives, Destination, Equivalence, Source};
use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

/// A message waits for at most this share of the silence before it, within limits.
const PAUSES_PER_SILENCE: u32 = 16;
const SHORTEST_PAUSE: Duration = Duration::from_micros(20);
const LONGEST_PAUSE: Duration = Duration::from_millis(2);

enum Outgoing {
    To(usize, Arc<[u8]>),
    Close,
}

/// For any thread.
#[derive(Clone)]
pub struct Outbox(Sender<Outgoing>);

impl Outbox {
    pub fn send(&self, rank: usize, message: &Message) {
        self.send_to_each([rank], message);
    }

    pub fn send_to_each(&self, ranks: impl IntoIterator<Item = usize>, message: &Message) {
        let bytes: Arc<[u8]> = pack(message).into();
        for rank in ranks {
            // Once the transport has closed, nobody waits for it.
            let _ = self.0.send(Outgoing::To(rank, bytes.clone()));
        }
    }

    /// Earlier messages still go out. Every rank must close.
    pub fn close(&self) {
        let _ = self.0.send(Outgoing::Close);
    }
}

pub trait Recipient {
    fn receive(&mut self, sender: usize, message: Message);
    /// Called whenever the transport has looked for messages.
    fn check_state(&mut self) {}
}

pub struct Transport<'a> {
    world: &'a SimpleCommunicator,
    outgoing: Receiver<Outgoing>,
    sending: Vec<Sending>,
    /// In the order of their arrival.
    receiving: VecDeque<(usize, Request<'static, [u8]>)>,
    last_event: Instant,
}

struct Sending {
    request: Request<'static, [u8]>,
    /// What the request reads.
    bytes: Arc<[u8]>,
}

impl<'a> Transport<'a> {
    pub fn new(world: &'a SimpleCommunicator) -> (Self, Outbox) {
        let (outbox, outgoing) = channel();
        let transport =
            Self { world, outgoing, sending: Vec::new(), receiving: VecDeque::new(), last_event: Instant::now() };
        (transport, Outbox(outbox))
    }

    /// Returns when all ranks have closed.
    pub fn deliver(mut self, recipient: &mut dyn Recipient) {
        loop {
            self.poll();
            while let Some((sender, bytes)) = self.next_received() {
                recipient.receive(sender, unpack(&bytes).unwrap_or_else(|| fail(UNREADABLE)));
            }
            recipient.check_state();
            match self.outgoing.recv_timeout(self.pause()) {
                Ok(Outgoing::To(rank, bytes)) => self.begin_sending(rank, bytes),
                Ok(Outgoing::Close) => return self.drain(),
                Err(_) => {}
            }
        }
    }

    /// A large message is not sent until it is received, so each rank receives until all have sent.
    fn drain(mut self) {
        while !self.sending.is_empty() {
            self.discard();
        }
        let mut barrier = self.world.immediate_barrier();
        while let Err(waiting) = barrier.test() {
            barrier = waiting;
            self.discard();
        }
        while !self.receiving.is_empty() {
            self.discard();
        }
    }

    fn discard(&mut self) {
        self.poll();
        while self.next_received().is_some() {}
        std::thread::sleep(self.pause());
    }

    fn pause(&self) -> Duration {
        (self.last_event.elapsed() / PAUSES_PER_SILENCE).clamp(SHORTEST_PAUSE, LONGEST_PAUSE)
    }

    fn begin_sending(&mut self, rank: usize, bytes: Arc<[u8]>) {
        // SAFETY: `Sending` keeps the bytes alive, and is dropped only once its request is complete.
        let lasting: &'static [u8] = unsafe { &*Arc::as_ptr(&bytes) };
        let request = self.world.process_at_rank(rank as mpi::Rank).immediate_send(StaticScope, lasting);
        self.sending.push(Sending { request, bytes });
        self.last_event = Instant::now();
    }

    fn poll(&mut self) {
        for Sending { request, bytes } in std::mem::take(&mut self.sending) {
            if let Err(request) = request.test() {
                self.sending.push(Sending { request, bytes });
            }
        }
        // A probe that finds nothing lets MPI take in what has arrived, which only the next one sees.
        let anyone = self.world.any_process();
        while let Some((message, status)) =
            anyone.immediate_matched_probe().or_else(|| anyone.immediate_matched_probe())
        {
            let size = status.count(u8::equivalent_datatype()) as usize;
            let buffer = Box::leak(vec![0; size].into_boxed_slice());
            let request = message.immediate_matched_receive_into(StaticScope, buffer);
            self.receiving.push_back((status.source_rank() as usize, request));
            self.last_event = Instant::now();
        }
    }

    fn next_received(&mut self) -> Option<(usize, Box<[u8]>)> {
        let (sender, request) = self.receiving.pop_front()?;
        match request.test_with_data() {
            Ok((_, buffer)) => {
                self.last_event = Instant::now();
                // SAFETY: `poll` leaked this box, and its only other user was the request that has just ended.
                Some((sender, unsafe { Box::from_raw(std::ptr::from_ref(buffer).cast_mut()) }))
            }
            Err(request) => {
                self.receiving.push_front((sender, request));
                None
            }
        }
    }
}

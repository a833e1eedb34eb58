//! Rank 0. One thread runs the command, while the main one delivers its messages.

use crate::board::{JobBoard, Owner};
use crate::cores::{self, Cores};
use crate::message::{Helper, Message, VERSION};
use crate::ranks::Ranks;
use crate::transport::{Outbox, Recipient, Transport};
use crate::{Request, fail};
use anyhow::{Result, ensure};
use domino_cli::signals::{self, Role};
use domino_cli::{Cluster, Outcome, Terminal, exit_status, separate, solve};
use domino_solver::Halt;
use domino_tasks::Diagnostics;
use mpi::topology::SimpleCommunicator;
use mpi::traits::Communicator;
use std::path::Path;
use std::sync::mpsc::{Receiver, Sender, channel};

/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Returns the exit status, which all ranks share.
pub fn run(world: &SimpleCommunicator, request: Result<Request, clap::Error>) -> u8 {
    let workers = world.size() as usize - 1;
    let (transport, outbox) = Transport::new(world);
    let (for_command, inbox) = channel();
    let board = &JobBoard::new(Owner::Master, outbox.clone());
    let mut receiver = MasterReceiver { board, for_command };
    signals::catch(Role::Rank);

    let command = move || {
        let status = match request {
            Ok(request) => exit_status(Master { workers, outbox: outbox.clone(), inbox }.run(&request, board)),
            Err(usage) => {
                let _ = usage.print();
                if usage.use_stderr() { 2 } else { 0 }
            }
        };
        outbox.send_to_each(1..=workers, &Message::Dismiss { status });
        outbox.close();
        status
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, command);
        let thread = thread.unwrap_or_else(|error| fail(&format!("cannot start the threads: {error}")));
        transport.deliver(&mut receiver);
        thread.join().unwrap_or(2)
    })
}

struct MasterReceiver<'a> {
    board: &'a JobBoard,
    for_command: Sender<(usize, Message)>,
}

impl Recipient for MasterReceiver<'_> {
    fn receive(&mut self, sender: usize, message: Message) {
        match message {
            Message::Answers { id, first, answers } => self.board.hear_answers(sender, id, first, answers),
            Message::Signalled => domino_cli::halt(Halt::Interrupted),
            Message::OutOfMemory => domino_cli::halt(Halt::OutOfMemory),
            // A command that has ended needs no more.
            other => drop(self.for_command.send((sender, other))),
        }
    }
}

struct Master {
    workers: usize,
    outbox: Outbox,
    inbox: Receiver<(usize, Message)>,
}

impl Master {
    fn run(self, request: &Request, board: &JobBoard) -> Result<Outcome> {
        match request {
            Request::Solve { args, record } if self.workers == 0 => {
                ensure!(record.is_none(), "--record times the workers, so it needs two ranks or more");
                solve::run(args, Cluster::default())
            }
            Request::Solve { args, record } => self.solve(args, record.as_deref()),
            Request::Separate(args) if self.workers == 0 => separate::run(args, Cluster::default()),
            Request::Separate(args) => {
                board.welcome(self.start_workers(args.limits().threads, false)?);
                separate::run(args, Cluster { helpers: Some(board), remote_workers: None })
            }
        }
    }

    fn solve(self, args: &solve::Args, record: Option<&Path>) -> Result<Outcome> {
        if record.is_some() {
            args.check_files(record)?;
        }
        let workers =
            self.start_workers(if record.is_some() { Some(1) } else { args.limits.threads }, record.is_some())?;
        let threads: usize = workers.iter().map(|worker| worker.threads).sum();
        if threads > usize::from(args.width) {
            let (width, better) = (args.width, 2 * threads);
            Terminal.warn(&format!("{threads} threads share at most {width} subproblems; try --width {better}"));
        }

        let ranks = Ranks::new(workers, self.outbox, self.inbox, record.is_some());
        let outcome = solve::run(args, Cluster { helpers: None, remote_workers: Some(&ranks) })?;
        if let Some((path, recording)) = record.zip(ranks.take_recording()) {
            domino_cli::replace_file(path, &serde_json::to_vec(&recording)?)?;
        }
        Ok(outcome)
    }

    /// Waits for all workers, and tells each its threads.
    fn start_workers(&self, threads: Option<u16>, is_recording: bool) -> Result<Vec<Helper>> {
        let mut all_cores: Vec<(usize, Cores)> = Vec::new();
        while all_cores.len() < self.workers {
            if let (rank, Message::Hello { version, cores }) = self.inbox.recv()? {
                ensure!(version == VERSION, "rank {rank} runs domino-mpi {version}, but rank 0 runs {VERSION}");
                all_cores.push((rank, cores));
            }
        }
        all_cores.sort_by_key(|&(rank, _)| rank);
        let (ranks, all_cores): (Vec<usize>, Vec<Cores>) = all_cores.into_iter().unzip();
        let helper = |(rank, own)| Helper { rank, threads: threads.map_or(own, usize::from) };
        let workers: Vec<Helper> = ranks.into_iter().zip(cores::threads_of(&all_cores)).map(helper).collect();
        for worker in &workers {
            self.outbox.send(worker.rank, &Message::Begin { threads: worker.threads, is_recording });
        }
        let threads: usize = workers.iter().map(|worker| worker.threads).sum();
        Terminal.note(&format!("workers: {}, threads: {threads}", workers.len()));
        Ok(workers)
    }
}

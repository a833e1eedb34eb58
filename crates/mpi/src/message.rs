//! All that ranks say to each other. Bytes within a message are the separator's and the solver's own.

use crate::cores::Cores;
use crate::recording::Timing;
use serde::{Deserialize, Serialize};
use std::ops::Range;

pub const MASTER: usize = 0;
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
pub const UNREADABLE: &str = "a message cannot be read; all ranks must run the same build of domino-mpi";

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Helper {
    pub rank: usize,
    pub threads: usize,
}

#[derive(Serialize, Deserialize)]
pub enum Message {
    // From a worker to the master.
    Hello {
        version: String,
        cores: Cores,
    },
    Report {
        order: usize,
        bytes: Vec<u8>,
        timing: Option<Timing>,
    },
    Signalled,
    OutOfMemory,

    // From the master to a worker.
    Begin {
        threads: usize,
        is_recording: bool,
    },
    News(Vec<u8>),
    Order {
        order: usize,
        bytes: Vec<u8>,
    },
    /// These have nothing to do for the rest of the step.
    Lend(Vec<Helper>),
    Stop,
    Dismiss {
        status: u8,
    },

    // Between the owner of a job and its helpers.
    Job {
        id: u64,
        name: String,
        description: Vec<u8>,
    },
    Parts {
        id: u64,
        parts: Range<usize>,
    },
    Answers {
        id: u64,
        first: usize,
        answers: Vec<Vec<u8>>,
    },
    Withdraw {
        id: u64,
    },
}

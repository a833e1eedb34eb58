//! A call on threads of its own, which never touch the interpreter.
//!
//! Python waits for it in short turns, so signals and callbacks run where Python expects them. A panic ends only the
//! call, and no thread outlives it, so the process may fork afterwards.

use anyhow::{Result, bail};
use domino_cli::{Checkpoints, memory};
use domino_separator::Monitor;
use domino_solver::{Halt, Watch};
use domino_tasks::Host;
use domino_tasks::calls::{self, Call, Language, Reply};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// As much as the command's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Its JSON, and the bytes of its numbers.
type PackedReply = (String, Vec<u8>);

#[derive(Default)]
struct News {
    progress: Option<String>,
    /// A reply, a refusal or a panic.
    outcome: Option<std::thread::Result<Result<PackedReply>>>,
}

struct Shared {
    started: Instant,
    is_stopped: AtomicBool,
    news: Mutex<News>,
    has_ended: Condvar,
}

impl Shared {
    fn news(&self) -> MutexGuard<'_, News> {
        self.news.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Monitor for Shared {
    fn should_stop(&self) -> bool {
        self.halt().is_some()
    }

    fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }
}

impl Watch for Shared {
    fn halt(&self) -> Option<Halt> {
        if self.is_stopped.load(Ordering::Relaxed) {
            Some(Halt::Interrupted)
        } else {
            memory::has_run_out().then_some(Halt::OutOfMemory)
        }
    }
}

#[pyclass(frozen, module = "domino_tsp._native")]
pub struct Job(Arc<Shared>);

#[pymethods]
impl Job {
    /// No threads means one for each core.
    #[new]
    fn new(
        name: String,
        request: String,
        attachments: Vec<Bound<PyBytes>>,
        threads: usize,
        checkpoint: Option<PathBuf>,
    ) -> PyResult<Self> {
        memory::hold_reserve();
        let attachments: Vec<Vec<u8>> = attachments.iter().map(|bytes| bytes.as_bytes().to_vec()).collect();
        let (is_stopped, news, has_ended) = Default::default();
        let shared = Arc::new(Shared { started: Instant::now(), is_stopped, news, has_ended });
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
        let pool = pool.map_err(|error| PyRuntimeError::new_err(format!("cannot start the threads: {error}")))?;
        let own = shared.clone();
        // A pool that is dropped still finishes its work.
        pool.spawn(move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| {
                let report = &|progress: &str| own.news().progress = Some(progress.into());
                let host = Host { watch: &*own, report, convert: &|_, _, _| None };
                let call = Call::new(&request, attachments, Language::Python, host)?;
                let Reply { json, numbers } = answer(&name, &call, checkpoint.as_deref())?;
                Ok((json.to_string(), numbers.iter().flat_map(|number| number.to_le_bytes()).collect()))
            }));
            own.news().outcome = Some(outcome);
            own.has_ended.notify_all();
        });
        Ok(Self(shared))
    }

    fn wait(&self, python: Python, milliseconds: u32) -> bool {
        python.detach(|| {
            let (time, is_running) =
                (Duration::from_millis(milliseconds.into()), |news: &mut News| news.outcome.is_none());
            let waited = self.0.has_ended.wait_timeout_while(self.0.news(), time, is_running);
            waited.unwrap_or_else(PoisonError::into_inner).0.outcome.is_some()
        })
    }

    fn stop(&self) {
        self.0.is_stopped.store(true, Ordering::Relaxed);
    }

    fn take_progress(&self) -> Option<String> {
        self.0.news().progress.take()
    }

    fn take_reply(&self) -> PyResult<PackedReply> {
        let outcome = self.0.news().outcome.take();
        match outcome {
            Some(Ok(reply)) => reply.map_err(|error| PyValueError::new_err(format!("{error:#}"))),
            Some(Err(_)) => Err(PyRuntimeError::new_err("Domino has met a fault of its own; please report it")),
            None => Err(PyRuntimeError::new_err("the call has no reply yet")),
        }
    }
}

fn answer(name: &str, call: &Call, checkpoint: Option<&Path>) -> Result<Reply> {
    match name {
        "solve" => calls::solve(call, &mut Checkpoints::new(checkpoint, call)),
        "bound" => calls::bound(call),
        "verify" => calls::verify(call),
        "holds_cuts" => calls::holds_cuts(call),
        "separate" => calls::separate(call),
        "tighten" => calls::tighten(call),
        "rows" => calls::rows(call),
        "describe" => calls::describe(call),
        "distances" => calls::distances(call),
        "export_tour" => calls::export_tour(call),
        "link_tour" => calls::link_tour(call),
        "draw_cut" => calls::draw_cut(call),
        "link_cuts" => calls::link_cuts(call),
        _ => bail!("there is no call {name}"),
    }
}

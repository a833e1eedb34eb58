//! What every entry point does: check its arguments, run on its own threads, and let no panic through.

use domino_separator::{Monitor, Point};
use std::cell::RefCell;
use std::ffi::{CString, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Instant;

pub type Fallible<T> = Result<T, String>;

thread_local! {
    pub static LAST_ERROR: RefCell<Option<CString>> = const { RefCell::new(None) };
}

/// The work's result, or `None` with the message kept for `domino_last_error`.
pub fn guarded<T>(work: impl FnOnce() -> Fallible<T>) -> Option<T> {
    let outcome =
        catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err("internal error: the separator panicked".into()));
    LAST_ERROR.set(outcome.as_ref().err().and_then(|message| CString::new(message.as_str()).ok()));
    outcome.ok()
}

pub fn count(value: c_int, name: &str) -> Fallible<usize> {
    usize::try_from(value).map_err(|_| format!("{name} is {value}, but must not be negative"))
}

/// # Safety
/// Unless it is null or `length` is 0, `pointer` must point to `length` values.
pub unsafe fn slice<'a, T>(pointer: *const T, length: usize, name: &str) -> Fallible<&'a [T]> {
    match length {
        0 => Ok(&[]),
        _ if pointer.is_null() => Err(format!("{name} is null")),
        // SAFETY: the caller's promise.
        _ => Ok(unsafe { std::slice::from_raw_parts(pointer, length) }),
    }
}

/// # Safety
/// As for [`slice`], with `2 * edge_count` values.
pub unsafe fn edges(nodes: c_int, edge_count: c_int, ends: *const c_int) -> Fallible<Vec<[usize; 2]>> {
    // SAFETY: the caller's promise.
    let ends = unsafe { slice(ends, 2 * count(edge_count, "edge_count")?, "ends") }?;
    count(nodes, "nodes")?;
    match ends.iter().position(|end| !(0..nodes).contains(end)) {
        Some(index) => {
            Err(format!("edge {} has the end {}, but there are {nodes} nodes, counted from 0", index / 2, ends[index]))
        }
        None => Ok(ends.chunks_exact(2).map(|pair| [pair[0] as usize, pair[1] as usize]).collect()),
    }
}

/// # Safety
/// As for [`edges`], and `x` must have `edge_count` values.
pub unsafe fn point(nodes: c_int, edge_count: c_int, ends: *const c_int, x: *const f64) -> Fallible<Point> {
    // SAFETY: the caller's promise.
    let edges = unsafe { edges(nodes, edge_count, ends) }?;
    // SAFETY: likewise.
    let values = unsafe { slice(x, edges.len(), "x") }?;
    Point::new(nodes as usize, edges.iter().zip(values).map(|(&[u, v], &x)| (u, v, x)))
        .map_err(|error| error.to_string())
}

/// Runs on threads that have all ended when this returns, so that the host can fork or unload the library.
pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> Fallible<T> {
    let mut handles = Vec::new();
    let spawn = |thread: rayon::ThreadBuilder| {
        handles.push(std::thread::Builder::new().spawn(|| thread.run())?);
        Ok(())
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).spawn_handler(spawn).build();
    let result = pool.map(|pool| pool.install(work)).map_err(|error| format!("cannot start threads: {error}"));
    for handle in handles {
        // A thread's panic has already been caught and reported.
        let _ = handle.join();
    }
    // Rayon's queues free the records of ended threads lazily, which leak checkers would report. Garbage needs three
    // epochs to go.
    let _ = std::thread::Builder::new()
        .spawn(|| {
            for _ in 0..4 {
                crossbeam_epoch::pin().flush();
            }
        })
        .map(|sweeper| sweeper.join());
    result
}

pub struct Deadline {
    pub started: Instant,
    /// 0 for none.
    pub seconds: f64,
}

impl Monitor for Deadline {
    fn should_stop(&self) -> bool {
        self.seconds > 0.0 && self.started.elapsed().as_secs_f64() >= self.seconds
    }
}

/// Arrays from `malloc`, which are freed again unless the whole result gets built.
#[derive(Default)]
pub struct Allocations(Vec<*mut libc::c_void>);

impl Allocations {
    /// Null for no items.
    pub fn array<T>(&mut self, items: Vec<T>) -> Fallible<*mut T> {
        if items.is_empty() {
            return Ok(std::ptr::null_mut());
        }
        // SAFETY: any size may be asked for.
        let block = unsafe { libc::malloc(size_of_val(&items[..])) };
        if block.is_null() {
            return Err("out of memory".into());
        }
        self.0.push(block);
        for (index, item) in items.into_iter().enumerate() {
            // SAFETY: the block has room for all items, and is aligned for any type.
            unsafe { block.cast::<T>().add(index).write(item) };
        }
        Ok(block.cast())
    }

    pub fn nodes(&mut self, set: &[usize]) -> Fallible<*mut c_int> {
        self.array(set.iter().map(|&node| node as c_int).collect())
    }

    /// An array with one item for each source, which may itself need arrays.
    pub fn each<S, T>(&mut self, sources: &[S], item: impl Fn(&mut Self, &S) -> Fallible<T>) -> Fallible<*mut T> {
        let items = sources.iter().map(|source| item(self, source)).collect::<Fallible<_>>()?;
        self.array(items)
    }

    /// From here on the caller owns the arrays.
    pub fn hand_over(mut self) {
        self.0.clear();
    }
}

impl Drop for Allocations {
    fn drop(&mut self) {
        // SAFETY: each block came from `malloc`, and nobody else has seen it.
        for &block in &self.0 {
            unsafe { libc::free(block) };
        }
    }
}

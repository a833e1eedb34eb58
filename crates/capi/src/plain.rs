//! Domino's own C interface.
#![allow(non_camel_case_types)]

use crate::boundary::{Allocations, Deadline, Fallible, LAST_ERROR, count, guarded, on_threads, point, slice};
use domino_separator::{Cut, Domino, Inexact, Options, Point, ScoredCut, separate, tighten};
use std::ffi::{c_char, c_int};
use std::time::Instant;

pub const DOMINO_SUBTOUR: c_int = 0;
pub const DOMINO_BLOSSOM: c_int = 1;
pub const DOMINO_COMB: c_int = 2;
pub const DOMINO_PARITY: c_int = 3;

/// Start from `domino_default_options()`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct domino_options {
    /// The most cuts to return. Default 500.
    pub max_cuts: c_int,
    /// 0, the default, uses all cores. The cuts do not depend on it.
    pub threads: c_int,
    /// Default 0.001.
    pub min_violation: f64,
    /// In seconds; the best cuts so far are returned. 0, the default, is no limit.
    pub time_limit: f64,
    /// Default 1.
    pub seed: u64,
}

/// Nodes, counted from 0.
#[repr(C)]
pub struct domino_set {
    pub size: c_int,
    pub nodes: *mut c_int,
}

#[repr(C)]
pub struct domino_halves {
    pub a: domino_set,
    pub b: domino_set,
}

/// With no dominoes, the subtour constraint of the handle. With dominoes, the handle may be empty.
#[repr(C)]
pub struct domino_cut {
    /// DOMINO_SUBTOUR, DOMINO_BLOSSOM, DOMINO_COMB or DOMINO_PARITY.
    pub kind: c_int,
    pub violation: f64,
    pub handle: domino_set,
    pub domino_count: c_int,
    pub dominoes: *mut domino_halves,
}

/// Cuts, most violated first.
#[repr(C)]
pub struct domino_cuts {
    pub count: c_int,
    pub cuts: *mut domino_cut,
    /// 1 if no domino-parity inequality is more violated than the first cut.
    pub exact: c_int,
}

const NO_CUTS: domino_cuts = domino_cuts { count: 0, cuts: std::ptr::null_mut(), exact: 0 };

#[unsafe(no_mangle)]
pub extern "C" fn domino_default_options() -> domino_options {
    let Options { max_cuts, min_violation, seed, .. } = Options::default();
    domino_options { max_cuts: max_cuts as c_int, threads: 0, min_violation, time_limit: 0.0, seed }
}

/// Finds violated subtour and domino-parity cuts. Edge i joins `ends[2i]` and `ends[2i + 1]`, and has the value `x[i]`.
/// `options` may be null. Returns 0 and fills `result`, or returns 1 and empties it.
///
/// # Safety
/// The arrays must be as long as stated. Free the result with `domino_free_cuts`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn domino_separate(
    nodes: c_int,
    edge_count: c_int,
    ends: *const c_int,
    x: *const f64,
    options: *const domino_options,
    result: *mut domino_cuts,
) -> c_int {
    let search = |point: &Point, options: &Options, deadline: &Deadline| {
        let found = separate(point, options, deadline);
        Ok((found.cuts, found.inexact))
    };
    // SAFETY: the caller's promise.
    unsafe { answer(options, result, || Ok((point(nodes, edge_count, ends, x)?, search))) }
}

/// Adjusts the `given` cuts to the point, and returns those that end up violated. Their kinds and violations are not
/// read. Otherwise as `domino_separate`.
///
/// # Safety
/// The arrays must be as long as stated. Free the result with `domino_free_cuts`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn domino_tighten(
    nodes: c_int,
    edge_count: c_int,
    ends: *const c_int,
    x: *const f64,
    given_count: c_int,
    given: *const domino_cut,
    options: *const domino_options,
    result: *mut domino_cuts,
) -> c_int {
    // SAFETY: the caller's promise, for the whole block.
    unsafe {
        let set = |set: &domino_set| {
            slice(set.nodes, count(set.size, "a set's size")?, "a set's nodes")?
                .iter()
                .map(|&node| count(node, "a node"))
                .collect::<Fallible<Vec<_>>>()
        };
        let cut = |cut: &domino_cut| {
            let halves = slice(cut.dominoes, count(cut.domino_count, "domino_count")?, "dominoes")?;
            let dominoes = halves
                .iter()
                .map(|halves| Ok(Domino { a: set(&halves.a)?, b: set(&halves.b)? }))
                .collect::<Fallible<_>>()?;
            Ok(Cut { handle: set(&cut.handle)?, dominoes })
        };
        answer(options, result, || {
            let cuts: Vec<Cut> =
                slice(given, count(given_count, "given_count")?, "given")?.iter().map(cut).collect::<Fallible<_>>()?;
            let search = move |point: &Point, options: &Options, deadline: &Deadline| {
                Ok((
                    tighten(point, &cuts, options, deadline).map_err(|error| error.to_string())?,
                    Some(Inexact::NotSearched),
                ))
            };
            Ok((point(nodes, edge_count, ends, x)?, search))
        })
    }
}

/// Frees what a result holds, and empties it. Null and empty results are fine.
///
/// # Safety
/// The result must be as `domino_separate` or `domino_tighten` left it, but for the order and values of its nodes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn domino_free_cuts(result: *mut domino_cuts) {
    // SAFETY: the caller's promise; every array came from `malloc` or is null.
    unsafe {
        let Some(result) = result.as_mut() else { return };
        for cut in slice(result.cuts, result.count as usize, "").unwrap_or_default() {
            for halves in slice(cut.dominoes, cut.domino_count as usize, "").unwrap_or_default() {
                libc::free(halves.a.nodes.cast());
                libc::free(halves.b.nodes.cast());
            }
            libc::free(cut.dominoes.cast());
            libc::free(cut.handle.nodes.cast());
        }
        libc::free(result.cuts.cast());
        *result = NO_CUTS;
    }
}

/// Why this thread's last call failed, or an empty string. It stays valid until the thread's next call.
#[unsafe(no_mangle)]
pub extern "C" fn domino_last_error() -> *const c_char {
    LAST_ERROR.with_borrow(|message| message.as_deref().unwrap_or(c"").as_ptr())
}

/// `prepare` reads the arguments on the caller's thread, and gives the search to run on the pool.
unsafe fn answer<S>(
    settings: *const domino_options,
    result: *mut domino_cuts,
    prepare: impl FnOnce() -> Fallible<(Point, S)>,
) -> c_int
where
    S: FnOnce(&Point, &Options, &Deadline) -> Fallible<(Vec<ScoredCut>, Option<Inexact>)> + Send,
{
    let answer = guarded(|| {
        if result.is_null() {
            return Err("result is null".into());
        }
        // SAFETY: it is null or valid.
        let settings = unsafe { settings.as_ref() }.copied().unwrap_or_else(|| domino_default_options());
        if !(settings.min_violation >= 0.0 && settings.time_limit >= 0.0 && settings.threads <= 1024) {
            return Err("min_violation and time_limit must be 0 or more, and threads at most 1024".into());
        }
        let deadline = Deadline { started: Instant::now(), seconds: settings.time_limit };
        let mut options = Options::default();
        options.max_cuts = count(settings.max_cuts, "max_cuts")?;
        options.min_violation = settings.min_violation;
        options.seed = settings.seed;
        let (point, search) = prepare()?;
        let (cuts, inexact) = on_threads(count(settings.threads, "threads")?, || search(&point, &options, &deadline))??;
        let mut memory = Allocations::default();
        let answer = domino_cuts {
            count: cuts.len() as c_int,
            cuts: memory.each(&cuts, export)?,
            exact: inexact.is_none().into(),
        };
        memory.hand_over();
        Ok(answer)
    });
    let status = answer.is_none().into();
    if !result.is_null() {
        // SAFETY: it is valid for writing.
        unsafe { result.write(answer.unwrap_or(NO_CUTS)) };
    }
    status
}

fn export(memory: &mut Allocations, ScoredCut { kind, violation, cut, .. }: &ScoredCut) -> Fallible<domino_cut> {
    let set = |memory: &mut Allocations, nodes: &[usize]| {
        memory.nodes(nodes).map(|array| domino_set { size: nodes.len() as c_int, nodes: array })
    };
    Ok(domino_cut {
        kind: *kind as c_int,
        violation: *violation,
        handle: set(memory, &cut.handle)?,
        domino_count: cut.dominoes.len() as c_int,
        dominoes: memory.each(&cut.dominoes, |memory, domino| {
            Ok(domino_halves { a: set(memory, &domino.a)?, b: set(memory, &domino.b)? })
        })?,
    })
}

//! The entry points that `www/worker.js` calls.

use crate::answering::Engine;
use crate::unanswered::Module;
use domino_formats::{Converted, Error, Hint};
use domino_protocol::{Reply, Source, decode, encode};
use domino_separator::{Monitor, Stage};
use domino_solver::Watch;
use domino_tasks::Host;
use std::cell::RefCell;
use std::sync::atomic::{AtomicU32, Ordering};
use wasm_bindgen::prelude::*;

#[cfg(feature = "threads")]
#[allow(unused_imports)]
pub use wasm_bindgen_rayon::init_thread_pool;

/// Requests up to this id should stop. The page writes it through shared memory, since a busy worker hears no message.
static CANCELLED: AtomicU32 = AtomicU32::new(0);

// Set on the worker's own thread only, not on the pool's.
thread_local! {
    static ENGINE: RefCell<Engine> = RefCell::default();
    static REPORT: RefCell<Option<js_sys::Function>> = const { RefCell::new(None) };
    static CONVERT: RefCell<Option<js_sys::Function>> = const { RefCell::new(None) };
}

#[wasm_bindgen(js_name = cancelAddress)]
pub fn cancel_address() -> usize {
    CANCELLED.as_ptr() as usize
}

/// Returns the reply, or the name of the module that the request needs.
#[wasm_bindgen]
pub fn answer(id: u32, request: &[u8], on_progress: js_sys::Function, convert: Option<js_sys::Function>) -> JsValue {
    connect(on_progress, convert);
    let reply = match decode(request) {
        Some(request) => ENGINE.with_borrow_mut(|engine| {
            let host = Host { watch: &Browser { id }, report: &report, convert: &converted };
            engine.answer(request, host)
        }),
        None => Ok(Reply::Failed("The page and its worker do not match. Reload the page.".into())),
    };
    match reply {
        Ok(reply) => js_sys::Uint8Array::from(&encode(&reply)[..]).into(),
        Err(Module::Solver) => "solver".into(),
        Err(Module::Converter) => "converter".into(),
    }
}

pub(crate) fn connect(report: js_sys::Function, convert: Option<js_sys::Function>) {
    REPORT.set(Some(report));
    CONVERT.set(convert);
}

struct Browser {
    id: u32,
}

pub(crate) fn report(text: &str) {
    REPORT.with_borrow(|report| report.as_ref().map(|report| report.call1(&JsValue::NULL, &text.into())));
}

pub(crate) fn converted(name: &str, bytes: &[u8], hints: &[Hint]) -> Option<Result<Converted, Error>> {
    let convert = CONVERT.with_borrow(Clone::clone)?;
    let source = &Source { name: name.into(), bytes: bytes.into(), hints: hints.into() };
    let result = convert.call1(&JsValue::NULL, &js_sys::Uint8Array::from(&encode(source)[..]));
    // If the converter has crashed, a new worker takes over.
    let bytes = result.unwrap_or_else(|error| wasm_bindgen::throw_val(error));
    decode(&js_sys::Uint8Array::new(&bytes).to_vec())
}

impl Monitor for Browser {
    fn should_stop(&self) -> bool {
        CANCELLED.load(Ordering::Relaxed) >= self.id
    }

    fn seconds(&self) -> f64 {
        js_sys::Date::now() / 1000.0
    }

    /// The share that is done is left out, since the pool's threads report most of it and cannot reach the page.
    fn progress(&self, stage: Stage, _: f64) {
        report(stage.name());
    }
}

impl Watch for Browser {
    fn bound_rose(&self, bound: f64) {
        report(&format!("finding a first bound: {bound:.1} so far"));
    }
}

//! The entry point that the npm package's worker calls.

use crate::worker::{connect, converted, report};
use anyhow::{Result, bail, ensure};
use domino_separator::Monitor;
use domino_solver::Watch;
use domino_tasks::Host;
use domino_tasks::calls::{self, Call, Language, Reply};
use js_sys::{Date, Function, Uint8Array};
use serde_json::json;
use std::cell::Cell;
use wasm_bindgen::prelude::*;

/// The refusal after which the worker loads the converter, and asks again.
const NEEDS_CONVERTER: &str = "converter";

/// Returns JSON: the `reply`, or the `refusal`.
#[wasm_bindgen]
pub fn call(
    name: &str,
    request: &str,
    attachments: Vec<Uint8Array>,
    report: Function,
    convert: Option<Function>,
) -> String {
    connect(report, convert);
    match answer(name, request, attachments.iter().map(Uint8Array::to_vec).collect()) {
        Ok(reply) => json!({"reply": reply.json}),
        Err(error) => json!({"refusal": format!("{error:#}")}),
    }
    .to_string()
}

fn answer(name: &str, request: &str, attachments: Vec<Vec<u8>>) -> Result<Reply> {
    let lacks_converter = Cell::new(false);
    let host = Host {
        watch: &Clock { started: Date::now() },
        report: &report,
        convert: &|name, bytes, hints| {
            let outcome = converted(name, bytes, hints);
            lacks_converter.set(outcome.is_none());
            outcome
        },
    };
    let call = Call::new(request, attachments, Language::JavaScript, host)?;
    let reply = match name {
        "solve" => calls::solve(&call, &mut ()),
        "separate" => calls::separate(&call),
        "verify" => calls::verify(&call),
        _ => bail!("there is no call {name}"),
    };
    ensure!(!lacks_converter.get(), NEEDS_CONVERTER);
    reply
}

/// A call is stopped by its time limit, or by ending its worker.
struct Clock {
    started: f64,
}

impl Monitor for Clock {
    fn seconds(&self) -> f64 {
        (Date::now() - self.started) / 1000.0
    }
}

impl Watch for Clock {}

//! The entry point that the npm package's worker calls.

use crate::worker::{connect, converted, report};
use anyhow::{Result, bail};
use domino_calls::{self as calls, Call, Host, Language, Reply};
use domino_formats::Converted;
use domino_protocol::Source;
use domino_tasks::File;
use js_sys::{Date, Function, Uint8Array};
use serde_json::{Value, json};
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
    let host = Worker { started: Date::now() };
    let call = Call::new(request, attachments, Language::JavaScript, &host)?;
    match name {
        "solve" => calls::solve(&call, &mut ()),
        "separate" => calls::separate(&call),
        "verify" => calls::verify(&call),
        _ => bail!("there is no call {name}"),
    }
}

struct Worker {
    started: f64,
}

impl Host for Worker {
    fn seconds(&self) -> f64 {
        (Date::now() - self.started) / 1000.0
    }

    fn report(&self, progress: &Value) {
        report(&progress.to_string(), f64::NAN);
    }

    fn convert(&self, file: &mut File) -> Result<()> {
        if !domino_formats::needs_converting(&file.bytes) {
            return Ok(());
        }
        let source = Source { name: file.name.clone(), bytes: file.bytes.clone(), hints: file.hints.clone() };
        let Some(outcome) = converted(&source) else { bail!(NEEDS_CONVERTER) };
        let Converted { text, warnings, .. } = outcome.map_err(|error| file.with_choices(&error))?;
        file.warn(&warnings);
        file.bytes = text.into();
        Ok(())
    }
}

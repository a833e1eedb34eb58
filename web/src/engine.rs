//! The page's end of the engine worker.

use crate::platform::EngineWorker;
use domino_protocol::{Event, Request, encode};
use wasm_bindgen::prelude::*;
use yew::Callback;

pub struct Engine {
    listener: Closure<dyn Fn(JsValue)>,
    /// Started by the next request, so that a worker that cannot load is not restarted for ever.
    worker: Option<EngineWorker>,
    last_id: u32,
}

impl Engine {
    pub fn new(on_event: Callback<Event>) -> Self {
        let listener = Closure::new(move |message| {
            on_event.emit(
                serde_wasm_bindgen::from_value(message)
                    .unwrap_or_else(|error| Event::Crashed { cause: error.to_string() }),
            );
        });
        Self { worker: Some(EngineWorker::new(&listener)), listener, last_id: 0 }
    }

    pub fn send(&mut self, request: &Request) -> u32 {
        self.last_id += 1;
        self.worker.get_or_insert_with(|| EngineWorker::new(&self.listener)).send(self.last_id, encode(request));
        self.last_id
    }

    /// Asks all requests so far to return what they have. False if this worker cannot be asked.
    pub fn hurry(&self) -> bool {
        self.worker.as_ref().is_some_and(|worker| worker.cancel_up_to(self.last_id))
    }

    pub fn is_discarded(&self) -> bool {
        self.worker.is_none()
    }

    /// Ends the worker and all its requests.
    pub fn discard(&mut self) {
        if let Some(worker) = self.worker.take() {
            worker.close();
        }
    }
}

//! The user's work as the browser stores it.

use crate::platform;
use crate::tabs::Tab;
use crate::trip::Kept;
use domino_protocol::ViewState;
use domino_scene::Place;
use domino_separator::Cut;
use serde::{Deserialize, Serialize};

/// The stored record. `crates/engine/tests/saved-v1.json` is a frozen sample: fields may be added, and none may change.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Saved {
    /// What the engine packed.
    pub work: String,
    /// The link in the address bar, if this work came from it.
    pub link: String,
    #[serde(rename = "sight")]
    pub view_state: ViewState,
    pub tab: Tab,
    pub round: Option<usize>,
    pub draft: Cut,
    pub placed: Option<Vec<Place>>,
    pub trip: Kept,
    pub lesson_step: usize,
}

impl Saved {
    pub async fn load() -> Option<Box<Self>> {
        serde_wasm_bindgen::from_value(platform::load_work().await.ok()?)
            .ok()
            .filter(|saved: &Self| !saved.work.is_empty())
            .map(Box::new)
    }
}

//! The page. It draws and listens; everything that takes time runs in the engine's worker.
//!
//! Imports point one way, from each group below to those before it.

// The browser's services, and plain values.
mod address;
mod draft;
mod engine;
mod facets;
mod platform;
mod tabs;
mod trip;

// What is shown, and what can be asked of it.
mod action;
mod land;
mod needs;
mod saved;
mod staging;
mod state;

// Views.
mod canvas;
mod chrome;
mod panels;
mod widgets;

mod app;

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(start)]
pub fn start() {
    if let Some(root) = platform::window().document().and_then(|document| document.get_element_by_id("app")) {
        yew::Renderer::<app::App>::with_root(root).render();
    }
}

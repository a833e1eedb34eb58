//! The page. It draws and listens; everything that takes time runs in the engine's worker.
//!
//! A [`work::Work`] and a [`viewpoint::Viewpoint`] decide all that is on show. Imports point one way, from each group
//! below to those before it.

// The browser's services, and plain values.
mod address;
mod engine;
mod facets;
mod own_cut;
mod platform;
mod tabs;
mod viewpoint;

// The user's work, and where it is kept.
mod storage;
mod work;

// What follows from a work and its view, and what can be asked of them.
mod action;
mod derived;
mod land;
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

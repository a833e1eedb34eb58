//! The page. It draws and listens; everything that takes time runs in the engine's worker.

mod app;
mod canvas;
mod chrome;
mod draft;
mod engine;
mod facets;
mod panels;
mod platform;
mod staging;
mod state;

use std::rc::Rc;
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(start)]
pub fn start() {
    if let Some(root) = platform::window().document().and_then(|document| document.get_element_by_id("app")) {
        yew::Renderer::<app::App>::with_root(root).render();
    }
}

/// A property that is compared by identity, since comparing a large value costs as much as drawing it.
struct Same<T>(Rc<T>);

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

/// `3 cuts`, or `1 cut`.
fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

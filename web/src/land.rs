//! Coastlines and borders, which are downloaded for the first cities on the Earth.

use crate::action::{Action, Dispatch};
use crate::platform;
use domino_scene::{Earth, Outlines, Place};
use std::rc::Rc;

pub type Polygons = Rc<Vec<Vec<Place>>>;

#[derive(Default)]
pub struct Land {
    outlines: Option<Outlines>,
    /// The last map that was asked for. A failed download is tried again for the next.
    projected: Option<(Earth, Polygons)>,
}

impl Land {
    /// Empty until the outlines have come.
    pub fn around(&mut self, earth: &Earth, dispatch: &Dispatch) -> Polygons {
        if let Some((known, polygons)) = &self.projected
            && known == earth
        {
            return polygons.clone();
        }
        if self.outlines.is_none() {
            let dispatch = dispatch.clone();
            wasm_bindgen_futures::spawn_local(async move {
                dispatch.emit(Action::Land(platform::land().await.and_then(|bytes| domino_protocol::decode(&bytes))));
            });
        }
        let polygons = Rc::new(self.outlines.as_ref().map(|outlines| earth.land(outlines)).unwrap_or_default());
        self.projected = Some((earth.clone(), polygons.clone()));
        polygons
    }

    pub fn receive(&mut self, outlines: Outlines) {
        *self = Self { outlines: Some(outlines), projected: None };
    }
}

//! The drawing, with panning, zooming and picking by mouse, touch and keyboard.

use crate::action::{Action, Dispatch};
use crate::staging::{Clicks, Staging};
use crate::state::Change;
use crate::widgets::Same;
use domino_scene::{Frame, Place, TermKind, View, distance};
use gloo_timers::callback::Timeout;
use wasm_bindgen::prelude::*;
use web_sys::{Element, ResizeObserver, SvgElement};
use yew::prelude::*;

/// Larger figures are moved as a finished image during a gesture, and drawn again when it pauses.
const REDRAWN_LIVE: usize = 1_500;
const PAUSE_MS: u32 = 140;
const REACH_PIXELS: f64 = 22.0;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub staging: Same<Staging>,
    pub view: Option<View>,
    pub lit: Option<TermKind>,
    pub dark: bool,
    pub dispatch: Dispatch,
}

pub enum Input {
    Resized,
    Down(PointerEvent),
    Move(PointerEvent),
    Up(PointerEvent),
    Wheel(WheelEvent),
    Key(KeyboardEvent),
    Zoom(f64),
    Whole,
    Paused,
}

#[derive(Default)]
pub struct Canvas {
    holder: NodeRef,
    svg: NodeRef,
    observer: Option<(ResizeObserver, Closure<dyn Fn()>)>,
    /// The view during a gesture, before the page's state has it.
    moving: Option<View>,
    drawn: Option<Frame>,
    pause: Option<Timeout>,
    pointers: Vec<(i32, Place)>,
    travelled: f64,
}

impl Canvas {
    /// The holder's corner and size.
    fn place(&self) -> (Place, [f64; 2]) {
        let rectangle = self.holder.cast::<Element>().map(|holder| holder.get_bounding_client_rect());
        rectangle.map_or(([0.0; 2], [50.0; 2]), |r| {
            ([r.x(), r.y()], [r.width().round().max(50.0), r.height().round().max(50.0)])
        })
    }

    fn pixel(&self, event: &MouseEvent) -> Place {
        let [x, y] = self.place().0;
        [f64::from(event.client_x()) - x, f64::from(event.client_y()) - y]
    }

    fn frame(&self, props: &Props) -> Frame {
        let size = self.place().1;
        Frame {
            view: self
                .moving
                .or(props.view)
                .unwrap_or_else(|| View::around(props.staging.0.focus.iter().copied(), size)),
            size,
        }
    }

    fn draw(&mut self, props: &Props) {
        let (Some(svg), staging, frame) = (self.svg.cast::<SvgElement>(), &props.staging.0, self.frame(props)) else {
            return;
        };
        let lit = staging.terms.iter().find(|term| Some(term.kind) == props.lit).map_or(&[][..], |term| &term.edges);
        let _ = svg.style().remove_property("transform");
        let _ = svg.set_attribute("viewBox", &format!("0 0 {} {}", frame.size[0], frame.size[1]));
        // The scene escapes all text.
        svg.set_inner_html(&staging.picture(frame, lit, props.dark).elements());
        if self.drawn.replace(frame) != Some(frame) {
            props.dispatch.emit(Action::Framed(frame));
        }
    }

    fn shift(&mut self, context: &Context<Self>, from: Place, to: Place, zoom: f64) {
        let props = context.props();
        self.moving = Some(self.frame(props).moved(from, to, zoom));
        match (self.drawn, self.svg.cast::<SvgElement>()) {
            (Some(drawn), Some(svg)) if props.staging.0.figure.places.len() > REDRAWN_LIVE => {
                let now = self.frame(props);
                let ([x, y], scale) = (now.to_screen(drawn.to_figure([0.0; 2])), now.scale() / drawn.scale());
                let _ = svg.style().set_property("transform", &format!("translate({x}px, {y}px) scale({scale})"));
            }
            _ => self.draw(props),
        }
        let link = context.link().clone();
        self.pause = Some(Timeout::new(PAUSE_MS, move || link.send_message(Input::Paused)));
    }

    fn light(&self, props: &Props, pixel: Place) {
        let (Some(frame), staging) = (self.drawn, &props.staging.0) else { return };
        let edges = staging.terms.iter().flat_map(|term| &term.edges).copied();
        let near = staging.figure.edge_near(edges, frame.to_figure(pixel), 0.5 * REACH_PIXELS / frame.scale());
        let term =
            near.and_then(|edge| staging.terms.iter().find(|term| term.edges.contains(&edge))).map(|term| term.kind);
        if term != props.lit {
            props.dispatch.emit(Change::Light(term).into());
        }
    }

    fn pick(&self, props: &Props, pixel: Place, reach: f64) {
        let (frame, figure) = (self.frame(props), &props.staging.0.figure);
        let place = frame.to_figure(pixel);
        match props.staging.0.clicks {
            Clicks::LightTerms => self.light(props, pixel),
            Clicks::PickNodes(change) => {
                if let Some(node) = figure.node_near(place, reach / frame.scale()) {
                    props.dispatch.emit(change(node).into());
                }
            }
            Clicks::PlaceCities => {
                let mut places = figure.places.clone();
                match figure.node_near(place, 0.5 * REACH_PIXELS / frame.scale()) {
                    Some(city) => {
                        places.remove(city);
                    }
                    None => places.push(place),
                }
                props.dispatch.emit(Change::Placed(Some(places)).into());
            }
        }
    }

    fn drag(&mut self, context: &Context<Self>, event: &PointerEvent) {
        let to = self.pixel(event);
        let Some(index) = self.pointers.iter().position(|pointer| pointer.0 == event.pointer_id()) else {
            return self.light(context.props(), to);
        };
        let from = std::mem::replace(&mut self.pointers[index].1, to);
        self.travelled += distance(from, to);
        match self.pointers.iter().find(|pointer| pointer.0 != event.pointer_id()) {
            Some(&(_, other)) => {
                let middle = |place: Place| [0, 1].map(|axis| place[axis].midpoint(other[axis]));
                self.shift(
                    context,
                    middle(from),
                    middle(to),
                    distance(to, other).max(1.0) / distance(from, other).max(1.0),
                );
            }
            None if self.travelled > 4.0 => self.shift(context, from, to, 1.0),
            None => {}
        }
    }

    fn press(&mut self, context: &Context<Self>, event: &KeyboardEvent, centre: Place) {
        let mut pan =
            |dx: f64, dy: f64, zoom| self.shift(context, centre, [centre[0] + 40.0 * dx, centre[1] + 40.0 * dy], zoom);
        match event.key().as_str() {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
            "ArrowLeft" => pan(1.0, 0.0, 1.0),
            "ArrowRight" => pan(-1.0, 0.0, 1.0),
            "ArrowUp" => pan(0.0, 1.0, 1.0),
            "ArrowDown" => pan(0.0, -1.0, 1.0),
            "+" | "=" => pan(0.0, 0.0, 1.4),
            "-" => pan(0.0, 0.0, 1.0 / 1.4),
            "0" => context.link().send_message(Input::Whole),
            "Enter" | " " => self.pick(context.props(), centre, 3.0 * REACH_PIXELS),
            _ => return,
        }
        event.prevent_default();
    }
}

impl Component for Canvas {
    type Message = Input;
    type Properties = Props;

    fn create(_: &Context<Self>) -> Self {
        Self::default()
    }

    fn update(&mut self, context: &Context<Self>, input: Input) -> bool {
        let (props, size) = (context.props(), self.place().1);
        let centre = size.map(|side| side / 2.0);
        match input {
            Input::Resized => return self.drawn.is_none_or(|drawn| drawn.size != size),
            Input::Down(event) if event.button() == 0 => {
                self.travelled = if self.pointers.is_empty() { 0.0 } else { f64::INFINITY };
                self.pointers.push((event.pointer_id(), self.pixel(&event)));
                self.holder.cast::<Element>().map(|holder| holder.set_pointer_capture(event.pointer_id()));
            }
            Input::Down(_) => {}
            Input::Move(event) => self.drag(context, &event),
            Input::Up(event) => {
                let was_down = self.pointers.extract_if(.., |pointer| pointer.0 == event.pointer_id()).count() > 0;
                if was_down && self.travelled <= 4.0 && event.type_() == "pointerup" {
                    self.pick(props, self.pixel(&event), REACH_PIXELS);
                }
            }
            Input::Wheel(event) => {
                event.prevent_default();
                let (pixel, lines) = (self.pixel(&event), event.delta_mode() != 0);
                self.shift(
                    context,
                    pixel,
                    pixel,
                    (-event.delta_y() * if lines { 0.06 } else { 0.002 }).clamp(-1.0, 1.0).exp(),
                );
            }
            Input::Key(event) => self.press(context, &event, centre),
            Input::Zoom(zoom) => self.shift(context, centre, centre, zoom),
            Input::Whole => {
                self.moving = None;
                props
                    .dispatch
                    .emit(Change::View(Some(View::around(props.staging.0.figure.places.iter().copied(), size))).into());
            }
            Input::Paused => {
                if let Some(view) = self.moving.take() {
                    props.dispatch.emit(Change::View(Some(view)).into());
                }
            }
        }
        false
    }

    fn changed(&mut self, context: &Context<Self>, old: &Props) -> bool {
        if context.props().view != old.view && context.props().view.is_none() {
            self.moving = None;
        }
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let (link, props) = (context.link(), context.props());
        let keys =
            "Drawing. Arrow keys pan, plus and minus zoom, 0 shows everything, and Enter picks what is at the centre.";
        html! {
            <>
                <div class={classes!("canvas", (!matches!(props.staging.0.clicks, Clicks::LightTerms)).then_some("picking"))} ref={&self.holder}
                    tabindex="0" role="application" aria-label={keys}
                    onpointerdown={link.callback(Input::Down)} onpointermove={link.callback(Input::Move)}
                    onpointerup={link.callback(Input::Up)} onpointercancel={link.callback(Input::Up)}
                    onwheel={link.callback(Input::Wheel)} onkeydown={link.callback(Input::Key)}>
                    <svg data-canvas="" ref={&self.svg} role="img" aria-label={props.staging.0.caption.clone()} />
                </div>
                <div class="zoom">
                    <button aria-label="Zoom in" onclick={link.callback(|_| Input::Zoom(1.6))}>{"+"}</button>
                    <button aria-label="Zoom out" onclick={link.callback(|_| Input::Zoom(1.0 / 1.6))}>{"−"}</button>
                    <button aria-label="Show all nodes" onclick={link.callback(|_| Input::Whole)}>{"All"}</button>
                </div>
            </>
        }
    }

    fn rendered(&mut self, context: &Context<Self>, first: bool) {
        if first && let Some(holder) = self.holder.cast::<Element>() {
            let link = context.link().clone();
            let callback = Closure::<dyn Fn()>::new(move || link.send_message(Input::Resized));
            self.observer = ResizeObserver::new(callback.as_ref().unchecked_ref())
                .ok()
                .inspect(|observer| observer.observe(&holder))
                .zip(Some(callback));
        }
        self.draw(context.props());
    }

    fn destroy(&mut self, _: &Context<Self>) {
        self.observer.take().inspect(|(observer, _)| observer.disconnect());
    }
}

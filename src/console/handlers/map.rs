//! What the map shows, and the keys and the mouse that move it. Each call has a camera of its own,
//! which follows its fix until it is moved by hand (safety rule 7).

use std::collections::HashMap;

use crossterm::event::{MouseButton::Left, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::request::{Request, open};
use super::scene::scene;
use crate::console::dialogs::GoTo;
use crate::console::keymap::Action;
use crate::console::model::Model;
use crate::console::panes::map::{self, Framing};
use crate::console::state::Focus;
use crate::desk::{Act, CallId, Desk, Event, Record};
use crate::map::{Found, Scene, View, World, whole_country};
use crate::position::LatLon;
use crate::text::t;

const ZOOM_STEP: f64 = 1.6;
const HOME_ACROSS_M: f64 = 150_000.0;

#[derive(Default)]
pub struct Map {
    /// It fills the screen.
    pub is_full: bool,
    /// What it shows while there is no position.
    home: Option<LatLon>,
    cameras: HashMap<Option<CallId>, Camera>,
    /// Where the mouse was last seen while dragging.
    dragging: Option<Position>,
}

#[derive(Default)]
struct Camera {
    centre: Option<World>,
    scale: Option<f64>,
    shows_surroundings: bool,
    pin: Option<Found>,
}

impl Camera {
    fn framing(&self) -> Framing {
        match self {
            Self { centre: Some(_), .. } => Framing::Panned,
            Self { scale: Some(_), .. } => Framing::Zoomed,
            Self { shows_surroundings: true, .. } => Framing::Surroundings,
            _ => Framing::Fix,
        }
    }
}

impl Map {
    pub fn new(home: Option<LatLon>) -> Self {
        Self { home, ..Self::default() }
    }

    /// `area` is where the map lies on the screen.
    pub fn press(&mut self, action: Action, model: &Model, area: Rect) -> Option<Vec<Request>> {
        let focus = |focus| Some(vec![Request::Focus(focus)]);
        match (action, model.selection.focus) {
            (Action::Move(right, down), Focus::Cursor(at)) => {
                return focus(self.move_cursor(at, [right, down].map(f64::from), model, area));
            }
            (Action::Pan(right, down), Focus::Cursor(at)) => {
                return focus(self.move_cursor(
                    at,
                    [8 * right, 4 * down].map(f64::from),
                    model,
                    area,
                ));
            }
            (Action::Take, Focus::Cursor(at)) => {
                self.hold(self.view(model, area), model);
                self.camera_mut(model).pin = Some(Found::point(at, t("Marked").into()));
                return focus(Focus::Calls);
            }
            (Action::Back | Action::Cursor, Focus::Cursor(_)) => return focus(Focus::Calls),
            (Action::Cursor, _) => {
                let view = self.view(model, area);
                return focus(Focus::Cursor(view.point_at(view.cols / 2, view.rows / 2)));
            }
            (Action::GoTo, _) => return Some(vec![open(GoTo::new(model))]),
            (Action::Move(right, down) | Action::Pan(right, down), _) => {
                let view = self.view(model, area);
                let step = |sign: i8, cells: usize| f64::from(sign) * (cells / 6).max(1) as f64;
                self.hold(view.panned(step(right, view.cols), step(down, view.rows)), model);
            }
            (Action::Back, _) => {
                if self.camera_mut(model).pin.take().is_none() {
                    self.is_full = false;
                }
            }
            (Action::Zoom(steps), _) => self.zoom(steps, model, area),
            (Action::Fit, _) => {
                let camera = self.camera_mut(model);
                camera.shows_surroundings =
                    camera.framing() == Framing::Fix && model.shown().is_some();
                (camera.centre, camera.scale) = (None, None);
            }
            (Action::FullMap, _) => self.is_full = !self.is_full,
            _ => return None,
        }
        Some(Vec::new())
    }

    /// A click places the cursor, a drag pans, and the wheel zooms.
    pub fn point(&mut self, mouse: MouseEvent, model: &Model, area: Rect) -> Option<Request> {
        let at = Position::new(mouse.column, mouse.row);
        match (mouse.kind, self.dragging) {
            (MouseEventKind::ScrollUp, _) if area.contains(at) => self.zoom(1, model, area),
            (MouseEventKind::ScrollDown, _) if area.contains(at) => self.zoom(-1, model, area),
            (MouseEventKind::Down(Left), _) if area.contains(at) => {
                self.dragging = Some(at);
                if let Focus::Cursor(_) = model.selection.focus {
                    let view = self.view(model, area);
                    let row = usize::from(at.y - area.y).min(view.rows - 1);
                    let point = view.point_at((at.x - area.x).into(), row);
                    return Some(Request::Focus(Focus::Cursor(point)));
                }
            }
            (MouseEventKind::Drag(Left), Some(from)) => {
                let [right, down] = [(from.x, at.x), (from.y, at.y)]
                    .map(|(from, to)| f64::from(from) - f64::from(to));
                self.hold(self.view(model, area).panned(right, down), model);
                self.dragging = Some(at);
            }
            (MouseEventKind::Up(_), _) => self.dragging = None,
            _ => {}
        }
        None
    }

    pub fn receive(&mut self, record: &Record, model: &Model) -> Option<Request> {
        match record.event {
            Event::Acted { call, act: Act::Close } => {
                self.cameras.remove(&Some(call));
                None
            }
            // The mark has become the X.
            Event::Acted { call, act: Act::StatePlace { .. } }
                if record.by.desk() == Some(&model.calls.name) =>
            {
                self.cameras.remove(&Some(call));
                (model.selection.call == Some(call)).then_some(Request::Focus(Focus::Calls))
            }
            _ => None,
        }
    }

    /// A marked road's stretch follows the fix.
    pub fn keep_road_in_step(&mut self, model: &Model) {
        let pin = self.cameras.get_mut(&model.selection.call).and_then(|it| it.pin.as_mut());
        pin.into_iter().for_each(|pin| pin.narrow(model.area()));
    }

    pub fn forget_calls_not_at(&mut self, desk: &Desk) {
        self.cameras.retain(|call, _| call.is_none_or(|call| desk.call(call).is_some()));
    }

    pub fn go_to(&mut self, found: Found, model: &Model) -> Request {
        *self.camera_mut(model) = Camera { pin: Some(found), ..Camera::default() };
        Request::Focus(Focus::Calls)
    }

    /// The mark on the selected call's map.
    pub fn pin(&self, model: &Model) -> Option<&Found> {
        self.camera(model)?.pin.as_ref()
    }

    pub fn pane<'a>(&'a self, model: &'a Model, area: Rect) -> map::Map<'a> {
        let Model { look, ref keys, ref formats, ref atlas, .. } = *model;
        let (pin, focus, shown) = (self.pin(model), model.selection.focus, model.shown());
        let scene = scene(model, pin);
        let view = self.view_of(&scene, model, area);
        let framing = self.framing(model);
        map::Map { look, keys, formats, atlas, focus, shown, pin, scene, view, framing }
    }

    pub fn view(&self, model: &Model, area: Rect) -> View {
        self.view_of(&scene(model, self.pin(model)), model, area)
    }

    fn view_of(&self, scene: &Scene, model: &Model, area: Rect) -> View {
        let size = (usize::from(area.width).max(1), usize::from(area.height).max(1));
        let fitted = match self.framing(model) {
            Framing::Surroundings => model.atlas.surroundings(scene, size),
            _ => model.atlas.fit(scene, size),
        };
        let fitted = fitted.unwrap_or_else(|| match self.home {
            Some(centre) => View::across(centre, HOME_ACROSS_M, size),
            None => whole_country(size),
        });
        let Some(camera) = self.camera(model) else { return fitted };
        // Zoomed but not panned, the map keeps the point to pass on in the middle.
        let followed =
            camera.pin.as_ref().map(|pin| pin.at).or(model.shown().map(|shown| shown.point));
        let centre = camera.centre.or(camera.scale.and(followed).map(World::from));
        View {
            centre: centre.unwrap_or(fitted.centre),
            ..fitted.scaled(camera.scale.unwrap_or(fitted.scale))
        }
    }

    fn framing(&self, model: &Model) -> Framing {
        self.camera(model).map_or(Framing::Fix, Camera::framing)
    }

    fn camera(&self, model: &Model) -> Option<&Camera> {
        self.cameras.get(&model.selection.call)
    }

    fn camera_mut(&mut self, model: &Model) -> &mut Camera {
        self.cameras.entry(model.selection.call).or_default()
    }

    fn hold(&mut self, view: View, model: &Model) {
        let camera = self.camera_mut(model);
        (camera.centre, camera.scale) = (Some(view.centre), Some(view.scale));
    }

    fn zoom(&mut self, steps: i8, model: &Model, area: Rect) {
        let view = self.view(model, area);
        let zoomed = view.scaled(view.scale * ZOOM_STEP.powi(steps.into()));
        match model.selection.focus {
            Focus::Cursor(at) => self.hold(View { centre: at.into(), ..zoomed }, model),
            _ => self.camera_mut(model).scale = Some(zoomed.scale),
        }
    }

    /// The map stands still under the cursor, and follows it only at the edge.
    fn move_cursor(
        &mut self,
        at: LatLon,
        [right, down]: [f64; 2],
        model: &Model,
        area: Rect,
    ) -> Focus {
        let view = self.view(model, area);
        let moved = LatLon::from(View { centre: at.into(), ..view }.panned(right, down).centre);
        self.hold(
            if view.shows(moved) { view } else { View { centre: moved.into(), ..view } },
            model,
        );
        Focus::Cursor(moved)
    }
}

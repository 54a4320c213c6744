//! What the map shows. Each call has a camera of its own, which follows its fix until it is
//! moved by hand (safety rule 7).

use super::{Console, Focus};
use crate::desk::{Call, ReceivedFix};
use crate::map::{Found, Scene, View, World};
use crate::position::LatLon;
use crate::text::{t, tr};

const ZOOM_STEP: f64 = 1.6;
const TRAIL_LENGTH: usize = 12;
const SWEDEN: (LatLon, f64) = (LatLon::new(63.0, 17.0), 1_700_000.0);
const HOME_ACROSS_M: f64 = 150_000.0;

#[derive(Debug, Clone, Default)]
pub struct Camera {
    centre: Option<World>,
    scale: Option<f64>,
    pub pin: Option<Found>,
}

impl Console {
    pub(super) fn camera(&self) -> Option<&Camera> {
        self.cameras.get(&self.model.selection.call)
    }

    pub(super) fn camera_mut(&mut self) -> &mut Camera {
        self.cameras.entry(self.model.selection.call).or_default()
    }

    pub(super) fn pin(&self) -> Option<&Found> {
        self.camera()?.pin.as_ref()
    }

    pub(super) fn is_panned(&self) -> bool {
        self.camera().is_some_and(|camera| camera.centre.is_some())
    }

    pub(super) fn scene<'a>(&'a self) -> Scene<'a> {
        // Beside a call with no position, another call's mark could be taken for its own.
        let others = self.model.calls.desk.open_calls().filter(|call| {
            Some(call.id) != self.model.selection.call && self.model.shown().is_some()
        });
        let other_calls =
            others.filter_map(|call| Some((call.headline()?.point, call.caller_in_short())));
        let pin = self.camera().and_then(|camera| camera.pin.as_ref());
        let mut scene = Scene {
            other_calls: other_calls.collect(),
            pin: pin.map(|pin| (pin.at, pin.name.clone().unwrap_or_default())),
            cursor: if let Focus::Cursor(at) = self.model.selection.focus {
                Some(at)
            } else {
                None
            },
            ..Scene::default()
        };
        let Some(call) = self.model.call() else { return scene };
        let named = |(earlier, it): (&Call, &'a ReceivedFix)| {
            (&it.fix.shape, tr!("earlier call {}", self.model.time.format(earlier.arrived)))
        };
        scene.earlier = self.model.calls.earlier_fixes(call).into_iter().map(named).collect();
        let Some(shown) = self.model.shown() else { return scene };
        let other = call.counterpart(shown);
        let is =
            |one: Option<&ReceivedFix>, it: &ReceivedFix| one.is_some_and(|one| one.id == it.id);
        let rival = call.disagreeing_with(shown).filter(|rival| !is(other, rival));
        let earlier = call.fixes.iter().rev().skip_while(|it| it.id != shown.id);
        let earlier = earlier.filter(|it| {
            it.fix.shape != shown.fix.shape
                && it.arcs.is_empty()
                && !is(rival, it)
                && it.fix.source.side() == shown.fix.source.side()
        });
        scene.fix = Some(&shown.fix);
        let is_current = |(_, seen): &(_, &ReceivedFix)| {
            call.reason_for(shown).is_some() && !seen.is_old(self.model.time.now)
        };
        scene.motion = call.motion().filter(is_current).map(|(motion, _)| motion);
        scene.arcs = call.arcs_of(shown).map(|arc| &arc.fix.shape).collect();
        scene.counterpart = other.map(|other| &*other.fix);
        scene.rivals.extend(rival.map(|rival| (&rival.fix.shape, tr!("fix {}", rival.id))));
        // Where a crew is heading, until the better fix has been passed on.
        let handed =
            call.better_fix_in_words().and(call.handed_fix()).filter(|it| it.id != shown.id);
        scene.handed_over = handed.map(|it| it.point);
        scene.trail.extend(earlier.take(TRAIL_LENGTH).map(|it| (&it.fix.shape, it.point)));
        scene
    }

    pub(super) fn view(&self) -> View {
        self.view_of(&self.scene())
    }

    pub(super) fn view_of(&self, scene: &Scene) -> View {
        let area = self.layout().map;
        let size = (usize::from(area.width).max(1), usize::from(area.height).max(1));
        let fitted = self.model.atlas.fit(scene, size).unwrap_or_else(|| match self.home {
            Some(centre) => View::across(centre, HOME_ACROSS_M, size),
            None => View::across(SWEDEN.0, SWEDEN.1 * size.0 as f64 / (2 * size.1) as f64, size),
        });
        let Some(camera) = self.camera() else { return fitted };
        // Zoomed but not panned, the map keeps the point to pass on in the middle.
        let followed =
            camera.pin.as_ref().map(|pin| pin.at).or(self.model.shown().map(|shown| shown.point));
        let centre = camera.centre.or(camera.scale.and(followed).map(World::from));
        View {
            centre: centre.unwrap_or(fitted.centre),
            ..fitted.scaled(camera.scale.unwrap_or(fitted.scale))
        }
    }

    pub(super) fn hold(&mut self, view: View) {
        let camera = self.camera_mut();
        (camera.centre, camera.scale) = (Some(view.centre), Some(view.scale));
    }

    pub(super) fn fit(&mut self) {
        let camera = self.camera_mut();
        (camera.centre, camera.scale) = (None, None);
    }

    pub(super) fn zoom(&mut self, steps: i8) {
        let view = self.view();
        let zoomed = view.scaled(view.scale * ZOOM_STEP.powi(steps.into()));
        match self.model.selection.focus {
            Focus::Cursor(at) => self.hold(View { centre: at.into(), ..zoomed }),
            _ => self.camera_mut().scale = Some(zoomed.scale),
        }
    }

    pub(super) fn pan(&mut self, right: i8, down: i8) {
        let view = self.view();
        let step = |sign: i8, cells: usize| f64::from(sign) * (cells / 6).max(1) as f64;
        self.hold(view.panned(step(right, view.cols), step(down, view.rows)));
    }

    pub(super) fn go_to(&mut self, found: Found) {
        self.fit();
        self.model.selection.focus = Focus::Calls;
        self.camera_mut().pin = Some(found);
    }

    pub(super) fn cursor_start(&self) -> LatLon {
        let view = self.view();
        view.point_at(view.cols / 2, view.rows / 2)
    }

    /// The map stands still under the cursor, and follows it only at the edge.
    pub(super) fn move_cursor(&mut self, right: i32, down: i32) {
        let (Focus::Cursor(at), view) = (self.model.selection.focus, self.view()) else { return };
        let (right, down) = (f64::from(right), f64::from(down));
        let moved = LatLon::from(View { centre: at.into(), ..view }.panned(right, down).centre);
        self.hold(if view.cell(view.dot_of(moved)).is_some() {
            view
        } else {
            View { centre: moved.into(), ..view }
        });
        self.model.selection.focus = Focus::Cursor(moved);
    }

    pub(super) fn pin_cursor(&mut self, at: LatLon) {
        self.hold(self.view());
        self.model.selection.focus = Focus::Calls;
        self.camera_mut().pin =
            Some(Found { at, name: None, reading: t("Marked").into(), is_exact: true });
    }
}

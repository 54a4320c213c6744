//! A call's maps: every fix, and where those are spread out, the last one from close by.

use super::on_screen::OnScreen;
use crate::desk::{Call, ReceivedFix};
use crate::map::{Atlas, Scene};
use crate::pages::SvgMap;
use crate::pages::html::{around, element, legend};
use crate::text::{t, tr};

/// A close-up is worth its room if the whole is this many times as wide.
const CLOSER: f64 = 3.0;

pub fn write(call: &Call, screen: &OnScreen, atlas: &Atlas) -> String {
    let shapes = call.fixes.iter().map(|it| (&it.fix.shape, String::new()));
    let whole = SvgMap::fitting(&Scene { rivals: shapes.collect(), ..Scene::default() }, atlas);
    let Some((whole, last)) = whole.zip(call.headline()) else { return String::new() };
    let close = SvgMap::fitting(&Scene { fix: Some(&last.fix), ..Scene::default() }, atlas)
        .filter(|close| CLOSER * close.across_m() < whole.across_m());
    let signs = legend(&[("area", "handed over"), ("unused", "other fixes")]);
    let close = close.map(|map| (map, tr!("Closer, round fix {}.", last.id)));
    let figures =
        [(whole, t("The numbers are those of the fixes.").into())].into_iter().chain(close);
    let figure = |(map, caption): (SvgMap, String)| {
        around(
            "figure",
            [signs.clone(), with_fixes(map, call, screen), element("figcaption.dim", &caption)],
        )
    };
    figures.map(figure).collect()
}

/// Where numbers would overlap, those that were handed over come first, and then the latest.
fn with_fixes(mut map: SvgMap, call: &Call, screen: &OnScreen) -> String {
    let (handed, others): (Vec<&ReceivedFix>, Vec<_>) =
        call.fixes.iter().rev().partition(|it| screen.was_handed_over(it.id));
    others.iter().for_each(|it| map.area("unused", &it.fix.shape));
    for received in &handed {
        // It would only tint the whole map.
        let is_wide = received.reach_m.is_some_and(|reach| reach > map.across_m());
        map.area(if is_wide { "area wide" } else { "area" }, &received.fix.shape);
    }
    handed.iter().for_each(|it| map.cross("point", it.point, &it.id.to_string()));
    others.iter().for_each(|it| map.dot("fix", it.point, &it.id.to_string()));
    call.fixes
        .iter()
        .flat_map(|it| it.fix.shape.masts())
        .for_each(|at| map.dot("mast", at, t("mast")));
    map.finish()
}

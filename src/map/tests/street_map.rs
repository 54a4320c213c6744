//! What is drawn from a street map, in each schema.

use super::*;
use crate::map::samples::SCHEMAS;

fn marks(picture: &Picture, foreground: Foreground) -> usize {
    count(picture, |cell| cell.foreground == foreground && cell.glyph != ' ')
}

#[test]
fn numbers_lines_and_names_are_drawn_each_at_its_scale() {
    for (schema, (_folder, atlas)) in SCHEMAS.map(|schema| (schema, sample(schema))) {
        let picture = |centre, across_m| around(&atlas, centre, across_m, Style::default());
        for (centre, across_m, shown, hidden) in [
            (at(-1e3, 1e3), 9_000.0, "[E4] [E20] [274] Kråkberget", "Storgatan"),
            (at(-500.0, 3e3), 3_000.0, "Lilltjärnen", "Långsjön"),
            (at(1e3, -3e3), 6_000.0, "Gråfjärden Måsholmen", "Gråleden"),
            (at(1e3, 990.0), 2_000.0, "[274]", "[E4]"),
            (at(250.0, 0.0), 800.0, "Storgatan Olofs □ Norra Sjömanskyrkan", "20-24"),
            (at(290.0, 0.0), 250.0, "20-24 7 A", "Vaxholm"),
        ] {
            let text = picture(centre, across_m).to_string();
            assert!(shown.split(' ').all(|name| text.contains(name)), "{schema:?} {shown}\n{text}");
            assert!(!text.contains(hidden), "{schema:?} {hidden}\n{text}");
        }
        let town = picture(at(250.0, 0.0), 800.0);
        assert!(marks(&town, Foreground::Metro) > 20 && marks(&town, Foreground::Railway) > 20);
        assert!(marks(&picture(at(1e3, -3e3), 6_000.0), Foreground::Ferry) > 10, "{schema:?}");
        assert!(marks(&picture(at(170.0, -170.0), 700.0), Foreground::Street) > 0);
    }
}

#[test]
fn no_name_covers_the_outline_of_the_callers_area() {
    let (_folder, atlas) = sample(Schema::OpenMapTiles);
    let fix = Fix::from(circle(at(260.0, 20.0), 40.0));
    let scene = Scene { fix: Some(&fix), ..Scene::default() };
    let view = View::across(fix.shape.point(), 300.0, (80, 24));
    let [full, bare] = [&atlas, &built_in()].map(|it| it.draw(&view, &scene, Style::default()));
    assert!(marks(&full, Foreground::HouseNumber) > 0);
    assert_eq!(marks(&full, Foreground::Outline), marks(&bare, Foreground::Outline));
}

//! How much of the map a fix takes, and what else is in sight.

use super::*;

/// The larger of its shares of the width and the height. All of it must be in sight.
fn share(view: &View, shape: &Shape) -> f64 {
    let outlines = shape.exact_outlines();
    let dots = view.path(outlines.iter().flat_map(|outline| outline.points()));
    assert!(dots.iter().all(|dot| view.cell(*dot).is_some()), "{shape:?}");
    let along = |axis: usize| {
        let all = dots.iter().map(|dot| dot[axis]);
        let span = all.clone().fold(f64::MIN, f64::max) - all.fold(f64::MAX, f64::min);
        span / view.dots()[axis] as f64
    };
    along(0).max(along(1))
}

fn shapes(size_m: f64) -> [Shape; 5] {
    let corners = [0.0, 100.0, 230.0].map(|way| VAXHOLM.travel(way, size_m)).to_vec();
    let arc = |inner_m, outer_m, sweep_deg| Shape::Arc {
        mast: VAXHOLM,
        inner_m,
        outer_m,
        start_deg: 70.0,
        sweep_deg,
    };
    [
        circle(VAXHOLM, size_m),
        Shape::ellipse(VAXHOLM, size_m, size_m / 4.0, 30.0),
        Shape::Polygon { outer: corners, holes: vec![] },
        arc(0.0, 1.2 * size_m, 120.0),
        arc(6.0 * size_m, 6.2 * size_m, 20.0),
    ]
}

#[test]
fn a_fix_of_any_size_and_shape_fills_a_good_part_of_the_map_whatever_lies_beside_it() {
    let network = Fix::from(samples::arc_from(0.0, 4_700.0));
    let trail = [150.0, 300.0].map(|metres| VAXHOLM.travel(200.0, metres)).to_vec();
    for shape in [5.0, 12.0, 50.0, 300.0, 2_000.0, 35_000.0].into_iter().flat_map(shapes) {
        let fix = Fix { trail: trail.clone(), ..shape.into() };
        let crowded = Scene {
            counterpart: Some(&network),
            handed_over: Some(VAXHOLM.travel(45.0, 340.0)),
            vehicle: Some(&fix),
            ..scene_of(&fix)
        };
        for (scene, size) in [scene_of(&fix), crowded].iter().flat_map(|it| SIZES.map(|n| (it, n)))
        {
            let share = share(&built_in().fit(scene, size).unwrap(), &fix.shape);
            assert!((0.44..0.75).contains(&share), "{share} of {size:?}: {:?}", fix.shape);
        }
    }
}

#[test]
fn a_mast_is_fitted_only_if_it_is_near_its_arc() {
    for (shape, is_in_sight) in [(samples::arc(), true), (far_arc(), false)] {
        let view = built_in().fit(&scene_of(&shape.into()), SIZES[0]).unwrap();
        assert_eq!(view.shows(VAXHOLM), is_in_sight);
    }
}

#[test]
fn a_conflict_shows_both_points() {
    let (fix, rival) = (circle(VAXHOLM, 12.0).into(), circle(VAXHOLM.travel(10.0, 9e3), 200.0));
    let scene = Scene { rivals: vec![(&rival, String::new())], ..scene_of(&fix) };
    let view = built_in().fit(&scene, SIZES[0]).unwrap();
    assert!(view.shows(VAXHOLM) && view.shows(rival.point()));
}

#[test]
fn the_surroundings_hold_the_networks_area_its_mast_the_point_handed_over_and_a_place() {
    let (network, handed_over) = (Fix::from(far_arc()), VAXHOLM.travel(120.0, 30_000.0));
    let fix = circle(network.shape.point(), 12.0).into();
    let scene =
        Scene { counterpart: Some(&network), handed_over: Some(handed_over), ..scene_of(&fix) };
    let view = built_in().surroundings(&scene, SIZES[0]).unwrap();
    assert!(share(&view, &network.shape) > 0.0 && view.shows(VAXHOLM) && view.shows(handed_over));

    let fix = Fix::from(circle(KIRUNA.travel(0.0, 3_000.0), 12.0));
    let nearest = places::nearest(fix.shape.point()).unwrap().at;
    assert!(built_in().surroundings(&scene_of(&fix), SIZES[0]).unwrap().shows(nearest));
}

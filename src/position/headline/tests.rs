//! The choice, on fixes that are laid out by hand. Places are metres east of Vaxholm.

use proptest::prelude::*;

use super::*;
use crate::position::samples::{self, VAXHOLM, circle, seeded};
use crate::position::{Fix, Shape, Source, Spread, Warning};

fn network(east_m: f64, radius_m: f64) -> Fix {
    Fix { confidence: Some(67), ..circle(VAXHOLM.travel(90.0, east_m), radius_m).into() }
}

fn handset(east_m: f64) -> Fix {
    Fix { source: Source::Aml, ..network(east_m, 10.0) }
}

fn arc_from(way: f64, inner_m: f64) -> Fix {
    Fix { confidence: Some(90), ..samples::arc_from(way, inner_m).into() }
}

/// Each fix with its second. They are numbered from 1.
fn weigh<T>(fixes: &[(u32, Fix)], read: impl Fn(&Weighing) -> T) -> T {
    let spreads: Vec<Spread> = fixes.iter().map(|(_, fix)| Spread::of(fix)).collect();
    let evidence = fixes.iter().zip(&spreads).zip(1..).map(|(((second, fix), spread), number)| {
        Evidence::new(FixId::Attempt(number), fix, spread, f64::from(*second))
    });
    read(&Weighing::new(evidence.collect()))
}

/// "2: the most precise; against 1; moving E at about 80 km/h".
fn verdict(fixes: &[(u32, Fix)]) -> String {
    let Headline { fix, reason, rival, motion } = weigh(fixes, |it| it.headline().unwrap());
    let rival = rival.map(|rival| format!("; against {rival}")).unwrap_or_default();
    let motion = motion.map(|it| format!("; moving {}", it.in_words())).unwrap_or_default();
    format!("{fix}: {}{rival}{motion}", reason.in_words())
}

/// A fix every 15 s.
fn series(fixes: impl IntoIterator<Item = Fix>) -> Vec<(u32, Fix)> {
    (0..).step_by(15).zip(fixes).collect()
}

fn track(places: &[f64], radius_m: f64) -> Vec<(u32, Fix)> {
    series(places.iter().map(|east_m| network(*east_m, radius_m)))
}

#[test]
fn confidence_counts_as_much_as_size() {
    let fix = |radius_m, percent| Fix { confidence: Some(percent), ..network(0.0, radius_m) };
    assert_eq!(verdict(&series([fix(120.0, 95), fix(100.0, 5)])), "1: 1 later fix agrees");
    assert_eq!(verdict(&series([fix(100.0, 5), fix(120.0, 95)])), "2: the most precise");
}

#[test]
fn a_precise_fix_stands_for_as_long_as_coarser_ones_fit_it() {
    let coarse = [300.0, -280.0, 90.0].into_iter().cycle().map(|east_m| network(east_m, 200.0));
    let fixes = series([handset(0.0)].into_iter().chain(coarse.take(120)));
    assert_eq!(verdict(&fixes), "1: 120 later fixes agree");
}

#[test]
fn of_fixes_that_are_about_as_good_the_newest_leads() {
    let fixes = [(0, network(0.0, 100.0)), (60, network(50.0, 115.0))];
    assert_eq!(verdict(&fixes), "2: the newest");
}

#[test]
fn a_fix_within_reach_but_elsewhere_takes_over_with_no_alarm() {
    assert_eq!(
        verdict(&[(0, handset(0.0)), (30, network(900.0, 200.0))]),
        "2: caller has moved on"
    );
}

#[test]
fn one_miss_among_many_is_chance_and_two_rule_a_fix_out() {
    let after = |places: &[f64]| {
        let later = places.iter().map(|east_m| network(*east_m, 200.0));
        verdict(&series([handset(0.0)].into_iter().chain(later)))
    };
    assert_eq!(after(&[0.0, 550.0, 100.0]), "1: 2 later fixes agree");
    assert_eq!(after(&[550.0, 560.0, 400.0]), "4: caller has moved on");
}

#[test]
fn one_miss_by_a_method_that_then_falls_silent_lapses_unless_only_vague_fixes_follow() {
    let after = |radius_m| {
        let odd = Fix { method: Some("CELL".into()), ..network(900.0, 250.0) };
        verdict(&series([handset(0.0), odd, network(0.0, radius_m), network(50.0, radius_m)]))
    };
    assert_eq!(after(200.0), "1: 2 later fixes agree");
    assert_eq!(after(2_000.0), "2: 2 later fixes agree");
}

#[test]
fn a_track_gives_speed_and_heading_and_then_fresh_outranks_precise() {
    let fixes =
        series([network(0.0, 200.0), handset(330.0), network(660.0, 200.0), network(990.0, 200.0)]);
    assert_eq!(verdict(&fixes), "4: newest on the move; moving E at about 80 km/h");
}

#[test]
fn two_fixes_or_a_single_jump_make_no_track() {
    assert_eq!(verdict(&track(&[0.0, 330.0], 30.0)), "2: the newest");
    assert_eq!(verdict(&track(&[0.0, 0.0, 330.0, 330.0, 330.0], 30.0)), "5: the newest");
}

#[test]
fn a_stop_ends_the_motion_and_a_fix_from_there_stands() {
    let mut fixes = track(&[0.0, 330.0, 660.0, 660.0], 30.0);
    assert!(verdict(&fixes[..3]).contains("moving"));
    fixes.extend([(60, network(700.0, 200.0)), (200, network(600.0, 200.0))]);
    assert_eq!(verdict(&fixes), "4: 2 later fixes agree");
}

#[test]
fn a_stated_speed_counts_at_once() {
    let stating = |speed| Fix { speed_m_s: Some(speed), heading_deg: Some(45.0), ..handset(0.0) };
    let after = |speed| verdict(&[(0, stating(speed)), (20, network(300.0, 200.0))]);
    assert_eq!(after(22.0), "2: newest on the move; moving NE at about 80 km/h");
    assert_eq!(after(0.3), "1: 1 later fix agrees");
}

#[test]
fn a_handset_far_from_the_network_is_flagged_however_often_it_repeats_itself() {
    let (cell, wrong) = (network(0.0, 900.0), handset(15_000.0));
    let fixes = [(0, cell.clone()), (5, wrong.clone()), (300, wrong), (900, cell)];
    assert_eq!(verdict(&fixes[..2]), "1: finer one is in doubt; against 2");
    assert_eq!(verdict(&fixes[..3]), "1: finer one is in doubt; against 3");
    assert_eq!(verdict(&fixes), "4: finer one is in doubt; against 3");
}

#[test]
fn a_handset_within_reach_is_flagged_while_the_network_stays_put() {
    let (cell, near) = (network(0.0, 200.0), handset(1_500.0));
    let fixes = [(0, cell.clone()), (30, cell.clone()), (55, near), (90, cell), (95, handset(0.0))];
    assert_eq!(verdict(&fixes[..3]), "2: finer one is in doubt; against 3");
    assert_eq!(verdict(&fixes[..4]), "4: finer one is in doubt; against 3");
    assert_eq!(verdict(&fixes), "5: the newest", "the handset has come right");
}

#[test]
fn a_wild_network_fix_leads_only_when_the_next_bears_it_out() {
    let fixes = track(&[0.0, 50.0, 20_000.0, 20_050.0], 200.0);
    assert_eq!(verdict(&fixes[..3]), "2: the newest; against 3");
    assert_eq!(verdict(&fixes), "4: the newest");
    assert_eq!(verdict(&fixes[1..3]), "2: the newest; against 1");
}

#[test]
fn a_cell_database_tells_only_of_the_start_of_the_call() {
    let cell = Fix { warnings: vec![Warning::CellDatabase], ..network(0.0, 300.0) };
    let fixes = [(0, cell.clone()), (100, handset(2_500.0)), (101, cell)];
    assert_eq!(verdict(&fixes), "2: the most precise");
}

#[test]
fn each_other_fix_is_told_why_it_was_passed_over() {
    use PassedOver::*;
    let memory = Fix { warnings: vec![Warning::LastKnown], ..network(9_000.0, 5.0) };
    let fixes = [
        (0, network(-900.0, 20.0)),
        (100, network(0.0, 95.0)),
        (190, network(10.0, 100.0)),
        (195, handset(30_000.0)),
        (200, network(10.0, 100.0)),
        (201, memory),
        (202, network(0.0, 900.0)),
    ];
    let verdicts = weigh(&fixes, |it| it.passed_over(it.headline().unwrap().fix));
    let verdicts: Vec<PassedOver> = verdicts.into_iter().map(|(_, why)| why).collect();
    assert_eq!(verdicts, [RuledOut(FixId::Attempt(5)), Older, Same, Stray, LastKnown, Coarser]);
}

fn crossing(arcs: &[Fix]) -> Option<Crossing> {
    weigh(&series(arcs.iter().cloned()), |it| it.crossing())
}

#[test]
fn arcs_from_different_masts_cross_round_the_caller() {
    let Crossing { fix: Fix { shape, .. }, arcs, as_of } =
        crossing(&[arc_from(0.0, 4_700.0), arc_from(100.0, 4_700.0)]).unwrap();
    assert!(shape.contains(VAXHOLM) && shape.reach_m().unwrap() < 900.0, "{shape:?}");
    assert_eq!((arcs, as_of), ([2, 1].map(FixId::Attempt).to_vec(), FixId::Attempt(1)));
}

#[test]
fn repeats_never_make_a_crossing_smaller_and_one_mast_makes_none() {
    let two = [arc_from(0.0, 4_700.0), arc_from(100.0, 4_700.0)];
    let size = |arcs: &[Fix]| crossing(arcs).unwrap().fix.shape.area_m2().round();
    assert_eq!(size(&two.iter().cycle().take(12).cloned().collect::<Vec<_>>()), size(&two));
    assert_eq!(crossing(&[arc_from(0.0, 4_700.0), arc_from(0.0, 4_500.0)]), None);
}

#[test]
fn an_arc_that_is_a_step_out_gives_no_sliver() {
    let arcs = [arc_from(0.0, 4_700.0), arc_from(120.0, 4_700.0), arc_from(240.0, 5_350.0)];
    assert!(crossing(&arcs).unwrap().fix.shape.reach_m().unwrap() > 400.0);
}

#[test]
fn rings_that_cross_twice_give_two_parts() {
    let ring = |way| match arc_from(way, 4_700.0).shape {
        Shape::Arc { mast, inner_m, outer_m, .. } => {
            Shape::Arc { mast, inner_m, outer_m, start_deg: 0.0, sweep_deg: 360.0 }.into()
        }
        _ => unreachable!(),
    };
    // From some sides a part lies where the search begins and ends.
    for way in (0..360).step_by(30).map(f64::from) {
        let shape = crossing(&[ring(way), ring(way + 80.0)]).unwrap().fix.shape;
        assert!(shape.parts().len() == 2 && shape.contains(VAXHOLM), "{way}");
    }
}

#[test]
fn an_arc_whose_width_is_in_doubt_crosses_in_its_wider_reading_and_hands_on_its_warning() {
    let mut narrow = arc_from(0.0, 4_700.0);
    (narrow.other_reading, narrow.warnings) =
        (Some(narrow.shape.clone()), vec![Warning::StopAngleUnconfirmed]);
    if let Shape::Arc { sweep_deg, .. } = &mut narrow.shape {
        *sweep_deg = 5.0;
    }
    let fix = crossing(&[narrow, arc_from(100.0, 4_700.0)]).unwrap().fix;
    assert!(fix.shape.contains(VAXHOLM) && fix.warnings.contains(&Warning::StopAngleUnconfirmed));
}

#[test]
fn arcs_of_a_moving_caller_are_not_crossed() {
    let driving = Fix { speed_m_s: Some(20.0), ..arc_from(0.0, 4_700.0) };
    assert_eq!(crossing(&[driving, arc_from(100.0, 4_700.0)]), None);
}

#[test]
fn after_a_change_of_range_arcs_are_crossed_only_when_a_mast_comes_back() {
    let [far, near, other] =
        [arc_from(0.0, 5_800.0), arc_from(0.0, 4_700.0), arc_from(100.0, 4_700.0)];
    let arcs = [far, near.clone(), other, near];
    assert!(crossing(&arcs[..3]).is_none() && crossing(&arcs).is_some());
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn any_fixes_give_one_headline_and_a_verdict_on_each_other(
        drawn in prop::collection::vec((0..300_u32, 0..4, -3e4..3e4_f64, 0.0..6e3_f64, 0..=100_u8), 1..12)
    ) {
        let fixes: Vec<(u32, Fix)> = drawn.iter().map(|&(second, kind, place, size, percent)| {
            let fix = match kind {
                0 => handset(place),
                1 => network(place, size),
                2 => arc_from(place.abs() % 360.0, size),
                _ => Shape::Point { at: VAXHOLM.travel(0.0, place) }.into(),
            };
            (second, Fix { confidence: Some(percent), ..fix })
        }).collect();
        let (headline, others, crossing) = weigh(&fixes, |it| {
            let headline = it.headline().unwrap();
            (headline, it.passed_over(headline.fix), it.crossing())
        });
        prop_assert_eq!(others.len(), fixes.len() - 1);
        prop_assert_ne!(headline.rival, Some(headline.fix));
        prop_assert!(headline.motion.is_none_or(|it| it.speed_m_s.is_finite()));
        prop_assert!(crossing.is_none_or(|it| it.fix.shape.contains(it.fix.shape.point())));
    }
}

use wearout_bondgraph::{Expr, GROUND};
use wearout_sim_core::{Control, Statistic};

use crate::rig::{Rig, assert_close, dc, heater, heater_dose, plan, run};

#[test]
fn self_heating_is_fed_back_and_the_end_is_located_between_report_times() {
    let simulator = heater(|_| 1e-3.into(), |_| 0.2.into()).simulator();
    for (duration_h, points) in [(500.0, 2), (600.0, 7), (1e7, 3)] {
        let summary = run(&simulator, &plan(duration_h, points, 1));
        assert_close(
            summary.b_life(0.5).hours.unwrap(),
            1e3 * heater_dose(0.2, 0.5),
            1e-5,
        );
        assert_eq!(summary.causes, [("ratio".to_owned(), 1)]);
    }
    let summary = run(&simulator, &plan(600.0, 7, 1));
    for (time_h, ratio) in summary.time_h.iter().zip(&summary.signals[0].p50).skip(1) {
        assert_close(1e3 * heater_dose(0.2, ratio.recip()), *time_h, 1e-5);
    }
}

#[test]
fn a_life_may_be_censored_or_over_at_once() {
    let mut rig = heater(|_| 1e-3.into(), |_| 0.0.into());
    assert_eq!(
        run(&rig.simulator(), &plan(499.0, 5, 1)).b_life(0.5).hours,
        None
    );
    rig.limit("ratio", 0.9);
    assert_eq!(
        run(&rig.simulator(), &plan(499.0, 5, 1)).b_life(0.5).hours,
        Some(0.0)
    );
}

#[test]
fn a_spent_part_stops_while_another_goes_on() {
    let mut rig = heater(|_| 1e-2.into(), |_| 0.0.into());
    let other = rig.system.unknown("other");
    rig.falling_state(other, -1e-6 * &rig.system.signals[0].value);
    rig.signal("other", other);
    let summary = run(&rig.simulator(), &plan(500.0, 2, 1));
    assert_close(summary.signals[0].p50[1], 1000.0, 1e-6);
    assert_close(
        summary.signals[1].p50[1],
        1.0 - 1e-4 * 1e3_f64.ln() - 1e-3 * (500.0 - 99.9),
        1e-5,
    );
    assert_eq!(
        summary.spent,
        [("part0".to_owned(), 1), ("part1".to_owned(), 0)]
    );
}

#[test]
fn losing_regulation_ends_a_life() {
    let mut rig = Rig::default();
    let (g, var) = (rig.system.unknown("g"), rig.system.unknown("drive"));
    let supply = wearout_bondgraph::Waveform::Constant(Expr::from(g) * var);
    rig.source("out", supply)
        .resistor("out", GROUND, 1.0)
        .observe_node("out");
    rig.falling_state(g, (-1e-3).into());
    let error = &rig.system.signals[0].value / 0.6 - 1.0;
    rig.system.control = Some(Control {
        var,
        range: (0.0, 1.0),
        error,
        dynamics: None,
    });
    let summary = run(&rig.simulator(), &plan(700.0, 2, 1));
    assert_close(summary.b_life(0.5).hours.unwrap(), 400.0, 1e-5);
    assert_close(summary.signals[0].p50[1], 0.3, 1e-6);
    assert_eq!(summary.causes[0].0, "regulation");
}

#[test]
fn a_sample_that_cannot_be_solved_is_counted_and_harms_no_other() {
    let mut rig = Rig::default();
    let (g, input) = (rig.system.unknown("g"), rig.uniform("x", -1.0, 3.0));
    rig.source("in", dc(1.0))
        .resistor("in", "out", input.sqrt())
        .resistor("out", GROUND, 1.0);
    let probe = rig.probes().voltage("out", GROUND).unwrap();
    let volts = rig.system.measure(&probe, Statistic::Mean);
    rig.falling_state(g, -1e-3 * (1.0 + input.sqrt()) * volts);
    rig.signal("ratio", 1.0 / Expr::from(g));
    rig.limit("ratio", 2.0);
    let (simulator, plan) = (rig.simulator(), plan(800.0, 3, 40));
    let unsolvable = (0..40)
        .filter(|&sample| simulator.sample(&plan, sample).values[0] < 0.0)
        .count();
    let summary = run(&simulator, &plan);
    assert!(
        unsolvable > 0
            && summary.unfinished_count == unsolvable
            && summary.lives_h.len() == 40 - unsolvable
    );
    summary
        .lives_h
        .iter()
        .for_each(|&life| assert_close(life, 500.0, 1e-5));
}

#[test]
fn a_life_stands_when_the_solver_gives_up_after_its_end() {
    let mut rig = Rig::default();
    let g = rig.system.unknown("g");
    let ohms = rig.system.define("ohms", (Expr::from(g) - 0.25).sqrt());
    rig.source("in", dc(1.0))
        .resistor("in", "out", ohms)
        .resistor("out", GROUND, 1.0)
        .observe_node("out");
    rig.falling_state(g, (-1e-3).into());
    rig.limit("Mean", 2.0 / 3.0);
    let summary = run(&rig.simulator(), &plan(900.0, 10, 1));
    assert_close(summary.b_life(0.5).hours.unwrap(), 500.0, 1e-5);
    assert_eq!(
        (
            summary.unfinished_count,
            summary.time_h.len(),
            summary.duration_h
        ),
        (1, 8, 900.0)
    );
}

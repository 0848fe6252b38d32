//! Profiles against stepping through every row with the closed form.

use std::f64::consts::TAU;

use wearout_bondgraph::{Expr, GROUND};
use wearout_sim_core::{Distribution, Error, Profile, Simulator, Watch};

use crate::rig::{Rig, assert_close, heater, heater_dose, plan, run, sine};

/// Hours, temperature, heating, and whether the circuit is on.
type Row = (f64, f64, f64, bool);

/// Doubles every 10 degrees, but has a floor at 15.
fn pace(degrees: f64) -> f64 {
    (0.07 * degrees.max(15.0)).exp()
}

fn rig(k: f64, rows: &[Row]) -> Rig {
    let mut rig = heater(
        |rig| {
            k * (0.07 * Expr::from(rig.system.input("degrees", Distribution::Fixed(0.0))).max(15.0))
                .exp()
        },
        |rig| rig.system.input("heating", Distribution::Fixed(0.0)).into(),
    );
    let column = |path, value: fn(&Row) -> f64| {
        (
            rig.system.find_input(path).unwrap(),
            rows.iter().map(|row| Some(value(row))).collect(),
        )
    };
    rig.system.profile = Some(Profile {
        durations_h: rows.iter().map(|row| row.0).collect(),
        columns: vec![
            column("degrees", |row| row.1),
            column("heating", |row| row.2),
        ],
        powered: rows.iter().map(|row| row.3).collect(),
    });
    rig
}

fn stepped_life_h(k: f64, rows: &[Row]) -> f64 {
    let (mut g, mut age_h) = (1.0, 0.0);
    for &(hours, degrees, heating, powered) in rows.iter().cycle() {
        let (heating, rate) = (if powered { heating } else { 0.0 }, k * pace(degrees));
        let dose = heater_dose(heating, g) + rate * hours;
        if dose >= heater_dose(heating, 0.5) {
            return age_h + (heater_dose(heating, 0.5) - heater_dose(heating, g)) / rate;
        }
        for _ in 0..8 {
            g += (heater_dose(heating, g) - dose) * (1.0 + heating / g);
        }
        age_h += hours;
    }
    unreachable!("the rows repeat for ever")
}

fn life_h(rig: &Rig, duration_h: f64) -> f64 {
    run(&rig.simulator(), &plan(duration_h, 3, 1))
        .b_life(0.5)
        .hours
        .unwrap()
}

fn year() -> Vec<Row> {
    let row = |hour: f64| {
        let (season, day) = ((TAU * hour / 8760.0).cos(), (TAU * hour / 24.0).cos());
        (
            1.0,
            15.0 - 14.0 * season - 6.0 * day,
            0.1 + 0.09 * (0.37 * hour).sin(),
            day > -0.8,
        )
    };
    (0..8760).map(|hour| row(f64::from(hour))).collect()
}

#[test]
fn a_few_steps_give_the_stepped_life_however_often_they_repeat() {
    let rows = [
        (800.0, 20.0, 0.0, true),
        (300.0, 50.0, 0.5, true),
        (1300.0, 30.0, 0.5, false),
    ];
    for k in [1e-3, 1e-4, 2e-5, 5e-6, 1e-6, 1e-7] {
        let expected = stepped_life_h(k, &rows);
        assert_close(life_h(&rig(k, &rows), 1.3 * expected), expected, 2e-3);
    }
}

#[test]
fn an_hourly_year_gives_the_stepped_life_from_weeks_to_decades() {
    let rows = year();
    for k in [3e-4, 3e-5, 8e-6, 2e-6, 1e-6, 6e-7] {
        let expected = stepped_life_h(k, &rows);
        assert_close(life_h(&rig(k, &rows), 1.3 * expected), expected, 2e-3);
    }
}

#[test]
fn limits_and_watches_see_the_worst_row_in_which_the_circuit_is_on() {
    let mut rows = year();
    (rows[5000], rows[6000]) = ((1.0, 30.0, 3.0, true), (1.0, 90.0, 9.0, false));
    let mut rig = rig(1e-6, &rows);
    let [degrees, heating] =
        ["degrees", "heating"].map(|path| Expr::from(rig.system.find_input(path).unwrap()));
    rig.system.watches.push(Watch {
        name: "product".into(),
        value: &degrees * &heating,
    });
    rig.signal("stress", degrees * heating * &rig.system.signals[0].value);
    rig.limit("stress", 99.0);
    let summary = run(&rig.simulator(), &plan(1e5, 2, 1));
    assert_eq!(
        (
            summary.signals[1].p50[0],
            summary.watches[0],
            summary.causes[0].0.as_str()
        ),
        (90.0, 90.0, "stress")
    );
}

#[test]
fn more_rows_cost_a_life_no_more_solves() {
    let solves = |rows: &[Row]| {
        run(&rig(5e-7, rows).simulator(), &plan(1e5, 11, 1))
            .work
            .solves
    };
    let finer: Vec<Row> = year()
        .iter()
        .flat_map(|row| (0..4).map(|part| (0.25, row.1 + 1e-3 * f64::from(part), row.2, row.3)))
        .collect();
    assert!(solves(&finer) * 10 <= solves(&year()) * 12);
}

#[test]
fn a_row_cannot_silently_turn_a_part_negative_or_bring_one_into_being() {
    let with_farads = |usual: f64, row: f64| {
        let mut rig = Rig::default();
        let var = rig.system.input("farads", Distribution::Fixed(usual));
        rig.source("in", sine(1.0, 1.0))
            .resistor("in", "out", 1.0)
            .capacitor("out", GROUND, var)
            .observe_node("out");
        rig.system.profile = Some(Profile {
            durations_h: vec![1.0],
            columns: vec![(var, vec![Some(row)])],
            powered: vec![true],
        });
        Simulator::new(rig.system).err()
    };
    assert_eq!(with_farads(1.0, 2.0), None);
    assert_eq!(
        with_farads(1.0, -2.0),
        Some(Error::ChangedSign("C1".into()))
    );
    assert!(with_farads(0.0, 2.0).is_some());
}

#[test]
fn rows_that_wear_speeds_up_very_unequally_still_give_the_stepped_life() {
    let short = [
        (700.0, 45.0, 0.0, true),
        (100.0, 20.0, 8.0, true),
        (200.0, 30.0, 0.5, true),
    ];
    let heavy = |row: &Row| {
        (
            row.0,
            row.1,
            0.003 / row.2.powi(2) * (1.0 + row.1.abs() / 30.0),
            row.3,
        )
    };
    let long: Vec<Row> = year().iter().map(heavy).collect();
    for (rows, rates) in [
        (&short[..], [3e-6, 1e-6, 5e-7, 2e-7, 3e-8]),
        (&long, [3e-5, 8e-6, 2e-6, 6e-7, 2e-7]),
    ] {
        for k in rates {
            let expected = stepped_life_h(k, rows);
            assert_close(life_h(&rig(k, rows), 1.3 * expected), expected, 2e-3);
        }
    }
}

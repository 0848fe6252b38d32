//! MIL-HDBK-217F against the paper of Abdi and others, and against arithmetic by hand.

use std::f64::consts::SQRT_2;

use super::common::repository;
use super::*;

fn rate(document: &Value) -> f64 {
    number(&document["failures_per_million_hours"])
}

#[test]
fn the_pc_supply_and_its_what_ifs_match_the_paper() {
    let mtbf = |file: &str| Folder::new().json(&["mtbf", &repository(file)]);
    let supply = mtbf("scenarios/pc-supply.yaml");
    // The paper's πC and πV, to its three figures. Its products are cut shorter than that.
    let filters = [(4.48, 7.6), (5.87, 1.4), (4.89, 4.05), (4.11, 4.05)];
    for (index, (pi_c, pi_v)) in filters.into_iter().enumerate() {
        let product = 2.0 * 0.00012 * 1.56 * pi_c * pi_v * 10.0;
        assert_near(rate(&supply["parts"][index]), product, 0.005);
    }
    let case = |index: usize| rate(&supply["cases"][index]);
    assert_near(case(0), 1.7, 0.01);
    assert_near(case(1) - case(0), 0.107 - 0.03, 0.05);
    assert_near(case(2), 1.97, 0.01);
    assert_near(
        rate(&mtbf("scenarios/pc-supply-12v-filter.yaml")),
        0.0573,
        0.01,
    );
}

#[test]
fn a_solid_tantalum_part_takes_every_factor() {
    let text = "environment: {ambient: 60 C}\nhandbook: {environment: AUF, parts: [{name: T1, \
                style: CWR, count: 3, quality: R, capacitance: 47 uF, rated_voltage: 20 V, \
                applied_voltage: 12 V, circuit_resistance: 3 Ohm}]}";
    let by_hand = 3.0 * 0.00005 * 1.8478 * 2.4243 * 2.0 * 2.0 * 0.1 * 30.0;
    assert_near(rate(&result(&["mtbf"], text)), by_hand, 1e-4);
}

#[test]
fn a_capacitor_of_the_circuit_takes_its_stress_from_the_simulation() {
    let circuit = format!("{BUCK_BOOST}, {FIXED_DUTY}");
    let text = scenario(
        &circuit,
        &format!("{PLAIN}, parallel: 2, rating: {{voltage: 10 V}}"),
        "",
    );
    let point = steady(&[], &text);
    let stress = (point("output.mean") + SQRT_2 * point("output.ripple_rms")) / 10.0;
    let each = 0.00012 * 2200_f64.powf(0.23) * ((stress / 0.6).powi(5) + 1.0) * 10.0;
    assert_near(rate(&result(&["mtbf"], &text)), 2.0 * each, 1e-9);
}

#[test]
fn an_overstressed_part_has_no_rate() {
    let text = "handbook: {parts: [{name: bulk, style: CU, capacitance: 1 mF, rated_voltage: 10 \
                V, applied_voltage: 12 V}]}";
    attempt(&["mtbf"], text)
        .exits(2)
        .complains(&["bulk", "12 V", "overstressed"]);
}

//! `steady`, `transient`, `impedance`, `explain` and `export`.

use std::f64::consts::TAU;

use crate::common::{Folder, assert_close, repository};
use crate::{numbers, rated, words};

/// A current that charges a capacitor for ever.
const RAMP: &str = "\
version: 1
circuit:
  netlist: |
    ramp
    I1 0 out 1m
    C1 out 0 100u
  output: v(out)
capacitors:
  C1: {capacitance: 100 uF, esr: 2 Ohm}
";

#[test]
fn steady_at_an_age_is_the_run_at_that_time() {
    let folder = rated("");
    let worn = folder.json(&words("steady --age 4000h"));
    assert_close(&worn["signals"]["C1.esr"], 0.08 / 0.75, 1e-5);
    let over_life = numbers(&folder.json(&["run"])["signals"]["output.ripple_pp"]["p50"]);
    assert_close(&worn["signals"]["output.ripple_pp"], over_life[2], 1e-4);
    folder
        .run(&words("steady --age 1y"))
        .prints(&["after 8760 h", "BROKEN"]);
    folder
        .run(&words("steady --age 5y"))
        .complains(&["C1 has dried out"]);
}

#[test]
fn impedance_is_given_at_each_age() {
    let line = words("impedance --from 10Hz --to 1kHz --points 3 --age 0h,4000h --age 8000");
    let result = rated("").json(&line);
    assert_eq!(numbers(&result["frequency_hz"]), [10.0, 100.0, 1000.0]);
    assert_eq!(result["capacitors"], result["ages"][0]["capacitors"]);
    for (index, used) in [0.0, 0.5, 1.0].into_iter().enumerate() {
        let spectrum = &result["ages"][index]["capacitors"]["C1"];
        let capacitance = 470e-6 * (1.0 - 0.2 * used);
        assert_close(&spectrum["real_ohm"][1], 0.08 / (1.0 - used / 2.0), 1e-5);
        assert_close(
            &spectrum["imag_ohm"][1],
            -1.0 / (TAU * 100.0 * capacitance),
            1e-5,
        );
    }
}

#[test]
fn a_worn_transient_settles_on_the_worn_steady_state() {
    let folder = rated("");
    let start = folder.json(&words("transient --age 8000h --duration 10ms --points 3"));
    let period = &folder.json(&words("steady --age 8000h"))["waveforms"]["signals"];
    let settled = numbers(&period["L1.current"])[0];
    assert_eq!(start["signals"]["L1.current"][0], 0.0);
    assert_close(&start["signals"]["L1.current"][2], settled, 1e-3);
}

#[test]
fn a_circuit_with_no_steady_state_can_still_be_looked_at() {
    let folder = Folder::with("scenario.yaml", RAMP);
    assert_ne!(folder.run(&["steady"]).status, 0);
    let ramp = folder.json(&words("transient --duration 1s --points 3"));
    assert_close(&ramp["signals"]["output"][2], 10.002, 1e-5);
    assert_close(
        &folder.json(&["impedance"])["capacitors"]["C1"]["real_ohm"][0],
        2.0,
        1e-9,
    );
    folder.run(&["explain"]).exits(0).prints(&["Sf:I1", "/dt"]);
    folder
        .run(&["check"])
        .exits(0)
        .complains(&["warning:", "transient"]);
}

#[test]
fn check_refuses_a_circuit_past_the_limits() {
    let rungs = (0..2000).map(|n| format!("R{n} n{n} n{0} 1\nC{n} n{0} 0 1u\n", n + 1));
    let folder = Folder::with(
        "ladder.cir",
        format!("ladder\nV1 n0 0 1\n{}", rungs.collect::<String>()),
    );
    folder.write(
        "scenario.yaml",
        "version: 1\ncircuit: {netlist: ladder.cir, output: v(n1)}",
    );
    folder
        .run(&["check"])
        .exits(2)
        .complains(&["scenario.yaml:2", "beyond the limit"]);
}

#[test]
fn explain_shows_the_switch_states_that_occur() {
    let result = rated("").json(&["explain"]);
    let states = result["switch_states"].as_array().unwrap();
    assert_eq!(states.len(), 2);
    assert_ne!(states[0]["equations"], states[1]["equations"]);
    assert!(states[0]["dot"].as_str().unwrap().starts_with("digraph"));
}

#[test]
fn an_exported_netlist_reads_back_as_the_worn_circuit() {
    let folder = rated("");
    folder
        .run(&words("export --age 8000h --out worn.cir"))
        .exits(0);
    assert_eq!(
        folder.run(&words("export --age 8000h")).stdout,
        folder.read("worn.cir")
    );
    folder.write(
        "back.yaml",
        "version: 1\ncircuit: {netlist: worn.cir, output: 'v(0,out)'}",
    );
    let worn = &folder.json(&words("steady --age 8000h"))["signals"];
    let back = &folder.json(&words("steady back.yaml"))["signals"];
    for name in ["output.mean", "output.ripple_pp"] {
        assert_close(&back[name], worn[name].as_f64().unwrap(), 2e-3);
    }
}

#[test]
fn explain_leaves_out_terms_that_cancel() {
    let netlist = repository("tests/netlists/mains-rectifier.cir");
    let text = format!("circuit: {{netlist: '{netlist}', output: 'v(out,x)'}}");
    let ran = Folder::with("scenario.yaml", text).run(&["explain"]);
    let text = ran.exits(0).prints(&["/dt"]).stdout;
    assert!(!text.contains("(0*") && !text.contains(" 0*"), "{text}");
}

#[test]
fn ageing_an_averaged_circuit_warns_of_the_heat_that_it_lacks() {
    let folder = rated("");
    let averaged = folder.run(&words("run --set circuit.averaged=true"));
    averaged
        .exits(0)
        .complains(&["Averaging leaves out the heat"]);
    assert!(!folder.run(&["run"]).stderr.contains("Averaging"));
}

#[test]
fn averaging_leaves_the_esl_to_the_impedance_and_is_refused_where_it_fails() {
    let folder = rated("");
    let averaged = |line: &str| format!("{line} --set circuit.averaged=true");
    let mean = |line: &str| folder.json(&words(line))["signals"]["output.mean"].clone();
    let with_esl = mean(&averaged("steady --set capacitors.C1.esl=10nH"));
    assert_close(&with_esl, mean("steady").as_f64().unwrap(), 1e-3);

    let line = averaged("impedance --from 1MHz --to 2MHz --points 2 --set capacitors.C1.esl=10nH");
    let reactance = &folder.json(&words(&line))["capacitors"]["C1"]["imag_ohm"][0];
    assert_close(
        reactance,
        TAU * 1e6 * 1e-8 - 1.0 / (TAU * 1e6 * 470e-6),
        1e-6,
    );

    for command in ["steady", "check"] {
        let line = averaged(&format!("{command} --set circuit.switching_frequency=1kHz"));
        folder
            .run(&words(&line))
            .exits(2)
            .complains(&["circuit.averaged: "]);
    }
}

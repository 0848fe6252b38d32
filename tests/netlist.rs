//! Netlists from end to end: steady states against ngspice, ageing, parameters and export.

mod common;

use common::{Folder, assert_close, repository};

/// The mean and the peak-to-peak ripple of `v(out)` in ngspice 39, as `.ci/ngspice.py` finds them.
const CONVERTERS: [(&str, f64, f64); 12] = [
    ("boost-dcm", 12.8905, 0.445288),
    ("buck-boost", -5.16716, 0.143938),
    ("buck-diode", 11.6869, 0.108847),
    ("cuk", -7.18502, 0.0499503),
    ("dead-time", 3.80215, 0.0983703),
    ("doubler", 25.8781, 3.41341),
    ("flyback-clamp", 12.8406, 0.242164),
    ("flyback", 5.84378, 0.243949),
    ("forward", 6.14001, 0.0853158),
    ("mains-rectifier", 289.93, 22.8628),
    ("sepic", 9.09935, 0.247393),
    ("three-phase", 539.505, 15.6465),
];

fn scenario(netlist: &str, rest: &str) -> Folder {
    let path = repository(&format!("tests/netlists/{netlist}.cir"));
    let text = format!("version: 1\ncircuit:\n  netlist: {path:?}\n  output: v(out)\n{rest}");
    Folder::with("s.yaml", text)
}

fn inline(lines: &str, rest: &str) -> Folder {
    let lines = lines.replace('\n', "\n    ");
    Folder::with(
        "s.yaml",
        format!("version: 1\ncircuit:\n  netlist: |\n    title\n    {lines}\n{rest}"),
    )
}

#[test]
fn each_converter_settles_where_ngspice_does() {
    for (name, mean, ripple) in CONVERTERS {
        let signals = &scenario(name, "").json(&["steady", "s.yaml"])["signals"];
        assert_close(&signals["output.mean"], mean, 1e-3);
        assert_close(&signals["output.ripple_pp"], ripple, 5e-3);
    }
}

#[test]
fn each_converter_ages_to_its_end_of_life() {
    let ageing = "capacitors:\n  C1: {capacitance: 470 uF, esr: 50 mOhm, thermal_resistance: 0 K/W, \
                  aging: [{law: arrhenius-esr, k: 1182.8 /h}]}\n\
                  environment: {ambient: 30 C}\nlife: {duration: 4000 h, points: 5}";
    // 1/ESR falls linearly, to 1/2.8 of its first value.
    let life_h = (1.0 - 1.0 / 2.8) / (1182.8 * (-4700.0_f64 / 303.0).exp());
    for (name, ..) in CONVERTERS {
        let cold = scenario(name, ageing);
        let result = cold.json(&["run", "s.yaml"]);
        assert_close(&result["life"]["b50_h"], life_h, 1e-4);
        let ripple = |index: usize| {
            result["signals"]["output.ripple_pp"]["mean"][index]
                .as_f64()
                .unwrap()
        };
        assert!(ripple(4) > ripple(0), "{name}");
        let heated = cold.json(&[
            "run",
            "s.yaml",
            "--set",
            "capacitors.C1.thermal_resistance=25",
        ]);
        assert!(heated["life"]["b50_h"].as_f64().unwrap() < life_h, "{name}");
    }
}

#[test]
fn a_parameter_is_set_drawn_and_regulated() {
    let chopper = ".param duty=0.25 supply=10\nV1 in 0 {supply}\nVg g 0 PULSE(0 1 0 1n 1n {duty*10u-1n} 10u)\n\
                   S1 in sw g 0 hi\nS2 sw 0 0 g lo\nL1 sw out 1m\nR1 out 0 9\n\
                   .model hi SW(Ron=1 Vt=.5)\n.model lo SW(Ron=1 Vt=-.5)";
    let fixed = inline(chopper, "  output: v(out)\n");
    let set = fixed.json(&["steady", "s.yaml", "--set", "circuit.parameters.DUTY=0.5"]);
    assert_close(&set["signals"]["output.mean"], 4.5, 1e-7);

    let regulated = inline(
        chopper,
        "  output: v(out)\n  parameters: {supply: {min: 10, max: 30}}\n  \
         control: {type: regulated, output: 4.5 V, parameter: duty}\n\
         life: {duration: 1 h, points: 2}\nmonte_carlo: {samples: 2000, seed: 1}",
    );
    let signals = &regulated.json(&["run", "s.yaml"])["signals"];
    assert_close(&signals["output.mean"]["p05"][0], 4.5, 1e-6);
    assert_close(&signals["duty"]["mean"][0], 5.0 * 3.0_f64.ln() / 20.0, 0.02);
}

#[test]
fn a_transient_starts_from_the_initial_conditions() {
    let folder = inline(
        "C1 out 0 1m ic=8\nC2 out 0 3m\nR1 out 0 250",
        "  output: v(out)",
    );
    let output = &folder.json(&["transient", "s.yaml", "--duration", "1s", "--points", "2"])["signals"]
        ["output"];
    assert_close(&output[1], 2.0 * (-1.0_f64).exp(), 1e-4);
}

#[test]
fn a_fault_points_at_its_line_in_the_scenario() {
    let folder = inline("V1 out 0 5\nQpass a b 0 npn", "  output: v(out)");
    folder
        .run(&["check", "s.yaml"])
        .exits(2)
        .complains(&["s.yaml:6", "Qpass", "use a switch"]);
}

#[test]
fn an_export_is_the_aged_circuit() {
    let ageing = "capacitors:\n  C1: {capacitance: 220 uF, esr: 80 mOhm, aging: [{law: arrhenius-esr, k: 1182.8 /h}]}";
    let folder = scenario("buck-diode", ageing);
    let aged = folder.json(&["steady", "s.yaml", "--age", "3000h"]);
    folder.write(
        "worn.cir",
        folder
            .run(&["export", "s.yaml", "--age", "3000h"])
            .exits(0)
            .stdout,
    );
    folder.write(
        "worn.yaml",
        "version: 1\ncircuit: {netlist: worn.cir, output: v(out)}",
    );
    let again = folder.json(&["steady", "worn.yaml"]);
    for signal in ["output.mean", "output.ripple_pp"] {
        assert_close(
            &again["signals"][signal],
            aged["signals"][signal].as_f64().unwrap(),
            1e-7,
        );
    }
}

//! Designs that are well written but cannot be simulated, and what the user is told.

use super::*;

#[test]
fn each_fault_names_its_key_and_cause() {
    let open_loop = format!("{BUCK_BOOST}, {FIXED_DUTY}");
    let with = |keys: &str| scenario(&format!("{open_loop}, {keys}"), PLAIN, "");
    let aging = |law: &str| scenario(SHELF, &format!("{PLAIN}, aging: [{{law: {law}}}]"), "");
    let averaged = format!("{open_loop}, averaged: true");
    let controlled =
        |control: &str| scenario(&format!("{BUCK_BOOST}, control: {{{control}}}"), PLAIN, "");
    let cases = [
        (
            scenario(BUCK_BOOST, PLAIN, ""),
            ["circuit.control", "fixed-duty"],
        ),
        (
            format!("circuit: {{{open_loop}}}"),
            ["capacitors.C1", "`part`"],
        ),
        (
            scenario(&open_loop.replace("buck-boost", "sepic"), PLAIN, ""),
            ["circuit.coupling_capacitance", "Cs"],
        ),
        (scenario(SHELF, PLAIN, "").replace("C1", "C2"), ["C2", "C1"]),
        (
            scenario(SHELF, "capacitance: 1 mF", ""),
            ["capacitors.C1.esr", "tan_delta"],
        ),
        (
            scenario(SHELF, "part: EEUFC1A223", ""),
            ["EEUFC1A223", "EEUFC1A222"],
        ),
        (
            scenario(SHELF, "capacitance: 1 mF, esr: 0, model: m1", ""),
            ["capacitors.C1.esr", "zero"],
        ),
        (
            scenario(SHELF, &format!("{PLAIN}, parallel: 20, series: 20"), ""),
            ["parallel", "400"],
        ),
        (
            scenario(&format!("{SHELF}, {FIXED_DUTY}"), PLAIN, ""),
            ["circuit.control", "no switch"],
        ),
        (with("output: v(nowhere)"), ["circuit.output", "nowhere"]),
        (with("output: out"), ["circuit.output", "v(node)"]),
        (with("probes: {output: v(sw)}"), ["two signals", "output."]),
        (
            with("averaged: true, rectifier: diode"),
            ["circuit.averaged", "D1"],
        ),
        (
            scenario(&averaged, PLAIN, "limits: {output.ripple_pp: {max: 1 V}}"),
            ["output.ripple_pp", "averaged"],
        ),
        (
            scenario(&averaged, "part: EEUFC1A222", ""),
            ["circuit.averaged", "ripple"],
        ),
        (
            scenario(SHELF, PLAIN, "limits: {output.mean: {max: 1 A}}"),
            ["output.mean", "in V"],
        ),
        (
            scenario(SHELF, PLAIN, "limits: {output.mean: {min: 2 V, max: 1 V}}"),
            ["output.mean", "above"],
        ),
        (
            scenario(SHELF, PLAIN, "limits: {C1.esr_ration: {max: 2}}"),
            ["esr_ration", "C1.esr_ratio"],
        ),
        (aging("arrhenius-esr"), ["aging.0.k", "endurance"]),
        (
            aging("evaporation, rate: 1e-5 /h"),
            ["aging.0.at", "temperature"],
        ),
        (aging("datasheet"), ["rating.temperature", "datasheet"]),
        (
            controlled("type: regulated, output: 500 V"),
            ["500 V", "nearest"],
        ),
        (
            controlled("type: regulated, output: -5 V"),
            ["-5 V", "other sign"],
        ),
        (
            controlled("type: passivity, output: 5 V, damping: 1").replace("buck-boost", "buck"),
            ["control.type", "buck-boost"],
        ),
    ];
    for (text, words) in cases {
        attempt(&["steady"], &text).exits(2).complains(&words);
    }
}

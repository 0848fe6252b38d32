//! The reader's own results. What users see of it is tested through the command line.

use serde_json::{Value, json};

use super::{Loader, Scenario};

const RAIL: &str = "\
circuit:
  template: buck-boost
  input_voltage: 28 V
  switching_frequency: 100 kHz
  inductance: 47 uH
  load: 2.5 Ohm
  control: {type: fixed-duty, duty: 0.16}
capacitors:
  C1:
    capacitance: 2200 uF
    esr: 50 mOhm
    aging:
      - law: arrhenius-esr
        k: 100 /h
";

fn rail(more: &str) -> Scenario {
    Scenario::from_text(&format!("{RAIL}{more}")).unwrap()
}

fn resolved_with(path: &str, value: &str) -> Value {
    rail("").with(path, value).unwrap().resolved()
}

fn esr(written: &str) -> Value {
    resolved_with("capacitors.C1.esr", written)["capacitors"]["C1"]["esr"].take()
}

#[test]
fn defaults_are_filled_in_and_units_are_base_units() {
    let resolved = rail("monte_carlo: {}").resolved();
    assert_eq!(resolved["circuit"]["inductance"], 47e-6);
    assert_eq!(resolved["capacitors"]["C1"]["model"], "m3");
    assert_eq!(resolved["environment"]["ambient"], 25.0);
    assert_eq!(
        resolved["life"],
        json!({"duration": 175_200.0, "points": 51})
    );
    assert_eq!(resolved["monte_carlo"], json!({"samples": 1000, "seed": 1}));
    assert_eq!(
        rail("require: {b0.1: 30 years}").life().duration_h,
        60.0 * 8760.0
    );
}

#[test]
fn each_distribution_is_read() {
    assert_eq!(
        esr("{nominal: 2, tolerance: ±25 %}"),
        json!({"min": 1.5, "max": 2.5})
    );
    assert_eq!(
        esr("{nominal: 2, tolerance: 0.25}"),
        json!({"min": 1.5, "max": 2.5})
    );
    assert_eq!(
        esr("{nominal: 2, tolerance: 250 mOhm}"),
        json!({"min": 1.75, "max": 2.25})
    );
    assert_eq!(esr("{max: 2, min: 1}"), json!({"min": 1.0, "max": 2.0}));
    assert_eq!(esr("{mean: 2, sd: 25 %}"), json!({"mean": 2.0, "sd": 0.5}));
    assert_eq!(
        esr("{median: 2, log_sd: 0.3}"),
        json!({"median": 2.0, "log_sd": 0.3})
    );
    assert_eq!(
        esr("{weibull_scale: 2, weibull_shape: 3}"),
        json!({"weibull_scale": 2.0, "weibull_shape": 3.0})
    );
    for no_spread in [
        "{nominal: 2, tolerance: 0 %}",
        "{min: 2, max: 2}",
        "{mean: 2, sd: 0}",
    ] {
        assert_eq!(esr(no_spread), 2.0);
    }
}

#[test]
fn the_spread_of_a_temperature_is_a_difference() {
    let resolved = resolved_with("environment.ambient", "{mean: 86 F, sd: 9 °F}");
    assert_eq!(
        resolved["environment"]["ambient"],
        json!({"mean": 30.0, "sd": 5.0})
    );
}

#[test]
fn a_decimal_comma_survives_flow_style() {
    assert_eq!(
        esr("{nominal: 2,5 Ohm, tolerance: 0,2}"),
        json!({"min": 2.0, "max": 3.0})
    );
    assert_eq!(
        esr("{min: 0,05, max: 0,5}"),
        json!({"min": 0.05, "max": 0.5})
    );
    let probes =
        &resolved_with("circuit.probes", "{a: v(in,out), b: v(in, out)}")["circuit"]["probes"];
    assert_eq!(probes, &json!({"a": "v(in,out)", "b": "v(in,out)"}));
}

#[test]
fn text_that_looks_like_a_number_stays_as_written() {
    assert_eq!(rail("name: 1.10").name(), "1.10");
    let seed = rail("monte_carlo: {seed: 18446744073709551615}")
        .monte_carlo()
        .unwrap()
        .seed;
    assert_eq!(seed, u64::MAX);
}

#[test]
fn anchors_and_merge_keys_work_and_written_keys_win() {
    let text = "capacitors:\n  C1: &can {capacitance: 1 mF, esr: 1}\n  C2: {esr: 2, <<: *can}";
    let scenario = Scenario::from_text(text)
        .unwrap()
        .with("capacitors.C1.capacitance", "3 mF")
        .unwrap();
    let second = &scenario.resolved()["capacitors"]["C2"];
    assert_eq!(
        (&second["capacitance"], &second["esr"]),
        (&json!(1e-3), &json!(2.0))
    );
}

#[test]
fn a_path_reaches_into_lists_limits_and_distributions() {
    for path in [
        "capacitors.C1.aging.0.k",
        "capacitors.C1.aging.arrhenius-esr.k",
    ] {
        assert_eq!(
            resolved_with(path, "7 /h")["capacitors"]["C1"]["aging"][0]["k"],
            7.0
        );
    }
    assert_eq!(
        resolved_with("limits.C1.esr_ratio.max", "2")["limits"],
        json!({"C1.esr_ratio": {"max": 2.0}})
    );
    assert_eq!(
        resolved_with("circuit.load.tolerance", "20 %")["circuit"]["load"],
        json!({"min": 2.0, "max": 3.0})
    );
    assert_eq!(
        resolved_with("capacitors.C1.aging", "null")["capacitors"]["C1"].get("aging"),
        None
    );
}

#[test]
fn overrides_are_judged_together() {
    let loader = Loader::new()
        .set("circuit.control.output", "5 V")
        .set("circuit.control.type", "regulated")
        .set("circuit.control.duty", "null");
    assert_eq!(
        loader.parse(RAIL).unwrap().resolved()["circuit"]["control"]["output"],
        5.0
    );
}

#[test]
fn a_search_gets_the_unit_of_its_path_and_sets_it_exactly() {
    let scenario = rail("profile: {steps: [{duration: 1 h, circuit.load: 5}]}");
    assert_eq!(scenario.unit_of("environment.ambient").unwrap(), "°C");
    assert_eq!(
        scenario.unit_of("profile.steps.0.circuit.load").unwrap(),
        "Ω"
    );
    assert!(scenario.unit_of("capacitors.C1.model").is_err());
    assert_eq!(
        scenario.parse_value("environment.ambient", "212F").unwrap(),
        100.0
    );
    for number in [1.0 / 3.0, 1.234e-9, 123.456] {
        let varied = scenario.with_number("circuit.inductance", number).unwrap();
        assert_eq!(varied.resolved()["circuit"]["inductance"], number);
    }
}

#[test]
fn ranges_hold_both_ends() {
    let numbers = |range: &str| -> Vec<f64> {
        let scenario = rail(&format!("sweep:\n  {range}"));
        scenario.sweep()[0]
            .values
            .iter()
            .map(|value| value.number.unwrap())
            .collect()
    };
    assert_eq!(
        numbers("environment.ambient: {from: 60 C, to: 100 C, points: 3}"),
        [60.0, 80.0, 100.0]
    );
    assert_eq!(
        numbers("environment.ambient: {from: 100 C, to: 55 C, step: 20 K}"),
        [100.0, 80.0, 60.0]
    );
    assert_eq!(
        numbers("circuit.control.duty: {from: 0.1, to: 0.3, step: 0.1}"),
        [0.1, 0.2, 0.3]
    );
    assert_eq!(
        numbers("circuit.load: {from: 1, to: 1k, points: 4, spacing: log}"),
        [1.0, 10.0, 100.0, 1000.0]
    );
    assert_eq!(numbers("circuit.load: [10,20,30]"), [10.0, 20.0, 30.0]);
}

#[test]
fn the_first_swept_path_changes_slowest() {
    let scenario = rail("sweep:\n  circuit.load: [1, 2]\n  capacitors.C1.model: [m1, m2, m3]");
    let cases = scenario.sweep_cases();
    assert_eq!(cases, [[0, 0], [0, 1], [0, 2], [1, 0], [1, 1], [1, 2]]);
    let fourth = scenario.sweep_case(&cases[3]).unwrap().resolved();
    assert_eq!(
        (
            &fourth["circuit"]["load"],
            &fourth["capacitors"]["C1"]["model"]
        ),
        (&json!(2.0), &json!("m1"))
    );
}

#[test]
fn a_step_leaves_alone_what_it_does_not_name() {
    let scenario = rail(
        "profile:\n  steps:\n  - {duration: 30 min, circuit.load: 5}\n  - {duration: 1 day, powered: off}",
    );
    let profile = scenario.design().profile.as_ref().unwrap();
    assert_eq!(profile.durations_h, [0.5, 24.0]);
    assert_eq!(
        profile.columns,
        [("circuit.load".to_owned(), vec![Some(5.0), None])]
    );
    assert_eq!(profile.powered, [true, false]);
}

/// A scenario whose profile has these keys and reads this file.
fn with_file(keys: &str, content: &str) -> (Scenario, Vec<f64>, Vec<f64>) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("data"), content).unwrap();
    std::fs::write(
        folder.path().join("s.yaml"),
        format!("{RAIL}profile: {{{keys}}}"),
    )
    .unwrap();
    let scenario = Scenario::load(folder.path().join("s.yaml")).unwrap();
    let profile = scenario.design().profile.clone().unwrap();
    (
        scenario,
        profile.durations_h,
        profile.columns[0].1.iter().flatten().copied().collect(),
    )
}

const LOG: &str = "file: data, time: time, columns: {environment.ambient: T}";

#[test]
fn a_row_of_a_log_holds_until_the_next() {
    for content in [
        "time,T\n0,10\n1,20\n3,30\n",
        "time,T\n3,30\n1,20\n1,20\n0,10\n",
        "time (min);T (°F)\n0;50,0\n60;68,0\n180;86,0\n",
        "time,T\n2025-03-01 23:00,10\n2025-03-02 00:00,20\n2025-03-02 02:00,30\n",
    ] {
        let (scenario, durations_h, ambient_c) = with_file(LOG, content);
        let near = |a: &[f64], b: [f64; 3]| {
            a.len() == 3 && a.iter().zip(b).all(|(a, b)| (a - b).abs() < 1e-6)
        };
        assert!(
            near(&durations_h, [1.0, 2.0, 2.0]) && near(&ambient_c, [10.0, 20.0, 30.0]),
            "{content}"
        );
        assert_eq!(scenario.warnings(), [""; 0]);
    }
}

#[test]
fn a_missing_reading_takes_the_one_before_with_a_warning() {
    let (scenario, _, ambient_c) = with_file(LOG, "time,T\n0,10\n1,\n2,30\n");
    assert_eq!(ambient_c, [10.0, 10.0, 30.0]);
    assert!(scenario.warnings()[0].contains("data:3"));
}

#[test]
fn a_variation_does_not_read_its_files_again() {
    // The folder is gone by now.
    let (scenario, ..) = with_file(LOG, "time,T\n0,10\n1,20\n");
    assert_eq!(scenario.inputs().len(), 2);
    assert_eq!(
        scenario.with("circuit.load", "5").unwrap().resolved()["profile"],
        scenario.resolved()["profile"]
    );
    assert!(scenario.with("profile.time", "T").is_err());
}

const EPW: &str = "\
LOCATION,Nowhere,-,-,made up,0,0.0,0.0,0.0,0.0
DESIGN CONDITIONS,0
TYPICAL/EXTREME PERIODS,0
GROUND TEMPERATURES,0
HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0
COMMENTS 1,
COMMENTS 2,
DATA PERIODS,1,2,Data,Sunday, 1/ 1,1/ 1
1999,1,1,1,30,?9?9?9?9E0,-3.5,-8.0,70,99000
1999,1,1,1,60,?9?9?9?9E0,99.9,-8.0,70,99000
1999,1,1,2,30,?9?9?9?9E0,4.0,-8.0,70,99000
";

#[test]
fn weather_files_give_their_dry_bulb_temperature() {
    let tmy3 = "1,\"NOWHERE\",XX,0.0,0.0,0.0,0\nDate (MM/DD/YYYY),Time (HH:MM),Dry-bulb (C),Dry-bulb source,Dew-point (C)\n\
        01/01/1999,01:00,-3.5,A,-8\n01/01/1999,02:00,-9900,?,-8\n01/01/1999,03:00,4.0,A,-8\n";
    for (content, interval_h) in [(EPW, 0.5), (tmy3, 1.0)] {
        let (scenario, durations_h, ambient_c) = with_file("weather: data", content);
        assert_eq!(
            (durations_h, ambient_c),
            (vec![interval_h; 3], vec![-3.5, -3.5, 4.0])
        );
        let warnings = scenario.warnings().concat();
        assert!(warnings.contains("no reading") && warnings.contains("not one year"));
    }
}

#[test]
fn steps_repeat_within_a_file() {
    let keys = format!("{LOG}, steps: [{{duration: 1.5 h}}, {{duration: 1 h, powered: false}}]");
    let (scenario, durations_h, ambient_c) = with_file(&keys, "time,T\n0,10\n2,20\n");
    assert_eq!(
        (durations_h, ambient_c),
        (vec![1.5, 0.5, 0.5, 1.5], vec![10.0, 10.0, 20.0, 20.0])
    );
    assert_eq!(
        scenario.design().profile.as_ref().unwrap().powered,
        [true, false, false, true]
    );
}

#[test]
fn a_part_fills_in_what_is_not_written_and_reads_in_engineering_units() {
    let scenario = rail("limits: {C1.capacitance_loss: {max: 0.1}}")
        .with("capacitors.C1.part", "eeufr1v471")
        .unwrap();
    let readable = scenario.resolved_for_reading();
    let capacitor = &readable["capacitors"]["C1"];
    assert_eq!(capacitor["esr"], "50 mΩ");
    assert_eq!(capacitor["rating"]["ripple"], "1.79 A");
    assert_eq!(capacitor["rating"]["frequency_multipliers"]["1 kHz"], "0.9");
    assert_eq!(readable["limits"]["C1.capacitance_loss"]["max"], "10 %");
    assert_eq!(readable["environment"]["ambient"], "25 °C");
}

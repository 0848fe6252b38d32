//! `run`, against lives that have a closed form.

use crate::common::{Folder, assert_close};
use crate::{life_h, numbers, population, rated, words};

#[test]
fn one_unit_lives_as_long_as_its_datasheet_says() {
    let folder = rated("");
    let result = folder.json(&["run"]);
    assert_close(&result["life"]["b10_h"], 8000.0, 1e-5);
    assert_eq!(result["life"]["causes"]["C1.life_used"], 1);
    // 8000 h is no report time of this run, so these must be solved rather than interpolated.
    let result = folder.json(&words("run --set life.points=4"));
    assert_close(&result["unit"]["signals"]["C1.esr"]["end"], 0.16, 1e-5);
    assert_close(&result["waveforms"][1]["age_h"], 8000.0, 1e-5);

    let summary = folder.run(&["run"]).exits(0).stdout;
    let answer: Vec<_> = summary.lines().take(3).collect();
    assert_eq!(
        answer,
        [
            "rated rail",
            "Life: 8000 h",
            "Ended by C1.life_used above 100 %"
        ]
    );
}

#[test]
fn b_lives_their_intervals_and_the_ranking_follow_the_ambient() {
    let result = population(2000, "").json(&["run"]);
    let life = &result["life"];
    for (name, ambient_c) in [("b1", 94.8), ("b10", 93.0), ("b50", 85.0)] {
        assert_close(&life[format!("{name}_h")], life_h(ambient_c), 0.05);
        let interval = &life[format!("{name}_interval_h")];
        let [low, found, high] = [
            &interval["low"],
            &life[format!("{name}_h")],
            &interval["high"],
        ]
        .map(|hours| hours.as_f64().unwrap());
        assert!(low < found && found < high && high < 1.1 * low, "{name}");
    }
    assert_eq!(result["ranking"][0]["path"], "environment.ambient");
    assert_close(&result["ranking"][0]["correlation"], -1.0, 1e-3);
    assert!(result["ranking"][1]["correlation"].as_f64().unwrap().abs() < 0.1);

    let curve = &result["failures"];
    for (time_h, fraction) in numbers(&curve["time_h"])
        .iter()
        .zip(numbers(&curve["fraction"]))
    {
        let exact = (0.5 * (time_h / life_h(95.0)).log2()).clamp(0.0, 1.0);
        assert!((fraction - exact).abs() < 0.04, "{fraction} at {time_h} h");
    }
}

#[test]
fn output_is_the_same_for_any_number_of_threads() {
    let folder = population(700, "sweep: {circuit.load: [4 Ohm, 5 Ohm, 6 Ohm]}");
    for command in ["run --json", "run", "sweep --json"] {
        let with = |threads| {
            let line = format!("{command} --threads {threads}");
            folder.run(&words(&line)).exits(0).stdout
        };
        let alone = with(1);
        assert!(alone == with(2) && alone == with(5), "{command}");
    }
}

#[test]
fn exact_interpolates_nothing_and_agrees() {
    let folder = population(300, "");
    let (usual, exact) = (folder.json(&["run"]), folder.json(&["run", "--exact"]));
    assert_eq!(exact["work"]["interpolations"], 0);
    let ripple =
        |result: &serde_json::Value| result["signals"]["output.ripple_pp"]["p50"][3].clone();
    assert_close(&ripple(&usual), ripple(&exact).as_f64().unwrap(), 1e-4);
}

#[test]
fn a_replayed_sample_is_one_of_the_population() {
    let folder = population(3, "");
    let mut lives_h = [0, 1, 2].map(|sample| {
        let result = folder.json(&["run", "--sample", &sample.to_string()]);
        let ambient_c = result["replay"]["draws"]["environment.ambient"].as_f64();
        assert_close(&result["life"]["b50_h"], life_h(ambient_c.unwrap()), 1e-5);
        life_h(ambient_c.unwrap())
    });
    lives_h.sort_by(f64::total_cmp);
    assert_close(&folder.json(&["run"])["life"]["b50_h"], lives_h[1], 1e-5);
    let shown = folder.run(&words("run --sample 2"));
    shown.prints(&["Sample 2", "Draws", "environment.ambient", "mΩ"]);
    folder
        .run(&words("run --sample 3"))
        .exits(2)
        .complains(&["0 to 2"]);
    rated("")
        .run(&words("run --sample 0"))
        .exits(2)
        .complains(&["monte_carlo"]);
}

#[test]
fn a_requirement_is_met_only_if_the_run_shows_it() {
    for (required_h, duration_h, status, verdict) in [
        (7900, 20_000, 0, "7900 h: met"),
        (8100, 20_000, 3, "MISSED, with 8000 h"),
        (5000, 5000, 0, "5000 h: met"),
        (6000, 5000, 3, "NOT SHOWN"),
    ] {
        let folder = rated(&format!("require: {{b10: {required_h} h}}"));
        let line = format!("run --set life.duration={duration_h}h --out results");
        folder.run(&words(&line)).exits(status).prints(&[verdict]);
        assert!(folder.path("results/result.json").exists());
    }
}

#[test]
fn too_few_samples_give_a_warning_and_no_lower_bound() {
    let ran = population(50, "require: {b1: 100 h}").run(&words("run --json"));
    let life = &ran.complains(&["50 samples cannot show a B1 life"]).json()["life"];
    assert!(life["b1_interval_h"]["low"].is_null() && life["b10_interval_h"]["low"].is_f64());
}

#[test]
fn a_life_that_is_not_reached_says_so() {
    let (folder, line) = (population(50, ""), words("run --set life.duration=1000h"));
    assert!(folder.json(&line)["life"]["b1_h"].is_null());
    folder
        .run(&line)
        .prints(&["B10 life: not reached in 1000 h"]);
}

#[test]
fn dry_capacitors_and_passed_ratings_are_never_silent() {
    let ran = population(20, "").run(&words(
        "run --set life.duration=40000h --set capacitors.C1.rating.voltage=4V",
    ));
    ran.exits(0)
        .prints(&["C1 has dried out by 40,000 h in 20 of 20 samples"])
        .complains(&["warning:", "C1", "4 V"]);
}

#[test]
fn the_laws_agree_at_the_rating_and_part_below_it() {
    let folder = rated("");
    let lives = |ambient: &str| {
        let line = format!("run --compare-laws --set life.duration=40000h --set {ambient}");
        let result = folder.json(&words(&line));
        ["arrhenius-esr", "evaporation", "datasheet"]
            .map(|law| result["laws"][law]["life"]["b50_h"].clone())
    };
    let (hot, cool) = (
        lives("environment.ambient=105C"),
        lives("environment.ambient=65C"),
    );
    let arrhenius = (4700.0_f64 * (1.0 / 338.0 - 1.0 / 378.0)).exp();
    let evaporation = (0.65_f64 / 8.617_333e-5 * (1.0 / 338.15 - 1.0 / 378.15)).exp();
    for ((hot, cool), gain) in hot.iter().zip(&cool).zip([arrhenius, evaporation, 16.0]) {
        assert_close(hot, 2000.0, 1e-3);
        assert_close(cool, 2000.0 * gain, 1e-3);
    }
}

#[test]
fn readings_of_a_fast_unit_shorten_its_remaining_life() {
    let folder = rated("");
    // The datasheet's path, for a unit whose life is 5000 h rather than 8000 h.
    let rows = (0..=6).map(|step| {
        let time_h = 500.0 * f64::from(step);
        format!("{time_h},{}\n", 80.0 / (1.0 - time_h / 5000.0 / 2.0))
    });
    folder.write(
        "c1.csv",
        format!("time (h),ESR (mOhm)\n{}", rows.collect::<String>()),
    );
    let line = words("run --measured C1=c1.csv");
    let result = folder.json(&line);
    assert_eq!(result["ranking"], serde_json::json!([]));
    let remaining = &result["remaining"];
    assert_eq!(remaining["age_h"], 3000.0);
    assert_close(&remaining["rul_h"], 2000.0, 0.1);
    folder.run(&line).prints(&["Remaining life after 3000 h"]);
}

#[test]
fn chance_is_not_called_an_effect_however_many_inputs_there_are() {
    // Life depends on the ambient alone; the ESR of each can is a further chance of a fluke.
    let folder = population(60, "");
    for seed in 0..8 {
        let line = format!("run --set capacitors.C1.parallel=6 --set monte_carlo.seed={seed}");
        let summary = folder.run(&words(&line)).exits(0).stdout;
        let effects: Vec<_> = summary
            .lines()
            .filter(|line| line.contains("ns life"))
            .collect();
        assert!(
            matches!(effects[..], [only] if only.contains("ambient")),
            "{summary}"
        );
        assert!(!summary.contains("none of these matters"));
        // A bank takes the room of one can.
        assert!(summary.contains("C1.1.core_temperature") && !summary.contains("C1.2.core"));
        assert_eq!(summary.matches("dried out").count(), 1);
    }
}

#[test]
fn a_strong_rank_with_no_spread_is_not_called_important() {
    let up_to = |max_c| {
        let set = format!("environment.ambient={{min: 85 C, max: {max_c} C}}");
        population(50, "").run(&["run", "--set", &set])
    };
    up_to(85.05).prints(&["more shortens life", "none of these matters much"]);
    up_to(85.0001).prints(&["B10 life: 8000 h\n"]);
}

#[test]
fn samples_that_start_outside_a_limit_are_counted() {
    let folder = population(100, "limits: {C1.core_temperature: {max: 85 C}}");
    let result = folder.json(&["run"]);
    let some = &result["life"]["causes"]["C1.core_temperature"];
    let warning = format!("{some} of 100 samples are outside a limit when new");
    assert!(result["warnings"].to_string().contains(&warning));
}

#[test]
fn a_capacitor_across_an_ideal_source_gets_a_warning() {
    for (source, warns) in [("", true), (" Rser=0.2", false)] {
        let text = format!(
            "circuit:
  netlist: |
    A pulsed load behind a filter
    V1 in 0 12{source}
    Cin in 0 470u
    R1 in out 1
    Cout out 0 470u
    I1 out 0 PULSE(0 1 0 0 0 5u 10u)
  output: v(out)
capacitors: {{Cin: {{part: EEUFR1V471}}, Cout: {{part: EEUFR1V471}}}}"
        );
        let ran = Folder::with("scenario.yaml", text).run(&["run"]).exits(0);
        assert_eq!(ran.stderr.contains("Cin carries no ripple"), warns);
        assert!(!ran.stderr.contains("Cout carries"));
    }
}

#[test]
fn a_misnamed_capacitor_leads_to_the_right_name() {
    for (name, words) in [
        ("Cout", "the choices are C1"),
        ("c1", "`C1` is already described"),
    ] {
        let set = format!("capacitors.{name}.esr=30mOhm");
        rated("")
            .run(&["run", "--set", &set])
            .exits(2)
            .complains(&[words]);
    }
}

#[test]
fn a_capacitor_that_dries_out_past_the_limits_notice_gets_a_warning() {
    let laws = "capacitors.C1.aging=[{law: datasheet}, {law: arrhenius-esr, k: 500}]";
    for (limits, warns) in [("limits: {C1.life_used: {max: 1}}", true), ("", false)] {
        for folder in [rated(limits), population(20, limits)] {
            let ran = folder.run(&["run", "--set", laws]).exits(0);
            assert_eq!(ran.stderr.contains("break no limit"), warns, "{ran:?}");
        }
    }
}

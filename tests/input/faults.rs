//! Bad input ends with status 2, and a message that gives the place and the cause.

use crate::common::Folder;
use crate::{RAIL, changed, check, extended};

#[test]
fn a_wrong_value_is_named_with_its_line_and_what_was_expected() {
    #[rustfmt::skip]
    let table: &[(&str, &str, &[&str])] = &[
        ("inductance:", "inductanse:", &["s.yaml:6: circuit.inductanse", "6 |   inductanse: 47 uH", "`inductance`?"]),
        ("47 uH", "47 uF", &["s.yaml:6: circuit.inductance", "wrong unit", "an inductance"]),
        ("  inductance: 47 uH\n", "", &["s.yaml:2: circuit.inductance", "missing"]),
        ("2200 uF", "-2200 uF", &["s.yaml:11:", "above 0 F"]),
        ("2200 uF", "2,200 uF", &["s.yaml:11:", "2200 or 2.200"]),
        ("2200 uF", "", &["s.yaml:11:", "no value"]),
        ("2200 uF", "[1, 2]", &["s.yaml:11:", "a list"]),
        ("2200 uF", "!big 5", &["s.yaml:11:", "!tag"]),
        ("2200 uF", "*nothing", &["s.yaml:11:", "anchor"]),
        ("2.5 Ohm", ".nan", &["s.yaml:7: circuit.load", "not a number"]),
        ("2.5 Ohm", ".inf", &["s.yaml:7: circuit.load", "not a number"]),
        ("2.5 Ohm", "2.5 Ohm\n  load: 5 Ohm", &["s.yaml:8: circuit.load", "twice", "line 7"]),
        ("0.16", "16", &["s.yaml:8: circuit.control.duty", "write 16 %"]),
        ("fixed-duty", "regulated", &["circuit.control.duty", "`type: fixed-duty`"]),
        ("buck-boost", "buck-bost", &["s.yaml:3:", "`buck-boost`?"]),
        ("arrhenius-esr", "arhenius-esr", &["s.yaml:15: capacitors.C1.aging.0.law", "`arrhenius-esr`?"]),
        ("  C1:", "  C7:", &["s.yaml:10: capacitors.C7", "C1"]),
        ("version: 1", "version: 2\nnovelty: 1", &["s.yaml:1: version", "newer"]),
        ("  load", "\tload", &["s.yaml:7:", "a tab in the indentation"]),
        ("  load", "   load", &["s.yaml:7:", "indentation"]),
        ("ambient: 30", "ambient:30", &["s.yaml:17:", "space after the colon"]),
        ("environment:", "---\nenvironment:", &["s.yaml:17:", "second YAML document"]),
        ("30 C", "-300 C", &["s.yaml:18:", "above -273"]),
        ("30 C", "{nominal: 30 C, tolerance: 10 %}", &["ambient.tolerance", "5 K"]),
        ("2200 uF", "{nominal: 2200 uF, tolerance: 100 %}", &["below 100 %"]),
        ("2200 uF", "{nominal: 2200 uF, tolerance: 20}", &["write `20 %`"]),
        ("2200 uF", "{nominal: 2200 uF, tolerance: 3 mF}", &["draws would reach"]),
        ("2200 uF", "{nominal: 2200 uF, tolerence: 5 %}", &["`tolerance`?"]),
        ("2200 uF", "{min: 3 mF, max: 2 mF}", &["`min` is above `max`"]),
        ("2200 uF", "{mean: 3 mF, max: 4 mF}", &["{mean, sd}"]),
        ("2200 uF", "{mean: 3 mF, sd: -1 uF}", &["at least 0"]),
        ("0.16", "{median: 0.5, log_sd: 0.5}", &["draws would reach", "at most 1"]),
    ];
    for (from, to, words) in table {
        check(&changed(from, to)).exits(2).complains(words);
    }
}

#[test]
fn a_wrong_plan_sweep_or_profile_is_named() {
    #[rustfmt::skip]
    let table: &[(&str, &[&str])] = &[
        ("life: {points: 1}", &["s.yaml:19: life.points", "at least 2"]),
        ("life: {duration: 0 h}", &["life.duration"]),
        ("monte_carlo: {samples: 10.000}", &["ambiguous"]),
        ("monte_carlo: {samples: 2.5}", &["whole number"]),
        ("monte_carlo: {seed: -1}", &["monte_carlo.seed"]),
        ("require: {b100: 5 years}", &["require.b100", "b10"]),
        ("limits: {C1.esr_ratio: 2.8}", &["{max: 2.8}"]),
        ("limits: {C1.esr_ration: {max: 2}}", &["s.yaml:19:", "`C1.esr_ratio`?"]),
        ("limits: {output.mean: {min: 6, max: 5}}", &["`min` is above `max`"]),
        ("sweep: {circuit.lod: [1, 2]}", &["`load`?"]),
        ("sweep: {circuit.load: []}", &["a list of values"]),
        ("sweep:\n  circuit.load:\n  - 1 Ohm\n  - 2 V", &["s.yaml:22:", "wrong unit"]),
        ("sweep:\n  circuit.load: [2,5 Ohm, 5 Ohm]", &["`2,5 Ohm` is ambiguous"]),
        ("sweep:\n  circuit.load: [1,5, 2,5]", &["`1,5` is ambiguous"]),
        ("sweep: {circuit.load: {from: 1, to: 2}}", &["`points` or `step`"]),
        ("profile: {steps: [{environment.ambient: 40}]}", &["profile.steps.0.duration", "missing"]),
        ("profile: {steps: [{duration: 1 h, ambient: 40}]}", &["environment.ambient"]),
        ("profile: {steps: [{duration: 1 h, life.points: 4}]}", &["cannot vary"]),
        ("profile: {weather: s.yml}", &["no file", "`s.yaml`?"]),
        ("part_files: [absent.yaml]", &["s.yaml:19: part_files.0", "no file"]),
    ];
    for (more, words) in table {
        check(&extended(more)).exits(2).complains(words);
    }
}

#[test]
fn what_is_no_scenario_is_refused() {
    for (text, cause) in [
        ("", "empty"),
        ("# a note\n", "empty"),
        ("- 1\n", "not a scenario"),
        ("a\0b\0\0\0", "not a text file"),
    ] {
        check(text).exits(2).complains(&["s.yaml", cause]);
    }
    let folder = Folder::new();
    folder
        .run(&["check", "absent.yaml"])
        .exits(2)
        .complains(&["absent.yaml", "no such file"]);
    folder.run(&["check", "."]).exits(2).complains(&["folder"]);
}

#[test]
fn all_faults_are_listed_in_the_order_of_the_file_and_none_twice() {
    let text = changed("inductance", "inductanse")
        .replace("50 mOhm", "50 mV")
        .replace("30 C", "warm");
    let ran = check(&text).exits(2).complains(&["3 faults"]);
    let places =
        ["s.yaml:6:", "s.yaml:12:", "s.yaml:18:"].map(|place| ran.stderr.find(place).unwrap());
    assert!(places.is_sorted());
}

#[test]
fn a_wrong_override_is_blamed_on_its_argument() {
    let folder = Folder::with("s.yaml", RAIL);
    for (argument, cause) in [
        ("circuit.lod=5", "`load`?"),
        ("circuit.load=5V", "wrong unit"),
        ("circuit.load=", "not a number"),
        ("circuit.load", "PATH=VALUE"),
        ("circuit..load=5", "dotted path"),
        ("circuit.template.x=5", "one value"),
        ("capacitors.C1.aging.5.k=5", "numbered from 0"),
        ("circuit.load={min: 1", "YAML"),
        ("capacitors.c2.esr=1", "c2"),
    ] {
        let ran = folder.run(&["check", "s.yaml", "--set", argument]);
        ran.exits(2)
            .complains(&[&format!("--set {argument}"), cause]);
    }
}

#[test]
fn a_fault_in_another_file_names_that_file() {
    let log = "profile: {file: data/log.csv, time: t, columns: {circuit.load: R}}";
    for (more, file, content, words) in [
        (
            log,
            "data/log.csv",
            "t,R\n0,5\n1,-5\n",
            ["log.csv:3:", "above 0"],
        ),
        (
            log,
            "data/log.csv",
            "t,R\n0,5\n0,6\n",
            ["log.csv:3:", "same time"],
        ),
        (
            log,
            "data/log.csv",
            "t,R\n45730,5\n45730.5,5\n",
            ["log.csv:2:", "time (days)"],
        ),
        (
            log,
            "data/log.csv",
            "t,R\n0,5\n",
            ["log.csv:1:", "two different times"],
        ),
        (
            log,
            "data/log.csv",
            "t,load\n0,5\n1,5\n",
            ["log.csv:1:", "no column `R`"],
        ),
        (
            log,
            "data/log.csv",
            "t;R\n01/02/2025;5\n01/03/2025;5\n",
            ["log.csv:2:", "profile.date_order"],
        ),
        (
            "profile: {weather: w.csv}",
            "w.csv",
            "t,T\n0,5\n",
            ["w.csv:1:", "TMY3"],
        ),
        (
            "part_files: [p.yaml]",
            "p.yaml",
            "MINE:\n  capacitance: 5 V\n",
            ["p.yaml:2:", "MINE.capacitance"],
        ),
    ] {
        let folder = Folder::with("s.yaml", extended(more));
        folder.write(file, content);
        folder.run(&["check", "s.yaml"]).exits(2).complains(&words);
    }
}

#[test]
fn a_fault_in_an_inline_netlist_has_the_line_of_the_scenario() {
    let text =
        "circuit:\n  netlist: |\n    title\n    V1 a 0 5\n    Q1 a a 0 npn\n  output: v(a)\n";
    check(text).exits(2).complains(&["s.yaml:5:", "Q1"]);
}

#[test]
fn a_parameter_that_only_a_profile_names_is_blamed_there() {
    let text = "circuit:\n  netlist: |\n    title\n    .param rload=1\n    V1 a 0 5\n    R1 a 0 {rload}\n  output: v(a)\n\
                profile:\n  steps:\n  - {duration: 1, circuit.parameters.rlod: 2}\n";
    check(text).exits(2).complains(&["s.yaml:10:", "`rload`?"]);
}

#[test]
fn doubtful_values_warn() {
    for (text, words) in [
        (changed("2200 uF", "2200 F"), ["s.yaml:11:", "implausible"]),
        (
            extended("life: {duration: 10.000 h}"),
            ["s.yaml:19:", "read as 10 h"],
        ),
        (changed("30 C", "30 K"), ["s.yaml:18:", "-243.15 °C"]),
        (
            changed("2200 uF", "{mean: 1 mF, sd: 1 mF}"),
            ["s.yaml:11:", "cut off"],
        ),
        (
            extended("limits: {C1.capacitance_loss: {max: 20}}"),
            ["s.yaml:19:", "implausible"],
        ),
        (
            changed("2.5 Ohm", "{min: 2, max: 3}") + "sweep: {circuit.load: [1]}",
            ["s.yaml:19:", "distribution"],
        ),
        (
            extended(
                "profile: {steps: [{duration: 1, circuit.load: 3}]}\nsweep: {circuit.load: [1]}",
            ),
            ["s.yaml:20:", "does not change life"],
        ),
    ] {
        check(&text).exits(0).complains(&words);
    }
    assert_eq!(check(RAIL).exits(0).stderr, "");
}

#[test]
fn a_natural_guess_leads_to_our_spelling() {
    #[rustfmt::skip]
    let in_capacitor = [
        ("rating: {can_size: 10x20}", "`diameter`?"),
        ("rating: {height: 20 mm}", "`length`?"),
        ("rating: {tanδ: 0.1}", "`tan_delta`?"),
        ("rating: {dissipation_factor: 0.1}", "`tan_delta`?"),
        ("rating: {life: 5000 h}", "`endurance`?"),
        ("rating: {ripple_multipliers: {120: 0.7}}", "`frequency_multipliers`?"),
        ("rating: {frequency_multipliers: [[120, 0.7]]}", "{120 Hz: 0.75"),
        ("rating: {end_of_life: {tan_delta: 200 %}}", "`esr_ratio`?"),
        ("rating: {esr_ratio: 2}", "`end_of_life.esr_ratio`?"),
        ("rating: {esl: 5 nH}", "`capacitors.NAME.esl`?"),
        ("rating: {ripple: 1 A @ 100 kHz}", "`ripple_frequency`"),
        ("temperature: 105 C", "`rating.temperature`"),
        ("count: 2", "`parallel`?"),
        ("esl: 5 nH ±20%", "tolerance: 20 %"),
    ];
    for (line, hint) in in_capacitor {
        let text = changed("    aging:", &format!("    {line}\n    aging:"));
        check(&text).exits(2).complains(&[hint]);
    }
    #[rustfmt::skip]
    let at_the_top = [
        ("averaged: true", "`circuit.averaged`?"),
        ("parts: [mine.yaml]", "`part_files`?"),
        ("sweep: {ambient: [40, 50]}", "`environment.ambient`?"),
        ("sweep: {esr: [0.04, 0.05]}", "`capacitors.NAME.esr`?"),
        ("sweep: {circuit.duty: [0.1, 0.2]}", "`control.duty`?"),
        ("sweep: {environment: {ambient: [40, 50]}}", "dotted path"),
        ("sweep: {circuit.load: {start: 1, stop: 2, steps: 3}}", "`to`?"),
        ("sweep: {circuit.load: {from: 1, to: 2, count: 3}}", "`points`?"),
        ("profile: [{duration: 1 h}]", "such as steps"),
        ("profile: {tmy3: site.csv}", "`weather`?"),
        ("profile: {file: s.yaml}", "under `weather`"),
        ("profile: {steps: [{duration: 1 h, off: true}]}", "`powered: false`"),
        ("profile: {steps: [{duration: 1 h, load: 4}]}", "`circuit.load`"),
        ("profile: {steps: [{duration: 1 h, circuit: {load: 4}}]}", "`circuit.load`"),
    ];
    for (line, hint) in at_the_top {
        check(&extended(line)).exits(2).complains(&[hint]);
    }
    let bare_law = changed("law: arrhenius-esr\n        k: 1000 /h", "datasheet");
    check(&bare_law).exits(2).complains(&["{law: datasheet}"]);
    let starved = changed("fixed-duty, duty: 0.16", "regulated, output: 5 V")
        + "profile: {steps: [{duration: 1 h, circuit.input_voltage: 1 mV}]}";
    check(&starved).exits(2).complains(&["row of the profile"]);
    let netlist = Folder::with("buck.cir", "* buck\nV1 in 0 12\n").run(&["run", "buck.cir"]);
    netlist.exits(2).complains(&["buck.cir", "{netlist: FILE"]);
}

#[test]
fn a_ripple_rating_may_say_that_it_is_rms() {
    for ripple in ["500 mA rms", "0.5 A RMS", "500mArms"] {
        let rating = format!("    rating: {{ripple: {ripple}}}\n    aging:");
        let ran = check(&changed("    aging:", &rating)).exits(0);
        ran.complains(&["above its rating of 500 mA"]);
    }
}

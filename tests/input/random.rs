//! Seeded random scenarios: each ends in a finite answer or a clear error.

use std::collections::BTreeSet;

use rand::rngs::ChaCha8Rng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};

use crate::common::Folder;
use crate::extended;

/// `WEAROUT_RANDOM_CASES` asks for a longer search than the usual one.
fn cases(usual: u64) -> u64 {
    std::env::var("WEAROUT_RANDOM_CASES").map_or(usual, |cases| cases.parse().unwrap())
}

#[test]
fn a_damaged_file_is_read_or_refused_with_its_place() {
    let whole = extended(
        "limits: {output.ripple_pp: {max: {mean: 1 V, sd: 0,1 V}}}\nrequire: {b10: 1 year}\n\
         profile:\n  steps:\n  - &day {duration: 8 h, circuit.load: 5}\n  - {<<: *day, powered: no}\n\
         sweep:\n  environment.ambient: {from: 20, to: 80, step: 20}\n  capacitors.C1.model: [m1, m2]",
    );
    let pieces: Vec<&str> = "\n|\n  |\t|: |- |,|.|[|]|{|}|&day |*day|<<: |'|\"|#|!|? |>|---\n|~|0|9e99|-|µ|%|\u{2028}|\u{85}|min|0.0".split('|').collect();
    let mut accepted = 0;
    for seed in 0..cases(1500) {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut text: Vec<char> = whole.chars().collect();
        for _ in 0..random.random_range(1..4) {
            let start = random.random_range(0..text.len());
            let end = text
                .len()
                .min(start + [0, 1, 4, 30].choose(&mut random).unwrap());
            text.splice(start..end, pieces.choose(&mut random).unwrap().chars());
        }
        let text: String = text.into_iter().collect();
        match wearout::Scenario::from_text(&text) {
            Ok(_) => accepted += 1,
            Err(error) => assert!(
                error.exit_status() == 2 && error.to_string().contains("scenario:"),
                "{text}\n{error}"
            ),
        }
    }
    assert!(accepted > 0);
}

struct Dice(ChaCha8Rng);

impl Dice {
    /// Evenly spread over the decades.
    fn between(&mut self, low: f64, high: f64) -> f64 {
        low * (high / low).powf(self.0.random())
    }

    fn one_in(&mut self, n: u32) -> bool {
        self.0.random_ratio(1, n)
    }

    fn pick<'a>(&mut self, words: &[&'a str]) -> &'a str {
        words.choose(&mut self.0).unwrap()
    }

    fn quantity(&mut self, low: f64, high: f64) -> Value {
        let value = self.between(low, high);
        match self.0.random_range(0..12) {
            0 => json!({"nominal": value, "tolerance": self.between(0.01, 0.9)}),
            1 => json!({"mean": value, "sd": value * self.between(0.01, 0.5)}),
            2 => json!({"median": value, "log_sd": self.between(0.01, 1.0)}),
            3 => json!({"weibull_scale": value, "weibull_shape": self.between(1.0, 20.0)}),
            _ => json!(value),
        }
    }

    fn circuit(&mut self, template: &str) -> Value {
        let volts = self.between(1.0, 800.0);
        match template {
            "low-pass" => {
                let source = match self.pick(&["square", "sine", "step", "dc"]) {
                    "square" => {
                        json!({"type": "square", "high": volts, "frequency": self.between(0.01, 1e6)})
                    }
                    "sine" => {
                        json!({"type": "sine", "amplitude": volts, "frequency": self.between(0.01, 1e6)})
                    }
                    "step" => json!({"type": "step", "high": volts}),
                    _ => json!({"type": "dc", "value": volts}),
                };
                json!({"template": template, "resistance": self.quantity(0.01, 1e6), "source": source})
            }
            "bridge-rectifier" => json!({
                "template": template, "input_voltage": volts, "line_frequency": self.between(16.0, 800.0),
                "source_resistance": self.quantity(0.01, 100.0), "load": self.quantity(1.0, 1e5),
            }),
            _ => self.converter(template, volts),
        }
    }

    fn converter(&mut self, template: &str, volts: f64) -> Value {
        let output = volts
            * if template == "boost" {
                self.between(1.05, 4.0)
            } else {
                self.between(0.1, 1.0)
            };
        let control = match self.0.random_range(0..3) {
            0 if template == "buck-boost" => {
                json!({"type": "passivity", "output": output, "damping": self.between(0.1, 10.0)})
            }
            1 => json!({"type": "regulated", "output": output}),
            _ => json!({"type": "fixed-duty", "duty": self.0.random_range(0.01..0.99)}),
        };
        let mut circuit = json!({
            "template": template, "input_voltage": volts, "control": control,
            "switching_frequency": self.between(1e3, 1e7), "inductance": self.quantity(1e-7, 1e-2),
            "inductor_resistance": self.quantity(1e-4, 1.0), "switch_resistance": self.between(1e-4, 1.0),
            "load": self.quantity(0.1, 1e4), "rectifier": self.pick(&["synchronous", "diode"]),
        });
        match template {
            "flyback" => circuit["turns_ratio"] = self.between(0.1, 20.0).into(),
            "sepic" => circuit["coupling_capacitance"] = self.quantity(1e-7, 1e-3),
            _ => circuit["averaged"] = self.one_in(8).into(),
        }
        circuit
    }

    fn law(&mut self, law: &str) -> Value {
        match law {
            "arrhenius-esr" => json!({"law": law, "k": self.quantity(0.1, 1e5)}),
            "evaporation" => json!({"law": law, "rate": self.quantity(1e-7, 1e-2), "at": 105}),
            "capacitance-loss" => json!({"law": law, "alpha": self.quantity(1e-6, 0.1)}),
            "datasheet" => {
                json!({"law": law, "formula": self.pick(&["ten-degree", "chemi-con", "rubycon", "jianghai"])})
            }
            _ => json!({"law": law}),
        }
    }

    fn capacitor(&mut self, law: &str) -> Value {
        let model = self.pick(&["m1", "m2", "m3", "leaky", "oxide"]);
        let mut capacitor = if self.one_in(3) {
            json!({"part": self.pick(&["EEUFC1A222", "UHE1V102MHD", "UCS2W680MHD"])})
        } else {
            json!({
                "capacitance": self.quantity(1e-7, 0.1), "esr": self.quantity(1e-4, 10.0),
                "thermal_resistance": self.quantity(0.1, 200.0),
                "rating": {"temperature": 105, "endurance": self.quantity(1e3, 2e4), "ripple": self.between(0.1, 20.0)},
            })
        };
        capacitor["model"] = model.into();
        capacitor["parallel"] = if self.one_in(6) { 2 } else { 1 }.into();
        let mut laws = BTreeSet::from([law]);
        laws.extend(self.one_in(4).then(|| self.pick(&LAWS)));
        capacitor["aging"] = laws.into_iter().map(|law| self.law(law)).collect();
        if model == "leaky" {
            capacitor["leakage_resistance"] = self.quantity(1e2, 1e9);
        } else if model == "oxide" {
            capacitor["oxide_resistance"] = self.quantity(1e-3, 10.0);
            capacitor["oxide_capacitance"] = self.quantity(1e-6, 1.0);
        }
        if self.one_in(6) {
            capacitor["esl"] = self.between(1e-10, 1e-7).into();
        }
        capacitor
    }
}

const TEMPLATES: [&str; 7] = [
    "buck",
    "boost",
    "buck-boost",
    "sepic",
    "flyback",
    "bridge-rectifier",
    "low-pass",
];
const LAWS: [&str; 5] = [
    "datasheet",
    "arrhenius-esr",
    "evaporation",
    "volume-polynomial",
    "capacitance-loss",
];

/// Any 35 seeds in a row pair every template with every law.
fn random_scenario(seed: u64) -> Value {
    let mut dice = Dice(ChaCha8Rng::seed_from_u64(seed));
    let mut scenario = json!({
        "circuit": dice.circuit(TEMPLATES[seed as usize % TEMPLATES.len()]),
        "capacitors": {"C1": dice.capacitor(LAWS[seed as usize % LAWS.len()])},
        "environment": {"ambient": dice.0.random_range(-55..150)},
        "life": {"duration": dice.between(10.0, 1e6), "points": 3},
    });
    if dice.one_in(3) {
        scenario["monte_carlo"] = json!({"samples": 3, "seed": seed});
    }
    if dice.one_in(4) {
        scenario["profile"] = json!({"steps": [
            {"duration": dice.between(0.01, 1e4)},
            {"duration": dice.between(0.01, 1e4), "environment.ambient": dice.0.random_range(-55..150), "powered": dice.one_in(2)},
        ]});
    }
    scenario
}

#[test]
fn any_scenario_gives_a_finite_answer_or_a_clear_error() {
    let folder = Folder::new();
    let (seeds, mut answered) = (cases(35), 0);
    for seed in 0..seeds {
        let scenario = random_scenario(seed);
        folder.write("s.yaml", scenario.to_string());
        // A failing test shows this.
        println!("{seed}: {scenario}");
        let ran = folder.run(&["run", "s.yaml", "--json", "--threads", "1"]);
        if ran.status != 0 {
            println!("{seed}: status {}: {}", ran.status, ran.stderr);
            assert!(ran.stdout.is_empty() && !ran.stderr.is_empty() && !ran.stderr.contains("NaN"));
            continue;
        }
        // JSON holds a NaN or an infinity as null.
        for (name, band) in ran.json()["signals"].as_object().unwrap() {
            for statistic in ["mean", "sd", "p05", "p50", "p95"] {
                assert!(
                    band[statistic]
                        .as_array()
                        .unwrap()
                        .iter()
                        .all(Value::is_number),
                    "{name}: {band}"
                );
            }
        }
        answered += 1;
    }
    assert!(
        answered > seeds * 2 / 3,
        "only {answered} of {seeds} gave an answer"
    );
}

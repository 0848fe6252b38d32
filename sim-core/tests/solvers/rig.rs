//! Small systems for the tests to measure.

use wearout_bondgraph::{
    Expr, GROUND, Gate, Network, Part, Probe, Probes, SwitchId, Var, Waveform,
};
use wearout_sim_core::{
    AgeingPart, Distribution, Error, Limit, Plan, Population, Signal, Simulator, SlowState,
    Statistic, Summary, System, Trace, Worst,
};

#[derive(Default)]
pub struct Rig {
    pub system: System,
    pub network: Network,
}

impl Rig {
    pub fn resistor(&mut self, plus: &str, minus: &str, ohms: impl Into<Expr>) -> &mut Self {
        self.add("R", plus, minus, Part::Resistor(ohms.into()))
    }

    pub fn capacitor(&mut self, plus: &str, minus: &str, farads: impl Into<Expr>) -> &mut Self {
        self.add(
            "C",
            plus,
            minus,
            Part::Capacitor {
                capacitance: farads.into(),
                initial: 0.0.into(),
            },
        )
    }

    pub fn inductor(&mut self, plus: &str, minus: &str, henries: impl Into<Expr>) -> &mut Self {
        self.add(
            "L",
            plus,
            minus,
            Part::Inductor {
                inductance: henries.into(),
                initial: 0.0.into(),
            },
        )
    }

    pub fn diode(&mut self, plus: &str, minus: &str, on: f64, off: f64, forward: f64) -> &mut Self {
        self.add(
            "D",
            plus,
            minus,
            Part::Diode {
                on: on.into(),
                off: off.into(),
                forward: forward.into(),
            },
        )
    }

    pub fn source(&mut self, plus: &str, waveform: Waveform) -> &mut Self {
        self.add("V", plus, GROUND, Part::VoltageSource(waveform))
    }

    pub fn gate(&mut self, duty: impl Into<Expr>, period: f64) -> SwitchId {
        let gate = Gate::Timed {
            delay: 0.0.into(),
            width: duty.into() * period,
            period: Some(period.into()),
        };
        self.network
            .add_gate(format!("gate{}", self.network.gates.len()), gate)
    }

    /// Names the part by its kind and its number among those of that kind, from 1.
    pub fn add(&mut self, kind: &str, plus: &str, minus: &str, part: Part) -> &mut Self {
        let number = self
            .network
            .branches
            .iter()
            .filter(|branch| branch.name.starts_with(kind))
            .count()
            + 1;
        self.network
            .add(format!("{kind}{number}"), plus, minus, part);
        self
    }

    /// Ends the wiring.
    pub fn probes(&mut self) -> Probes {
        let (graph, probes) = self.network.to_graph().unwrap();
        self.system.graph = graph;
        probes
    }

    pub fn signal(&mut self, name: &str, value: impl Into<Expr>) {
        let signal = Signal {
            name: name.into(),
            unit: String::new(),
            value: value.into(),
            worst: Worst::Highest,
        };
        self.system.signals.push(signal);
    }

    /// Adds the mean, variance, minimum and maximum as four signals, and the waveform as a trace.
    pub fn observe(&mut self, probe: &Probe) {
        for statistic in [
            Statistic::Mean,
            Statistic::Variance,
            Statistic::Min,
            Statistic::Max,
        ] {
            let value = self.system.measure(probe, statistic.clone());
            self.signal(&format!("{statistic:?}"), value);
        }
        self.system.traces.push(Trace {
            name: "trace".into(),
            unit: String::new(),
            probe: probe.clone(),
        });
    }

    pub fn observe_node(&mut self, node: &str) {
        let probe = self.probes().voltage(node, GROUND).unwrap();
        self.observe(&probe);
    }

    pub fn limit(&mut self, signal: &str, max: f64) {
        let signal = self
            .system
            .signals
            .iter()
            .position(|known| known.name == signal)
            .unwrap();
        self.system.limits.push(Limit {
            signal,
            min: None,
            max: Some(max.into()),
        });
    }

    /// A state that starts at 1, has its pole at 0, and is spent at a thousandth.
    pub fn falling_state(&mut self, var: Var, rate: Expr) {
        let state = SlowState {
            var,
            initial: 1.0.into(),
            rate,
            pole: Some(0.0.into()),
        };
        let name = format!("part{}", self.system.parts.len());
        self.system.parts.push(AgeingPart {
            name,
            states: vec![state],
            reserve: Expr::from(var) - 1e-3,
        });
    }

    pub fn uniform(&mut self, path: &str, min: f64, max: f64) -> Expr {
        self.system
            .input(path, Distribution::Uniform { min, max })
            .into()
    }

    pub fn simulator(&self) -> Simulator {
        Simulator::new(self.system.clone()).unwrap()
    }

    pub fn steady(&self) -> Result<Vec<f64>, Error> {
        let simulator = Simulator::new(self.system.clone())?;
        Ok(simulator
            .operating_point(&simulator.nominal(), 0.0)?
            .signals)
    }
}

/// A current of 1 A heats a resistor `1/g`, and `g` falls at `k·(1 + heating·power)` an hour.
/// The signal `ratio` is `1/g`, and may reach 2.
pub fn heater(k: impl FnOnce(&mut Rig) -> Expr, heating: impl FnOnce(&mut Rig) -> Expr) -> Rig {
    let mut rig = Rig::default();
    let g = rig.system.unknown("g");
    let ohms = rig.system.define("ohms", 1.0 / Expr::from(g).max(1e-6));
    rig.add("I", GROUND, "out", Part::CurrentSource(dc(1.0)))
        .resistor("out", GROUND, &ohms);
    let volts = rig.probes().voltage("out", GROUND).unwrap();
    let power = rig.system.measure(&volts, Statistic::Mean);
    let rate = -k(&mut rig) * (1.0 + heating(&mut rig) * power);
    rig.falling_state(g, rate);
    rig.signal("ratio", ohms);
    rig.limit("ratio", 2.0);
    rig
}

/// The integral of `k` that takes the heater from new to `g`.
pub fn heater_dose(heating: f64, g: f64) -> f64 {
    1.0 - g
        - if heating == 0.0 {
            0.0
        } else {
            heating * ((1.0 + heating) / (g + heating)).ln()
        }
}

pub fn dc(value: f64) -> Waveform {
    Waveform::Constant(value.into())
}

pub fn sine(amplitude: f64, hertz: f64) -> Waveform {
    Waveform::Sine {
        offset: 0.0.into(),
        amplitude: amplitude.into(),
        frequency: hertz.into(),
        delay: 0.0.into(),
        phase: 0.0.into(),
    }
}

/// From 0 to 1: the times are the rise, the width, the fall and the period.
pub fn pulse([rise, width, fall, period]: [f64; 4]) -> Waveform {
    let (low, high, delay) = (0.0.into(), 1.0.into(), 0.0.into());
    Waveform::Pulse {
        low,
        high,
        delay,
        rise: rise.into(),
        width: width.into(),
        fall: fall.into(),
        period: period.into(),
    }
}

pub fn switch(gate: SwitchId, inverted: bool, on: f64, off: Option<f64>) -> Part {
    Part::Switch {
        gate,
        inverted,
        on: on.into(),
        off: off.map(Expr::from),
    }
}

pub fn plan(duration_h: f64, points: usize, samples: usize) -> Plan {
    let population = if samples == 1 {
        Population::Nominal
    } else {
        Population::Drawn { samples, seed: 3 }
    };
    Plan {
        duration_h,
        points,
        population,
        exact: false,
        posterior: None,
    }
}

pub fn run(simulator: &Simulator, plan: &Plan) -> Summary {
    simulator
        .run(plan, (0, 1), &|_| {})
        .unwrap()
        .summary()
        .unwrap()
}

#[track_caller]
pub fn assert_close(got: f64, expected: f64, relative: f64) {
    assert!(
        (got - expected).abs() <= relative * expected.abs(),
        "{got} is not {expected} to {relative}"
    );
}

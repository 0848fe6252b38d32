//! Times the kernel with criterion, then prints the ratios between those times.

mod baseline;
mod cases;

use std::collections::BTreeMap;
use std::hint::black_box;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode};
use wearout::Scenario;
use wearout_sim_core::Simulator;

use cases::{compile, file, plan, run, solve, system_of, units};

const MONTE_CARLO: &str = "benches/scenarios/monte-carlo.yaml";
const REPORTED_POINTS: usize = 20_000 * 51;

/// What is divided by what, by the names of the benchmarks.
const RATIOS: [(&str, &str, &str); 11] = [
    (
        "one solved point in a batch / baseline",
        "steady state in a batch",
        "baseline",
    ),
    (
        "one solved point alone / baseline",
        "steady state alone",
        "baseline",
    ),
    (
        "whole command, per reported point / baseline",
        "command on 1 thread",
        "baseline",
    ),
    (
        "throughput of two threads / one",
        "command on 1 thread",
        "command on 2 threads",
    ),
    (
        "one life under an hourly year / at constant ambient",
        "life under 8760 rows",
        "life under 0 rows",
    ),
    (
        "the same, with preparing the profile",
        "whole life under 8760 rows",
        "whole life under 0 rows",
    ),
    (
        "the same, in a population",
        "lives under 8760 rows",
        "lives under 0 rows",
    ),
    (
        "ten times the rows",
        "whole life under 87600 rows",
        "whole life under 8760 rows",
    ),
    (
        "boost-dcm lives, solved / interpolated",
        "boost-dcm lives solved",
        "boost-dcm lives",
    ),
    (
        "ladder of 100 states / 10",
        "ladder of 100 states, 0 loads",
        "ladder of 10 states, 0 loads",
    ),
    (
        "ladder with 16 switched loads / 4",
        "ladder of 10 states, 16 loads",
        "ladder of 10 states, 4 loads",
    ),
];

struct Bench {
    criterion: Criterion,
    /// The fewest seconds for each item of each benchmark that ran.
    seconds: BTreeMap<String, f64>,
    /// Figures other than times.
    notes: Vec<(f64, &'static str)>,
}

impl Bench {
    fn time<T>(&mut self, name: &str, items: usize, mut work: impl FnMut() -> T) {
        let mut samples = Vec::new();
        let mut group = self.criterion.benchmark_group("kernel");
        group
            .sampling_mode(SamplingMode::Flat)
            .bench_function(name, |bencher| {
                bencher.iter_custom(|repeats| {
                    let start = Instant::now();
                    (0..repeats).for_each(|_| drop(black_box(work())));
                    let elapsed = start.elapsed();
                    samples.push(elapsed.as_secs_f64() / (repeats as f64 * items as f64));
                    elapsed
                });
            });
        group.finish();
        // Other work on the machine only ever adds time. Those before the last ten warmed up.
        let fastest = samples.into_iter().rev().take(10).reduce(f64::min);
        self.seconds
            .extend(fastest.map(|fastest| (name.to_owned(), fastest)));
    }

    fn reference_converter(&mut self) {
        let system = system_of(Scenario::load(file(MONTE_CARLO)));
        let simulator = compile(&system);
        let batch = units(&simulator, 4096);
        let esr = simulator
            .uncertain()
            .iter()
            .position(|input| input.0.ends_with(".esr"))
            .expect("ESR is drawn");
        check_baseline(&simulator);
        self.time("baseline", batch.len(), || {
            batch.iter().for_each(|unit| {
                _ = black_box(baseline::operating_point(black_box(unit.values[esr])))
            });
        });
        self.time("steady state in a batch", batch.len(), || {
            solve(&simulator, &batch)
        });
        self.time("steady state alone", 1, || solve(&simulator, &batch[..1]));
        self.time("compilation", 1, || compile(&system));
        self.time("one lifetime", 1, || run(&simulator, &plan(4000.0, 1)));
        self.time("Monte Carlo", REPORTED_POINTS, || {
            run(&simulator, &plan(4000.0, 20_000))
        });
        for (name, threads) in [("command on 1 thread", "1"), ("command on 2 threads", "2")] {
            self.time(name, REPORTED_POINTS, || {
                let mut command = Command::new(env!("CARGO_BIN_EXE_wearout"));
                command
                    .arg("run")
                    .arg(file(MONTE_CARLO))
                    .args(["--json", "--threads", threads]);
                assert!(
                    command
                        .stdout(Stdio::null())
                        .stderr(Stdio::null())
                        .status()
                        .is_ok_and(|status| status.success())
                );
            });
        }
    }

    fn diodes(&mut self) {
        for (name, capacitance) in [("boost-dcm", "22 uF"), ("mains-rectifier", "680 uF")] {
            let simulator = compile(&cases::netlist(name, capacitance));
            let batch = units(&simulator, 64);
            self.time(&format!("{name} warm"), batch.len(), || {
                solve(&simulator, &batch)
            });
        }
        // Compiled afresh each time, so that preparing the interpolation is counted.
        let system = system_of(Scenario::load(file("benches/scenarios/boost-dcm.yaml")));
        let (interpolated, mut solved) = (plan(4000.0, 1000), plan(4000.0, 64));
        solved.exact = true;
        self.time("boost-dcm lives", 1000, || {
            run(&compile(&system), &interpolated)
        });
        self.time("boost-dcm lives solved", 64, || {
            run(&compile(&system), &solved)
        });
    }

    fn profiles(&mut self) {
        for rows in [0, 8760, 87_600] {
            let (system, one, many) = (
                cases::outdoors(rows),
                plan(175_200.0, 1),
                plan(175_200.0, 512),
            );
            let simulator = compile(&system);
            if let Some(profile) = system.profile.as_ref().filter(|_| rows == 8760) {
                let life_h = run(&simulator, &one).lives_h[0];
                let error = (life_h / cases::stepped_life_h(profile) - 1.0).abs();
                self.notes
                    .push((100.0 * error, "% from the life of stepping every hour"));
            }
            self.time(&format!("life under {rows} rows"), 1, || {
                run(&simulator, &one)
            });
            self.time(&format!("whole life under {rows} rows"), 1, || {
                run(&compile(&system), &one)
            });
            self.time(&format!("lives under {rows} rows"), 512, || {
                run(&simulator, &many)
            });
        }
    }

    fn ladders(&mut self) {
        for (states, loads) in [(10, 0), (30, 0), (100, 0), (10, 4), (10, 16)] {
            let system = system_of(Scenario::from_text(&cases::ladder(states, loads)));
            let simulator = compile(&system);
            let unit = [simulator.nominal()];
            self.time(
                &format!("compiling {states} states, {loads} loads"),
                1,
                || compile(&system),
            );
            self.time(
                &format!("ladder of {states} states, {loads} loads"),
                1,
                || solve(&simulator, &unit),
            );
        }
    }
}

/// A baseline that gave another answer would prove nothing.
fn check_baseline(simulator: &Simulator) {
    let signals = simulator
        .operating_point(&simulator.nominal(), 0.0)
        .expect("the nominal unit is solved")
        .signals;
    let names = [
        "output.mean",
        "output.ripple_pp",
        "output.ripple_rms",
        "C1.current_rms",
    ];
    for (name, expected) in names.into_iter().zip(baseline::operating_point(0.05)) {
        let index = simulator
            .system()
            .signals
            .iter()
            .position(|signal| signal.name == name);
        let got = index.map_or(f64::NAN, |index| signals[index]);
        assert!(
            (got / expected - 1.0).abs() < 1e-6,
            "{name} is {got}, and {expected} by hand"
        );
    }
}

fn main() {
    rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .use_current_thread()
        .build_global()
        .expect("the pool is new");
    let criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300));
    let criterion = criterion
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    let mut bench = Bench {
        criterion,
        seconds: BTreeMap::new(),
        notes: Vec::new(),
    };
    bench.reference_converter();
    bench.diodes();
    bench.profiles();
    bench.ladders();
    for (label, above, below) in RATIOS {
        if let (Some(above), Some(below)) = (bench.seconds.get(above), bench.seconds.get(below)) {
            println!("{:>9.2}  {label}", above / below);
        }
    }
    for (figure, label) in bench.notes {
        println!("{figure:>9.4}  {label}");
    }
    // The comparison with other simulators reads these.
    let json = serde_json::to_string_pretty(&bench.seconds).expect("numbers can be written");
    for (name, text) in [
        ("kernel-seconds.json", json),
        ("ladder.yaml", cases::ladder(100, 0)),
    ] {
        let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        std::fs::write(path, text).expect("the folder exists");
    }
}

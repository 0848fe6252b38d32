//! How the cost of remaining-life prediction grows with the units and with their readings.
//!
//! Throughput is in readings, so a cost that grows linearly shows as a level rate.

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use wearout_prognostics::{Fleet, History, Predictor, holdout_groups};

const THRESHOLD_PCT: f64 = 20.0;

/// Exponential loss at each unit's own speed, read until a typical unit has just failed.
fn fleet(units: usize, readings: u32) -> Vec<History> {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut normal = move || random.sample::<f64, _>(StandardNormal);
    let unit = |_| {
        let speed = (0.15 * normal()).exp();
        let times = (1..=readings).map(|step| 1.1 * f64::from(step) / f64::from(readings));
        let reading = |time: f64| {
            (
                1000.0 * time,
                (3.0 * speed * time).exp_m1() + 0.2 * normal(),
            )
        };
        History::new(times.map(reading)).expect("the times rise")
    };
    (0..units).map(unit).collect()
}

/// Predicts every unit at every reading, each from a fleet that leaves it out. One thread.
fn leave_out(units: &[History]) {
    for group in holdout_groups(units.len()) {
        let others = (0..units.len()).filter(|unit| group.binary_search(unit).is_err());
        let others: Vec<&History> = others.map(|unit| &units[unit]).collect();
        let fleet = Fleet::learn(&others, THRESHOLD_PCT).expect("the units age");
        for unit in group {
            black_box(fleet.predict(&units[unit], THRESHOLD_PCT));
        }
    }
}

fn growth(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("rul");
    group.sample_size(10);
    for (units, readings) in [
        (250, 100),
        (1000, 100),
        (4000, 100),
        (1000, 25),
        (1000, 400),
    ] {
        let histories = fleet(units, readings);
        let id = BenchmarkId::from_parameter(format!("{units} units x {readings} readings"));
        group.throughput(Throughput::Elements(units as u64 * u64::from(readings)));
        group.bench_function(id, |bencher| bencher.iter(|| leave_out(&histories)));
    }
    group.finish();
}

criterion_group!(benches, growth);
criterion_main!(benches);

//! The default method on seeded synthetic fleets, none of which is drawn from its own model.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use wearout_prognostics::{Fleet, History, Kalman, Lone, Predictor, mean, median, metrics};

const THRESHOLD_PCT: f64 = 20.0;

/// The level at a time, in typical lives, of a unit with two standard normal traits.
type Path = fn(f64, [f64; 2]) -> f64;

const PATHS: [(&str, Path); 7] = [
    ("linear", |t, [a, _]| 20.0 * (0.25 * a).exp() * t),
    ("square root", |t, [a, _]| {
        20.0 * (0.15 * a).exp() * t.sqrt()
    }),
    ("saturating", |t, [a, b]| {
        32.0 * (0.08 * a).exp() * -(-t * (0.2 * b).exp()).exp_m1()
    }),
    ("exponential", |t, [a, b]| {
        (0.1 * b).exp() * (3.0 * t * (0.2 * a).exp()).exp_m1()
    }),
    ("own power", |t, [a, b]| {
        20.0 * (0.2 * a).exp() * t.powf(1.5 + 0.2 * b)
    }),
    ("knee", |t, [a, b]| {
        6.0 * (0.1 * b).exp() * t + 50.0 * (t - 0.7 * (0.15 * a).exp()).max(0.0)
    }),
    ("crack", |t, [a, _]| {
        10.0 / (1.0 - 0.667 * t * (0.15 * a).exp()).max(0.01) - 10.0
    }),
];

#[derive(Clone, Copy)]
struct Test {
    path: Path,
    noise_pct: f64,
    /// Of a random walk over a typical life.
    wander_pct: f64,
    readings_per_life: f64,
    irregular: bool,
    /// In typical lives. A unit is also taken out once it has failed.
    length: f64,
}

impl Test {
    fn of(path: Path) -> Self {
        Self {
            path,
            noise_pct: 0.2,
            wander_pct: 0.0,
            readings_per_life: 20.0,
            irregular: true,
            length: 4.0,
        }
    }

    fn units(&self, count: usize, random: &mut ChaCha8Rng) -> Vec<History> {
        let unit = |_| {
            let traits = [(); 2].map(|()| random.sample(StandardNormal));
            let (mut time, mut walk, mut readings) = (0.0, 0.0, vec![(0.0, 0.0)]);
            while time < self.length && readings[readings.len() - 1].1 < THRESHOLD_PCT {
                let jitter = f64::from(self.irregular) * random.random_range(-0.6..0.6);
                let step = (1.0 + jitter) / self.readings_per_life;
                let [noise, stride]: [f64; 2] = [(); 2].map(|()| random.sample(StandardNormal));
                time += step;
                walk += self.wander_pct * step.sqrt() * stride;
                let level = (self.path)(time, traits) + walk + self.noise_pct * noise;
                readings.push((1000.0 * time, level));
            }
            History::new(readings).unwrap()
        };
        (0..count).map(unit).collect()
    }

    /// Coverage and median relative accuracy on new units, over many fleets of `size`.
    fn score(&self, size: usize, fleets: usize) -> (f64, f64) {
        let mut random = ChaCha8Rng::seed_from_u64(size as u64);
        let (mut covered, mut accuracies) = (Vec::new(), Vec::new());
        for _ in 0..fleets {
            let training = self.units(size, &mut random);
            let predictor: Box<dyn Predictor> = match size {
                0 => Box::new(Lone::default()),
                _ => Box::new(Fleet::learn(&borrowed(&training), THRESHOLD_PCT).unwrap()),
            };
            let to_the_end = Self {
                length: 20.0,
                ..*self
            };
            for unit in to_the_end.units(240 / fleets, &mut random) {
                let Some(end_h) = unit.end_of_life_h(THRESHOLD_PCT) else {
                    continue;
                };
                for prediction in predictor.predict(&unit, THRESHOLD_PCT) {
                    covered.push(f64::from(metrics::is_covered(&prediction, end_h)));
                    accuracies.push(metrics::relative_accuracy(&prediction, end_h));
                }
            }
        }
        (mean(&covered).unwrap(), median(accuracies).unwrap())
    }
}

/// Every shape's coverage under a test must be within five points of 90 %.
fn assert_calibrated(design: impl Fn(Test) -> Test, least_accuracy: f64) {
    for (name, path) in PATHS {
        let (coverage, accuracy) = design(Test::of(path)).score(40, 4);
        println!("{name}: coverage {coverage:.3}, median accuracy {accuracy:.3}");
        assert!((0.85..=0.95).contains(&coverage), "{name}: {coverage}");
        assert!(accuracy > least_accuracy, "{name}: {accuracy}");
    }
}

#[test]
fn the_interval_holds_nine_lives_in_ten_with_irregular_readings() {
    assert_calibrated(|test| test, 0.85);
}

#[test]
fn the_interval_holds_nine_lives_in_ten_with_few_and_noisy_readings() {
    let sparse = |test| Test {
        irregular: false,
        readings_per_life: 8.0,
        noise_pct: 1.0,
        ..test
    };
    assert_calibrated(sparse, 0.75);
}

#[test]
fn the_interval_holds_nine_lives_in_ten_when_half_the_fleet_is_censored() {
    assert_calibrated(
        |test| Test {
            length: 1.0,
            wander_pct: 1.0,
            ..test
        },
        0.75,
    );
}

#[test]
fn a_lone_unit_follows_its_own_bend() {
    for (name, path) in PATHS.into_iter().filter(|path| path.0 != "knee") {
        let (coverage, accuracy) = Test::of(path).score(0, 4);
        println!("{name}: coverage {coverage:.3}, median accuracy {accuracy:.3}");
        assert!(
            coverage > 0.75 && accuracy > 0.5,
            "{name}: {coverage} {accuracy}"
        );
    }
}

fn borrowed(units: &[History]) -> Vec<&History> {
    units.iter().collect()
}

#[test]
fn later_readings_change_no_earlier_prediction() {
    let mut units = Test::of(PATHS[3].1).units(9, &mut ChaCha8Rng::seed_from_u64(1));
    let unit = units.remove(0);
    let fleet = Fleet::learn(&borrowed(&units), THRESHOLD_PCT).unwrap();
    let kalman = Kalman::learn(&borrowed(&units), false).unwrap();
    for predictor in [&fleet as &dyn Predictor, &Lone::default(), &kalman] {
        let all = predictor.predict(&unit, THRESHOLD_PCT);
        assert_eq!(all.len(), unit.time_h().len() - 2);
        for (index, prediction) in all.iter().enumerate() {
            let past = unit.until(prediction.time_h);
            assert_eq!(predictor.predict(&past, THRESHOLD_PCT), all[..=index]);
            assert_eq!(predictor.forecast(&past, &[THRESHOLD_PCT]), [*prediction]);
        }
    }
}

#[test]
fn no_scale_of_time_or_level_is_special() {
    let units = Test::of(PATHS[2].1).units(8, &mut ChaCha8Rng::seed_from_u64(2));
    let lives = |hours: f64, percent: f64| -> Vec<f64> {
        let scaled =
            |unit: &History| History::new(unit.readings().map(|r| (r.0 * hours, r.1 * percent)));
        let units: Vec<History> = units.iter().map(|unit| scaled(unit).unwrap()).collect();
        let fleet = Fleet::learn(&borrowed(&units[1..]), THRESHOLD_PCT * percent).unwrap();
        let predictions = fleet.predict(&units[0], THRESHOLD_PCT * percent);
        predictions
            .iter()
            .map(|p| p.rul_h.unwrap() / hours)
            .collect()
    };
    assert_eq!(lives(1.0, 1.0), lives(128.0, 0.125));
}

#[test]
fn a_unit_far_faster_than_its_fleet_is_soon_recognised() {
    let mut random = ChaCha8Rng::seed_from_u64(3);
    let alike = Test::of(|t, [a, _]| (3.0 * t * (0.03 * a).exp()).exp_m1()).units(20, &mut random);
    let fleet = Fleet::learn(&borrowed(&alike), THRESHOLD_PCT).unwrap();
    let stray = Test {
        readings_per_life: 60.0,
        ..Test::of(|t, _| (9.0 * t).exp_m1())
    };
    let stray = &stray.units(1, &mut random)[0];
    let predictions = fleet.predict(stray, THRESHOLD_PCT);
    let end_h = stray.end_of_life_h(THRESHOLD_PCT).unwrap();
    assert_eq!(
        metrics::alpha_lambda(&predictions, end_h, 0.3, 0.5),
        Some(true)
    );
}

#[test]
fn a_censored_unit_lengthens_the_lives_expected() {
    let line = |life_h: f64| {
        let times = (0..=10).map(|step| 100.0 * f64::from(step));
        History::new(times.map(|time_h| (time_h, THRESHOLD_PCT * time_h / life_h))).unwrap()
    };
    let units = [700.0, 800.0, 900.0, 1500.0, 2000.0].map(line);
    let typical_h = |units| {
        Fleet::learn(&borrowed(units), THRESHOLD_PCT)
            .unwrap()
            .typical_life_h(THRESHOLD_PCT)
    };
    assert!((typical_h(&units[..3]) / 800.0 - 1.0).abs() < 0.03);
    // Between the harmonic mean of the five lives and their plain mean.
    assert!(
        (990.0..1180.0).contains(&typical_h(&units)),
        "{}",
        typical_h(&units)
    );
}

#[test]
fn any_histories_give_ordered_lives_or_none() {
    let mut random = ChaCha8Rng::seed_from_u64(4);
    let lone = Lone::default();
    for _ in 0..300 {
        let [hours, percent] = [(); 2].map(|()| 10_f64.powf(random.random_range(-4.0..4.0)));
        let count = random.random_range(2..6);
        let unit = |_| {
            let (mut time_h, mut level) = (0.0, 0.0);
            let readings = random.random_range(1..8);
            let step = |_| {
                time_h += hours * random.random_range(1e-3..1.0);
                level += percent * f64::from(random.random_range(-1..3));
                (time_h, level)
            };
            History::new((0..readings).map(step)).unwrap()
        };
        let units: Vec<History> = (0..count).map(unit).collect();
        let mut predictions = lone.predict(&units[0], THRESHOLD_PCT);
        if let Ok(fleet) = Fleet::learn(&borrowed(&units[1..]), THRESHOLD_PCT) {
            predictions.extend(fleet.predict(&units[0], THRESHOLD_PCT));
        }
        for p in predictions {
            let lives =
                [p.rul_p05_h, p.rul_h, p.rul_p95_h].map(|life| life.unwrap_or(f64::INFINITY));
            let rising = lives.is_sorted_by(|a, b| *a <= b * (1.0 + 1e-6));
            assert!(
                p.tracked_pct.is_finite() && lives[0] > 0.0 && rising,
                "{p:?} {units:?}"
            );
        }
    }
}

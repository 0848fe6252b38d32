//! The default method on seeded synthetic fleets, none of which is drawn from its own model.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use wearout_prognostics::{Fleet, History, Lone, Predictor, mean, median, metrics};

const THRESHOLD_PCT: f64 = 20.0;

/// The level at a time, in typical lives, of a unit with two standard normal traits.
type Path = fn(f64, [f64; 2]) -> f64;

const PATHS: [(&str, Path); 7] = [
    ("linear", |t, [a, _]| 20.0 * (0.25 * a).exp() * t),
    ("square root", |t, [a, _]| 20.0 * (0.15 * a).exp() * t.sqrt()),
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
            let training: Vec<&History> = training.iter().collect();
            let predictor: Box<dyn Predictor> = match size {
                0 => Box::new(Lone::default()),
                _ => Box::new(Fleet::learn(&training, THRESHOLD_PCT).unwrap()),
            };
            let to_the_end = Self { length: 20.0, ..*self };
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

#[test]
fn survey() {
    for (name, path) in PATHS {
        let t = Test::of(path);
        print!("{name:12}");
        for (t, size, fleets) in [
            (t, 0, 1), (t, 1, 40), (t, 2, 40), (t, 5, 40), (t, 15, 12), (t, 60, 4),
            (Test { irregular: false, readings_per_life: 8.0, ..t }, 30, 6),
            (Test { noise_pct: 1.0, ..t }, 30, 6),
            (Test { noise_pct: 0.01, ..t }, 30, 6),
            (Test { wander_pct: 2.0, ..t }, 30, 6),
            (Test { length: 1.0, ..t }, 30, 6),
            (Test { length: 0.5, ..t }, 30, 6),
        ] {
            let (c, a) = t.score(size, fleets);
            print!(" {:3.0}/{:3.0}", 100.0 * c, 100.0 * a);
        }
        println!();
    }
}

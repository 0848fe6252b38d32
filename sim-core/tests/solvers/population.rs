use wearout_sim_core::{Error, Plan, Population, Simulator, Tally};

use crate::rig::{assert_close, heater, heater_dose, plan, run};

fn simulator() -> Simulator {
    let mut rig = heater(|rig| rig.uniform("k", 1e-3, 2e-3), |_| 0.2.into());
    rig.uniform("unused", 0.0, 1.0);
    rig.simulator()
}

fn on_threads(threads: usize, plan: &Plan, shard: (usize, usize)) -> Tally {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .unwrap();
    pool.install(|| simulator().run(plan, shard, &|_| {}).unwrap())
}

#[test]
fn every_life_and_band_follows_from_the_draws() {
    for samples in [300, 17_000] {
        let (simulator, plan) = (simulator(), plan(400.0, 9, samples));
        let summary = run(&simulator, &plan);
        let mut rates: Vec<f64> = (0..samples)
            .map(|sample| simulator.sample(&plan, sample).values[0])
            .collect();
        rates.sort_by(|a, b| b.total_cmp(a));
        for (life, rate) in summary.lives_h.iter().zip(&rates) {
            assert_close(*life, heater_dose(0.2, 0.5) / rate, 2e-5);
        }
        let band = &summary.signals[0];
        for (ratios, fraction) in [(&band.p05, 0.05), (&band.p50, 0.5), (&band.p95, 0.95)] {
            let rank = (1.0 - fraction) * (samples - 1) as f64;
            let rate = rates[rank as usize]
                + rank.fract() * (rates[rank as usize + 1] - rates[rank as usize]);
            assert_close(heater_dose(0.2, ratios[4].recip()), 200.0 * rate, 5e-4);
        }
        assert_eq!(summary.ranking[0].0, "k");
        assert!(summary.ranking[0].1 < -0.99 && summary.ranking[1].1.abs() < 0.15);
    }
}

#[test]
fn the_interval_of_a_b_life_holds_the_truth_as_often_as_it_says() {
    let (simulator, truth) = (simulator(), heater_dose(0.2, 0.5) / 1.9e-3);
    let held = (0..200).filter(|&seed| {
        let plan = Plan {
            population: Population::Drawn { samples: 96, seed },
            ..plan(400.0, 2, 96)
        };
        let life = run(&simulator, &plan).b_life(0.1);
        (life.low_h.unwrap()..life.high_h.unwrap()).contains(&truth)
    });
    assert!((185..200).contains(&held.count()));
}

#[test]
fn threads_and_shards_change_no_bit() {
    for samples in [100, 1500] {
        let plan = plan(700.0, 5, samples);
        let whole = on_threads(1, &plan, (0, 1));
        assert_eq!(whole, on_threads(3, &plan, (0, 1)));
        let shards: Vec<Tally> = [3, 0, 6, 1, 5, 2, 4]
            .map(|index| on_threads(2, &plan, (index, 7)))
            .into();
        assert_eq!(whole, Tally::merge(shards.clone()).unwrap());
        assert!(matches!(
            Tally::merge(shards[1..].to_vec()).unwrap().summary(),
            Err(Error::Shards(_))
        ));
        assert!(matches!(
            Tally::merge([&shards[..], &shards[..1]].concat()),
            Err(Error::Shards(_))
        ));
    }
}

#[test]
fn a_replayed_sample_has_the_very_life_that_it_had_in_the_run() {
    let (simulator, mut plan) = (simulator(), plan(700.0, 5, 1500));
    let lives = run(&simulator, &plan).lives_h;
    for sample in [0, 777, 1499] {
        plan.population = Population::Replay {
            sample,
            samples: 1500,
            seed: 3,
        };
        let replayed = run(&simulator, &plan).lives_h;
        assert!(replayed.len() == 1 && lives.contains(&replayed[0]));
        assert_close(
            replayed[0],
            heater_dose(0.2, 0.5) / simulator.sample(&plan, sample).values[0],
            2e-5,
        );
    }
}

#[test]
fn units_that_dry_out_at_different_ages_share_few_steps() {
    let work = run(&simulator(), &plan(500.0, 51, 2048)).work;
    assert!(
        work.steps <= 20 * 2048 && work.solves <= 190 * 2048,
        "{work:?}"
    );
}

#[test]
fn more_equal_values_than_a_bin_can_hold_are_all_counted() {
    let mut rig = heater(|rig| rig.uniform("k", 1e-3, 2e-3), |_| 0.0.into());
    let k = wearout_bondgraph::Expr::from(rig.system.find_input("k").unwrap());
    rig.signal("floored", k.max(1.94e-3));
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build()
        .unwrap();
    let summary = pool.install(|| run(&rig.simulator(), &plan(0.0, 2, 72_000)));
    assert_close(summary.signals[1].p50[0], 1.94e-3, 1e-6);
    assert_close(summary.signals[1].p95[0], 1.95e-3, 1e-3);
}

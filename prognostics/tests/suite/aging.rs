//! Ageing laws recovered from readings that their closed forms generate.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use wearout_prognostics::aging::{Law, LawFit, Method, Review, Signal, Tested};
use wearout_prognostics::{Error, History};

const BOLTZMANN_EV_PER_K: f64 = 8.617_333e-5;

fn history(mut level_pct: impl FnMut(f64) -> f64) -> History {
    let times = (0..=10).map(|step| 300.0 * f64::from(step));
    History::new(times.map(|time_h| (time_h, level_pct(time_h)))).unwrap()
}

fn fit(law: Law, units: &[(History, f64)]) -> (LawFit, Review) {
    let units: Vec<Tested> = (units.iter())
        .map(|(history, celsius)| Tested {
            history,
            temperature_c: Some(*celsius),
        })
        .collect();
    let fit = Method::new(law, law.signals()[0], false)
        .fit(&units)
        .unwrap();
    let review = fit.review(&units);
    (fit, review)
}

fn evaporated_pct(rate: f64, celsius: f64, time_h: f64) -> f64 {
    let factor = (0.7 / BOLTZMANN_EV_PER_K * (1.0 / 398.15 - 1.0 / (celsius + 273.15))).exp();
    100.0 * (1.0 - (-rate * factor * time_h).exp())
}

#[test]
fn several_temperatures_give_the_activation_energy() {
    let ovens = [85.0, 105.0, 125.0];
    let evaporating = ovens.map(|c| (history(|t| evaporated_pct(8e-5, c, t)), c));
    let conductance =
        |c: f64, t: f64| 1.0 - 5e4 * (-0.7 / BOLTZMANN_EV_PER_K / (c + 273.0)).exp() * t;
    let rising = ovens.map(|c| (history(|t| 100.0 / conductance(c, t) - 100.0), c));
    for (law, units, first) in [
        (Law::Evaporation, evaporating, 8e-5),
        (Law::ArrheniusEsr, rising, 5e4),
    ] {
        let (fit, review) = fit(law, &units);
        let found = fit.parameters();
        assert!((found[0].value / first - 1.0).abs() < 1e-5, "{found:?}");
        assert!((found[1].value - 0.7).abs() < 1e-6, "{found:?}");
        assert!(review.held_out_overall.unwrap().rmse_pct < 1e-5);
    }
}

#[test]
fn the_interval_holds_the_true_rate_nineteen_times_in_twenty() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut covers = |_: &i32| {
        let mut noise = || 0.3 * random.sample::<f64, _>(StandardNormal);
        let unit = history(|t| evaporated_pct(8e-5, 125.0, t) + noise());
        let [low, high] = fit(Law::Evaporation, &[(unit, 125.0)]).0.parameters()[0]
            .interval
            .unwrap();
        (low..high).contains(&8e-5)
    };
    // Three binomial standard deviations either side of 380.
    assert!((367..=393).contains(&(0..400).filter(&mut covers).count()));
}

#[test]
fn paces_their_spread_and_the_errors_left_out_match_a_case_by_hand() {
    // The datasheet law is a line through the origin. These slopes are 1, 2 and 3 % per 3000 h.
    let units = [1.0, 2.0, 3.0].map(|slope| (history(|t| slope * t / 3000.0), 105.0));
    let (fit, review) = fit(Law::Datasheet, &units);
    assert!((fit.parameters()[0].value - 30_000.0).abs() < 1e-2);
    assert!((review.paces[0].unwrap() - 0.5).abs() < 1e-6);
    assert!((review.unit_log_sd.unwrap() - 0.555_548).abs() < 1e-5);
    // Without the first the slope is 2.5, and the mean of (t/3000 h)² is 0.35.
    let first = review.held_out[0].unwrap();
    assert!((first.rmse_pct - 1.5 * 0.35_f64.sqrt()).abs() < 1e-6);
    assert!((first.rmspe_pct.unwrap() - 150.0).abs() < 1e-4);
}

#[test]
fn units_that_have_barely_aged_do_not_inflate_the_spread() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut unit = |celsius: f64| {
        let mut normal = || random.sample::<f64, _>(StandardNormal);
        let (rate, first) = (8e-5 * (0.05 * normal()).exp(), 0.2 * normal());
        let level = |t| match t {
            0.0 => 0.0,
            _ => evaporated_pct(rate, celsius, t) + 0.2 * normal() - first,
        };
        (history(level), celsius)
    };
    // At 55 °C they lose 0.3 %, which the noise hides.
    let units: Vec<_> = [55.0, 125.0]
        .repeat(50)
        .into_iter()
        .map(&mut unit)
        .collect();
    let spread = fit(Law::Evaporation, &units).1.unit_log_sd.unwrap();
    assert!((0.03..0.08).contains(&spread), "{spread}");
}

#[test]
fn poor_and_undetermined_fits_are_flagged_and_good_ones_are_not() {
    let doubts =
        |law, level: fn(f64) -> f64| fit(law, &[(history(level), 105.0)]).1.doubts.join("\n");
    assert!(doubts(Law::Evaporation, |t| (t / 1000.0).exp_m1()).contains("poor fit"));
    assert!(doubts(Law::Evaporation, |_| 0.0).contains("no ageing"));
    assert!(
        doubts(Law::VolumePolynomial, |t| t / 300.0 + 0.1 * t.sin())
            .contains("theta3 is not determined")
    );
    assert_eq!(doubts(Law::Datasheet, |t| t / 300.0 + 0.1 * t.sin()), "");
}

#[test]
fn too_little_data_is_an_error() {
    let history = &History::new([(0.0, 0.0), (9.0, 1.0)]).unwrap();
    let units = [Tested {
        history,
        temperature_c: None,
    }];
    let error = |law| {
        Method::new(law, Signal::EsrIncrease, false)
            .fit(&units)
            .unwrap_err()
    };
    assert_eq!(error(Law::ArrheniusEsr), Error::NoTemperature);
    assert_eq!(
        error(Law::VolumePolynomial),
        Error::TooFewReadings {
            found: 1,
            needed: 2
        }
    );
}

//! The library's examples, against closed forms.

// Their `main` only prints.
#![allow(dead_code)]

#[path = "../../examples/motor.rs"]
mod motor;
#[path = "../../examples/own_law.rs"]
mod own_law;
#[path = "../../examples/predict.rs"]
mod predict;

use crate::common::assert_close;

#[test]
fn the_motor_starts_as_a_second_order_system() {
    let (equations, speeds) = motor::start().unwrap();
    assert!(equations.contains("coil") && equations.contains("rotor"));
    // The poles are the roots of s² + (R/L)·s + k²/(L·J).
    let (half, product) = (1.5 / 2e-3 / 2.0, 0.08 * 0.08 / (2e-3 * 2e-4));
    let [slow, fast] = [1.0, -1.0].map(|sign| sign * f64::sqrt(half * half - product) - half);
    assert_eq!((speeds.len(), speeds[0]), (6, 0.0));
    for (step, &speed) in speeds.iter().enumerate().skip(1) {
        let time_s = 0.1 * step as f64;
        let left = (fast * (slow * time_s).exp() - slow * (fast * time_s).exp()) / (fast - slow);
        assert_close(&speed.into(), 24.0 / 0.08 * (1.0 - left), 1e-5);
    }
}

#[test]
fn the_added_law_loses_a_fifth_of_the_capacitance_when_it_should() {
    // At 75 °C the median rate is 1e-5 /h. The median of 1000 draws is good to about 0.8 %.
    let life = own_law::predict().unwrap().life;
    assert_close(&life.b50_h.into(), -0.8_f64.ln() / 1e-5, 0.03);
}

#[test]
fn ten_degrees_halve_the_predicted_life() {
    let [cool_h, hot_h] = ["75 C", "85 C"].map(|air| predict::predict(air).unwrap().life.b10_h);
    assert_close(&hot_h.into(), cool_h.unwrap() / 2.0, 1e-3);
}

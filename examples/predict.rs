//! Loads a scenario and predicts its life at three ambient temperatures.

use wearout::{Error, Loader, Prediction};

/// The avionics rail in air at this temperature.
pub fn predict(ambient: &str) -> Result<Prediction, Error> {
    let scenario = Loader::new()
        .set("monte_carlo.samples", "500")
        .load("scenarios/avionics-rail.yaml")?;
    wearout::run(&scenario.with("environment.ambient", ambient)?)
}

fn main() -> Result<(), Error> {
    for ambient in ["65 C", "75 C", "85 C"] {
        let prediction = predict(ambient)?;
        for warning in &prediction.about.warnings {
            eprintln!("warning: {warning}");
        }
        match prediction.life.b10_h {
            Some(b10_h) => println!("{ambient}: 10 % have failed by {b10_h:.0} h"),
            None => println!("{ambient}: 90 % outlast {} h", prediction.life.duration_h),
        }
    }
    Ok(())
}

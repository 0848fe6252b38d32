//! Loads a scenario and predicts its life at three ambient temperatures.

use wearout::{Error, Loader};

fn main() -> Result<(), Error> {
    let scenario = Loader::new()
        .set("monte_carlo.samples", "500")
        .load("scenarios/avionics-rail.yaml")?;
    for ambient in ["65 C", "75 C", "85 C"] {
        let prediction = wearout::run(&scenario.with("environment.ambient", ambient)?)?;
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

//! Adds an ageing law, and runs a scenario that names it.

use wearout::aging::{Ageing, Dimension, Effect, Fault, Key, Law, Range, Variant};
use wearout::{Error, Loader, Prediction};

/// Capacitance decays exponentially, twice as fast for every 10 K.
struct Decay;

impl Law for Decay {
    fn variant(&self) -> Variant {
        const RATE: Range = Range::positive(Dimension::PerHour);
        const KEYS: &[Key] = &[Key::quantity("rate", RATE, "the rate of decay at 85 °C")];
        Variant::new("decay", "an exponential loss of capacitance", KEYS)
    }

    fn apply(&self, ageing: &mut Ageing) -> Result<Effect, Fault> {
        let rate = ageing.quantity("rate")?;
        let exponent = ageing.state(move |_, stress| {
            let doublings = (stress.core_temperature_c() - 85.0) / 10.0;
            Ok(rate * (doublings * std::f64::consts::LN_2).exp())
        });
        Ok(Effect::default().capacitance((-exponent).exp()))
    }
}

const SCENARIO: &str = "
version: 1
name: A filter under the decay law
circuit:
  template: low-pass
  resistance: 100 Ohm
  source: {type: square, low: 0 V, high: 5 V, frequency: 1 kHz}
capacitors:
  C1:
    capacitance: 470 uF
    esr: 80 mOhm
    thermal_resistance: 40 K/W
    aging:
      - {law: decay, rate: {median: 2e-5 /h, log_sd: 0.2}}
environment: {ambient: 75 C}
life: {duration: 5 years}
monte_carlo: {samples: 1000, seed: 1}
";

/// The filter's life under the added law.
pub fn predict() -> Result<Prediction, Error> {
    wearout::run(&Loader::new().law(Decay).parse(SCENARIO)?)
}

fn main() -> Result<(), Error> {
    print!("{}", predict()?);
    Ok(())
}

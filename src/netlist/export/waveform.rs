//! Waveforms as SPICE's DC, PULSE and SIN.

use wearout_bondgraph::Waveform;

use super::Writer;
use super::spelling::number;

/// An instant edge, as a part of the period. ngspice would make it a whole time step.
const EDGE: f64 = 1e-5;
/// Longer than any transient, in seconds.
const FOR_EVER_S: f64 = 1e9;

impl Writer<'_> {
    /// Time zero is the start of a steady period, long after any delay.
    pub(super) fn waveform(&mut self, waveform: &Waveform) -> String {
        let list = |values: &[f64]| {
            values
                .iter()
                .copied()
                .map(number)
                .collect::<Vec<_>>()
                .join(" ")
        };
        match waveform {
            Waveform::Constant(level) => format!("DC {}", number(self.value(level))),
            Waveform::Pulse {
                low,
                high,
                delay,
                rise,
                width,
                fall,
                period,
            } => {
                let [low, high, delay, rise, width, fall, period] =
                    [low, high, delay, rise, width, fall, period].map(|x| self.value(x));
                self.shortest_period_s = self.shortest_period_s.min(period);
                let (at_half_height, edge) = (width + (rise + fall) / 2.0, EDGE * period);
                if at_half_height < edge || at_half_height > period - edge {
                    return format!(
                        "DC {}",
                        number(if at_half_height < edge { low } else { high })
                    );
                }
                let (rise, fall) = (rise.max(edge), fall.max(edge));
                let width = (at_half_height - (rise + fall) / 2.0).max(edge / 1e3);
                let delay = delay.rem_euclid(period);
                let delay = if delay + rise + width > period + edge {
                    delay - period
                } else {
                    delay
                };
                format!(
                    "PULSE({})",
                    list(&[low, high, delay, rise, fall, width, period])
                )
            }
            Waveform::Single {
                low,
                high,
                delay,
                rise,
                width,
                fall,
            } => {
                let [low, high, delay, rise, width, fall] =
                    [low, high, delay, rise, width, fall].map(|x| self.value(x));
                let last = number(if width.is_finite() { low } else { high });
                match self.export.period_s {
                    Some(_) => format!("DC {last}"),
                    None => format!(
                        "DC {last} PULSE({})",
                        list(&[low, high, delay, rise, fall, width.min(FOR_EVER_S)])
                    ),
                }
            }
            Waveform::Sine {
                offset,
                amplitude,
                frequency,
                delay,
                phase,
            } => {
                let [offset, amplitude, frequency, delay, phase] =
                    [offset, amplitude, frequency, delay, phase].map(|x| self.value(x));
                self.shortest_period_s = self.shortest_period_s.min(1.0 / frequency);
                let phase_deg = phase.to_degrees() - 360.0 * frequency * delay;
                format!(
                    "SIN({})",
                    list(&[offset, amplitude, frequency, 0.0, 0.0, phase_deg])
                )
            }
        }
    }
}

# The mains stage of a 35 W outdoor LED driver, in a hot climate. It lights a sealed luminaire by
# night and bakes unpowered by day. The reservoir capacitor ages in both.
# For a real site, replace `steps` with `weather: FILE` (TMY3 or EPW) or with a log.
#   wearout run scenarios/led-driver.yaml
version: 1
name: Outdoor LED driver

circuit:
  template: bridge-rectifier
  input_voltage: 230 V
  line_frequency: 50 Hz
  source_resistance: 5 Ohm                    # fuse and inrush limiter
  load: 2.7 kOhm                              # stands for the LED converter

capacitors:
  C1:
    part: UCS2W680MHD                         # Nichicon CS: 68 µF, 450 V, 10,000 h at 105 °C

environment:
  enclosure_rise: {mean: 55 K, sd: 4 K}       # while the lamp is on

profile:                                      # half a year of summer days, and half of winter days
  steps:
    - {duration: 1825 h, environment.ambient: 30 C}
    - {duration: 2555 h, environment.ambient: 42 C, environment.enclosure_rise: 25 K, powered: false}
    - {duration: 2555 h, environment.ambient: 12 C}
    - {duration: 1825 h, environment.ambient: 22 C, environment.enclosure_rise: 15 K, powered: false}

life: {duration: 16 years}

limits:
  output.ripple_pp: {max: 22 V}
  C1.life_used: {max: 1}

monte_carlo: {samples: 200, seed: 1}
require: {b10: 50000 h}

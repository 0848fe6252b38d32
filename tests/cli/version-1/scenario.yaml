version: 1
name: Version 1
circuit:
  template: buck-boost
  input_voltage: 28 V
  switching_frequency: 100 kHz
  inductance: 47 uH
  inductor_resistance: 30 mOhm
  switch_resistance: 20 mOhm
  load: 2.5 Ohm
  control: {type: regulated, output: 5 V}
capacitors:
  C1:
    part: EEUFC1A222
    esr: {nominal: 33 mOhm, tolerance: 15 %}
    aging:
      - law: datasheet
environment:
  ambient: 70 C
  enclosure_rise: {mean: 10 K, sd: 2 K}
life: {duration: 5 years, points: 3}
limits:
  output.ripple_pp: {max: 160 mV}
monte_carlo: {samples: 1100, seed: 1}
require: {b10: 10000 h}
sweep:
  circuit.load: [2.5 Ohm, 5 Ohm]

# yaml-language-server: $schema=wearout.schema.json
# A regulated converter whose output capacitor wears as its datasheet says. Put in your own values.
version: 1
name: 28 V to 5 V rail

circuit:                          # or `netlist: my-circuit.cir` with `output: v(out)`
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
    part: EEUFC1A222              # Panasonic FC: 2200 µF, 10 V, 5000 h at 105 °C
    capacitance: {nominal: 2200 uF, tolerance: 20 %}
    esr: {min: 28 mOhm, max: 38 mOhm}
    aging:
      - law: datasheet

environment:
  ambient: 50 C
  enclosure_rise: {min: 12 K, max: 22 K}    # any value may be a distribution

life: {duration: 12 years}

limits:                           # a unit's life ends at the first that it breaks
  output.ripple_pp: {max: 180 mV}
  C1.life_used: {max: 1}

monte_carlo: {samples: 2000, seed: 1}

# require: {b10: 50000 h}         # `wearout run` exits with status 3 if this is missed

sweep:                            # for `wearout sweep`
  environment.ambient: [40 C, 50 C, 60 C, 70 C]

handbook:                         # for `wearout mtbf`
  environment: GF
  parts:
    - {name: C1, style: CU, quality: commercial}

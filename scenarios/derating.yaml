# How hot may a 24 V to 12 V, 4 A buck converter run, and with which capacitor?
#   wearout sweep scenarios/derating.yaml
#   wearout solve scenarios/derating.yaml --for environment.ambient --between 40C 105C --target b10=60000h
version: 1
name: Derating a 12 V rail

circuit:
  template: buck
  input_voltage: 24 V
  switching_frequency: 100 kHz
  inductance: {nominal: 15 uH, tolerance: 20 %}
  inductor_resistance: 15 mOhm
  switch_resistance: 20 mOhm
  load: 3 Ohm
  control: {type: regulated, output: 12 V}

capacitors:
  C1:
    part: UPW1E102MHD                         # with no `aging`, a rated part follows its datasheet

environment: {ambient: 75 C}
life: {duration: 16 years}

limits:
  output.ripple_pp: {max: 300 mV}
  C1.life_used: {max: 1}

monte_carlo: {samples: 1000, seed: 1}

sweep:
  capacitors.C1.part: [UPW1E102MHD, EKZE250ELL102MK20S, EEUFR1E102]    # all 1000 µF, 25 V
  environment.ambient: {from: 65 C, to: 95 C, step: 10 K}

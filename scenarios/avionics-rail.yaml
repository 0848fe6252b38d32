# A 28 V to 5 V rail in a warm avionics bay, with a real capacitor that ages as its datasheet says.
#   wearout run scenarios/avionics-rail.yaml
#   wearout run scenarios/avionics-rail.yaml --compare-laws
version: 1
name: 28 V to 5 V avionics rail

circuit:
  template: buck-boost
  input_voltage: 28 V
  switching_frequency: 100 kHz
  inductance: {nominal: 47 uH, tolerance: 10 %}
  inductor_resistance: 30 mOhm
  switch_resistance: 20 mOhm
  load: 2.5 Ohm
  control: {type: fixed-duty, duty: 0.156}    # open loop, so the output sags as ESR grows

capacitors:
  C1:
    part: EEUFC1A222                          # Panasonic FC: 2200 µF ± 20 %, 10 V, 5000 h at 105 °C
    esr: {min: 28 mOhm, max: 38 mOhm}         # the datasheet gives only the maximum
    aging:
      - law: datasheet

environment:
  ambient: {mean: 55 C, sd: 3 C}              # differs from one installation to the next
  enclosure_rise: 15 K

life: {duration: 10 years}

limits:                                       # a unit fails at the first of these that it breaks
  output.ripple_pp: {max: 180 mV}
  output.mean: {min: 4.9 V, max: 5.1 V}
  C1.life_used: {max: 1}

monte_carlo: {samples: 10000, seed: 1}

handbook:                                     # for `wearout mtbf`
  environment: AIC
  parts:
    - {name: C1, style: CU, quality: commercial}

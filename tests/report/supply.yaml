# The scenario of the report tests. Its name must stay text wherever it is written.
version: 1
name: <script>alert(1)</script>
circuit:
  template: buck-boost
  input_voltage: 28 V
  switching_frequency: 100 kHz
  inductance: 47 uH
  inductor_resistance: 30 mOhm
  switch_resistance: 20 mOhm
  load: 2.5 Ohm
  control: {type: fixed-duty, duty: 0.16}
capacitors:
  C1:
    capacitance: {nominal: 2200 uF, tolerance: 20 %}
    esr: {nominal: 50 mOhm, tolerance: 20 %}
    thermal_resistance: 25 K/W
    aging:
      - law: arrhenius-esr
        k: {mean: 1182.8 /h, sd: 33 /h}
environment: {ambient: 30 C}
life: {duration: 5000 h, points: 51}
limits:
  C1.esr_ratio: {max: 2.8}
  output.ripple_pp: {max: 370 mV}
monte_carlo: {samples: 200, seed: 1}

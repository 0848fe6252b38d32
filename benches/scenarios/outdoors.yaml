version: 1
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
    capacitance: 2200 uF
    esr: {nominal: 50 mOhm, tolerance: 20 %}
    thermal_resistance: 25 K/W
    aging:
      - {law: evaporation, rate: 3.0805e-5 /h, at: 105 C}
environment: {ambient: 18 C, enclosure_rise: 35 K}
life: {duration: 20 years, points: 51}
limits:
  C1.capacitance_loss: {max: 20 %}

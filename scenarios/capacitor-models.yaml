# One part as each of three equivalent circuits. In a converter they give the same ripple when new.
# They part with age, since only 70 % of the ESR of m1 and m2 is electrolyte, and all that of m3.
#   wearout sweep scenarios/capacitor-models.yaml
#   wearout impedance scenarios/capacitor-models.yaml --from 1mHz
version: 1
name: m1, m2 and m3 compared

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
    model: m1
    capacitance: 2200 uF
    esr: 71.2 mOhm
    thermal_resistance: 25 K/W
    aging:
      - {law: evaporation, rate: 3.0805e-5 /h, at: 105 C}

environment: {ambient: 85 C}
life: {duration: 30000 h}

limits:
  output.ripple_pp: {max: 275 mV}

sweep:
  capacitors.C1.model: [m1, m2, m3]

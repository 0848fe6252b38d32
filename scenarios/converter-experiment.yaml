# The converter study of Kulkarni and others, "Physics of Failure Models for Capacitor Degradation
# in DC-DC Converters". The paper gives 28 V, 5 V and 30 °C; the other circuit values are ours.
# Its capacitors aged far faster than a good modern part does, so do not reuse this k.
#   wearout run scenarios/converter-experiment.yaml
version: 1
name: Converter ageing experiment

circuit:
  template: buck-boost
  input_voltage: 28 V
  switching_frequency: 100 kHz
  inductance: 47 uH
  inductor_resistance: 30 mOhm
  switch_resistance: 20 mOhm
  load: 2.5 Ohm
  control: {type: passivity, output: 5 V, damping: 1 Ohm}

capacitors:
  C1:
    capacitance: 2200 uF
    esr: 50 mOhm
    thermal_resistance: 0 K/W                 # k was fitted against the ambient, heating included
    aging:
      - law: arrhenius-esr
        k: {mean: 1182.8 /h, sd: 32.7 /h}     # refitted to the paper's table: see docs/validation.md

environment: {ambient: 30 C}
life: {duration: 4000 h, points: 41}

limits:
  C1.esr_ratio: {max: 2.8}

monte_carlo: {samples: 2000, seed: 1}

# The thermal overstress test of Kulkarni and others: 2200 µF parts lie unpowered at 105 °C and
# their electrolyte evaporates. The paper measured for 3400 h.
#   wearout run scenarios/storage-105c.yaml
#   wearout impedance scenarios/storage-105c.yaml --age 3400h
version: 1
name: Storage at 105 °C

circuit:                                      # discharged through a resistor, and left alone
  template: low-pass
  resistance: 1 kOhm
  source: {type: dc, value: 0 V}

capacitors:
  C1:
    capacitance: 2200 uF
    esr: 50 mOhm
    thermal_resistance: 0 K/W
    aging:
      - law: evaporation
        rate: 3.0805e-5 /h                    # the paper's 0.01613 mm³/h, out of 523.6112 mm³
        at: 105 C

environment: {ambient: 105 C}
life: {duration: 4000 h, points: 41}

limits:
  C1.capacitance_loss: {max: 10 %}            # the usual limit for storage

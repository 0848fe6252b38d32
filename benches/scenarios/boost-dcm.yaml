version: 1
circuit:
  netlist: ../../tests/netlists/boost-dcm.cir
  output: v(out)
capacitors:
  C1:
    capacitance: {nominal: 22 uF, tolerance: 20 %}
    esr: {nominal: 300 mOhm, tolerance: 20 %}
    thermal_resistance: 60 K/W
    aging:
      - law: arrhenius-esr
        k: {mean: 1182.8 /h, sd: 33 /h}
environment: {ambient: 30 C}
life: {duration: 4000 h, points: 51}
monte_carlo: {samples: 1000, seed: 1}

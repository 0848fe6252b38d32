# Your own circuit, as a SPICE netlist. Its ideal Cout becomes two real cans, which share the
# ripple unequally because each draws its own ESR.
#   wearout run scenarios/netlist-boost.yaml
#   wearout export scenarios/netlist-boost.yaml --age 5years
version: 1
name: Boost converter from a netlist

circuit:
  netlist: boost.cir
  output: v(out)
  probes: {supply_current: i(L1)}
  parameters:
    rload: {nominal: 16, tolerance: 10 %}     # any .param can be set, swept or spread
  control: {type: regulated, output: 24 V, parameter: duty}

capacitors:
  Cout:
    part: EEUFR1V471                          # Panasonic FR: 470 µF, 35 V, 8000 h at 105 °C
    parallel: 2
    esr: {min: 18 mOhm, max: 28 mOhm}

environment: {ambient: 80 C}
life: {duration: 8 years, points: 33}

limits:
  output.ripple_pp: {max: 90 mV}
  Cout.life_used: {max: 1}                    # of whichever can is worse

monte_carlo: {samples: 200, seed: 1}

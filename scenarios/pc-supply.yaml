# The 300 W PC supply of Abdi, Ghasemi and Mirtalaei, "The Effect of Electrolytic Capacitors on
# SMPS's Failure Rate". These are random failures: an MTBF says nothing of wear-out.
# The sweep asks two of the paper's three questions, and pc-supply-12v-filter.yaml the third.
#   wearout mtbf scenarios/pc-supply.yaml
version: 1
name: PC power supply

environment: {ambient: 35 C}

handbook:
  environment: GB
  parts:
    - {name: input filter, style: CU, count: 2, capacitance: 680 uF, rated_voltage: 200 V, applied_voltage: 175 V}
    - {name: +5 V filter, style: CU, count: 2, capacitance: 2200 uF, rated_voltage: 10 V, applied_voltage: 5 V}
    - {name: +12 V filter, style: CU, count: 2, capacitance: 1000 uF, rated_voltage: 16 V, applied_voltage: 12 V}
    - {name: -12 V filter, style: CU, count: 2, capacitance: 470 uF, rated_voltage: 16 V, applied_voltage: 12 V}
    # The rest are the paper's rates for each part, per million hours. They do not follow the ambient.
    - {name: input rectifier, count: 4, failure_rate: 0.00856}
    - {name: power switch, count: 2, failure_rate: 0.027}
    - {name: 5 V diode, count: 2, failure_rate: 0.008}
    - {name: 12 V diode, count: 4, failure_rate: 0.05}
    - {name: inductor, count: 5, failure_rate: 0.012}
    - {name: power transformer, failure_rate: 0.027}
    - {name: control IC, failure_rate: 0.229}
    - {name: control resistor, count: 60, failure_rate: 0.0035}
    - {name: control ceramic capacitor, count: 15, failure_rate: 0.015}
    - {name: control electrolytic capacitor, count: 8, failure_rate: 0.012}
    - {name: control transistor, count: 5, failure_rate: 0.0004}
    - {name: control diode, count: 10, failure_rate: 0.026}

sweep:
  environment.ambient: [35 C, 50 C]                 # what does poor cooling cost?
  handbook.parts.1.rated_voltage: [10 V, 6.3 V]     # and cheaper parts on the +5 V rail?

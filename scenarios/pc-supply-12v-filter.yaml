# The +12 V filter of pc-supply.yaml, with one large capacitor and a ceramic in place of two
# 1000 µF parts. Compare the total with that file's line "+12 V filter".
#   wearout mtbf scenarios/pc-supply-12v-filter.yaml
version: 1
name: PC supply, +12 V filter with one electrolytic

environment: {ambient: 35 C}

handbook:
  environment: GB
  parts:
    - {name: electrolytic, style: CU, capacitance: 2000 uF, rated_voltage: 16 V, applied_voltage: 12 V}
    - {name: ceramic, style: CK, capacitance: 220 nF, rated_voltage: 50 V, applied_voltage: 12 V}

# A bond graph spans physical domains. Here a battery feeds a link capacitor and a chopper, which
# drives a DC motor and its fan. The output is the shaft's speed, in rad/s.
#   wearout run scenarios/motor-drive.yaml
#   wearout explain scenarios/motor-drive.yaml
version: 1
name: Chopper-fed DC motor

circuit:
  bond_graph:
    switches:
      pwm: {frequency: 20 kHz, duty: 0.6}
    elements:
      battery: {type: Se, value: 24 V}
      cable: {type: "1"}
      Rcable: {type: R, value: 0.15 Ohm}
      link: {type: "0"}
      Clink: {type: C, value: 1000 uF}
      chopper: {type: MTF, switch: pwm, on: 1, off: 0, reversed: true}    # ratio = effort out / in
      armature: {type: "1"}
      Ra: {type: R, value: 0.6 Ohm}
      La: {type: I, value: 1.2 mH}
      motor: {type: GY, value: 0.05}          # V·s/rad, or N·m/A
      shaft: {type: "1"}
      inertia: {type: I, value: 2e-4}         # kg·m²
      fan: {type: R, value: 8e-4}             # N·m·s/rad
    bonds:
      - battery -> cable -> link -> chopper -> armature -> motor -> shaft
      - cable -> Rcable
      - link -> Clink
      - armature -> Ra
      - armature -> La
      - shaft -> inertia
      - shaft -> fan
  output: flow(inertia)
  probes: {link: v(Clink)}

capacitors:
  Clink:
    part: UHE1V102MHD                         # Nichicon HE: 1000 µF, 35 V, 10,000 h at 105 °C

environment: {ambient: 75 C}
life: {duration: 12 years}

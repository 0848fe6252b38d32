# The electrical overstress test of Celaya and others, "Towards Prognostics of Electrolytic
# Capacitors": a 10 V part is charged to 12 V and discharged every five seconds.
# The warning about its voltage is the point of the test.
#   wearout run scenarios/overstress-rig.yaml
#   wearout transient scenarios/overstress-rig.yaml --duration 10s
version: 1
name: Electrical overstress rig

circuit:
  template: low-pass
  resistance: 100 Ohm
  source: {type: square, low: 0 V, high: 12 V, frequency: 0.2 Hz}

capacitors:
  C1:
    capacitance: 2123 uF
    esr: 56 mOhm
    thermal_resistance: 0 K/W
    rating: {voltage: 10 V}
    aging:
      - law: capacitance-loss                 # loss in % = exp(alpha·t) + beta, on this rig only
        alpha: 0.0163 /h
        beta: -0.5653

life: {duration: 200 h, points: 41}

limits:
  C1.capacitance_loss: {max: 20 %}

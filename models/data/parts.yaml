# The built-in parts. A part file of your own has the same form.
# Impedance and tan δ are the makers' maxima, not typical values. No maker states a limit on ESR.
# A ? in a part number stands for any character: here, the lead-forming code.

EEUFR1E102:
  source: Panasonic FR series datasheet, 2020
  capacitance: {nominal: 1000 uF, tolerance: 20 %}
  rating:
    voltage: 25 V
    temperature: 105 C
    endurance: 10000 h
    ripple: 2180 mA
    ripple_frequency: 100 kHz
    frequency_multipliers: {60 Hz: 0.65, 120 Hz: 0.75, 1 kHz: 0.90, 10 kHz: 0.98, 100 kHz: 1}
    tan_delta: 0.14
    impedance: 20 mOhm
    cold_impedance: 57 mOhm
    diameter: 10 mm
    length: 20 mm
    end_of_life: {capacitance_loss: 25 %}

EEUFR1V471:
  source: Panasonic FR series datasheet, 2020
  capacitance: {nominal: 470 uF, tolerance: 20 %}
  rating:
    voltage: 35 V
    temperature: 105 C
    endurance: 8000 h
    ripple: 1790 mA
    ripple_frequency: 100 kHz
    frequency_multipliers: {60 Hz: 0.65, 120 Hz: 0.75, 1 kHz: 0.90, 10 kHz: 0.98, 100 kHz: 1}
    tan_delta: 0.12
    impedance: 28 mOhm
    cold_impedance: 78 mOhm
    diameter: 10 mm
    length: 16 mm
    end_of_life: {capacitance_loss: 25 %}

EEUFC1A222:
  source: Panasonic FC series datasheet, 2023
  capacitance: {nominal: 2200 uF, tolerance: 20 %}
  rating:
    voltage: 10 V
    temperature: 105 C
    endurance: 5000 h
    ripple: 1655 mA
    ripple_frequency: 100 kHz
    frequency_multipliers: {60 Hz: 0.75, 120 Hz: 0.80, 1 kHz: 0.90, 10 kHz: 0.95, 100 kHz: 1}
    tan_delta: 0.21 # 0.19, and 0.02 for the whole 1000 uF above the first
    impedance: 38 mOhm
    cold_impedance: 76 mOhm
    diameter: 12.5 mm
    length: 20 mm
    end_of_life: {capacitance_loss: 20 %}

UPW1E102MHD:
  source: Nichicon catalogue CAT.8100, UPW series
  capacitance: {nominal: 1000 uF, tolerance: 20 %}
  rating:
    voltage: 25 V
    temperature: 105 C
    endurance: 7000 h
    ripple: 1660 mA
    ripple_frequency: 100 kHz
    frequency_multipliers: {50 Hz: 0.70, 120 Hz: 0.75, 300 Hz: 0.80, 1 kHz: 0.90, 10 kHz: 1, 100 kHz: 1}
    tan_delta: 0.14
    impedance: 38 mOhm
    cold_impedance: 76 mOhm
    diameter: 12.5 mm
    length: 20 mm
    end_of_life: {capacitance_loss: 20 %}

UHE1V102MHD:
  source: Nichicon catalogue CAT.8100, UHE series
  capacitance: {nominal: 1000 uF, tolerance: 20 %}
  rating:
    voltage: 35 V
    temperature: 105 C
    endurance: 10000 h
    ripple: 2230 mA
    ripple_frequency: 100 kHz
    frequency_multipliers: {50 Hz: 0.65, 120 Hz: 0.75, 300 Hz: 0.90, 1 kHz: 0.98, 10 kHz: 1, 100 kHz: 1}
    tan_delta: 0.12
    impedance: 27 mOhm
    cold_impedance: 89 mOhm
    diameter: 12.5 mm
    length: 25 mm
    end_of_life: {capacitance_loss: 25 %}

ZLH-25V-1000uF:
  source: Rubycon ZLH series datasheet, 10 x 23 mm can
  capacitance: {nominal: 1000 uF, tolerance: 20 %}
  rating:
    voltage: 25 V
    temperature: 105 C
    endurance: 10000 h
    ripple: 2250 mA
    ripple_frequency: 100 kHz
    frequency_multipliers: {120 Hz: 0.60, 1 kHz: 0.80, 10 kHz: 0.96, 100 kHz: 1}
    tan_delta: 0.14
    impedance: 18 mOhm
    cold_impedance: 54 mOhm
    diameter: 10 mm
    length: 23 mm
    end_of_life: {capacitance_loss: 25 %}

EKZE250E??102MK20S:
  source: Nippon Chemi-Con catalogue E1001Y, KZE series
  capacitance: {nominal: 1000 uF, tolerance: 20 %}
  rating:
    voltage: 25 V
    temperature: 105 C
    endurance: 5000 h
    ripple: 2360 mA
    ripple_frequency: 100 kHz
    frequency_multipliers: {120 Hz: 0.60, 1 kHz: 0.87, 10 kHz: 0.95, 100 kHz: 1}
    tan_delta: 0.14
    impedance: 21 mOhm
    cold_impedance: 53 mOhm
    diameter: 12.5 mm
    length: 20 mm
    end_of_life: {capacitance_loss: 25 %}

EKY-350E??471MJ20S:
  source: Nippon Chemi-Con catalogue E1001Y, KY series
  capacitance: {nominal: 470 uF, tolerance: 20 %}
  rating:
    voltage: 35 V
    temperature: 105 C
    endurance: 7000 h
    ripple: 1400 mA
    ripple_frequency: 100 kHz
    frequency_multipliers: {120 Hz: 0.50, 1 kHz: 0.85, 10 kHz: 0.94, 100 kHz: 1}
    tan_delta: 0.12
    impedance: 46 mOhm
    cold_impedance: 180 mOhm
    diameter: 10 mm
    length: 20 mm
    end_of_life: {capacitance_loss: 25 %}

EKXJ451E??101MMP1S:
  source: Nippon Chemi-Con catalogue E1001Y, KXJ series
  capacitance: {nominal: 100 uF, tolerance: 20 %}
  rating:
    voltage: 450 V
    temperature: 105 C
    endurance: 12000 h
    ripple: 835 mA
    ripple_frequency: 120 Hz
    frequency_multipliers: {120 Hz: 1, 1 kHz: 1.67, 10 kHz: 2.05, 100 kHz: 2.25}
    tan_delta: 0.24
    diameter: 18 mm
    length: 35.5 mm
    end_of_life: {capacitance_loss: 20 %}

UCS2W680MHD:
  source: Nichicon catalogue CAT.8100, UCS series
  capacitance: {nominal: 68 uF, tolerance: 20 %}
  rating:
    voltage: 450 V
    temperature: 105 C
    endurance: 10000 h
    ripple: 1575 mA
    ripple_frequency: 100 kHz
    frequency_multipliers: {50 Hz: 0.40, 120 Hz: 0.50, 1 kHz: 0.80, 10 kHz: 0.90, 100 kHz: 1}
    tan_delta: 0.24
    diameter: 18 mm
    length: 30.5 mm
    end_of_life: {capacitance_loss: 20 %}

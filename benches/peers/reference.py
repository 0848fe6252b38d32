"""The reference buck-boost's values, and how a peer's waveform is summed up."""

import numpy as np
from numpy.typing import ArrayLike

INPUT_V = 28.0
INDUCTANCE_H = 47e-6
INDUCTOR_OHM = 0.03
SWITCH_OHM = 0.02
CAPACITANCE_F = 2200e-6
ESR_OHM = 0.05
LOAD_OHM = 2.5
PERIOD_S = 1e-5
DUTY = 0.16

Answer = tuple[float, float]
"""The mean of the output, and its ripple from peak to peak."""
Waveform = tuple[ArrayLike, ArrayLike]
"""Times, and the output at each."""


def averaged_start() -> tuple[float, float]:
    """The inductor's current and the capacitor's voltage as a period begins, by averaging."""
    off = 1 - DUTY
    series_ohm = INDUCTOR_OHM + SWITCH_OHM
    share = LOAD_OHM / (LOAD_OHM + ESR_OHM)
    mean_a = DUTY * INPUT_V / (series_ohm + off * share * (ESR_OHM + off * LOAD_OHM))
    swing_a = (INPUT_V - series_ohm * mean_a) * DUTY * PERIOD_S / INDUCTANCE_H
    return mean_a - swing_a / 2, off * mean_a * LOAD_OHM


def summarise(time_s: ArrayLike, volts: ArrayLike) -> Answer:
    times, values = np.asarray(time_s), np.asarray(volts)
    mean = np.trapezoid(values, times) / (times[-1] - times[0])
    return float(mean), float(values.max() - values.min())

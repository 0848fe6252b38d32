"""The reference buck-boost in Pulsim."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pulsim
import reference as ref

# The switching edge must fall on the grid of the fixed-step engine.
STEPS = (25, 50, 100, 200, 500, 1000)


def warm_buck_boosts() -> dict[str, list[Callable[[], ref.Waveform]]]:
    """One period from the averaged point, by two engines, with settings from loose to tight."""
    amperes, volts = ref.averaged_start()
    builder = pulsim.CircuitBuilder()
    builder.add_voltage_source("Vin", "in", "gnd", ref.INPUT_V)
    builder.add_switch("S1", "in", "sw", 1 / ref.SWITCH_OHM, 1e-9)
    builder.add_switch("S2", "sw", "out", 1 / ref.SWITCH_OHM, 1e-9)
    builder.add_inductor("L1", "sw", "a", ref.INDUCTANCE_H, amperes)
    builder.add_resistor("RL", "a", "gnd", ref.INDUCTOR_OHM)
    builder.add_capacitor("C1", "b", "gnd", ref.CAPACITANCE_F, -volts)
    builder.add_resistor("Resr", "b", "out", ref.ESR_OHM)
    builder.add_resistor("Rload", "out", "gnd", ref.LOAD_OHM)
    gates = pulsim.NativePwm2Switch(ref.PERIOD_S, ref.DUTY, 2)

    def period(**options: Any) -> ref.Waveform:
        result = pulsim.simulate(builder, t_end=ref.PERIOD_S, switch_fn=gates, **options)
        # The first sample is the state before the resistors' nodes are solved.
        return result.times[1:], result.v("out")[1:]

    return {
        "Pulsim, variable step as it comes": [partial(period, engine="trbdf2")],
        "Pulsim, variable step loosened": [
            partial(period, engine="trbdf2", dt=ref.PERIOD_S / steps) for steps in STEPS
        ],
        "Pulsim, fixed step": [partial(period, dt=ref.PERIOD_S / steps) for steps in STEPS],
    }

"""ngspice as a shared library, so that starting a process is not timed."""

import ctypes
import ctypes.util
import itertools
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import reference as ref
from numpy.typing import NDArray

Callback = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_char_p, ctypes.c_int, ctypes.c_void_p)
MOST_PERIODS = 2000


class Vector(ctypes.Structure):
    _fields_ = (
        ("name", ctypes.c_char_p),
        ("kind", ctypes.c_int),
        ("flags", ctypes.c_short),
        ("real", ctypes.POINTER(ctypes.c_double)),
        ("complex", ctypes.c_void_p),
        ("length", ctypes.c_int),
    )


def with_ngspice_diodes(netlist: str) -> list[str]:
    """The cards without `.end`, and with the idealised diode as ngspice spells it."""
    title, *cards = netlist.splitlines()
    cards = [re.sub(r"^D", "AD", card).replace(" D(", " sidiode(") for card in cards]
    return [title, *(card for card in cards if card != ".end")]


class Ngspice:
    def __init__(self) -> None:
        self.library = ctypes.CDLL(ctypes.util.find_library("ngspice") or "libngspice.so.0")
        self.library.ngGet_Vec_Info.restype = ctypes.POINTER(Vector)
        self.silence = Callback(lambda *_: 0)
        self.library.ngSpice_Init(self.silence, self.silence, None, None, None, None, None)

    def load(self, cards: list[str]) -> None:
        lines = [*(card.encode() for card in cards), b".end", None]
        self.library.ngSpice_Command(b"remcirc")
        self.library.ngSpice_Circ((ctypes.c_char_p * len(lines))(*lines))

    def vector(self, name: str) -> NDArray[np.float64]:
        found = self.library.ngGet_Vec_Info(name.encode())
        if not found or found.contents.length == 0:
            return np.array([np.nan])
        return np.ctypeslib.as_array(found.contents.real, (found.contents.length,)).copy()

    def run(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        self.library.ngSpice_Command(b"run")
        waveform = self.vector("time"), self.vector("out")
        self.library.ngSpice_Command(b"destroy all")
        return waveform

    def warm_buck_boost(self, netlist: Path) -> Callable[[], ref.Waveform]:
        """One period from the averaged point. The circuit is loaded once, outside the timing."""
        amperes, volts = ref.averaged_start()
        starts = {"L1": f" ic={amperes}", "C1": f" ic={volts}"}
        cards = with_ngspice_diodes(netlist.read_text())
        cards = [card + starts.get(card.split()[0], "") for card in cards]
        self.load([*cards, ".save v(out)", f".tran {ref.PERIOD_S / 10} {ref.PERIOD_S} uic"])
        return self.run

    def from_rest(self, cards: list[str], period_s: float, periods: int) -> list[ref.Answer]:
        """The answer in each period."""
        self.load(cards)
        times, volts = self.run()
        answers = []
        for start in np.arange(periods) * period_s:
            inside = times[slice(*np.searchsorted(times, [start, start + period_s]))]
            if inside.size == 0:
                break
            grid = np.concatenate([[start], inside, [start + period_s]])
            answers.append(ref.summarise(grid, np.interp(grid, times, volts)))
        return answers

    def loosest_runs(
        self, netlist: Path, period_s: float, agrees: Callable[[ref.Answer], bool]
    ) -> dict[str, Callable[[], object]]:
        """For each tolerance and method, the longest step and then the shortest run that settle
        on the right answer and stay there."""
        runs: dict[str, Callable[[], object]] = {}
        most_periods = min(MOST_PERIODS, round(2 / period_s))
        for method, reltol in itertools.product(("trap", "gear"), (1e-2, 1e-3, 1e-4, 1e-5)):
            head = with_ngspice_diodes(netlist.read_text())
            head += [".save v(out)", f".options method={method} reltol={reltol}"]
            for steps in (5, 10, 20, 50, 100, 200, 500):
                tran = f".tran {period_s / steps} {{}} 0 {period_s / steps} uic"
                answers = self.from_rest(
                    [*head, tran.format(most_periods * period_s)], period_s, most_periods
                )
                wrong = [index for index, answer in enumerate(answers) if not agrees(answer)]
                periods = max(wrong, default=-1) + 2
                if len(answers) == most_periods and periods < 0.9 * most_periods:
                    settings = f"{method}, reltol {reltol:g}, {steps} steps, {periods} periods"
                    runs[settings] = partial(
                        self.load_and_run, [*head, tran.format(periods * period_s)]
                    )
                    break
        return runs

    def load_and_run(self, cards: list[str]) -> None:
        self.load(cards)
        self.run()

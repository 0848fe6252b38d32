"""The reports that are checked, and the files that they are made from."""

import math
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

# A headline's label, and how to find its value in result.json.
Headline = tuple[str, Callable[[Any], float]]


@dataclass(frozen=True)
class Case:
    name: str
    command: str
    # Words from the title of each plot that must be there.
    plots: list[str]
    headline: Headline
    status: int = 0
    # Commands that make its inputs.
    before: Sequence[str] = ()


SUPPLY = (Path(__file__).parents[1] / "tests/report/supply.yaml").read_text(encoding="utf-8")
ONE_UNIT = SUPPLY.partition("monte_carlo:")[0]
AMBIENTS = "sweep:\n  environment.ambient: [10 C, 20 C, 30 C, 40 C, 50 C, 60 C]\n"
HANDBOOK = """\
version: 1
environment: {ambient: 40 C}
handbook:
  environment: GB
  parts:
    - {name: =1+1, failure_rate: 0.4}
    - name: the bulk capacitors behind the mains rectifier, next to the heat sink
      style: CU
      count: 2
      capacitance: 330 uF
      rated_voltage: 450 V
      applied_voltage: 390 V
      quality: commercial
"""
SCENARIOS = {
    "supply": SUPPLY + "require: {b10: 3000 h}\n",
    "one": ONE_UNIT,
    "bank": SUPPLY.replace("  C1:\n", "  C1:\n    parallel: 8\n").replace("200,", "20,"),
    "line": ONE_UNIT + AMBIENTS,
    "map": ONE_UNIT + AMBIENTS + "  circuit.load: [2.5, 3, 4, 6]\nrequire: {b10: 2000 h}\n",
    "handbook": HANDBOOK + AMBIENTS,
}

OVER_LIFE = [
    "Output ripple",
    "Output voltage",
    "C1 ESR",
    "C1 capacitance",
    "C1 core temperature",
]
FAILURES = ["Fraction failed", "Causes of failure", "What matters most"]
BODE = ["magnitude", "phase", "Nyquist"]
B10: Headline = ("B10 life", lambda result: result["life"]["b10_h"])

CASES = [
    Case("run", "run supply.yaml", OVER_LIFE + FAILURES, B10, status=3),
    Case(
        "run-one",
        "run one.yaml --set life.duration=30000h",
        OVER_LIFE,
        ("Life", B10[1]),
    ),
    Case(
        "run-no-failure",
        "run supply.yaml --set life.duration=500h --set require.b10=400h",
        OVER_LIFE,
        ("B10 life", lambda result: result["life"]["duration_h"]),
    ),
    Case(
        "merge",
        "merge shards",
        OVER_LIFE + FAILURES,
        B10,
        status=3,
        before=[f"run supply.yaml --shard {part}/2 --out shards" for part in (1, 2)],
    ),
    Case("run-bank", "run bank.yaml --set life.duration=8000h", OVER_LIFE + FAILURES, B10),
    Case(
        "sweep",
        "sweep line.yaml",
        ["Life", "Output ripple", "Hottest core"],
        ("Life, shortest", lambda result: result["cases"][-1]["life"]["b10_h"]),
    ),
    Case(
        "map",
        "sweep map.yaml",
        ["Derating map"],
        ("Cases", lambda result: len(result["cases"])),
        status=3,
    ),
    Case(
        "solve",
        "solve one.yaml --for environment.ambient --between 0C 60C --target b10=1500h",
        ["against environment.ambient"],
        ("environment.ambient", lambda result: result["value"]),
    ),
    Case(
        "steady",
        "steady one.yaml",
        ["Output"],
        ("Ripple", lambda result: result["signals"]["output.ripple_pp"]),
    ),
    Case(
        "transient",
        "transient one.yaml --duration 10ms --points 30000",
        ["Output"],
        ("Output at the end", lambda result: result["signals"]["output"][-1]),
    ),
    Case(
        "impedance",
        "impedance one.yaml --from 10Hz --to 1MHz --points 61 --age 0h --age 1500h --age 2500h",
        BODE,
        (
            "Least |Z| of C1, new",
            lambda result: result["capacitors"]["C1"]["real_ohm"][-1],
        ),
    ),
    Case(
        "explain",
        "explain one.yaml",
        ["Bond graph"],
        ("Elements", lambda result: len(result["elements"])),
    ),
    Case(
        "mtbf",
        "mtbf handbook.yaml",
        ["share", "against temperature", "against voltage stress", "each case"],
        ("MTBF", lambda result: result["mtbf_h"]),
    ),
    Case(
        "fit-aging",
        "fit aging fleet.csv --law capacitance-loss",
        ["Capacitance loss", "Residuals"],
        ("RMS error", lambda result: result["rmse_pct"] / 100),
    ),
    Case(
        "fit-impedance",
        "fit impedance spectrum.csv --model m3",
        BODE,
        ("esr", lambda result: result["parameters"]["esr"]["value"]),
    ),
    Case(
        "rul",
        "rul fleet.csv --leave-one-out",
        ["=1+1: tracking and forecasts", "<script>: α-λ cone"],
        ("Relative accuracy", lambda result: result["relative_accuracy"]["mean"] / 100),
    ),
]


def write_inputs(folder: Path) -> None:
    for name, text in SCENARIOS.items():
        (folder / f"{name}.yaml").write_text(text, encoding="utf-8")

    noise = random.Random(1)
    fleet = ["unit,time_h,capacitance_loss_pct"]
    paces = {
        "=1+1": 1.0,
        "<script>": 1.08,
        "../c": 0.95,
        "d": 1.15,
        "still working": 0.8,
    }
    for unit, pace in paces.items():
        for time_h in range(0, 220, 15):
            loss = math.expm1(0.016 * pace * time_h) + noise.gauss(0, 0.3 if time_h else 0)
            fleet.append(f"{unit},{time_h},{loss:.3f}")
    (folder / "fleet.csv").write_text("\n".join(fleet), encoding="utf-8")

    spectrum = ["frequency_hz,real_ohm,imag_ohm"]
    for frequency_hz in (10 ** (step / 8) for step in range(8, 41)):
        impedance = complex(0.05, -1 / (math.tau * frequency_hz * 2.2e-3))
        impedance *= complex(noise.gauss(1, 0.005), noise.gauss(0, 0.002))
        spectrum.append(f"{frequency_hz},{impedance.real},{impedance.imag}")
    (folder / "spectrum.csv").write_text("\n".join(spectrum), encoding="utf-8")

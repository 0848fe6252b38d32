#!/usr/bin/env python3
"""Compares wearout's steady states with ngspice's.

Usage: .ci/ngspice.py WEAROUT [NETLIST...]

Each netlist (by default those of tests/netlists) runs in ngspice as it is written, which checks the
reader and the solver. Each netlist and template is then aged and exported, and the export runs from
rest, which checks the exporter and the solver. A netlist needs a node `out` and a capacitor C1.
"""

import json
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

TOLERANCES = {"mean": 1e-3, "ripple_pp": 5e-3}
# Two runs that differ by less than this part of a tolerance have settled.
SETTLED = 0.2
PERIODS = (25, 100, 300, 1000, 3000, 10000)

AGEING = """
capacitors:
  C1: {capacitance: %s, esr: 80 mOhm, aging: [{law: arrhenius-esr, k: 1182.8 /h}]}
environment: {ambient: 30 C}
"""
AGE = "1500 h"
CONVERTER = """input_voltage: 12 V, switching_frequency: 100 kHz, inductance: 47 uH,
  inductor_resistance: 200 mOhm, switch_resistance: 20 mOhm, load: 10 Ohm,
  control: {type: fixed-duty, duty: 0.4}"""
TEMPLATES = {
    "buck-boost": CONVERTER,
    "buck": CONVERTER,
    "boost with a diode": f"{CONVERTER}, rectifier: diode",
    "sepic with a diode": f"{CONVERTER}, rectifier: diode, coupling_capacitance: 10 uF",
    "flyback": f"{CONVERTER}, turns_ratio: 2",
    "flyback with a diode": f"{CONVERTER}, turns_ratio: 4, rectifier: diode",
    "bridge-rectifier": """input_voltage: 230 V, line_frequency: 50 Hz,
  source_resistance: 4 Ohm, load: 2 kOhm""",
    "low-pass": "resistance: 100 Ohm, source: {type: square, high: 12 V, frequency: 100 Hz}",
}


@dataclass(frozen=True)
class Case:
    """A scenario, and the netlist to run in place of its export."""

    name: str
    scenario: str
    as_written: Path | None = None


def run(*command: str | Path) -> str:
    result = subprocess.run(command, capture_output=True, text=True, check=False, timeout=600)
    if result.returncode != 0:
        raise RuntimeError(f"{command[0]} failed: {result.stderr.strip()[-600:]}")
    return result.stdout


def for_ngspice(netlist: str) -> str:
    """A netlist without its `.end`, and with what ngspice lacks in the form that it has."""

    def pairs(coupling: re.Match[str]) -> str:
        name, *inductors, coefficient = coupling[0].split()
        return "\n".join(
            f"{name}{first}{second} {first} {second} {coefficient}"
            for index, first in enumerate(inductors)
            for second in inductors[:index]
        )

    title, body = netlist.split("\n", 1)
    body = re.sub(r"(?m)^D", "AD", body).replace(" D(", " sidiode(")
    return title + "\n" + re.sub(r"(?m)^K.*", pairs, body).removesuffix(".end\n")


def settle(netlist: str, scale: dict[str, float], path: Path) -> dict[str, float]:
    """The measurements from rest, over ever more periods until they stop changing."""
    last: dict[str, float] = {}
    for periods in PERIODS:
        from_rest = re.sub(r" ic=\S+", "", netlist)
        path.write_text(re.sub(r"periods=\d+", f"periods={periods}", from_rest), encoding="utf-8")
        printed = dict(re.findall(r"(?m)^output_(\w+?)\s*=\s*(\S+)", run("ngspice", "-b", path)))
        if not printed.keys() >= TOLERANCES.keys():
            raise RuntimeError("ngspice measured nothing")
        found = {name: float(printed[name]) for name in TOLERANCES}
        if last and all(
            abs(found[name] - last[name]) <= SETTLED * tolerance * scale[name]
            for name, tolerance in TOLERANCES.items()
        ):
            return found
        last = found
    raise RuntimeError(f"ngspice has not settled after {PERIODS[-1]} periods")


def compare(wearout: Path, case: Case) -> tuple[bool, str]:
    with tempfile.TemporaryDirectory() as folder:
        scenario = Path(folder, "scenario.yaml")
        scenario.write_text(f"version: 1\n{case.scenario}", encoding="utf-8")
        age = [] if case.as_written else ["--age", AGE]
        try:
            signals = json.loads(run(wearout, "steady", scenario, "--json", *age))["signals"]
            ours = {name: signals[f"output.{name}"] for name in TOLERANCES}
            netlist = run(wearout, "export", scenario, *age)
            if case.as_written:
                written = for_ngspice(case.as_written.read_text(encoding="utf-8"))
                netlist = written + netlist[netlist.index(".param period=") :]
            # The mean of an alternating output is judged against its swing.
            scale = {name: max(abs(ours[name]), ours["ripple_pp"]) for name in TOLERANCES}
            theirs = settle(netlist, scale, Path(folder, "circuit.cir"))
        except RuntimeError as error:
            return False, str(error)
    errors = {name: abs(ours[name] - theirs[name]) / scale[name] for name in TOLERANCES}
    shown = (f"{name} {ours[name]:.6g} / {theirs[name]:.6g} ({errors[name]:.3%})" for name in ours)
    return all(errors[name] <= TOLERANCES[name] for name in errors), ", ".join(shown)


def cases(netlists: list[Path]) -> list[Case]:
    found = []
    if not netlists:
        netlists = sorted(Path(__file__).parent.parent.glob("tests/netlists/*.cir"))
        for name, keys in TEMPLATES.items():
            circuit = f"circuit: {{template: {name.split()[0]}, {keys}}}"
            found.append(Case(f"template {name}", circuit + AGEING % "47 uF"))
    for path in netlists:
        circuit = f"circuit: {{netlist: {json.dumps(str(path.resolve()))}, output: v(out)}}"
        found.append(Case(f"{path.name} as written", circuit, path))
        found.append(Case(f"{path.name} aged", circuit + AGEING % "22 uF"))
    return found


def main() -> int:
    if len(sys.argv) < 2:
        print(__doc__, file=sys.stderr)
        return 2
    wearout, *netlists = map(Path, sys.argv[1:])
    chosen = cases(netlists)
    agreed = True
    with ThreadPoolExecutor(max_workers=2) as pool:
        results = pool.map(lambda case: compare(wearout.resolve(), case), chosen)
        for case, (agrees, text) in zip(chosen, results, strict=True):
            print(f"{'ok  ' if agrees else 'FAIL'} {case.name}: {text}", flush=True)
            agreed &= agrees
    return 0 if agreed else 1


if __name__ == "__main__":
    sys.exit(main())

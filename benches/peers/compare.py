"""Times ngspice and Pulsim beside wearout, once their answers agree with ours."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import ngspice_peer
import pulsim_peer
from reference import Answer, summarise

ROOT = Path(__file__).resolve().parents[2]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
WEAROUT = TARGET / "release" / "wearout"
MONTE_CARLO = ROOT / "benches" / "scenarios" / "monte-carlo.yaml"
NETLISTS = ROOT / "tests" / "netlists"
AGREEMENT = 1e-3


def seconds(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def wearout(*arguments: str | Path) -> Any:
    done = subprocess.run([WEAROUT, *arguments, "--json"], capture_output=True, check=True)
    return json.loads(done.stdout)


def our_answer(netlist: Path) -> Answer:
    with tempfile.TemporaryDirectory() as folder:
        scenario = Path(folder) / "scenario.yaml"
        circuit = {"netlist": str(netlist), "output": "v(out)"}
        scenario.write_text(json.dumps({"version": 1, "circuit": circuit}))
        signals = wearout("steady", scenario)["signals"]
    return signals["output.mean"], signals["output.ripple_pp"]


def miss(answer: Answer, ours: Answer) -> float:
    return max(abs(theirs / mine - 1) for theirs, mine in zip(answer, ours, strict=True))


def agrees(ours: Answer, answer: Answer) -> bool:
    return miss(answer, ours) <= AGREEMENT


def show(ratio: float, label: str) -> None:
    print(f"{ratio:>9.1f}  {label}", flush=True)


def compare_warm_peers(ours_s: dict[str, float], spice: ngspice_peer.Ngspice) -> None:
    netlist = NETLISTS / "buck-boost.cir"
    ours = our_answer(netlist)
    peers = {"ngspice": [spice.warm_buck_boost(netlist)], **pulsim_peer.warm_buck_boosts()}
    for name, solves in peers.items():
        solve = next((solve for solve in solves if agrees(ours, summarise(*solve()))), None)
        if solve is None:
            sys.exit(f"{name} never agreed with wearout")
        peer_s, error = seconds(solve, 101), miss(summarise(*solve()), ours)
        label = f"{name}, warm ({peer_s * 1e3:.2f} ms, off by {error:.3%}) / one solved point"
        show(peer_s / ours_s["steady state in a batch"], label)


def compare_from_rest(ours_s: dict[str, float], spice: ngspice_peer.Ngspice) -> None:
    for name, period_s in (("boost-dcm", 1e-5), ("mains-rectifier", 0.02)):
        netlist = NETLISTS / f"{name}.cir"
        ours = our_answer(netlist)
        runs = spice.loosest_runs(netlist, period_s, partial(agrees, ours))
        if not runs:
            sys.exit(f"ngspice never agreed with wearout on {name}")
        peer_s, settings = min((seconds(run, 3), settings) for settings, run in runs.items())
        label = f"ngspice from rest ({peer_s * 1e3:.1f} ms: {settings}) / warm {name}"
        show(peer_s / ours_s[f"{name} warm"], label)
        if name == "boost-dcm":
            show(peer_s / (1000 * ours_s["boost-dcm lives"]), "the same / 1,000 of its lifetimes")


def megabytes(*arguments: str | Path) -> float:
    """The peak memory of a command. It starts as a copy of this process, so this is a bound."""
    child = subprocess.Popen([WEAROUT, *arguments], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"wearout {arguments[0]} failed")
    return usage.ru_maxrss / 1024


def compare_sizes() -> None:
    times_s = []
    for samples in (20_000, 100_000, 1_000_000):
        run = ("run", MONTE_CARLO, "--threads", "1", "--set", f"monte_carlo.samples={samples}")
        show(megabytes(*run), f"MB at most for {samples:,} samples")
        times_s.append(seconds(partial(wearout, *run), 3))
    show(times_s[2] / times_s[1], "time for 1,000,000 samples / 100,000")
    show(megabytes("steady", TARGET / "tmp" / "ladder.yaml"), "MB at most for 100 states")


def main() -> None:
    ours_s = json.loads((TARGET / "tmp" / "kernel-seconds.json").read_text())
    compare_sizes()
    spice = ngspice_peer.Ngspice()
    compare_warm_peers(ours_s, spice)
    compare_from_rest(ours_s, spice)


if __name__ == "__main__":
    main()

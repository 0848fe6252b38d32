#!/usr/bin/env python3
"""Makes every kind of report and checks each in headless Chromium.

A report must load with no error and no request, show its plots with no label over another, and
show headline figures that agree with its result.json. Spoilt copies prove that the checks can fail.
"""

import argparse
import base64
import json
import math
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from reports_browser import Tab, chromium
from reports_cases import CASES, Case, write_inputs

INSPECT = Path(__file__).with_name("reports_inspect.js").read_text(encoding="utf-8")
MOST_BYTES = 1_000_000
PREFIXES = {"n": 1e-9, "µ": 1e-6, "m": 1e-3, "k": 1e3, "M": 1e6}

# A pattern in the report of the first case, its replacement, and the fault that must be found.
SPOILS = [
    (
        r"<meta http-equiv[^>]*>",
        '<link rel="stylesheet" href="missing.css">',
        "a request",
    ),
    (r"<main>", '<main><img src="missing.png">', "an error"),
    (r"<main>", "<main><script></script>", "holds a script"),
    (r"(?s)<figure>.*?</figure>", "", "no plot"),
    (r"<path ", "<g ", "is empty"),
    (r'<text x="[^"]*" y="[^"]*"', '<text x="99" y="99"', "overlaps"),
    (r'class="value">', 'class="value">1', "headline"),
    (r"<main>", "<main>0.30000000000000004", "raw number"),
    (r"<main>", f"<main><!--{' ' * MOST_BYTES}-->", "bytes"),
]


def value_of(text: str) -> float:
    """The number that text such as `12,500 h`, `47 mV` or `3 %` stands for."""
    number, _, unit = text.replace(",", "").removeprefix("> ").partition(" ")
    scale = 0.01 if unit == "%" else PREFIXES.get(unit[0], 1) if len(unit) > 1 else 1
    return float(number) * scale


def load_faults(tab: Tab, page: Path) -> list[str]:
    """What went wrong while the page was loading."""
    urls = [sent["request"]["url"] for sent in tab.seen("Network.requestWillBeSent")]
    faults = [f"a request for {url}" for url in urls if url not in (page.as_uri(), "data:,")]
    faults += [f"an error: {log['entry']['text']}" for log in tab.seen("Log.entryAdded")]
    for event in ("Runtime.exceptionThrown", "Page.javascriptDialogOpening"):
        faults += [f"an error: {event}" for _ in tab.seen(event)]
    return faults


def page_faults(tab: Tab, case: Case, page: Path) -> list[str]:
    tab.load(page)
    shown = tab.evaluate(INSPECT)
    faults: list[str] = shown["faults"] + load_faults(tab, page)
    if page.stat().st_size >= MOST_BYTES:
        faults.append(f"{page.stat().st_size} bytes")

    result = json.loads(page.with_name("result.json").read_bytes())
    if shown["name"] != result["name"]:
        faults.append(f"the name is shown as {shown['name']!r}")
    titles = "\n".join(shown["plots"])
    faults += [f"no plot of {title}" for title in case.plots if title not in titles]
    label, figure = case.headline
    text = shown["headlines"].get(label, "nan")
    if not math.isclose(value_of(text), figure(result), rel_tol=0.006):
        faults.append(f"the headline {label} is {text}, not {figure(result)}")
    return faults


def file_faults(folder: Path) -> list[str]:
    """Each plot must also be a well-formed SVG file, with its data beside it."""
    faults = []
    plots = list(folder.glob("*.svg"))
    if len(plots) != (folder / "report.html").read_bytes().count(b"<figure"):
        faults.append("the plots and the SVG files differ in number")
    for plot in plots:
        try:
            ElementTree.parse(plot)
        except ElementTree.ParseError as error:
            faults.append(f"{plot.name}: {error}")
        data = plot.with_suffix(".csv")
        if not data.exists() or data.read_bytes().count(b"\n") < 2:
            faults.append(f"{plot.name} has no data")
    for table in folder.glob("*.csv"):
        if re.search(rb'(?m)(^|,)"?[=@+]', table.read_bytes()):
            faults.append(f"{table.name} holds a formula")
    return faults


def unnoticed_spoils(tab: Tab, case: Case, folder: Path) -> list[str]:
    html = (folder / "report.html").read_text(encoding="utf-8")
    spoilt = folder / "spoilt.html"
    unnoticed = []
    for pattern, replacement, expected in SPOILS:
        spoilt.write_text(re.sub(pattern, replacement, html), encoding="utf-8")
        if not any(expected in fault for fault in page_faults(tab, case, spoilt)):
            unnoticed.append(f"a spoilt page passed the check for {expected!r}")
    spoilt.unlink()
    return unnoticed


def keep(tab: Tab, folder: Path, place: Path) -> None:
    """Saves the result folder, with the page as it looks on the screen and on paper."""
    shutil.copytree(folder, place, dirs_exist_ok=True)
    for name, picture in [
        ("screen.png", tab.call("Page.captureScreenshot", captureBeyondViewport=True)),
        ("print.pdf", tab.call("Page.printToPDF")),
    ]:
        (place / name).write_bytes(base64.b64decode(picture["data"]))


def check(tab: Tab, case: Case, binary: Path, work: Path, kept: Path | None) -> list[str]:
    for line in case.before:
        subprocess.run([str(binary), *line.split()], cwd=work, capture_output=True, check=True)
    command = [str(binary), *case.command.split(), "--out", case.name]
    ran = subprocess.run(command, cwd=work, capture_output=True, encoding="utf-8", check=False)
    if ran.returncode != case.status:
        return [f"exit status {ran.returncode}: {ran.stderr}"]
    folder = work / case.name
    faults = page_faults(tab, case, folder / "report.html") + file_faults(folder)
    if kept is not None:
        keep(tab, folder, kept / case.name)
    if case is CASES[0]:
        faults += unnoticed_spoils(tab, case, folder)
    return faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("--keep", type=Path, help="save reports, screenshots and PDFs here")
    parser.add_argument("--only", nargs="+", choices=[case.name for case in CASES])
    args = parser.parse_args()
    cases = [case for case in CASES if not args.only or case.name in args.only]
    failed = 0
    with tempfile.TemporaryDirectory() as work, chromium() as tab:
        write_inputs(Path(work))
        for case in cases:
            faults = check(tab, case, args.binary.resolve(), Path(work), args.keep)
            failed += bool(faults)
            print(
                "FAIL" if faults else "ok  ",
                case.name,
                *faults[:10],
                sep="\n     " if faults else " ",
            )
    print(f"{len(cases) - failed} reports passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())

"""Times whole `isim` processes, and their peak memory.

    python benchmarks/whole_runs.py [FOLDER]

FOLDER holds the published IEEM workbooks. Without it only the demo is timed. Solving is the time that the log reports:
the reference run and the scenarios, without reading, building or writing.
"""

from __future__ import annotations

import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

ISIM = [sys.executable, "-m", "isim_py"]


def measure(arguments: list[str], folder: Path) -> tuple[float, float, float]:
    """Seconds in all, seconds of solving, and megabytes (where the system reports them)."""
    started = time.perf_counter()
    process = subprocess.Popen([*ISIM, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    if hasattr(os, "wait4"):
        _, status, usage = os.wait4(process.pid, 0)
        megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    else:
        status, megabytes = process.wait(), float("nan")
    seconds = time.perf_counter() - started
    if status:
        sys.exit(f"isim {' '.join(arguments)} failed")
    (solving,) = re.findall(r"solved in ([\d.]+) s", next(folder.glob("*-isim.log")).read_text("utf-8"))
    return seconds, float(solving), megabytes


def report(title: str, prepare: Callable[[Path], list[str]], repeats: int) -> None:
    figures = []
    for _ in range(repeats):
        with tempfile.TemporaryDirectory() as folder:
            figures.append(measure(prepare(Path(folder)), Path(folder)))
    seconds, solving, megabytes = map(statistics.median, zip(*figures, strict=True))
    print(f"| {title} | {seconds:.1f} s | {solving:.2f} s | {megabytes:.0f} MB |", flush=True)


def application(source: Path, with_scenario: bool = False) -> Callable[[Path], list[str]]:
    def prepare(folder: Path) -> list[str]:
        from isim_py.data.samples import contents_of
        from isim_py.templates.create import create_sim
        from isim_py.workflow.pair import open_pair
        from isim_py.workflow.reading import read_pair

        data = folder / "country-data.xlsx"
        data.write_bytes(source.read_bytes())
        inputs = read_pair(open_pair(data)).inputs
        years = inputs.members("tsol")
        free_trade = {"sim": ["free"], "simcur": ["free"], "tmbsim": {"free": {"all": dict.fromkeys(years[1:], 0)}}}
        scenarios = contents_of(free_trade if with_scenario else {})
        create_sim(folder / "country-sim.xlsx", "ieem", inputs.members, years, scenarios)
        return ["run", str(data)]

    return prepare


def main() -> None:
    print("| Run | Whole process | Solving | Peak memory |\n|---|---|---|---|")
    report("`isim demo`", lambda folder: ["demo", str(folder)], repeats=3)
    for folder in map(Path, sys.argv[1:2]):
        report("col2017agg, and tariffs removed", application(folder / "col2017agg-data.xlsx", True), repeats=3)
        for source in [*sorted(folder.glob("*agg-data.xlsx")), folder / "mex2018dis-data.xlsx"]:
            report(source.name.removesuffix("-data.xlsx"), application(source), repeats=1)


if __name__ == "__main__":
    main()

"""Times all scenarios of the MAMS and GEM-PIA samples: python benchmarks/samples.py"""

from __future__ import annotations

import subprocess
from collections.abc import Callable
from pathlib import Path

from whole_runs import ISIM, report


def sample(name: str) -> Callable[[Path], list[str]]:
    def prepare(folder: Path) -> list[str]:
        subprocess.run([*ISIM, "new", "one", "--dataset", name], cwd=folder, check=True, stdout=subprocess.DEVNULL)
        return ["run", str(folder / "one-sim.xlsx")]

    return prepare


if __name__ == "__main__":
    for name in ("mdg-demo", "bolivia1997-finance"):
        report(name, sample(name), repeats=3)

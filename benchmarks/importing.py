"""Seconds that `isim import` takes over a SAM of 500 accounts, start-up included.

python -m benchmarks.importing
"""

from __future__ import annotations

import csv
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks import economy

SECTORS = 241


def write(folder: Path) -> list[Path]:
    """The same SAM as a square and as a long list."""
    flows = economy.flows(SECTORS)
    labels = list(dict.fromkeys(row for row, _ in flows))
    layouts = {
        "square": [["", *labels], *([i, *(flows.get((i, j), "") for j in labels)] for i in labels)],
        "list": [["receiver", "payer", "value"], *([*pair, amount] for pair, amount in flows.items())],
    }
    for name, lines in layouts.items():
        with (folder / f"{name}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(lines)
    print(f"{len(labels)} accounts, {len(flows):,} cells")
    return [folder / f"{name}.csv" for name in layouts]


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        for sam in write(Path(scratch)):
            command = [sys.executable, "-c", "from isim_py.ui.start import main; main()", "import", str(sam)]
            start, before = time.perf_counter(), os.times()
            subprocess.run([*command, "--name", str(sam.with_suffix(""))], check=True, capture_output=True)
            used = sum(os.times()[2:4]) - sum(before[2:4])
            print(f"{sam.stem}: {time.perf_counter() - start:.1f} s, of which the processor {used:.1f} s")


if __name__ == "__main__":
    main()

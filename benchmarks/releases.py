"""Whole commands, beside those of another version. The two take turns, so that a busy machine slows both alike.

Each version makes its own workbooks and has its own empty cache. Not for Windows.
"""

from __future__ import annotations

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from argparse import Namespace
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parents[1]


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    """Of all its processes."""
    megabytes: float
    """The peak of its largest process."""


class Version(NamedTuple):
    source: Path
    folder: Path

    def isim(self, *arguments: str) -> Cost:
        settings = {"PYTHONPATH": str(self.source), "ISIM_CACHE": str(self.folder / "cache")}
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
        command, started = [sys.executable, "-P", "-m", "isim_py", *arguments], time.perf_counter()
        with tempfile.TemporaryFile("w+") as said:
            process = subprocess.Popen(command, cwd=self.folder, env=environment | settings, stdout=said, stderr=said)
            _, status, used = os.wait4(process.pid, 0)
            seconds, process.returncode = time.perf_counter() - started, status
            if status:
                said.seek(0)
                sys.exit(f"isim {' '.join(arguments)} failed under {self.source}:\n{said.read()}")
        return Cost(
            seconds, used.ru_utime + used.ru_stime, used.ru_maxrss / 2 ** (20 if sys.platform == "darwin" else 10)
        )


def source_of(other: str, folder: Path) -> Path:
    """`other` is a folder that holds isim_py, or a commit of this repository."""
    if Path(other, "isim_py").is_dir():
        return Path(other).resolve()
    archive = folder / "source.tar"
    if subprocess.run(["git", "-C", HERE, "archive", "-o", archive, other], check=False).returncode:
        sys.exit(f"{other} is neither a commit nor a folder that holds isim_py")
    shutil.unpack_archive(archive, folder / "source")
    return folder / "source"


def compare(title: str, versions: list[Version], repeats: int, *arguments: str) -> None:
    rounds = [[version.isim(*arguments) for version in versions] for _ in range(repeats)]
    old, new = (Cost(*map(statistics.median, zip(*costs, strict=True))) for costs in zip(*rounds, strict=True))
    times = [
        f"{before:.2f} → {after:.2f} | **{before / after:.1f}**" for before, after in zip(old[:2], new[:2], strict=True)
    ]
    print(f"| {title} | {' | '.join(times)} | {old.megabytes:.0f} → {new.megabytes:.0f} |", flush=True)


def main(options: Namespace) -> None:
    print(f"\n| {options.against} → now | Seconds | Times as fast | CPU seconds | Times as fast | Peak MB |")
    print("|---" * 6 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        versions = [Version(source_of(options.against, root), root / "old"), Version(HERE, root / "new")]
        for version in versions:
            version.folder.mkdir()
            version.isim("demo", ".")
        compare("The demo, run again", versions, 15, "run", "archetype-sim.xlsx")
        if options.data:
            for version in versions:
                shutil.copyfile(options.data / "ieem/mex2018dis-data.xlsx", version.folder / "mex-data.xlsx")
            compare("mex2018dis, first run", versions, 1, "run", "mex-data.xlsx")
            compare("mex2018dis, run again", versions, 5, "run", "mex-data.xlsx")
        draws = "sensitivity", "archetype-sim.xlsx", "--draws", str(options.draws)
        compare(f"The demo, {options.draws:,} sensitivity draws", versions, 1, *draws)

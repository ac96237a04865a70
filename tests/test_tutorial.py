"""Runs the tutorial's commands, and checks what it says they show."""

import shlex
from pathlib import Path

import isim_py
from tests.support.commands import isim

TUTORIAL = Path(__file__).resolve().parents[1] / "docs/tutorial.md"


def test_the_tutorial(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    commands = [
        shlex.split(line)[1:] for line in TUTORIAL.read_text("utf-8").splitlines() if line.startswith("    isim ")
    ]
    for command in commands[:-1]:
        assert isim(*command).status == 0, command
    assert isim(*commands[-1], "--to", 2018, "--jobs", 1, "--no-write").status == 0

    results = isim_py.open("mine-sim.xlsx").run(["cut", "cut-borrow"], write=False)
    real, budget = (results[name][2030].unstack(0) for name in ("macreal", "govgdp"))
    assert (real["cut"] > real["base"])[["Exports", "Imports"]].all()
    assert list((budget["cut"] > budget["base"])[["IncCur-ImpTax", "IncCur-DirTax"]]) == [False, True]
    assert (real["cut-borrow"] < real["base"])[["PrvFixInv", "GDPMP"]].all()

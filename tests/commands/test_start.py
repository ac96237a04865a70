import subprocess
import sys

from isim_py.ui import console
from tests.support.commands import isim


def test_a_plain_run_loads_only_what_it_uses(tmp_path):
    assert isim("demo", tmp_path).status == 0
    code = "import atexit, sys, isim_py.ui.start as start; atexit.register(lambda: print(*sys.modules)); start.main()"
    command = [sys.executable, "-c", code, "run", tmp_path / "archetype-sim.xlsx"]
    said = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert "The reports are in" in said
    assert not {"pandas", "scipy", "openpyxl", "xlsxwriter", "typer"} & set(said.split())


def test_columns_line_up_whatever_the_labels_are(capsys):
    console.print_table(
        ["", "税", "b"], [["two\nlines", 1234.567, float("nan")], ["\x1b[2J", -0.001, 2.0]], labels=1, decimals=2
    )
    assert capsys.readouterr().out.splitlines() == [
        "                   税      b",
        " ───────────────────────────",
        " two lines   1,234.57",
        "  [2J            0.00   2.00",
        "",
    ]

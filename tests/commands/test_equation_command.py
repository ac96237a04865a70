"""`isim scenarios BOOK equation`, and what a run then writes, on a workbook that had no sheet for it."""

import csv
import shutil
from pathlib import Path

import openpyxl
import pytest

from isim_py.schema.report_template import COLUMNS, SHEET
from tests.support.commands import editing, isim


@pytest.fixture
def sim(tmp_path):
    shutil.copytree(Path(__file__).parents[1] / "fixtures" / "format-1", tmp_path, dirs_exist_ok=True)
    return tmp_path / "archetype-sim.xlsx"


def test_a_bad_formula_is_refused_and_nothing_is_written(sim):
    before = sim.read_bytes()
    done = isim("scenarios", sim, "equation", "all", "x", "-1 + QA[act-prvv]")
    assert done.status
    assert "position 9" in done.err
    assert 'did you mean "act-prv"' in " ".join(done.err.split())
    assert sim.read_bytes() == before


def test_from_the_command_to_the_reports(sim):
    assert not isim("scenarios", sim, "equation", "all", "gap", "=CPI * EXR / base(EXR)").status
    with editing(sim) as book:
        sheet = book["equations"]
        formula = sheet.cell(row := next(cell.row for cell in sheet["B"] if cell.value == "gap"), 3)
        assert (formula.value, formula.data_type) == ("=CPI * EXR / base(EXR)", "s")
        for column, text in [(1, "all"), (2, "PWE"), (3, "gap ^ -0,1 / CPI ^ -0.1")]:
            sheet.cell(row + 1, column, text)
        sheet.insert_cols(2)
        sheet.insert_rows(1, 2)
        scenarios = [row[0] for row in book["simcur"].values if row[0] and row[0] != "base"][-2:]
        template = book.create_sheet(SHEET)
        for line in [list(COLUMNS), ["mine", "sheet"], ["mine", "table", "", "GAP", "deviation"]]:
            template.append(line)
    chosen = [word for name in scenarios for word in ("--scenario", name)]
    results = []
    for jobs in (1, 2):
        path = sim.with_name(f"{jobs}.csv")
        done = isim("run", sim, *chosen, "--to", 2019, "--jobs", jobs, "--csv", path, *["--no-write"] * (jobs == 1))
        assert not done.status, done.err
        results.append(path.read_text())
    assert results[0] == results[1]
    gaps = [float(row["value"]) for row in csv.DictReader(results[0].splitlines()) if row["indicator"] == "gap"]
    assert len(gaps) == 3 * 5
    assert max(abs(gap - 1) for gap in gaps) > 1e-4
    assert "gap" in [row[0] for row in openpyxl.load_workbook(sim, read_only=True)["mine"].values if row]

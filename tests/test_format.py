"""Workbooks saved by earlier releases. The files in fixtures/ must never be rewritten."""

import shutil
from pathlib import Path

import pytest

import isim_py
from isim_py.workbook.closed import ClosedBook


@pytest.mark.parametrize("folder", sorted(Path(__file__).with_name("fixtures").glob("format-*")), ids=lambda p: p.name)
def test_an_earlier_format_opens_whole_and_gives_its_results(folder, tmp_path):
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    before, sim = ClosedBook(folder / "archetype-sim.xlsx"), tmp_path / "archetype-sim.xlsx"
    results = isim_py.open(sim).run()
    assert not [finding for finding in results.findings if finding.severity != "note"]

    saved = {row[0]: row[3:9] for row in before.grid("macgrowth").rows if row[0] in ("GDPFC", "PrvCon", "Exports")}
    assert len(saved) == 3
    for code, figures in saved.items():
        assert list(results["macgrowth"].xs(code, level=1)[2030]) == pytest.approx(figures, abs=1e-6)
    after, ours = ClosedBook(sim), {name for group in ("reports", "log") for name in before.owned_sheets(group)}
    for name in set(before.sheet_names()) - ours - {"navigation"}:
        assert after.grid(name).rows == before.grid(name).rows, name
    cells = [
        {(r, c, value) for r, row in enumerate(book.grid("navigation").rows) for c, value in enumerate(row) if value}
        for book in (before, after)
    ]
    assert {value for *_, value in cells[0] ^ cells[1]} == {"Results: summary", "contents"}

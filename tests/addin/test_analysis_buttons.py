import pytest

from isim_py.workbook.live import LiveBook
from isim_py.workflow.creating import new_application
from tests.addin.test_buttons import user  # noqa: F401
from tests.addin.user import click, photograph, words
from tests.support.calc_engine import calc  # noqa: F401

pytestmark = pytest.mark.xdist_group("ribbon")


def test_both_analyses(user, tmp_path, monkeypatch):  # noqa: F811
    def choose(form):
        form.scenario.set("pwe")
        photograph(form, "decompose")
        click(form, "Decompose")

    def ask(form):
        form.draws.set("many")
        click(form, "Draw")
        assert "is no number of draws" in words(form)
        photograph(form, "sensitivity")
        form.draws.set("2")
        click(form, "Draw")

    # LibreOffice, which stands in for Excel, hangs when it is given the data of the stacked chart.
    monkeypatch.setattr("isim_py.workbook.live.new_sheet.add_chart", lambda *_: None)
    monkeypatch.setattr("isim_py.workflow.reading.Reading.ticked", ["pwe"])
    sim = user.app.books.open(new_application(tmp_path / "kenya", "archetype")[1])
    user.press("decompose", choose)
    assert sim.sheets.active.name == "decomposition" and "pwe" in sim.sheets.active.range("A1").value
    user.press("sensitivity", ask)
    assert sim.sheets.active.name == "sensitivity" and sim.sheets.active.range("A2").value.startswith("2 draws")
    assert LiveBook(sim).owned_sheets("decomposition") == ["decomposition"]

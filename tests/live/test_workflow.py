"""Finding the workbooks, keeping Excel's state, and a whole run."""

import shutil
import sys

import pytest

from isim_py.findings import InputError
from isim_py.workbook.closed import ClosedBook
from isim_py.workbook.live import LiveBook, state
from isim_py.workflow.live import Cancelled, calling_book, excel_at_work, live_pair
from isim_py.workflow.pair import open_pair
from isim_py.workflow.running import run
from isim_py.workflow.writing import write
from tests.support.calc_engine import books
from tests.support.libreoffice import look_at
from tests.support.plain import plain_application
from tests.workbook.books import user_book

ONEDRIVE = "https://example.invalid/Documents/"


def kinds(pair):
    return [(type(book), book.name) for book in pair.books]


def settings(app):
    return app.screen_updating, app.display_alerts, app.enable_events, app.calculation, app.status_bar


def test_the_partner_is_the_open_one_or_else_the_file(excel, tmp_path):
    data = excel.books.open(user_book(tmp_path / "a-data.xlsx"))
    excel.books.open(user_book(tmp_path / "other-sim.xlsx"))
    assert (live_pair(data).sim, live_pair(data).stem) == (None, tmp_path / "a")
    path = user_book(tmp_path / "A-Sim.xlsx")
    assert kinds(live_pair(data)) == [(LiveBook, "a-data.xlsx"), (ClosedBook, "A-Sim.xlsx")]
    sim = excel.books.open(path)
    assert kinds(live_pair(data)) == kinds(live_pair(sim)) == [(LiveBook, "a-data.xlsx"), (LiveBook, "A-Sim.xlsx")]
    data.close()
    assert kinds(live_pair(sim)) == [(ClosedBook, "a-data.xlsx"), (LiveBook, "A-Sim.xlsx")]
    (tmp_path / "a-data.xlsx").unlink()
    with pytest.raises(InputError, match="is neither open nor beside it; open both"):
        live_pair(sim)


def test_a_namesake_from_another_folder_is_not_taken_for_the_partner(excel, tmp_path):
    (tmp_path / "old").mkdir()
    excel.books.open(user_book(tmp_path / "old" / "a-data.xlsx"))
    user_book(tmp_path / "a-data.xlsx")
    with pytest.raises(InputError, match="not the one beside this workbook"):
        live_pair(excel.books.open(user_book(tmp_path / "a-sim.xlsx")))


@pytest.mark.parametrize("is_mac", [False, True])
def test_workbooks_on_onedrive_work_when_both_are_open(excel, tmp_path, as_mac, is_mac):
    if is_mac:
        as_mac(excel)
    sim, data = (excel.books.open(user_book(tmp_path / f"a-{kind}.xlsx")) for kind in ("sim", "data"))
    assert live_pair(sim).stem == tmp_path / "a"
    for book in (sim, data):
        book.impl.location = ONEDRIVE + book.name
    assert (live_pair(sim).data.grid("inputs").at(0, 1), live_pair(sim).stem) == (0.5, None)
    data.close()
    with pytest.raises(InputError, match="not in a local folder; open both"):
        live_pair(sim)


def test_the_caller_may_have_any_name(excel, tmp_path, monkeypatch):
    name = "R&D 'x=1'-sim.xlsx"
    book, plain = (excel.books.open(user_book(tmp_path / file)) for file in (name, "plain.xlsx"))
    monkeypatch.setattr(sys, "argv", ["-c", f"--wb={name}", "--from_xl=1", "--hwnd=1"])
    assert calling_book() == book
    book.close()
    with pytest.raises(InputError, match="must be open"):
        calling_book()
    monkeypatch.setattr(sys, "argv", ["-c"])
    with pytest.raises(InputError, match="could not find this workbook"):
        calling_book()
    plain.set_mock_caller()
    assert calling_book() == plain


@pytest.mark.parametrize(("calculation", "status"), [("automatic", False), ("manual", "another add-in's words")])
def test_excel_is_left_as_it_was_found(excel, tmp_path, calculation, status):
    book = excel.books.open(user_book(tmp_path / "a.xlsx", first=[[1, "=A1*2"]], second=[]))
    assert book.sheets[0]["B1"].value == 2
    excel.calculation, excel.status_bar = calculation, status
    book.sheets[0]["A1"].value = 5
    book.sheets[0]["B2"].select()
    before = settings(excel)
    with pytest.raises(KeyboardInterrupt), excel_at_work(book) as progress:
        progress("base", 1, 4)
        progress("too soon to be shown", 2, 4)
        assert settings(excel) == (False, False, False, "manual", "ISIM: base (25%)")
        assert LiveBook(book).grid("first").at(0, 1) == 10
        LiveBook(book).go_to("second")
        raise KeyboardInterrupt
    assert (settings(excel), book.sheets.active.name, excel.selection.address) == (before, "first", "$B$2")
    with excel_at_work(book):
        LiveBook(book).go_to("second")
    assert (settings(excel), book.sheets.active.name) == (before, "second")


def test_a_cell_being_edited_ends_in_advice_not_in_a_hang(excel, monkeypatch):
    monkeypatch.setattr(state, "PATIENCE_SECONDS", 0.05)
    book = excel.books.add()
    excel.impl.is_editing = True
    with pytest.raises(InputError, match="press Enter or Esc"), excel_at_work(book):
        pytest.fail("the work began")


@pytest.mark.parametrize(("number", "advice"), [(-1743, "Privacy & Security > Automation"), (-1712, "press Enter")])
def test_refusals_of_macos_are_explained(excel, monkeypatch, number, advice):
    def refuse(_):
        raise type("CommandError", (Exception,), {"errornumber": number})

    book = excel.books.add()
    with monkeypatch.context() as patch, pytest.raises(InputError, match=advice):
        patch.setattr(books.Book, "name", property(refuse))
        live_pair(book)


def by_label(pivot):
    """Programs order the items differently, and word the corner differently."""
    header, *body = pivot[4:]
    return {(row[0], label): value for row in body for label, value in zip(header[1:], row[1:], strict=True)}


def test_the_demo_gives_the_same_reports_on_both_back_ends(excel, soffice, tmp_path):
    paths = plain_application(tmp_path / "live" / "demo")
    closed_path = shutil.copytree(tmp_path / "live", tmp_path / "closed") / paths[1].name
    assert not write(run(open_pair(closed_path), None, 2020, 1, lambda *_: None)).messages
    _, sim = (excel.books.open(path) for path in paths)
    pair, sheets, before, presses = live_pair(sim), sim.sheet_names, settings(excel), iter([False] * 5)

    with pytest.raises(Cancelled), excel_at_work(sim, lambda: next(presses, True)) as progress:
        write(run(pair, None, 2020, 1, progress))
    assert (sim.sheet_names, settings(excel)) == (sheets, before)

    with excel_at_work(sim) as progress:
        assert not write(run(pair, None, 2020, 1, progress)).messages
    assert (sim.sheets.active.name, settings(excel)) == ("summary", before)
    sim.save()
    live, closed = look_at(soffice, paths[1]), look_at(soffice, closed_path)
    names = ClosedBook(closed_path).owned_sheets("reports")
    assert list(live.values) == list(closed.values)
    assert ClosedBook(paths[1]).owned_sheets("reports") == names
    for name in set(names) - set(closed.pivots):
        assert len(live.values[name]) == len(closed.values[name]) > 5
        for ours, theirs in zip(live.values[name], closed.values[name], strict=True):
            assert ours == theirs or ours == pytest.approx(theirs, rel=1e-13), name  # Calc saves 15 digits.
    # Only Excel turns a chart over a pivot table into a pivot chart.
    ours, theirs = ([one if one.sheet != "pivot" else "pivot" for one in seen.charts] for seen in (live, closed))
    assert ours == theirs and len(ours) > 5 and "pivot" in ours
    # Calc forgets on saving that the totals are off, so the live pivot is refreshed where it is.
    pivot = sim.sheets["pivot"].pivot_tables[0]
    pivot.refresh()
    shown = pivot.range.offset(-3).resize(pivot.range.shape[0] + 3).options(empty="").value
    assert shown[:2] == closed.pivots["pivot"][:2]
    assert by_label(shown) == pytest.approx(by_label(closed.pivots["pivot"]), rel=1e-13)
    assert len(by_label(shown)) == 6 * 6  # Years by scenarios.

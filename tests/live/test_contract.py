"""What every back end promises. The results are judged from the saved file, by programs that are not ours."""

import datetime

import openpyxl
import pytest
from openpyxl.styles import Font, PatternFill
from openpyxl.workbook.defined_name import DefinedName

from isim_py import limits
from isim_py.findings import InputError
from isim_py.workbook.book import Broken
from isim_py.workbook.closed import ClosedBook
from isim_py.workbook.flagging import TABS, level_of
from isim_py.workbook.live import LiveBook
from isim_py.workbook.plan import Area, Edits, Flag, Link, Sheet, Style
from tests.workbook.books import RECORDS, long_table, reports, user_book

AWKWARD = ["=1+1", "+1", "-x", "@a", "1/2", "007", "TRUE", "#N/A", "'quoted", " 5 ", "1e3", "5%", 'a"b', "é◄中", "a\nb"]


class Desk:
    """One workbook on one back end."""

    def __init__(self, path, app):
        self.path, self._app, self._opened = path, app, None

    def make(self, change=None, **sheets):
        user_book(self.path, **sheets)
        if change:
            self._edit_file(change)
        return self.open()

    def open(self):
        if self._app is None:
            return ClosedBook(self.path)
        self._opened = self._opened or self._app.books.open(self.path)
        return LiveBook(self._opened)

    def saved(self):
        if self._opened:
            self._opened.save()
        return openpyxl.load_workbook(self.path)

    def close(self):
        if self._opened:
            self._opened.save()
            self._opened.close()
        self._opened = None

    def as_user(self, change):
        self.close()
        self._edit_file(change)
        return self.open()

    def _edit_file(self, change):
        book = openpyxl.load_workbook(self.path)
        change(book)
        book.save(self.path)


@pytest.fixture(params=["closed", "windows", "mac"])
def desk(request, tmp_path, as_mac):
    app = None if request.param == "closed" else request.getfixturevalue("excel")
    if request.param == "mac":
        as_mac(app)
    return Desk(tmp_path / "book.xlsx", app)


def fill(cell):
    return cell.fill.fgColor.rgb[-6:] if cell.fill.patternType else None


def tab(sheet):
    return sheet.sheet_properties.tabColor and sheet.sheet_properties.tabColor.rgb[-6:]


def test_values_keep_their_kind_and_place(desk):
    day, moment = datetime.date(2020, 3, 1), datetime.datetime(2020, 3, 1, 12)

    def change(book):
        book["it's mine"]["C3"].number_format = "[$$-409]#,##0.00"
        book["one cell"].sheet_state = "hidden"
        book.defined_names["Block"] = DefinedName("Block", attr_text="'it''s mine'!$B$2:$C$3")

    rows = [[], [None, "text", 1.5, True], [None, day, 0.123456789, moment], [None, "#N/A", 7, "#DIV/0!"]]
    book = desk.make(change, **{"it's mine": rows, "empty": [], "one cell": [["x"]], "column": [[1], ["#REF!"], [2]]})
    assert (book.name, book.sheet_names()) == ("book.xlsx", ["it's mine", "empty", "one cell", "column"])
    assert book.grid("it's mine").rows == [
        ["", "", "", ""],
        ["", "text", 1.5, True],
        ["", day, 0.123456789, moment],
        ["", Broken("#N/A"), 7, Broken("#DIV/0!")],
    ]
    assert book.grid("it's mine").at(1, 3) is True
    assert [book.grid(name).rows for name in ("empty", "one cell")] == [[], [["x"]]]
    assert book.grid("column").rows == [[1], [Broken("#REF!")], [2]]
    assert (book.named_range("BLOCK"), book.named_range("other")) == ("'it''s mine'!$B$2:$C$3", None)
    with pytest.raises(KeyError):
        book.grid("missing")


def test_merged_cells_are_found(desk):
    def change(book):
        for area in ("A1:C1", "A2:A4", "B2:B4", "D4:F6"):
            book["inputs"].merge_cells(area)

    grid = desk.make(change, inputs=[[1, 2, 3, 4]] * 4).grid("inputs")
    assert sorted(grid.merged) == [(0, 0, 0, 2), (1, 0, 3, 0), (1, 1, 3, 1), (3, 3, 5, 5)]


def test_a_workbook_past_the_limit_is_refused(desk, monkeypatch):
    monkeypatch.setattr(limits, "CELLS", 10)
    book = desk.make(first=[[1, 2, 3]] * 2, second=[[1, 2, 3]] * 2)
    book.grid("first")
    with pytest.raises(InputError, match=r"sheet 'second' (has values|is in use) as far as row 2 and column C"):
        book.grid("second")


def test_text_stays_text_wherever_it_is_written(desk):
    book = desk.make()
    links = [Link(text, "it's") for text in [*AWKWARD, '")&A1&("', '"' * 200, "=" * 300]]
    table = long_table([(text, "x", "", 2020, 1.0) for text in AWKWARD])
    ours = [Sheet("texts", [AWKWARD, links]), Sheet("long", table=table)]
    cells = {"inputs": {(4, column): text for column, text in enumerate(AWKWARD)}}
    assert not book.apply(Edits({"reports": ours}, cells=cells, new_inputs=[Sheet("it's", [AWKWARD])])).problems
    for sheet, row in (("inputs", 4), ("it's", 0), ("texts", 0)):
        assert book.grid(sheet).rows[row][: len(AWKWARD)] == AWKWARD
    assert book.grid("texts").rows[1] == [link.text for link in links]
    assert [row[0] for row in book.grid("long").rows[1:]] == AWKWARD


def test_cell_edits_keep_formatting_and_neighbours(desk):
    def change(book):
        book["inputs"]["A1"].font = Font(bold=True)

    book = desk.make(change, inputs=[["a", "=1+1", "c"], [1, 2, 3]])
    book.apply(Edits(cells={"inputs": {(0, 0): 0.1, (0, 2): None, (1, 1): "two", (3, 0): 4}}))
    sheet = desk.saved()["inputs"]
    assert list(sheet.values) == [(0.1, "=1+1", None), (1, "two", 3), (None, None, None), (4, None, None)]
    assert sheet["A1"].font.bold


@pytest.mark.parametrize(
    ("bad", "message"),
    [({"cells": {"inputs": {(0, 0): 9}, "gone": {(0, 0): 1}}}, "no sheet 'gone'"), ({"more": "INPUTS"}, "is taken")],
)
def test_refused_edits_change_nothing(desk, bad, message):
    book = desk.make(inputs=[["007", 0.5]])
    added = [Sheet("new", [[1]]), Sheet(bad.get("more", "other"))]
    with pytest.raises(InputError, match=message):
        book.apply(Edits(cells=bad.get("cells", {}), new_inputs=added))
    assert {sheet.title: list(sheet.values) for sheet in desk.saved()} == {"inputs": [("007", 0.5)]}


def test_reports_have_their_looks_charts_and_pivot(desk):
    book = desk.make()
    assert not book.apply(Edits(owned=reports(), show="macro")).problems
    assert (book.sheet_names(), book.owned_sheets("reports")) == (["inputs"], ["macro", "pivot", "long"])
    assert book.grid("long").rows[1:] == [list(record) for record in RECORDS]
    shown = book.grid("pivot").rows
    assert shown[2][:2] == ["indicator", "gdp"]
    assert [row[2:] for row in shown[5:]] == [[2020, 2021], [1.5, 2.25], [-3, ""], ["", 4]]
    macro = desk.saved()["macro"]
    assert (macro["B3"].font.bold, macro["B3"].font.color.rgb[-6:], fill(macro["B3"])) == (True, "FFFFFF", "1F4E79")
    assert (macro["B4"].number_format, macro["A5"].font.italic, macro["A5"].border.top.style) == ("0.000", True, "thin")
    assert (macro.freeze_panes, tab(macro)) == ("B4", "1F4E79")
    # Calc does not save gridlines that were turned off through its API.
    is_live = isinstance(book, LiveBook)
    assert (book.book.sheets["macro"].show_gridlines if is_live else macro.sheet_view.showGridLines) is False
    assert macro.column_dimensions["A"].width == pytest.approx(24, rel=0.1)
    kinds = [(chart.tagname, getattr(chart, "barDir", ""), chart.grouping) for chart in macro._charts]
    assert kinds == [
        ("lineChart", "", "standard"),
        ("barChart", "col", "clustered"),
        ("barChart", "bar", "clustered"),
        ("barChart", "col", "stacked"),
    ]
    for chart in macro._charts:
        assert [one.val.numRef.f.split("!")[1] for one in chart.series] == ["$B$4:$C$4", "$B$5:$C$5"]


def test_a_rerun_replaces_only_its_own_group_and_keeps_what_points_at_it(desk):
    first = Sheet("macro", [[1, 2], [3, 4]], [(Area(0, 0, 1, 1), Style(fill="112233"))])
    desk.make().apply(Edits(owned={"reports": [first], "log": [Sheet("log", [["ran"]])], "errors": [Sheet("errors")]}))
    book = desk.as_user(lambda book: book["inputs"].cell(3, 1, "=macro!A1"))
    book.apply(Edits(owned={"reports": [Sheet("macro", [[5]])], "errors": []}))
    saved = desk.saved()
    assert saved.sheetnames == ["inputs", "macro", "log"]
    assert (book.grid("macro").rows, fill(saved["macro"]["B2"])) == ([[5]], None)
    assert saved["inputs"]["A3"].value == "=macro!A1"
    assert book.owned_sheets("errors") == []


@pytest.mark.parametrize("group", ["reports", "errors"])
def test_a_dropped_sheet_that_is_referred_to_shows_that_it_is_gone(desk, group):
    desk.make().apply(Edits(owned={group: [Sheet("old", [["title"], [1, 2]])]}))
    book = desk.as_user(lambda book: book["inputs"].cell(3, 1, "=old!B2"))
    book.apply(Edits(owned={group: []}))
    assert (book.grid("old").at(1, 1), book.sheet_names()) == (Broken("#N/A"), ["inputs"])
    book.apply(Edits(owned={group: [Sheet("old", [["title"], [3, 4]])]}))
    saved = desk.saved()
    assert (saved["inputs"]["A3"].value, saved["old"]["B2"].value, saved["old"].sheet_state) == (
        "=old!B2",
        4,
        "visible",
    )


def test_a_users_sheet_is_never_replaced(desk):
    book = desk.make(macro=[["mine"]])
    assert "called 'macro (isim)'" in book.apply(Edits(owned={"reports": [Sheet("macro", [[1]])]})).problems[0]
    book = desk.as_user(lambda book: setattr(book["macro (isim)"], "title", "kept"))
    book.apply(Edits(owned={"reports": [Sheet("macro", [[2]])]}))
    found = {sheet.title: sheet["A1"].value for sheet in desk.saved()}
    assert (found, book.sheet_names()) == ({"macro": "mine", "kept": 1, "macro (isim)": 2}, ["macro", "kept"])


def coloured(book):
    sheet = book["my inputs"]
    sheet["A1"].fill, sheet["A3"].fill = PatternFill("solid", "FFDDEEFF"), PatternFill("solid", "FFFF8F8F")
    sheet.sheet_properties.tabColor = "FF123456"


def colours(desk):
    sheet = desk.saved()["my inputs"]
    return [fill(sheet.cell(row, 1)) for row in (1, 2, 3)], tab(sheet)


FLAGS = [Flag("my inputs", 0, 0, "warning"), Flag("my inputs", 0, 0, "error"), Flag("my inputs", 1, 0, "warning")]
UNFLAGGED = (["DDEEFF", None, "FF8F8F"], "123456")


def test_flags_come_and_go_without_a_trace(desk):
    book = desk.make(coloured, **{"my inputs": [[1], [2], [3]]})
    for _ in range(2):
        assert "no such sheet" in book.apply(Edits(flags=[*FLAGS, Flag("gone", 0, 0, "error")])).problems[0]
    book.apply(Edits())
    fills, tab_colour = colours(desk)
    assert ([level_of(colour) for colour in fills[:2]], tab_colour) == (["error", "warning"], TABS["error"])
    desk.open().apply(Edits(flags=[]))
    assert colours(desk) == UNFLAGGED
    assert not desk.saved()["my inputs"].defined_names


@pytest.mark.parametrize("live_first", [True, False])
def test_either_back_end_takes_over_from_the_other(excel, tmp_path, live_first):
    first, second = (Desk(tmp_path / "book.xlsx", app) for app in [excel, None][:: 1 if live_first else -1])
    first.make(coloured, **{"my inputs": [[1], [2], [3]]}).apply(Edits(owned=reports(), flags=FLAGS))
    first.close()
    book = second.open()
    assert book.owned_sheets("reports") == ["macro", "pivot", "long"]
    assert not book.apply(Edits(owned=reports(growth=9.0), flags=[])).problems
    saved = second.saved()
    assert saved.sheetnames == ["my inputs", "macro", "pivot", "long"]
    assert (saved["macro"]["B4"].value, len(saved["macro"]._charts), len(saved["pivot"]._pivots)) == (9, 4, 1)
    assert colours(second) == UNFLAGGED


def test_a_banner_stays_until_the_sheet_is_replaced(desk):
    book, ours = desk.make(), {"reports": [Sheet("macro", [["Growth"], ["base", 1.5]])]}
    book.apply(Edits(owned=ours))
    for text in ("Old", "Stale"):
        book.apply(Edits(banners={"reports": text}))
    assert list(desk.saved()["macro"].values) == [("Growth", None, "⚠ Stale"), ("base", 1.5, None)]
    book.apply(Edits(owned=ours))
    assert (desk.saved()["macro"]["C1"].value, book.owned_sheets("kept")) == (None, [])

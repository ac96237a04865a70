import shutil

import openpyxl
import pytest

from isim_py.findings import InputError
from isim_py.workbook.book import Broken
from isim_py.workbook.closed import ClosedBook
from isim_py.workbook.closed.markup import PlanError
from isim_py.workbook.plan import Area, Chart, Edits, Link, Pivot, Sheet
from tests.support.libreoffice import look_at
from tests.workbook.books import (
    BOOKKEEPING,
    RECORDS,
    apply,
    assert_sound,
    audit_errors,
    book_of_xml,
    long_table,
    parts,
    repack,
    reports,
    user_book,
)

AWKWARD = [
    "=1+1",
    "a:c t='",
    "+a",
    "-b",
    "@c",
    "<r>&amp;\"'</r>",
    "_x000D_",
    "_x005F_x0041_",
    "a\x01b",
    " pad ",
    "año 米 ا 🌽",
]


def assert_no_new_audit_errors(path):
    assert not audit_errors(path) - audit_errors(user_book(path.with_name("untouched.xlsx")))


def test_a_sheet_has_its_planned_look(path):
    apply(path, owned=reports())
    sheet = openpyxl.load_workbook(path)["macro"]
    assert [cell.value for cell in sheet[4]] == ["base", 1.5, 2]
    assert (sheet["B3"].font.b, sheet["B3"].fill.fgColor.rgb, sheet["B3"].font.color.rgb) == (1, "FF1F4E79", "FFFFFFFF")
    assert (sheet["B5"].number_format, sheet["B5"].font.i, sheet["B5"].border.top.style) == ("0.000", True, "thin")
    assert sheet["A2"].hyperlink.location == "'pivot'!A3"
    assert (sheet.freeze_panes, sheet.sheet_view.showGridLines) == ("B4", False)
    assert (sheet.page_setup.orientation, sheet.page_setup.fitToHeight) == ("landscape", 0)
    assert round(sheet.column_dimensions["A"].width) == 25
    assert [point.v for point in sheet._charts[0].series[0].val.numRef.numCache.pt] == [1.5, 2]
    assert ClosedBook(path).sheet_names() == ["inputs"]
    assert_no_new_audit_errors(path)
    assert_sound(path)


def test_the_pivot_is_rendered_and_asks_to_be_refreshed(path):
    apply(path, owned=reports())
    assert ClosedBook(path).grid("pivot").rows[2:] == [
        ["indicator", "gdp", "", ""],
        ["", "", "", ""],
        ["Sum of value", "", "year", ""],
        ["scenario", "i", 2020, 2021],
        ["base", "(blank)", 1.5, 2.25],
        ["shock", "farm", -3, ""],
        ["", "mine", "", 4],
    ]
    assert openpyxl.load_workbook(path)["pivot"]._pivots[0].cache.refreshOnLoad
    assert ClosedBook(path).grid("long").rows[1:] == [list(record) for record in RECORDS]


def test_libreoffice_finds_the_charts_and_refreshes_the_pivot(soffice, path):
    apply(path, owned=reports())
    content = parts(path)
    content["xl/worksheets/sheet4.xml"] = content["xl/worksheets/sheet4.xml"].replace(b"<v>0.25<", b"<v>40<")
    seen = look_at(soffice, repack(path, content))
    assert [row[2:] for row in seen.pivots["pivot"][-3:]] == [[1.5, 42], [-3, ""], ["", 4]]
    assert {chart.title for chart in seen.charts} == {chart.title for chart in reports()["reports"][0].charts}
    assert all(chart.series == ["macro.B4:macro.C4", "macro.B5:macro.C5"] for chart in seen.charts)


def test_libreoffice_agrees_with_pivots_of_every_shape(soffice, path):
    shapes = [(["year"], []), ([], ["year"]), (["scenario"], ["indicator", "year"]), ([], [])]
    sheets = [Sheet(f"p{n}", pivot=Pivot("long", *shape, {}, (1, 1))) for n, shape in enumerate(shapes)]
    apply(path, owned={"reports": [*sheets, Sheet("long", table=long_table())]})
    assert_sound(path)
    assert_no_new_audit_errors(path)
    seen = look_at(soffice, path)

    def numbers(rows):
        return [cell for row in rows for cell in row if not isinstance(cell, str)]

    for sheet in sheets:
        assert numbers(seen.pivots[sheet.name]) == numbers(ClosedBook(path).grid(sheet.name).rows) != []


def test_pivot_items_that_differ_in_case_are_one(path):
    apply(path, owned=reports([("base", "gdp", "Farm", 2020, 1), ("base", "gdp", "FARM", 2020, 2)]))
    assert_sound(path)
    assert ClosedBook(path).grid("pivot").rows[-1] == ["base", "Farm", 3]


def test_a_filter_without_its_item_writes_nothing(path):
    before = path.read_bytes()
    sheets = [Sheet("p", pivot=Pivot("long", ["year"], [], {"i": "none"}, (0, 0))), Sheet("long", table=long_table())]
    with pytest.raises(PlanError):
        apply(path, owned={"reports": sheets})
    assert path.read_bytes() == before


def test_numbers_that_excel_cannot_hold(path):
    records = [("base", "gdp", "", 2020, value) for value in (float("nan"), float("inf"), 1e-300)]
    apply(path, owned=reports(records))
    assert [row[-1] for row in ClosedBook(path).grid("long").rows[1:]] == ["", Broken("#NUM!"), 1e-300]


def test_awkward_text_stays_the_same_text(soffice, path):
    rows = [[text, Link(text, "it's", file="a #1%.xlsx")] for text in AWKWARD] + [["", "x"], ["y", 1]]
    titles = [text for text in AWKWARD if text.isprintable() and text == text.strip()]
    charts = [Chart("bar", text, Area(len(AWKWARD), 0, len(AWKWARD) + 1, 1), "rows", (0, 3)) for text in titles]
    sheets = [Sheet("it's <&>", rows, charts=charts), *reports([("s", "x", text, 1, 1) for text in AWKWARD])["reports"]]
    apply(path, owned={"reports": sheets}, cells={"inputs": {(row, 0): text for row, text in enumerate(AWKWARD)}})
    assert_sound(path)
    assert_no_new_audit_errors(path)
    book, seen = ClosedBook(path), look_at(soffice, path)
    assert book.grid("it's <&>").rows[:-2] == [[text, text] for text in AWKWARD]
    assert [row[0] for row in book.grid("inputs").rows] == AWKWARD
    assert set(titles) <= {chart.title for chart in seen.charts}
    assert set(titles) <= {row[1] for row in seen.pivots["pivot"]} & {row[0] for row in seen.values["inputs"]}
    link = openpyxl.load_workbook(path)["it's <&>"]["B1"].hyperlink
    assert (link.target, link.location) == ("a%20%231%25.xlsx", "'it''s'!A1")


@pytest.mark.parametrize(
    "name",
    [
        "excel-features/database.xlsm",
        "excel-features/simulation.xlsm",
        "sams/SASAM-2015-Data-Resource.xlsx",
        "ieem/col2017agg-data.xlsx",
    ],
)
def test_real_workbooks_lose_nothing_and_gather_nothing(shared_data, tmp_path, name):
    path = shutil.copyfile(shared_data / name, tmp_path / name.split("/")[1])
    before = parts(path)
    apply(path, owned=reports(), show="macro")
    first = parts(path)
    assert {part for part in before if before[part] != first[part]} <= BOOKKEEPING
    if name.endswith(".xlsm"):
        assert audit_errors(path) <= audit_errors(shared_data / name)
        assert_sound(path)
    apply(path, owned=reports(growth=7))
    assert parts(path) != first
    apply(path, owned=reports(), show="macro")
    assert parts(path) == first
    apply(path, owned={"reports": []})
    assert parts(path).keys() == before.keys()


def test_edits_that_change_nothing_leave_the_file_alone(path):
    apply(path, owned=reports())
    before = path.stat()
    apply(path, owned=reports() | {"errors": []}, flags=[], cells={"inputs": {(0, 1): 0.5, (7, 7): None}})
    assert (path.stat().st_ino, path.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


def test_cell_edits_keep_formatting_and_are_seen_at_once(path):
    user = openpyxl.load_workbook(path)
    user["inputs"]["B1"].number_format = user["inputs"].column_dimensions["D"].number_format = "0.0%"
    user.save(path)
    book = ClosedBook(path)
    book.apply(Edits(cells={"inputs": {(0, 1): 0.75, (1, 0): None, (4, 3): 1}}, new_inputs=[Sheet("more", [["x"]])]))
    book.apply(Edits(cells={"more": {(0, 1): "y"}}))
    assert book.sheet_names() == ["inputs", "more"]
    assert book.grid("more").rows == [["x", "y"]]
    sheet = openpyxl.load_workbook(path, read_only=True)["inputs"]
    assert [sheet[cell].value for cell in ("B1", "A2", "D5")] == [0.75, None, 1]
    assert sheet["B1"].number_format == sheet["D5"].number_format == "0.0%"
    with pytest.raises(InputError, match="name is taken"):
        book.apply(Edits(new_inputs=[Sheet("INPUTS")]))


def test_overwriting_the_first_of_a_shared_formula_keeps_the_others(path):
    first = '<row r="1"><c r="B1"><f t="shared" ref="B1:B2" si="0">A1&amp;$A$1</f><v>1</v></c></row>'
    book_of_xml(path, first + '<row r="2"><c r="B2"><f t="shared" si="0"/><v>2</v></c></row>')
    assert "keeps its old value" in apply(path, cells={"inputs": {(0, 1): 5}}).problems[0]
    assert [cell.value for cell in openpyxl.load_workbook(path)["inputs"]["B"]] == [5, "=A2&$A$1"]


def test_overwriting_a_formula_drops_the_calculation_chain(shared_data, tmp_path):
    path = shutil.copyfile(shared_data / "sams/SASAM-2015-Data-Resource.xlsx", tmp_path / "sam.xlsx")
    user = openpyxl.load_workbook(path, read_only=True)
    cells = ((sheet.title, cell) for sheet in user for row in sheet.iter_rows() for cell in row)
    sheet, cell = next((sheet, cell) for sheet, cell in cells if cell.data_type == "f")
    user.close()
    assert "xl/calcChain.xml" in parts(path)
    apply(path, cells={sheet: {(cell.row - 1, cell.column - 1): 1}})
    assert not any("calcChain" in name or b"calcChain" in data for name, data in parts(path).items())


def test_part_of_an_array_formula_is_not_overwritten(path):
    book_of_xml(path, '<row r="1"><c r="A1"><f t="array" ref="A1:A2">B1:B2</f><v>1</v></c></row>')
    with pytest.raises(InputError, match=r"inputs!A2: .*array formula"):
        apply(path, cells={"inputs": {(1, 0): 5}})


def test_the_sheet_shown_is_the_only_one_selected(path):
    book = openpyxl.load_workbook(path)
    book["inputs"].sheet_view.tabSelected = True
    book.save(path)
    apply(path, owned=reports(), show="macro")
    assert openpyxl.load_workbook(path).active.title == "inputs"
    apply(path, cells={"inputs": {(0, 1): 1}}, show="macro")
    assert openpyxl.load_workbook(path).active.title == "macro"
    apply(path, show="pivot")
    assert openpyxl.load_workbook(path).active.title == "pivot"
    apply(path, owned={"log": [Sheet("log")]}, show="log")
    assert openpyxl.load_workbook(path).active.title == "log"
    assert_sound(path)
    apply(path, owned={"log": []})
    assert_sound(path)

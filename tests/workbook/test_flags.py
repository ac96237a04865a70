import shutil

import openpyxl
import pytest
from openpyxl.styles import Color, Font, GradientFill, PatternFill

from isim_py.workbook.flagging import FILLS, TABS, level_of
from isim_py.workbook.plan import Flag
from tests.support.libreoffice import convert_all
from tests.workbook.books import BOOKKEEPING, apply, assert_sound, audit_errors, parts

FLAGS = [
    *(Flag("inputs", row, 1, "error") for row in (0, 1, 2, 3, 4, 8)),
    Flag("inputs", 0, 1, "warning"),
    Flag("inputs", 0, 0, "warning"),
    Flag("other", 2, 2, "warning"),
]


@pytest.fixture
def styled(path):
    book = openpyxl.load_workbook(path)
    sheet = book["inputs"]
    sheet["B1"].fill, sheet["B1"].font, sheet["B1"].number_format = PatternFill("solid", "FFFFCC"), Font(b=True), "0%"
    sheet["B2"].fill = PatternFill("solid", Color(theme=4))
    sheet["B3"].fill = GradientFill(stop=("102030", "405060", "708090"))
    sheet["B4"].fill = PatternFill("solid", Color(indexed=22))
    sheet["D1"].fill = PatternFill("solid", FILLS["error"])
    sheet.sheet_properties.tabColor = Color(theme=5)
    book.create_sheet("other")
    book.save(path)
    return path


def looks(path, describe=lambda cell: repr((cell.fill, cell.font, cell.number_format, cell.border, cell.value))):
    book = openpyxl.load_workbook(path)
    cells = {
        (sheet.title, cell.coordinate): describe(cell) for sheet in book for row in sheet["A1:E12"] for cell in row
    }
    return cells, [sheet.sheet_properties.tabColor for sheet in book]


def test_flags_colour_cells_and_tabs_and_come_off_exactly(styled):
    before = looks(styled)
    apply(styled, flags=FLAGS)
    book = openpyxl.load_workbook(styled)
    levels = [level_of(book["inputs"][cell].fill.fgColor.rgb) for cell in ("A1", "A2", "B1", "B3", "B9")]
    assert levels == ["warning", None, "error", "error", "error"]
    assert (book["inputs"]["B1"].font.b, book["inputs"]["B1"].number_format) == (True, "0%")
    assert [sheet.sheet_properties.tabColor.rgb[2:] for sheet in book] == [TABS["error"], TABS["warning"]]
    assert_sound(styled)
    flagged = parts(styled)
    for flags in (FLAGS, [], FLAGS):
        apply(styled, flags=flags)
        assert (parts(styled)["xl/styles.xml"], parts(styled) == flagged) == (flagged["xl/styles.xml"], bool(flags))
    apply(styled, flags=[])
    assert looks(styled) == before
    assert b"_isim" not in parts(styled)["xl/workbook.xml"]


def test_flags_come_off_after_rows_were_inserted_and_the_sheet_renamed(styled, tmp_path):
    never_flagged = shutil.copy(styled, tmp_path / "plain.xlsx")
    apply(styled, flags=FLAGS)
    for path in (styled, never_flagged):
        book = openpyxl.load_workbook(path)
        book["inputs"].insert_rows(1, 2)
        book["inputs"]["B3"].font = Font(i=True)
        book["inputs"]["B4"].fill = PatternFill("solid", "00FF00")
        book["inputs"].title = "renamed"
        book.save(path)
    apply(styled, flags=[])
    assert looks(styled) == looks(never_flagged)


def test_flags_come_off_after_a_save_in_libreoffice(soffice, styled, tmp_path):
    never_flagged = shutil.copy(styled, tmp_path / "plain.xlsx")
    apply(styled, flags=[flag for flag in FLAGS if (flag.row, flag.column) != (2, 1)])
    flagged, plain = convert_all(soffice, [styled, never_flagged], "xlsx", tmp_path / "saved")

    def describe(cell):
        colour = cell.fill.fgColor
        shown = openpyxl.styles.colors.COLOR_INDEX[colour.indexed] if colour.type == "indexed" else colour.value
        return cell.fill.patternType, str(shown)[-6:], cell.font.b, cell.number_format

    assert looks(flagged, describe) != looks(plain, describe)
    apply(flagged, flags=[])
    assert looks(flagged, describe) == looks(plain, describe)


def test_flagging_a_real_workbook_touches_only_that_sheet(shared_data, tmp_path):
    original = shared_data / "excel-features/simulation.xlsm"
    path = shutil.copyfile(original, tmp_path / original.name)
    before = parts(path)
    sheet = openpyxl.load_workbook(path).sheetnames[0]
    apply(path, flags=[Flag(sheet, row, column, "error") for row in range(2, 6) for column in range(1, 5)])
    assert {name for name, data in parts(path).items() if data != before[name]} - BOOKKEEPING == {
        "xl/worksheets/sheet1.xml"
    }
    assert audit_errors(path) <= audit_errors(original)
    apply(path, flags=[])
    assert looks(path) == looks(original)


def test_a_flag_on_a_missing_sheet_is_reported(path):
    assert "no such sheet" in apply(path, flags=[Flag("none", 0, 0, "error")]).problems[0]

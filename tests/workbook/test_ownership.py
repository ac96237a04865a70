import re

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName as UsersName

from isim_py.workbook.book import Broken
from isim_py.workbook.closed import ClosedBook
from isim_py.workbook.ownership import free_name, marks, owned_sheets
from isim_py.workbook.plan import Link, Sheet
from tests.support.libreoffice import convert, look_at
from tests.workbook.books import RECORDS, apply, assert_sound, parts, repack, reports, user_book


def test_a_users_sheet_keeps_its_name_and_ours_is_followed(path):
    user_book(path, Macro=[["mine"]], pivot=[["mine"]], long=[["mine"]])
    saved = apply(path, owned=reports() | {"errors": [Sheet("errors", [[Link("there", "pivot")]])]})
    assert len(saved.problems) == 3
    apply(path, owned=reports(growth=3))
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["Macro", "pivot", "long", "macro (isim)", "pivot (isim)", "long (isim)", "errors"]
    assert all(book[name]["A1"].value == "mine" for name in book.sheetnames[:3])
    assert book["macro (isim)"]["A2"].hyperlink.location == "'pivot (isim)'!A3"
    assert book["errors"]["A1"].hyperlink.location == "'pivot'!A1"
    assert book["macro (isim)"]._charts[0].series[0].val.numRef.f == "'macro (isim)'!$B$4:$C$4"
    assert book["pivot (isim)"]._pivots[0].cache.cacheSource.worksheetSource.sheet == "long (isim)"


def delete_and_make_anew(book):
    del book["macro"]
    return book.create_sheet("macro")


def rename(book):
    book["macro"].title = "kept"
    return book["kept"]


@pytest.mark.parametrize("take", [delete_and_make_anew, rename, lambda book: book.copy_worksheet(book["macro"])])
def test_a_sheet_that_the_user_took_over_is_theirs(path, take):
    apply(path, owned=reports())
    book = openpyxl.load_workbook(path)
    sheet = take(book)
    sheet["A1"] = "mine"
    book.save(path)
    apply(path, owned=reports(growth=3))
    assert ClosedBook(path).sheet_names() == ["inputs", sheet.title]
    assert ClosedBook(path).grid(sheet.title).at(0, 0) == "mine"
    assert_sound(path)


def test_the_record_as_excel_changes_it():
    of_book, of_sheet = marks("reports", "macro")
    assert owned_sheets([of_book._replace(formula="macro!#REF!"), of_sheet]) == {"macro": "reports"}
    copied = [name._replace(sheet="macro (2)", formula="'macro (2)'!$A$1") for name in (of_book, of_sheet)]
    assert owned_sheets([of_book, of_sheet, *copied]) == {"macro": "reports"}
    copy_in_its_place = [of_book._replace(formula="#REF!$A$1"), of_book._replace(sheet="macro"), of_sheet]
    assert owned_sheets(copy_in_its_place) == {}
    renamed = [of_book._replace(formula="kept!$A$1"), of_sheet._replace(formula="kept!$A$1", sheet="kept")]
    assert owned_sheets(renamed) == {}


def test_names_are_legal():
    assert free_name("a/b:" + "x" * 40, []) == "a-b-" + "x" * 27
    assert free_name("x" * 31, ["X" * 31, "x" * 24 + " (isim)"]) == "x" * 22 + " (isim 2)"
    assert free_name("History", []) == "History (isim)"


def test_ownership_and_references_survive_libreoffice(soffice, path, tmp_path):
    apply(path, owned=reports() | {"log": [Sheet("año's log")]})
    book = openpyxl.load_workbook(path)
    book.create_sheet("mine", 2)["A1"] = "=macro!B4*2"
    book.save(path)
    saved = convert(soffice, path, "xlsx", tmp_path / "saved")
    assert not apply(saved, owned=reports(growth=21)).problems
    assert ClosedBook(saved).sheet_names() == ["inputs", "mine"]
    assert b'fullCalcOnLoad="1"' in parts(saved)["xl/workbook.xml"]
    assert_sound(saved)
    seen = look_at(soffice, saved)
    assert list(seen.values) == book.sheetnames
    assert (seen.values["mine"], len(seen.charts), list(seen.pivots)) == ([[42]], 4, ["pivot"])


def test_removing_a_sheet_keeps_local_names_with_their_sheets(path):
    apply(path, owned={"errors": [Sheet("errors")], "log": [Sheet("log")]}, new_inputs=[])
    book = openpyxl.load_workbook(path)
    book.create_sheet("last").defined_names["here"] = UsersName("here", attr_text="last!$A$1")
    book.save(path)
    apply(path, owned={"errors": []})
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["inputs", "log", "last"]
    assert list(book["last"].defined_names) == ["here"]
    assert ClosedBook(path).sheet_names() == ["inputs", "last"]


def test_a_dropped_sheet_that_a_formula_needs_shows_errors(path):
    apply(path, owned=reports())
    book = openpyxl.load_workbook(path)
    book["inputs"]["C1"] = "=macro!B4"
    book.save(path)
    assert "no longer produced" in apply(path, owned={"reports": []}).problems[0]
    assert openpyxl.load_workbook(path).sheetnames == ["inputs", "macro"]
    assert ClosedBook(path).grid("macro").at(3, 1) == Broken("#N/A")
    assert_sound(path)


def test_a_users_pivot_on_our_cache_survives_and_sees_new_records(soffice, path):
    apply(path, owned=reports())
    content = parts(path)
    mine = content["xl/pivotTables/pivotTable1.xml"].replace(b'"Results"', b'"Mine"')
    entry = re.search(rb"<Override[^>]*pivotTable1[^>]*>", content["[Content_Types].xml"])[0]
    content["[Content_Types].xml"] = content["[Content_Types].xml"].replace(entry, entry + entry.replace(b"e1", b"e9"))
    content["xl/pivotTables/pivotTable9.xml"] = mine
    content["xl/pivotTables/_rels/pivotTable9.xml.rels"] = content["xl/pivotTables/_rels/pivotTable1.xml.rels"]
    relationships = content["xl/worksheets/_rels/sheet3.xml.rels"].replace(b"pivotTable1", b"pivotTable9")
    repack(path, content | {"xl/worksheets/_rels/sheet1.xml.rels": relationships})
    for _ in range(2):
        apply(path, owned=reports([*RECORDS, ("base", "gdp", "", 2020, 10)]))
        assert_sound(path)
        assert sum("pivotCacheDefinition" in name for name in parts(path)) == 2
    assert parts(path)["xl/pivotTables/pivotTable9.xml"] == mine
    seen = look_at(soffice, path)
    assert seen.pivots["inputs"][-3][2] == seen.pivots["pivot"][-3][2] == 11.5


def test_a_sheet_on_which_the_user_made_a_table_is_theirs(path):
    apply(path, owned={"reports": [Sheet("macro", [["a"], [1]])]})
    book = openpyxl.load_workbook(path)
    book["macro"].add_table(openpyxl.worksheet.table.Table(displayName="Mine", ref="A1:A2"))
    book.save(path)
    apply(path, owned=reports())
    assert list(openpyxl.load_workbook(path)["macro"].tables) == ["Mine"]
    assert ClosedBook(path).sheet_names() == ["inputs", "macro"]

"""Workbooks and plans to test with, and our own check of what validators miss."""

import posixpath
import re
import zipfile
from collections import Counter

import numpy as np
import openpyxl
from lxml import etree
from openpyxl.utils import range_boundaries

from isim_py.workbook.closed import ClosedBook
from isim_py.workbook.plan import Area, Chart, Edits, LabelColumn, Link, LongTable, Pivot, Sheet, Style

BOOKKEEPING = {"[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"}
RECORDS = [
    ("base", "gdp", "", 2020, 1.5),
    ("base", "gdp", "", 2021, 2.0),
    ("base", "gdp", "", 2021, 0.25),
    ("shock", "gdp", "farm", 2020, -3.0),
    ("shock", "gdp", "mine", 2021, 4.0),
    ("shock", "cpi", "mine", 2021, 100.0),
]


def user_book(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in (sheets or {"inputs": [["rate", 0.5], ["years", 10]]}).items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def repack(path, content):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in content.items():
            archive.writestr(name, data)
    return path


def book_of_xml(path, sheet_data, after="", before=""):
    """A workbook whose sheet `inputs` holds exactly this."""
    main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    xml = f'<worksheet xmlns="{main}">{before}<sheetData>{sheet_data}</sheetData>{after}</worksheet>'
    return repack(path, parts(user_book(path)) | {"xl/worksheets/sheet1.xml": xml})


def apply(path, **edits):
    return ClosedBook(path).apply(Edits(**edits))


def long_table(records=RECORDS):
    *labels, values = zip(*records, strict=True)
    columns = {}
    for name, column in zip(("scenario", "indicator", "i", "year"), labels, strict=True):
        distinct = list(dict.fromkeys(column))
        columns[name] = LabelColumn(distinct, np.array([distinct.index(label) for label in column], dtype=np.int32))
    return LongTable(columns, "value", np.array(values, dtype=float))


def reports(records=RECORDS, growth=1.5):
    rows = [["Growth"], [Link("to the pivot", "pivot", 2)], ["", 2020, 2021], ["base", growth, 2], ["shock", -1, None]]
    styles = [
        (Area(2, 0, 2, 2), Style(bold=True, fill="1F4E79", colour="FFFFFF")),
        (Area(3, 1, 4, 2), Style(number_format="0.000")),
        (Area(4, 0, 4, 2), Style(rule_above=True, italic=True)),
    ]
    charts = [
        Chart(kind, f"A {kind} chart", Area(2, 0, 4, 2), "rows", (7 + 18 * number, 0), "percent")
        for number, kind in enumerate(("line", "column", "bar", "stacked column"))
    ]
    return {
        "reports": [
            Sheet("macro", rows, styles, [24], (3, 1), "1F4E79", charts),
            Sheet("pivot", pivot=Pivot("long", ["scenario", "i"], ["year"], {"indicator": records[0][1]}, (2, 0))),
            Sheet("long", table=long_table(records)),
        ]
    }


def assert_sound(path):
    """Every part is well-formed, typed and in use, and every index and count is right."""
    content = parts(path)
    trees = {name: etree.fromstring(data) for name, data in content.items() if name.endswith((".xml", ".rels"))}
    targets = {}
    for name in (name for name in trees if name.endswith(".rels")):
        folder = posixpath.dirname(posixpath.dirname(name))
        owner = posixpath.join(folder, posixpath.basename(name).removesuffix(".rels"))
        assert not owner or owner in content
        assert_distinct(entry.get("Id") for entry in trees[name])
        targets[owner] = {
            entry.get("Id"): posixpath.normpath(posixpath.join("/" + folder, entry.get("Target")))[1:]
            for entry in trees[name]
            if entry.get("TargetMode") != "External"
        }
    used = {target for of_part in targets.values() for target in of_part.values()}
    assert used == {name for name in content if not name.endswith((".rels", "[Content_Types].xml"))}
    typed = [entry.get("PartName")[1:] for entry in trees["[Content_Types].xml"].iter("{*}Override")]
    assert_distinct(typed)
    assert {name for name in used if re.search(r"(sheet|chart|drawing|pivot\w+)\d+\.xml$", name)} <= set(typed)
    assert set(typed) <= set(content)
    book, of_book = trees["xl/workbook.xml"], targets["xl/workbook.xml"]
    sheets = {sheet.get("name"): of_book[relationship(sheet)] for sheet in book.iter("{*}sheet")}
    assert_distinct(sheet.get("name").lower() for sheet in book.iter("{*}sheet"))
    assert_distinct(sheet.get("sheetId") for sheet in book.iter("{*}sheet"))
    assert_distinct((name.get("name").lower(), name.get("localSheetId")) for name in book.iter("{*}definedName"))
    assert all(int(index) < len(sheets) for index in book.xpath("//@localSheetId | //@activeTab | //@firstSheet"))
    selected = [
        name for name, part in sheets.items() if trees[part].xpath("//*[@tabSelected='1' or @tabSelected='true']")
    ]
    assert selected in ([], [list(sheets)[int((book.xpath("//@activeTab") or [0])[0])]])
    assert_styles_sound(trees["xl/styles.xml"], [trees[part] for part in sheets.values()])
    caches = {cache.get("cacheId"): of_book[relationship(cache)] for cache in book.iter("{*}pivotCache")}
    pivots = {name: tree for name, tree in trees.items() if tree.tag.endswith("}pivotTableDefinition")}
    assert set(caches) == {pivot.get("cacheId") for pivot in pivots.values()}
    for name, pivot in pivots.items():
        cache = caches[pivot.get("cacheId")]
        assert list(targets[name].values()) == [cache]
        assert trees[cache].find(".//{*}worksheetSource").get("sheet") in sheets
        assert_pivot_sound(pivot, trees[cache])


def relationship(element):
    return next(value for key, value in element.items() if key.endswith("}id"))


def assert_distinct(values):
    values = list(values)
    assert len(set(values)) == len(values), values


def assert_counts(root):
    assert all(int(element.get("count")) == len(element) for element in root.xpath("//*[@count]"))


def assert_styles_sound(styles, sheets):
    assert_counts(styles)
    entries = styles.find("{*}cellXfs")
    for kind in ("font", "fill", "border"):
        assert all(int(entry.get(f"{kind}Id", 0)) < len(styles.find(f"{{*}}{kind}s")) for entry in entries)
    for sheet in sheets:
        assert all(int(style) < len(entries) for style in sheet.xpath("//@s"))
        rows = [int(row.get("r")) for row in sheet.iterfind("{*}sheetData/{*}row")]
        assert rows == sorted(set(rows))
        for row in sheet.iterfind("{*}sheetData/{*}row"):
            cells = [range_boundaries(cell.get("r"))[:2] for cell in row if cell.get("r")]
            assert cells == sorted(set(cells))
            assert all(number == int(row.get("r")) for _, number in cells)


def assert_pivot_sound(pivot, cache):
    assert_counts(pivot)
    assert_counts(cache)
    shared, fields = cache.findall(".//{*}sharedItems"), pivot.find("{*}pivotFields")
    assert len(shared) == len(fields) == range_boundaries(cache.find(".//{*}worksheetSource").get("ref"))[2]
    for items, field in zip(shared, fields, strict=True):
        assert_distinct((item.tag, item.get("v", "").lower()) for item in items)
        assert sorted(int(item.get("x")) for item in field.iter("{*}item")) == list(range(len(items)))
        if kinds := {item.tag[-1] for item in items}:
            assert (items.get("containsBlank") == "1") == ("m" in kinds)
            assert (items.get("containsNumber") == "1") == ("n" in kinds)
            assert (items.get("containsString") != "0") == ("s" in kinds)
            assert (items.get("containsSemiMixedTypes") == "0") == (kinds == {"n"})
    for page in pivot.iter("{*}pageField"):
        assert fields[int(page.get("fld"))].get("axis") == "axisPage"
        assert int(page.get("item")) < len(shared[int(page.get("fld"))])
    assert fields[int(pivot.find(".//{*}dataField").get("fld"))].get("dataField") == "1"
    location = pivot.find("{*}location")
    left, top, right, bottom = range_boundaries(location.get("ref"))
    sizes = bottom - top + 1 - int(location.get("firstDataRow")), right - left + 1 - int(location.get("firstDataCol"))
    for axis, size in zip(("row", "col"), sizes, strict=True):
        on_axis = [int(field.get("x")) for field in pivot.iterfind(f"{{*}}{axis}Fields/*")]
        assert set(on_axis) == {n for n, field in enumerate(fields) if field.get("axis") == f"axis{axis.title()}"}
        lines = pivot.findall(f"{{*}}{axis}Items/*")
        assert max(len(lines), 1) == size
        for line in lines:
            for field, item in zip(on_axis[int(line.get("r", 0)) :], line, strict=True):
                assert int(item.get("v", 0)) < len(shared[field])


def audit_errors(path):
    from openxml_audit import OpenXmlValidator

    # Inline text is valid; the audit only remarks that Excel will store it otherwise.
    errors = (error for error in OpenXmlValidator().validate(path).errors if error.id != "Excel_InlineStrCells")
    return Counter((error.part_uri, error.description) for error in errors)

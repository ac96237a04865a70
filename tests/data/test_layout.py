import csv
import datetime
import math

import pytest

from isim_py.data.reading.blocks import Labels
from isim_py.data.reading.layout import read_blocks
from isim_py.findings import Findings, InputError
from isim_py.workbook.book import Broken
from isim_py.workbook.closed import ClosedBook
from tests.support.memory_book import LAYOUT_HEADER, MemoryBook

MATRIX = [["", 2020.0, 2021.0], ["a", 1.0, 2.0], ["b", "", 4.0]]
MATRIX_VALUES = {("a", "2020"): 1, ("a", "2021"): 2, ("b", "2021"): 4}


def read(rows, *declared, header=LAYOUT_HEADER, sheet="s", **book):
    findings = Findings()
    layout = [header, *(declared or [["par", "p", "s!A1", 1, 1]])]
    memory = MemoryBook({sheet: rows, "layout": layout}, **book)
    return read_blocks(memory, Labels(), findings), list(findings)


def values(block):
    return {key: entry.value for key, entry in block.entries.items()}


def clean(*arguments, **options):
    blocks, findings = read(*arguments, **options)
    assert findings == []
    return values(blocks[0])


def only_finding(*arguments, **options):
    _, (finding,) = read(*arguments, **options)
    return finding.severity, [str(cell) for cell in finding.cells], str(finding)


def test_bolivia_is_read_as_gams_read_it(shared_data):
    with (shared_data / "ieem/bol2014agg-gdx.csv").open(newline="") as file:
        expected = [
            (row["symbol"].lower(), row["type"], row["keys"].lower(), float(row["value"] or 1))
            for row in csv.DictReader(file)
            if row["keys"] or row["value"]
        ]
    blocks = read_blocks(ClosedBook(shared_data / "ieem/bol2014agg-data.xlsx"), Labels(), Findings())
    found = [(b.name.lower(), b.kind, "|".join(k).lower(), v) for b in blocks for k, v in values(b).items()]
    assert len(blocks) == 167
    assert sorted(found) == sorted(expected)


def test_published_workbooks_raise_one_warning_between_them(shared_data):
    paths, findings = sorted(shared_data.glob("ieem/*-data.xlsx")), Findings()
    for path in paths:
        read_blocks(ClosedBook(path), Labels(), findings)
    assert len(paths) == 19
    assert [(f.severity, f.file, [str(cell) for cell in f.cells]) for f in findings] == [
        ("warning", "ecu2019agg-data.xlsx", ["tfp010!B24", "tfp010!B25", "tfp010!B26"])
    ]


@pytest.mark.parametrize(
    ("rows", "options", "expected"),
    [
        ([[3.0, 9.0]], [0, 0], {(): 3}),
        ([["a", 1.0], ["b", 2]], [1, ""], {("a",): 1, ("b",): 2}),
        ([["a", "b"], [1.0, 2.0]], ["", 1], {("a",): 1, ("b",): 2}),
        (MATRIX, [], MATRIX_VALUES),
        (MATRIX, ["", "", "dim=2"], MATRIX_VALUES),
        ([["a", "x", 5.0]], [2, "", "DIM = 2"], {("a", "x"): 5}),
        ([["", "", "t"], ["a", "x", 5.0]], ["", "", "dim=3"], {("a", "x", "t"): 5}),
        ([["", "x"], ["", "t"], ["a", 5.0]], ["1", "2"], {("a", "x", "t"): 5}),
    ],
)
def test_shapes(rows, options, expected):
    assert clean(rows, ["PAR ", "p", "s!A1", *options]) == expected


def test_an_entry_remembers_its_cells():
    (block,), _ = read(MATRIX)
    entry = block.entries["b", "2021"]
    assert [cell.address for cell in (entry.cell, *entry.label_cells)] == ["C3", "A3", "C1"]
    assert (str(block.declared_at), str(block.anchor)) == ("layout!B2", "s!A1")


@pytest.mark.parametrize(
    "reference", ["it's here!a1", "'IT''S HERE'!$A$1:$C$3", "it''s here'!A1..C3", "it's here!", "A1", "", "Table"]
)
def test_ways_to_write_a_range(reference):
    names = {"table": "'it''s here'!$A$1:$C$3"}
    assert clean(MATRIX, ["par", "p", reference], sheet="it's here", names=names) == MATRIX_VALUES


def test_where_a_block_ends():
    rows = [["a", 1.0], [" "], ["b", 2.0], [], [], ["c", 3.0], ["d", 4.0]]
    assert list(clean(rows, ["par", "p", "s!A1", 1])) == [("a",), ("b",)]
    assert list(clean(rows, ["par", "p", "s!A1", 1, 0, "se=0"])) == [("a",)]
    assert len(clean(rows, ["", "", "", "", "", "skipEmpty=2"], ["par", "p", "s!A1", 1])) == 4
    assert list(clean(rows, ["par", "p", "s!A1:B6", 1])) == [("a",), ("b",), ("c",)]


def test_what_is_cut_off_is_kept_apart_without_findings():
    rows = [["", "x", "", "", "y"], ["a", 1.0, "", "", 2.0], [], [], ["b", 3.0], ["note", "text"], [], [], ["q", 7.0]]
    blocks, findings = read(rows, ["par", "p", "s!A1"], ["par", "q", "s!A9", 1])
    assert {key: entry.cell.address for key, entry in blocks[0].cut_off.items()} == {("b", "x"): "B5", ("a", "y"): "E2"}
    assert (values(blocks[0]), findings) == ({("a", "x"): 1}, [])


def test_words_and_zeros():
    (block,), _ = read([["a", "eps"], ["b", "Yes"], ["c", "-inf"], ["d", 0.0], ["e", "0"]], ["par", "p", "s!A1", 1])
    assert [(e.value, e.text) for e in block.entries.values()] == [(0, "EPS"), (1, "YES"), (-math.inf, "-INF")]
    assert list(block.zeros) == [("d",), ("e",)]


def test_sets():
    table = [["", "x", "y", "z"], ["a", "YES", "no", ""], ["b", 0.0, "x", False]]
    assert list(clean(table, ["set", "m", "s!A1"])) == [("a", "x"), ("b", "y")]
    assert len(clean(table, ["set", "m", "s!A1", 1, 1, "values=nodata"])) == 6
    assert len(clean(table, ["set", "m", "s!A1", 1, 1, "values=sparse"])) == 5
    assert list(clean(table, ["set", "m", "s!A2", 1, 0, "values=yn"])) == [("a",)]
    assert list(clean([["a"], ["A"], ["b"]], ["dset", "d", "s!A1", 1])) == [("a",), ("b",)]


def test_a_neighbouring_list_is_no_description():
    lists = [["set", "r", "s!A1", 1], ["set", "r", "s!B1", 1]]
    blocks, findings = read([["se", "no", "Norway"]], *lists)
    assert ([block.entries[key].text for block in blocks for key in block.entries], findings) == (["", "Norway"], [])
    assert only_finding([["se", "no"]], lists[0])[:2] == ("warning", ["s!B1"])


def test_untidy_cells_read_like_clean_ones():
    untidy = [["", "2020.0", " 2021"], ["a\u00a0", "1", "2,0"], ["\u200bb", "\u00a0", "400 %"]]
    assert clean(untidy, ["par", "p", " S!A1 "], sheet="s ") == MATRIX_VALUES
    assert list(clean([["Café", "x", 1], ["CAFE\u0301", "Рис", 2]], ["par", "p", "s!A1", 2])) == [
        ("Café", "x"),
        ("Café", "Рис"),
    ]


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("high", "the text 'high'"),
        ("1,234", "ambiguous"),
        ("NA", "missing value"),
        ("undf", "missing value"),
        (True, "TRUE"),
        (math.nan, "nan"),
        (datetime.date(2020, 1, 5), "a date"),
        (Broken("#REF!"), "#REF!"),
        (Broken(""), "never calculated"),
    ],
)
def test_what_is_not_a_number(value, cause):
    severity, cells, message = only_finding([["", "x"], ["a", value]])
    assert (severity, cells) == ("error", ["s!B2"]) and cause in message


@pytest.mark.parametrize(
    ("rows", "rdim", "severity", "cells"),
    [
        ([["", "x"], [Broken("#N/A"), 1.0]], 1, "error", ["s!A2"]),
        ([["", datetime.date(2020, 1, 1)], ["a", 1.0]], 1, "error", ["s!B1"]),
        ([["", "x", "y"], ["a", 1.0, 2.0], ["A", 3.0, 4.0]], 1, "error", ["s!A3", "s!A2"]),
        ([["", "x", "x"], ["a", 1.0, 2.0], ["b", 3.0, "EPS"]], 1, "error", ["s!C1", "s!B1"]),
        ([["", "", "x"], ["a", "b", 1.0], ["", "c", 2.0], ["", "d"]], 2, "error", ["s!A3"]),
        ([["", "x", "y"], ["a", "1,5", "1.234"]], 1, "error", ["s!C2"]),
        ([["", "x"], ["a", 1.0], ["", 2.0], ["b", 3.0]], 1, "warning", ["s!B3"]),
        ([["", "x"], ["a", 1.0, 2.0]], 1, "warning", ["s!C2"]),
    ],
)
def test_mistakes_in_a_table(rows, rdim, severity, cells):
    assert only_finding(rows, ["par", "p", "s!A1", rdim, 1])[:2] == (severity, cells)


def test_merged_cells():
    rows, declared = [["", "", "x", "y"], ["a", "b", 1.0], ["", "c", 2.0]], ["par", "p", "s!A1", 2, 1]
    label = (1, 0, 2, 0)
    assert clean(rows, declared, merged={"s": [label]}) == {("a", "b", "x"): 1, ("a", "c", "x"): 2}
    assert "C2:D2 are merged" in only_finding(rows, declared, merged={"s": [label, (1, 2, 1, 3)]})[2]
    assert "merged cells A2:B2" in only_finding([rows[0], ["a", "", 1.0]], declared, merged={"s": [(1, 0, 1, 1)]})[2]


@pytest.mark.parametrize(
    ("row", "cell", "cause"),
    [
        (["par", "p", "tarifs!A1"], "C2", "did you mean 'tariffs'?"),
        (["par", "p", "tariffs!A0"], "C2", "cannot be read"),
        (["par", "p", "tariffs!ZZZ1"], "C2", "outside the sheet"),
        (["par", "p", "tariffs"], "C2", "no cell"),
        (["par", "p", "tariffs!A1:A3"], "C2", "too small"),
        (["par", "p", "lost"], "C2", "#REF!"),
        (["par", "p", "nowhere"], "C2", "named range"),
        (["var", "p", "A1"], "A2", "'var' is not read"),
        (["", "p", "A1"], "A2", "no type"),
        (["par", "", "A1"], "B2", "no name"),
        (["par", "p", "A1", -1], "D2", "whole number"),
        (["par", "p", "A1", 1, 1, "dim=3"], "F2", "add up to 2"),
        (["par", "p", "A1", 1, 1, "cmerge=1"], "F2", "'cmerge' is not supported"),
        (["par", "p", "A1", 1, 1, "values=yn"], "F2", "for a set"),
        (["set", "p", "A1", 0, 0], "A2", "needs labels"),
    ],
)
def test_mistakes_in_layout(row, cell, cause):
    severity, cells, message = only_finding(MATRIX, row, sheet="tariffs", names={"lost": "#REF!"})
    assert (severity, cells) == ("error", [f"layout!{cell}"]) and cause in message


def test_a_workbook_without_layout_is_refused():
    with pytest.raises(InputError, match="no sheet named layout"):
        read_blocks(MemoryBook({"s": MATRIX}), Labels(), Findings())

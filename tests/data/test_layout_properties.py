import contextlib
import datetime
import math

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from openpyxl.utils import get_column_letter

from isim_py.data.reading.blocks import Labels
from isim_py.data.reading.cells import UnreadableError, label_of, number_of
from isim_py.data.reading.layout import read_blocks
from isim_py.data.reading.ranges import Range, Ranges
from isim_py.findings import Findings
from isim_py.workbook.book import Broken
from tests.support.memory_book import LAYOUT_HEADER, MemoryBook


@pytest.mark.parametrize(
    ("text", "number"),
    {"−0,5": -0.5, "0,125": 0.125, "1234,567": 1234.567, "1.234": 1.234, "1.234,5": 1234.5, "1,234.5": 1234.5,
     "1\u202f234": 1234, "1’234’567": 1234567, "12,34,567": 1234567, "5.1%": 0.051, "1E-3": 0.001, "٣": 3}.items(),
)  # fmt: skip
def test_numbers_as_text(text, number):
    assert number_of(text).value == number


@pytest.mark.parametrize("text", ["1,234", "-12,500%", "1 2", "1.2.3", "1,2,3", "1_0", "nan", "1e999", "-", ".", "$5"])
def test_doubtful_numbers_are_refused(text):
    with pytest.raises(UnreadableError):
        number_of(text)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_printed_number_reads_back(number):
    assert number_of(repr(number)).value == number


@given(st.integers(-(10**13), 10**13), st.sampled_from([",.", ".,", " ,", "\u00a0.", "'."]))
def test_any_convention_with_two_decimals_reads_back(cents, marks):
    text = f"{cents / 100:,.2f}".translate(str.maketrans(",.", marks))
    assert number_of(text).value == cents / 100


@given(st.text("0129.,' -+eE%−\u200b٣²", max_size=9) | st.text(max_size=6))
def test_any_text_is_a_number_or_is_refused(text):
    with contextlib.suppress(UnreadableError):
        number = number_of(text)
        assert number is None or number.word or math.isfinite(number.value)


@given(st.text("ae\u0301\u200b\u200c \u00a0\tی–20.", max_size=8) | st.text(max_size=6))
@example("–\u200c–")
def test_a_label_is_tidy_after_one_pass(text):
    assert label_of(label_of(text)) == label_of(text)


@given(st.text("ab' !-é1=", min_size=1, max_size=8), st.integers(0, 1_048_575), st.integers(0, 16_383))
def test_a_reference_as_excel_writes_it_resolves(sheet, row, column):
    reference = "'{}'!${}${}".format(sheet.replace("'", "''"), get_column_letter(column + 1), row + 1)
    assert Ranges(MemoryBook({"first": [], sheet: []})).resolve(reference) == Range(sheet, row, column)


CELLS = st.sampled_from(
    ["", "", "", " ", "a", "A", "b", "no", "EPS", "1,5", 0.0, 1.0, 2, True, math.inf, Broken(""), datetime.time(1)]
)
RANGES = st.sampled_from(["s!A1", "s!B2", "s!C3:A1", "s!B1:D9", "s!Z99", "layout!A1"]) | st.text(
    "s!AB12:.$'", max_size=8
)
COUNTS = st.sampled_from([0, 1, 1, 2.0, ""])
OPTIONS = st.sampled_from(["", "", "se=0", "se=9", "dim=2", "values=yn", "values=string", "=", "se=²"])
ROWS = st.tuples(st.sampled_from(["par", "set", "dset"]), st.just("p"), RANGES, COUNTS, COUNTS, OPTIONS)
CORNERS = st.tuples(*[st.integers(0, 3)] * 2, *[st.integers(0, 2)] * 2)


@settings(max_examples=200)
@given(
    st.lists(ROWS | st.lists(CELLS, max_size=6), max_size=3),
    st.lists(st.lists(CELLS, max_size=6), max_size=7),
    st.lists(CORNERS.map(lambda c: (c[0], c[1], c[0] + c[2], c[1] + c[3])), max_size=2),
)
def test_any_workbook_gives_whole_keys_and_findings_with_cells(layout, rows, merged):
    book, findings = MemoryBook({"s": rows, "layout": [LAYOUT_HEADER, *layout]}, merged={"s": merged}), Findings()
    for block in read_blocks(book, Labels(), findings):
        for key, entry in (block.entries | block.zeros | block.cut_off).items():
            assert len(key) == block.rdim + block.cdim and all(key)
            written = [label_of(book.grid(cell.sheet).at(cell.row, cell.column)) for cell in entry.label_cells]
            assert [label.casefold() for label in written] == [label.casefold() for label in key]
    assert all(finding.cells and finding.remedy for finding in findings)

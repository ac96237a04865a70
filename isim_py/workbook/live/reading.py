"""Grids from the sheets of an open workbook, with what has been typed but not saved."""

from __future__ import annotations

import datetime
import decimal
import math
from typing import TYPE_CHECKING, Any

from isim_py import limits
from isim_py.findings import Cell, Finding, InputError, column_letters, refusal
from isim_py.workbook.book import Broken, Grid, Value
from isim_py.workbook.live.contents import Contents
from isim_py.workbook.live.ranges import address, area_of, bands, cell, cells, fetch, halves, put, shape
from isim_py.workbook.live.state import View, quiet, refusing_failure
from isim_py.workbook.ownership import free_name, quoted
from isim_py.workbook.plan import Area

if TYPE_CHECKING:
    import xlwings

_WORTH_MEASURING = 500_000
_PROBES = 128
_COM_ERROR = -2_146_828_288
_ERRORS = {
    **{2000: "#NULL!", 2007: "#DIV/0!", 2015: "#VALUE!", 2023: "#REF!", 2029: "#NAME?", 2036: "#NUM!", 2042: "#N/A"},
    **{2043: "#GETTING_DATA", 2045: "#SPILL!", 2049: "#FIELD!", 2050: "#CALC!"},
}
_UNKNOWN_ERROR = Broken("#ERROR")


class Reader:
    def __init__(self, contents: Contents) -> None:
        self._contents = contents
        self._cells_left = limits.CELLS

    def grid(self, name: str) -> Grid:
        sheet = self._contents.sheet(name)
        used, filled = extent(self._contents, name)
        if math.prod(shape(filled)) > max(self._cells_left, _WORTH_MEASURING):
            raise self._too_large(name, *shape(filled))
        rows = [row for band in bands(filled) for row in self._values(name, band)]
        for row in rows:
            while row and row[-1] == "":
                row.pop()
        while rows and not rows[-1]:
            rows.pop()
        width = max(map(len, rows), default=0)
        if len(rows) * width > self._cells_left:
            raise self._too_large(name, len(rows), width)
        self._cells_left -= len(rows) * width
        searched = Area(0, 0, min(used.bottom, len(rows)), min(used.right, width))
        return Grid(name, [row + [""] * (width - len(row)) for row in rows], _merged(sheet, searched) if rows else ())

    def _too_large(self, sheet: str, height: int, width: int) -> InputError:
        return refusal(
            self._contents.file,
            f"sheet '{sheet}' has values as far as row {height:,} and column {column_letters(width - 1)}, "
            f"which takes the workbook past the limit of {limits.CELLS:,} cells",
            "delete stray values far below or to the right of the data",
        )

    def _values(self, name: str, band: Area) -> list[list[Value]]:
        """Raw, since xlwings would turn errors into blanks or into text."""
        sheet = self._contents.sheet(name)
        raw = fetch(sheet, band)
        kinds = {type(value) for row in raw for value in row}
        if kinds & {decimal.Decimal, int}:
            self._unround(name, band, raw)
        rows = [[_value(value) for value in row] for row in raw]
        if kinds - {str, float, type(None)}:
            _name_errors(sheet, band, rows)
        return rows

    def _unround(self, name: str, band: Area, raw: list[list[Any]]) -> None:
        """A cell in a currency format arrives with only four decimals."""
        places = [(r, c) for r, row in enumerate(raw) for c, value in enumerate(row) if _is_currency(value)]
        if not places:
            return
        try:
            exact = fetch(self._contents.sheet(name), band, self._contents.native.unrounded)
        except Exception as error:
            where = Cell(self._contents.file, name, band.top + places[0][0], places[0][1])
            problem = "Excel gives only a rounded value for this cell, because of its currency format"
            raise InputError([Finding("error", problem, "format it as a number", (where,))]) from error
        for row, column in places:
            raw[row][column] = float(exact[row][column])


def _is_currency(value: object) -> bool:
    return isinstance(value, decimal.Decimal) or (type(value) is int and not 2000 <= value - _COM_ERROR < 2100)


def _value(raw: Any) -> Value:
    if raw is None:
        return ""
    if isinstance(raw, str | float | bool):
        return raw
    if isinstance(raw, int):
        return Broken(_ERRORS.get(raw - _COM_ERROR, _UNKNOWN_ERROR.text))
    if isinstance(raw, datetime.datetime):
        moment = datetime.datetime.combine(raw.date(), raw.time())
        return moment if moment.time() != datetime.time() else moment.date()
    return _UNKNOWN_ERROR


def _name_errors(sheet: xlwings.Sheet, band: Area, rows: list[list[Value]]) -> None:
    """On macOS all errors look alike. xlwings can tell them apart, but fails on more than one row."""
    for row, values in enumerate(rows, band.top):
        for column in (column for column, value in enumerate(values) if value is _UNKNOWN_ERROR):
            [[text]] = fetch(sheet, Area(row, column, row, column), lambda one: one.options(err_to_str=True).raw_value)
            values[column] = Broken(text) if text in _ERRORS.values() else _UNKNOWN_ERROR


def _merged(sheet: xlwings.Sheet, whole: Area) -> list[tuple[int, int, int, int]]:
    """Excel says only whether a range has merged cells, so those that have are halved."""
    found: list[Area] = []
    waiting = [whole]
    while waiting:
        area = waiting.pop()
        if any(_holds(merged, area) for merged in found) or (answer := cells(sheet, area).merge_cells) is False:
            continue
        is_one_cell = shape(area) == (1, 1)
        if is_one_cell or (answer is True and not any(_holds(one, Area(*area[:2] * 2)) for one in found)):
            first = area_of(cell(sheet, area.top, area.left).merge_area.address)
            found += [first] if shape(first) != (1, 1) else []
        waiting += () if is_one_cell else reversed(halves(area))
    return sorted(found)


def _holds(outer: Area, inner: Area) -> bool:
    return outer.top <= inner.top <= inner.bottom <= outer.bottom and (
        outer.left <= inner.left <= inner.right <= outer.right
    )


def extent(contents: Contents, name: str) -> tuple[Area, Area]:
    """From A1: all that Excel counts as used, and a part of that which holds every value."""
    used = area_of(contents.sheet(name).used_range.address)._replace(top=0, left=0)
    if math.prod(shape(used)) <= _WORTH_MEASURING:
        return used, used
    remedy = "unprotect the workbook, or delete the empty rows and columns beyond the data"
    with refusing_failure(contents.file, f"find where the values of sheet '{name}' end", remedy), quiet(contents.app):
        view = View(contents.app)
        scratch = contents.add_sheet(scratch_name := free_name("isim", contents.sheet_names))
        try:
            bottom = _last(scratch, name, used, ("top", "bottom"))
            return used, Area(0, 0, bottom, _last(scratch, name, used._replace(bottom=bottom), ("left", "right")))
        finally:
            contents.remove_sheet(scratch_name)
            view.restore()


def _last(scratch: xlwings.Sheet, name: str, area: Area, edges: tuple[str, str]) -> int:
    """The last row or column with a value. Find and End would pass over hidden cells; COUNTA does not."""
    low, high = 0, getattr(area, edges[1])
    while low < high:
        step = math.ceil((high - low) / _PROBES)
        starts = range(low + 1, high + 1, step)
        probes = Area(0, 0, len(starts) - 1, 0)
        parts = (area._replace(**{edges[0]: start, edges[1]: min(start + step - 1, high)}) for start in starts)
        put(scratch, 0, 0, [[f"=1+COUNTA({quoted(name)}!{address(part)})"] for part in parts])
        # The 1 tells an empty range from a formula that was not calculated, which would cut the sheet short.
        if not _are_calculated(counts := fetch(scratch, probes)):
            scratch.book.app.calculate()
            if not _are_calculated(counts := fetch(scratch, probes)):
                raise ValueError("Excel did not count its cells")
        filled = [start for start, (count,) in zip(starts, counts, strict=True) if count > 1]
        low, high = (filled[-1], min(filled[-1] + step - 1, high)) if filled else (low, low)
    return low


def _are_calculated(counts: list[list[Any]]) -> bool:
    return all(isinstance(count, float) and count >= 1 for (count,) in counts)

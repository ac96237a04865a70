"""The `isim` command in this process, and workbooks edited as a user would."""

import contextlib
import io
import sys
from typing import NamedTuple
from unittest import mock

import openpyxl

from isim_py.ui.start import main


class Done(NamedTuple):
    status: int
    out: str
    err: str


def isim(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with (
        mock.patch.object(sys, "argv", ["isim", *map(str, arguments)]),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
    ):
        try:
            main()
        except SystemExit as stop:
            status = stop.code or 0
    assert "unexpected" not in err.getvalue(), err.getvalue()
    return Done(status, out.getvalue(), err.getvalue())


@contextlib.contextmanager
def editing(path):
    book = openpyxl.load_workbook(path)
    yield book
    book.save(path)


def anchor_of(book, symbol):
    """The sheet and the top-left cell of a symbol's block, from `layout`."""
    place = next(row[2] for row in book["layout"].values if row[1] == symbol)
    sheet, address = place.rsplit("!", 1)
    return book[sheet.strip("'")], book[sheet.strip("'")][address]


def type_row(book, symbol, labels, values, row=1):
    """Types labels and a value for each year of `values` into the block's row number `row`. Returns the value cells."""
    sheet, corner = anchor_of(book, symbol)
    for offset, label in enumerate(labels):
        corner.offset(row, offset).value = label
    years = {str(cell.value): cell.column for cell in sheet[corner.row]}
    return [sheet.cell(corner.row + row, years[str(year)], value) for year, value in values.items()]


def add_scenario(book, name):
    for symbol in ("sim", "simcur"):
        _, cell = anchor_of(book, symbol)
        while cell.value:
            cell = cell.offset(1, 0)
        cell.value = name
        cell.data_type = "s"

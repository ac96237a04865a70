"""Reads the sheet `classification`, on which the user corrects an import."""

from __future__ import annotations

from typing import NamedTuple

from isim_py.data.cells import fold, tidy
from isim_py.findings import Cell, Findings
from isim_py.schema.import_sheets import CLASSIFICATION, CLASSIFICATION_HEADINGS
from isim_py.workbook.book import Book


class Row(NamedTuple):
    label: str
    description: str
    kind: str
    imported_as: str
    cell: Cell
    """The kind's."""


def classification_rows(book: Book) -> list[Row]:
    """None unless the workbook has the sheet, under its own headings."""
    if CLASSIFICATION not in book.sheet_names():
        return []
    grid, headings = book.grid(CLASSIFICATION), CLASSIFICATION_HEADINGS[:4]
    texts = [tuple(tidy(str(grid.at(row, column))) for column in range(4)) for row in range(len(grid.rows))]
    top = texts.index(headings) + 1 if headings in texts else len(texts)
    return [
        Row(label, description, fold(kind), fold(imported_as), Cell(book.name, CLASSIFICATION, row, 2))
        for row, (label, description, kind, imported_as) in enumerate(texts[top:], top)
        if label
    ]


def refuse_unapplied(book: Book, findings: Findings) -> None:
    """A run would ignore a corrected kind, since only an import rearranges the SAM."""
    for row in (row for row in classification_rows(book) if row.kind != row.imported_as):
        problem = f"the kind of {row.label} was changed from {row.imported_as} after the import"
        findings.error(problem, "import this workbook under a new name, or change the kind back", row.cell)

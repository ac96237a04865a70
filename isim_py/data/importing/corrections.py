"""Reads the sheet `classification`, on which the user corrects an import."""

from __future__ import annotations

import re
from typing import NamedTuple

from isim_py.data.reading.cells import description_of, fold, tidy
from isim_py.findings import Cell, Findings
from isim_py.schema.import_sheets import CLASSIFICATION, CLASSIFICATION_HEADINGS
from isim_py.workbook.book import Book


class Row(NamedTuple):
    label: str
    description: str
    kind: str
    imported_as: str
    question: str
    cell: Cell
    """The kind's."""

    @property
    def open_question(self) -> str:
        """A new kind answers it, and so does deleting it."""
        return self.question if self.kind == self.imported_as else ""


def classification_rows(book: Book) -> list[Row]:
    """None unless the workbook has the sheet, under its own headings."""
    if CLASSIFICATION not in book.sheet_names():
        return []
    grid, headings = book.grid(CLASSIFICATION), CLASSIFICATION_HEADINGS[:4]
    texts = [tuple(tidy(str(grid.at(row, column))) for column in range(5)) for row in range(len(grid.rows))]
    top = next((row + 1 for row, line in enumerate(texts) if line[:4] == headings), len(texts))
    return [
        Row(label, description, fold(kind), fold(imported_as), question, Cell(book.name, CLASSIFICATION, row, 2))
        for row, (label, description, kind, imported_as, question) in enumerate(texts[top:], top)
        if label
    ]


def year_on_sheet(book: Book) -> int | None:
    text = description_of(book.grid(CLASSIFICATION).at(2, 1))
    return int(text) if re.fullmatch(r"[1-9][0-9]{3}", text) else None


def check_classification(book: Book, findings: Findings) -> None:
    """Repeats the open questions. A run would ignore a corrected kind, since only an import rearranges the SAM."""
    for row in classification_rows(book):
        if row.kind != row.imported_as:
            problem = f"the kind of {row.label} was changed from {row.imported_as} after the import"
            remedy = "press Import SAM or run isim import on this workbook, or change the kind back"
            findings.error(problem, remedy, row.cell)
        elif row.question:
            problem = f'the import took {row.label} for {row.kind}, and its question is open: "{row.question}"'
            findings.warning(problem, "pick another kind, or delete the question if the kind is right", row.cell)

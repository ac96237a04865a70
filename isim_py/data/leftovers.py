"""Accounts for the cells of an input sheet that are no entries: notes, totals and stray values."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from isim_py.data import landmarks as looks
from isim_py.data.blocks import Block
from isim_py.data.cells import is_blank, quoted
from isim_py.data.frames import Frame, Line, holds
from isim_py.data.landmarks import Vocabulary, filled_cells, filled_rows
from isim_py.findings import Cell, Findings
from isim_py.schema.domains import DOMAINS
from isim_py.schema.inputs import symbol_named
from isim_py.schema.symbol import Symbol
from isim_py.workbook.book import Broken, Value

_MOST_CELLS_NAMED = 20
_ROUNDING = 0.005


def set_aside(frame: Frame, vocabulary: Vocabulary, findings: Findings) -> None:
    """Takes rows and columns of notes or totals out of what is read."""
    declared, symbol = frame.declared, symbol_named(frame.declared.name)
    if symbol is None or not declared.needs_values:
        return
    for axis, down in ((frame.rows, True), (frame.columns, False)):
        for number, line in enumerate(axis.lines):
            label = next(filter(None, line.key), "")
            if not label or not line.is_readable:
                continue
            if looks.heads_notes(label) or (down and looks.is_prose(label)):
                is_aside = not any(map(looks.is_value, _values(frame, line, down)))
                text = f"what stands under {quoted(label)} is taken as notes, and is not read" if not down else ""
            elif looks.heads_totals(label) and not (symbol.name == "sam" and label.casefold() == "total"):
                if len(axis.lines) <= 1 + _may_be_total(symbol, vocabulary, label):
                    continue
                is_aside = not (vocabulary.lists(label) and "sim" in symbol.indices) and _adds_up(frame, line, down)
                text = f"{quoted(label)} is taken as the total of {declared.name}, and is not read"
            else:
                continue
            if is_aside:
                axis.lines[number] = line._replace(is_readable=False)
                if text:
                    findings.note(text, line.cells[0])
            elif looks.heads_totals(label) and not _may_be_total(symbol, vocabulary, label):
                axis.lines[number] = line._replace(is_readable=False)
                problem = f"{quoted(label)} looks like a total, but it is not the sum of the rest of {declared.name}"
                findings.error(problem, "delete it, or move it two blank rows or columns away", line.cells[0])


def _may_be_total(symbol: Symbol, vocabulary: Vocabulary, label: str) -> bool:
    """Whether this can be a true label of the table."""
    own = (DOMAINS[index].labels.split() for index in symbol.indices)
    return vocabulary.lists(label) or any(label.casefold() in labels for labels in own)


def _values(frame: Frame, line: Line, down: bool) -> list[Value]:
    across = (other.position for other in (frame.columns if down else frame.rows).lines if other.is_readable)
    return [frame.grid.at(line.position, at) if down else frame.grid.at(at, line.position) for at in across]


def _adds_up(frame: Frame, line: Line, down: bool) -> bool:
    axis = frame.rows if down else frame.columns
    parts = [_values(frame, other, down) for other in axis.lines if other is not line and other.is_readable]
    for total, *terms in zip(_values(frame, line, down), *parts, strict=True):
        if is_blank(total) or total == Broken(""):
            continue
        numbers = [term for term in terms if isinstance(term, float | int)]
        if not isinstance(total, float | int) or not math.isclose(total, sum(numbers), rel_tol=_ROUNDING):
            return False
    return bool(parts)


def report_stray_values(tables: Sequence[tuple[Frame, Block]], findings: Findings, *, allows_workings: bool) -> None:
    """Text beside a table is a title or a note. A number that no table of its sheet reads may be a lost entry."""
    for frame, block in tables:
        if frame.declared.needs_values and symbol_named(block.name):
            _report_beside(frame, block, tables, findings, allows_workings)


def _report_beside(
    frame: Frame, block: Block, tables: Sequence[tuple[Frame, Block]], findings: Findings, allows_workings: bool
) -> None:
    area, is_empty = frame.area, not (block.entries or block.zeros)
    reach = frame.declared.skipempty + 1
    cut_off = {entry.cell for _, other in tables for entry in other.cut_off.values()}
    bare_rows = set() if frame.declared.cdim else _rows_without_value(frame)
    lost, doubtful = [], []
    last = area.bottom + reach if allows_workings else len(frame.grid.rows)
    for cell in _amounts(frame, last, inside=is_empty):
        _, _, row, column = cell
        if cell in cut_off or any(other is not frame and _claims(other, row, column) for other, _ in tables):
            continue
        is_beside = area.top <= row <= area.bottom + reach and area.left <= column <= area.right + reach
        if holds(area, row, column) or (row in bare_rows and is_beside):
            lost.append(cell)
        elif _is_unlabelled(frame, row, column) and not is_empty:
            continue
        elif len(tables) == 1 and is_empty and (row < area.top or column < area.left or is_beside):
            lost.append(cell)
        elif not allows_workings or (len(tables) == 1 and row < area.top and area.left <= column <= area.right):
            doubtful.append(cell)
    if lost:
        findings.error(
            f"{block.name} begins at {block.anchor}, and the number at {lost[0].address} is in no place for a value",
            "move it under its heading and beside its labels, or correct the range in layout",
            *lost[:_MOST_CELLS_NAMED],
        )
    if doubtful:
        findings.warning(
            f"this number stands outside {block.name}, which begins at {block.anchor.address}, and is not read",
            "move it into the table if it is an entry",
            *doubtful[:_MOST_CELLS_NAMED],
        )


def _rows_without_value(frame: Frame) -> set[int]:
    rows = (line.position for line in frame.rows.lines if line.is_readable)
    return {row for row in rows if is_blank(frame.grid.at(row, frame.columns.first))}


def _amounts(frame: Frame, last: int, *, inside: bool) -> Iterator[Cell]:
    """The numbers outside the block. With `inside`, also those in the place of its labels."""
    area, grid = frame.area, frame.grid
    for row in filled_rows(grid):
        if row > last:
            return
        if not area.top <= row <= area.bottom:
            cells = list(filled_cells(grid, row))
        else:
            cells = [*enumerate(grid.rows[row][: area.left]), *filled_cells(grid, row, area.right + 1)]
            if inside:
                stop = area.right + 1 if row < frame.rows.first else frame.columns.first
                labels = enumerate(grid.rows[row][area.left : stop], area.left)
                cells += [(column, value) for column, value in labels if not _may_be_numbered(frame, row, value)]
        yield from (frame.cell(row, column) for column, value in cells if value != "" and looks.is_amount(value))


def _may_be_numbered(frame: Frame, row: int, value: Value) -> bool:
    """Accounts can be numbered, so a whole number may be the label of a matrix that is not yet filled."""
    symbol = symbol_named(frame.declared.name)
    if symbol and any(looks.word(value) in DOMAINS[index].labels.split() for index in symbol.indices):
        return True
    is_year = symbol is not None and symbol.indices[-1:] == ("t",) and row < frame.rows.first
    return looks.word(value).isdecimal() and frame.declared.cdim > 0 and not is_year


def _claims(frame: Frame, row: int, column: int) -> bool:
    """With the descriptions beside a list."""
    return holds(frame.area._replace(right=max(frame.area.right, frame.columns.first)), row, column)


def _is_unlabelled(frame: Frame, row: int, column: int) -> bool:
    """The reader reports these itself."""
    rows, columns = frame.rows, frame.columns
    under = rows.levels and row >= rows.first and columns.first <= column < columns.end and row in rows.unlabelled
    return bool(under) or (column in columns.unlabelled and rows.first <= row < rows.end)

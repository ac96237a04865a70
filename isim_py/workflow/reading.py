"""Reads a pair of workbooks into inputs, without loading the solver."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass

from isim_py.data.blocks import Block, Labels
from isim_py.data.importing.corrections import refuse_unapplied
from isim_py.data.inputs import Inputs, bind_inputs
from isim_py.data.layout import read_blocks
from isim_py.findings import Cell, Findings
from isim_py.schema.domains import BUILT_IN_LABELS
from isim_py.schema.families import Family
from isim_py.schema.inputs import symbol_named
from isim_py.schema.symbol import ALL, BASE
from isim_py.workbook.book import Book
from isim_py.workflow.pair import Pair

_NOT_BEHIND_RESULTS = ("elasrange", "simcur", "reports", "samlock")


@dataclass
class Reading:
    inputs: Inputs
    family: Family
    findings: Findings
    sim_blocks: list[Block]
    labels: Labels

    @property
    def scenarios(self) -> list[str]:
        """All but base."""
        return [name for name in self.inputs.members("sim") if name not in (BASE, ALL)]

    @property
    def ticked(self) -> list[str]:
        """In the order of `sim`. A workbook with no `simcur` runs them all."""
        chosen = self.inputs["simcur"]
        return [name for name in self.scenarios if chosen.anchor is None or chosen.find(name)]

    def fingerprint(self) -> str:
        """It changes with any label or number that results depend on, to the 12 digits that every spreadsheet keeps."""
        digest = hashlib.sha256(self.inputs.survey_file or b"")
        for name, table in self.inputs.tables.items():
            if table and name not in _NOT_BEHIND_RESULTS:
                entries = sorted(f"{key}{entry.value:.12g}" for key, entry in table.entries.items())
                digest.update(f"{name}{entries}{sorted(table.zeros)}".encode(errors="replace"))
        return f"fingerprint {digest.hexdigest()[:16]}"


def read_pair(pair: Pair) -> Reading:
    findings, labels = Findings(), Labels(BUILT_IN_LABELS)
    data = read_blocks(pair.data, labels, findings)
    refuse_unapplied(pair.data, findings)
    sim = read_sim(pair.sim, labels, findings) if pair.sim else []
    for book, blocks in zip(pair.books, (data, sim), strict=False):
        _warn_of_unlisted_sheets(book, blocks, findings)
    return Reading(*bind_inputs(pair.data.name, data, sim, findings), findings, sim, labels)


def read_sim(book: Book, labels: Labels, findings: Findings) -> list[Block]:
    blocks = read_blocks(book, Labels([ALL, BASE]), findings, look_past_gaps=True)
    for block in blocks:
        _respell(block, labels)
    return blocks


def _respell(block: Block, labels: Labels) -> None:
    """As the data workbook spells its labels. Scenarios keep their own spelling, even if one is called co2."""
    symbol = symbol_named(block.name)
    if symbol is None or symbol.name == "sim":
        return
    kept = symbol.indices.index("sim") if "sim" in symbol.indices else None
    block.entries, block.zeros, block.cut_off = (
        {
            tuple(label if n == kept else labels.spelling(label) for n, label in enumerate(key)): entry
            for key, entry in entries.items()
        }
        for entries in (block.entries, block.zeros, block.cut_off)
    )


def _warn_of_unlisted_sheets(book: Book, blocks: Sequence[Block], findings: Findings) -> None:
    """A sheet that is named or titled like an input, and holds entries, but that `layout` does not point at."""
    listed = {block.anchor.sheet for block in blocks}
    for sheet in (sheet for sheet in book.sheet_names() if sheet not in listed):
        symbol = symbol_named(sheet.strip())
        if symbol is None and any(block.name.casefold() == "sim" for block in blocks):
            title = re.match(r"\s*(\w+)\s*\(", str(book.grid(sheet).at(0, 0)))
            symbol = symbol_named(title[1]) if title else None
        if symbol and not symbol.is_set and (cell := _first_entry(book, sheet)):
            problem = f"the sheet {sheet} holds entries, but layout does not list it, so they are not read"
            findings.warning(problem, "add a row for it to layout, or rename the sheet if it is only for notes", cell)


def _first_entry(book: Book, sheet: str) -> Cell | None:
    """A number or EPS that is not a year in a heading."""
    for row, cells in enumerate(book.grid(sheet).rows):
        for column, value in enumerate(cells):
            is_number = isinstance(value, float | int) and not (1900 <= value <= 2300 and value == int(value))
            if (is_number or str(value).strip().upper() == "EPS") and (column == 0 or cells[0] != ""):
                return Cell(book.name, sheet, row, column)
    return None

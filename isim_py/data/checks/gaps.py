"""Entries that a gap has cut off from their table. Their labels tell them from the notes that people keep there."""

from __future__ import annotations

from isim_py.data.reading.inputs import Inputs, Table
from isim_py.data.reading.landmarks import heads_totals, is_year
from isim_py.findings import Cell, Findings
from isim_py.language import tr
from isim_py.schema.domains import DOMAINS
from isim_py.schema.inputs import SIM_SYMBOLS
from isim_py.schema.symbol import ALL

_MOST_CELLS_NAMED = 20
_FAR_DOWN = 5


def check_gaps(inputs: Inputs, findings: Findings) -> None:
    for table in inputs.tables.values():
        if not table.cut_off or table.symbol.unused:
            continue
        if lost := _lost_entries(inputs, table):
            findings.error(
                tr(
                    "the entries from {address} on are cut off from {table}, which begins at {anchor}: a "
                    "table ends at two blank rows or columns, or at the end of its range",
                    address=lost[0].address,
                    table=table.name,
                    anchor=table.anchor,
                ),
                tr("close the gap or extend the range in layout, or else move these entries to a sheet of notes"),
                *lost[:_MOST_CELLS_NAMED],
            )
        elif table.symbol in SIM_SYMBOLS:
            problem = tr(
                "two blank rows or columns end the block of {table}, so what stands here is not read", table=table.name
            )
            cells = [entry.cell for entry in table.cut_off.values()]
            findings.warning(problem, tr("close the gap, or clear these cells"), *cells[:_MOST_CELLS_NAMED])


def _lost_entries(inputs: Inputs, table: Table) -> list[Cell]:
    if _is_a_jotting(table):
        return []
    indices = table.symbol.indices
    known = [_labels_in_use(inputs, table, index) for index in indices]
    takes_years = ["t" in (index, table.symbol.name) for index in indices]
    return [
        entry.cell
        for key, entry in table.cut_off.items()
        if all(
            (label in labels and not heads_totals(label)) or (is_of_years and is_year(label))
            for label, labels, is_of_years in zip(key, known, takes_years, strict=True)
        )
    ]


def _labels_in_use(inputs: Inputs, table: Table, index: str) -> set[str]:
    is_open = DOMAINS[index].is_open
    if not is_open and not (table.symbol.is_set and DOMAINS[index].sets):
        return {ALL, *inputs.domain(index)}
    others = [one for one in inputs.tables.values() if one is not table and (is_open or one.symbol.name != "ac")]
    used = {label for other in others for key in (*other.entries, *other.zeros) for label in key}
    if is_open:
        return used
    # People park under a list the accounts that they have merged into others.
    merged = {account for account, into in inputs["mapaggreg"].entries if account != into}
    return (used | {ALL, *DOMAINS[index].labels.split()}) - (merged - set(inputs["mapaggreg"].labels(1)))


def _is_a_jotting(table: Table) -> bool:
    """One label, far down a list that is otherwise empty."""
    if table.entries or not table.symbol.is_set or len(table.cut_off) > 1 or table.anchor is None:
        return False
    return all(entry.cell.row - table.anchor.row > _FAR_DOWN for entry in table.cut_off.values())

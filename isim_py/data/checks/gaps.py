"""Entries that a gap has cut off from their table. Their labels tell them from the notes that people keep there."""

from __future__ import annotations

from functools import cache

from isim_py.data.inputs import Inputs, Table
from isim_py.data.landmarks import heads_totals, is_year
from isim_py.findings import Findings
from isim_py.schema.domains import DOMAINS
from isim_py.schema.inputs import SIM_SYMBOLS
from isim_py.schema.symbol import ALL

_MOST_CELLS_NAMED = 20
_FAR_DOWN = 5


def check_gaps(inputs: Inputs, findings: Findings) -> None:
    @cache
    def known(index: str, owner: str) -> set[str]:
        if not DOMAINS[index].is_open:
            return {ALL, *inputs.domain(index)}
        return {
            label for name, table in inputs.tables.items() if name != owner for key in table.entries for label in key
        }

    def is_in_use(label: str, index: str, owner: str) -> bool:
        if is_year(label) and "t" in (index, owner):
            return True
        # An account that the SAM lacks, or that is merged into another, has been taken out of the model.
        is_retired = owner != "sam" and (label,) in inputs["ac"] and label not in sam_accounts()
        return label in known(index, owner) and not heads_totals(label) and not is_retired

    @cache
    def sam_accounts() -> set[str]:
        cells = (*inputs["sam"].entries, *inputs["sam"].cut_off)
        merged = {account for account, into in inputs["mapaggreg"].entries if account != into}
        return {label for key in cells for label in key} - merged | set(inputs["mapaggreg"].labels(1))

    for name, table in inputs.tables.items():
        if not table.cut_off or table.symbol.unused:
            continue
        lost = [
            entry.cell
            for key, entry in table.cut_off.items()
            if all(is_in_use(label, index, name) for label, index in zip(key, table.symbol.indices, strict=True))
        ]
        if lost and not _is_a_jotting(table):
            findings.error(
                f"{table.name} begins at {table.anchor}, and two blank rows or columns, or the end of its range, "
                f"cut off its entries from {lost[0].address} on",
                "close the gap or extend the range in layout, or else move these entries to a sheet of notes",
                *lost[:_MOST_CELLS_NAMED],
            )
        elif table.symbol in SIM_SYMBOLS:
            problem = f"two blank rows or columns end the block of {table.name}, so what stands here is not read"
            cells = [entry.cell for entry in table.cut_off.values()]
            findings.warning(problem, "close the gap, or clear these cells", *cells[:_MOST_CELLS_NAMED])


def _is_a_jotting(table: Table) -> bool:
    """One label, far down a list that is otherwise empty."""
    if table.entries or not table.symbol.is_set or len(table.cut_off) > 1 or table.anchor is None:
        return False
    return all(entry.cell.row - table.anchor.row > _FAR_DOWN for entry in table.cut_off.values())

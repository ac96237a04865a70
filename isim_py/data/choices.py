"""The closure codes and rules in force for a run: a scenario's own, else base's, else the data workbook's."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from isim_py.data.blocks import Entry
from isim_py.data.dataset import Dataset
from isim_py.findings import Cell
from isim_py.schema.symbol import ALL, BASE


class Setting(NamedTuple):
    code: int
    key: str
    words: str
    cell: Cell | None


class Choices:
    """`scenario` is None for the reference run."""

    def __init__(self, data: Dataset, scenario: str | None) -> None:
        self.data, self.scenario = data, scenario

    def closure(self, name: str, year: str) -> Setting | None:
        """numeraire, govclos, siclos or rowclos. An entry in the first year alone holds for all years."""
        for table, owner in self._sources(name):
            keys = [(year,), (self.data.years[0],)] if "t" in self.data[table].symbol.indices else [()]
            if entry := self._first(table, owner, keys):
                return self._setting(name, entry)
        return None

    def factor_market(self, factor: str) -> Setting | None:
        entries = (self._first(table, owner, [(factor,)]) for table, owner in self._sources("facclos"))
        return next((self._setting("facclos", entry) for entry in entries if entry), None)

    def rule(self, group: str, labels: Sequence[str]) -> Setting:
        """`labels` are the names that the item goes by."""
        for table, owner in self._sources(f"{group}rule"):
            if entry := self._first(table, owner, [(label,) for label in labels]):
                return self._setting("rule", entry)
        return Setting(1, *self.data.family.codes["rule"][1], None)

    def switched_on(self, *names: str, year: str = "") -> dict[tuple[str, ...], Cell]:
        """The keys that these sets, switches or shocks list for this run, and where."""
        found = {}
        for name in names:
            table, indices = self.data[name], self.data[name].symbol.indices
            is_sim, is_yearly = indices[0] == "sim", indices[-1] == "t"
            inner = slice(int(is_sim), len(indices) - is_yearly)
            for key, entry in sorted(table.entries.items(), key=lambda item: -item[0].count(ALL)):
                is_ours = not is_sim or (self.scenario is not None and key[0] in (self.scenario, ALL))
                if is_ours and (not is_yearly or key[-1] in (year, ALL)):
                    found |= dict.fromkeys(self.data.spelt_out(key[inner], indices[inner]), entry)
        return {key: entry.cell for key, entry in found.items() if entry.value or year}

    def _sources(self, stem: str) -> list[tuple[str, tuple[str, ...]]]:
        scenarios = [] if self.scenario is None else [self.scenario, BASE]
        return [*((f"{stem}sim", (scenario,)) for scenario in scenarios), (f"{stem}0", ())]

    def _first(self, name: str, owner: tuple[str, ...], keys: Sequence[tuple[str, ...]]) -> Entry | None:
        table = self.data[name]
        if "t" not in table.symbol.indices:  # any of an item's names beats `all`
            keys = sorted(keys, key=lambda key: (*owner, *key) not in table)
        return next(filter(None, (table.find(*owner, *key) for key in keys)), None)

    def _setting(self, codes: str, entry: Entry) -> Setting:
        return Setting(int(entry.value), *self.data.family.codes[codes][int(entry.value)], entry.cell)

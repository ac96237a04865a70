"""The report tables: which there are, and the few shapes that they come in."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from isim_py.reports.indicators import macro_levels, sector_levels
from isim_py.reports.outcome import Outcome
from isim_py.reports.series import Series, average_growth, deviation
from isim_py.schema.report_rows import REPORTS

_MOST_BARS = 25


@dataclass
class Figure:
    """A chart and its data: a row for each category, a column for each scenario."""

    kind: Literal["line", "column"]
    title: str
    unit: str
    categories: list[str]
    scenarios: list[str]
    values: NDArray[np.float64]


@dataclass
class Table:
    """A row for each code. The columns are an opening year, if there is one, and the scenarios."""

    name: str
    title: str
    note: str
    codes: list[str]
    opening_year: str
    values: NDArray[np.float64]
    figures: list[Figure] = field(default_factory=list)


class Tables:
    def __init__(self, outcome: Outcome) -> None:
        self.outcome, years = outcome, outcome.years
        self.last = min(outcome.data.report_year("last") or len(years), len(years) - 1)
        self.first = first if (first := outcome.data.report_year("first") or 0) < self.last else 0

    def all(self) -> list[Table]:
        """The first is the headline table."""
        found, is_compared = self.outcome.series, len(self.outcome.scenarios) > 1
        macro, sectors = macro_levels(found), sector_levels(found)
        main = ["GDPFC", "Absorption", "PrvCon", "PrvFixInv", "GovFixInv", "Exports", "Imports"]
        tables = []
        if self.last:
            tables.append(self._unemployment(self._growth("macgrowth", macro, main)))
        if is_compared or not self.last:
            tables.append(self._unemployment(self._deviation("macrealxp", macro, main)))
            tables[-1].figures += [
                self._path(deviation(macro), code, "percent from base", 1) for code in ("GDPFC", "PrvCon") if self.last
            ]
        tables += [
            self._levels("macgdp", "Percent of nominal GDP", ["PrvCon", "FixInv", "GovCon", "Exports", "Imports"]),
            self._levels(
                "govgdp", "Percent of nominal GDP", ["IncCur-Total", "SpndCur-Total", "SpndCap-FixInv", "GovSurp"]
            ),
            self._levels("rowgdp", "Percent of nominal GDP", ["InCur-Exports", "OutCur-Imports", "InCur-RowSav"]),
        ]
        largest = [sectors.keys[n][0] for n in sorted(np.argsort(-sectors.values[0, self.first])[:_MOST_BARS])]
        tables.append((self._growth if self.last else self._deviation)("qvagrowth", sectors, largest))
        if "fgt0" in found:
            tables.append(self._levels("fgt0", "Percent of the population", [] if self.last else ["total"]))
            tables[-1].figures += (
                [self._path(found["fgt0"], "total", "percent", 0, "Poverty headcount")] if self.last else []
            )
        return tables

    def _growth(self, name: str, levels: Series, charted: list[str]) -> Table:
        title = REPORTS[name]
        first, last = self._years
        note = f"Average percent a year from {first} to {last}. The {first} column is base's level, with money in {self.outcome.unit()}."
        table = self._table(name, title, note, levels, average_growth(levels, self.first), self.first)
        table.figures.append(self._bars(table, charted, f"{title}, {first}-{last}", "percent a year"))
        if len(self.outcome.scenarios) > 1:
            against = self._bars(table, charted, f"{title}: difference from base", "percentage points a year")
            against.scenarios, against.values = against.scenarios[1:], against.values[:, 1:] - against.values[:, :1]
            table.figures.append(against)
        return table

    def _deviation(self, name: str, levels: Series, charted: list[str]) -> Table:
        title = REPORTS[name]
        last = self._years[1]
        note = f"Percent from base in {last}. The {last} column is base's level, with money in {self.outcome.unit()}."
        table = self._table(name, title, note, levels, deviation(levels), self.last)
        if len(self.outcome.scenarios) > 1:
            bars = self._bars(table, charted, f"{title}, {last}", "percent from base")
            bars.scenarios, bars.values = bars.scenarios[1:], bars.values[:, 1:]
            table.figures.append(bars)
        return table

    def _levels(self, name: str, unit: str, charted: list[str]) -> Table:
        title = REPORTS[name]
        series, (first, last) = self.outcome.series[name], self._years
        note = f"{unit}: base in {first}, and each scenario in {last}." if self.last else f"{unit} in {last}."
        table = self._table(name, title, note, series, series, self.first)
        table.figures += [self._bars(table, charted, f"{title}, {last}", unit[0].lower() + unit[1:])] if charted else []
        return table

    def _table(self, name: str, title: str, note: str, levels: Series, shown: Series, opening: int) -> Table:
        """Rows that are zero throughout are left out."""
        kept = np.abs(levels.values).max(axis=(0, 1)) > 1e-12
        values = np.column_stack([levels.values[0, opening], shown.values[:, self.last].T])[kept]
        return Table(
            name, title, note, [key[0] for key in levels.select(kept).keys], self.outcome.years[opening], values
        )

    def _unemployment(self, table: Table) -> Table:
        if "UNEMPRAT" in self.outcome.series:
            rate = self.outcome.series["UNEMPRAT"].total
            table.codes.append("UnempRat")
            table.values = np.vstack(
                [table.values, [rate[0, self.outcome.years.index(table.opening_year)], *rate[:, self.last]]]
            )
            table.note += f" Unemployment is the rate in {self._years[1]}."
        return table

    def _bars(self, table: Table, codes: list[str], title: str, unit: str) -> Figure:
        rows = [table.codes.index(code) for code in codes if code in table.codes]
        categories = [self.outcome.title(table.codes[row]) for row in rows]
        return Figure("column", title, unit, categories, self.outcome.scenarios, table.values[rows, 1:])

    def _path(self, series: Series, code: str, unit: str, skipped: int, title: str = "") -> Figure:
        """`skipped` is 1 to leave base out."""
        span, outcome = slice(self.first, self.last + 1), self.outcome
        values = series[code][skipped:, span].T
        return Figure(
            "line", title or outcome.title(code), unit, outcome.years[span], outcome.scenarios[skipped:], values
        )

    @property
    def _years(self) -> tuple[str, str]:
        return self.outcome.years[self.first], self.outcome.years[self.last]

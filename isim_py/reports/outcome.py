"""Everything that reports are made from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from isim_py.data.choices import Choices
from isim_py.data.dataset import Dataset
from isim_py.findings import Finding
from isim_py.reports import look
from isim_py.reports.series import Paths, Series
from isim_py.runs.explanation import Failure
from isim_py.schema.report_rows import ROW_TITLES
from isim_py.schema.symbol import BASE
from isim_py.wording import year_spans


class Equation(NamedTuple):
    text: str
    variable: str
    """The one that stands beside it on the Model sheet."""
    residuals: Paths
    """Scenario × key."""


@dataclass
class Outcome:
    data: Dataset
    scenarios: list[str]
    """Those that solved, base first."""
    years: list[str]
    series: dict[str, Series]
    failures: list[Failure]
    findings: list[Finding]
    fingerprint: str
    equations: Sequence[Equation] = ()

    def title(self, label: str) -> str:
        """A row's readable name."""
        return ROW_TITLES.get(label) or self.data.inputs.title(label) or label

    def colour(self, scenario: str) -> str:
        """By its place in `sim`, so that it stays the same whichever others are run."""
        if scenario == BASE:
            return look.BASE_COLOUR
        listed = [name for name in self.data.inputs.members("sim") if name != BASE]
        if len(listed) > len(look.SCENARIO_COLOURS) or scenario not in listed:
            listed = self.scenarios[1:]
        return look.SCENARIO_COLOURS[listed.index(scenario) % len(look.SCENARIO_COLOURS)]

    def unit(self, kind: str = "sam") -> str:
        return self.data.inputs.description(f"units-{kind}", "units") or "the data workbook's units"

    def closure(self, scenario: str) -> dict[str, str]:
        return closure_in_words(self.data, None if scenario == BASE else scenario)

    def closure_line(self, scenario: str) -> str:
        titles = self.data.family.closures
        return "; ".join(f"{titles[name].lower()}: {words}" for name, words in self.closure(scenario).items())


def closure_in_words(data: Dataset, scenario: str | None) -> dict[str, str]:
    """What clears each balance, and the numeraire. `scenario` is None for the reference run."""
    choices, words = Choices(data, scenario), {}
    for name in data.family.closures:
        spans: dict[str, list[str]] = {}
        for year in data.years:
            setting = choices.closure(name, year)
            spans.setdefault(
                setting.words if setting else data.family.fixed_closure.get(name, "not chosen"), []
            ).append(year)
        words[name] = "; ".join(
            f"{text} ({year_spans(years)})" if len(spans) > 1 else text for text, years in spans.items()
        )
    return words

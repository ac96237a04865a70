"""The data behind each chart."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from isim_py.data.goal_targets import target_value
from isim_py.reports import look
from isim_py.reports.measures import Measures
from isim_py.reports.outcome import Outcome
from isim_py.reports.series import Key, Series
from isim_py.reports.template import Part, is_comparison

_MOST_ROWS = {"columns": 10, "bars": 12, "lines": 6, "stack": 7}


@dataclass
class Figure:
    """A row of values for each category, and a column for each series."""

    kind: Literal["line", "column", "bar", "stacked column"]
    title: str
    unit: str
    categories: list[str]
    series: list[str]
    colours: list[str]
    values: NDArray[np.float64]


def figures(measures: Measures, part: Part) -> list[Figure]:
    """None for a table, for what this run does not have, and for a comparison in which nothing differs."""
    levels = measures.levels(part) if part.show != "table" and measures.applies(part) else None
    if levels is None or not (keys := measures.shown(part, levels)):
        return []
    measured = measures.measured(part, levels, part.measures[0])
    if not part.rows and len(keys) > 1:
        keys = [key for key in keys if set(key) != {"total"}]
    kept = keys if part.rows or part.source == "MDGVAL" else _largest(keys, levels, _MOST_ROWS[part.show])
    shown = Series(kept, measured.on(kept))
    title = part.title + (f" (largest {len(kept)} of {len(keys)})" if kept != keys and part.show != "stack" else "")
    if part.show == "stack" and kept != keys:
        rest = measured.on([key for key in keys if key not in kept]).sum(axis=-1, keepdims=True)
        shown = Series([*kept, ("Other",)], np.concatenate([shown.values, rest], axis=-1))
    return [figure for figure in _drawn(measures, part, title, shown) if np.nan_to_num(figure.values).any()]


def _largest(keys: list[Key], levels: Series, count: int) -> list[Key]:
    sizes = np.abs(np.nan_to_num(levels.on(keys)[0])).max(axis=0)
    return [keys[n] for n in sorted(np.argsort(-sizes, kind="stable")[:count])]


def _drawn(measures: Measures, part: Part, title: str, shown: Series) -> list[Figure]:
    outcome, measure = measures.outcome, part.measures[0]
    unit, span = measures.caption(part, measure), slice(measures.first, measures.last + 1)
    chosen = slice(int(is_comparison(measure)), 1 if part.is_base_only else None)
    years, scenarios = outcome.years[span], outcome.scenarios[chosen]
    colours = [outcome.colour(name) for name in scenarios]
    labels = [": ".join(map(outcome.title, key)) or part.title for key in shown.keys]
    if part.show in ("columns", "bars"):
        when = f"{years[0]}-{years[-1]}" if measure.startswith("growth") else years[-1]
        values = shown.values[chosen, measures.last].T
        kind: Literal["column", "bar"] = "column" if part.show == "columns" else "bar"
        return [Figure(kind, f"{title}, {when}", unit, labels, scenarios, colours, values)]
    if part.show == "stack" or (part.is_base_only and len(labels) > 1):
        colours = [look.ITEM_COLOURS[n % len(look.ITEM_COLOURS)] for n in range(len(labels))]
        values = shown.values[0, span]
        return [
            Figure("line" if part.show == "lines" else "stacked column", title, unit, years, labels, colours, values)
        ]
    titles = [f"{title}: {label}" for label in labels] if len(labels) > 1 else [title]
    drawn = [
        Figure("line", one, unit, years, scenarios, colours, shown.values[chosen, span, n].T)
        for n, one in enumerate(titles)
    ]
    if (part.source, measure) == ("MDGVAL", "level"):
        return [_with_targets(figure, outcome, goal) for figure, (goal,) in zip(drawn, shown.keys, strict=True)]
    return drawn


def _with_targets(figure: Figure, outcome: Outcome, goal: str) -> Figure:
    """A level line for each target that some scenario has."""
    values = dict.fromkeys(target_value(outcome.data, scenario, goal) for scenario in outcome.scenarios)
    targets = [value for value in values if value is not None]
    return replace(
        figure,
        unit="",
        series=[*figure.series, *(f"target {value:g}" for value in targets)],
        colours=[*figure.colours, *[look.RED] * len(targets)],
        values=np.hstack([figure.values, np.tile(targets, (len(figure.values), 1))]),
    )

"""Results by scenario, year and key."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Key = tuple[str, ...]
Paths = NDArray[np.float64]
"""Rows are scenarios, base first, and columns years."""


@dataclass
class Series:
    keys: Sequence[Key]
    values: NDArray[np.float64]
    """Scenario × year × key. NaN where a figure has no meaning."""

    @staticmethod
    def of(rows: Mapping[str, Paths]) -> Series:
        return Series([(name,) for name in rows], np.stack(list(rows.values()), axis=-1))

    def __getitem__(self, label: str) -> Paths:
        return self.values[..., self.keys.index((label,))]

    @property
    def rows(self) -> dict[str, Paths]:
        """Of a series with one index."""
        return {label: self.values[..., n] for n, (label,) in enumerate(self.keys)}

    @property
    def total(self) -> Paths:
        return self.values.sum(axis=-1)

    def select(self, kept: Sequence[bool] | NDArray[np.bool_]) -> Series:
        return Series(
            [key for key, keep in zip(self.keys, kept, strict=True) if keep],
            self.values[..., np.array(kept, dtype=bool)],
        )


def average_growth(series: Series, start: int) -> Series:
    """Percent a year since year number `start`. A figure that changes sign has none."""
    years = (np.arange(series.values.shape[1]) - start)[:, None]
    with np.errstate(all="ignore"):
        ratios = series.values / series.values[:, start : start + 1]
        growth = 100 * (np.where(ratios > 0, ratios, np.nan) ** (1 / years) - 1)
    return Series(series.keys, np.where(years > 0, growth, np.nan))


def deviation(series: Series) -> Series:
    """Percent from base."""
    base = series.values[:1]
    with np.errstate(all="ignore"):
        return Series(series.keys, np.where(base != 0, 100 * (series.values / base - 1), np.nan))

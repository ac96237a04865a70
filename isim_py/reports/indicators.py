"""The indicators of the results table: the model's variables, and what reports derive from them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from isim_py.model.assembly import Model
from isim_py.reports.budgets import balance_of_payments, government_budget
from isim_py.reports.poverty import poverty
from isim_py.reports.series import Paths, Series, average_growth
from isim_py.runs.solving import Run
from isim_py.schema.outputs import OUTPUTS

_ABSENT_WHEN_ZERO = ("TVAC", "SUBC", "TFA", "TRNSFR", "SAM", "DKINS", "TUSE", "QFMIGR")
"""These have a key for every flow that could exist."""


def indicators(model: Model, runs: Sequence[Run], count: int) -> dict[str, Series]:
    """Over the first `count` years. `runs` start with base."""
    data = model.data
    found = {name: _variable(model, name, runs, count) for name in OUTPUTS if name in model}
    found = {name: series for name, series in found.items() if series.keys}
    gdp = found["GDPMP"].total

    def of_gdp(rows: dict[str, Paths]) -> Series:
        return Series.of({name: 100 * value / gdp for name, value in rows.items()})

    found["macgdp"] = of_gdp(found["macnom"].rows | _saving_and_debt(found))
    found["govgdp"] = of_gdp(government_budget(data, found["SAM"]))
    found["rowgdp"] = of_gdp(balance_of_payments(data, found["SAM"]))
    if (start := data.report_year("first") or 0) < count - 1:
        found["macgrowth"] = average_growth(macro_levels(found), start)
        found["qvagrowth"] = average_growth(sector_levels(found), start)
    if data["povmodule"]:
        found |= poverty(
            data, found, {name: _variable(model, name, runs[:1], None) for name in ("INCPC", "CONPC", "POP")}
        )
    return {name: found[name] for name in OUTPUTS if name in found}


def macro_levels(found: dict[str, Series]) -> Series:
    prices = {"REXR": "REXR", "Wage": "WAGE", "CapRet": "CAPRET"}
    return Series.of(found["macreal"].rows | {row: found[name].total for row, name in prices.items() if name in found})


def sector_levels(found: dict[str, Series]) -> Series:
    return Series.of(found["RVA"].rows | {"total": found["RVA"].total})


def _variable(model: Model, name: str, runs: Sequence[Run], count: int | None) -> Series:
    slot = model[name]
    values = np.stack([run.solutions[:count, slot.span] for run in runs])
    series = Series(slot.index.keys_over(tuple(OUTPUTS[name].dims.split())), values)
    return series.select(values.any(axis=(0, 1))) if name in _ABSENT_WHEN_ZERO else series


def _saving_and_debt(found: dict[str, Series]) -> dict[str, Paths]:
    exchange_rate = found["EXR"].total
    return {
        "SavFor": exchange_rate * found["SAVF"].total,
        "SavGov": found["SAVG"].total,
        "SavIns": found["SAV"].total,
        "ForDebtGov": exchange_rate * found["FDEBT"]["govz"],
        "ForDebtPrv": exchange_rate * found["FDEBT"]["ngovz"],
        "DomDebtGov": found["GDEBT"].total,
    }

"""What a table may draw on: the indicators of the results table, and some figures that only reports need."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from isim_py.data.dataset import Dataset
from isim_py.reports import structure
from isim_py.reports.indicators import macro_levels
from isim_py.reports.outcome import Outcome
from isim_py.reports.series import Series, joined
from isim_py.schema.outputs import FOREIGN, MONEY, OUTPUTS, REAL, REPORT_SOURCES, VARIABLES
from isim_py.topics.environment.reports import Found, capital_stocks, value_added
from isim_py.topics.finance import reports as finance
from isim_py.topics.goals import reports as development

SOURCES = OUTPUTS | REPORT_SOURCES
RATE_ROWS = {"UnempRat": "Unemployment rate (%, a level)"}
"""Rows of `macro` that are shown as they are, since the growth of a rate would mislead. Their titles say so."""

_NO_TOTAL = {
    "CONPC",
    "INCPC",
    "SAM",
    "macrosam",
    "PWE",
    "PWM",
    "goalcost",
    "money",
    "balancesheets",
    "flowoffunds",
}
ADDITIVE = {"EMI", "employment", "labourforce", "QENR"} | {
    name
    for name, output in (VARIABLES | REPORT_SOURCES).items()
    if output.dims and output.unit in (MONEY, REAL, FOREIGN) and name not in _NO_TOTAL
}
"""Their tables end with a total."""


def source(name: str, outcome: Outcome) -> Series | None:
    """None if this economy has no such thing."""
    data, found = outcome.data, outcome.series
    if name in development.AGAINST_TARGETS:
        return development.AGAINST_TARGETS[name](outcome) if "MDGVAL" in found else None
    if name in OUTPUTS:
        return found.get(name)
    needed, work_out = _DERIVED[name]
    series = work_out(data, found) if all(variable in found for variable in needed.split()) else None
    return series if series and series.keys else None


def _macro(_: Dataset, found: Found) -> Series:
    rate = {"UnempRat": found["UNEMPRAT"].total} if "UNEMPRAT" in found else {}
    return Series.of(macro_levels(found).rows | rate)


def _wellbeing(data: Dataset, found: Found) -> Series:
    start = data.report_year("first") or 0
    start = start if start < found["GDPMP"].values.shape[1] - 1 else 0
    indices = {"ConPC": _consumption_per_head(data, found)["total"]}
    indices |= {"Emissions": found["emitot"]["total"]} if "emitot" in found else {}
    indices |= {"Forest": found["landusetot"]["fornprod"]} if "landusetot" in found else {}
    rates = {row: found[name]["total"] for row, name in (("Poverty", "fgt0"), ("Gini", "gini")) if name in found}
    return Series.of({row: 100 * path / path[0, start] for row, path in indices.items() if path[0, start]} | rates)


def _consumption_per_head(data: Dataset, found: Found) -> Series:
    per_head, people = found["CONPC"], found["POP"].among(data.households)
    return _index(joined([per_head, Series.of({"total": per_head.times(people).total / people.total})]))


def _index(series: Series) -> Series:
    return Series(series.keys, series.values / series.values[:1, :1])


def _real(quantity: str, price: str) -> tuple[str, Callable[[Dataset, Found], Series]]:
    return f"{quantity} {price}", lambda _, found: found[quantity].times(found[price].base_year).by(0)


def _government(data: Dataset, found: Found) -> Series:
    return found["QG"].times(found["PQD"].among([data.government], 1).by(0).base_year)


def _employment(data: Dataset, found: Found) -> Series:
    return found["QF"].among(data.inputs.members("flab"))


def _real_wage(data: Dataset, found: Found) -> Series:
    workers = _employment(data, found)
    pay, heads = Series(workers.keys, found["SAM"].on(workers.keys)).by(0), workers.by(0)
    return _index(Series(pay.keys, pay.values / heads.values).over(found["CPI"].total))


def _unemployment(data: Dataset, found: Found) -> Series:
    rates = found["UERAT"].among(data.inputs.members("flab"))
    return Series(rates.keys, 100 * rates.values)


def _yearly_growth(_: Dataset, found: Found) -> Series:
    levels = {"Growth": found["RGDPMP"].total, "Inflation": found["PDX"].total, "Devaluation": found["EXR"].total}
    return Series.of({row: 100 * np.expm1(np.diff(np.log(path), prepend=np.nan)) for row, path in levels.items()})


def _by_area(data: Dataset, found: Found) -> Series:
    if data.survey is None or data.survey.is_rural is None:
        return Series([], np.empty((0, 0, 0)))
    areas = [key for key in (("total",), ("urban",), ("rural",)) if key in found["fgt0"].keys]
    rows = {"Headcount": "fgt0", "Gap": "fgt1", "Severity": "fgt2", "Gini": "gini", "Theil": "theil"}
    values = [found[name].on(areas) * (1 if name.startswith("fgt") else 100) for name in rows.values()]
    return Series(
        [(row, "national" if area == "total" else area) for row in rows for (area,) in areas],
        np.concatenate(values, -1),
    )


def _checks(_: Dataset, found: Found) -> Series:
    receipts, outlays = found["SAM"].by(0), found["SAM"].by(1)
    accounts = list({*receipts.keys, *outlays.keys})
    gaps = {
        "WalrasGap": np.abs(found["WALRAS"].total * found["EXR"].total),
        "SamGap": np.abs(receipts.on(accounts) - outlays.on(accounts)).max(axis=-1),
    }
    return Series.of(gaps).over(found["GDPMP"].total)


_DERIVED: dict[str, tuple[str, Callable[[Dataset, Found], Series]]] = {
    "macro": ("", _macro),
    "wellbeing": ("CONPC", _wellbeing),
    "vanom": ("QF", lambda _, found: value_added(found)),
    "activityreal": _real("QA", "PA"),
    "exportsreal": _real("QER", "PWE"),
    "importsreal": _real("QMR", "PWM"),
    "homereal": _real("QD", "PDS"),
    "householdreal": _real("QH", "PQD"),
    "governmentreal": ("QG", _government),
    "employment": ("QF", _employment),
    "realwage": ("QF", _real_wage),
    "unemployment": ("UERAT", _unemployment),
    "capital": ("QF PK", lambda data, found: capital_stocks(data, found).times(found["PK"].base_year)),
    "conpc": ("CONPC", _consumption_per_head),
    "sectorstruc": ("QF", structure.sectors),
    "demstruc": ("", structure.demand),
    "incomestruc": ("", structure.incomes),
    "spndstruc": ("", structure.spending),
    "incomedist": ("POP", structure.households),
    "facdemstruc": ("QF", structure.factor_demand),
    "coststruc": ("QF", structure.costs),
    "macrosam": ("", structure.macro_sam),
    "labourforce": ("QENR", lambda data, found: found["QFS"].among(data.inputs.members("flab"))),
    "goalcost": ("MDGVAL", development.cost),
    "balancesheets": ("V", finance.balance_sheets),
    "flowoffunds": ("V", finance.flow_of_funds),
    "money": ("V", finance.money_and_credit),
    "bankloans": ("V", finance.bank_loans),
    "yearlygrowth": ("PDX", _yearly_growth),
    "areapoverty": ("fgt0", _by_area),
    "checks": ("", _checks),
}
"""The variables that each needs and an economy may lack, and how it is worked out."""

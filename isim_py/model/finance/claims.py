"""The opening stocks of claims, over (debtor, holder), and what the exchange rate does to them: [80]."""

from __future__ import annotations

from collections.abc import Callable

from isim_py.data.balance_sheets import Kind
from isim_py.engine.array import Array
from isim_py.model.builder import Builder


def opening_claims(m: Builder) -> None:
    data, sheets = m.data, m.data.balance_sheets
    rates = sheets.devaluations(data.years)
    crawl = m.by_year(data.growth_index(dict(zip(data.years, rates, strict=True))))
    m.variable("PDX", 1.0)
    m.follow("PDX", crawl)
    m.follow("EXR", crawl)
    devaluation = m.share("devaluation", m.EXR / m.parameter("last_exchange_rate", 1 / (1 + rates[0])))
    m.carry("last_exchange_rate", m.EXR)

    VPP = m.parameter("VPP", by_claim(m, sheets.opening))
    revalued = by_claim(m, lambda *claim: sheets.dollarisation(claim, rates[0])) * VPP * (devaluation - 1)
    # What the base year's revaluations hold beyond that does not recur.
    rest = m.series(
        "other_revaluations", VPP, (by_claim(m, sheets.revaluation) - revalued.base).tagged(t=data.years[0])
    )
    relief = of_kind(m, Kind.PUBLIC) * m.parameter("relief", 0.0) * m.EXR
    m.define("REVF", revalued + rest - relief)


def by_claim(m: Builder, value: Callable[[str, str], float]) -> Array:
    return Array.of("debtor holder", {claim: value(*claim) for claim in m.data.balance_sheets.claims})


def of_kind(m: Builder, *kinds: Kind) -> Array:
    sheets = m.data.balance_sheets
    return Array.ones("debtor holder", (claim for claim in sheets.claims if sheets.kind(*claim) in kinds))

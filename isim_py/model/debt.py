"""Debt stocks at the start of each year. They are reported, and do not act on the economy."""

from __future__ import annotations

from isim_py.data.debts import foreign_rates, owed
from isim_py.engine.array import Array, stacked
from isim_py.model.builder import Builder


def debts(m: Builder) -> None:
    """Financing is net of interest, so borrowing = financing + interest, and all of it adds to the debt."""
    data = m.data

    def stock(name: str, base: Array, financing: Array, rate_name: str, rates: Array) -> tuple[Array, Array]:
        if data.mode == "balanced":
            rates = rates.at(t=data.years[0]) * m.gdp_trend.filled(1.0)
        rate = m.series(rate_name, base, rates)
        if data.mode == "balanced":  # the debt that keeps its ratio to GDP
            headroom = (data["ssgrw"].get("gdp") - rate.base).nonzero()
            base = (financing.base / headroom).on(base) if headroom.values.all() else base
        debt = m.parameter(name, base)
        borrowing = financing + rate * debt
        m.carry(name, debt + borrowing)
        return debt, borrowing

    monetised = m.series("monetised", 0.0, m.yearly("shrndfgms0", ""))
    real_financing = (1 - monetised) * m.RNDFG * m.CPI.base
    base = Array.of("", {(): owed(data, "ngovz", "govz")})
    debt, borrowing = stock("real_domestic_debt", base, real_financing, "gintrat", m.table("gintrat0", "t"))
    m.define("GDEBT", debt * m.CPI.hat)
    m.define("GBOR", borrowing * m.CPI.hat)

    base = Array.of("j", {(sector,): owed(data, "rowz", sector) for sector in ("govz", "ngovz")})
    financing = stacked("j", {"govz": m.NFFG, "ngovz": m.NFFNG})
    _, borrowing = stock("FDEBT", base, financing, "fintrat", Array.of("j t", foreign_rates(data)))
    m.define("FBOR", borrowing)

"""Import quotas and the parallel market for foreign exchange. Each earns a rent only while it binds."""

from __future__ import annotations

from isim_py.data.accounts import Role
from isim_py.engine.array import Array
from isim_py.model.builder import Builder
from isim_py.model.levers import collect

_NO_LIMIT = 1000.0
"""Times base's imports: the quota on a good that only some scenario restricts."""


class Rationing:
    """Its markups are shares of a flow's value at the official exchange rate."""

    def __init__(self, m: Builder, cif: Array) -> None:
        self.m, data, market = m, m.data, m.data.parallel_market
        self._quota_account, self._exchange_account = map(data.accounts.first, (Role.QUOTA_RENT, Role.EXCHANGE_RENT))
        limited = cif.by("c").on(cif.by("c").base * (m.switched_on("c", "cmbar") + m.switched_on("c", "qmbarsim")))
        rent = m.sam([self._quota_account], data.commodities, "to c").by("c")
        self._quota_markup = m.variable("quota_markup", (rent / limited).on(limited), size=1)

        premium = m.variable("PREXR", 1 + market.premium, free=False) - 1 if market.exists else 0.0
        self._on_imports, self.on_exports = (
            Array.of("c", {(c,): share for c, share in shares.items()}) * premium
            for shares in (market.import_shares, market.export_shares)
        )
        self.on_imports = self._quota_markup + self._on_imports

    def equations(self, cif: Array, fob: Array) -> None:
        m = self.m
        self._quotas()
        if len(self._quota_markup):
            collect(m, (self._quota_markup * cif).tagged(tax=self._quota_account), payer="c")
        if m.data.parallel_market.exists:
            self._parallel_market()
            rent = (self._on_imports * cif).by("c") - (self.on_exports * fob).by("c")
            collect(m, rent.tagged(tax=self._exchange_account), payer="c")

    def _quotas(self) -> None:
        """QM ≤ quota, and the markup is positive only when the quota is filled."""
        m, markup = self.m, self._quota_markup
        imports = m.QM.on(markup)
        listed = imports.base * m.switched_on("c", "cmbar")
        path = m.yearly("qmbarindex0", "c")
        quota = m.growing("qmbar", listed, path + (listed.filled(1.0) * m.gdp_trend).without(c=path.labels("c")))
        usual = quota + m.in_reference("reference_imports", imports.without(c=listed.labels("c")))
        index = m.parameter("quota_index", listed.filled(1.0).on(markup, fill=_NO_LIMIT))
        m.complementarity("import quota", markup, (index * usual / imports).log())
        m.define("PRQMBAR", markup.without_dust())

    def _parallel_market(self) -> None:
        """Under rowclos 4 the real exchange rate has a ceiling. There the premium clears the market; below, it is 0."""
        m = self.m
        ceiling, room = m.variable("rexr_ceiling", 1.0), m.variable("rexr_room", 0.0, size=1, free=False)
        m.follow("rexr_ceiling", m.yearly("rexrindex0", ""))
        m.follow("PREXR", m.yearly("prexrindex0", ""))
        m.equation("ceiling on the real exchange rate", ceiling, m.REXR * room.exp())
        m.complementarity("parallel premium", m.PREXR - 1, room, waiver="rexr_waiver")

"""Home sales, exports and imports: TRD-1 to TRD-13, with any number of trade partners."""

from __future__ import annotations

from isim_py.data.accounts import MARGINS, Role
from isim_py.data.checks.flows import home_sales
from isim_py.engine.array import Array, concatenated, stacked
from isim_py.model.builder import Builder
from isim_py.model.ces import CES
from isim_py.model.levers import levy, tax_rate
from isim_py.model.rationing import Rationing


class Trade:
    """Producer prices are 1 in the base year unless qxbase gives physical units. So are import prices, duty paid."""

    def __init__(self, m: Builder) -> None:
        """Calibrates the base year, and declares each market's price and quantity."""
        self.m, data = m, m.data
        output = m.sam(data.activities, data.commodities, "a c").by("c")
        self.price = (output / m.table("qxbase", "c").nonzero()).on(output, fill=1.0)

        self.fob = m.sam(data.commodities, data.partners, "c r")
        self.export_taxes = self._by_partner(Role.EXPORT_TAX, "maprtexp", "tax")
        self.export_margins = self._by_partner(Role.EXPORT_MARGIN, "maprtace", "d")
        self.cif = m.sam(data.partners, data.commodities, "r c").by("c", "r")
        self.rationing = Rationing(m, self.cif)
        received = self.fob * (1 + self.rationing.on_exports.base.on(self.fob))
        self.exports = (received - self.export_taxes.sum("tax") - self.export_margins.sum("d")) / self.price

        self.tariffs = self._by_partner(Role.TARIFF, "maprtimp", "tax")
        self.import_margins = self._by_partner(Role.IMPORT_MARGIN, "maprtacm", "d")
        paid = self.cif * (1 + self.rationing.on_imports.base.on(self.cif))
        self.imports = paid + self.tariffs.sum("tax") + self.import_margins.sum("d")

        sales = m.share(
            "base_home_sales", Array.of("c", {(c,): home_sales(data, c) for c in data.commodities}).nonzero()
        )
        self.home_margins = m.sam(data.active(Role.HOME_MARGIN), data.commodities, "d c")
        self.home = sales / self.price

        supply = self.home + self.imports.by("c")
        m.variable("EXR", 1.0)
        m.variable("PDS", self.price.on(self.home))
        m.variable("QX", self.home + self.exports.by("c"))
        m.variable("QQ", supply)
        m.variable("PQS", (sales + self.home_margins.by("c") + self.imports.by("c")) / supply)

    def equations(self) -> None:
        m = self.m
        services = m.base_spending.where(d=m.data.active(*MARGINS))
        self.margin_prices = (services.shares("c") * m.PQD.hat).by("d")
        self._producers_choose_markets()
        self._buyers_choose_sources()
        self._margins()
        self.rationing.equations(m.EXR * m.PWM * m.QMR, m.EXR * m.PWE * m.QER)
        balance = (m.PWM * m.QMR).by("r") - (m.PWE * m.QER).by("r")
        m.pay(m.EXR * balance.without(r=[m.data.world]), to=m.data.world, by="*r")

    def _producers_choose_markets(self) -> None:
        m, PDS, QX = self.m, self.m.PDS, self.m.QX
        sigma = self._elasticity("sigma_x")
        PER = self._export_prices()
        homogeneous = m.data.inputs.members("cecetn")
        varied = self.exports.without(c=homogeneous)
        partners = CES(varied, PER.hat, -self._between_partners("sigma_er", sigma), over="r")
        floor = PER.where(c=homogeneous)
        PE = m.define("PE", self.price * partners.price + floor.by("c"))

        # MAMS 3: a homogeneous good is exported only while its home price is down at the export price.
        share = m.variable("export_share", (self.exports.on(floor) / QX.base), size=1)
        m.complementarity("export floor", share, (PDS / floor).log())

        # Exogenous exports answer to a shadow price, and exogenous home sales leave the frontier altogether.
        exported = varied.by("c")
        switchable = (exported * m.switched_on("c", "cesexog", "cedexog010", "cedexog01sim")).on(self.home).nonzero()
        shadow = m.variable("export_shadow", switchable.filled(1.0), free=False)
        fixed_sales = m.growing("qdexog", self.home * exported.filled(1.0) * m.switched_on("c", "cddexog010"))
        outlets = stacked("s", {"home": self.home, "abroad": exported}).without(
            c=[*fixed_sales.labels("c"), *homogeneous]
        )
        prices = stacked("s", {"home": PDS.hat, "abroad": PE.hat * shadow.on(PE, fill=1.0)}).on(outlets)
        tilt = self._tilt(outlets, prices, sigma)
        sales = outlets * CES(outlets, prices / tilt, -sigma, over="s").demands(QX.hat) / tilt  # TRD-9 to TRD-11
        QD = m.define("QD", sales.at(s="home") + fixed_sales + (1 - share.by("c")) * QX)
        abroad = sales.at(s="abroad") + (QX.on(fixed_sales) - fixed_sales)
        m.define("QE", abroad + share.by("c").without_dust() * QX, never_negative=True)
        QE = m.share("QE", abroad + share.by("c") * QX)
        m.define("PX", (PDS * QD + PE * QE) / QX)  # TRD-12
        m.equation("exogenous exports", m.variable("QEEXOG", switchable), QE)
        m.follow("QEEXOG", m.gdp_trend)

        by_partner = varied * partners.demands(abroad.hat)
        m.define("QER", by_partner + share.without_dust() * QX)
        QER = m.share("QER", by_partner + share * QX)
        demand = m.growing("qed", self.exports.on(m.export_premium))
        partner_tariff = m.parameter("tstar", m.table("tstar000", "c r column").by("c", "r").on(demand))
        eta = self._curve_elasticities()
        m.equation("export demand", demand * (m.export_premium * (1 + partner_tariff).hat) ** eta, QER)

        fob = m.EXR * m.PWE * QER
        m.pay(fob, to="*c", by="*r")
        levy(m, "TE", fob, payer="c")

    def _export_prices(self) -> Array:
        m = self.m
        not_yet = (m.table("pefloor", "c") * m.switched_on("c", "cecetn") * self.price).without(c=self.fob.labels("c"))
        not_yet = not_yet.tagged(r=m.data.world).by("c", "r")
        world_price = m.growing("pwe", self.fob / self.exports + not_yet, m.yearly("pweindex", "c"))
        premium = m.variable("export_premium", (self.exports * self._curve_elasticities()).filled(1.0))
        PWE = m.define("PWE", world_price * premium.on(world_price, fill=1.0))
        accounts = self._partner_accounts(Role.EXPORT_TAX, "maprtexp", "tax")
        TE = tax_rate(m, "TE", Role.EXPORT_TAX, self.export_taxes, self.fob.on(world_price), accounts)
        margin = (self.export_margins * self.margin_prices).sum("d") / self.exports
        return m.define("PER", (1 - TE + self.rationing.on_exports) * m.EXR * PWE - margin)  # TRD-1

    def _tilt(self, outlets: Array, prices: Array, sigma: Array) -> Array:
        """qeqdratsim turns the CET frontier about the reference's point, until the ratio at its prices is x times."""
        m = self.m
        turning = m.switched_on("c", "qeqdratsim") * sigma.nonzero() * outlets.at(s="home") * outlets.at(s="abroad")
        ratio = m.parameter("qeqdrat", turning.filled(1.0))
        weights = stacked("s", {"home": ratio.filled(1.0), "abroad": ratio ** (-1 / sigma.on(ratio))})
        reference_prices = m.in_reference("reference_outlet_prices", prices.on(weights))
        revenue_shares = (outlets * reference_prices ** (1 + sigma)).shares("s")
        return ((weights / (revenue_shares * weights).sum("s")) ** (sigma / (1 + sigma))).on(outlets, fill=1.0)

    def _buyers_choose_sources(self) -> None:
        m, PDS = self.m, self.m.PDS
        sigma = self._elasticity("sigma_q")
        epsilon = m.table("tradelasmsup", "c r") * m.switched_on("c r", "mapcrms") * self.imports.filled(1.0)
        premium = m.variable("import_premium", epsilon.filled(1.0))
        world_price = m.growing("pwm", self.cif / self.imports, m.yearly("pwmindex", "c"))
        PWM = m.define("PWM", world_price * premium.on(world_price, fill=1.0))
        accounts = self._partner_accounts(Role.TARIFF, "maprtimp", "tax")
        TM = tax_rate(m, "TM", Role.TARIFF, self.tariffs, self.cif, accounts)
        margin = (self.import_margins * self.margin_prices).sum("d") / self.imports
        PMR = m.define("PMR", (1 + TM + self.rationing.on_imports) * m.EXR * PWM + margin)  # TRD-2
        partners = CES(self.imports, PMR.hat, self._between_partners("sigma_mr", sigma), over="r")
        PM = m.define("PM", partners.price)

        regulated = PDS.base * m.switched_on("c", "cregpds010", "cregpds01sim")
        REGPDS = m.variable("REGPDS", regulated.filled(0.0), size=1, free=False)
        margin = (self.home_margins * self.margin_prices).sum("d") / self.home
        PDD = m.define("PDD", PDS * (1 + REGPDS.on(PDS)) + margin)  # TRD-3

        sources = stacked("s", {"home": self.home, "abroad": self.imports.by("c")})
        prices = stacked("s", {"home": PDD, "abroad": PM})
        armington = CES(sources * prices.base, prices.hat, sigma, over="s")
        demands = sources * armington.demands(m.QQ.hat)  # TRD-4 to TRD-6
        m.equation("supply price", m.PQS.hat, armington.price)  # TRD-7
        m.equation("home market", m.QD, demands.at(s="home"))

        QM = m.define("QM", demands.at(s="abroad"))
        QMR = m.define("QMR", self.imports * partners.demands(QM.hat))
        m.equation("import supply", m.growing("qms", self.imports.on(epsilon)) * premium**epsilon, QMR)

        cif = m.EXR * PWM * QMR
        m.pay(cif, to="*r", by="*c")
        levy(m, "TM", cif, payer="c")

    def _margins(self) -> None:
        """TRD-13. Each unit traded needs a fixed basket of the services that its margin account buys."""
        m = self.m
        flows = [(self.home_margins, m.QD), (self.import_margins, m.QMR), (self.export_margins, m.QER)]
        volumes = concatenated([(margins * quantity.nonzero().hat).by("d", "c") for margins, quantity in flows])
        m.pay(volumes * self.margin_prices, to="*d", by="*c")
        services = m.base_purchases * volumes.by("d").hat
        m.purchases.append(services)
        m.define("QT", services.by("c"))

    def _elasticity(self, column: str) -> Array:
        return self.m.table("tradelas", "c column").at(column=column)

    def _between_partners(self, column: str, sigma: Array) -> Array:
        given = self._elasticity(column)
        return given + 2 * sigma.without(c=given.labels("c"))

    def _curve_elasticities(self) -> Array:
        m = self.m
        by_partner = m.table("tradelasedem", "c r") * m.switched_on("c r", "mapcred")
        for_all_partners = self._elasticity("eta_e") * m.switched_on("c", "ced") * self.exports.filled(1.0)
        return by_partner + for_all_partners.without(c=by_partner.labels("c"))

    def _partner_accounts(self, role: Role, mapping: str, dim: str) -> Array:
        return Array.ones(f"{dim} r", self.m.data.partner_accounts(role, mapping).items())

    def _by_partner(self, role: Role, mapping: str, dim: str) -> Array:
        cells = self.m.sam(self.m.data.active(role), self.m.data.commodities, f"{dim} c")
        return cells * self._partner_accounts(role, mapping, dim)

"""Each kind of policy, once. The sheet, the command, the dialog, the wording and the recipes derive from this."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from isim_py.language import tr, translated
from isim_py.schema.symbol import GEM_PIA

Mark = Literal["$", "%", "pt"]
"""How a size is written: US dollars, percent, or percentage points."""


class Measure(NamedTuple):
    """What a size counts. The bounds are allowed, and are as typed: 25 for 25%."""

    unit: str
    low: float
    high: float
    marks: tuple[Mark, ...] = ("%",)


DOLLARS = Measure("base-year US dollars a ton", 0, 5_000, ("$",))
OF_RATE = Measure("percent of the rate (-50%), or points (2pt)", -100, 900, ("%", "pt"))
ADDED = Measure("percent of base GDP added, in all", -30, 30)
FROM_BASE = Measure("percent from base", -99, 900)
POINTS = Measure("points", -99, 99, ("pt",))
"""The bounds of a change of rate that is typed in points."""


@dataclass(frozen=True)
class Kind:
    name: str
    title: str
    measure: Measure
    example: str
    levers: str
    """The model's levers or parameters that it sets, separated by spaces. A family may lack some."""
    sentence: str
    """What is done when On is blank. Its fields are size, when, and change or changes for the verb."""
    sentence_with_items: str = ""
    on: str = ""
    """What On may name, in words. Empty if the policy is for the whole economy."""
    help: str = ""
    refused: Mapping[str, str] = field(default_factory=dict, hash=False)
    """Why a family cannot have it, and what to do instead."""

    @property
    def is_target(self) -> bool:
        return self.name in (DEFICIT_TARGET, DEBT_TARGET)

    @property
    def is_one_off(self) -> bool:
        return self.name == DISASTER

    @property
    def size_hint(self) -> str:
        return tr("Size: {unit}. For example, {example}.", unit=translated(self.measure.unit), example=self.example)


CARBON_TAX, EMISSIONS_CAP, DISASTER, MINIMUM_WAGE = "carbon-tax", "emissions-cap", "disaster", "minimum-wage"
DEFICIT_TARGET, DEBT_TARGET = "deficit-target", "debt-target"

_NO_ENVIRONMENT = {GEM_PIA: "use an IEEM application, which has emissions and land"}

# fmt: off
_KINDS = [
    Kind(CARBON_TAX, "Carbon tax", DOLLARS, "25", "TCO2",
         "Every emitter pays a tax of {size} on its CO2, {when}.",
         "A tax of {size} falls on the CO2 of {items}, {when}.", "activities, households and other emitters",
         "Activities pay on all their CO2, and others on the CO2 of their fuel. It replaces any CO2 tax of base.",
         _NO_ENVIRONMENT),
    Kind(EMISSIONS_CAP, "Emissions cap", Measure("percent from base's CO2", -99, 100), "-20%", "TCO2",
         "Emissions of CO2 are capped at {size}, {when}.",
         "The CO2 of {items} is capped at {size}, {when}.", "activities, households and other emitters",
         "Government sells the permits at one price, on top of any CO2 tax of base. The price is zero while "
         "emissions are under the cap.", _NO_ENVIRONMENT),
    Kind("tariff", "Tariffs", OF_RATE, "-50%", "TM",
         "All tariffs {change} by {size}, {when}.",
         "Tariffs on {items} {change} by {size}, {when}.", "imported commodities"),
    Kind("export-tax", "Export tax", OF_RATE, "5pt", "TE",
         "The tax on all exports {changes} by {size}, {when}.",
         "The export tax on {items} {changes} by {size}, {when}.", "exported commodities"),
    Kind("sales-tax", "Sales tax", OF_RATE, "2pt", "TQ",
         "The sales tax {changes} by {size}, {when}.",
         "The sales tax on {items} {changes} by {size}, {when}.", "commodities",
         "Every buyer pays it, activities too."),
    Kind("vat", "VAT", OF_RATE, "2pt", "TVAC",
         "VAT {changes} by {size}, {when}.",
         "VAT on {items} {changes} by {size}, {when}.", "commodities that consumers buy",
         "Households, government and other consumers pay it. Inputs, investment and exports do not."),
    Kind("income-tax", "Income tax", OF_RATE, "2pt", "TY",
         "The income tax of households and enterprises {changes} by {size}, {when}.",
         "The income tax of {items} {changes} by {size}, {when}.", "households and enterprises"),
    Kind("subsidy", "Subsidy", OF_RATE, "-100%", "SUBC",
         "All subsidies {change} by {size}, {when}.",
         "The subsidy on {items} {changes} by {size}, {when}.", "commodities",
         "Points go to the buyers who get the subsidy in the SAM, or else to households."),
    Kind("cash-transfer", "Cash transfer", ADDED, "1%", "TRNGOVGOV",
         "Cash transfers to households {change} by {size}, {when}.",
         "Cash transfers to {items} {change} by {size}, {when}.", "households",
         "Each person among those named gets the same amount."),
    Kind("public-investment", "Public investment", ADDED, "2%", "DKGOV DKINFRA INVGOV",
         "Public investment {changes} by {size}, {when}.",
         "Public investment in {items} {changes} by {size}, {when}.", "types of capital"),
    Kind("public-consumption", "Public consumption", ADDED, "1%", "QG",
         "Public consumption {changes} by {size}, {when}.",
         "Government's purchases of {items} {change} by {size}, {when}.", "commodities"),
    Kind("remittances", "Remittances", ADDED, "1%", "TRNGOVROW",
         "Remittances {change} by {size}, {when}.",
         "Remittances to {items} {change} by {size}, {when}.", "households", "They are fixed in foreign currency."),
    Kind("aid", "Foreign aid", ADDED, "1%", "TRGOVROW",
         "Foreign grants to government {change} by {size}, {when}.",
         help="It adds no debt. Paid by says what government does with it."),
    Kind("fdi", "Foreign direct investment", ADDED, "1%", "FDI FDIINS",
         "Foreign direct investment {changes} by {size}, {when}.",
         "Foreign direct investment in {items} {changes} by {size}, {when}.", "types of private capital"),
    Kind("tourism", "Tourism", ADDED, "1%", "QTRSTB TRSMREC",
         "Foreign tourists' spending {changes} by {size}, {when}.",
         "Foreign tourists' spending on {items} {changes} by {size}, {when}.", "commodities",
         "Where the SAM has no tourists, they buy what On names, or else what households buy."),
    Kind("export-price", "World price of exports", FROM_BASE, "-40%", "pwe",
         "The world prices of all exports {change} by {size}, {when}.",
         "The world price of exports of {items} {changes} by {size}, {when}.", "exported commodities"),
    Kind("import-price", "World price of imports", FROM_BASE, "20%", "pwm",
         "The world prices of all imports {change} by {size}, {when}.",
         "The world price of imports of {items} {changes} by {size}, {when}.", "imported commodities"),
    Kind("productivity", "Productivity", FROM_BASE, "-10%", "TFPEXOG",
         "Productivity {changes} by {size} in all activities, {when}.",
         "The productivity of {items} {changes} by {size}, {when}.", "activities",
         "Use it for a drought, for climate damage, or for a reform."),
    Kind("deforestation", "Deforestation", FROM_BASE._replace(low=-100), "-100%", "QDEFOR",
         "Deforestation {changes} by {size}, {when}.",
         "The yearly clearing of {items} {changes} by {size}, {when}.", "forests",
         "Cleared land is farm land a year later.", _NO_ENVIRONMENT),
    Kind(DISASTER, "Disaster", Measure("percent of the capital that is destroyed", 0, 99), "10%",
         "surviving_capital kgadj",
         "A disaster destroys {size} of all private and public capital, {when}.",
         "A disaster destroys {size} of the capital stock ({items}), {when}.", "types of capital, or activities",
         "It strikes once, at the start of From. An activity stands for its private capital."),
    Kind(MINIMUM_WAGE, "Minimum wage", Measure("percent above base's real wage", -99, 200), "10%", "wage_floor",
         "A minimum wage holds real wages at {size} or more, {when}.",
         "A minimum wage holds the real wage of {items} at {size} or more, {when}.", "kinds of labour",
         "Jobs that are lost are unemployment.",
         {GEM_PIA: "use a GEM-Core or IEEM application, in which workers can be unemployed"}),
    Kind(DEFICIT_TARGET, "Deficit target", Measure("percent of the scenario's GDP; below 0 for a surplus", -30, 30),
         "3%", "RNDFG NFFG GOVLOAN", "Government's budget is brought to {size}, {when}.",
         help="The deficit includes public investment. Paid by is the instrument."),
    Kind(DEBT_TARGET, "Debt target", Measure("percent of the scenario's GDP", 0, 300), "40%", "RNDFG NFFG GOVLOAN",
         "Government's debt is brought to {size}, {when}.",
         help="Debt is government's, at home and abroad, at the start of the year. Paid by is the instrument."),
]
# fmt: on

KINDS = {kind.name: kind for kind in _KINDS}


class Financing(NamedTuple):
    """A word of the column Paid by."""

    word: str
    title: str
    lever: str
    kind: str = ""
    """The policy that sets the same flow. Borrowing has none."""
    lever_with_banks: str = ""


PAID_BY = {
    one.word: one
    for one in (
        Financing("income-tax", "income tax rates", "TY", "income-tax"),
        Financing("sales-tax", "sales tax rates", "TQ", "sales-tax"),
        Financing("transfers", "transfers to households", "TRNGOVGOV", "cash-transfer"),
        Financing("public-investment", "public investment", "DKGOV", "public-investment", "INVGOV"),
        Financing("public-consumption", "public consumption", "QG", "public-consumption"),
        Financing("domestic-borrowing", "domestic borrowing", "RNDFG", lever_with_banks="GOVLOAN"),
        Financing("foreign-borrowing", "foreign borrowing", "NFFG"),
    )
}

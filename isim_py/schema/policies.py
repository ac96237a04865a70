"""Each kind of policy, once. The sheet, the command, the dialog, the wording and the recipes derive from this."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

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
    sentence: str
    """What is done, with the fields size, items and when."""
    on: str = ""
    """What On may name, in words. Empty if the policy is for the whole economy."""
    everything: str = ""
    """The items in a sentence, when On is blank."""
    levers: str = ""
    """The model's levers or parameters that it sets, separated by spaces. A family may lack some."""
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
        return f"Size: {self.measure.unit}. For example, {self.example}."


CARBON_TAX, EMISSIONS_CAP, DISASTER, MINIMUM_WAGE = "carbon-tax", "emissions-cap", "disaster", "minimum-wage"
DEFICIT_TARGET, DEBT_TARGET = "deficit-target", "debt-target"

_NO_ENVIRONMENT = {GEM_PIA: "use an IEEM application, which has emissions and land"}

# fmt: off
_KINDS = [
    Kind(CARBON_TAX, "Carbon tax", DOLLARS, "25", "A carbon tax of {size} falls on {items}, {when}.",
         "activities, households and other emitters", "all emitters of CO2", "TCO2",
         "Activities pay on all their CO2, and others on the CO2 of their fuel. It replaces any CO2 tax of base.",
         _NO_ENVIRONMENT),
    Kind(EMISSIONS_CAP, "Emissions cap", Measure("percent from base's CO2", -99, 100), "-20%",
         "The CO2 of {items} is capped at {size} from base, {when}.",
         "activities, households and other emitters", "all emitters", "TCO2",
         "Government sells the permits at one price, on top of any CO2 tax of base. The price is zero while "
         "emissions are under the cap.", _NO_ENVIRONMENT),
    Kind("tariff", "Tariffs", OF_RATE, "-50%", "Tariffs on {items} change by {size}, {when}.",
         "imported commodities", "all imports", "TM"),
    Kind("export-tax", "Export tax", OF_RATE, "5pt", "The export tax on {items} changes by {size}, {when}.",
         "exported commodities", "all exports", "TE"),
    Kind("sales-tax", "Sales tax", OF_RATE, "2pt", "The sales tax on {items} changes by {size}, {when}.",
         "commodities", "all commodities", "TQ", "Every buyer pays it, activities too."),
    Kind("vat", "VAT", OF_RATE, "2pt", "VAT on {items} changes by {size}, {when}.",
         "commodities that consumers buy", "all consumption", "TVAC",
         "Households, government and other consumers pay it. Inputs, investment and exports do not."),
    Kind("income-tax", "Income tax", OF_RATE, "2pt", "The income tax of {items} changes by {size}, {when}.",
         "households and enterprises", "all households and enterprises", "TY"),
    Kind("subsidy", "Subsidy", OF_RATE, "-100%", "The subsidy on {items} changes by {size}, {when}.",
         "commodities", "all commodities", "SUBC",
         "Points go to the buyers who get the subsidy in the SAM, or else to households."),
    Kind("cash-transfer", "Cash transfer", ADDED, "1%", "Cash transfers to {items} change by {size}, {when}.",
         "households", "all households", "TRNGOVGOV", "Each person among those named gets the same amount."),
    Kind("public-investment", "Public investment", ADDED, "2%",
         "Public investment in {items} changes by {size}, {when}.",
         "types of capital", "all its types of capital", "DKGOV DKINFRA INVGOV"),
    Kind("public-consumption", "Public consumption", ADDED, "1%",
         "Government's purchases of {items} change by {size}, {when}.",
         "commodities", "all that it buys", "QG"),
    Kind("remittances", "Remittances", ADDED, "1%", "Remittances to {items} change by {size}, {when}.",
         "households", "all households", "TRNGOVROW", "They are fixed in foreign currency."),
    Kind("aid", "Foreign aid", ADDED, "1%", "Foreign grants to government change by {size}, {when}.",
         levers="TRGOVROW", help="It adds no debt. Paid by says what government does with it."),
    Kind("fdi", "Foreign direct investment", ADDED, "1%",
         "Foreign direct investment in {items} changes by {size}, {when}.",
         "types of private capital", "private capital", "FDI FDIINS"),
    Kind("tourism", "Tourism", ADDED, "1%", "Foreign tourists' spending on {items} changes by {size}, {when}.",
         "commodities", "all that they buy", "QTRSTB TRSMREC",
         "Where the SAM has no tourists, they buy what On names, or else what households buy."),
    Kind("export-price", "World price of exports", FROM_BASE, "-40%",
         "The world price of exports of {items} changes by {size}, {when}.",
         "exported commodities", "all commodities", "pwe"),
    Kind("import-price", "World price of imports", FROM_BASE, "20%",
         "The world price of imports of {items} changes by {size}, {when}.",
         "imported commodities", "all commodities", "pwm"),
    Kind("productivity", "Productivity", FROM_BASE, "-10%", "The productivity of {items} changes by {size}, {when}.",
         "activities", "all activities", "TFPEXOG", "Use it for a drought, for climate damage, or for a reform."),
    Kind("deforestation", "Deforestation", FROM_BASE._replace(low=-100), "-100%",
         "The yearly clearing of {items} changes by {size}, {when}.",
         "forests", "forest", "QDEFOR", "Cleared land is farm land a year later.", _NO_ENVIRONMENT),
    Kind(DISASTER, "Disaster", Measure("percent of the capital that is destroyed", 0, 99), "10%",
         "A disaster destroys {size} of {items}, {when}.",
         "types of capital, or activities", "all private and public capital", "surviving_capital kgadj",
         "It strikes once, at the start of From. An activity stands for its private capital."),
    Kind(MINIMUM_WAGE, "Minimum wage", Measure("percent above base's real wage", -99, 200), "10%",
         "The real wage of {items} has a floor at {size} from base's, {when}.",
         "kinds of labour", "all labour", "wage_floor", "Jobs that are lost are unemployment.",
         {GEM_PIA: "use a GEM-Core or IEEM application, in which workers can be unemployed"}),
    Kind(DEFICIT_TARGET, "Deficit target", Measure("percent of the scenario's GDP; below 0 for a surplus", -30, 30),
         "3%", "Government's deficit is brought to {size} of GDP, {when}.", levers="RNDFG NFFG GOVLOAN",
         help="The deficit includes public investment. Paid by is the instrument."),
    Kind(DEBT_TARGET, "Debt target", Measure("percent of the scenario's GDP", 0, 300), "40%",
         "Government's debt is brought to {size} of GDP, {when}.", levers="RNDFG NFFG GOVLOAN",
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

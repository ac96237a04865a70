"""The kinds of account that a SAM may have, and the declaration of each tax."""

from enum import StrEnum
from typing import NamedTuple

from isim_py.schema import units as u
from isim_py.schema.output_units import PER_EMISSION, RATE, Output
from isim_py.schema.symbol import GEM_PIA, IEEM, Symbol


class Role(StrEnum):
    ACTIVITY = "activity"
    COMMODITY = "commodity"
    HOME_MARGIN = "margin on domestic sales"
    IMPORT_MARGIN = "margin on imports"
    EXPORT_MARGIN = "margin on exports"
    FACTOR = "factor"
    HOUSEHOLD = "household"
    NGO = "non-profit institution"
    SOCIAL_SECURITY = "social security institution"
    ENTERPRISE = "enterprise"
    GOVERNMENT = "government"
    WORLD = "rest of the world"
    PARTNER = "trade partner"
    TOURIST = "tourist account"
    ACTIVITY_TAX = "activity tax"
    SALES_TAX = "sales tax"
    VAT = "value-added tax"
    TARIFF = "tariff"
    EXPORT_TAX = "export tax"
    INCOME_TAX = "income tax"
    FACTOR_TAX = "tax on factor income"
    FACTOR_USE_TAX = "tax on factor use"
    TAX_ON_VALUE_ADDED = "tax on an activity's value added"
    CO2_TAX = "CO2 tax"
    SUBSIDY = "subsidy"
    QUOTA_RENT = "quota rent"
    EXCHANGE_RENT = "rent of the parallel market"
    DOMESTIC_INTEREST = "interest on government bonds"
    FOREIGN_INTEREST = "interest on foreign debt"
    PRIVATE_CAPITAL = "private capital account"
    GOVERNMENT_CAPITAL = "government capital account"
    FOREIGN_CAPITAL = "foreign capital account"
    RESERVES = "reserves account"
    INVESTMENT = "investment account"
    STOCKS = "stock change account"


MARGINS = (Role.HOME_MARGIN, Role.IMPORT_MARGIN, Role.EXPORT_MARGIN)
PRIVATE = (Role.HOUSEHOLD, Role.NGO, Role.SOCIAL_SECURITY, Role.ENTERPRISE)
CONSUMERS = (Role.HOUSEHOLD, Role.NGO, Role.SOCIAL_SECURITY, Role.GOVERNMENT)
BUYERS = (Role.ACTIVITY, *MARGINS, *CONSUMERS, Role.TOURIST, Role.INVESTMENT, Role.STOCKS)
ABROAD = (Role.WORLD, Role.PARTNER)
RENTS = {Role.QUOTA_RENT: "prqmbar", Role.EXCHANGE_RENT: "prexr"}
"""These accounts are known by their names."""
REGULATION_OF_COMMODITIES, REGULATION_OF_ACTIVITIES = "regul-com", "regul-act"
USE_TAX, REFUNDED_TAX, WATER_TAX = "tax-use", "phantom-taxcom", "impl-taxwat"
"""Accounts that only the rebuilt SAM has."""


class Tax(NamedTuple):
    accounts: Symbol
    """The set that lists its accounts."""
    usual_account: str
    """For a scenario that brings it in where the SAM has none."""
    payers: tuple[Role, ...]
    rate: str
    signature: str
    """The indices of its rate, as in a `Symbol`."""
    words: str
    unit: u.Unit
    budget_row: str
    """Among government's receipts."""
    sheets: str = ""
    """The stem of its index and level sheets, then IEEM's, then older ones. Empty: its sheets are declared apart."""
    has_points_sheet: bool = False
    may_be_negative: bool = True

    @property
    def output(self) -> Output:
        dims = self.signature.replace("?", "").replace("insdng", "i")
        return Output(dims, self.words, PER_EMISSION if self.unit == u.CARBON_PRICE else RATE)


# fmt: off
TAXES = {
    Role.ACTIVITY_TAX: Tax(Symbol("taxact", "ac", "Activity taxes"), "tax-act", (Role.ACTIVITY,),
        "TA", "a", "activity tax rate", u.RATE, "ActTax", "tab ta"),
    Role.SALES_TAX: Tax(Symbol("taxcom", "ac", "Sales taxes"), "tax-com", (Role.COMMODITY,),
        "TQ", "c", "sales tax rate", u.MARKUP, "ComTax", "tqb tqb tq", has_points_sheet=True),
    Role.VAT: Tax(Symbol("taxvatc", "ac", "Value-added taxes"), "tax-vat", (Role.COMMODITY,),
        "TVAC", "c d", "VAT rate", u.MARKUP, "VATax", "tvacb tvac"),
    Role.TARIFF: Tax(Symbol("taximp", "ac", "Tariffs"), "tax-imp", (Role.COMMODITY,),
        "TM", "c r?", "tariff rate", u.MARKUP, "ImpTax", "tmb tm"),
    Role.EXPORT_TAX: Tax(Symbol("taxexp", "ac", "Export taxes"), "tax-exp", (Role.COMMODITY,),
        "TE", "c r?", "export tax rate", u.RATE, "ExpTax", "teb te"),
    Role.INCOME_TAX: Tax(Symbol("taxdir", "ac", "Income taxes"), "tax-dir", PRIVATE,
        "TY", "insdng", "income tax rate", u.RATE, "DirTax", "tyb ty", may_be_negative=False),
    Role.FACTOR_TAX: Tax(Symbol("taxfac", "ac", "Taxes on factor income"), "tax-fac", (Role.FACTOR,),
        "TF", "f", "factor income tax rate", u.RATE, "FacTax", "tfb tf", may_be_negative=False),
    Role.FACTOR_USE_TAX: Tax(Symbol("taxfact", "ac", "Taxes on factor use", aliases=("taxfacact",)), "tax-facuse",
        (Role.ACTIVITY,), "TFA", "f a", "tax rate on factor use", u.MARKUP, "FacUseTax", "tfab tfact"),
    Role.TAX_ON_VALUE_ADDED: Tax(Symbol("taxva", "ac", "Taxes on value added, paid by activities", only=GEM_PIA),
        "tax-va", (Role.ACTIVITY,), "TVA", "a", "tax rate on value added", u.RATE, "VATax"),
    Role.CO2_TAX: Tax(Symbol("taxco2", "ac", "CO2 taxes", only=IEEM), "tax-co2", (Role.ACTIVITY,),
        "TCO2", "a", "CO2 tax", u.CARBON_PRICE, "CO2Tax"),
    Role.SUBSIDY: Tax(Symbol("subcom", "ac", "Commodity subsidies"), "sub-com", (Role.COMMODITY,),
        "SUBC", "c d", "subsidy rate", u.RATE, ""),
}
# fmt: on


def taxes_in_order(first: str) -> list[Tax]:
    """Those of the core model: the rates that are named, and then the others."""
    by_rate = {tax.rate: tax for tax in TAXES.values() if tax.accounts.only != GEM_PIA}
    return [by_rate[rate] for rate in dict.fromkeys([*first.split(), *by_rate])]

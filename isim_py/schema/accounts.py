"""The kinds of account that a SAM may have."""

from enum import StrEnum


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
TAXES = {
    Role.ACTIVITY_TAX: "taxact",
    Role.SALES_TAX: "taxcom",
    Role.VAT: "taxvatc",
    Role.TARIFF: "taximp",
    Role.EXPORT_TAX: "taxexp",
    Role.INCOME_TAX: "taxdir",
    Role.FACTOR_TAX: "taxfac",
    Role.FACTOR_USE_TAX: "taxfact",
    Role.TAX_ON_VALUE_ADDED: "taxva",
    Role.CO2_TAX: "taxco2",
    Role.SUBSIDY: "subcom",
}

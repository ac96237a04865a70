"""The results of land, water and emissions, and the reports that show them."""

from isim_py.schema.output_units import AREA, EMISSIONS, MIXED, REAL, WATER, Output
from isim_py.schema.report_parts import chart, sheet, table, tables

INDICATORS = {
    "emitot": Output("i", "Emissions", EMISSIONS),
    "landusetot": Output("i", "Land use and deforestation", AREA),
    "watuse": Output("source d", "Water use by source and user", WATER),
    "elestruc": Output("a measure", "Electricity: output, price and value added", MIXED),
    "genuinesav": Output("i", "Genuine saving and its parts, over the GDP deflator", REAL),
    "wealth": Output("i", "Genuine saving less base's, added up from the base year", REAL),
}

VARIABLES = {
    "QLAND": Output("lnd", "land use", AREA),
    "QDEFOR": Output("lnd", "deforestation", AREA),
    "EMI": Output("gas source d", "emissions", EMISSIONS),
}

ROW_TITLES = {
    "DeplForStock": "Less forest depletion",
    "EmiVal": "Less damage from emissions",
    "GenuineSavProx": "Genuine saving before depreciation",
    "DeprCap": "Less depreciation of capital",
    "GenuineSav": "Genuine saving",
    "ENER": "Energy and industry",
    "AFOLU": "Farming, forestry and land",
    "LULC": "Changes of land use",
    "oth-ener": "Other energy use",
    "crops": "Crop land",
    "livestock": "Pasture",
    "fornprod": "Natural forest",
    "forplant": "Planted forest",
    "burned": "Burned land",
    "fortot": "All forest",
    "agrtot": "All farm land",
    "total-lnd": "All land",
    "defor": "Deforestation in the year",
    "defor-acc": "Deforestation since the base year",
    "defornet": "Change in forest in the year",
    "defornet-acc": "Change in forest since the base year",
}

_LAND = "crops, livestock, fornprod, forplant, burned"

# fmt: off
REPORTS = [
    *sheet("emitot", "Emissions",
        *tables("Emissions", "emitot", "level, deviation"),
        table("By gas", "EMI by gas"), table("By source", "EMI by source"), table("By emitter", "EMI by d"),
        chart("lines", "Emissions", "emitot", rows="total"),
        chart("stack", "Base: emissions by source", "EMI by source"),
        usual=True),
    *sheet("landusetot", "Land use",
        *tables("Land use", "landusetot", "level, difference"),
        chart("stack", "Base: land use", "landusetot", rows=_LAND),
        chart("lines", "Natural forest", "landusetot", rows="fornprod"),
        usual=True),
    *sheet("watuse", "Water use",
        *tables("Water use by source", "watuse by source", "level, deviation"),
        table("By source and user", "watuse"),
        chart("lines", "Base: water use", "watuse by source", scenarios="base"),
        chart("columns", "Water use", "watuse by source", "deviation"),
        usual=True),
    *sheet("elestruc", "Electricity",
        *tables("Output", "QA", "level, deviation", among="aele"),
        table("Producer price", "PA", "deviation", among="aele"),
        table("Real value added", "RVA", among="aele"),
        *tables("Value added", "vanom", "gdp share, share", among="aele"),
        chart("stack", "Base: real output of electricity", "activityreal", among="aele"),
        chart("columns", "Output of electricity", "QA", "deviation", among="aele"),
        usual=True),
    *sheet("genuinesav", "Genuine saving",
        *tables("From national saving to genuine saving", "genuinesav", "level, gdp share"),
        table("Change in wealth: genuine saving, added up from the base year", "wealth", "difference"),
        chart("lines", "Genuine saving", "genuinesav", "gdp share", "GenuineSav"),
        chart("lines", "Change in wealth", "wealth", "difference", "GenuineSav"),
        usual=True),
    *sheet("enviroyy", "The environment, by year",
        *tables("Emissions", "emitot", "level, deviation", "years"),
        table("Emissions by emitter", "EMI by d", layout="years"),
        table("Land use", "landusetot", layout="years"), table("Land use by class", "QLAND", layout="years"),
        table("Water use", "watuse", layout="years"),
        table("Output of electricity", "QA", layout="years", among="aele"),
        table("Price of electricity", "PA", layout="years", among="aele"),
        table("Genuine saving", "genuinesav", layout="years")),
]
# fmt: on

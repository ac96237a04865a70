"""Every indicator of the results table: its indices, in the order of the columns i, j and k, its meaning and unit."""

from __future__ import annotations

from typing import NamedTuple


class Output(NamedTuple):
    dims: str
    title: str
    unit: str


MONEY = "money"
REAL = "money at base-year prices"
FOREIGN = "foreign currency"
PRICE = "price"
QUANTITY = "quantity"
RATE = "fraction"
INDEX = "index"
PHYSICAL = "physical units"
PERCENT = "percent"
OF_GDP = "percent of GDP"
GROWTH = "percent a year"
EMISSIONS = "units of emissions"
AREA = "units of land"
WATER = "units of water"
PEOPLE = "units of labour"
MIXED = "as each row says"

REPORT_INDICATORS = {
    "macreal": Output("i", "GDP and its parts, real", REAL),
    "macnom": Output("i", "GDP and its parts, nominal", MONEY),
    "macgrowth": Output("i", "Average growth since the first report year", GROWTH),
    "macgdp": Output("i", "GDP's parts, saving and debt", OF_GDP),
    "govgdp": Output("i", "Government budget", OF_GDP),
    "rowgdp": Output("i", "Balance of payments", OF_GDP),
    "govnom": Output("i", "Government budget", MONEY),
    "rownom": Output("i", "Balance of payments", MONEY),
    "debtnom": Output("i", "Debt at the start of the year", MONEY),
    "macexpreal": Output("i", "National income and saving, over the GDP deflator", REAL),
    "evreal": Output("d", "Equivalent variation over the CPI", REAL),
    "cvreal": Output("d", "Compensating variation over the CPI", REAL),
    "emitot": Output("i", "Emissions", EMISSIONS),
    "landusetot": Output("i", "Land use and deforestation", AREA),
    "watuse": Output("source d", "Water use by source and user", WATER),
    "elestruc": Output("a measure", "Electricity: output, price and value added", MIXED),
    "genuinesav": Output("i", "Genuine saving and its parts, over the GDP deflator", REAL),
    "wealth": Output("i", "Genuine saving less base's, added up from the base year", REAL),
    "qvagrowth": Output("a", "Average growth of real value added since the first report year", GROWTH),
    "fgt0": Output("d", "Poverty headcount", PERCENT),
    "fgt1": Output("d", "Poverty gap", PERCENT),
    "fgt2": Output("d", "Poverty severity", PERCENT),
    "fgt0_ext": Output("d", "Extreme poverty headcount", PERCENT),
    "fgt1_ext": Output("d", "Extreme poverty gap", PERCENT),
    "fgt2_ext": Output("d", "Extreme poverty severity", PERCENT),
    "gini": Output("d", "Gini index", INDEX),
    "theil": Output("d", "Theil index", INDEX),
}

VARIABLES = {
    # The whole economy
    "GDPMP": Output("", "GDP at market prices", MONEY),
    "RGDPMP": Output("", "real GDP at market prices", REAL),
    "RGDPFC": Output("", "real GDP at factor cost", REAL),
    "GDPGRW": Output("", "growth of real GDP at factor cost", RATE),
    "ABSNOM": Output("", "absorption", MONEY),
    "TRDGDP": Output("", "real trade over real GDP", RATE),
    "CPI": Output("", "consumer price index", INDEX),
    "DPI": Output("", "domestic producer price index", INDEX),
    "EXR": Output("", "exchange rate", PRICE),
    "REXR": Output("", "real exchange rate", INDEX),
    "WALRAS": Output("", "gap in the balance of payments, zero by Walras' law", FOREIGN),
    "WAGE": Output("", "average real wage", INDEX),
    "CAPRET": Output("", "average real rent of private capital", INDEX),
    "UNEMPRAT": Output("", "unemployment, on the official measure if given", PERCENT),
    "POP": Output("i", "population", PHYSICAL),
    # Production
    "QA": Output("a", "activity level", QUANTITY),
    "PA": Output("a", "activity price", PRICE),
    "QVA": Output("a", "value added, with energy and water", QUANTITY),
    "PVA": Output("a", "price of value added", PRICE),
    "RVA": Output("a", "real value added", REAL),
    "TFP": Output("a", "total factor productivity", INDEX),
    "FPRDA": Output("f a", "factor productivity", INDEX),
    "QINT": Output("c a", "intermediate input", QUANTITY),
    "QINTA": Output("a", "intermediate inputs other than energy and water", QUANTITY),
    "PINTA": Output("a", "price of intermediate inputs", PRICE),
    "QXAC": Output("a c", "output by maker", QUANTITY),
    "PXAC": Output("a c", "price by maker", PRICE),
    "QKEN": Output("a", "capital-energy composite", QUANTITY),
    "PKEN": Output("a", "price of the capital-energy composite", PRICE),
    "QEN": Output("a", "energy composite", QUANTITY),
    "PEN": Output("a", "price of the energy composite", PRICE),
    "QLL": Output("a", "labour-resources composite", QUANTITY),
    "PLL": Output("a", "price of the labour-resources composite", PRICE),
    "QLANDWAT": Output("a", "land-water composite", QUANTITY),
    "PLANDWAT": Output("a", "price of the land-water composite", PRICE),
    "QWATA": Output("a", "water composite", QUANTITY),
    "PWATA": Output("a", "price of the water composite", PRICE),
    "QFNEST": Output("nest a", "composite factor", QUANTITY),
    "WFNEST": Output("nest a", "price of a composite factor", PRICE),
    # Factors
    "QF": Output("f a", "factor use", QUANTITY),
    "QFS": Output("f", "factor supply", QUANTITY),
    "QFSSCAL": Output("f", "factor use over what supply and unemployment allow", INDEX),
    "QFINS": Output("i f", "factor holding", QUANTITY),
    "QFMIGR": Output("i f to", "factor migration", QUANTITY),
    "WF": Output("f", "economy-wide wage or rent", PRICE),
    "WFDIST": Output("f a", "wage or rent differential", INDEX),
    "WFA": Output("f a", "cost of a factor to its user", PRICE),
    "WFAVG": Output("f", "average cost of a factor", PRICE),
    "WFRES": Output("f", "reservation wage", PRICE),
    "UERAT": Output("f", "unemployment rate", RATE),
    "YF": Output("f", "factor income", MONEY),
    "SHIF": Output("i f", "share in factor income", RATE),
    "YIF": Output("i f", "factor income received", MONEY),
    # Commodities and trade
    "QX": Output("c", "output", QUANTITY),
    "PX": Output("c", "producer price", PRICE),
    "QD": Output("c", "home sales", QUANTITY),
    "PDS": Output("c", "seller's price of home sales", PRICE),
    "PDD": Output("c", "buyer's price of home sales", PRICE),
    "QE": Output("c", "exports", QUANTITY),
    "PE": Output("c", "producer price of exports", PRICE),
    "QER": Output("c r", "exports by partner", QUANTITY),
    "PER": Output("c r", "producer price of exports by partner", PRICE),
    "PWE": Output("c r", "world price of exports", FOREIGN),
    "QM": Output("c", "imports", QUANTITY),
    "PM": Output("c", "price of imports, duty paid", PRICE),
    "QMR": Output("c r", "imports by partner", QUANTITY),
    "PMR": Output("c r", "price of imports by partner", PRICE),
    "PWM": Output("c r", "world price of imports", FOREIGN),
    "PRQMBAR": Output("c", "quota rent over the world price", RATE),
    "PREXR": Output("", "parallel exchange rate over the official one", INDEX),
    "QQ": Output("c", "supply at home", QUANTITY),
    "PQS": Output("c", "supply price", PRICE),
    "PQD": Output("c d", "buyer's price", PRICE),
    "QT": Output("c", "demand for margins", QUANTITY),
    # Households and enterprises
    "YI": Output("i", "income", MONEY),
    "MPS": Output("i", "marginal saving rate", RATE),
    "SAV": Output("i", "saving", MONEY),
    "TRII": Output("to i", "transfer out of private income", MONEY),
    "TRNSFR": Output("to by", "transfer set by government or abroad", MONEY),
    "EH": Output("d", "consumption spending", MONEY),
    "QH": Output("c d", "household consumption", QUANTITY),
    "QHA": Output("a d", "home consumption of an activity's output", QUANTITY),
    "CONPC": Output("d", "consumption per head", REAL),
    "INCPC": Output("i", "income after tax per head", REAL),
    "EV": Output("d", "equivalent variation against base", MONEY),
    "CV": Output("d", "compensating variation against base", MONEY),
    "QNGO": Output("c d", "consumption of non-profits", QUANTITY),
    "QSSEC": Output("c d", "consumption of social security", QUANTITY),
    "QTRST": Output("c d", "tourists' purchases", QUANTITY),
    # Government
    "YG": Output("", "government's current receipts", MONEY),
    "EG": Output("", "government's current spending", MONEY),
    "SAVG": Output("", "government saving", MONEY),
    "SURPG": Output("", "government surplus: saving less investment", MONEY),
    "QG": Output("c", "government consumption", QUANTITY),
    "SUBCT": Output("", "subsidies", MONEY),
    "YTAX": Output("tax", "tax revenue", MONEY),
    "TA": Output("a", "activity tax rate", RATE),
    "TQ": Output("c", "sales tax rate", RATE),
    "TVAC": Output("c d", "VAT rate", RATE),
    "SUBC": Output("c d", "subsidy rate", RATE),
    "TM": Output("c r", "tariff rate", RATE),
    "TE": Output("c r", "export tax rate", RATE),
    "TY": Output("i", "income tax rate", RATE),
    "TF": Output("f", "factor income tax rate", RATE),
    "TFA": Output("f a", "tax rate on factor use", RATE),
    "TCO2": Output("a", "CO2 tax per unit", REAL),
    "TUSE": Output("c d", "tax rate on one buyer's purchases", RATE),
    "GAMMAC": Output("c d", "refunded tax rate that holds a purchase", RATE),
    "REGPA": Output("a", "tax rate implied by a regulated activity price", RATE),
    "REGPDS": Output("c", "tax rate implied by a regulated price of home sales", RATE),
    "REGPQS": Output("c", "tax rate implied by a regulated supply price", RATE),
    "REGPQD": Output("c d", "tax rate implied by a regulated buyer's price", RATE),
    "PAREAL": Output("a", "activity price over the exchange rate", PRICE),
    "PDSREAL": Output("c", "price of home sales over the exchange rate", PRICE),
    "PQSREAL": Output("c", "real supply price", PRICE),
    "PQDREAL": Output("c d", "real buyer's price", PRICE),
    # Investment and financing
    "INVG": Output("", "government investment, with stock changes", MONEY),
    "INV": Output("", "private investment from domestic funds, with stock changes", MONEY),
    "DKINS": Output("j f", "investment", QUANTITY),
    "DKA": Output("f a", "new capital by activity", QUANTITY),
    "KG": Output("k", "public capital stock", QUANTITY),
    "PK": Output("f", "price of new capital", PRICE),
    "QINV": Output("c", "investment demand", QUANTITY),
    "QDSTK": Output("c", "stock change", QUANTITY),
    "SAVF": Output("", "foreign saving", FOREIGN),
    "NDFG": Output("", "government's net domestic financing", MONEY),
    "RNDFG": Output("", "government's net domestic financing over the CPI", REAL),
    "NFFG": Output("", "government's net foreign financing", FOREIGN),
    "NFFNG": Output("", "private net foreign financing", FOREIGN),
    "FDI": Output("f", "foreign direct investment", FOREIGN),
    "DRF": Output("", "rise in foreign reserves", FOREIGN),
    "GDEBT": Output("", "domestic government debt at the start of the year", MONEY),
    "GBOR": Output("", "domestic government borrowing", MONEY),
    "FDEBT": Output("j", "foreign debt at the start of the year", FOREIGN),
    "FBOR": Output("j", "foreign borrowing", FOREIGN),
    "GBORMS": Output("", "monetary financing over the CPI", REAL),
    "FGRANT": Output("j", "capital grants", FOREIGN),
    "GDEBTINS": Output("i", "government bonds held at the start of the year", MONEY),
    "YIINT": Output("i", "net interest income", MONEY),
    # Development goals
    "MDGVAL": Output("goal", "development indicator", MIXED),
    "QHPC": Output("", "household consumption per head", REAL),
    "QHDAGG": Output("service", "supply of a service", REAL),
    "QENR": Output("cycle", "students enrolled", PEOPLE),
    "QENROLD": Output("cycle", "students who were in the cycle last year", PEOPLE),
    "QENRNEW": Output("cycle", "students new to the cycle", PEOPLE),
    "EDUQUAL": Output("cycle", "services per student", INDEX),
    "SHREDU": Output("b cycle", "share of students by behaviour", RATE),
    "LABPARTRAT": Output("", "labour force over those of working age not in school", RATE),
    # Environment
    "QLAND": Output("lnd", "land use", AREA),
    "QDEFOR": Output("lnd", "deforestation", AREA),
    "EMI": Output("gas source d", "emissions", EMISSIONS),
    "SAM": Output("receiver payer", "rebuilt SAM: what j pays i", MONEY),
}

OUTPUTS = REPORT_INDICATORS | VARIABLES

REPORT_SOURCES = {
    "macro": Output("i", "macreal, with the real exchange rate, wage, rent and unemployment", MIXED),
    "wellbeing": Output("i", "Consumption per head, poverty, inequality, emissions and forest", MIXED),
    "vanom": Output("a", "Value added at factor cost", MONEY),
    "activityreal": Output("a", "Real output", REAL),
    "exportsreal": Output("c", "Real exports", REAL),
    "importsreal": Output("c", "Real imports", REAL),
    "homereal": Output("c", "Real home sales", REAL),
    "householdreal": Output("c", "Real household consumption", REAL),
    "governmentreal": Output("c", "Real government consumption", REAL),
    "employment": Output("f a", "Employment", PEOPLE),
    "realwage": Output("f", "Pay per worker over the CPI; base year = 1", INDEX),
    "unemployment": Output("f", "Unemployment rate of each kind of labour", PERCENT),
    "capital": Output("f", "Capital stocks", REAL),
    "conpc": Output("d", "Real consumption per head; base year = 1", INDEX),
    "sectorstruc": Output("c column", "Each commodity in production, employment and trade", PERCENT),
    "demstruc": Output("c column", "The buyers of each commodity", PERCENT),
    "incomestruc": Output("source i", "Sources of each institution's income", PERCENT),
    "spndstruc": Output("use i", "Uses of each institution's income", PERCENT),
    "incomedist": Output("i column", "Each household's share of people, income and consumption", PERCENT),
    "facdemstruc": Output("a f", "Factors' shares in each activity's factor payments", PERCENT),
    "coststruc": Output("input a", "Inputs' shares in each activity's costs", PERCENT),
    "macrosam": Output("receiver payer", "The rebuilt SAM, added up by type of account", MONEY),
    "goaltarget": Output("goal", "The target of each development indicator", MIXED),
    "goalprogress": Output("goal", "The way covered from the base year's value to the target", PERCENT),
    "labourforce": Output("f", "The labour force", PEOPLE),
    "goalcost": Output("i", "Government's spending, and the sources that finance it", MONEY),
    "checks": Output("i", "Walras' law and the balance of the rebuilt SAM", "share of GDP"),
}
"""What else a report may show. These are worked out only when a table asks for them."""

WORKING_VARIABLES = {
    "QFREL": "factor use",
    "marketed": "marketed output",
    "export_share": "share of output exported",
    "function_investment": "government investment",
    "QEEXOG": "exports",
    "QHELD": "held purchases",
    "QNGOSCAL": "consumption of non-profits",
    "DMPS": "points added to saving rates",
    "GDPSHR": "share of GDP",
    "ABSSHR": "share of absorption",
}
"""Words for the solver's own variables, where their names do not speak for themselves."""

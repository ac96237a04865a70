"""The words of the report template, and the rows that the bundled one is built from."""

from __future__ import annotations

SHEET = "report-template"
"""The sheet that holds the rows, in the bundled template or in a sim workbook."""

COLUMNS = {
    "sheet": "The sheet that the row belongs to. A row that shows `sheet` or `optional sheet` begins it",
    "show": "What the row makes",
    "title": "Its heading",
    "source": "An indicator of the results table, or a report source. `EMI by gas` sums over the other indices",
    "measure": "What is worked out from the source. The layout `base year` takes several, separated by commas",
    "layout": "What the columns of a table are. Blank: scenarios",
    "rows": "The rows to show, in order, separated by commas. Blank: all",
    "among": "A set of the data workbook that the rows must be in, or `groups` to add them up by macacrep",
    "scenarios": "`base` shows the reference run alone. Blank: all",
    "when": "`static` or `dynamic` shows it only for a run of one year, or of several. Blank: always",
}
SHOWS = {
    "sheet": "Begins a sheet that is written unless `reports` leaves it out",
    "optional sheet": "Begins a sheet that is written only if `reports` lists it",
    "table": "A table",
    "columns": "A column chart of the last report year",
    "bars": "A bar chart of the last report year",
    "lines": "A line chart over the years for each row; with base alone, one chart with a line a row",
    "stack": "A stacked column chart of base over the years",
}
MEASURES = {
    "level": "The figure itself",
    "growth": "Average percent a year since the first report year",
    "yearly growth": "Percent from the year before",
    "gdp share": "Percent of GDP: nominal for current prices, real for base-year prices",
    "share": "Percent of the total of the rows",
    "dollars": "Millions of US dollars at constant prices; for the CO2 tax, base-year dollars a ton",
    "deviation": "Percent from base",
    "difference": "Level less base's",
    "growth difference": "Average growth less base's",
    "gdp share difference": "Percent of GDP less base's",
    "dollars difference": "Dollars less base's",
    "gain": "Level less base's, in percent of base-year GDP",
}
LAYOUTS = {
    "scenarios": "Base in one year, then each scenario in the last report year",
    "years": "Every report year, with a row for each scenario",
    "chosen years": "The same, for the years in trep",
    "base year": "The base year, with a column for each measure",
    "matrix": "The base year of a source with two indices",
    "matrices": "The same for each scenario, in the last report year",
    "present values": "The sum over the report years, discounted at 0, 2.5, 5, 7.5 and 10%",
}
GROUPS = "groups"
SUMMARY, PIVOT, CSV_FILE, OWN_TEMPLATE = "summary", "pivot", "csvfile", "definitions"
BUILT_IN_SHEETS = (PIVOT, CSV_FILE, OWN_TEMPLATE)
"""These have a heading row, and no tables."""

Row = dict[str, str]

_ENDINGS = {
    "level": "",
    "growth": ": growth",
    "yearly growth": ": growth",
    "gdp share": ": share of GDP",
    "share": ": shares",
    "dollars": ", in dollars",
    "deviation": ": percent from base",
    "difference": ": change from base",
    "gdp share difference": ": change in share of GDP",
    "dollars difference": ": change from base, in dollars",
    "gain": ": change over base-year GDP",
}


def _sheet(name: str, title: str, *parts: Row, usual: bool = False) -> list[Row]:
    heading = {"show": "sheet" if usual else "optional sheet", "title": title}
    return [{"sheet": name, **row} for row in (heading, *parts)]


def _table(title: str, source: str, measure: str = "level", layout: str = "", **more: str) -> Row:
    return {"show": "table", "title": title, "source": source, "measure": measure, "layout": layout, **more}


def _chart(show: str, title: str, source: str, measure: str = "level", rows: str = "", **more: str) -> Row:
    return {"show": show, "title": title, "source": source, "measure": measure, "rows": rows, **more}


def _tables(title: str, source: str, measures: str, layout: str = "", **more: str) -> list[Row]:
    return [_table(title + _ENDINGS[one], source, one, layout, **more) for one in measures.split(", ")]


def _by_sector(stem: str, title: str, source: str, *, usual: bool = False) -> list[Row]:
    """A sheet for the last report year, and one with every year."""
    last = [
        *_tables("All sectors", source, "growth, deviation"),
        *_tables("Groups", source, "growth, deviation", among=GROUPS),
        _chart("bars", "Base: growth", source, "growth", scenarios="base"),
        _chart("bars", "Change from base", source, "deviation"),
    ]
    yearly = _tables(title, source, "level, yearly growth, deviation", "years")
    return _sheet(f"{stem}growth", title, *last, usual=usual) + _sheet(f"{stem}yy", f"{title}, by year", *yearly)


_MACRO = "GDPFC, Absorption, Exports, Imports"
_DEMAND = "PrvCon, PrvFixInv, GovCon, GovFixInv"
_HEADLINE = f"GDPMP, GDPFC, Absorption, {_DEMAND}, Exports, Imports, REXR, Wage, UnempRat"
_BUDGET = "IncCur-Total, SpndCur-Total, SpndCap-FixInv, GovSurp"
_PAYMENTS = "InCur-Exports, OutCur-Imports, InCur-RowSav"
_LAND = "crops, livestock, fornprod, forplant, burned"
_ALL_FORMS = "level, growth, deviation, dollars"

# fmt: off
_OVERVIEW = [
    *_sheet(SUMMARY, "Summary",
        _table("Real growth", "macro", "growth", rows=_HEADLINE),
        _table("Real macro indicators", "macro", "deviation", rows=_HEADLINE),
        _table("GDP and its parts", "macreal", when="static"),
        _table("People and the environment", "wellbeing"),
        _table("Development goals: share of the way to the target", "goalprogress"),
        _chart("lines", "Private consumption", "macreal", "deviation", "PrvCon"),
        _chart("lines", "Private investment", "macreal", "deviation", "PrvFixInv"),
        _chart("columns", "Macro growth", "macro", "growth difference", _MACRO),
        _chart("columns", "Consumption and investment growth", "macro", "growth difference", _DEMAND),
        _chart("lines", "Base: GDP, absorption and trade", "macreal", rows=_MACRO, scenarios="base"),
        _chart("lines", "Base: domestic final demand", "macreal", rows=_DEMAND, scenarios="base"),
        _chart("columns", "GDP, absorption and trade", "macro", "deviation", _MACRO, when="static"),
        _chart("columns", "Consumption and investment", "macro", "deviation", _DEMAND, when="static"),
        _chart("lines", "Base: poverty headcount", "fgt0", rows="total", scenarios="base"),
        _chart("lines", "Poverty headcount", "fgt0", "difference", "total"),
        _chart("lines", "Emissions", "emitot", "deviation", "total"),
        _chart("bars", "Growth of value added", "RVA", "growth difference"),
        usual=True),
    *_sheet("macgrowth", "Real macro growth",
        _table("Real macro growth", "macro", "growth"),
        _chart("columns", "GDP, absorption and trade", "macro", "growth", _MACRO),
        _chart("columns", "Consumption and investment", "macro", "growth", _DEMAND),
        usual=True),
    *_sheet("macrealxp", "Real macro indicators against base",
        _table("Real macro indicators", "macro", "deviation"),
        _chart("columns", "GDP, absorption and trade", "macro", "deviation", _MACRO),
        _chart("lines", "GDP at factor cost", "macreal", "deviation", "GDPFC"),
        usual=True),
    *_sheet("macgdp", "Shares of GDP",
        _table("Spending, saving and debt", "macgdp"),
        _chart("columns", "Spending", "macgdp", rows="PrvCon, FixInv, GovCon, Exports, Imports"),
        usual=True),
    *_sheet("govgdp", "Government budget",
        _table("Government budget", "govnom", "gdp share"),
        _chart("columns", "Government budget", "govnom", "gdp share", _BUDGET),
        _chart("lines", "Government surplus", "govnom", "gdp share", "GovSurp"),
        usual=True),
    *_sheet("rowgdp", "Balance of payments",
        _table("Balance of payments", "rownom", "gdp share"),
        _chart("columns", "Trade and foreign saving", "rownom", "gdp share", _PAYMENTS),
        usual=True),
    *_by_sector("qva", "Real value added by activity", "RVA", usual=True),
    *_sheet("fgt0", "Poverty and inequality",
        _table("Poverty headcount", "fgt0"), _table("Poverty gap", "fgt1"), _table("Poverty severity", "fgt2"),
        _table("Extreme poverty headcount", "fgt0_ext"), _table("Extreme poverty gap", "fgt1_ext"),
        _table("Extreme poverty severity", "fgt2_ext"), _table("Gini index", "gini"), _table("Theil index", "theil"),
        _chart("columns", "Poverty headcount", "fgt0", "difference"),
        _chart("lines", "Poverty headcount", "fgt0", "difference", "total"),
        usual=True),
]

_ENVIRONMENT = [
    *_sheet("emitot", "Emissions",
        *_tables("Emissions", "emitot", "level, deviation"),
        _table("By gas", "EMI by gas"), _table("By source", "EMI by source"), _table("By emitter", "EMI by d"),
        _chart("lines", "Emissions", "emitot", rows="total"),
        _chart("stack", "Base: emissions by source", "EMI by source"),
        usual=True),
    *_sheet("landusetot", "Land use",
        *_tables("Land use", "landusetot", "level, difference"),
        _chart("stack", "Base: land use", "landusetot", rows=_LAND),
        _chart("lines", "Natural forest", "landusetot", rows="fornprod"),
        usual=True),
    *_sheet("watuse", "Water use",
        *_tables("Water use by source", "watuse by source", "level, deviation"),
        _table("By source and user", "watuse"),
        _chart("lines", "Base: water use", "watuse by source", scenarios="base"),
        _chart("columns", "Water use", "watuse by source", "deviation"),
        usual=True),
    *_sheet("elestruc", "Electricity",
        *_tables("Output", "QA", "level, deviation", among="aele"),
        _table("Producer price", "PA", "deviation", among="aele"),
        _table("Real value added", "RVA", among="aele"),
        *_tables("Value added", "vanom", "gdp share, share", among="aele"),
        _chart("stack", "Base: real output of electricity", "activityreal", among="aele"),
        _chart("columns", "Output of electricity", "QA", "deviation", among="aele"),
        usual=True),
    *_sheet("genuinesav", "Genuine saving",
        *_tables("From national saving to genuine saving", "genuinesav", "level, gdp share"),
        _table("Change in wealth: genuine saving, added up from the base year", "wealth", "difference"),
        _chart("lines", "Genuine saving", "genuinesav", "gdp share", "GenuineSav"),
        _chart("lines", "Change in wealth", "wealth", "difference", "GenuineSav"),
        usual=True),
    *_sheet("enviroyy", "The environment, by year",
        *_tables("Emissions", "emitot", "level, deviation", "years"),
        _table("Emissions by emitter", "EMI by d", layout="years"),
        _table("Land use", "landusetot", layout="years"), _table("Land use by class", "QLAND", layout="years"),
        _table("Water use", "watuse", layout="years"),
        _table("Output of electricity", "QA", layout="years", among="aele"),
        _table("Price of electricity", "PA", layout="years", among="aele"),
        _table("Genuine saving", "genuinesav", layout="years")),
]

_SOURCES_OF_FINANCE = "Fin-DirTax, Fin-Bonds, Fin-Borrowing, Fin-Grants"
_DEVELOPMENT = [
    *_sheet("mdg", "Development goals",
        _table("Indicators", "MDGVAL"), _table("Targets", "goaltarget"),
        _table("Share of the way to the target", "goalprogress"),
        _table("Services", "QHDAGG", "growth"),
        _chart("lines", "Goal", "MDGVAL"),
        usual=True),
    *_sheet("mdgcost", "What the goals cost, and who pays",
        _table("Spending and finance", "goalcost", "gdp share difference"),
        _table("Cost, added up over the years", "goalcost", "gain", "present values", rows="Cost-Total"),
        _chart("lines", "Cost", "goalcost", "gdp share difference", "Cost-Total"),
        _chart("columns", "Sources of finance", "goalcost", "gdp share difference", _SOURCES_OF_FINANCE),
        usual=True),
    *_sheet("schooling", "Schooling and the labour force",
        *_tables("Enrolment", "QENR", "level, deviation"),
        _table("Services per student", "EDUQUAL"),
        _table("Students' behaviour", "SHREDU", rows="g1entry, pass, rep, dropout, grdcont"),
        *_tables("Labour force by schooling", "labourforce", "level, share, deviation"),
        _chart("lines", "Enrolment", "QENR"),
        _chart("stack", "Base: labour force by schooling", "labourforce"),
        _chart("columns", "Labour force by schooling", "labourforce", "deviation"),
        usual=True),
]

_FINANCE = [
    *_sheet("distribution", "Growth, incomes and poverty, by year",
        *_tables("Growth and prices", "yearlygrowth", "level", "years"),
        _table("Base: real factor income per head", "YHFPC", layout="years", scenarios="base"),
        _table("Base: poverty and inequality", "areapoverty", layout="years", scenarios="base"),
        *_tables("Real factor income per head", "YHFPC", "difference", "years"),
        *_tables("Poverty and inequality", "areapoverty", "difference", "years"),
        _chart("lines", "Real GDP growth", "yearlygrowth", rows="Growth"),
        _chart("lines", "Inflation", "yearlygrowth", rows="Inflation"),
        _chart("lines", "Base: real factor income per head", "YHFPC", scenarios="base"),
        _chart("bars", "Real factor income per head", "YHFPC", "deviation"),
        usual=True),
    *_sheet("balancesheets", "Balance sheets: a row owes a column",
        _table("End of the base year", "balancesheets", layout="matrix"),
        _table("End of the last year", "balancesheets", layout="matrices", when="dynamic"),
        _table("Net wealth", "WTH", "gdp share"),
        _chart("bars", "Net wealth", "WTH", "gdp share"),
        usual=True),
    *_sheet("flowoffunds", "Flow of funds: a column lends to a row",
        _table("Base year", "flowoffunds", layout="matrix"),
        _table("Last year", "flowoffunds", layout="matrices", when="dynamic"),
        _chart("bars", "Saving", "SV", "gdp share"),
        _chart("bars", "Investment", "IN", "gdp share"),
        usual=True),
    *_sheet("money", "Money and credit",
        *_tables("Money and credit", "money", "gdp share, growth"),
        *_tables("Bank loans", "bankloans", "gdp share, deviation"),
        _table("Reserves in months of imports", "RESMONTHS"),
        _chart("lines", "Share of GDP", "money", "gdp share", "Money-Total, CreditPrv, CreditGov, Reserves"),
        usual=True),
]

_BASE_YEAR = [
    *_sheet("gdpindic00", "Base year: GDP, budget, taxes and payments",
        _table("GDP", "macnom", "level, gdp share", "base year"),
        _table("Government budget", "govnom", "level, gdp share", "base year"),
        _table("Taxes and subsidies", "YTAX", "level, share, gdp share", "base year"),
        _table("Balance of payments", "rownom", "level, gdp share", "base year")),
    *_sheet("sectorstruc00", "Base year: sectors", _table("Production and trade", "sectorstruc", layout="matrix")),
    *_sheet("demstruc00", "Base year: demand", _table("Who buys each commodity", "demstruc", layout="matrix")),
    *_sheet("incomestruc00", "Base year: incomes and spending",
        _table("Sources of income", "incomestruc", layout="matrix"),
        _table("Uses of income", "spndstruc", layout="matrix"),
        _table("Households' shares", "incomedist", layout="matrix")),
    *_sheet("coststruc00", "Base year: costs",
        _table("Factors in value added", "facdemstruc", layout="matrix"),
        _table("Costs", "coststruc", layout="matrix")),
    *_sheet("emiindic00", "Base year: emissions",
        _table("By emitter", "EMI by d", "level, share", "base year"),
        _table("By emitter and source", "EMI by d source", layout="matrix")),
]

_DETAIL = [
    *_sheet("macreal", "Real macro levels",
        *_tables("GDP and its parts", "macreal", "level, difference, gdp share, dollars, dollars difference"),
        _table("GDP and its parts", "macreal", "deviation", "chosen years")),
    *_sheet("macrealyy", "Real macro indicators, by year",
        *_tables("Real macro indicators", "macro", "level, yearly growth, deviation", "years")),
    *_sheet("macgdpyy", "Shares of GDP, by year", _table("Spending, saving and debt", "macgdp", layout="years")),
    *_sheet("macexpreal", "National income and saving",
        *_tables("National income and saving", "macexpreal", f"{_ALL_FORMS}, gdp share")),
    *_sheet("govnom", "Government budget, in money", *_tables("Government budget", "govnom", _ALL_FORMS)),
    *_sheet("govgdpyy", "Government budget, by year",
        *_tables("Government budget", "govnom", "gdp share, level", "years")),
    *_sheet("taxstruc", "Taxes by account", *_tables("Taxes and subsidies", "YTAX", f"{_ALL_FORMS}, gdp share")),
    *_sheet("rownom", "Balance of payments, in money", *_tables("Balance of payments", "rownom", _ALL_FORMS)),
    *_sheet("rowgdpyy", "Balance of payments, by year",
        *_tables("Balance of payments", "rownom", "gdp share, level", "years")),
    *_sheet("debtgdp", "Debt",
        *_tables("Debt at the start of the year", "debtnom", f"gdp share, {_ALL_FORMS}"),
        _chart("lines", "Debt", "debtnom", "gdp share")),
    *_by_sector("qe", "Real exports by commodity", "exportsreal"),
    *_by_sector("qm", "Real imports by commodity", "importsreal"),
    *_by_sector("qd", "Real home sales by commodity", "homereal"),
    *_by_sector("qh", "Real household consumption by commodity", "householdreal"),
    *_by_sector("qg", "Real government consumption by commodity", "governmentreal"),
    *_by_sector("employ", "Employment by activity", "employment by a"),
    *_sheet("wagegrowth", "Labour and wages",
        *_tables("Employment", "employment by f", "level, growth, deviation"),
        *_tables("Real wage", "realwage", "growth, deviation"),
        _table("Unemployment rate", "unemployment"),
        _chart("lines", "Unemployment rate", "UNEMPRAT"),
        _chart("lines", "Real wage", "WAGE", "deviation")),
    *_sheet("capgdp", "Capital stocks", *_tables("Capital stocks", "capital", "level, growth, gdp share, deviation")),
    *_sheet("qhpcgrowth", "Incomes and consumption",
        *_tables("Real consumption per head", "conpc", "growth, deviation"),
        *_tables("Real income after tax per head", "INCPC", "growth, deviation", among="h"),
        *_tables("Income of institutions", "YI", "level, gdp share"),
        _table("Factor incomes", "YF", "gdp share"),
        _chart("columns", "Growth of consumption per head", "conpc", "growth difference"),
        _chart("columns", "Consumption per head", "conpc", "deviation")),
    *_sheet("evcv", "Welfare: EV, CV and present values",
        _table("Equivalent variation", "evreal", "difference"),
        _table("Equivalent variation: share of GDP", "evreal", "gdp share difference"),
        _table("Compensating variation", "cvreal", "difference"),
        *_tables("Present value of the equivalent variation", "evreal", "difference, gain", "present values",
                 rows="total"),
        _table("Present value of the compensating variation", "cvreal", "difference", "present values", rows="total"),
        *_tables("Present value of private consumption", "macreal", "difference, gain", "present values",
                 rows="PrvCon"),
        _chart("columns", "Equivalent variation", "evreal", "difference"),
        _chart("lines", "Equivalent variation", "evreal", "gdp share difference", "total")),
    *_sheet("fgt0yy", "Poverty and inequality, by year",
        _table("Poverty headcount", "fgt0", layout="years"), _table("Poverty gap", "fgt1", layout="years"),
        _table("Poverty severity", "fgt2", layout="years"), _table("Gini index", "gini", layout="years"),
        _table("Theil index", "theil", layout="years")),
    *_sheet("macrosam", "Rebuilt macro SAMs",
        _table("Macro SAM", "macrosam", layout="matrix"),
        _table("Macro SAM", "macrosam", layout="matrices")),
    *_sheet("simsam", "Rebuilt SAMs", _table("SAM", "SAM", layout="matrices")),
    *_sheet("modsolstat", "Solver status", _table("Checks of each solution", "checks", layout="years")),
]
# fmt: on

ROWS = [
    *_OVERVIEW,
    *_ENVIRONMENT,
    *_DEVELOPMENT,
    *_FINANCE,
    *_BASE_YEAR,
    *_DETAIL,
    *_sheet(PIVOT, "Pivot table and chart over the long results", usual=True),
    *_sheet(CSV_FILE, "All results, as a CSV file beside the workbook"),
    *_sheet(OWN_TEMPLATE, "The report template, to make your own"),
]

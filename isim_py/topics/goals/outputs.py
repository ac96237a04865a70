"""The results of schooling and the goals, and the reports that show them."""

from isim_py.schema.output_units import INDEX, MIXED, PEOPLE, RATE, REAL, Output
from isim_py.schema.report_parts import chart, sheet, table, tables

VARIABLES = {
    "MDGVAL": Output("goal", "development indicator", MIXED),
    "QHPC": Output("", "household consumption per head", REAL),
    "QHDAGG": Output("service", "supply of a service", REAL),
    "QENR": Output("cycle", "students enrolled", PEOPLE),
    "QENROLD": Output("cycle", "students who were in the cycle last year", PEOPLE),
    "QENRNEW": Output("cycle", "students new to the cycle", PEOPLE),
    "EDUQUAL": Output("cycle", "services per student", INDEX),
    "SHREDU": Output("b cycle", "share of students by behaviour", RATE),
    "LABPARTRAT": Output("", "labour force over those of working age not in school", RATE),
}

ROW_TITLES = {
    "mdg2": "Primary completion rate",
    "g1entry": "Entry to grade 1",
    "pass": "Pass",
    "rep": "Repeat",
    "dropout": "Drop out",
    "grdcont": "Graduates who go on",
    "grdexit": "Graduates who leave",
    "grdcyc": "Graduate",
    "contcyc": "Pass to the next grade",
    "Cost-Services": "Services",
    "Cost-Investment": "Investment",
    "Cost-Interest": "Interest",
    "Cost-Other": "Transfers and subsidies",
    "Cost-Total": "All spending",
    "Fin-DirTax": "Direct taxes",
    "Fin-Bonds": "Domestic bonds",
    "Fin-Borrowing": "Foreign borrowing",
    "Fin-Grants": "Foreign grants",
    "Fin-Money": "Monetary financing",
    "Fin-Other": "Other receipts",
    "Fin-Total": "All finance",
}

_SOURCES_OF_FINANCE = "Fin-DirTax, Fin-Bonds, Fin-Borrowing, Fin-Grants"

# fmt: off
REPORTS = [
    *sheet("mdg", "Development goals",
        table("Indicators", "MDGVAL"), table("Targets", "goaltarget"),
        table("Share of the way to the target", "goalprogress"),
        table("Services", "QHDAGG", "growth"),
        chart("lines", "Goal", "MDGVAL"),
        usual=True),
    *sheet("mdgcost", "What the goals cost, and who pays",
        table("Spending and finance", "goalcost", "gdp share difference"),
        table("Cost, added up over the years", "goalcost", "gain", "present values", rows="Cost-Total"),
        chart("lines", "Cost", "goalcost", "gdp share difference", "Cost-Total"),
        chart("columns", "Sources of finance", "goalcost", "gdp share difference", _SOURCES_OF_FINANCE),
        usual=True),
    *sheet("schooling", "Schooling and the labour force",
        *tables("Enrolment", "QENR", "level, deviation"),
        table("Services per student", "EDUQUAL"),
        table("Students' behaviour", "SHREDU", rows="g1entry, pass, rep, dropout, grdcont"),
        *tables("Labour force by schooling", "labourforce", "level, share, deviation"),
        chart("lines", "Enrolment", "QENR"),
        chart("stack", "Base: labour force by schooling", "labourforce"),
        chart("columns", "Labour force by schooling", "labourforce", "deviation"),
        usual=True),
]
# fmt: on

"""Colombia's base year against IEEM's own report, which is in trillions.

That report comes from a SAM with the same commodities' totals and institutions, but with other activities and another
split among factors. Cost structures and shares of value added cannot be compared.
"""

import shutil
from itertools import product

import pytest
from python_calamine import CalamineWorkbook

import isim_py

OURS = {"SpndCur-Con": "SpndCur-GovCon", "InCap-NetForFin-Total": "InCap-Total"}
HEADINGS = {"Nominal": "Level", "TaxRev": "Level", "GDPshr": "% of GDP", "shrTaxRev": "% of total"}


@pytest.fixture(scope="module")
def colombia(shared_data, tmp_path_factory):
    copy = shutil.copy(shared_data / "ieem/col2017agg-data.xlsx", tmp_path_factory.mktemp("colombia"))
    results = isim_py.open(copy).setup(to=2017, write=False)
    return lambda report, number=0: list(results.report(report).values())[number]


@pytest.fixture(scope="module")
def published(shared_data):
    book = CalamineWorkbook.from_path(shared_data / "ieem/reports/repbaseyr.xlsx")

    def cells(sheet):
        headings, *rows = book.get_sheet_by_name(sheet).to_python()[2:]
        return {(row[0], name): x for row in rows for name, x in zip(headings[1:], row[1:], strict=True) if x != ""}

    return cells


@pytest.mark.parametrize(
    ("sheet", "number", "count"),
    [("gdpindic00", 0, 24), ("fiscalindic00", 1, 36), ("taxstruc00", 2, 15), ("bopindic00", 3, 24)],
)
def test_the_macro_tables_match(colombia, published, sheet, number, count):
    ours = colombia("gdpindic00", number)
    theirs = {key: x for key, x in published(sheet).items() if key[1] in HEADINGS and key[0] != "GDPMP_alt"}
    assert len(theirs) == count
    for (row, column), value in theirs.items():
        scale = 1000 if HEADINGS[column] == "Level" else 1
        assert ours.loc[OURS.get(row, row), HEADINGS[column]] == pytest.approx(value * scale, rel=1e-5), (row, column)


def test_trade_and_demand_match_for_the_commodities_that_both_have(colombia, published):
    trade = {"EXPshr": "Share of exports", "IMPshr": "Share of imports"}
    trade |= {"EXP-OUTshr": "Exports in output", "IMP-DEMshr": "Imports in demand"}
    buyers = {"IntermCon": "Inputs", "PrvCon": "Private consumption", "Exports": "Exports"}
    names = {"c-crops": "c-crops", "c-livestock": "c-livestock", "c-for": "c-forestry", "c-fsh": "c-fishing"}
    for sheet, columns in (("sectorstruc00", trade), ("demstruc00", buyers)):
        ours, theirs = colombia(sheet), published(sheet)
        for (their_name, name), (code, heading) in product(names.items(), columns.items()):
            assert ours.loc[name, heading] == pytest.approx(theirs[their_name, code], rel=1e-5), (name, code)


def test_the_incomes_and_spending_of_institutions_match(colombia, published):
    incomes, theirs = colombia("incomestruc00"), published("incomestruc00")
    sources = {"tax-tot": ["tax-tot"], "Imports": ["imports2"], "trgov": ["gov"], "trrow": ["row"]}
    sources |= {"trinsdng": ["hhd", "ent"], "f-": [payer for _, payer in theirs if payer.startswith("f-")]}
    for who, (source, payers) in product(incomes.columns, sources.items()):
        ours = incomes.loc[incomes.index.str.startswith(source), who].sum()
        assert ours == pytest.approx(sum(theirs.get((who, payer), 0) for payer in set(payers)), rel=1e-5), (who, source)
    spending, theirs = colombia("incomestruc00", 1), published("spndstruc00")
    for place in product(["c-crops", "hhd", "ent", "gov", "row", "tax-dir", "cap-gov", "cap-row"], spending.columns):
        assert spending.fillna(0).loc[place] == pytest.approx(theirs.get(place, 0), rel=1e-5), place

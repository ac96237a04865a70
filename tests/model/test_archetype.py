"""The bundled archetype against tables C.1 to C.5 of Cicowiez and Lofgren (2017)."""

import csv

import numpy as np
import pytest

from tests.support.applications import Case, assert_accounts_balance

SCENARIOS = ["base", "ginv-tdir", "ginv-dbor", "ginv-fbor", "pwe", "remit"]
MACRO = {
    "Absorption": "Absorption",
    "Consumption, private": "PrvCon",
    "Investment": "FixInv",
    "Investment, private": "PrvFixInv",
    "Investment, government": "GovFixInv",
    "Consumption, government": "GovCon",
    "Exports": "Exports",
    "Imports": "Imports",
    "GDP factor cost": "GDPFC",
    "Real exchange rate (index)": "REXR",
    "Foreign savings": "SavFor",
    "Government savings": "SavGov",
    "Domestic non-gov savings": "SavIns",
}
DEBTS = {
    "Foreign government debt": "ForDebtGov",
    "Foreign private debt": "ForDebtPrv",
    "Domestic government debt": "DomDebtGov",
}
# In the order of the paper's rows.
BUDGET = """IncCur-DirTax IncCur-FacTax IncCur-ActTax IncCur-ComTax IncCur-ImpTax IncCur-ExpTax IncCur-TrnsfrDom
IncCur-TrnsfrFor IncCur-Total SpndCur-GovCon SpndCur-TrnsfrDom SpndCur-TrnsfrFor SpndCur-Total GovSav SpndCap-FixInv
GovSurp IncCap-NetDomFin IncCap-NetForFin"""
PAYMENTS = """InCur-Exports InCur-Trnsfr-NoGov InCur-Trnsfr-Gov InCur-FacInc InCur-RowSav InCur-Total OutCur-Imports
OutCur-Trnsfr-NoGov OutCur-Trnsfr-Gov OutCur-FacInc OutCur-Total InCap-NetForFin-NoGov InCap-NetForFin-Gov InCap-FDI
InCap-ChangeForRes InCap-Total"""


@pytest.fixture(scope="module")
def solved():
    return Case.sample("archetype", scenarios=True).run()


@pytest.fixture(scope="module")
def published(shared_data):
    with (shared_data / "archetype/published.csv").open() as file:
        return list(csv.DictReader(file))


def gaps(solved, published, table, indicator, codes, scale=1):
    rows = [row for row in published if row["table"] == table]
    pairs = (
        [(row, codes[row["item"]]) for row in rows if row["item"] in codes]
        if isinstance(codes, dict)
        else zip(rows, codes.split(), strict=False)
    )
    return np.array(
        [[scale * solved(indicator, name, code)[-1] - float(row[name]) for name in SCENARIOS] for row, code in pairs]
    )


def test_growth_and_unemployment(solved, published):
    growth = gaps(solved, published, "C.1", "macgrowth", MACRO)
    unemployment = gaps(solved, published, "C.1", "UERAT", {"Unemployment rate (%)": "f-lab"}, scale=100)
    both = np.abs(np.vstack([growth, unemployment]))
    assert both.shape == (11, 6)
    assert both.max() <= 0.10
    assert both.mean() <= 0.03


@pytest.mark.parametrize(
    ("table", "indicator", "codes", "rows", "tolerance"),
    [
        ("C.2", "macgdp", MACRO, 12, 0.2),
        ("C.2", "macgdp", DEBTS, 3, 1.0),
        ("C.3", "qvagrowth", {"Private": "act-prv", "Government": "act-gov", "Total": "total"}, 3, 0.10),
        ("C.4", "govgdp", BUDGET, 18, 0.2),
        ("C.5", "rowgdp", PAYMENTS, 16, 0.2),
    ],
    ids=["shares", "debts", "sectors", "budget", "payments"],
)
def test_other_tables(solved, published, table, indicator, codes, rows, tolerance):
    found = gaps(solved, published, table, indicator, codes)
    assert found.shape == (rows, 6)
    assert np.abs(found).max() <= tolerance


def test_poverty_and_wages_as_in_the_papers_text(solved):
    headcount = dict(zip(solved.years, solved("fgt0", "base", "total"), strict=True))
    assert (headcount[2017], headcount[2030]) == pytest.approx((44.6, 30.2), abs=0.15)
    assert solved("macgrowth", "base", "Wage")[-1] == pytest.approx(1.7, abs=0.05)
    assert solved.ratio("macreal", "pwe", "PrvCon")[3] == pytest.approx(1.037, abs=0.002)


def test_accounts_balance(solved):
    assert solved.scenarios == SCENARIOS
    assert_accounts_balance(solved)


def test_stopping_early_changes_no_earlier_year(solved):
    short = Case.sample("archetype", scenarios=True).run(to=2021)
    for indicator in solved:
        for scenario in SCENARIOS:
            np.testing.assert_array_equal(short(indicator, scenario), solved(indicator, scenario)[:7])


def test_the_archetype_grows_in_balance_under_dmod_2():
    solved = Case.sample("archetype").data(dmod=2).run()
    np.testing.assert_allclose(solved("macreal"), solved("macreal")[0] * 1.049 ** np.arange(16)[:, None], rtol=1e-9)

"""Jobs that go at a fixed wage are unemployment."""

import pytest

from tests.support.applications import Case, rows


def minimum_wage(case, index=1.05):
    return case.sim(facclossim={"wage": {"f-lab": 3}}, shocks=rows(("wage WF f-lab all all index 2017-2018", index)))


@pytest.mark.parametrize("has_base_rate", [True, False])
def test_unemployment_is_the_labour_force_without_a_job(has_base_rate):
    case = Case.sample("archetype")
    case = case if has_base_rate else case.data(unemp=None, facclos0={"f-lab": 1})
    solved = minimum_wage(case).run(to=2018)
    jobless = 1 - solved.total("QF", "wage", "f-lab") / solved("QFS", "wage", "f-lab")
    assert jobless[-1] > solved("UERAT", "base", "f-lab")[-1] + 0.02
    assert solved("UERAT", "wage", "f-lab") == pytest.approx(jobless, abs=1e-9)
    assert solved("UNEMPRAT", "wage") == pytest.approx(100 * jobless, abs=1e-7)
    table = next(table for title, table in solved.report("wagegrowth").items() if title.startswith("Unemployment"))
    assert table.loc["f-lab", "wage"] == pytest.approx(100 * jobless[-1])


def test_the_official_measure_loses_the_same_share_of_its_jobs():
    solved = minimum_wage(Case.sample("archetype").data(unemp={"f-lab": {"uerat200": 0.02}})).run(to=2018)
    jobs = solved.total("QF", "wage", "f-lab") / solved.total("QF", "base", "f-lab")
    assert 100 - solved("UNEMPRAT", "wage") == pytest.approx((100 - solved("UNEMPRAT", "base")) * jobs)


def test_unemployment_at_a_fixed_wage_can_be_a_target():
    case = minimum_wage(Case.sample("archetype"), 1.01)
    solved = case.sim(swaps=rows(("wage UERAT f-lab all all level TFP act-prv all 2018", 0.05))).run(to=2018)
    assert 1 - solved.total("QF", "wage", "f-lab")[-1] / solved("QFS", "wage", "f-lab")[-1] == pytest.approx(0.05)

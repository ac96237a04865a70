"""Import quotas and the parallel market for foreign exchange, on the archetype."""

import numpy as np
import pytest

from tests.support.applications import Case, assert_accounts_balance, rows

GOOD = "com-prv"


def archetype():
    return Case.sample("archetype")


def with_rent(account, amount):
    """Part of the tariff becomes a rent, which government still gets."""
    moves = [("tax-imp", GOOD, -amount), ("gov", "tax-imp", -amount), (account, GOOD, amount), ("gov", account, amount)]
    return archetype().data(ac=[account]).moving(*moves)


def test_a_quota_earns_a_rent_only_while_it_binds():
    case = archetype().sim(qmbarsim={"s": {GOOD: {"2016": 0.9, "2017": 1.2, "2018": 0.95}}})
    solved = case.run(to=2019)
    assert_accounts_balance(solved)
    assert list(solved("PRQMBAR", "s", GOOD) > 0) == [0, 1, 0, 1, 0]
    assert solved.ratio("QM", "s", GOOD)[[1, 3]] == pytest.approx([0.9, 0.95])


def test_a_quota_equals_the_tariff_that_lets_in_as_much():
    case = with_rent("prqmbar", 1).data(cmbar=[GOOD])
    quota = case.sim(qmbarsim={"s": {GOOD: {"2015": 0.9}}}).run(to=2015)
    rate = quota("PRQMBAR", "s", GOOD)[0]
    tariff = case.sim(qmbarsim={"s": {GOOD: {"2015": 2}}}, shocks=rows((f"s TM {GOOD} all all add 2015", rate))).run(
        to=2015
    )
    assert tariff("QA", "s") == pytest.approx(quota("QA", "s"))


def test_a_base_year_quota_follows_its_path_and_can_be_lifted():
    case = with_rent("prqmbar", 1).data(cmbar=[GOOD], qmbarindex0={GOOD: {"all": 1}})
    solved = case.sim(qmbarsim={"s": {GOOD: {"2016-2017": 2}}}).run(to=2017)
    assert_accounts_balance(solved)
    assert solved("QM", "base", GOOD) == pytest.approx(solved("QM", "base", GOOD)[0])
    assert (np.diff(solved("PRQMBAR", "base", GOOD)) > 0).all()
    assert list(solved("PRQMBAR", "s", GOOD) > 0) == [1, 0, 0]


def test_under_rowclos_4_the_premium_rises_only_at_the_ceiling():
    case = archetype().data(shroe000={GOOD: 1})
    case = case.sim(rowclossim={"s": {"2015": 4}}, pwesim={"s": {GOOD: {"all": {"2016": 0.9, "2017": 1.1}}}})
    solved = case.run(to=2017)
    assert_accounts_balance(solved)
    premium, rate = solved("PREXR", "s"), solved.ratio("REXR", "s")
    assert premium[1] > 1.05 and rate[1] == pytest.approx(1)
    assert rate[2] < 0.99 and premium[2] == pytest.approx(1)


def test_a_premium_on_all_trade_stands_in_for_the_official_rate():
    """Only nearly: transfers and loans still go at the official rate."""
    solved = archetype().sim(prexrsim={"s": {"2016": 1.2}}).run(to=2016)
    assert_accounts_balance(solved)
    assert solved.ratio("EXR", "s")[1] == pytest.approx(1 / 1.2, rel=0.05)


def test_the_base_year_premium_comes_from_the_sam():
    case = with_rent("prexr", 1).data(shrom000={GOOD: 0.6}, shroe000={GOOD: 1}, prexrindex0={"all": 1, "2016": 1.1})
    solved = case.run(to=2016)
    assert_accounts_balance(solved)
    imports = solved("SAM", "base", "row", GOOD)
    assert solved("PREXR") == pytest.approx((1 + 1 / (0.4 * imports[0])) * np.array([1, 1.1]))
    assert solved("SAM", "base", "prexr", GOOD) == pytest.approx((solved("PREXR") - 1) * 0.4 * imports)

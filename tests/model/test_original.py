"""Every figure that we have from the original IEEM. docs/validation.md says how they were obtained."""

import pytest

from benchmarks.original import CASES, GROUPS, compared

LARGEST_GAP, LARGEST_TAX_GAP = 0.03, 0.1
"""Percent in levels, and points in effects. Income tax clears the budget, and so absorbs our rule for trgovngov."""


@pytest.mark.parametrize("case", CASES)
def test_our_answers_are_the_originals(shared_data, case):
    job, table = compared(shared_data, case)
    assert not job.failures
    assert job.data.needed_safeguards == ()
    assert table.ours.notna().all()

    alike = table[table.kept == ""]
    assert set(GROUPS) <= set(alike.group)
    allowed = alike.indicator.map({"ty": LARGEST_TAX_GAP}).fillna(LARGEST_GAP)
    apart = alike[(alike.level > allowed) | (alike.effect > allowed)]
    assert apart.empty, apart.head().to_string()

    # The scenarios that we answer differently on purpose differ by what the docs say.
    gdp = table[table.indicator == "rgdpmp"].groupby("scenario")["level"].max()
    assert gdp.filter(["labour", "dqfs-lab"]).between(1, 2.3).all()
    assert (gdp.filter(["qgb2sim", "dkinsb2sim", "nffngb2sim"]) < 0.05).all()

    # The original's cost of emissions is ours over the GDP deflator, times a power of 1,000 from a wrong unit.
    theirs = table[table.i == ""].pivot_table("theirs", ["scenario", "year"], "indicator")
    cost = table[(table.i == "emival") & table.scenario.isin(alike.scenario)].set_index(["scenario", "year"])
    factor = (cost.theirs / cost.ours * theirs.gdpmp / theirs.rgdpmp)[cost.index]
    assert any((100 * abs(factor / unit - 1) < LARGEST_GAP).all() for unit in (1, 1e3, 1e6))

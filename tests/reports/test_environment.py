"""The environmental indicators of green-demo, against sums taken here from the long table and the inputs."""

import numpy as np
import pytest

from isim_py.data.money import dollars
from tests.support.applications import Case

GREEN = Case.sample("green-demo", scenarios=True)
SCENARIOS = ["co2-tax", "no-defor"]
TO = 2028


@pytest.fixture(scope="module")
def green():
    return GREEN.run(SCENARIOS, to=TO)


def given(name):
    return GREEN.contents["data"][name]


def members(name):
    return [key[0] for key in given(name)]


def paid(solved, scenario, receivers, payers):
    cells = zip(solved.keys("SAM"), solved("SAM", scenario).T, strict=True)
    return sum(amount for (row, column), amount in cells if row in receivers and column in payers)


def test_emissions_start_at_the_data_and_fall_under_a_carbon_tax(green):
    farming = sum(given("emiafolubase").values())
    energy = sum(tons for (_, source, _), tons in given("emibase").items() if source != "AFOLU")
    land = 125 * (400 - (5 * 30 + 12 * 50) / 17)  # the cleared forest becomes crop land and pasture, as 5 to 12
    assert green("emitot")[0] == pytest.approx([energy, farming, land, energy + farming + land])
    assert green("emitot", "co2-tax", "total") == pytest.approx(green.total("EMI", "co2-tax"))
    assert green.ratio("emitot", "co2-tax", "ENER")[-1] < 0.97


@pytest.mark.parametrize("scenario", ["base", "no-defor"])
def test_land_is_conserved_and_forest_falls_by_what_is_cleared(green, scenario):
    def land(row):
        return green("landusetot", scenario, row)

    assert land("total-lnd") == pytest.approx(land("total-lnd")[0])
    assert land("fornprod")[0] == pytest.approx(given("qfor0")["fornprod", "2020"])
    assert np.isnan(land("defornet")[0])
    assert land("defornet")[1:] == pytest.approx(-land("defor")[:-1], abs=1e-6)
    assert land("defornet-acc")[1:] == pytest.approx(-land("defor-acc")[:-1])
    assert (land("defor")[-1] == 0) == (scenario == "no-defor")


def test_water_use_starts_at_the_physical_data_and_adds_up_to_supply(green):
    for key, volume in given("watbase").items():
        assert green("watuse", "base", *key)[0] == pytest.approx(volume)
    assert green("watuse", "base", "f-water", "a-crops")[0] == pytest.approx(given("qfbase")["f-water", "a-crops"])
    assert green.total("watuse", "co2-tax", "c-water") == pytest.approx(green("QQ", "co2-tax", "c-water"))


def test_electricity_value_added_is_factor_cost_without_fuel(green):
    costs = members("f") + members("taxfact")
    earned = {a: paid(green, "co2-tax", costs, [a]) for a in members("aele")}
    for activity, amount in earned.items():
        assert green("elestruc", "co2-tax", activity, "VAnom") == pytest.approx(amount)
        assert green("elestruc", "co2-tax", activity, "shrTOT") == pytest.approx(100 * amount / sum(earned.values()))
        assert green("elestruc", "co2-tax", activity, "GDPshr") == pytest.approx(
            100 * amount / green("GDPMP", "co2-tax")
        )
    assert green.ratio("elestruc", "co2-tax", "a-renew", "shrTOT")[-1] > 1


def test_national_saving_is_what_residents_save(green):
    saved = green("SAVG", "co2-tax") + green.total("SAV", "co2-tax")
    deflator = green("GDPMP", "co2-tax") / green("RGDPMP", "co2-tax")
    assert green("macexpreal", "co2-tax", "GNSAV") == pytest.approx(saved / deflator)


def test_genuine_saving_in_the_base_year(green):
    row = dict(zip(green.keys("genuinesav"), green("genuinesav")[0], strict=True))
    forestry = members("afor")[0]
    rent = given("sam")["f-forest", forestry] / given("qfbase")["f-forest", forestry]
    assert row["DeplForStock",] == pytest.approx(green.total("QDEFOR")[0] * rent * 25.505, rel=1e-4)
    assert row["EmiVal",] == pytest.approx(green.total("EMI")[0] * 1000 * 30 / 1e6)  # thousands of tons; millions
    worn = sum(
        rate * green("PK", "base", f)[0] * green.total("KG" if f in members("fcapg") else "QF", "base", f)[0]
        for (f,), rate in given("deprcap").items()
    )
    assert row["DeprCap",] == pytest.approx(worn)
    assert row["GenuineSav",] == pytest.approx(row["GNSAV",] - row["DeplForStock",] - row["EmiVal",] - worn)


def test_halting_deforestation_adds_to_wealth(green):
    gains = green("genuinesav", "no-defor", "GenuineSav") - green("genuinesav", "base", "GenuineSav")
    assert green("wealth", "no-defor", "GenuineSav")[-1] == pytest.approx(gains.sum())
    assert gains.sum() > 0


def test_stopping_early_changes_no_row_of_the_long_table(green):
    keys = ["scenario", "indicator", "i", "j", "k", "year"]
    whole, short = (solved.table.set_index(keys)["value"] for solved in (green, GREEN.run(SCENARIOS, to=TO - 2)))
    earlier = whole[whole.index.get_level_values("year") <= TO - 2]
    assert set(short.index) == set(earlier.index)
    np.testing.assert_allclose(short, earlier[short.index], rtol=1e-13, atol=0)


@pytest.mark.parametrize(
    ("changes", "damage", "note"),
    [
        ({}, 0.03, None),
        ({"scaling": {"samto1": 1000}}, 0.03, "although samto1 is 1,000"),
        ({"units": None, "scaling": {"samto1": 1e9}}, 0.00003, None),
        ({"units": None, "scaling": {"samto1": 1000}}, 0, "Check units-sam, samto1"),
        ({"misc": None}, 0, "needs exrdol00"),
    ],
)
def test_emissions_are_valued_only_on_a_credible_scale(changes, damage, note):
    found = dollars(GREEN.data(**changes).job([], to=2020).data)
    assert found.damage == pytest.approx(damage)
    assert [note in text for text in found.notes] == ([True] if note else [])

"""A shocked solution against appendix A of the GEM-Core paper, written out here in its own primal form.

The product solves the dual, in ratios to the base year, so the two share no algebra.
"""

import numpy as np
import pytest

from tests.support.economies import random_economy

SHOCKS = {
    "pwmsim": {"s": {"c2": {"all": 1.15}}},
    "pwesim": {"s": {"c0": {"all": 1.08}}},
    "tmbsim": {"s": {"all": {"all": 0.5}}},
    "tvacbsim": {"s": {"all": {"all": {"all": 1.3}}}},
    "fprdbsim": {"s": {"lab1": {"all": 1.05}}},
}


@pytest.fixture(scope="module")
def economy():
    case = random_economy(7).data(
        makeelas={"all": "INF"},
        options={"capital_owners": 2},
        prodelas={"a0": 1, "a2": 0},
        tradelas={"c1": {"sigma_q": 1, "sigma_x": 1, "eta_e": -3}, "c2": {"sigma_q": 0, "sigma_x": 0}},
        ced=["c1"],
    )
    solved = case.sim(**SHOCKS).run()

    def value(name, *key, year=2):
        """Zero for a flow that does not exist."""
        return solved(name, "s", *key)[year] if name in solved and key in solved.keys(name) else 0.0

    def base(name, *key):
        return solved(name, "base", *key)[0]

    def labels(name, place=0):
        return list(dict.fromkeys(key[place] for key in solved.keys(name)))

    return case.contents["data"], solved, value, base, labels


def ces(shares, ratios, sigma):
    """The aggregate's ratio to the base year."""
    shares, ratios = np.array(shares) / sum(shares), np.array(ratios)
    if sigma == 0:
        assert ratios == pytest.approx(ratios[0])
        return ratios[0]
    rho = 1 / sigma - 1
    return np.prod(ratios**shares) if sigma == 1 else (shares @ ratios**-rho) ** (-1 / rho)


def test_production(economy):
    data, solved, x, x0, labels = economy
    for a in labels("QA"):
        factors, sigma = [f for f, user in solved.keys("QF") if user == a], data["prodelas"][a, "sigma_va"]
        efficient = [x("QF", f, a) * x("FPRDA", f, a) / x0("QF", f, a) for f in factors]
        costs = [x0("WFA", f, a) * x0("QF", f, a) for f in factors]
        activity = x("QA", a) / x0("QA", a)
        assert activity == pytest.approx(x("TFP", a) * ces(costs, efficient, sigma))  # PRD-1
        for f in factors:  # PRD-2
            price = x("PVA", a) / (x("WFA", f, a) / x0("WFA", f, a))
            wanted = price**sigma * (x("TFP", a) * x("FPRDA", f, a)) ** (sigma - 1) * activity
            assert x("QF", f, a) / x0("QF", f, a) == pytest.approx(wanted)
        inputs = [c for c, user in solved.keys("QINT") if user == a]
        assert [x("QINT", c, a) / x0("QINT", c, a) for c in inputs] == pytest.approx([activity] * len(inputs))  # PRD-4
        materials = sum(x("PQD", c, a) * x("QINT", c, a) for c in inputs)
        assert x("PVA", a) * x("QVA", a) == pytest.approx(
            x("PA", a) * (1 - x("TA", a)) * x("QA", a) - materials
        )  # PRD-6
        assert x("PA", a) * x("QA", a) == pytest.approx(
            sum(x("QXAC", a, c) * x("PX", c) for c in labels("QX"))
        )  # PRD-7
    for c in labels("QX"):
        assert x("QX", c) == pytest.approx(sum(x("QXAC", a, c) for a in labels("QA")))  # PRD-5


def test_tfp_follows_public_capital_and_openness(economy):
    data, solved, x, x0, labels = economy
    weights = {a: data["mtfp"][a, "capg"] * x0("QVA", a) for a in labels("QA")}
    for a in labels("QA"):  # PRD-3, against base, whose exogenous part is the same
        eta = 0.15 * weights[a] / sum(weights.values()) * x0("KG", "capg") / x0("QVA", a)
        expected = solved.ratio("KG", "s", "capg") ** eta * solved.ratio("TRDGDP", "s") ** (0.1 if a == "a0" else 0)
        assert solved.ratio("TFP", "s", a) == pytest.approx(expected)
    trade = sum(x0("PWE", c, "row") * x("QE", c) for c in labels("QE")) + sum(
        x0("PWM", c, "row") * x("QM", c) for c in labels("QM")
    )
    assert x("TRDGDP") == pytest.approx(trade / x("RGDPMP"))  # TRD-14


def test_factor_markets(economy):
    data, solved, x, x0, labels = economy
    curve = (x("CPI") / x0("CPI")) * (x("UERAT", "lab1") / x0("UERAT", "lab1")) ** data["unemp"]["lab1", "eta_wf"]
    assert x("WF", "lab1") == pytest.approx(x0("WF", "lab1") * curve)  # PRD-9
    assert x("UERAT", "lab2") == data["unemp"]["lab2", "uerat00"]  # PRD-8
    for f in ("lab1", "lab2"):  # PRD-11
        assert solved.total("QF", "s", f)[2] == pytest.approx((1 - x("UERAT", f)) * solved.total("QFINS", "s", f)[2])
    earned = sum(x("WF", "lab1") * x("WFDIST", "lab1", a) * x("QF", "lab1", a) for a in labels("QA"))
    assert x("YF", "lab1") == pytest.approx(earned + x("TRNSFR", "lab1", "row"))  # PRD-12
    force = solved.total("QFS", "s", "lab1") + solved.total("QFS", "s", "lab2")
    assert force / force[0] == pytest.approx(solved("POP", "s", "agelab") / x0("POP", "agelab"))


def test_trade(economy):
    data, solved, x, x0, labels = economy

    def hat(name, *key):
        return x(name, *key) / x0(name, *key)

    for c in set(labels("QM")) & set(labels("QD")):
        sigma = data["tradelas"][c, "sigma_q"]
        values = [x0("PM", c) * x0("QM", c), x0("PDD", c) * x0("QD", c)]
        assert hat("QQ", c) == pytest.approx(ces(values, [hat("QM", c), hat("QD", c)], sigma))  # TRD-4
        assert hat("QM", c) / hat("QD", c) == pytest.approx((hat("PDD", c) / hat("PM", c)) ** sigma)  # TRD-6
        assert x("PQS", c) * x("QQ", c) == pytest.approx(x("PDD", c) * x("QD", c) + x("PM", c) * x("QM", c))  # TRD-7
    for c in labels("QE"):
        sigma = data["tradelas"][c, "sigma_x"]
        assert hat("QX", c) == pytest.approx(
            ces([x0("QE", c), x0("QD", c)], [hat("QE", c), hat("QD", c)], -sigma)
        )  # TRD-9
        assert hat("QE", c) / hat("QD", c) == pytest.approx((hat("PE", c) / hat("PDS", c)) ** sigma)  # TRD-11
    only_imported = labels("QM")[-1]
    assert x("QQ", only_imported) == pytest.approx(x("QM", only_imported))  # TRD-5
    for c, d in solved.keys("PQD"):  # TRD-8
        assert x("PQD", c, d) == pytest.approx(
            x("PQS", c) * (1 + x("TQ", c)) * (1 - x("SUBC", c, d)) * (1 + x("TVAC", c, d))
        )
    trend = np.prod([1 + data["gdpgrw"][year,] for year in ("2021", "2022")])
    assert hat("QE", "c1") == pytest.approx(trend * hat("PWE", "c1", "row") ** -3)


def test_border_prices_carry_fixed_margins(economy):
    data, _, x, x0, labels = economy
    service = next(c for c, buyer in data["sam"] if buyer == "marg-m")
    for c in labels("QM"):  # TRD-2
        icm = data["sam"]["marg-m", c] / x0("PQD", service, "marg-m") / x0("QM", c)
        border = (1 + x("TM", c, "row")) * x("EXR") * x("PWM", c, "row")
        assert x("PM", c) == pytest.approx(border + x("PQD", service, "marg-m") * icm)
    for c in labels("QE"):  # TRD-1
        ice = data["sam"]["marg-e", c] / x0("PQD", service, "marg-e") / x0("QE", c)
        border = (1 - x("TE", c, "row")) * x("EXR") * x("PWE", c, "row")
        assert x("PE", c) == pytest.approx(border - x("PQD", service, "marg-e") * ice)


def test_households(economy):
    data, solved, x, x0, labels = economy
    for h in labels("EH"):
        goods, people = [c for c, buyer in solved.keys("QH") if buyer == h], x("POP", h)
        weighted = {c: data["leselas"][c, h] * data["sam"][c, h] for c in goods}
        beta = {c: weighted[c] / sum(weighted.values()) for c in goods}
        gamma = {
            c: (x0("QH", c, h) + beta[c] * x0("EH", h) / x0("PQD", c, h) / data["frisch"][h,]) / x0("POP", h)
            for c in goods
        }
        left = x("EH", h) / people - sum(x("PQD", c, h) * gamma[c] for c in goods)
        for c in goods:  # INS-8
            assert x("QH", c, h) == pytest.approx(people * (gamma[c] + beta[c] * left / x("PQD", c, h)))
        given = sum(x("TRII", other, h) for other in labels("TRII"))
        assert x("EH", h) == pytest.approx((1 - x("TY", h)) * x("YI", h) - x("SAV", h) - given)  # INS-7
    assert x("SAV", "h1") == pytest.approx(x("MPS", "h1") * (1 - x("TY", "h1")) * x("YI", "h1"))  # INS-5
    at_home = x("YF", "cap") - x("TRNSFR", "row", "cap")
    assert x("YIF", "firm", "cap") == pytest.approx(x("SHIF", "firm", "cap") * at_home)  # INS-2


def test_capital_accumulation(economy):
    _, solved, x, _, labels = economy
    users = [a for f, a in solved.keys("QF") if f == "cap"]
    new, installed = x("DKINS", "ngovz", "cap") + x("DKINS", "rowz", "cap"), sum(x("QF", "cap", a) for a in users)
    for a in users:
        allocated = new * x("QF", "cap", a) / installed * (1 + 0.5 * (x("WFA", "cap", a) / x("WFAVG", "cap") - 1))
        assert x("DKA", "cap", a) == pytest.approx(allocated)  # INV-10
        assert x("QF", "cap", a, year=3) == pytest.approx(0.95 * x("QF", "cap", a) + allocated)  # INV-11
    assert x("KG", "capg", year=3) == pytest.approx(0.97 * x("KG", "capg") + x("DKINS", "govz", "capg"))  # INV-7
    assert x("DKINS", "rowz", "cap") == pytest.approx(x("EXR") * x("FDI", "cap") / x("PK", "cap"))  # INV-5
    assert x("INVG") == pytest.approx(x("YG") - x("EG") + x("RNDFG") * x("CPI") + x("NFFG") * x("EXR"))  # INV-1
    saved = sum(x("SAV", i) for i in labels("SAV"))
    held = 0.95 * x("QFINS", "firm", "cap") + x("DKINS", "ngovz", "cap") * x("SAV", "firm") / saved
    at_home = 0.95 * installed + x("DKINS", "ngovz", "cap")
    assert x("SHIF", "firm", "cap", year=3) == pytest.approx(held / at_home)  # INV-7 and INS-1


def test_nested_value_added_with_one_elasticity_equals_a_flat_nest():
    flat = random_economy(8).sim(**SHOCKS)
    sigma = {a: value for (a, _), value in flat.contents["data"]["prodelas"].items()}
    nested = flat.data(
        ac=["work", "other"],
        f=["work", "other"],
        f1=["other", "cap"],
        mf2f1={"work": ["other"], "land": ["other"]},
        mf3f2={"lab1": ["work"], "lab2": ["work"]},
        prodelas2={a: {"other": value} for a, value in sigma.items()},
        prodelas3={a: {"work": value} for a, value in sigma.items()},
    )
    same, different = nested.run(), nested.data(prodelas3={"all": {"work": 5}, "a1": {"work": 5}}).run()
    np.testing.assert_allclose(same("QF", "s"), flat.run()("QF", "s"), rtol=1e-9)
    assert different("QF", "s", "lab1", "a1")[1] != pytest.approx(same("QF", "s", "lab1", "a1")[1], rel=1e-3)

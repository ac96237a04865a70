"""The teaching model against its paper's equations, written out here in levels."""

import math

import numpy as np
import pytest

from isim_py.schema.output_units import MONEY, PRICE
from isim_py.topics.teaching import symbols as teaching
from isim_py.workbook.closed import ClosedBook
from tests.support.applications import Case, assert_accounts_balance, rows
from tests.support.commands import isim

BOLIVIA = Case.sample("teaching")
FINITE = {"sigmap": 0.3, "sigmav": 0.8, "sigmak": 0.5, "sigmam": 2.5, "sigmax": 1.5, "epse": 6, "omegaf": 0.4}
MACRO = {"sigmag": 0.7, "sigmai": 0.4, "omegal": 0.3, "omegak": 2}
EVERY_SHOCK = {
    "tm": ("agr", 0.2, "XM agr -"),
    "te": ("agr", 0.1, "ES agr -"),
    "tp": ("agr", 0.1, "XP agr -"),
    "itp": ("agr other", 0.2, "PND other +"),
    "itc": ("agr", 0.2, "XAc agr -"),
    "itg": ("other", 0.2, "PG +"),
    "iti": ("agr", 0.2, "XAi agr -"),
    "wpebar": ("agr", 1.1, "ES agr +"),
    "wpm": ("other", 1.1, "XM other -"),
    "savf": ("", 500, "XI +"),
    "er": ("", 1.1, "W +"),
    "lambdal": ("agr", 1.1, "XP agr +"),
    "lambdak": ("other", 1.1, "XP other +"),
    "lambdaf": ("other", 1.1, "RGDP +"),
}


def elastic(macro=MACRO, **changes):
    return BOLIVIA.data(keyelas={"agr": FINITE | changes, "all": FINITE | changes}, macroelas=macro)


def shocked(case, scenario_of):
    return case.sim(**{name: rows((f"{scenario_of(name)} {at}", size)) for name, (at, size, _) in EVERY_SHOCK.items()})


def test_every_exogenous_variable_of_table_2_does_its_job():
    assert set(EVERY_SHOCK) == {symbol.name for symbol in teaching.SIM_SYMBOLS}
    solved = shocked(elastic(), lambda name: name).run()
    assert_accounts_balance(solved)
    for name, (_, _, expected) in EVERY_SHOCK.items():
        variable, *key, sign = expected.split()
        assert (solved.ratio(variable, name, *key)[0] - 1) * int(f"{sign}1") > 1e-4, name


def test_the_papers_equations_hold():
    taxed = [("other", "gov", -90), ("trad-agr", "gov", 90), ("trad-agr", "row", -90), ("other", "row", 90)]
    case = elastic().moving(*[(row.replace("other", "formal"), column, x) for row, column, x in taxed])
    solved = shocked(case, lambda _: "s").run()
    assert sum(len(one.residuals[0]) for one in solved._outcome.equations) == 2 * (30 + 2) + 22

    class Values:
        def __init__(self, scenario):
            self.scenario = scenario

        def __getattr__(self, name):
            found = dict(zip(solved.keys(name), np.atleast_1d(solved(name, self.scenario)[0]), strict=True))
            sectors = ("agr", "other")
            if len(next(iter(found))) == 2:
                return np.array([[found[i, j] for j in sectors] for i in sectors])
            return found[()] if () in found else np.array([found[c,] for c in sectors])

    o, v, e = Values("base"), Values("s"), FINITE | MACRO
    agree = lambda left, right: left == pytest.approx(right, rel=1e-9)  # noqa: E731

    def nest(sigma, whole, *parts):
        """Share parameters from the base year; then the demands and the dual price. Parts are (q, p, λ)."""
        (Q0, P0), (Q, P) = whole(o), whole(v)
        total = 0
        for part in parts:
            (q0, p0, _), (q, p, efficiency) = part(o), part(v)
            alpha = q0 / Q0 * (p0 / P0) ** sigma
            assert agree(q, alpha * efficiency ** (sigma - 1) * (P / p) ** sigma * Q)
            total = total + alpha * (p / efficiency) ** (1 - sigma)
        assert agree(P, (total if np.ndim(P) else total.sum()) ** (1 / (1 - sigma)))

    nest(e["sigmap"], lambda x: (x.XP, x.PX), lambda x: (x.ND, x.PND, 1), lambda x: (x.VA, x.PVA, 1))
    nest(e["sigmav"], lambda x: (x.VA, x.PVA), lambda x: (x.Ld, x.W, x.lambdal), lambda x: (x.KF, x.PKF, 1))
    nest(e["sigmak"], lambda x: (x.KF, x.PKF), lambda x: (x.Kd, x.R, x.lambdak), lambda x: (x.Fd, x.PF, x.lambdaf))
    nest(e["sigmag"], lambda x: (x.XG, x.PG), lambda x: (x.XAg, (1 + x.itg) * x.PA, 1))
    nest(e["sigmai"], lambda x: (x.XI, x.PI), lambda x: (x.XAi, (1 + x.iti) * x.PA, 1))
    nest(e["sigmam"], lambda x: (x.XA, x.PA), lambda x: (x.XDd, x.PD, 1), lambda x: (x.XM, x.PM, 1))
    nest(-e["sigmax"], lambda x: (x.XP, x.PP), lambda x: (x.XDs, x.PD, 1), lambda x: (x.ES, x.PE, 1))
    nest(-e["omegak"], lambda x: (x.TKs, x.TR), lambda x: (x.Ks, x.R, 1))
    mu = np.array([0.6, 1]) * o.PA * o.XAc / o.YD
    theta, price = o.XAc - mu * o.Sh / (1 - mu.sum()) / o.PA, (1 + v.itc) * v.PA
    assert agree(v.XAc, theta + mu * ((1 - v.kappa) * v.YH - v.P * 2888 - price @ theta) / price)
    assert agree(v.PND, ((o.XAp / o.ND) * (1 + v.itp) * v.PA[:, None]).sum(axis=0))
    assert agree(v.PP, (1 + v.tp) * v.PX) and agree(v.PE, v.er * v.WPE / (1 + v.te))
    assert agree(v.ED, o.ED * (v.wpebar / v.WPE) ** e["epse"])
    assert agree(v.Ls, o.Ls * (v.W / v.P) ** e["omegal"]) and agree(v.Fs, o.Fs * (v.PF / v.P) ** e["omegaf"])
    assert agree(v.Sg / v.P, o.Sg) and agree(v.WPE @ v.ED + v.savf, v.wpm @ v.XM)


@pytest.mark.parametrize("name", [*FINITE, *MACRO])
def test_elasticities_of_one_and_infinity_are_the_limits(name):
    def output(value):
        case = elastic(MACRO | {name: value}) if name in MACRO else elastic(**{name: value})
        return case.sim(tm={"s": {"all": 0.03}}).run().ratio("XP", "s")[0] - 1

    assert output(1) == pytest.approx(output(1 + 1e-6), abs=1e-8)
    assert output(math.inf) == pytest.approx((10 * output(1e7) - output(1e6)) / 9, abs=1e-7)  # the gap goes as 1/σ


def test_twelve_sectors_are_homogeneous():
    producers = [account for account, group in BOLIVIA.contents["data"]["aggmat"] if group in ("agr", "other")]
    case = BOLIVIA.data(sectors=None, keyelas=None).data(sectors=producers, keyelas={"all": FINITE | {"eta": 0.9}})
    for account in producers:
        case = case.without("aggmat", account).data(aggmat={account: [account]})
    solved = case.sim(er={"double": 2}, tm={"free": {"all": 0}}).run()
    assert len(solved.keys("XP")) == 12
    assert_accounts_balance(solved)
    for name, output in teaching.OUTPUTS.items():
        factor = 2 if output.unit in (MONEY, PRICE) else 1
        assert solved(name, "double") == pytest.approx(factor * solved(name), rel=1e-9, abs=1e-7), name


def test_depreciation_comes_out_of_saving():
    assert BOLIVIA.data(deprinc=2000).run()("Sh")[0] - BOLIVIA.run()("Sh")[0] == pytest.approx(888)


@pytest.mark.parametrize(
    ("case", "sheet", "words"),
    [
        (BOLIVIA.without("aggmat", "mining"), "aggmat", "does not say where the account mining goes"),
        (BOLIVIA.data(sectors=["spare"]), "sectors", "no account goes to the sector spare"),
        (BOLIVIA.data(keyelas={"all": {"eta": 1.5}}), "keyelas", "no subsistence level fits"),
        (BOLIVIA.data(macroelas=None).data(macroelas={"sigmag": 0, "sigmai": 0, "omegal": 0}), "macroelas", "omegak"),
        (BOLIVIA.data(dmod=1), "dmod", "Teaching model has no input dmod"),
        (Case.sample("archetype").sim(er={"s": 2}), "er", "GEM-Core has no input er"),
    ],
)
def test_mistakes_are_flagged(case, sheet, words):
    (finding,) = case.check()
    assert finding.cells[0].sheet == sheet and words in finding.problem


def test_the_model_sheet(tmp_path):
    isim("new", tmp_path / "x", "--dataset", "teaching")
    assert isim("run", tmp_path / "x-sim.xlsx", "--scenario", "homogeneity", "--scenario", "full-trade").status == 0
    book = ClosedBook(tmp_path / "x-sim.xlsx")
    assert book.owned_sheets("reports")[:2] == ["Model", "Model full-trade"]
    assert book.grid("Model").at(2, 0).startswith("Homogeneity holds")
    lines = {row[0]: row for row in book.grid("Model full-trade").rows if row}
    assert lines["TradeY"][2:5] == [587, pytest.approx(0, abs=1e-7), pytest.approx(-100)]
    assert lines["PM(agr)"][6].strip() == "(33) PM = ER (1 + τm) WPM" and abs(lines["PM(agr)"][5]) < 1e-10
    assert abs(lines["WALRAS"][3]) < 1e-6
    assert lines["Total"][2] == pytest.approx(lines["agr"][len(lines["Account"]) - 1])

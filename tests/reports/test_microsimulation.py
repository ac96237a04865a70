"""Poverty approach 4 in a family with no banks, against a calculation record by record."""

import numpy as np
import pytest

from isim_py.data.survey import SurveyError, survey_in_file
from tests.support.applications import Case

SOURCES = ["f-lab-rural", "f-lab-urban", "f-cap", "transfers"]


def surveyed(records):
    homes = {name: ["h-rural" if record.get("rural") else "h-urban"] for name, record in records.items()}
    return Case.sample("green-demo").data(povmodule={"approach": 4, "welfareindex": 1}, hhdsurvey=records, mobsh=homes)


@pytest.mark.parametrize("seed", range(2))
def test_each_source_moves_with_the_model(seed):
    random = np.random.default_rng(seed)
    incomes, weights, is_rural = random.lognormal(1, 1, (60, 4)), random.uniform(1, 5, 60), random.random(60) < 0.4
    lines = np.where(is_rural, 14.0, 18.0)
    records = {
        f"r{n}": {"popwt": weights[n], "povline": lines[n], **dict(zip(SOURCES, incomes[n], strict=True))}
        | ({"rural": 1} if is_rural[n] else {})
        for n in range(60)
    }
    solved = surveyed(records).sim(pwesim={"s": {"c-crops": {"all": {"2021-2023": 1.3}}}}).run(to=2023, warnings=True)

    def growth(name, *key):
        return solved(name, "s", *key)[-1] / solved(name, "base", *key)[0]

    for n, h in enumerate(np.where(is_rural, "h-rural", "h-urban")):
        bought = {c: solved("SAM", "base", c, h)[0] for c, d in solved.keys("QH") if d == h}
        prices = sum(spent * growth("PQD", c, h) for c, spent in bought.items()) / sum(bought.values())
        for place, source in enumerate(SOURCES):
            payer = "gov" if source == "transfers" else source
            earner = h if (h, payer) in solved.keys("SAM") else ({"h-rural", "h-urban"} - {h}).pop()
            incomes[n, place] *= growth("SAM", earner, payer) / growth("POP", earner) / prices
        incomes[n] *= (1 - solved("TY", "s", h)[-1]) / (1 - solved("TY", "base", h)[0])
        weights[n] *= growth("POP", h)
    for area, members in (("rural", is_rural), ("urban", ~is_rural), ("total", is_rural | True)):
        y, w = incomes.sum(axis=1)[members], weights[members] / weights[members].sum()
        gaps, mean = np.maximum(1 - y / lines[members], 0), w @ y
        expected = {"fgt0": 100 * w @ (gaps > 0), "fgt1": 100 * w @ gaps, "fgt2": 100 * w @ gaps**2}
        expected |= {"gini": w @ np.abs(y[:, None] - y) @ w / (2 * mean), "theil": w @ (y / mean * np.log(y / mean))}
        assert {name: solved(name, "s", area)[-1] for name in expected} == pytest.approx(expected)


def test_a_file_gives_its_sources():
    survey = survey_in_file(
        "s.csv", b"id;popwt;povline;Rural;F-Cap;transfers\n1;2;5;1;3,5;\n2;1;5;;4;1\n", ["h"], SOURCES
    )
    assert (list(survey.columns["welfare"]), list(survey.is_rural)) == ([3.5, 5], [True, False])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("popwt,povline,f-cpa\n1,5,3", "f-cap"),
        ("popwt,povline,welfare,f-cap\n1,5,4,3", "line 2: welfare is 4, but the sources add up to 3"),
        ("popwt,povline,rural,f-cap\n1,5,2,3", "rural must be 1 or 0"),
        ("popwt,povline,welfare\n1,5,3", "no income by source"),
    ],
)
def test_a_bad_file_is_refused(text, words):
    with pytest.raises(SurveyError) as caught:
        survey_in_file("s.csv", text.encode(), ["h"], SOURCES)
    assert words in caught.value.problem + caught.value.remedy


def test_a_source_that_the_model_lacks_is_refused_at_its_cell():
    (finding,) = surveyed({"r1": {"popwt": 1, "povline": 5, "interest": 3}}).check()
    assert ('"interest" is no income' in finding.problem, finding.cells[0].sheet) == (True, "hhdsurvey")


def test_a_new_transfer_and_a_new_tax_reach_the_records():
    case = Case.sample("bolivia1997-finance").sim(
        dtrnsfrsim={"gift": {"employers": {"gov": {"1998": 1000}}}}, tyb2sim={"tax": {"informals": {"1998": 0.2}}}
    )
    solved = case.run(to=1998)
    assert solved.ratio("fgt1", "gift", "employers")[1] < 0.7
    assert solved.ratio("fgt1", "tax", "informals")[1] > 1.2

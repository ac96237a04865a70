"""Poverty headcount, gap and severity, from each household's welfare per head."""

from __future__ import annotations

import numpy as np
from scipy.special import ndtr, ndtri

from isim_py.data.dataset import Dataset
from isim_py.reports.series import Paths, Series

_WELFARE = {"income": "INCPC", "consumption": "CONPC"}


def poverty(data: Dataset, found: dict[str, Series], reference: dict[str, Series]) -> dict[str, Series]:
    """`reference` holds base alone, at least up to the year of the poverty data."""
    approach, welfare = (
        data.family.codes[option][int(data["povmodule"].get(option))].key for option in ("approach", "welfareindex")
    )
    surveyed = next((data.years.index(year) for year in data.inputs.members("tpovdata") if year in data.years), 0)
    rates: dict[str, dict[str, Paths]] = {}
    people: dict[str, Paths] = {}
    for h in data.households:
        growth = found[_WELFARE[welfare]][h] / reference[_WELFARE[welfare]][h][0, surveyed]
        people[h] = found["POP"][h]
        if approach == "survey":
            measures, weight = _from_survey(data, h, growth)
            people[h] = weight * people[h] / reference["POP"][h][0, surveyed]
        elif approach == "log-normal":
            measures = log_normal(data["povdata"].get(h, "p0"), data["povdata"].get(h, "gini"), growth)
        else:
            headcount = data["povdata"].get(h, "p0") * (1 + data["povdata"].get(h, "p0elas") * (growth - 1))
            measures = {"fgt0": np.clip(headcount, 0, 1)}
        for name, share in measures.items():
            rates.setdefault(name, {})[h] = 100 * share
    for by_household in rates.values():
        weights = np.array([people[h] for h in by_household])
        by_household["total"] = np.average(list(by_household.values()), axis=0, weights=weights)
    return {name: Series.of(by_household) for name, by_household in rates.items()}


def log_normal(headcount: float, gini: float, growth: Paths) -> dict[str, Paths]:
    """The distribution keeps its Gini while its mean is multiplied by `growth`."""
    sigma = np.sqrt(2) * ndtri((1 + gini) / 2)
    d = ndtri(headcount) - np.log(growth) / sigma
    mean_over_line = np.exp(sigma**2 / 2 - sigma * d)
    first_moment = mean_over_line * ndtr(d - sigma)
    second_moment = mean_over_line**2 * np.exp(sigma**2) * ndtr(d - 2 * sigma)
    return {"fgt0": ndtr(d), "fgt1": ndtr(d) - first_moment, "fgt2": ndtr(d) - 2 * first_moment + second_moment}


def _from_survey(data: Dataset, household: str, growth: Paths) -> tuple[dict[str, Paths], float]:
    """Every record's welfare grows with its household's. Also returns the records' total weight."""
    survey, homes = data["hhdsurvey"], data["mobsh"]
    records = [record for record in survey.labels() if len(data.households) == 1 or (record, household) in homes]
    weights, welfare = (np.array([survey.get(record, column) for record in records]) for column in ("popwt", "welfare"))
    measures = {}
    for column, ending in (("povline", ""), ("povline_ext", "_ext")):
        lines = np.array([survey.get(record, column) for record in records])
        if len(records) and lines.all():
            gaps = (np.maximum(1 - factor * welfare / lines, 0) for factor in growth.ravel())
            rates = np.array([[weights @ (gap > 0), weights @ gap, weights @ gap**2] for gap in gaps]) / weights.sum()
            measures |= {f"fgt{power}{ending}": rates[:, power].reshape(growth.shape) for power in range(3)}
    return measures, float(weights.sum())

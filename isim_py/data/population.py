"""How many people one unit of `pop0` stands for."""

from __future__ import annotations

import re

from isim_py.data.dataset import Dataset
from isim_py.data.money import dollars

_PERSONS = re.compile(
    r"(?:(thousand|million)s? (?:of )?)?(?:persons|people|workers|employees|jobs)|(thousand|million)s?", re.IGNORECASE
)
_SCALES = {"": 1.0, "thousand": 1e3, "million": 1e6}
_WORKERS_A_HEAD = (0.15, 0.75)
_DOLLARS_A_HEAD = (150, 200_000)
_PEOPLE = (1e4, 2e9)


def people_in_a_unit(data: Dataset) -> float:
    """0 if it is not known. Without `popto1` it is the unit of employment, provided that every check agrees."""
    if given := data["scaling"].get("popto1"):
        return given
    caption = _PERSONS.fullmatch(data.inputs.description("units-qlab", "units").strip())
    people = [data["pop0"].get(household, data.years[0]) for household in data.households]
    if not (caption and people and all(people)):
        return 0.0
    unit, labour = _SCALES[(caption[1] or caption[2] or "").lower()], data.inputs.members("flab")
    workers = sum(count for (factor, _), count in data["qfbase"].numbers.items() if factor in labour)
    gdp = 1e6 * dollars(data).millions * data.gdp
    checks = [(workers / sum(people), _WORKERS_A_HEAD), (unit * sum(people), _PEOPLE)]
    checks += [(gdp / (unit * sum(people)), _DOLLARS_A_HEAD)] if gdp else []
    is_sound = data["scaling"].get("qlabto1", default=unit) == unit
    return unit if is_sound and all(low <= value <= high for value, (low, high) in checks) else 0.0

"""Students, and the labour force that they become: MAMS 70 to 81.

This year's enrolment and labour force follow from last year's behaviour. Cycles run along `cycle`, and behaviours
along b.
"""

from __future__ import annotations

from isim_py.engine.array import Array, concatenated, stacked
from isim_py.model.builder import Builder, members
from isim_py.model.logistic import Logistic


def enrolment(m: Builder) -> None:
    if not (school := m.data.development).cycles:
        return
    enrolled, graduating = _given(m, "enrolled"), _given(m, "pass") * _graduating(m)
    entry = m.parameter("last_entry", _given(m, "g1entry"))
    people = m.POP.where(i=m.data.households)
    more_people = people.sum() / (people / m.population_shock).sum()
    cohort = m.series("popg1", 0.0, m.table("cohorts", "row t").at(row="popg1")) * more_people
    outsiders = m.series("qg1entncoh", enrolled, m.table("qg1entncoh", "cycle t"))
    promoted = m.parameter("promoted", _moved_up(m, _given(m, "grdcont") * graduating * enrolled))
    QENRNEW = m.define("QENRNEW", outsiders + entry * cohort + promoted)  # MAMS 72
    m.define("QENR", m.parameter("QENROLD", enrolled - QENRNEW.base) + QENRNEW)  # MAMS 73
    m.share("of_working_age", Array.ones("cycle", members(school.cycles[1:])))


def labour_force(m: Builder, base: Array) -> Array:
    """MAMS 81, for the labour that schooling supplies: last year's workers and leavers, and the young not in school."""
    school = m.data.development
    base = base.where(f=list(school.labour_of.values()))
    if not school.cycles:
        return base
    cohort = m.series("poplabent", 0.0, m.table("cohorts", "row t").at(row="poplabent"))
    not_in_school = (cohort - m.QENRNEW.where(cycle=school.cycles[1:2]).sum()).at_least(0)
    entrants = (m.table("labdata", "f column").at(column="shrlabent2") * not_in_school).on(base)
    return m.share("schooled_labour", m.parameter("carried_labour", base - entrants.base) + entrants)


def behaviour(m: Builder, services: Array, determinants: Array) -> Array:
    """Returns the primary completion rate. `determinants` are the logarithms of those that all cycles share."""
    school, QENR = m.data.development, m.QENR
    quality = m.define("EDUQUAL", (services.rename(service="cycle") / QENR).hat)  # MAMS 70

    def wage(labour: dict[str, str]) -> Array:
        return (Array.ones("cycle f", labour.items()) * m.WF.hat).by("cycle")

    ahead, before = (
        {cycle: pick(cycle) for cycle in school.cycles} for pick in (school.labour_ahead, school.labour_before)
    )
    own = stacked("x", {"quality": quality.log(), "premium": (wage(ahead) / wage(before)).log()})
    # Whether to go on depends on the next cycle.
    decides = Array.ones(
        "b cycle at", ((b, c, school.next_cycle[c] if b == "grdcont" else c) for b, c in school.behaviours)
    )
    curves = Logistic("b cycle", school.schooling_curves)
    index = (curves.weights * decides * own.rename(cycle="at")).by("b", "cycle")
    rates = m.variable("schooling_rates", curves.base)
    m.equation(
        "student behaviour", rates, curves.at(index + (curves.weights * determinants).by("b", "cycle"))
    )  # 74, 75

    entering, passing, continuing = (rates.at(b=b) for b in ("g1entry", "pass", "grdcont"))
    repeating = (1 - passing) * _given(m, "rep").on(passing) / (1 - passing.base)  # MAMS 76
    years = _given(m, "years")
    graduating = passing / years * (_graduating(m) * years) ** ((1 - passing) / (1 - passing.base))  # MAMS 77
    shares = {
        "rep": repeating,
        "dropout": 1 - passing - repeating,
        "grdcyc": graduating,
        "contcyc": passing - graduating,  # MAMS 78
        "grdexit": 1 - continuing.on(passing),
    }
    m.define("SHREDU", concatenated([rates, stacked("b", shares)]))

    m.carry("QENROLD", (shares["contcyc"] + repeating) * QENR)  # MAMS 71
    m.carry("promoted", _moved_up(m, continuing * graduating * QENR))
    m.carry("last_entry", entering)
    _leavers(m, shares["grdexit"] * graduating * QENR, shares["dropout"] * QENR)

    # MAMS 79: the cohort that graduates now decided to enter, and then passed every grade.
    grades, passed = int(float(years.at(cycle=school.cycles[0]))), passing.at(cycle=school.cycles[0])
    entered = m.lagged("past_entry", entering.sum(), grades).at(lag=str(grades))
    return entered * passed * m.lagged("past_pass", passed, grades - 1).log().sum().exp()


def _leavers(m: Builder, graduates: Array, dropouts: Array) -> None:
    school, seeking_work = m.data.development, _given(m, "shrlabent")
    with_diploma = Array.ones("cycle f", school.labour_of.items()) * graduates
    without = Array.ones("cycle f", ((cycle, school.labour_before(cycle)) for cycle in school.cycles)) * dropouts
    retiring = m.table("labdata", "f column").at(column="retire").on(m.schooled_labour)
    m.carry("carried_labour", (1 - retiring) * m.schooled_labour + (seeking_work * (with_diploma + without)).by("f"))

    out_of_school = m.POP.at(i="agelab") - (m.of_working_age * m.QENR).sum()
    m.define("LABPARTRAT", m.QFS.where(f=m.data.inputs.members("flab")).sum() / out_of_school)  # MAMS 80


def _given(m: Builder, column: str) -> Array:
    return m.table("edudata", "cycle column").at(column=column)


def _graduating(m: Builder) -> Array:
    """Of those who pass. By default students are spread evenly over the grades."""
    given, years = _given(m, "shrgrdcyc"), _given(m, "years")
    return given + (1 / years).without(cycle=given.labels("cycle"))


def _moved_up(m: Builder, students: Array) -> Array:
    return (Array.ones("cycle next", m.data.development.next_cycle.items()) * students).by("next").rename(next="cycle")

"""Each scenario in sentences: what is done, how it is paid for, what follows, and who gains and loses most."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from isim_py.data.choices import Choices
from isim_py.data.general_shocks import swaps
from isim_py.data.policies.words import how_it_is_paid, what_is_done
from isim_py.data.scenario_words import Line
from isim_py.reports.outcome import Outcome
from isim_py.reports.summary_figures import SummaryFigures
from isim_py.schema.record_sheets import POLICIES
from isim_py.schema.symbol import ALL, BASE, Symbol
from isim_py.schema.units import WEIGHT
from isim_py.wording import listed

_MOST_SHOCKS = 4
_VISIBLE = 0.05
"""A smaller change would be printed as 0.0."""

# By the signs of the changes in GDP and in consumption.
_MAIN_EFFECT = {
    (1, 1): "In {year}, GDP is {gdp}% higher than in base, and household consumption {consumption}% higher.",
    (1, -1): "In {year}, GDP is {gdp}% higher than in base, but household consumption is {consumption}% lower.",
    (-1, 1): "In {year}, GDP is {gdp}% lower than in base, but household consumption is {consumption}% higher.",
    (-1, -1): "In {year}, GDP is {gdp}% lower than in base, and household consumption {consumption}% lower.",
    (1, 0): "In {year}, GDP is {gdp}% higher than in base, and household consumption is about the same.",
    (-1, 0): "In {year}, GDP is {gdp}% lower than in base, and household consumption is about the same.",
    (0, 1): "In {year}, GDP is about as in base, and household consumption is {consumption}% higher.",
    (0, -1): "In {year}, GDP is about as in base, and household consumption is {consumption}% lower.",
    (0, 0): "In {year}, GDP and household consumption are about as in base.",
}
# By row: the least change that is worth a sentence, and the sentences for a rise and for a fall.
_OTHER_EFFECTS = {
    "emissions": (2, "Emissions are {size:.0f}% higher.", "Emissions are {size:.0f}% lower."),
    "energy": (2, "Emissions from energy are {size:.0f}% higher.", "Emissions from energy are {size:.0f}% lower."),
    "forest": (1, "There is {size:.0f}% more natural forest.", "There is {size:.0f}% less natural forest."),
    "jobs": (0.5, "There are {size:.1f}% more jobs.", "There are {size:.1f}% fewer jobs."),
    "poor": (1, "About {people:,.0f} more people are poor.", "About {people:,.0f} fewer people are poor."),
    "poverty": (0.1, "The poverty rate is {size:.1f} points higher.", "The poverty rate is {size:.1f} points lower."),
    "debt": (2, "{debt} is {size:.0f} points of GDP higher.", "{debt} is {size:.0f} points of GDP lower."),
}
# By whether any gains, and whether any loses.
_SECTORS = {
    (True, True): "The sector that gains most is {winner} ({gain}), and the one that loses most is {loser} ({loss}).",
    (True, False): "The sector that gains most is {winner} ({gain}), and none loses.",
    (False, True): "The sector that loses most is {loser} ({loss}), and none gains.",
}
_HOUSEHOLDS = {
    (True, True): "Consumption per head rises most for {winner} ({gain}), and falls most for {loser} ({loss}).",
    (True, False): "Consumption per head rises most for {winner} ({gain}), and falls for no group of households.",
    (False, True): "Consumption per head falls most for {loser} ({loss}), and rises for no group of households.",
}


def description(outcome: Outcome, scenario: str) -> str:
    return outcome.data.inputs.description(scenario, "sim") or ("The reference run" if scenario == BASE else scenario)


def about_base(figures: SummaryFigures) -> list[str]:
    outcome, first, last = figures.outcome, figures.measures.first, figures.last
    sentences = []
    if last > first:
        gdp = outcome.series["macreal"]["GDPMP"][0]
        growth = 100 * ((gdp[last] / gdp[first]) ** (1 / (last - first)) - 1)
        sentences.append(f"GDP grows by {growth:.1f}% a year from {outcome.years[first]} to {outcome.years[last]}.")
    if not figures.is_compared:
        return [*sentences, *_budget(outcome, BASE), "No other scenario has results, so this page shows base alone."]
    return [*sentences, "Each scenario below is compared with this run in the same year."]


def what_changes(outcome: Outcome, scenario: str) -> list[str]:
    """What is done, and how it is paid for."""
    data, closure = outcome.data, outcome.closure(scenario)
    policies = [one.policy for one in data.inputs.policies_of(scenario)]
    paid = list(dict.fromkeys(filter(None, map(how_it_is_paid, policies))))
    sentences = []
    for policy in policies:
        sentences += [what_is_done(data, policy), how_it_is_paid(policy) if len(paid) > 1 else ""]
    lines = [
        line
        for line in outcome.lines(scenario)
        if line.symbol is not POLICIES and line.symbol.name.removesuffix("sim") not in closure
    ]
    shocks = [f"{line.text}." for line in lines if not _picks_what_adjusts(line)]
    sentences += shocks[:_MOST_SHOCKS]
    if len(shocks) > _MOST_SHOCKS:
        sentences.append(f"It has {len(shocks)} shocks in all, which the Scenario Manager lists.")
    if not sentences:
        sentences.append("It has no policy and no shock.")
    if any(swap.scenario in (scenario, ALL) for swap in swaps(data.inputs)):
        sentences.append("An instrument adjusts to meet each target.")
    if not paid or any(not policy.paid_by for policy in policies) or shocks:
        paid = _budget(outcome, scenario) + paid * any(policy.kind.is_target for policy in policies)
    elif len(paid) > 1:
        paid = []
    picked = _what_adjusts(outcome, [line for line in lines if _picks_what_adjusts(line)])
    return list(dict.fromkeys(filter(None, [*sentences, *paid, *picked])))


def _picks_what_adjusts(line: Line) -> bool:
    symbol = line.symbol
    return isinstance(symbol, Symbol) and symbol.name.endswith("01sim") and symbol.unit == WEIGHT


def _what_adjusts(outcome: Outcome, lines: Sequence[Line]) -> list[str]:
    """One sentence for each sheet, without the weights."""
    items: dict[str, list[str]] = {}
    for line in lines:
        picked = (key[1] for key in line.keys if outcome.data[line.symbol.name].get(*key))
        items.setdefault(line.symbol.title, []).extend(map(outcome.name, picked))
    return [f"{title}: {listed(names)}." for title, names in items.items() if names]


def _budget(outcome: Outcome, scenario: str) -> list[str]:
    instrument = outcome.closure(scenario).get("govclos")
    return [f"The budget is balanced by {instrument}."] if instrument else []


def other_closures(outcome: Outcome, scenario: str) -> list[str]:
    """Where they differ from base's. The budget's is here only if a policy's own financing hides it."""
    data, usual, own = outcome.data, outcome.closure(BASE), outcome.closure(scenario)
    said = " ".join(what_changes(outcome, scenario))
    typed = [[Choices(data, name).typed_closure("govclos", year) for year in data.years] for name in (None, scenario)]
    is_typed = any(one and other and one.key != other.key for one, other in zip(*typed, strict=True))
    return [
        f"{outcome.closure_title(key)}: {words}."
        for key, words in own.items()
        if words != usual.get(key) and (key != "govclos" or (is_typed and words not in said))
    ]


def what_follows(figures: SummaryFigures, scenario: int) -> list[str]:
    """In the last year. An effect that has mostly faded by then is told at its height."""
    last = figures.last_of(scenario)
    gdp, consumption = (np.nan_to_num(figures.rows[code].shown[scenario, : last + 1]) for code in ("GDPMP", "PrvCon"))
    sizes = np.abs(gdp) + np.abs(consumption)
    year = int(sizes.argmax()) if sizes.max() > max(2 * sizes[last], 10 * _VISIBLE) else last

    def main_effect(at: int) -> str:
        signs = _sign(gdp[at]), _sign(consumption[at])
        numbers = {"gdp": f"{abs(gdp[at]):.1f}", "consumption": f"{abs(consumption[at]):.1f}"}
        return _MAIN_EFFECT[signs].format(year=figures.outcome.years[at], **numbers)

    sentences = [main_effect(year), *_other_effects(figures, scenario, year)]
    sentences += _extremes(figures, "RVA", _SECTORS, scenario, year)
    sentences += _extremes(figures, "CONPC", _HOUSEHOLDS, scenario, year)
    return sentences if year == last else [*sentences, main_effect(last)]


def _sign(change: float) -> int:
    return int(np.sign(change)) if abs(change) >= _VISIBLE else 0


def _other_effects(figures: SummaryFigures, scenario: int, year: int) -> Iterator[str]:
    for code, (least, rise, fall) in _OTHER_EFFECTS.items():
        if code in figures.rows and not (code == "poverty" and "poor" in figures.rows):
            change = float(figures.rows[code].shown[scenario, year])
            if abs(change) >= least:
                people = float(f"{1000 * abs(change):.2g}")
                yield (rise if change > 0 else fall).format(
                    size=abs(change), people=people, debt=figures.rows[code].title
                )


def _extremes(
    figures: SummaryFigures, source: str, sentences: Mapping[tuple[bool, bool], str], scenario: int, year: int
) -> list[str]:
    changes = figures.changes(source)
    if changes is None or len(changes.keys) < 2:
        return []
    values = np.nan_to_num(changes.values[scenario, year])
    (winner,), (loser,) = changes.keys[values.argmax()], changes.keys[values.argmin()]
    sentence = sentences.get((_sign(values.max()) > 0, _sign(values.min()) < 0))
    names = {"winner": figures.outcome.name(winner), "loser": figures.outcome.name(loser)}
    return [sentence.format(**names, gain=f"{values.max():+.1f}%", loss=f"{values.min():+.1f}%")] if sentence else []

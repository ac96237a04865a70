"""The sheets of the decomposition and of the sensitivity analysis."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from itertools import cycle, islice
from typing import NamedTuple

import numpy as np

from isim_py import __version__
from isim_py.reports import look
from isim_py.reports.analysis_results import PERCENTILES, Decomposition, Result, Sensitivity, caveats_on, headlines
from isim_py.reports.look import Page
from isim_py.reports.outcome import Outcome
from isim_py.runs.analysis.decomposition import CLOSURE, INTERACTION
from isim_py.wording import listed
from isim_py.workbook.book import Grid
from isim_py.workbook.plan import Area, Chart, Content, Link, Printing, Sheet, Style

DECOMPOSITION, SENSITIVITY = "decomposition", "sensitivity"
UNSOLVED_COMBINATIONS = (
    "The shocks cannot be told apart, because some combinations have no solution. Make them smaller, or stop earlier."
)
_GOALS_MISSED = "Some runs miss a goal. They count with the spending that came nearest, which is not the goal's cost."
_FANS, _FAILURES = "sensitivity-charts", "sensitivity-failures"
_CHARTED = [("macreal", ("GDPMP",)), ("macreal", ("PrvCon",))]
_CHART_SIZE, _CHART_ROWS = (560, 320), 17
_FAN_COLOURS = ("C6DBEF", "6BAED6", "08306B", "6BAED6", "C6DBEF")
_MOST_BARS, _LETTERS_A_LINE = 10, 140
_MADE_BY = "Solved by isim-py "
_NUMBERS = Style(number_format="#,##0.000")

Rows = Sequence[Sequence[Content]]


class Summary(NamedTuple):
    """A table that both a sheet and the command line show. Its first two columns are text."""

    title: str
    header: list[str]
    rows: list[list[Content]]


def parts_summary(found: Decomposition) -> Summary:
    (results, values), year = found.in_headlines(), found.outcome.last_report_year
    rows: list[list[Content]] = [
        [result.title, result.unit, *parts] for result, parts in zip(results, values[:, year].T.tolist(), strict=True)
    ]
    header = ["Result", "Unit", *(part.name for part in found.split.parts), "Total"]
    return Summary(f"Each shock's part in {found.scenario}, {found.outcome.years[year]}", header, rows)


def bands_summary(found: Sensitivity, scenario: int) -> Summary:
    year, rows = found.outcome.last_report_year, []
    for number, result in enumerate(found.results):
        figures = [found.statistics[name][scenario, year, number] for name in ("central", "p5", "p50", "p95")]
        kept, swings = found.statistics["same_sign"][scenario, year, number], found.swings(scenario, year, number)
        # Rounded down, so that 100 means every draw.
        rows.append(
            [result.title, result.unit, *figures, np.floor(10 * kept) / 10, swings[0][0].name if swings else ""]
        )
    header = ["Result", "Unit", "As run", "5%", "Median", "95%", "Same sign, %", "Most sensitive to"]
    title = f"{found.scenarios[scenario]}, {found.outcome.years[year]}: {_solved_in_words(found, scenario)}"
    return Summary(title, header, rows)


def caveats_in_words(found: Decomposition | Sensitivity) -> list[str]:
    return caveats_on(found.outcome, headlines(found.outcome))


def method_in_words(found: Decomposition) -> str:
    runs = f"{found.split.runs:,} combinations, all under the scenario's closure"
    if INTERACTION in found.split.parts:
        return f"A part is the mean of what the shock adds first and what it adds last, from {runs}."
    return f"A part is what the shock adds, averaged over every order of the shocks, from {runs}."


def decomposition_sheets(found: Decomposition) -> list[Sheet]:
    page = _page(f"Why did it move? {found.scenario}", found.outcome.data.inputs.description(found.scenario, "sim"))
    charts: list[Chart] = []
    if found.split.failures:
        page.add(UNSOLVED_COMBINATIONS, style=look.ALARM)
        page.extend([[failure.message] for failure in found.split.failures])
    else:
        page.add(method_in_words(found), style=look.QUIET)
        _missed_goals(page, found)
        page.skip()
        top = len(page.rows)
        page.skip(_CHART_ROWS)
        body = _table(page, *parts_summary(found))
        page.styles.append((body._replace(left=body.right), look.TOTAL))
        _caveats(page, found)
    page.add("What counts as one shock", style=look.HEADING)
    for part in found.split.parts:
        cell = min(part.cells.values(), default=None)
        page.add(Link(part.name, cell.sheet, cell.row, cell.column) if cell else part.name, part.title)
    page.skip()
    _stamp(page, found.outcome, [found.scenario])
    printing = Printing(Area(0, 0, len(page.rows) - 1, max(len(found.split.parts) + 2, 7)), is_portrait=True)
    if not found.split.failures:
        charts = _stacked_charts(page, found, top)
    widths = [56, 17, *[17] * (printing.area.right - 1)]
    return [page.sheet(DECOMPOSITION, widths=widths, charts=charts, printing=printing, tab_colour=look.INK)]


def sensitivity_sheets(found: Sensitivity) -> list[Sheet]:
    page = _page("How sure is it?", f"{len(found.draws):,} draws of the elasticities, with seed {found.seed}")
    page.add("Nine draws in ten lie between 5% and 95%. Each is compared with its own base.", style=look.QUIET)
    page.add(Link("Fan and tornado charts", _FANS))
    if found.failures:
        page.add(failures_in_words(found), style=look.ALARM)
        page.add(Link("The failed draws", _FAILURES))
    if missing := [failure.scenario for failure in found.outcome.failures]:
        page.add(f"Not shown, for lack of a solution as run: {listed(missing, len(missing))}", style=look.ALARM)
    _missed_goals(page, found)
    page.skip()
    for scenario in range(len(found.scenarios)):
        body = _table(page, *bands_summary(found, scenario))
        page.styles.append((body._replace(left=6, right=6), Style(number_format="0.0")))
        page.styles.append((body._replace(left=7), Style(align="right", colour=look.GREY)))
        for row in range(body.top, body.bottom + 1):
            if isinstance(kept := page.rows[row][6], float) and kept < 95:
                page.styles.append((Area(row, 6, row, 6), look.ALARM))
    _caveats(page, found)
    rows: Rows = [[one.name, f"{len(one.places):,}", one.low, one.high, f"   {one.title}"] for one in found.factors]
    _table(page, ranges_title(found), ["Elasticity", "Values", "Low", "High"], rows)
    _stamp(page, found.outcome, found.scenarios)
    sheet = page.sheet(SENSITIVITY, widths=[56, 17, 10, 10, 10, 10, 14, 24], tab_colour=look.INK)
    return [sheet, _charts_sheet(found), *([_failures_sheet(found)] if found.failures else [])]


def is_stale(grid: Grid, fingerprint: str) -> bool:
    """Whether this is an analysis of other inputs."""
    return any(len(row) > 1 and str(row[0]).startswith(_MADE_BY) and row[1] != fingerprint for row in grid.rows)


def ranges_title(found: Sensitivity) -> str:
    source = "Ranges from elasrange" if found.outcome.data["elasrange"] else "Default ranges (elasrange is empty)"
    return f"{source}, as multiples of the dataset's values"


def failures_in_words(found: Sensitivity) -> str:
    count = f"{len(found.failures):,} of {len(found.draws):,} draws"
    return f"In {count} a run has no solution. Its bands leave those out, so they may be too narrow."


def _solved_in_words(found: Sensitivity, scenario: int) -> str:
    solved, count = found.solved[scenario], len(found.draws)
    return (
        f"all {count:,} draws solved" if solved == count else f"{solved:,} draws solved and {count - solved:,} failed"
    )


def _page(title: str, note: str) -> Page:
    page = Page()
    page.add(title, style=look.TITLE)
    page.add(note, style=look.QUIET)
    return page


def _table(page: Page, title: str, header: Sequence[Content], rows: Rows) -> Area:
    page.add(title, style=look.HEADING)
    top, body = page.extend([header], look.HEADER), page.extend(rows)
    page.styles += [
        (top._replace(left=2), Style(align="right", wrap=True)),
        (body._replace(left=1, right=1), look.QUIET),
        (body._replace(left=2), _NUMBERS),
    ]
    page.skip()
    return body


def _missed_goals(page: Page, found: Decomposition | Sensitivity) -> None:
    texts = [_GOALS_MISSED, *found.missed_goals] if found.missed_goals else []
    page.extend([[line] for text in texts for line in textwrap.wrap(text, _LETTERS_A_LINE)], look.ALARM)


def _caveats(page: Page, found: Decomposition | Sensitivity) -> None:
    lines = [line for text in caveats_in_words(found) for line in textwrap.wrap(text, _LETTERS_A_LINE)]
    page.extend([[line] for line in lines], look.CAVEAT)
    page.skip(bool(lines))


def _stamp(page: Page, outcome: Outcome, scenarios: Sequence[str]) -> None:
    for scenario in scenarios:
        page.add(f"Closure of {scenario}: {outcome.closure_line(scenario)}", style=look.QUIET)
    page.add(_MADE_BY + __version__, outcome.fingerprint, style=look.QUIET)
    page.skip()


def _chart_data(page: Page, title: str, names: Sequence[str], labels: Sequence[str], values: Rows) -> Area:
    """Adds a chart's data at the foot of the page."""
    page.add(f"Chart data: {title}", style=look.QUIET)
    area = page.extend(
        [[None, *names], *([label, *row] for label, row in zip(labels, values, strict=True))], look.QUIET
    )
    page.styles.append((area._replace(left=1), Style(number_format="#,##0.000", align="right", wrap=True)))
    page.skip()
    return area


def _charted(results: Sequence[Result]) -> list[tuple[int, Result]]:
    return [(number, result) for number, result in enumerate(results) if result[:2] in _CHARTED]


def _stacked_charts(page: Page, found: Decomposition, top: int) -> list[Chart]:
    (results, values), parts, charts = found.in_headlines(), found.split.parts, []
    palette = islice(cycle(look.SCENARIO_COLOURS), len(parts))
    greys = {CLOSURE.name: look.BASE_COLOUR, INTERACTION.name: "BFBFBF"}
    colours = [greys.get(part.name, colour) for part, colour in zip(parts, palette, strict=True)]
    for (number, result), column in zip(_charted(results), (0, 3), strict=False):
        names, by_year = [part.name for part in parts], values[:-1, :, number].T.tolist()
        area = _chart_data(page, f"{result.title} ({result.unit})", names, found.outcome.years, by_year)
        charts.append(
            Chart(
                "stacked column",
                result.title,
                area,
                "columns",
                (top, column),
                result.unit,
                "General",
                colours,
                _CHART_SIZE,
            )
        )
    return charts


def _charts_sheet(found: Sensitivity) -> Sheet:
    page = _page(
        "Fan and tornado charts", "A fan shows percentiles of the draws. A tornado moves one elasticity at a time."
    )
    page.add(Link("◄ The bands", SENSITIVITY))
    pairs = [(scenario, number) for scenario in range(len(found.scenarios)) for number, _ in _charted(found.results)]
    top = len(page.rows) + 1
    page.skip(1 + _CHART_ROWS * len(pairs))
    breaks = range(top, len(page.rows), 4 * _CHART_ROWS)[1:]
    charts, printing = [], Printing(Area(0, 0, len(page.rows) - 1, 12), is_portrait=True, breaks=list(breaks))
    for place, (scenario, number) in enumerate(pairs):
        row = top + _CHART_ROWS * place
        charts += [_fan(page, found, scenario, number, row), *_tornado(page, found, scenario, number, row)]
    return page.sheet(_FANS, widths=[34, *[11] * 12], charts=charts, printing=printing, tab_colour=look.INK)


def _fan(page: Page, found: Sensitivity, scenario: int, number: int, row: int) -> Chart:
    result = found.results[number]
    title = f"{found.scenarios[scenario]}: {result.title}"
    names = ["median" if percentile == 50 else f"{percentile}%" for percentile in PERCENTILES]
    values = np.column_stack([found.statistics[f"p{percentile}"][scenario, :, number] for percentile in PERCENTILES])
    area = _chart_data(page, f"{title} ({result.unit})", names, found.outcome.years, values.tolist())
    return Chart("line", title, area, "columns", (row, 0), result.unit, "General", _FAN_COLOURS, _CHART_SIZE)


def _tornado(page: Page, found: Sensitivity, scenario: int, number: int, row: int) -> list[Chart]:
    year, result = found.outcome.last_report_year, found.results[number]
    swings = found.swings(scenario, year, number)
    # An end with no solution must show, however little the other end moves.
    swings = [swing for rank, swing in enumerate(swings) if rank < _MOST_BARS or np.isnan(swing[1:]).any()]
    if not swings:
        return []
    labels = []
    for factor, *moves in swings:
        failed = [end for end, move in zip(("low", "high"), moves, strict=True) if np.isnan(move)]
        labels.append(f"{factor.name} (no solution at {listed(failed, last='or')})" if failed else factor.name)
    title = f"{found.scenarios[scenario]}: {result.title}, {found.outcome.years[year]}"
    unit = f"points from the {found.central[scenario, year, number]:.3g}% as run"
    area = _chart_data(page, f"{title} ({unit})", ["at its low", "at its high"], labels, [one[1:] for one in swings])
    return [Chart("bar", title, area, "columns", (row, 5), unit, "General", look.SCENARIO_COLOURS[:2], _CHART_SIZE)]


def _failures_sheet(found: Sensitivity) -> Sheet:
    page = _page("Failed draws", failures_in_words(found))
    page.add(Link("◄ The bands", SENSITIVITY))
    names = [factor.name for factor in found.factors]
    rows: Rows = [
        [number + 1, f"{failure.scenario}, {failure.year}", *found.multiples[number].tolist(), failure.message]
        for number, failures in found.failures.items()
        for failure in failures
    ]
    _table(page, "Each with its multiples of the dataset's values", ["Draw", "Run and year", *names, "Why"], rows)
    return page.sheet(_FAILURES, widths=[8, 22, *[14] * len(names)], tab_colour=look.RED)

"""The contents sheet: what was run, under which closure, from which inputs, and where the tables are."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence

from isim_py import __version__
from isim_py.reports import look
from isim_py.reports.look import Page
from isim_py.reports.outcome import Outcome
from isim_py.schema.outputs import OUTPUTS
from isim_py.wording import year_spans
from isim_py.workbook.book import Grid
from isim_py.workbook.plan import Link, Sheet, Style

CONTENTS = "contents"
_FINGERPRINT = "Inputs"
_LINE = 150
_CLOSURE_HEADINGS = {
    "govclos": "Budget cleared by",
    "siclos": "Saving and investment by",
    "rowclos": "Balance of payments by",
    "numeraire": "Numeraire",
}


def contents_sheet(outcome: Outcome, index: Sequence[tuple[str, str]], listed: Sequence[str]) -> Sheet:
    """`listed` are the indicators on the long sheet."""
    data, page = outcome.data, Page()
    page.add("Results", style=look.TITLE)
    page.add(f"{data.family.title} on {data.inputs.data_file}, {year_spans(outcome.years)}", style=look.QUIET)
    for failure in outcome.failures:
        _paragraph(page, failure.message, look.ALARM)
    for finding in (warnings := [finding for finding in outcome.findings if finding.severity == "warning"])[:5]:
        _paragraph(page, f"Warning: {finding.problem}.", Style(colour=look.AMBER))
    if warnings:
        page.add(Link(f"See the {len(warnings)} warnings" if len(warnings) > 1 else "See the warning", "errors"))

    _heading(page, "Tables")
    page.extend([[Link(name, name), title] for name, title in index])

    _heading(page, "Scenarios")
    page.add("Scenario", "Description", *_CLOSURE_HEADINGS.values(), style=look.HEADER)
    rows = [
        [name, data.inputs.description(name, "sim"), *map(outcome.closure(name).get, _CLOSURE_HEADINGS)]
        for name in outcome.scenarios
    ]
    page.styles.append((page.extend(rows, Style(wrap=True, rule_above=True))._replace(right=0), Style(bold=True)))

    _heading(page, "About these results")
    page.extend(
        [
            ["Money", outcome.unit()],
            ["Checks", "Every year passed: residuals, Walras' law and the rebuilt SAM"],
            ["Program", f"isim-py {__version__}"],
            [_FINGERPRINT, outcome.fingerprint],
        ]
    )
    if listed:
        _heading(page, "Indicators of the long results")
        if left_out := [name for name in outcome.series if name not in listed]:
            text = f"To keep this workbook small, they leave out {', '.join(left_out)}. "
            _paragraph(page, text + "isim run --csv FILE writes them all.", look.QUIET)
        page.add("Indicator", "Meaning", "Unit", style=look.HEADER)
        page.extend(
            [[name, OUTPUTS[name].title[0].upper() + OUTPUTS[name].title[1:], OUTPUTS[name].unit] for name in listed]
        )
    return page.sheet(CONTENTS, widths=(16, 62, 26, 26, 24, 22), tab_colour=look.INK)


def fingerprint_on(grid: Grid) -> str | None:
    """The fingerprint of the inputs behind the results, if this is a contents sheet."""
    return next((str(row[1]) for row in reversed(grid.rows) if len(row) > 1 and row[0] == _FINGERPRINT), None)


def _heading(page: Page, text: str) -> None:
    page.skip()
    page.add(text, style=look.HEADING)


def _paragraph(page: Page, text: str, style: Style) -> None:
    page.extend([[line] for line in textwrap.wrap(text, _LINE)], style)

"""The words of the summary sheet: what went wrong, what each scenario is, and what was done to the data."""

from __future__ import annotations

from collections.abc import Sequence

from isim_py import __version__
from isim_py.data.general_shocks import swaps
from isim_py.reports import look
from isim_py.reports.outcome import Outcome
from isim_py.reports.page import ReportPage
from isim_py.reports.tables import capitalised
from isim_py.schema.symbol import ALL, BASE
from isim_py.wording import year_spans
from isim_py.workbook.plan import Area, Link, Style

_MOST_WARNINGS, _MOST_NOTES, _MOST_SHOCKS = 5, 12, 8


def opening(page: ReportPage, title: str, outcome: Outcome) -> None:
    """Failures and warnings come before any result."""
    data = outcome.data
    page.add(title, style=look.TITLE)
    page.add(f"{data.family.title} on {data.inputs.data_file}, {year_spans(outcome.years)}", style=look.QUIET)
    for failure in outcome.failures:
        page.paragraph(failure.message, look.ALARM)
    warnings = [finding for finding in outcome.findings if finding.severity == "warning"]
    for finding in warnings[:_MOST_WARNINGS]:
        page.paragraph(f"Warning: {finding.problem}.", look.CAVEAT)
    if warnings:
        page.add(Link(f"See all {len(warnings)} warnings" if len(warnings) > 1 else "See the warning", "errors"))


def scenarios(page: ReportPage, outcome: Outcome) -> None:
    """A scenario's closure is given where it differs from base's."""
    page.heading("Scenarios")
    usual = outcome.closure(BASE)
    for name in outcome.scenarios:
        top, closure = len(page.rows), outcome.closure(name)
        description = outcome.data.inputs.description(name, "sim") or ("The reference run" if name == BASE else "")
        page.paragraph(description, lead=name, indent=1)
        page.styles.append((Area(top, 0, top, 0), Style(bold=True, colour=outcome.colour(name))))
        if name != BASE:
            lines = [line.text for line in outcome.lines(name) if line.symbol.name.removesuffix("sim") not in closure]
            shown = [
                *lines[:_MOST_SHOCKS],
                *([f"And {len(lines) - _MOST_SHOCKS} more"] if lines[_MOST_SHOCKS:] else []),
            ]
            page.paragraph(". ".join(shown or ["No shock"]) + ".", look.QUIET, indent=1)
        changed = [
            f"{outcome.closure_title(key)}: {words}."
            for key, words in closure.items()
            if name == BASE or words != usual.get(key)
        ]
        if name != BASE and any(swap.scenario in (name, ALL) for swap in swaps(outcome.data.inputs)):
            changed.append("An instrument adjusts to meet each target.")
        lead = [] if name == BASE else ["Closure differs from base." if changed else "Closure as in base."]
        page.paragraph(" ".join([*lead, *changed]), look.QUIET, indent=1)


def about(page: ReportPage, outcome: Outcome, remarks: Sequence[str]) -> None:
    page.heading("About these results")
    notes = [*remarks, *(finding.problem for finding in outcome.findings if finding.severity == "note")]
    for note in notes[:_MOST_NOTES]:
        page.paragraph(f"{capitalised(note)}.", look.QUIET)
    if len(notes) > _MOST_NOTES:
        page.add(f"The log file lists {len(notes) - _MOST_NOTES} more notes on the data.", style=look.QUIET)
    checks = "Every year shown passed the checks of residuals, Walras' law and the rebuilt SAM"
    page.paragraph(f"{checks}. isim-py {__version__}, {outcome.fingerprint}.", look.QUIET)

"""The contents sheet: where the tables are, which others can be had, and which inputs they came from."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from isim_py import __version__
from isim_py.reports import look
from isim_py.reports.outcome import Outcome
from isim_py.reports.page import ReportPage
from isim_py.schema.report_template import CONTENTS
from isim_py.schema.symbol import BASE
from isim_py.wording import capitalised, year_spans
from isim_py.workbook.book import Grid
from isim_py.workbook.plan import Link, Sheet

_FINGERPRINT = "Inputs"


def contents_sheet(
    outcome: Outcome,
    written: Mapping[str, str],
    others: Mapping[str, str],
    remarks: Sequence[str],
    listed: Sequence[str],
) -> Sheet:
    """`written` and `others` are titles by sheet. `listed` are the indicators on the long sheet."""
    page, data = ReportPage(), outcome.data
    page.add("Contents", style=look.TITLE)
    page.add(f"{data.family.title} on {data.inputs.data_file}, {year_spans(outcome.years)}", style=look.QUIET)
    for failure in outcome.failures:
        page.paragraph(failure.message, look.ALARM)
    if count := sum(finding.severity == "warning" for finding in outcome.findings):
        page.add(Link(f"See all {count} warnings" if count > 1 else "See the warning", "errors"))
    page.heading("Sheets")
    page.extend([[Link(name, name), title] for name, title in written.items()])
    for remark in remarks:
        page.paragraph(remark, look.QUIET)
    page.heading("About these results")
    page.paragraph(outcome.unit(), lead="Money", indent=1)
    page.paragraph(f"In base, {outcome.closure_line(BASE)}.", look.QUIET, lead="Closure", indent=1)
    checks = "Every year shown passed the checks of residuals, Walras' law and the rebuilt SAM."
    page.paragraph(checks, look.QUIET, lead="Checks", indent=1)
    page.extend([["Program", f"isim-py {__version__}"], [_FINGERPRINT, outcome.fingerprint]])
    if others:
        page.heading("More reports")
        advice = "Tick them in Configuration, or list them on the sheet reports under the word standard, and run again."
        page.add(advice, style=look.QUIET)
        for name, title in others.items():
            page.paragraph(title, lead=name, indent=1)
    if listed:
        page.heading("Indicators of the long results")
        for name in listed:
            output = outcome.data.outputs[name]
            page.paragraph(f"{capitalised(output.title)} ({output.unit})", lead=name, indent=1)
    return page.finished(CONTENTS)


def fingerprint_on(grid: Grid) -> str | None:
    """The fingerprint of the inputs behind the results, if this is a contents sheet."""
    return next((str(row[1]) for row in reversed(grid.rows) if len(row) > 1 and row[0] == _FINGERPRINT), None)

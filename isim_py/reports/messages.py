"""The errors sheet, the flags and the log."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from isim_py.findings import Cell, Finding
from isim_py.reports import look
from isim_py.reports.look import Page
from isim_py.workbook.plan import Area, Content, Flag, Link, Sheet, Style

MOST_LISTED = 1_000
_MOST_FLAGS = 10_000
_FILLS = {"error": "FFC7CE", "warning": "FFEB9C", "note": "EEF2F8"}


def flags_for(file: str, findings: Sequence[Finding]) -> list[Flag]:
    """`findings` come errors first, and a cell keeps the first colour that it gets."""
    flags: dict[Cell, Flag] = {}
    for finding in findings:
        for cell in finding.cells:
            if cell.file == file and finding.severity != "note" and len(flags) < _MOST_FLAGS:
                flags.setdefault(cell, Flag(cell.sheet, cell.row, cell.column, finding.severity))
    return list(flags.values())


def errors_sheet(file: str, findings: Sequence[Finding], shown: Callable[[Cell], Content]) -> Sheet:
    """`shown` gives what a cell holds."""
    page, errors = Page(), sum(finding.severity == "error" for finding in findings)
    page.add("Errors and warnings" if errors else "Warnings", style=look.TITLE)
    advice = "Nothing is solved until the errors are mended." if errors else "Warnings do not stop a run."
    page.add(f"{count_in_words(findings)}. {advice}", style=look.QUIET)
    page.skip()
    page.add("Kind", "Workbook", "Cell", "Value", "What is wrong", "What to do", "Other cells", style=look.HEADER)
    rows: list[list[Content]] = []
    for finding in findings[:MOST_LISTED]:
        cell, others = (finding.cells[0] if finding.cells else None), finding.cells[1:]
        link = cell and Link(str(cell), cell.sheet, cell.row, cell.column, "" if cell.file == file else cell.file)
        more = ", ".join(map(str, others[:4])) + (f" and {len(others) - 4} more" if len(others) > 4 else "")
        rows.append([finding.severity, finding.file, link, cell and shown(cell), finding.problem, finding.remedy, more])
    body = page.extend(rows, Style(wrap=True, rule_above=True, align="left"))
    for severity, fill in _FILLS.items():
        if places := [row for row, cells in enumerate(rows, body.top) if cells[0] == severity]:
            page.styles.append((Area(places[0], 0, places[-1], 0), Style(fill=fill, bold=True)))
    if len(findings) > MOST_LISTED:
        page.add(f"{len(findings) - MOST_LISTED:,} more are in the log file.", style=look.ALARM)
    colour = look.RED if errors else "FFC000"
    return page.sheet("errors", widths=(10, 24, 22, 14, 70, 52, 26), freeze=(4, 0), tab_colour=colour)


def log_sheet(lines: Sequence[str]) -> Sheet:
    page = Page()
    page.add("Log of the last run", style=look.TITLE)
    page.add("Residuals are relative; the Walras and SAM gaps are shares of GDP.", style=look.QUIET)
    page.skip()
    page.extend([[line] for line in lines], look.WRAPPED)
    return page.sheet("log", widths=(150,), tab_colour=look.GREY)


def count_in_words(findings: Sequence[Finding]) -> str:
    counts = {kind: sum(finding.severity == kind for finding in findings) for kind in ("error", "warning")}
    return ", ".join(
        f"{count or 'no'} {kind}{'' if count == 1 else 's'}" for kind, count in counts.items()
    ).capitalize()

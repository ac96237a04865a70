"""The plan of the report sheets: contents, tables with their charts, the pivot table and the long results."""

from __future__ import annotations

from isim_py.reports import look
from isim_py.reports.contents import CONTENTS, contents_sheet
from isim_py.reports.long_table import long_table
from isim_py.reports.look import Page
from isim_py.reports.outcome import Outcome
from isim_py.reports.series import Series
from isim_py.reports.tables import Figure, Table, Tables
from isim_py.schema.outputs import REPORT_INDICATORS
from isim_py.schema.report_rows import REPORTS, TOTAL_ROWS
from isim_py.workbook.plan import Area, Chart, Content, Link, Pivot, Sheet, Style

COMFORTABLE_ROWS = 60_000
"""Model variables go on the long sheet, the smallest first, while it stays this short. The workbook then opens quickly."""
_SHEET_ROWS = 1_000_000
_CHART_SIZE, _CHART_ROWS = (860, 340), 18
_LONG_WIDTHS = (16, 14, 24, 16, 16, 8, 16)
_BACK = Link("◄ Contents", CONTENTS)


def report_sheets(outcome: Outcome) -> list[Sheet]:
    tables, listed = {table.name: table for table in Tables(outcome).all()}, _for_the_pivot(outcome)
    chosen = [name for name in outcome.data.inputs.members("reports") or REPORTS if name in (*tables, "pivot")]
    sheets = [_table_sheet(outcome, tables[name]) if name in tables else _pivot_sheet() for name in chosen]
    index = [(name, REPORTS[name]) for name in chosen]
    if "pivot" in chosen:
        table = long_table(listed, outcome.scenarios, outcome.years)
        sheets.append(Sheet("results", table=table, widths=_LONG_WIDTHS, freeze=(1, 0), tab_colour=look.INK))
        index.append(("results", "The long results, a row a figure"))
    return [contents_sheet(outcome, index, list(listed) if "pivot" in chosen else []), *sheets]


def _table_sheet(outcome: Outcome, table: Table) -> Sheet:
    page, last_column = Page(), 2 + len(outcome.scenarios)
    page.add(_BACK)
    page.add(table.title, style=look.TITLE)
    page.add(table.note, style=look.QUIET)
    missing = ", ".join(failure.scenario for failure in outcome.failures)
    page.add(f"Not shown, for lack of a solution: {missing}" if missing else None, style=look.ALARM)
    header = page.extend([["Code", "Indicator", table.opening_year, *outcome.scenarios]], look.HEADER)
    rows = [
        [code, outcome.title(code), *values] for code, values in zip(table.codes, table.values.tolist(), strict=True)
    ]
    body = page.extend(rows)
    page.styles += [
        (header._replace(left=2), Style(align="right")),
        (body._replace(left=2), Style(number_format="#,##0.00")),
        *(
            (Area(row, 0, row, last_column), look.TOTAL)
            for row, code in enumerate(table.codes, body.top)
            if code in TOTAL_ROWS
        ),
        (body._replace(right=0), Style(colour=look.GREY, size=9, bold=False)),
    ]
    page.skip()
    top = len(page.rows)
    page.skip(_CHART_ROWS * len(table.figures))
    charts = [_chart(outcome, page, figure, top + _CHART_ROWS * n) for n, figure in enumerate(table.figures)]
    widths = [
        max(12, *(0.85 * len(code) + 1 for code in table.codes)),
        min(60, max(32, *(len(str(row[1])) + 2 for row in rows))),
        max(11, len(f"{abs(table.values[:, 0]).max():,.2f}") + 3),
        *(max(11, len(name) + 3) for name in outcome.scenarios),
    ]
    return page.sheet(table.name, widths=widths, freeze=(header.bottom + 1, 0), charts=charts, tab_colour=look.INK)


def _chart(outcome: Outcome, page: Page, figure: Figure, row: int) -> Chart:
    """Adds the chart's data at the foot of the page."""
    page.add(f"Chart data: {figure.title} ({figure.unit})", style=look.QUIET)
    rows: list[list[Content]] = [[None, None, *figure.scenarios]]
    rows += [[None, name, *values] for name, values in zip(figure.categories, figure.values.tolist(), strict=True)]
    source = page.extend(rows)._replace(left=1)
    page.styles.append((source._replace(left=2), Style(number_format="#,##0.00", align="right", colour=look.GREY)))
    page.styles.append((source._replace(right=1), look.QUIET))
    page.skip()
    palette = [look.BASE_COLOUR, *look.SCENARIO_COLOURS * len(outcome.scenarios)]
    colours = [palette[outcome.scenarios.index(name)] for name in figure.scenarios]
    return Chart(figure.kind, figure.title, source, "columns", (row, 0), figure.unit, "General", colours, _CHART_SIZE)


def _pivot_sheet() -> Sheet:
    page = Page()
    page.add(_BACK)
    page.add("Pivot table", style=look.TITLE)
    page.add(
        "Choose one indicator and one item i. The table adds up whatever its filters let through.", style=look.QUIET
    )
    pivot = Pivot("results", ["year"], ["scenario"], {"indicator": "macreal", "i": "GDPFC"}, (4, 0))
    return page.sheet("pivot", pivot=pivot, widths=[16] * 12, tab_colour=look.INK)


def _for_the_pivot(outcome: Outcome) -> dict[str, Series]:
    kept, rows = {}, 0
    for name, series in sorted(
        outcome.series.items(), key=lambda item: (item[0] not in REPORT_INDICATORS, len(item[1].keys))
    ):
        if rows + series.values.size <= (_SHEET_ROWS if name in REPORT_INDICATORS else COMFORTABLE_ROWS):
            kept[name], rows = series, rows + series.values.size
    return {name: series for name, series in outcome.series.items() if name in kept}

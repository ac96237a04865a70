"""The sheets that importing and balancing a SAM leave behind."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from isim_py.data.importing.classification import Verdict
from isim_py.data.importing.kinds import Kind
from isim_py.data.importing.matrix import Account, gaps_of
from isim_py.data.sam import Pair
from isim_py.findings import Finding
from isim_py.reports import look
from isim_py.schema.import_sheets import CLASSIFICATION, CLASSIFICATION_HEADINGS, CLASSIFICATION_TOP, NOTES
from isim_py.workbook.plan import Area, Content, Link, Sheet, Style

CHANGES = "sam-changes"
_QUESTION, _AMOUNTS = Style(fill="FFEB9C"), Style(number_format="#,##0.000", align="right")


def classification_sheet(accounts: Sequence[Account], verdicts: Mapping[str, Verdict], year: int) -> Sheet:
    page, asked = look.Page(), sum(bool(verdict.question) for verdict in verdicts.values())
    page.add("What kind is each account?", style=look.TITLE)
    advice = "To correct one, pick another kind in column C. Then save, and import this workbook under a new name."
    page.add(f"{asked or 'No'} {'account is' if asked == 1 else 'accounts are'} in doubt. {advice}", style=look.QUIET)
    page.add("Base year", year, style=Style(align="left"))
    page.skip(CLASSIFICATION_TOP - len(page.rows))
    page.add(*CLASSIFICATION_HEADINGS, None, "Kinds", style=look.HEADER)
    page.styles.append((Area(CLASSIFICATION_TOP, 5, CLASSIFICATION_TOP, 5), Style(fill="FFFFFF")))
    rows: list[list[Content]] = [
        [one.label, one.description, verdicts[one.label].kind, verdicts[one.label].kind, verdicts[one.label].question]
        for one in accounts
        if one.label in verdicts
    ]
    body = page.extend(rows)
    page.styles += [(Area(n, 0, n, 4), _QUESTION) for n, row in enumerate(rows, body.top) if row[4]]
    page.skip(len(Kind) - len(rows))
    for row, kind in zip(page.rows[body.top :], Kind, strict=False):
        row += [None] * (6 - len(row)) + [str(kind)]
    kinds, choices = body._replace(left=2, right=2), Area(body.top, 6, body.top + len(Kind) - 1, 6)
    page.styles += [(kinds, Style(bold=True)), (body._replace(left=3, right=3), look.QUIET), (choices, look.QUIET)]
    widths = (18, 46, 31, 31, 62 if asked else 12, 3, 31)
    return page.sheet(
        CLASSIFICATION, widths=widths, freeze=(body.top, 0), drop_downs=[(kinds, choices)], tab_colour=look.INK
    )


def notes_sheet(source: str, findings: Iterable[Finding], defaults: Mapping[str, str]) -> Sheet:
    page = look.Page()
    page.add("How this workbook was made", style=look.TITLE)
    page.add(f"Imported from {source}.", style=look.QUIET)
    page.skip()
    page.add("What was done to the SAM", style=look.HEADING)
    for finding in (finding for finding in findings if finding.severity != "error"):
        text = f"{finding.problem[0].upper()}{finding.problem[1:]}."
        page.add(finding.severity, text, style=Style(wrap=True, colour=look.AMBER if finding.remedy else None))
    page.skip()
    page.add("Defaults", style=look.HEADING)
    page.add(
        "A SAM does not give these. Replace them with your country's figures before you give advice.", style=look.QUIET
    )
    page.extend([[Link(name, name), text] for name, text in defaults.items()])
    return page.sheet(NOTES, widths=(12, 130), tab_colour=look.INK)


def sam_sheet(name: str, title: str, labels: Sequence[str], flows: Mapping[Pair, float]) -> Sheet:
    page = look.Page()
    page.add(title, style=look.TITLE)
    page.add("The column pays the row.", style=look.QUIET)
    header = page.extend([[None, *labels]], look.HEADER)
    body = page.extend([[row, *(flows.get((row, column)) for column in labels)] for row in labels])
    page.styles += [(header._replace(left=1), Style(align="right")), (body._replace(right=0), Style(bold=True))]
    widths = [min(max(map(len, labels)) + 2, 40), *[11] * len(labels)]
    return page.sheet(name, widths=widths, freeze=(body.top, 1), tab_colour=look.GREY)


def changes_sheet(before: Mapping[Pair, float], after: Mapping[Pair, float], locked: int, original: str) -> Sheet:
    moved = moves(before, after)
    page = look.Page()
    page.add("What balancing moved", style=look.TITLE)
    counts = f"{len(moved):,} of {len(before):,} cells moved, and {locked:,} were locked"
    page.add(f"Cross-entropy, keeping zeros and signs. {counts}. The SAM as it was is on {original}.", style=look.QUIET)

    def table(title: str, headings: list[str], rows: list[list[Content]]) -> None:
        page.skip()
        page.add(title, style=look.HEADING)
        header = page.extend([headings], look.HEADER)
        page.styles += [(header._replace(left=2), Style(align="right")), (page.extend(rows)._replace(left=2), _AMOUNTS)]

    gaps = gaps_of(before)
    receipts = dict.fromkeys(gaps, 0.0)
    for (row, _), amount in before.items():
        receipts[row] += amount
    widest = [
        label
        for label in sorted(gaps, key=lambda one: -abs(gaps[one]))[:20]
        if abs(gaps[label]) > 1e-10 * abs(receipts[label])
    ]
    table(
        "The widest gaps, before",
        ["Account", "", "Received", "Paid", "Gap"],
        [[label, None, receipts[label], receipts[label] - gaps[label], gaps[label]] for label in widest],
    )
    table(
        "The cells that moved, the furthest first",
        ["Row", "Column", "Before", "After", "Change", "Percent"],
        [
            [*pair, before[pair], after.get(pair, 0.0), change, 100 * change / before[pair]]
            for pair, change in moved.items()
        ],
    )
    return page.sheet(CHANGES, widths=(22, 22, 17, 17, 15, 11), tab_colour=look.INK)


def moves(before: Mapping[Pair, float], after: Mapping[Pair, float]) -> dict[Pair, float]:
    """The largest first."""
    changes = {pair: after.get(pair, 0.0) - amount for pair, amount in before.items()}
    return {pair: changes[pair] for pair in sorted(changes, key=lambda pair: -abs(changes[pair])) if changes[pair]}

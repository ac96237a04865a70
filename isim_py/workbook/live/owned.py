"""Replaces our own sheets. They are cleared and filled again, so that whatever points at them goes on doing so."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from isim_py.language import in_every_language, marked, tr, translated
from isim_py.wording import listed
from isim_py.workbook.closed.typed import record_of
from isim_py.workbook.live.contents import Contents
from isim_py.workbook.live.new_sheet import SheetWriter
from isim_py.workbook.live.ranges import FORMULA, area_of, bands, cell, cells, entry, fetch
from isim_py.workbook.live.reading import used_area
from isim_py.workbook.live.state import attempt, refusing_failure
from isim_py.workbook.ownership import (
    BANNER,
    REPORTS_BEFORE,
    Placement,
    banner_column,
    is_mark,
    is_record,
    marks,
    next_sheet,
    place,
    record,
)
from isim_py.workbook.plan import Area, Sheet

if TYPE_CHECKING:
    import xlwings

_RETIRED = marked(
    "This sheet is no longer produced. It stays because formulas, charts or pivot tables may point at it."
)
_NEVER_CHARTED = ("errors", "log")
_BANNER_COLUMNS = 20


def replace_owned(
    contents: Contents, groups: Mapping[str, Sequence[Sheet]], writer: SheetWriter, problems: list[str]
) -> Placement:
    owned = {
        name: group
        for name, group in contents.owned.items()
        if name in contents.sheet_names and not (group in groups and len(contents.sheet(name).tables))
    }
    placement = place(groups, contents.sheet_names, owned)
    problems += placement.problems
    plans = [plan for placed in placement.sheets.values() for plan in placed]
    earlier = [plan for plan in plans if plan.name in owned]
    mark = contents.named_range(REPORTS_BEFORE) if len(earlier) < len(plans) else None
    # New sheets come first: if Excel refuses one, the earlier results are still whole.
    for group, placed in placement.sheets.items():
        for plan in (plan for plan in placed if plan.name not in owned):
            with refusing_failure(
                contents.file, tr("add the sheet '{sheet}'", sheet=plan.name), tr("unprotect the workbook")
            ):
                order = [one.name for one in placed]
                contents.add_sheet(plan.name, next_sheet(plan.name, order, contents.sheet_names, mark))
            owned[plan.name] = group
            contents.add_names(marks(group, plan.name))
    for plan in earlier:
        with refusing_failure(contents.file, tr("change the sheet '{sheet}'", sheet=plan.name), tr("unprotect it")):
            cell(contents.sheet(plan.name), 0, 0).font.bold = False  # A protected sheet refuses before any is cleared.
    for plan in earlier:
        problems += _outgrown_pivots(contents, plan, owned)
        _clear(contents.sheet(plan.name))
        attempt(setattr, contents.sheet(plan.name), "visible", True)
    for name in placement.dropped:
        can_go = owned[name] in _NEVER_CHARTED and not _is_referred_to(contents, name, owned)
        if can_go and attempt(contents.remove_sheet, name):
            del owned[name]
        else:
            _retire(contents.sheet(name))
    contents.replace_names(is_mark, [mark for name, group in owned.items() for mark in marks(group, name)])
    rewritten = {*placement.dropped, *(plan.name for plan in plans)}
    records = [record(plan.name, record_of(plan)) for plan in plans]
    contents.replace_names(lambda name: is_record(name) and name.sheet in rewritten, records)
    writer.write(plans, gridlines=False)
    return placement


def add_banners(contents: Contents, banners: Mapping[str, str]) -> None:
    for name, group in contents.owned.items():
        if group in banners and name in contents.sheet_names:
            sheet = contents.sheet(name)
            target = cell(sheet, 0, banner_column(fetch(sheet, Area(0, 0, 0, _BANNER_COLUMNS))[0]))
            if attempt(setattr, target, "raw_value", entry(BANNER + banners[group])):
                target.font.bold, target.font.color = True, "#C00000"


def is_retired(sheet: xlwings.Sheet) -> bool:
    return cell(sheet, 0, 0).raw_value in in_every_language(_RETIRED)


def _clear(sheet: xlwings.Sheet) -> None:
    """The last goes first, since on macOS each is known by its position."""
    for drawn in [*reversed(list(sheet.charts)), *reversed(list(sheet.pivot_tables))]:
        drawn.delete()
    sheet.clear()


def _retire(sheet: xlwings.Sheet) -> None:
    """What a chart points at cannot be seen, so the sheet stays. It shows that its numbers are gone, not zeros."""
    if not is_retired(sheet):
        used = area_of(sheet.used_range.address)
        _clear(sheet)
        cells(sheet, used).formula = "=NA()"
        cell(sheet, 0, 0).raw_value = entry(translated(_RETIRED))
        attempt(setattr, sheet, "visible", False)


def _is_referred_to(contents: Contents, name: str, owned: Mapping[str, str]) -> bool:
    def formulas() -> Iterator[str]:
        yield from contents.users_formulas()
        for user in [sheet for sheet in contents.sheet_names if sheet not in owned]:
            if contents.copy and user in contents.copy.all_sheets and not contents.copy.formulas(user):
                continue
            for band in bands(used_area(contents.sheet(user))):
                rows = fetch(contents.sheet(user), band, FORMULA)
                yield from (text for row in rows for text in row if str(text).startswith("="))

    pattern = re.compile(rf"(?<![\w.]){re.escape(name)}'?!", re.IGNORECASE)
    return any(pattern.search(formula.replace("''", "'")) for formula in formulas())


def _outgrown_pivots(contents: Contents, plan: Sheet, owned: Mapping[str, str]) -> list[str]:
    """xlwings can neither see nor change the source of a pivot table."""
    if not plan.table or len(plan.table.values) <= area_of(contents.sheet(plan.name).used_range.address).bottom:
        return []
    users = [name for name in contents.sheet_names if name not in owned and len(contents.sheet(name).pivot_tables)]
    problem = tr(
        "sheet '{sheet}' has grown; if a pivot table on {users} draws on it, change its data source",
        sheet=plan.name,
        users=listed(users),
    )
    return [problem] if users else []

"""Paints flags on the cells and tabs of an open workbook, and takes them off again."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING

from isim_py.language import tr
from isim_py.workbook.flagging import FILLS, TABS, Covered, FlagRecord, Level, flag_records, flagged_cells, is_flag_name
from isim_py.workbook.live.contents import Contents
from isim_py.workbook.live.native import Native, channels, hexadecimal
from isim_py.workbook.live.ranges import area_of, cell
from isim_py.workbook.live.state import attempt, reason
from isim_py.workbook.plan import Flag

if TYPE_CHECKING:
    import xlwings

MOST_FLAGS = 500
"""Each takes several calls."""
_ALWAYS_SEARCHED, _MOST_SEARCHED = 200, 5_000
_THEMED = {
    "Interior": '<fill><patternFill patternType="solid"><fgColor theme="{}" tint="{}"/></patternFill></fill>',
    "Tab": '<tabColor theme="{}" tint="{}"/>',
}

Place = tuple[int, int]


def replace_flags(contents: Contents, flags: Sequence[Flag]) -> list[str]:
    """Returns what the user should know."""
    levels: dict[tuple[str, int, int], Level] = {}
    for flag in sorted(flags, key=lambda flag: flag.severity != "error"):
        levels.setdefault(flag[:3], flag.severity)
    problems = [tr("only the first {most} of {count:,} cells are coloured", most=MOST_FLAGS, count=len(levels))] * (
        len(levels) > MOST_FLAGS
    )
    wanted: dict[str, dict[Place, Level]] = {}
    for (name, row, column), level in list(levels.items())[:MOST_FLAGS]:
        wanted.setdefault(name, {})[row, column] = level
    records = flag_records(contents.records)
    for name in dict.fromkeys([*records, *wanted]):
        if name not in contents.sheet_names:
            problems.append(tr("cells of '{name}' could not be coloured, as there is no such sheet", name=name))
            continue
        try:
            if name in records:
                _unflag(contents, name, records[name])
            if name in wanted:
                _flag(contents, name, wanted[name])
        except Exception as error:
            problems.append(
                tr(
                    "the colours of sheet '{name}' could not be changed; is it protected? ({reason})",
                    name=name,
                    reason=reason(error),
                )
            )
    return problems


def _flag(contents: Contents, name: str, levels: Mapping[Place, Level]) -> None:
    """The record is written first, so that there is a way back from any point."""
    sheet, native = contents.sheet(name), contents.native
    record, has_tab = FlagRecord(), False
    with contextlib.suppress(Exception):
        record.tab, has_tab = _covered(native, sheet, "Tab", native.tab_colour(sheet)), True
    targets = {place: cell(sheet, *place) for place in sorted(levels)}
    under = {place: _covered(native, one, "Interior", hexadecimal(one.color)) for place, one in targets.items()}
    # The sheet's other colours are not known. The two that a user could have taken from our own sheets are avoided.
    in_use = {*FILLS.values(), *(covered.colour for covered in under.values())}
    shades = {place: record.shade_for(levels[place], under[place], in_use) for place in targets}
    contents.add_names(record.names(name, targets))
    for place, target in targets.items():
        target.color = channels(shades[place])
    if has_tab:
        attempt(native.colour_tab, sheet, TABS["error" if "error" in levels.values() else "warning"])


def _unflag(contents: Contents, name: str, record: FlagRecord) -> None:
    """A cell or tab that the user has given another colour since then keeps it."""
    sheet, native = contents.sheet(name), contents.native

    def restore(place: Place) -> bool:
        target = cell(sheet, *place)
        covered = record.fills.get(hexadecimal(target.color))
        if covered is not None:
            target.color = channels(covered.colour) if covered.colour else None
            _restore_theme(native, target, "Interior", covered)
        return covered is not None

    _search(sheet, [area_of(reference)[:2] for reference in flagged_cells(contents.records, name)], restore)
    with contextlib.suppress(Exception):
        if native.tab_colour(sheet) in TABS.values():
            native.colour_tab(sheet, record.tab.colour)
            _restore_theme(native, sheet, "Tab", record.tab)
    contents.replace_names(lambda found: is_flag_name(found) and found.sheet == name, [])


def _search(sheet: xlwings.Sheet, named: Sequence[Place], restore: Callable[[Place], bool]) -> None:
    """Names follow inserted rows, but sorting and copying rows take a flag elsewhere in its column."""
    has_moved = not all(list(map(restore, named)))
    rows = range(min(area_of(sheet.used_range.address).bottom + 1, _MOST_SEARCHED))
    others = sorted({(row, column) for column in {column for _, column in named} for row in rows} - set(named))
    if has_moved or len(others) <= _ALWAYS_SEARCHED:
        for place in others[:_MOST_SEARCHED]:
            restore(place)


def _covered(native: Native, owner: xlwings.Range | xlwings.Sheet, part: str, colour: str) -> Covered:
    with contextlib.suppress(Exception):
        if colour and (theme := native.theme(owner, part)):
            return Covered(colour, _THEMED[part].format(*theme))
    return Covered(colour)


def _restore_theme(native: Native, owner: xlwings.Range | xlwings.Sheet, part: str, covered: Covered) -> None:
    """Ties the colour to the workbook's theme again."""
    element = re.search(r"<(?:fgColor|tabColor) [^>]*", covered.xml)
    attributes = dict(re.findall(r'(\w+)="([-+.\deE]+)"', element[0])) if element else {}
    if "theme" in attributes:
        attempt(native.set_theme, owner, part, int(attributes["theme"]), float(attributes.get("tint", 0)))

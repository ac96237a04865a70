"""Finds the SAM in a grid, among titles, long names, totals and notes."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, count, pairwise
from typing import NamedTuple

from isim_py.data.cells import UnreadableError, fold, label_of
from isim_py.data.importing.numbers import MARKS, amount_of, is_number
from isim_py.data.sam import Pair
from isim_py.findings import Cell, Findings
from isim_py.schema.domains import BUILT_IN_LABELS
from isim_py.wording import listed
from isim_py.workbook.book import Broken, Grid

FEWEST_ACCOUNTS = 5
ROUGHLY_BALANCED = 0.1
"""Of all flows. Gaps beyond it mean that the block is no SAM, or was misread."""

_HEADER_ROWS, _LABEL_COLUMNS = 200, 30
_TOTAL = re.compile(
    r"((grand|gran|row|column|col|sub)[ -]?)?(tot|total|totals|totale|totales|totaux|sum|suma|soma)\b.*"
)
_RESERVED = {label.casefold() for label in ("all", "total", "act", "agelab", "dummy", "govz", "ngovz", "rowz")}
_OUR_SPELLING = {label.casefold(): label for label in BUILT_IN_LABELS}

Lines = dict[int, str]
"""Labels, by the number of their row or column."""


@dataclass
class Account:
    label: str
    description: str
    cell: Cell
    hint: str = ""
    """Other words at the start of its row, such as the heading of its group."""


@dataclass
class Matrix:
    sheet: str
    accounts: list[Account]
    flows: dict[Pair, float]
    title: str = ""
    findings: Findings = field(default_factory=Findings)

    @property
    def gaps(self) -> dict[str, float]:
        return gaps_of(self.flows)

    @property
    def imbalance(self) -> float:
        """The accounts' gaps, over all flows."""
        return sum(map(abs, self.gaps.values())) / sum(map(abs, self.flows.values())) if self.flows else 2.0


def gaps_of(flows: Mapping[Pair, float]) -> dict[str, float]:
    """Each account's receipts less its payments."""
    gaps: dict[str, float] = defaultdict(float)
    for (row, column), amount in flows.items():
        gaps[row] += amount
        gaps[column] -= amount
    return gaps


def free_label(wanted: str, taken: Container[str]) -> str:
    """`taken` is in lower case."""
    labels = chain([wanted], (f"{wanted}-{number}" for number in count(2)))
    return next(label for label in labels if label.casefold() not in taken)


class _Frame(NamedTuple):
    """Where the labels stand, and the column of each row's account."""

    header: int
    side: int
    pairs: dict[int, int]


def find_matrix(file: str, grid: Grid, marks: Sequence[str] = MARKS) -> Matrix | None:
    """`marks` are the decimal marks to try on numbers that are text, the likelier first."""
    texts = [[_text(value) for value in row] for row in grid.rows]
    if frame := _by_labels(texts):
        return _Reader(file, grid, texts, frame, marks).matrix()
    found = (_Reader(file, grid, texts, frame, marks).matrix() for frame in _by_position(grid, texts))
    return next((matrix for matrix in found if matrix.imbalance < ROUGHLY_BALANCED / 5), None)


def describe(matrix: Matrix, others: Sequence[Grid]) -> None:
    """From another sheet that lists the accounts' codes, each with its long name to the right."""
    labels = {fold(account.label) for account in matrix.accounts}
    lists: dict[tuple[str, int], dict[str, str]] = defaultdict(dict)
    for grid in others:
        for row in grid.rows:
            for column, (code, name) in enumerate(pairwise(row)):
                if isinstance(code, str) and code and fold(code) in labels and _text(name) and not is_number(name):
                    lists[grid.name, column].setdefault(fold(code), _text(name))
    names = max(lists.values(), key=len, default={})
    for account in matrix.accounts if 2 * len(names) > len(labels) else ():
        account.description = account.description or names.get(fold(account.label), "")


def _text(value: object) -> str:
    try:
        return "" if value == "" or isinstance(value, Broken) else label_of(value)  # type: ignore[arg-type]
    except UnreadableError:
        return ""


def _is_total(label: str) -> bool:
    return bool(_TOTAL.fullmatch(fold(label)))


def _keyed(lines: Lines) -> dict[tuple[str, int], int]:
    """A name may come twice, for an activity and its commodity. A number that does is a figure, not a label."""
    keys, seen, counts = {}, Counter[str](), Counter(lines.values())
    for position, label in lines.items():
        if label and not _is_total(label) and not (counts[label] > 1 and is_number(label)):
            seen[key := label.casefold()] += 1
            keys[key, seen[key]] = position
    return keys


def _by_labels(texts: list[list[str]]) -> _Frame | None:
    """The row and the column that share the most labels. Names beat numbers, and short codes beat long names."""
    best, best_rank = None, (FEWEST_ACCOUNTS - 1, 0, 0)
    sides = [[row[side].casefold() if side < len(row) else "" for row in texts] for side in range(_LABEL_COLUMNS)]
    known = [set(side) - {""} for side in sides]
    for header, row in enumerate(texts[:_HEADER_ROWS]):
        labels = {text.casefold() for text in row}
        for side in (side for side in range(_LABEL_COLUMNS) if 2 * len(labels & known[side]) >= max(best_rank[0], 6)):
            across = _keyed(dict(enumerate(row[side + 1 :], side + 1)))
            down = _keyed(dict(enumerate(sides[side][header + 1 :], header + 1)))
            pairs = {down[key]: column for key, column in across.items() if key in down}
            names = [row[column] for column in pairs.values()]
            words = sum(not is_number(name) for name in names)
            are_codes = words or list(pairs) == sorted(pairs)
            rank = (len(pairs), words, -sum(map(len, names)))
            span = sum(min(pairs) <= line <= max(pairs) for line in down.values()) if pairs else 0
            if are_codes and 4 * len(pairs) > 3 * span and rank > best_rank and len(pairs) >= FEWEST_ACCOUNTS:
                best, best_rank = _Frame(header, side, dict(sorted(pairs.items()))), rank
    return best


def _by_position(grid: Grid, texts: list[list[str]]) -> Iterator[_Frame]:
    """Where the columns are numbered or abbreviated: square blocks, in which the columns follow the rows' order."""
    for side in range(min(_LABEL_COLUMNS, max(map(len, texts), default=0))):
        figures: dict[int, list[int]] = {}
        for number, row in enumerate(texts):
            label = row[side] if side < len(row) else ""
            if figures and _is_total(label):
                break
            if label and not is_number(label):
                figures[number] = [n for n in range(side + 1, len(row)) if row[n] and is_number(grid.at(number, n))]
        rows = [number for number, columns in figures.items() if columns]
        for kept in (rows, rows[1:]) if len(rows) >= FEWEST_ACCOUNTS else ():
            columns = sorted({column for number in kept for column in figures[number]})
            for skipped in range(min(2, len(columns) - len(kept) + 1)):
                yield _Frame(-1, side, dict(zip(kept, columns[skipped:], strict=False)))


class _Reader:
    def __init__(self, file: str, grid: Grid, texts: list[list[str]], frame: _Frame, marks: Sequence[str]) -> None:
        self._file, self._grid, self._texts, self._frame, self._marks = file, grid, texts, frame, marks
        self._findings, self._pairs = Findings(), dict(frame.pairs)

    def matrix(self) -> Matrix:
        if self._frame.header >= 0:
            self._pair_the_rest()
        cells = self._numbers()
        self._drop_unnamed_total(cells)
        accounts = self._accounts()
        flows = {
            (accounts[row].label, accounts[payer].label): cells[row, column]
            for row in self._pairs
            for payer, column in self._pairs.items()
            if (row, column) in cells
        }
        above = self._texts[: min(self._pairs)]
        title = " ".join(text for row in above for text in row[: min(self._pairs.values())] if text)
        return Matrix(self._grid.name, list(accounts.values()), flows, title, self._findings)

    def _at(self, row: int, column: int) -> str:
        return self._texts[row][column] if row < len(self._texts) and column < len(self._texts[row]) else ""

    def _cell(self, row: int, column: int) -> Cell:
        return Cell(self._file, self._grid.name, row, column)

    def _pair_the_rest(self) -> None:
        """Lines among or next to the matched ones that hold figures: none may be lost."""
        header, side, pairs = self._frame
        rows = _strays({n: self._at(n, side) for n in range(header + 1, len(self._texts))}, set(pairs))
        across = dict(enumerate(self._texts[header][side + 1 :], side + 1))
        columns = _strays(across, set(pairs.values()))
        rows = [row for row in rows if self._holds_figures([(row, column) for column in [*pairs.values(), *columns]])]
        columns = [column for column in columns if self._holds_figures([(row, column) for row in [*pairs, *rows]])]
        rows = [row for row in rows if not self._adds_up(row, is_row=True)]
        columns = [column for column in columns if not self._adds_up(column, is_row=False)]
        if len(rows) == len(columns):
            for row, column in zip(rows, columns, strict=True):
                problem = f'the row "{self._at(row, side)}" and the column "{across[column]}" are taken for one account'
                self._findings.warning(problem, "if they are not, correct the labels", self._cell(row, side))
            self._pairs = dict(sorted([*pairs.items(), *zip(rows, columns, strict=True)]))
            return
        strays = [((row, side), "row", "column") for row in rows] + [((header, n), "column", "row") for n in columns]
        for place, line, other in strays:
            problem = f'the {line} "{self._at(*place)}" holds figures, but no {other} has its label'
            self._findings.error(problem, f"add its {other}, or call it total if it is one", self._cell(*place))

    def _holds_figures(self, places: list[tuple[int, int]]) -> bool:
        return any(is_number(text) and text.strip("0.,") for text in (self._at(*place) for place in places))

    def _adds_up(self, line: int, is_row: bool) -> bool:
        """Whether the line is the sum of the matched ones, or only numbers them."""
        rows, columns = list(self._frame.pairs), list(self._frame.pairs.values())
        lines, along = (rows, columns) if is_row else (columns, rows)
        for mark in self._marks:
            try:
                own, *others = (
                    [amount_of(self._grid.at(*((one, n) if is_row else (n, one))), mark) for n in along]
                    for one in (line, *lines)
                )
            except UnreadableError:
                continue
            if _are_close(own, [sum(cells) for cells in zip(*others, strict=True)]) or own == sorted(set(own)):
                return True
        return False

    def _numbers(self) -> dict[tuple[int, int], float]:
        """Under the decimal mark that reads the most cells, and then balances best."""
        places = [(r, c) for r in self._pairs for c in self._pairs.values() if self._grid.at(r, c) != ""]
        payer = {column: row for row, column in self._pairs.items()}
        readings = []
        for mark in self._marks:
            cells, faults = {}, {}
            for place in places:
                try:
                    cells[place] = amount_of(self._grid.at(*place), mark)
                except UnreadableError as error:
                    faults[place] = error
            flows = {(str(row), str(payer[column])): amount for (row, column), amount in cells.items() if amount}
            readings.append((len(faults), round(Matrix("", [], flows).imbalance, 6), mark, cells, faults))
        fewest, gap, _, cells, faults = min(readings, key=lambda reading: reading[:2])
        for place, fault in faults.items():
            self._findings.error(fault.problem, fault.remedy, self._cell(*place))
        for other in (other for other in readings if other[0] == fewest and other[3] != cells):
            place = next(place for place in cells if cells[place] != other[3].get(place))
            reading = f"{self._grid.at(*place)} is read as {cells[place]:.12g}"
            if other[1] == gap:
                self._findings.warning(reading, "if that is wrong, all are off alike", self._cell(*place))
            else:
                self._findings.note(f"{reading}, since the SAM balances better so", self._cell(*place))
        return {place: amount for place, amount in cells.items() if amount}

    def _drop_unnamed_total(self, cells: dict[tuple[int, int], float]) -> None:
        *rows, last = self._pairs
        sums = [sum(cells.get((row, self._pairs[other]), 0) for row in rows) for other in rows]
        if _are_close([cells.get((last, self._pairs[other]), 0) for other in rows], sums):
            del self._pairs[last]

    def _accounts(self) -> dict[int, Account]:
        """By row. Other columns before the figures hold long names, or the headings of groups."""
        side, rows = self._frame.side, list(self._pairs)
        columns = [
            ["" if is_number(text) else text for text in (self._at(row, column) for row in rows)]
            for column in range(min(self._pairs.values()))
            if column != side
        ]
        names = max(
            (one for one in columns if 2 * len(set(one)) > len(rows)), key=lambda one: len("".join(one)), default=None
        )
        groups = [_filled_down(one) for one in columns if one is not names]
        accounts, taken = {}, set(_RESERVED)
        for n, row in enumerate(rows):
            typed, name = self._at(row, side), names[n] if names else ""
            label = free_label((name or f"account-{typed}") if is_number(typed) else typed, taken)
            taken.add(label.casefold())
            hint = " ".join(group[n] for group in groups)
            accounts[row] = Account(_OUR_SPELLING.get(label.casefold(), label), name, self._cell(row, side), hint)
        if renamed := [account.label for row, account in accounts.items() if account.label != self._at(row, side)]:
            self._findings.note(f"gave {listed(renamed)} these labels, as their own were repeated, reserved or numbers")
        return accounts


def _strays(lines: Lines, matched: set[int]) -> list[int]:
    """Unmatched lines between the matched ones, and those that adjoin them up to a blank or a total."""
    first, last = min(matched), max(matched)
    while lines.get(last + 1) and not _is_total(lines[last + 1]):
        last += 1
    while lines.get(first - 1) and not _is_total(lines[first - 1]):
        first -= 1
    return [n for n in range(first, last + 1) if n not in matched and not _is_total(lines.get(n, ""))]


def _are_close(these: Sequence[float], those: Sequence[float]) -> bool:
    return sum(abs(x - y) for x, y in zip(these, those, strict=True)) < 0.02 * sum(map(abs, those))


def _filled_down(texts: list[str]) -> list[str]:
    filled = [""]
    for text in texts:
        filled.append(text or filled[-1])
    return filled[1:]

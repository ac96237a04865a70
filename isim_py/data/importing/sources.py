"""The SAM of a CSV file or a workbook."""

from __future__ import annotations

import csv
import io
from collections.abc import Sequence

from isim_py import limits
from isim_py.data.cells import fold
from isim_py.data.importing.matrix import FEWEST_ACCOUNTS, ROUGHLY_BALANCED, Matrix, describe, find_matrix
from isim_py.data.importing.numbers import MARKS
from isim_py.data.text_files import decoded
from isim_py.findings import InputError, refusal
from isim_py.wording import did_you_mean, listed
from isim_py.workbook.book import Book, Grid

_SEPARATORS = ",;\t|"
_CSV_SHEET = "csv"


def matrix_in_text(file: str, content: bytes, encoding: str | None = None) -> Matrix:
    try:
        text, is_guessed = (content.decode(encoding), False) if encoding else decoded(content)
    except (LookupError, UnicodeError) as error:
        raise refusal(file, f"it cannot be read as {encoding}", "name another encoding, such as cp1251") from error
    found = []
    for separator in (one for one in _SEPARATORS if text.count(one) > FEWEST_ACCOUNTS):
        try:
            rows = list(csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True))
        except csv.Error:
            continue
        # Those who write decimal commas separate with semicolons.
        found.append(find_matrix(file, Grid(_CSV_SHEET, rows), MARKS[::-1] if separator == ";" else MARKS))
    matrix = _best(file, list(filter(None, found)))
    if is_guessed:
        problem = "the file is not Unicode, so its letters were read as on Western Windows"
        matrix.findings.warning(problem, "if names are garbled, save it as CSV UTF-8, or give --encoding", file=file)
    return matrix


def matrix_in_book(book: Book, sheet: str | None = None) -> Matrix:
    """Of several, the largest that roughly balances."""
    names = book.sheet_names()
    chosen = [name for name in names if sheet is None or fold(name) == fold(sheet)]
    if not chosen:
        remedy = did_you_mean(sheet or "", names, f"choose among {listed(names, 12)}")
        raise refusal(book.name, f'it has no sheet "{sheet}"', remedy)
    found = list(filter(None, (find_matrix(book.name, book.grid(name)) for name in chosen)))
    matrix = _best(book.name, found)
    describe(matrix, [book.grid(name) for name in names if name != matrix.sheet])
    others = [other for other in found if other is not matrix and other.imbalance < ROUGHLY_BALANCED]
    if others:
        problem = (
            f"the SAM was taken from the sheet {matrix.sheet}, not {listed((one.sheet for one in others), last='or')}"
        )
        if any(len(other.accounts) == len(matrix.accounts) for other in others):
            matrix.findings.warning(problem, "name the sheet if you meant another", file=book.name)
        else:
            matrix.findings.note(f"{problem}, which has fewer accounts", file=book.name)
    return matrix


def _best(file: str, found: Sequence[Matrix]) -> Matrix:
    if not any(matrix.flows or matrix.findings.errors for matrix in found):
        problem = f"it holds no SAM: no block of figures has the same {FEWEST_ACCOUNTS} or more labels across and down"
        raise refusal(file, problem, "head each column with the label of its account's row")
    matrix = max(found, key=lambda one: (one.imbalance < ROUGHLY_BALANCED, len(one.accounts)))
    if len(matrix.accounts) > limits.ACCOUNTS:
        raise refusal(file, f"it has {len(matrix.accounts):,} accounts, past {limits.ACCOUNTS:,}", "aggregate it")
    if matrix.findings.errors:
        raise InputError(matrix.findings)
    return matrix

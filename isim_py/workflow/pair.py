"""An application's two workbooks."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from isim_py.findings import refusal
from isim_py.workbook.book import Book
from isim_py.workbook.closed import ClosedBook
from isim_py.workbook.gdx import GdxBook

SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


@dataclass
class Pair:
    data: Book
    sim: Book | None
    """None until the first run makes it."""
    stem: Path | None
    """The folder and NAME of NAME-data.xlsx; None if the workbooks are not on this computer's disks."""

    @property
    def books(self) -> list[Book]:
        return [self.data, *filter(None, [self.sim])]


def split_name(file: str) -> tuple[str, str]:
    """NAME and `data` or `sim`. A workbook that is named otherwise is taken for a data workbook."""
    match = re.fullmatch(r"(.*)-(data|sim)", Path(file).stem, re.IGNORECASE)
    return (match[1], match[2].lower()) if match else (Path(file).stem, "data")


def open_book(path: Path) -> Book:
    return GdxBook(path) if path.suffix.lower() == ".gdx" else ClosedBook(path)


def is_application(book: Book) -> bool:
    return any(name.strip().casefold() == "layout" for name in book.sheet_names())


def open_pair(path: Path) -> Pair:
    book, (name, kind) = open_book(path), split_name(path.name)
    folder = path.absolute().parent
    if kind == "data":
        sim = find_partner(folder, name, "sim", path.suffix)
        return Pair(book, ClosedBook(sim) if sim else None, folder / name)
    gdx = folder / f"{name}-data.gdx"
    if not (data := find_partner(folder, name, "data", path.suffix) or (gdx if gdx.is_file() else None)):
        raise refusal(path.name, f"its data workbook {name}-data.xlsx is not beside it", "put both in one folder")
    return Pair(open_book(data), book, folder / name)


def find_partner(folder: Path, name: str, kind: str, suffix: str) -> Path | None:
    """Of several, the one of the same file type."""
    wanted = (name.casefold(), kind)
    found = [
        path
        for path in sorted(folder.iterdir())
        if path.suffix.lower() in SUFFIXES and (split_name(path.name)[0].casefold(), split_name(path.name)[1]) == wanted
    ]
    found = [path for path in found if path.suffix.lower() == suffix.lower()] or found
    if len(found) > 1:
        problem = f"both it and {found[1].name} could be the {kind} workbook"
        raise refusal(found[0].name, problem, "move or rename one of them")
    return found[0] if found else None

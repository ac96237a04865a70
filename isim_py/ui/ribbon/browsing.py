"""The buttons that change nothing: the lists that jump to a sheet, the log, and Help."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from isim_py.findings import Cell, refusal
from isim_py.ui.dialogs.notices import Heading, show_text
from isim_py.ui.dialogs.picker import Item, pick
from isim_py.ui.ribbon import catalogue, excel
from isim_py.workflow.pair import Pair
from isim_py.workflow.reading import read_pair

if TYPE_CHECKING:
    import xlwings


def setup_parameters() -> None:
    pair = excel.application(book := excel.caller())
    intro = f"The inputs of the reference run, in {pair.data.name}."
    _jump(book, pair, "Setup Parameters", intro, catalogue.parameter_items(pair.data))


def sim_parameters() -> None:
    sim = excel.sim_of(pair := excel.application(book := excel.caller()))
    intro = f"The shocks, closures and rules of the scenarios, in {sim.name}."
    _jump(book, pair, "Sim Parameters", intro, catalogue.parameter_items(sim))


def navigation() -> None:
    pair = excel.application(book := excel.caller())
    items = [item for one in reversed(pair.books) for item in catalogue.sheet_items(one)]
    _jump(book, pair, "Navigation", "Every sheet of the application.", items)


def reports() -> None:
    sim = excel.sim_of(pair := excel.application(book := excel.caller()))
    if not (items := catalogue.owned_items(sim, "reports")):
        raise refusal(sim.name, "it has no reports yet", "press Run")
    _jump(book, pair, "Reports", "The results of the last run. Validate says if the inputs have changed since.", items)


def log_and_files() -> None:
    pair = excel.application(excel.caller())
    folder = pair.stem.parent if pair.stem else None
    lines = [Heading("Files"), f"In {folder}" if folder else "Not in a folder of this computer"]
    lines += [book.name for book in pair.books]
    log = [
        str(row[0]) for sim in pair.books[1:] for name in sim.owned_sheets("log") for row in sim.grid(name).rows if row
    ]
    if pair.stem and (file := pair.stem.with_name(f"{pair.stem.name}-isim.log")).is_file():
        lines.append(file.name)
        log = file.read_text("utf-8", "replace").splitlines()
    lines += [Heading("Log"), "\n".join(log) or "Nothing has been run yet."]
    if show_text("Log and files", lines, offer="Show folder" if folder else "") and folder:
        excel.show_folder(folder)


def sheet_help() -> None:
    pair = excel.application(book := excel.caller())
    shown = excel.in_view(pair, book)
    family = read_pair(Pair(pair.data, None, None)).family
    sheet = shown.sheet_in_view
    title, paragraphs = catalogue.help_on(sheet, catalogue.input_blocks(shown), family.name)
    show_text(title, paragraphs, f"The sheet {sheet}, in {family.title}")


def _jump(book: xlwings.Book, pair: Pair, title: str, intro: str, items: Sequence[Item[Cell]]) -> None:
    if cell := pick(title, intro, items):
        target = next(one for one in pair.books if one.name == cell.file)
        excel.opened(book.app, target).go_to(cell.sheet, cell.row, cell.column)

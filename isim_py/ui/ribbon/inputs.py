"""The buttons that change an application's inputs."""

from __future__ import annotations

from pathlib import Path

from isim_py.ui.dialogs.configuration import ConfigurationDialog
from isim_py.ui.dialogs.notices import show_text
from isim_py.ui.dialogs.period import PeriodDialog
from isim_py.ui.dialogs.scenario_manager import ScenarioDialog
from isim_py.ui.ribbon import excel
from isim_py.workbook.book import Saved
from isim_py.workflow import settings
from isim_py.workflow.live import live_pair
from isim_py.workflow.pair import Pair
from isim_py.workflow.reading import read_pair
from isim_py.workflow.scenario_manager import Manager


def period() -> None:
    book = excel.caller()
    pair = excel.application(book)
    reading = read_pair(Pair(pair.data, None, None))
    years, old = settings.possible_years(reading), settings.solved_years(reading)
    last = PeriodDialog(years, old[-1]).show()
    if last and years[: years.index(last) + 1] != old:
        # On macOS the sheets can be edited while a dialog is open, so they are read again.
        _tell(settings.set_last_year(live_pair(book).data, reading, last))


def configuration() -> None:
    book = excel.caller()
    pair = live_pair(book)
    reading = read_pair(pair) if pair.sim else None

    def save(choice: settings.ReportChoice | None, templates: Path | None) -> None:
        settings.set_template_folder(templates)
        if choice and reading:
            _tell(settings.set_report_choice(excel.sim_of(live_pair(book)), reading, choice))

    choice, years = (settings.report_choice(reading), settings.solved_years(reading)) if reading else (None, [])
    ConfigurationDialog(choice, years, settings.template_folder(), save).show()


def scenario_manager() -> None:
    pair = excel.application(excel.caller())
    if saved := ScenarioDialog(Manager(pair.data, excel.sim_of(pair))).show():
        _tell(saved)


def _tell(saved: Saved) -> None:
    if saved.messages:
        show_text("Not everything went as planned", saved.messages)

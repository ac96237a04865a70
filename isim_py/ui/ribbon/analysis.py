"""Why did it move?, and How sure is it?"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from isim_py.findings import refusal
from isim_py.ui.dialogs.analysis import DecomposeDialog, SensitivityDialog
from isim_py.ui.dialogs.notices import show_text
from isim_py.ui.ribbon.excel import application, caller, opened, sim_of
from isim_py.ui.ribbon.solving import show_outcome, with_progress
from isim_py.workflow.pair import Pair
from isim_py.workflow.reading import Reading, read_pair

# The solver is loaded only after the dialog, which it would delay.
if TYPE_CHECKING:
    from isim_py.runs.batch import Progress
    from isim_py.workflow.analysis import Analysis


def decompose() -> None:
    if name := DecomposeDialog(_reading().scenarios).show():
        from isim_py.runs.analysis.workers import Workers
        from isim_py.workflow import analysis

        _analyse("Why did it move?", lambda pair, progress: analysis.decompose(pair, name, None, Workers(), progress))


def sensitivity() -> None:
    reading = _reading()
    if asked := SensitivityDialog(reading.ticked, bool(reading.inputs["elasrange"])).show():
        from isim_py.runs.analysis.workers import Workers
        from isim_py.workflow import analysis

        _analyse(
            "How sure is it?",
            lambda pair, progress: analysis.sensitivity(pair, None, None, *asked, Workers(), progress),
        )


def _reading() -> Reading:
    pair = application(caller())
    sim, reading = sim_of(pair), read_pair(pair)
    if not reading.scenarios:
        raise refusal(sim.name, "it has no scenario to analyse", "add one with the Scenario Manager")
    return reading


def _analyse(title: str, do: Callable[[Pair, Progress], Analysis]) -> None:
    from isim_py.reports.analysis_results import Decomposition, Sensitivity
    from isim_py.reports.analysis_sheets import DECOMPOSITION, SENSITIVITY, UNSOLVED_COMBINATIONS, failures_in_words
    from isim_py.workflow import analysis

    if (ended := with_progress(title, do, analysis.write)) is None:
        return
    done, app = ended
    found, failures = done.found, [failure.message for failure in done.job.failures]
    if done.job.findings.errors:
        show_outcome(done.job, app)
    elif found:
        sim = opened(app, sim_of(done.job.pair))
        for sheet in sim.owned_sheets(DECOMPOSITION if isinstance(found, Decomposition) else SENSITIVITY)[:1]:
            sim.go_to(sheet)
    if isinstance(found, Decomposition) and found.split.failures:
        failures.append(UNSOLVED_COMBINATIONS)
    if isinstance(found, Sensitivity) and found.failures:
        failures.append(failures_in_words(found))
    if failures:
        show_text("No solution", failures)

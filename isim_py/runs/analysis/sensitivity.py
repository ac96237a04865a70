"""Solves the reference run and the scenarios again for each set of elasticities."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, field

import numpy as np

from isim_py.data.dataset import Dataset
from isim_py.engine.array import Floats
from isim_py.findings import Findings
from isim_py.model.assembly import Model
from isim_py.runs.analysis.journal import Journal
from isim_py.runs.analysis.ranges import Factor, varied
from isim_py.runs.analysis.recalibration import Recalibrator
from isim_py.runs.analysis.workers import Workers
from isim_py.runs.batch import Progress
from isim_py.runs.explanation import Failure
from isim_py.runs.solving import Run


@dataclass
class Trial:
    """Called with a multiple for each factor."""

    data: Dataset
    factors: list[Factor]
    scenarios: list[str]
    shape: tuple[int, int, int]
    """Scenarios, years and results."""
    measure: Callable[[Model, Sequence[Run], int], Floats]
    """The results to keep of each run after the first, which is base."""
    _models: Recalibrator = field(default_factory=Recalibrator)

    def __call__(self, multiples: Floats) -> tuple[Floats, list[Failure]]:
        """A scenario with no solution has NaN throughout; so have all, if base has none."""
        batch = self._models.batch_for(varied(self.data, self.factors, multiples.tolist()))
        runs = batch.run(self.scenarios, self.shape[1], 1, lambda *_: None, Findings())
        figures, solved = np.full(self.shape, np.nan), [run for run in runs if not run.failure]
        if len(solved) > 1:
            places = [self.scenarios.index(run.name) for run in solved[1:]]
            figures[places] = self.measure(batch.model, solved, self.shape[1])
        return figures, [run.failure for run in runs if run.failure]


@dataclass
class Trials:
    figures: Floats
    """Trial × scenario × year × result."""
    failures: dict[int, list[Failure]]
    resumed: int


def run_trials(trial: Trial, multiples: Floats, workers: Workers, journal: Journal, progress: Progress) -> Trials:
    """One for each row of `multiples`, except those that the journal has."""
    total = len(multiples)
    figures, is_done = np.empty((total, *trial.shape)), np.zeros(total, dtype=bool)
    failures: dict[int, list[Failure]] = {}

    def keep(number: int, found: Floats, failed: list[Failure]) -> None:
        figures[number], is_done[number] = found.reshape(trial.shape), True
        if failed:
            failures[number] = failed

    def report() -> None:
        progress("the draws", int(is_done.sum()), total)

    for number, found, failed in journal.entries():
        if number < total:
            keep(number, found, failed)
    left = np.flatnonzero(~is_done).tolist()
    with closing(workers.answers(trial, list(multiples[left]), report)) as answers:
        for number, (found, failed) in zip(left, answers, strict=True):
            journal.add(number, found, failed)
            keep(number, found, failed)
            report()
    return Trials(figures, dict(sorted(failures.items())), total - len(left))

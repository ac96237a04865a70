"""The results as one long table: scenario, indicator, i, j, k, year, value."""

from __future__ import annotations

import csv
import io
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

import numpy as np

from isim_py.findings import refusal
from isim_py.reports.series import Series
from isim_py.workbook.plan import LabelColumn, LongTable

if TYPE_CHECKING:
    from isim_py.reports.tables import Table

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def long_table(found: Mapping[str, Series], scenarios: Sequence[str], years: Sequence[str]) -> LongTable:
    keys = [(name, *key, "", "", "")[:4] for name, series in found.items() for key in series.keys]
    values = np.concatenate([series.values for series in found.values()], axis=2).transpose(0, 2, 1)
    scenario, key, year = (codes.astype(np.int32) for codes in np.nonzero(~np.isnan(values)))
    columns = {"scenario": LabelColumn(scenarios, scenario)}
    for place, name in enumerate(("indicator", "i", "j", "k")):
        labels: dict[str, int] = {}
        codes = np.array([labels.setdefault(labelled[place], len(labels)) for labelled in keys], dtype=np.int32)
        columns[name] = LabelColumn(list(labels), codes[key])
    columns["year"] = LabelColumn([int(label) for label in years], year)
    return LongTable(columns, "value", values[scenario, key, year] + 0.0)


def write_csv(found: Mapping[str, Series], scenarios: Sequence[str], years: Sequence[str], path: Path) -> None:
    """The file appears whole or not at all. A label that a spreadsheet would take for a formula gets a leading '."""
    keys = {name: [_line(name, *(*key, "", "", "")[:3]) for key in series.keys] for name, series in found.items()}
    with whole_file(path, [scenarios, *keys.values()]) as file:
        file.write("scenario,indicator,i,j,k,year,value\n")
        for number, scenario in enumerate(map(_line, scenarios)):
            for name, series in found.items():
                for key, values in zip(keys[name], (series.values[number].T + 0.0).tolist(), strict=True):
                    pairs = zip(years, values, strict=True)
                    file.write("".join([f"{scenario},{key},{year},{x!r}\n" for year, x in pairs if x == x]))


def write_tables(tables: Sequence[Table], path: Path) -> None:
    """One under the other, as they would stand on a sheet."""
    lines = []
    for table in tables:
        leading = [table.codes, table.labels, *([table.scenarios] if table.scenarios else [])]
        lines += [
            _line(table.title),
            _line(table.note),
            _line(*["Code", "Item", "Scenario"][: len(leading)], *table.columns),
        ]
        for *labels, values in zip(*leading, table.values.tolist(), strict=True):
            lines.append(",".join([_line(*labels), *(repr(x) if x == x else "" for x in values)]))
        lines.append("")
    with whole_file(path, [lines]) as file:
        file.write("\n".join(lines))


@contextmanager
def whole_file(path: Path, texts: Sequence[Sequence[str]]) -> Iterator[TextIO]:
    # Excel reads accents only after a byte-order mark, and some other readers only without one.
    is_ascii = all(text.isascii() for lines in texts for text in lines)
    unfinished = path.with_name(f".{path.name}.{os.getpid()}.isim-tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with unfinished.open("w", encoding="utf-8" if is_ascii else "utf-8-sig", newline="") as file:
            yield file
        unfinished.replace(path)
    except OSError as error:
        problem = f"the results could not be written here ({error.strerror})"
        raise refusal(str(path), problem, "close the file if it is open, or choose another") from error
    finally:
        if unfinished.exists():
            unfinished.unlink()


def _line(*labels: str) -> str:
    text = io.StringIO()
    csv.writer(text).writerow(f"'{label}" if label.startswith(_FORMULA_STARTS) else label for label in labels)
    return text.getvalue().removesuffix("\r\n")

"""Changes to the scenarios of a sim workbook. They gather in a draft, and nothing is written until `save`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from isim_py import limits
from isim_py.data.accounting.accounts import Accounts
from isim_py.data.accounting.sam import Sam
from isim_py.data.checks.entries import check_entries
from isim_py.data.choices import CLOSURES, Choices
from isim_py.data.dataset import Dataset
from isim_py.data.reading.blocks import Block, Key
from isim_py.data.reading.cells import tidy
from isim_py.data.reading.inputs import Table
from isim_py.data.reading.records import Record, read_records
from isim_py.data.scenario_words import KINDS, Line, lines_of, size_from, size_hint
from isim_py.findings import Cell, Finding, Findings, InputError, refusal
from isim_py.schema.domains import DOMAINS
from isim_py.schema.inputs import SIM_SYMBOLS, SYMBOLS, symbol_named
from isim_py.schema.record_sheets import EQUATIONS, POLICIES, RecordSheet
from isim_py.schema.symbol import ALL, BASE, Symbol
from isim_py.templates.draft import Draft
from isim_py.templates.filling import Filler
from isim_py.templates.record_rows import add_record, edit_record, remove_record
from isim_py.wording import did_you_mean, listed, year_spans
from isim_py.workbook.book import Book, Saved
from isim_py.workflow.pair import Pair
from isim_py.workflow.policy_menu import PolicyMenu
from isim_py.workflow.reading import Reading, read_pair, read_sim

if TYPE_CHECKING:
    from isim_py.model.assembly import Model

_LONGEST_NAME = 63


class Manager:
    """Methods raise `InputError` for a change that cannot be made. Names match in any letter case."""

    def __init__(self, data: Book, sim: Book) -> None:
        self._data_book, self._sim, self._draft = data, sim, Draft(sim)
        self._expendable: set[Cell] = set()
        self._model: Model | None = None
        self._reading: Reading = read_pair(Pair(data, None, None))
        inputs, self.family = self._reading.inputs, self._reading.family
        self.years = inputs.members("tsol") or inputs.members("t")
        if not self.years or not all(year.isdecimal() for year in self.years):
            raise refusal(data.name, "its years cannot be read", "validate it first")
        self.years = self.years if inputs["dmod"].get() else self.years[:1]
        self._data = Dataset(inputs, self.family, "gdp", self.years, Accounts(inputs, Findings()), Sam(inputs["sam"]))
        self.policies = PolicyMenu(self._data)
        self._reread()

    @property
    def names(self) -> list[str]:
        return [BASE, *self._reading.scenarios]

    @property
    def ticked(self) -> list[str]:
        return [BASE, *self._reading.ticked]

    @property
    def kinds(self) -> list[Symbol]:
        """Those of the dataset's family."""
        return [symbol for symbol in KINDS if symbol.in_template(self.family.name)]

    @property
    def is_changed(self) -> bool:
        edits = self._draft.edits()
        return bool(edits.cells or edits.new_inputs)

    def description(self, name: str) -> str:
        return self._reading.inputs.description(self.named(name), "sim")

    def lines(self, name: str) -> list[Line]:
        return lines_of(self._data, self.named(name), self._items_reached)

    def size_hint(self, symbol: Symbol) -> str:
        return size_hint(symbol, self._data)

    @property
    def usual_start(self) -> str:
        """The first year in which a shock shows in full in the tables of growth: that after the first report year."""
        first = self._data.report_year("first") or 0
        return self.years[first + 1 if first + 1 < len(self.years) else min(1, len(self.years) - 1)]

    def inherited(self, name: str) -> list[str]:
        """The closures that the scenario does not choose itself."""
        own, choices = {line.symbol.name for line in self.lines(name)}, Choices(self._data, self.named(name))
        settings = {stem: choices.closure(stem, self.years[-1]) for stem in CLOSURES if f"{stem}sim" not in own}
        titles = {stem: SYMBOLS[f"{stem}sim"].title for stem in settings}
        rows = (record for record in self._data.inputs.records_of(POLICIES) if record.applies_to(self.named(name)))
        if any(record["paid_by"].text for record in rows):
            titles["govclos"] = "What clears the government budget in years with no Paid by"
        return [
            f"{titles[stem]}: {setting.words} "
            f"(from {'base' if setting.cell and setting.cell.file == self._sim.name else 'the data workbook'})"
            for stem, setting in settings.items()
            if setting
        ]

    def item_indices(self, symbol: Symbol) -> list[str]:
        return [index for index in symbol.indices_in(self.family.name) if index not in ("sim", "t")]

    def choices(self, index: str) -> dict[str, str]:
        """The labels that may stand in an index, with their descriptions."""
        inputs, domain = self._reading.inputs, DOMAINS[index]
        labels = inputs.domain("ac" if domain.is_open else index)
        return {label: inputs.description(label) for label in ([] if domain.names_variables else [ALL]) + labels}

    def named(self, name: str) -> str:
        found = next((known for known in self.names if known.casefold() == tidy(name).casefold()), None)
        if found is None:
            remedy = did_you_mean(name, self.names, f"choose among {listed(self.names, 12)}")
            raise refusal(self._sim.name, f'there is no scenario "{name}"', remedy)
        return found

    def add(self, name: str, description: str = "") -> str:
        name = self._new_name(name)
        self._filler().put(SYMBOLS["sim"], {(name,): description})
        self._reread()
        self.tick(name, True)
        return name

    def describe(self, name: str, description: str) -> None:
        self._filler().put(SYMBOLS["sim"], {(self.named(name),): description})
        self._reread()

    def rename(self, old: str, new: str) -> str:
        old = self._changeable(old, "renamed")
        new = self._new_name(new, replacing=old)
        for block, place in self._blocks():
            self._draft.rename(block, place, old, new)
        for record in self._records_of(old):
            edit_record(self._draft, record, {"scenario": new})
        self._reread()
        return new

    def clone(self, source: str, new: str) -> str:
        """The copy holds values where the source has formulas. A clone of base starts empty, and inherits from it."""
        source = self.named(source)
        if self._unreadable:
            raise InputError(self._unreadable)
        new = self.add(new, self.description(source))
        for block, place in self._blocks() if source != BASE else ():
            own = {key: entry.value for key, entry in block.entries.items() if key[place] == source}
            if own and block.name.casefold() not in ("sim", "simcur"):
                self._draft.put(block, {(*key[:place], new, *key[place + 1 :]): value for key, value in own.items()})
        for record in self._records_of(source) if source != BASE else ():
            add_record(self._draft, record.sheet, record.texts | {"scenario": new})
        self._reread()
        return new

    def delete(self, name: str) -> None:
        name = self._changeable(name, "deleted")
        doomed = [
            (block, place, [key for key in block.entries | block.zeros if key[place] == name])
            for block, place in self._blocks()
        ]
        for block, _, keys in doomed:
            self._prepare_to_remove(block, keys)
        for block, place, _ in doomed:
            self._draft.remove_label(block, place, name)
        for record in self._records_of(name):
            self._clear(record)
        self._reread()

    def move(self, name: str, position: int) -> None:
        """`position` counts from 1, after base."""
        name = self._changeable(name, "moved")
        order = [other for other in self.names if other != name]
        order.insert(max(1, position), name)
        for block in self._blocks_of(SYMBOLS["sim"]):
            self._draft.reorder(block, 0, order)
        self._reread()

    def tick(self, name: str, runs: bool) -> None:
        name = self.named(name) if runs else self._changeable(name, "unticked")
        if (name in self.ticked) != runs:
            wanted = [other for other in self.names if (runs if other == name else other in self.ticked)]
            self._filler().put(
                SYMBOLS["simcur"], {(other,): "" for other in wanted if (other,) not in self._data["simcur"]}
            )
            for block in self._blocks_of(SYMBOLS["simcur"]):
                self._draft.remove(block, [key for key in block.entries if key[0] not in wanted])
            self._reread()

    def shock(self, name: str, symbol: Symbol, items: Sequence[str], size: str, years: str = "") -> None:
        """Missing items are `all`. `years` is 2020 or 2020-2030; empty is every year."""
        name, indices = self.named(name), self.item_indices(symbol)
        if name == BASE and symbol.unit.codes in ("", "switch"):
            raise refusal("", "base reports the reference run, and takes no shock", "add a scenario for it")
        if len(items) > len(indices):
            wanted = listed(DOMAINS[index].title for index in indices) or "no items"
            raise refusal("", f"{symbol.name_in(self.family.name)} takes {wanted}", "give no more than that")
        labels = iter(
            [self._label(index, label) for index, label in zip(indices, [*items, *[ALL] * len(indices)], strict=False)]
        )
        left_out = symbol.optional if symbol.indices_in(self.family.name) != symbol.indices else None
        key = [
            name if index == "sim" else ALL if index == "t" or place == left_out else next(labels)
            for place, index in enumerate(symbol.indices)
        ]
        value = size_from(
            size,
            symbol,
            tuple(label for label, index in zip(key, symbol.indices, strict=True) if index not in ("sim", "t")),
            self.family,
        )
        if symbol.unit.codes:  # a closure holds for all years
            for line in self.lines(name):
                if line.symbol is symbol and "t" in symbol.indices and line.keys[0][0] == name:
                    self.remove(line)
        entries: dict[Key, float | str] = {
            tuple(year if index == "t" else label for label, index in zip(key, symbol.indices, strict=True)): value
            for year in self._years(symbol, years, left_out)
        }
        self._filler().put(symbol, entries)
        self._reread()

    def add_policy(self, name: str, texts: Mapping[str, str]) -> None:
        """`name` is a scenario, or all. `texts` go by the keys of the sheet's columns."""
        scenario = ALL if tidy(name).casefold() == ALL else self.named(name)
        self.add_record(scenario, POLICIES, self.policies.row(self.policies.check(scenario, texts), texts))

    def edit_policy(self, record: Record, texts: Mapping[str, str]) -> None:
        """Columns that `texts` lacks stay as they are."""
        typed = record.texts | dict(texts)
        row = self.policies.row(self.policies.check(record.scenario, typed, replacing=record), typed)
        self.edit_record(record, {key: text for key, text in row.items() if text != record[key].text})

    def add_equation(self, name: str, subject: str, formula: str) -> list[Finding]:
        """`name` is a scenario, or all. Gives the warnings about the new row. One with an error is not added."""
        from isim_py.runs.batch import Batch

        scenario, before = ALL if tidy(name).casefold() == ALL else self.named(name), self._draft
        if max(len(subject), len(formula)) > limits.FORMULA_LENGTH:
            problem = f"the formula passes the limit of {limits.FORMULA_LENGTH:,} characters"
            raise refusal("", problem, "give its parts names of their own")
        self._draft = before.copy()
        texts = {"scenario": scenario, "name": tidy(subject), "formula": re.sub(r"\s", " ", formula)}
        row = add_record(self._draft, EQUATIONS, texts)
        model, findings = self._built()
        if model:
            Batch(model).check(self.names[1:] if scenario == ALL else [scenario] * (scenario != BASE), findings)
        ours = [one for one in findings if any(cell[:3] == row[:3] for cell in one.cells)]
        if errors := [one for one in ours if one.severity == "error"]:
            self._draft = before
            raise InputError([replace(one, cells=(), file="") for one in errors])
        self._reread()
        return ours

    def add_record(self, name: str, sheet: RecordSheet, texts: Mapping[str, str]) -> None:
        """`name` is a scenario, or all. `texts` go by the keys of the columns."""
        scenario = ALL if tidy(name).casefold() == ALL else self.named(name)
        add_record(self._draft, sheet, {**texts, "scenario": scenario})
        self._reread()

    def edit_record(self, record: Record, texts: Mapping[str, str]) -> None:
        edit_record(self._draft, record, texts)
        self._expendable |= {record[key].cell for key in texts}
        self._reread()

    def remove(self, line: Line) -> None:
        if line.record:
            self._clear(line.record)
        cells = {self._data[line.symbol.name].entries[key].cell for key in line.keys}
        for block in self._blocks_of(line.symbol) if isinstance(line.symbol, Symbol) else ():
            keys = [key for key, entry in block.entries.items() if entry.cell in cells]
            self._prepare_to_remove(block, keys)
            self._draft.remove(block, keys)
        self._reread()

    def save(self) -> Saved:
        edits = self._draft.edits()
        for sheet in set(edits.cells) & set(self._sim.sheet_names()):
            for place in sorted(self._sim.formulas(sheet) & set(edits.cells[sheet])):
                if (cell := Cell(self._sim.name, sheet, *place)) not in self._expendable:
                    problem = "this change would replace the formula in this cell by a value, so nothing was saved"
                    raise InputError([Finding("error", problem, "make it in Excel, which moves formulas", (cell,))])
        return self._sim.apply(edits)

    def _items_reached(self, name: str) -> dict[Cell, int]:
        """Empty while the data have errors. The solver is loaded only for a line that adds to `all`."""
        from isim_py.runs.doubtful_entries import items_reached

        self._model = self._model or self._built()[0]
        return items_reached(self._model, name) if self._model else {}

    def _built(self) -> tuple[Model | None, Findings]:
        """The draft's model, unless the data have errors."""
        from isim_py.data.loading import check_dataset
        from isim_py.model.assembly import build_model

        reading = read_pair(Pair(self._data_book, self._draft.as_book(), None))
        for unneeded in ("povmodule", "surveyfile"):  # a survey's file is not at hand, and no flow depends on it
            reading.inputs[unneeded].entries.clear()
        data = check_dataset(reading.inputs, reading.family, reading.findings)
        if data is None or any(error.file != self._sim.name for error in reading.findings.errors):
            return None, reading.findings
        return build_model(data), reading.findings

    def _reread(self) -> None:
        self._model = None
        inputs, findings = self._reading.inputs, Findings()
        self._reading.sim_blocks = read_sim(self._draft.as_book(), self._reading.labels, findings)
        read_records(self._draft.as_book(), findings)
        self._unreadable = findings.errors
        inputs.tables |= {symbol.name: Table(symbol, symbol.name) for symbol in SIM_SYMBOLS}
        inputs.bind(self._reading.sim_blocks, SIM_SYMBOLS, findings)
        self._reading.read_records(self._draft.as_book(), findings)
        check_entries(inputs, self.family, findings)  # only so that wrong entries are not put into words

    def _records_of(self, name: str) -> list[Record]:
        """Those that are incomplete too."""
        records = (record for table in self._reading.record_tables for record in table.records)
        return [record for record in records if record.scenario.casefold() == name.casefold()]

    def _clear(self, record: Record) -> None:
        remove_record(self._draft, record)
        self._expendable |= {one.cell for one in record.fields.values()}

    def _filler(self) -> Filler:
        return Filler(self._draft, self._reading.sim_blocks, self.family.name, self.years)

    def _blocks_of(self, symbol: Symbol) -> list[Block]:
        return [block for block in self._reading.sim_blocks if symbol_named(block.name) is symbol]

    def _blocks(self) -> Iterator[tuple[Block, int]]:
        """Every block that names scenarios, and the index in which it does."""
        for block in self._reading.sim_blocks:
            symbol = symbol_named(block.name)
            if symbol and block.rdim + block.cdim and (symbol.name == "sim" or "sim" in symbol.indices):
                yield block, block.rdim + block.cdim - 1 if symbol.indices[-1] == "sim" else 0

    def _prepare_to_remove(self, block: Block, keys: list[Key]) -> None:
        """The rows below will move up, which must not part them from the notes beside them."""
        if not keys:
            return
        entries = [(block.entries | block.zeros)[key] for key in keys]
        if note := self._draft.first_beside(block, min(entry.cell.row for entry in entries)):
            problem = f"rows of {block.name} would move away from what stands beside them"
            raise InputError([Finding("error", problem, "delete the rows in Excel instead", (note,))])
        self._expendable |= {cell for entry in entries for cell in (entry.cell, *entry.label_cells)}

    def _changeable(self, name: str, verb: str) -> str:
        if self.named(name) == BASE:
            raise refusal("", f"base cannot be {verb}", "choose another scenario")
        return self.named(name)

    def _new_name(self, name: str, replacing: str = "") -> str:
        name = tidy(name)
        if not name or len(name) > _LONGEST_NAME or name.casefold() == ALL or not name.isprintable():
            raise refusal(
                "", f"a scenario's name has 1 to {_LONGEST_NAME} characters, and is not all", "choose another"
            )
        if any(name.casefold() == known.casefold() for known in self.names if known != replacing):
            raise refusal("", f'there is already a scenario "{name}"', "choose another name")
        if len(self.names) >= limits.SCENARIOS and not replacing:
            raise refusal("", f"the limit is {limits.SCENARIOS:,} scenarios", "delete some")
        return name

    def _label(self, index: str, typed: str) -> str:
        choices = self.choices(index)
        found = next((label for label in choices if label.casefold() == tidy(typed).casefold()), None)
        if found is None and not DOMAINS[index].is_open:
            remedy = did_you_mean(typed, choices, f"use one of {listed(choices, last='or')}")
            raise refusal("", f'"{typed}" is not a known {DOMAINS[index].title}', remedy)
        return found or tidy(typed)

    def _years(self, symbol: Symbol, text: str, left_out: int | None) -> list[str]:
        if symbol.unit.codes or "t" not in symbol.indices:
            if text:
                raise refusal("", "this holds for the whole period", "give no years")
            return [ALL if left_out is not None else self.years[0]]
        span = re.fullmatch(r"(\d+)(?:-(\d+))?", text.replace(" ", "") or f"{self.years[0]}-{self.years[-1]}")
        first, last = (span[1], span[2] or span[1]) if span else ("", "")
        if first not in self.years or last not in self.years or int(first) > int(last):
            raise refusal("", f'"{text}" is not a span of solved years', f"choose within {year_spans(self.years)}")
        return self.years[self.years.index(first) : self.years.index(last) + 1]

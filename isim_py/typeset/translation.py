"""From the terms that Arrays record to formulas with subscripts.

A term is translated for some `rows`, the values of the running indices at which it is needed. What does not exist there
is left out. So are the inputs that rest at 0 or 1, and the names that only repeat another.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from isim_py.engine.array import Array
from isim_py.engine.index import Key
from isim_py.schema.notation import ALWAYS_SHOWN
from isim_py.schema.outputs import VARIABLES
from isim_py.typeset import tidying
from isim_py.typeset.algebra import (
    ONE,
    ZERO,
    Call,
    Else,
    Formula,
    Number,
    Only,
    Over,
    Ref,
    Row,
    Running,
    Subscript,
    Sum,
    Symbol,
    Within,
    is_constant,
    refs_in,
    walk,
)
from isim_py.typeset.recording import Recording, Usage
from isim_py.typeset.sets import Sets

Branches = dict[Key, Hashable]
_SMALL_FLOOR = 1e-6


class Place(NamedTuple):
    subscripts: dict[str, Subscript]  # by dimension
    rows: list[Row]
    in_base_year: bool = False
    depth: int = 0  # how many dimensions are running around it

    def keys(self, dims: Iterable[str]) -> Iterator[Key]:
        subscripts = [self.subscripts[dim] for dim in dims]
        return (tuple([one if isinstance(one, str) else row[one] for one in subscripts]) for row in self.rows)

    def split(self, array: Array) -> tuple[Place, list[Row]]:
        """Where the array exists, and the other rows."""
        live: list[Row] = []
        dead: list[Row] = []
        for row, key in zip(self.rows, self.keys(array.dims), strict=True):
            (live if key in array.index.position else dead).append(row)
        return self._replace(rows=live), dead


class Line(NamedTuple):
    left: Formula
    right: Formula
    domain: tuple[Within, ...]
    rows: list[Row]


class Translation:
    def __init__(self, m: Recording, usage: Usage) -> None:
        self._m, self._usage, self._sets = m, usage, Sets(m)
        self.symbols: dict[str, Symbol] = {}
        self._named: dict[str, list[Array]] = defaultdict(list)
        self._definitions: dict[Array, list[Line]] = {}
        self._branches: dict[Array, Branches] = {}
        self._subjects: list[Symbol] = []
        declared = [array for arrays in m.arrays.values() for array in arrays.values()]
        self._find_symbols([*declared, *(side for one in m.relations.values() for side in one[:2])])

    def definition(self, name: str) -> list[Line]:
        """Empty if the name is only another's, or a number's."""
        arrays = [array for array in self._named[name] if array.node is not None]
        lines = (line for array in arrays if not self._is_mere_name(array) for line in self._defined(array))
        return [line for line in lines if line.right != ZERO]

    def results_behind(self) -> dict[str, str]:
        """For each step or stock that a result only repeats, that result's name."""
        found: dict[str, str] = {}
        for name in VARIABLES.keys() & self._m.arrays["output"].keys() & self.symbols.keys():
            match [line.right for array in self._named[name] for line in self._definitions.get(array, ())]:
                case [Ref(other, _, "")] if len(other.base) == len(self.symbols[name].base):
                    is_own = other.name in VARIABLES or other.name in ALWAYS_SHOWN or "." in other.name
                    found |= {} if is_own else {other.name: min(name, found.get(other.name, name))}
        return found

    def lines(self, left: Array | Symbol, right: Array) -> list[Line]:
        """One for each group of keys that has a formula of its own."""
        groups: dict[Hashable, list[Key]] = defaultdict(list)
        sides = [right, left] if isinstance(left, Array) else [right]
        for key, *branch in zip(right.index.keys, *(self._along(side, right) for side in sides), strict=True):
            groups[tuple(branch)].append(key)
        self._subjects += [left] if isinstance(left, Symbol) else []
        lines = [self._line(left, right, keys) for keys in groups.values()]
        del self._subjects[len(self._subjects) - isinstance(left, Symbol) :]
        return lines

    def _line(self, left: Array | Symbol, right: Array, keys: list[Key]) -> Line:
        place, indices = self._place(right.dims, [({}, key) for key in keys], Place({}, []))
        subject = _ref(left, place) if isinstance(left, Symbol) else self._formula(left, place)
        formula = self._formula(right, place)
        if isinstance(subject, Ref) and subject.mark == "hat":
            in_levels = tidying.multiplied([replace(subject, mark="base"), formula], [], place.rows)
            if len(refs_in(in_levels)) < len(refs_in(formula)):
                subject, formula = replace(subject, mark=""), in_levels
        domain, subject = self._sets.ranged(subject, indices, [{}], place.rows, beside=formula)
        if isinstance(subject, Only):
            domain, subject = (*domain, subject.where), subject.body
        return Line(subject, formula, domain, place.rows)

    def _find_symbols(self, arrays: list[Array]) -> None:
        kinds = {name: kind for kind, declared in self._m.arrays.items() for name in declared}
        seen, waiting = set(), arrays[::-1]
        while waiting:
            if (array := waiting.pop()) in seen or not (term := array.term):
                continue
            seen.add(array)
            waiting += term.operands
            if term.operation == "name" and len(array):
                name = term.detail
                kind = kinds.get(name) or ("coefficient" if array.node is None else "step")
                symbol = self.symbols.setdefault(name, Symbol(name, array.dims, kind))
                symbol.base |= dict(zip(array.index.keys_over(symbol.dims), array.values.tolist(), strict=True))
                is_kept = name in ALWAYS_SHOWN or (name in VARIABLES and array.values.any())
                is_input = not term.operands and name in self._usage.fixed and not is_kept
                symbol.is_constant = array.node is None or is_input
                self._named[name] += [array] if term.operands else []

    def _defined(self, named: Array) -> list[Line]:
        assert named.term
        if named not in self._definitions:
            symbol = self.symbols[named.term.detail]
            lines = self._definitions[named] = self.lines(symbol, named.term.operands[0])
            if symbol.kind == "step" and len(self._named[symbol.name]) == 1:
                symbol.is_constant = all(is_constant(line.right) for line in lines)
        return self._definitions[named]

    def _is_mere_name(self, named: Array) -> bool:
        if named.node is None or not named.term or not named.term.operands:
            return False
        if named.term.detail.endswith(".price"):
            return True
        rights = [line.right.body if isinstance(line.right, Else) else line.right for line in self._defined(named)]
        if named.term.detail.endswith(".level"):
            return all(right in (ZERO, ONE) for right in rights)
        rights = [right for right in rights if not isinstance(right, Number)]
        return len(rights) <= 1 and all(isinstance(right, Ref) for right in rights)

    def _formula(self, array: Array, place: Place) -> Formula:
        """The array exists at every row of `place`."""
        if array.term and array.node is not None and not place.in_base_year:
            return self._operation(array, place)
        values = {array.values[array.index.position[key]].item() for key in place.keys(array.dims)}
        if values == {0}:
            return ZERO
        spelt = self._operation(array, place) if array.term else None
        refs = refs_in(spelt) if spelt else []
        if isinstance(spelt, Ref) and spelt.symbol.kind == "coefficient" and spelt.symbol.name:
            return spelt
        if all(abs(value - 1) < 1e-12 for value in values):
            return ONE
        is_readable = all(ref.symbol.name for ref in refs)
        if spelt and is_readable and len(refs) <= 3 and not any(isinstance(one, Sum | Over) for one in walk(spelt)):
            return spelt
        is_round = len(values) == 1 and float(f"{min(values):.2g}") == min(values)
        if is_round and not array.dims and not array.term:
            return Number(min(values))
        unnamed = _ref(Symbol("", array.dims, "coefficient", array.to_dict(), is_constant=True), place)
        if known := self._recognised(unnamed, place):
            return known
        return spelt if spelt and is_readable and len(refs) <= 8 else unnamed

    def _recognised(self, constant: Ref, place: Place) -> Ref | None:
        """As the base-year value of something that the reader knows."""
        dims = set(constant.symbol.dims)
        known = [*self._subjects[-1:], *(symbol for name, symbol in self.symbols.items() if name in VARIABLES)]
        candidates = (replace(_ref(symbol, place), mark="base") for symbol in known if set(symbol.dims) <= dims)
        return next((one for one in candidates if tidying.agree(one, constant, place.rows)), None)

    def _operation(self, array: Array, place: Place) -> Formula:
        assert array.term
        (operation, operands, detail), rows = array.term, place.rows
        match operation:
            case "name":
                return self._name(array, place)
            case "in_reference":
                term = operands[1].term
                is_unshocked = term and term.operation == "name" and term.detail in self._usage.unshocked
                return self._formula(operands[1 if is_unshocked else 0], place)
            case "base":
                return self._formula(operands[0], place._replace(in_base_year=True))
            case "rename":
                inner = {old: place.subscripts[new] for old, new in zip(operands[0].dims, array.dims, strict=True)}
                return self._formula(operands[0], place._replace(subscripts=inner))
            case "on":
                return self._part(operands[0], place, detail)
            case "by":
                return self._total(array, operands[0], place)
            case "add" | "sub" | "concatenated":
                signs = [1, -1] if operation == "sub" else [1] * len(operands)
                return tidying.added(zip(signs, (self._part(part, place) for part in operands), strict=True))
        first, *rest = (self._formula(operand, place) for operand in operands)
        match operation:
            case "tagged":
                return first
            case "mul":
                return tidying.multiplied([first, *rest], [], rows)
            case "truediv":
                return tidying.multiplied([first], rest, rows)
            case "pow":
                return tidying.raised(first, rest[0], rows)
            case "neg":
                return tidying.added([(-1, first)])
            case "log" | "log1p":
                return tidying.logarithm(first if operation == "log" else tidying.added([(1, ONE), (1, first)]))
            case "exp" | "expm1":
                return tidying.added([(1, tidying.exponential(first)), (-1, Number(operation == "expm1"))])
            case "maximum" if detail and 0 < detail[0] <= _SMALL_FLOOR:
                return first
            case "maximum" | "minimum":
                return Call("max" if operation == "maximum" else "min", (first, *rest, *map(Number, detail or ())))
        raise ValueError(f"the operation {operation} cannot be typeset")

    def _name(self, array: Array, place: Place) -> Formula:
        assert array.term
        if self._is_mere_name(array):
            return self._formula(array.term.operands[0], place)
        ref = _ref(symbol := self.symbols[array.term.detail], place)
        if self._usage.at_one.get(symbol.name, set()).issuperset(place.keys(symbol.dims)):
            return ONE
        if not symbol.is_constant:
            return replace(ref, mark="base") if place.in_base_year else ref
        resting = (ZERO,) if symbol.kind == "coefficient" else (ZERO, ONE)
        return next((number for number in resting if tidying.agree(ref, number, place.rows)), ref)

    def _part(self, array: Array, place: Place, fill: float = 0.0) -> Formula:
        """`fill` where the array does not exist."""
        live, dead = place.split(array)
        formula = self._formula(array, live) if live.rows else Number(fill)
        if not dead or formula == Number(fill):
            return formula
        sign, formula = tidying.signed(formula) if not fill else (1, formula)
        partial = Else(self._sets.restricted(formula, live.rows, dead, fill), fill)
        return partial if sign > 0 else Sum((-1,), (partial,))

    def _total(self, total: Array, parts: Array, place: Place) -> Formula:
        summed = tuple(dim for dim in parts.dims if dim not in total.dims)
        if not summed:
            return self._formula(parts, place)
        subscripts = {dim: place.subscripts[dim] for dim in total.dims}
        outer = {
            key: {one: row[one] for one in subscripts.values() if isinstance(one, Running)}
            for key, row in zip(place.keys(total.dims), place.rows, strict=True)
        }
        groups: dict[Hashable, list[tuple[Row, Key]]] = defaultdict(list)
        keys = zip(parts.index.keys_over(total.dims), parts.index.keys_over(summed), strict=True)
        for (key, labels), branch in zip(keys, self._along(parts, parts), strict=True):
            if key in outer:
                groups[branch].append((outer[key], labels))
        terms = []
        for members in groups.values():
            inner, indices = self._place(summed, members, place._replace(subscripts=subscripts))
            sign, body = tidying.signed(self._formula(parts, inner))
            ranges, body = self._sets.ranged(body, indices, list(outer.values()), inner.rows)
            if isinstance(body, Over) and not body.multiplies:
                ranges, body = ranges + body.ranges, body.body
            terms.append((sign, Over(ranges, body) if ranges and body != ZERO else body))
        return tidying.added(terms)

    def _place(self, dims: Key, members: list[tuple[Row, Key]], outer: Place) -> tuple[Place, list[Running]]:
        """With subscripts for more dimensions, and the new indices among those."""
        subscripts, rows, indices = dict(outer.subscripts), [dict(row) for row, _ in members], []
        for n, dim in enumerate(dims):
            labels = [key[n] for _, key in members]
            twins = (
                index for index in rows[0] if all(row[index] == one for row, one in zip(rows, labels, strict=True))
            )
            subscripts[dim] = subscript = next(twins, None) or self._sets.index_for(dim, set(labels), outer.depth + n)
            if isinstance(subscript, Running) and subscript not in rows[0]:
                indices.append(subscript)
                for row, label in zip(rows, labels, strict=True):
                    row[subscript] = label
        return Place(subscripts, rows, outer.in_base_year, outer.depth + len(dims)), indices

    def _along(self, array: Array, domain: Array) -> list[Hashable]:
        """For each key of `domain`, which of the array's formulas holds there."""
        if array not in self._branches:
            found = self._branch(array) if len(array) > 1 else []
            if "nest" in array.dims:
                found = list(zip(array.index.keys_over(("nest",)), found or [0] * len(array), strict=True))
            numbers = {branch: n for n, branch in enumerate(dict.fromkeys(found))}
            numbered = zip(array.index.keys, map(numbers.get, found), strict=False)
            self._branches[array] = dict(numbered) if len(numbers) > 1 else {}
        branches = self._branches[array]
        return list(map(branches.get, domain.index.keys_over(array.dims))) if branches else [None] * len(domain)

    def _branch(self, array: Array) -> list[Hashable]:
        if array.node is None or not array.term:
            is_mask = not array.term and set(array.values.tolist()) == {0, 1}
            return array.values.tolist() if is_mask else []
        operation, operands, name = array.term
        if operation == "name" and name in self._usage.at_one:
            return [key in self._usage.at_one[name] for key in array.index.keys]
        if operation == "in_reference" or (operation == "name" and not self._is_mere_name(array)):
            return []
        if operation == "rename":
            return self._along(operands[0], operands[0])
        if operation == "concatenated":
            return [(n, branch) for n, part in enumerate(operands) for branch in self._along(part, part)]
        if operation == "by":
            found = set(
                zip(operands[0].index.keys_over(array.dims), self._along(operands[0], operands[0]), strict=True)
            )
            return list(map(dict(found).get, array.index.keys)) if len(found) == len(array) else []
        columns = [self._along(operand, array) for operand in operands]
        if operation in ("add", "sub") and sum(map(len, operands)) == len(array) and operands[0].dims:
            first = operands[0]
            columns.append([key in first.index.position for key in array.index.keys_over(first.dims)])
        return list(zip(*columns, strict=True))


def _ref(symbol: Symbol, place: Place) -> Ref:
    return Ref(symbol, tuple(place.subscripts[dim] for dim in symbol.dims))

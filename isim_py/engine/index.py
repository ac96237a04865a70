"""Sparse sets of labelled keys, and how two of them line up."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property, wraps
from itertools import chain, count, repeat
from operator import itemgetter
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Key = tuple[str, ...]
Positions = NDArray[np.intp]
Mask = NDArray[np.bool_]

MISSING = -1

_Method = TypeVar("_Method", bound=Callable[..., Any])


def _remembered(method: _Method) -> _Method:
    """The same question gets the same Index back, so later alignments are found by identity."""

    @wraps(method)
    def remembering(self: Index, argument: Any) -> Any:
        question = method, argument
        if (answer := self._answers.get(question, question)) is question:
            answer = self._answers[question] = method(self, argument)
        return answer

    return cast(_Method, remembering)


class Index:
    """Keys over named dimensions: dims ("c", "a") with keys ("c-food", "a-hotel"), ..."""

    def __init__(self, dims: Iterable[str], keys: Iterable[Key]) -> None:
        self.dims = tuple(dims)
        self.keys: list[Key] = list(keys) if self.dims else [()]
        self._answers: dict[tuple[Any, ...], Any] = {}

    def __len__(self) -> int:
        return len(self.keys)

    @cached_property
    def position(self) -> dict[Key, int]:
        return dict(zip(self.keys, count()))

    def labels(self, dim: str) -> list[str]:
        """The distinct labels of one dimension."""
        return [label for (label,) in self.grouped((dim,))[0].keys]

    def keys_over(self, dims: tuple[str, ...]) -> list[Key]:
        """Each key, cut down to `dims` and in their order."""
        if dims == self.dims:
            return self.keys
        places = [self.dims.index(dim) for dim in dims]
        if len(places) > 1:
            return list(map(itemgetter(*places), self.keys))
        return list(zip(map(itemgetter(*places), self.keys))) if places else [()] * len(self)

    @_remembered
    def positions_in(self, other: Index) -> Positions | None:
        """Where each key stands in `other`, whose dimensions are among ours. None if the two agree throughout."""
        if self.keys and not other.keys:  # as is usual for the parts of the model that a dataset does not use
            return np.full(len(self), MISSING, np.intp)
        if self.dims != other.dims:
            distinct, groups = self.grouped(other.dims)
            return groups if (found := distinct.positions_in(other)) is None else found[groups]
        if self.keys == other.keys:
            return None
        return np.fromiter(map(other.position.get, self.keys, repeat(MISSING)), np.intp, len(self))

    @_remembered
    def join(self, other: Index) -> Index:
        """The combined keys that agree on the dimensions that both have."""
        added = tuple(dim for dim in other.dims if dim not in self.dims)
        if not added:
            found = self.positions_in(other)
            return self if found is None else self.subset((found != MISSING).nonzero()[0])
        if set(self.dims) < set(other.dims):
            return other.join(self)
        if not (self.keys and other.keys):
            return index_of(self.dims + added, ())
        shared = tuple(dim for dim in other.dims if dim in self.dims)
        matches: dict[Key, list[Key]] = {}
        for common, rest in zip(other.keys_over(shared), other.keys_over(added), strict=True):
            matches.setdefault(common, []).append(rest)
        distinct, groups = self.grouped(shared)
        rests = [matches.get(common, ()) for common in distinct.keys]
        keys = [key + rest for key, group in zip(self.keys, groups.tolist(), strict=True) for rest in rests[group]]
        return index_of(self.dims + added, keys)

    @_remembered
    def union(self, other: Index) -> Index:
        """All keys of both. If one has fewer dimensions, the keys of the other."""
        if set(other.dims) < set(self.dims):
            return self
        if set(self.dims) < set(other.dims):
            return other
        if set(self.dims) != set(other.dims):
            raise ValueError(f"cannot add values over {self.dims} to values over {other.dims}")
        added = [key for key in other.keys_over(self.dims) if key not in self.position]
        return index_of(self.dims, self.keys + added) if added else self

    @_remembered
    def grouped(self, dims: tuple[str, ...]) -> tuple[Index, Positions]:
        """The distinct keys over `dims`, and which of them each of our keys belongs to."""
        if dims == self.dims and len(set(self.keys)) == len(self):
            return index_of(dims, self.keys), np.arange(len(self))
        if not dims:
            return SCALAR, np.zeros(len(self), np.intp)
        distinct, groups = numbered(map(itemgetter(*map(self.dims.index, dims)), self.keys))
        return index_of(dims, distinct if len(dims) > 1 else zip(distinct)), groups

    @_remembered
    def renamed(self, dims: tuple[str, ...]) -> Index:
        return index_of(dims, self.keys)

    def among(self, dim: str, labels: Collection[str]) -> Mask:
        """Which keys have one of these labels."""
        (distinct, groups), members = self.grouped((dim,)), set(labels)
        return np.array([label in members for (label,) in distinct.keys], dtype=bool)[groups]

    def subset(self, kept: Positions) -> Index:
        return self if len(kept) == len(self) else index_of(self.dims, map(self.keys.__getitem__, kept.tolist()))


SCALAR = Index((), ())
Shared = dict[Hashable, list[Index]]
_shared: ContextVar[Shared | None] = ContextVar("shared", default=None)


@contextmanager
def sharing(kept: Shared | None = None) -> Iterator[None]:
    """Meanwhile equal indices are one object, so that no two are lined up twice.

    With `kept`, a later build reuses how they line up. Without, that is forgotten, since it takes much memory.
    """
    indices: Shared = {} if kept is None else kept
    token = _shared.set(indices)
    try:
        yield
    finally:
        _shared.reset(token)
        for index in chain(*indices.values()) if kept is None else ():
            index._answers.clear()


def index_of(dims: Iterable[str], keys: Iterable[Key]) -> Index:
    if (indices := _shared.get()) is None:
        return Index(dims, keys)
    dims, keys = tuple(dims), list(keys)
    alike = indices.setdefault((dims, len(keys), *keys[-1:]), [])  # hashing every key would take longer
    for index in alike:
        if index.keys == keys:
            return index
    alike.append(Index(dims, keys))
    return alike[-1]


def numbered(items: Iterable[Any]) -> tuple[list[Any], Positions]:
    """The distinct items in the order in which they come, and which of those each item is."""
    numbers: dict[Any, int] = defaultdict(count().__next__)
    places = np.fromiter(map(numbers.__getitem__, items), np.intp)
    return list(numbers), places


def over(dim: str, labels: Iterable[str]) -> Index:
    return index_of((dim,), ((label,) for label in labels))

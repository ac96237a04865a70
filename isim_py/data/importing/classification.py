"""Tells each account's kind from whom it pays and who pays it, and from its names.

Each group of kinds has a usual pattern of payments and of receipts. Starting from a guess at one factor and at the
government, every account joins the group whose patterns fit it best, again and again. The start that ends in the best
fit wins. Names tip the balance, and then choose the kind within the group.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from isim_py.data.importing import kinds
from isim_py.data.importing.kinds import Kind, is_named_a_tax, named_kinds
from isim_py.data.importing.matrix import Matrix

_GROUPS = {
    "A": (Kind.ACTIVITY,),
    "C": (Kind.COMMODITY,),
    "S": (Kind.SECTOR,),
    "M": kinds.MARGINS,
    "F": kinds.FACTORS,
    "H": (Kind.HOUSEHOLD,),
    "E": (Kind.ENTERPRISE, Kind.TRANSFERS),
    "G": (Kind.GOVERNMENT,),
    "W": (Kind.WORLD,),
    "T": kinds.TAXES,
    "K": kinds.ACCUMULATION,
}
# Rough percentages: where a group's payments go, and where its receipts come from.
_PAYS = {
    "A": "C50 S10 F42 T5 G1 W1 H.3 E.3 K.3 M.3",
    "C": "A60 W20 M8 T10 G2 C1",
    "S": "S42 C2 F38 W12 T6 G2 M1",
    "M": "C100 S100",
    "F": "H55 E25 G6 W6 T4 K3",
    "H": "C65 S65 T8 K12 G4 H2 E3 W3 A6 F.5",
    "E": "H40 K30 T12 G10 W5 E3",
    "G": "C45 S45 H18 K18 E6 W6 F3 T2 G2 A1",
    "W": "C60 S60 K15 H10 G5 F5 E3 A4 W2",
    "T": "G95 H1 E1 T2 A.5 C.5 S.5",
    "K": "C65 S65 K35 W2 G.5",
}
_RECEIVES = {
    "A": "C85 H10 W4",
    "C": "A35 H25 G8 K12 W12 M8 C1 S2",
    "S": "S40 A5 H25 G8 K12 W12 M3",
    "M": "C100 S100",
    "F": "A92 S92 W6 G2",
    "H": "F60 E15 G12 W9 H3",
    "E": "F75 G9 H6 W6 E4",
    "G": "T55 F8 E10 H10 W8 G2 A3 C3 S3",
    "W": "C75 S75 F7 E4 H5 G5 K2 A2 W2",
    "T": "A30 C45 S45 H25 E15 F8 G1",
    "K": "H25 E15 G12 W15 K35 F3",
}
_UNUSUAL = 2e-4
_NAME_WEIGHT = 1.5
_NEIGHBOUR_WEIGHT = 0.6
"""Publishers list like accounts together."""
_DOUBT = 0.5
"""A second-best group that fits this nearly as well is worth a question."""
_NEEDED = ("F", "H", "G", "W", "K")
_MOST_STARTS, _SWEEPS = 16, 8
_ORDER = list(_GROUPS)

Floats = NDArray[np.float64]


class Verdict(NamedTuple):
    kind: Kind
    question: str = ""
    """Empty if the account is in no doubt."""


def classify(matrix: Matrix) -> tuple[dict[str, Verdict], bool]:
    """The verdict on each account that has flows, and whether the rows pay the columns."""
    present = {label for pair in matrix.flows for label in pair}
    accounts = [account for account in matrix.accounts if account.label in present]
    numbers = {account.label: n for n, account in enumerate(accounts)}
    flows = np.zeros((len(accounts),) * 2)
    for (row, column), amount in matrix.flows.items():
        flows[numbers[row], numbers[column]] = amount
    texts = [(account.label, account.description, account.hint) for account in accounts]
    names = [named_kinds(*one) for one in texts]
    hints = np.array([[_suggests(named, group) for group in _GROUPS] for named in names], dtype=float)
    hints[:, _ORDER.index("T")] = [
        2 * is_named_a_tax(*one) or Kind.TARIFF in named for one, named in zip(texts, names, strict=True)
    ]
    (fit, scores), (other_fit, other_scores) = (_best_fit(side, _NAME_WEIGHT * hints) for side in (flows, flows.T))
    if is_transposed := bool(other_fit > fit + 0.5):
        flows, scores = flows.T, other_scores
    judge = _Judge(flows, scores, names)
    return {account.label: judge.verdict(n) for n, account in enumerate(accounts)}, is_transposed


def _suggests(named: set[Kind], group: str) -> bool:
    """The words for special margins and capital accounts say only which of them it is."""
    general = {"M": [Kind.MARGIN], "K": [Kind.SAVING, Kind.STOCKS]}
    return bool(named.intersection(general.get(group, _GROUPS[group])))


def _log_pattern(patterns: dict[str, str]) -> Floats:
    shares = [{part[0]: float(part[1:]) / 100 for part in patterns[group].split()} for group in _GROUPS]
    return np.log([[one.get(other, _UNUSUAL) for other in _GROUPS] for one in shares])


def _best_fit(flows: Floats, hints: Floats) -> tuple[float, Floats]:
    """The mean fit, and how well each account fits each group."""
    sizes, pays, receives = np.abs(flows), _log_pattern(_PAYS), _log_pattern(_RECEIVES)
    weights = np.sqrt(sizes.sum(axis=0) + sizes.sum(axis=1))
    passes_all_to = sizes > 0.97 * sizes.sum(axis=0)
    in_blocks = _NEIGHBOUR_WEIGHT * np.isin(_ORDER, list("ACSFH"))

    def scores_given(groups: Floats) -> Floats:
        # Square roots, since a small flow says nearly as much of an account's kind as a large one.
        paid, received = (np.sqrt(side @ groups) for side in (sizes.T, sizes))
        paid, received = (side / np.maximum(side.sum(axis=1, keepdims=True), 1e-300) for side in (paid, received))
        beside = np.pad(groups, ((1, 1), (0, 0)))
        scores = paid @ pays.T + received @ receives.T + hints + in_blocks * (beside[:-2] + beside[2:])
        scores[np.ix_(paid[:, _ORDER.index("F")] < 1e-3, np.isin(_ORDER, ["A", "S"]))] -= _NAME_WEIGHT
        for lone in map(_ORDER.index, "GW"):  # there is usually one government, and one rest of the world
            scores[:, lone] -= _NAME_WEIGHT * (np.arange(len(scores)) != np.argmax(scores[:, lone] + np.log(weights)))
        return scores

    def settled(factor: int, producer: str, government: int) -> tuple[float, Floats]:
        groups = np.zeros_like(hints)
        groups[sizes[factor] > 0, _ORDER.index(producer)] = groups[sizes[:, factor] > 0, _ORDER.index("H")] = 1
        if producer == "A":
            groups[sizes[sizes[factor] > 0].any(axis=0) & ~groups.any(axis=1), _ORDER.index("C")] = 1
        for sweep in range(_SWEEPS):
            groups[passes_all_to[government]] = np.array(_ORDER) == "T"
            groups[government], groups[factor] = (np.array(_ORDER) == group for group in "GF")
            scores = scores_given(groups)
            odds = np.exp((1 + sweep) * (scores - scores.max(axis=1, keepdims=True)))
            groups = (groups * (sweep > 0) + 2 * odds / odds.sum(axis=1, keepdims=True)) / 3
        for _ in range(2):
            groups = np.eye(len(_ORDER))[scores.argmax(axis=1)]
            scores = scores_given(groups)
        missing = sum(not groups[:, _ORDER.index(group)].any() for group in _NEEDED)
        return float(np.average((scores * groups).sum(axis=1), weights=weights)) - 0.3 * missing, scores

    # A factor pays few accounts, and none that pays it, the rest of the world apart.
    mutual = ((sizes > 0) & (sizes.T > 0)).sum(axis=1)
    starts = np.lexsort((-weights, mutual > 1, -hints[:, _ORDER.index("F")]))[:_MOST_STARTS]
    # Taxes pass all that they receive on to government.
    governments = np.lexsort((-weights, -passes_all_to.sum(axis=1), -hints[:, _ORDER.index("G")]))[:3]
    return max((settled(*start) for start in product(starts, "AS", governments)), key=lambda found: found[0])


class _Judge:
    def __init__(self, flows: Floats, scores: Floats, names: Sequence[set[Kind]]) -> None:
        self._flows, self._scores, self._names = flows, scores, names
        self._groups = np.array(_ORDER)[scores.argmax(axis=1)]
        self._is_unusual = _log_pattern(_PAYS) <= np.log(_UNUSUAL)

    def verdict(self, n: int) -> Verdict:
        best, second = np.argsort(-self._scores[n])[:2]
        choose = {"M": self._margin, "F": self._factor, "E": self._enterprise, "T": self._tax, "K": self._accumulation}
        verdict = choose[_ORDER[best]](n) if _ORDER[best] in choose else Verdict(_GROUPS[_ORDER[best]][0])
        if odd := self._unusual_share(n):
            return verdict._replace(question=f"{odd:.0%} of its flows are unusual for this kind. Is the kind right?")
        if verdict.kind in (Kind.GOVERNMENT, Kind.WORLD) and verdict.kind not in self._names[n]:
            return verdict._replace(question="Only its flows suggest this. Is it right? Others depend on it.")
        if self._scores[n, best] - self._scores[n, second] < _DOUBT:
            return verdict._replace(question=f"Its flows also fit the kind {_GROUPS[_ORDER[second]][0]}. Which is it?")
        return verdict

    def _unusual_share(self, n: int) -> float:
        """0 unless it is large."""
        places, sizes = self._scores.argmax(axis=1), np.abs(self._flows)
        odd = sizes[:, n] @ self._is_unusual[places[n], places] + sizes[n] @ self._is_unusual[places, places[n]]
        share = float(odd / (sizes[:, n].sum() + sizes[n].sum()))
        return share if share > 0.1 else 0.0

    def _among(self, groups: str) -> NDArray[np.bool_]:
        return np.isin(self._groups, list(groups))

    def _paid_to(self, n: int, groups: str) -> float:
        return float(np.abs(self._flows[self._among(groups), n]).sum() / max(np.abs(self._flows[:, n]).sum(), 1e-300))

    def _received_from(self, n: int, groups: str) -> float:
        return float(np.abs(self._flows[n, self._among(groups)]).sum() / max(np.abs(self._flows[n]).sum(), 1e-300))

    def _named(self, n: int, *choices: Kind) -> Kind | None:
        return next((kind for kind in choices if kind in self._names[n]), None)

    def _margin(self, n: int) -> Verdict:
        is_alone = self._among("M").sum() == 1
        return Verdict(Kind.MARGIN if is_alone else self._named(n, *kinds.MARGINS[:0:-1]) or Kind.MARGIN)

    def _factor(self, n: int) -> Verdict:
        if named := self._named(n, Kind.LABOUR, Kind.RESOURCE, Kind.CAPITAL):
            return Verdict(named)
        factors = np.flatnonzero(self._among("F"))
        likeliest = max(factors, key=lambda f: (self._flows[self._among("EGWK"), f].sum(), f))
        is_capital = self._paid_to(n, "EK") > 0.1 or (len(factors) > 1 and n == likeliest)
        return Verdict(Kind.CAPITAL if is_capital else Kind.LABOUR, "Is this factor labour, capital or land?")

    def _enterprise(self, n: int) -> Verdict:
        passes_on = not self._paid_to(n, "KT") and not self._received_from(n, "F")
        return Verdict(Kind.TRANSFERS if passes_on else Kind.ENTERPRISE)

    def _tax(self, n: int) -> Verdict:
        if self._received_from(n, "HEF") > 0.5 and not self._named(n, Kind.SALES_TAX):
            return Verdict(Kind.INCOME_TAX)
        if self._received_from(n, "A") > 0.9:
            return Verdict(Kind.ACTIVITY_TAX)
        if named := self._named(n, Kind.TARIFF, Kind.EXPORT_TAX, Kind.SALES_TAX):
            return Verdict(named)
        payers = (self._flows[n] != 0) & self._among("CS")
        is_on_imports = payers.any() and self._flows[self._among("W")][:, payers].any(axis=0).all()
        usual = Kind.ACTIVITY_TAX if self._received_from(n, "AS") > 0.5 else Kind.SALES_TAX
        if not is_on_imports or self._named(n, Kind.ACTIVITY_TAX):
            return Verdict(usual)
        has_tariff = any(Kind.TARIFF in self._names[tax] for tax in np.flatnonzero(self._among("T")).tolist())
        return Verdict(usual if has_tariff else Kind.TARIFF, "Only goods that are imported pay it. Is it a tariff?")

    def _accumulation(self, n: int) -> Verdict:
        if named := self._named(n, Kind.STOCKS, Kind.PUBLIC_SAVING):
            return Verdict(named)
        if self._received_from(n, "W") and not self._received_from(n, "HEG") and not self._paid_to(n, "CS"):
            return Verdict(Kind.FOREIGN_SAVING)
        if self._received_from(n, "G") and not self._received_from(n, "HEW"):
            return Verdict(Kind.PUBLIC_SAVING)
        purchases = self._flows[self._among("CS"), n]
        if self._received_from(n, "K") == 1 and (purchases < 0).any() and not self._named(n, Kind.SAVING):
            return Verdict(Kind.STOCKS, "It buys negative amounts. Is it the change in stocks?")
        return Verdict(Kind.SAVING)

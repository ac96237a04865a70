"""A generated economy of any size, simple enough for cgelab to hold too."""

from __future__ import annotations

from typing import Any

import numpy as np

from isim_py.data.accounting.balance import balanced

HOUSEHOLDS = [f"hh_{n}" for n in range(10)]
SIGMA_VA, SIGMA_TRADE, LABOUR_GROWTH, DEPRECIATION, NET_RETURN = 0.8, 2.0, 0.01, 0.05, 0.1


def flows(sectors: int) -> dict[tuple[str, str], float]:
    """Each activity makes one commodity, and buys about half of them. All are traded."""
    random, cells = np.random.default_rng(sectors), {}
    activities, commodities = ([f"{kind}_{n}" for n in range(sectors)] for kind in "ac")

    def put(rows: list[str], columns: list[str], total: float, missing: float = 0.0) -> None:
        weights = random.uniform(0.5, 1.5, (len(rows), len(columns))) * (
            random.random((len(rows), len(columns))) >= missing
        )
        for (row, column), weight in np.ndenumerate(weights * total / weights.sum()):
            if weight:
                cells[rows[row], columns[column]] = float(weight)

    cells |= dict.fromkeys(zip(activities, commodities, strict=True), 180 / sectors)
    put(commodities, activities, 80, missing=0.5)
    for rows, columns, total in [
        (["f_lab"], activities, 55),
        (["f_cap"], activities, 35),
        (["tax"], activities, 10),
        (HOUSEHOLDS, ["f_lab"], 55),
        (HOUSEHOLDS, ["f_cap"], 35),
        (["gov"], ["tax"], 10),
        (commodities, HOUSEHOLDS, 75),
        (commodities, ["gov"], 8),
        (commodities, ["s_i"], 20),
        (commodities, ["row"], 27),
        (["row"], commodities, 30),
        (["s_i"], HOUSEHOLDS, 15),
        (["s_i"], ["gov"], 2),
        (["s_i"], ["row"], 3),
    ]:
        put(rows, columns, total)
    return balanced(cells)


def symbols(sectors: int, years: int) -> dict[str, Any]:
    """A data workbook. The family is MAMS, whose capital can move between activities as cgelab's does."""
    cells, labels = flows(sectors), [str(2020 + n) for n in range(years)]
    sam: dict[str, dict[str, float]] = {}
    for (row, column), amount in cells.items():
        saved_in = {"gov": "cap-gov", "row": "cap-row"}.get(column, "cap-prv")
        sam.setdefault(saved_in if row == "s_i" else row, {})[column] = amount
    sam["cap-prv"] |= {"cap-gov": cells["s_i", "gov"], "cap-row": cells["s_i", "row"]}
    sam["s_i"] = {"cap-prv": sum(amount for (row, _), amount in cells.items() if row == "s_i")}
    activities, commodities = ([f"{kind}_{n}" for n in range(sectors)] for kind in "ac")
    people = {year: (1 + LABOUR_GROWTH) ** n for n, year in enumerate(labels)}
    return {
        "model": ["mams"],
        "dmod": 3,
        "t": labels,
        "a": activities,
        "c": commodities,
        "f": ["f_lab", "f_cap"],
        "flab": ["f_lab"],
        "fcap": ["f_cap"],
        "ins": [*HOUSEHOLDS, "gov", "row"],
        "insd": [*HOUSEHOLDS, "gov"],
        "insdng": HOUSEHOLDS,
        "h": HOUSEHOLDS,
        "insrow": ["row"],
        "taxact": ["tax"],
        "capins": ["cap-prv", "cap-gov", "cap-row"],
        "inv": ["s_i"],
        "mcapins": {"cap-prv": HOUSEHOLDS, "cap-gov": ["gov"], "cap-row": ["row"]},
        "mfcapinv": {"f_cap": ["s_i"]},
        "options": {"capital_owners": 1},
        "sam": sam,
        "prodelas": dict.fromkeys(activities, SIGMA_VA),
        "tradelas": {c: {"sigma_q": SIGMA_TRADE, "sigma_x": SIGMA_TRADE} for c in commodities},
        "leselas": {c: dict.fromkeys(HOUSEHOLDS, 1) for c in commodities},
        "frisch": dict.fromkeys(HOUSEHOLDS, -1),
        "deprcap": {"f_cap": DEPRECIATION},
        "dinam": {"netprfrat": NET_RETURN},
        "gintrat0": {labels[0]: 0},
        "fintrat0": {"govz": {labels[0]: 0}},
        "gdpgrw": dict.fromkeys(labels[1:], 0),
        "tfpgrw": dict.fromkeys(labels[1:], 0),
        "pop0": dict.fromkeys([*HOUSEHOLDS, "agelab"], people),
        "numeraire0": 1,
        "govclos0": 2,
        "siclos0": 1,
        "rowclos0": 1,
        "facclos0": {"f_lab": 1, "f_cap": 1},
    }

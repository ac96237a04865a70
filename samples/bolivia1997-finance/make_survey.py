"""Writes hhdsurvey.csv: an ILLUSTRATIVE survey. No record is a real household.

Only the headcounts, poverty gaps and Gini indices are fitted, to period 0 of table 5 of the GEM-PIA paper. The mix of
households and of their sources of income is invented.
"""

import csv
from pathlib import Path

import numpy as np
from scipy.optimize import brentq, fsolve

# Records, the poor among them, the poverty gap and the Gini index.
AREAS = {"urban": (300, 149, 0.219, 0.544), "rural": (199, 173, 0.637, 0.645)}
URBAN_SHARE, NATIONAL_GINI, URBAN_LINE, PEOPLE = (86.9 - 63.6) / (86.9 - 49.7), 0.627, 100.0, 10_000

# The chance of each household among the poorest and among the richest.
HOUSEHOLDS = {
    "urban": {
        "informals": (0.55, 0.15),
        "urb-workers": (0.3, 0.1),
        "employees": (0.14, 0.55),
        "employers": (0.01, 0.2),
    },
    "rural": {"smallholders": (0.95, 0.7), "agr-workers": (0.05, 0.3)},
}
# The average mix of income. Other members of a family earn in other markets than its head.
SOURCES = {
    "smallholders": {
        "lab-small": 72,
        "k-small": 3,
        "lab-rural": 7,
        "lab-informal": 8,
        "lab-urban": 6,
        "transfers": 3,
        "remittances": 1,
    },
    "agr-workers": {
        "lab-rural": 72,
        "lab-small": 12,
        "lab-urban": 8,
        "lab-informal": 5,
        "transfers": 2,
        "remittances": 1,
    },
    "informals": {
        "lab-informal": 48,
        "k-informal": 34,
        "lab-urban": 9,
        "lab-skilled": 6,
        "transfers": 2,
        "remittances": 1,
    },
    "urb-workers": {"lab-urban": 78, "lab-informal": 13, "lab-skilled": 6, "transfers": 2, "remittances": 1},
    "employees": {"lab-skilled": 73, "lab-informal": 6, "lab-urban": 3, "transfers": 17, "remittances": 1},
    "employers": {"k-employer": 82, "lab-skilled": 14, "lab-informal": 3, "remittances": 1},
}


def gini(incomes: np.ndarray, weights: np.ndarray) -> float:
    distances = np.abs(incomes[:, None] - incomes)
    return weights @ distances @ weights / (2 * weights.sum() * (weights @ incomes))


def over_the_line(count: int, poor: int, gap: float, inequality: float) -> np.ndarray:
    """Evenly spaced quantiles of a Dagum distribution."""

    def incomes(shapes: np.ndarray) -> np.ndarray:
        a, p = np.exp(shapes)
        quantiles = (np.append((np.arange(count) + 0.5) / count, poor / count) ** (-1 / p) - 1) ** (-1 / a)
        return quantiles[:-1] / quantiles[-1]

    def misses(shapes: np.ndarray) -> list[float]:
        return [np.maximum(1 - incomes(shapes), 0).mean() - gap, gini(incomes(shapes), np.ones(count)) - inequality]

    return incomes(fsolve(misses, [0.5, 0.0]))


def main() -> None:
    urban, rural = (over_the_line(*targets) for targets in AREAS.values())
    weights = {"urban": PEOPLE * URBAN_SHARE / len(urban), "rural": PEOPLE * (1 - URBAN_SHARE) / len(rural)}
    everyone = np.repeat(list(weights.values()), [len(urban), len(rural)])
    ratio = brentq(lambda ratio: gini(np.append(urban, ratio * rural), everyone) - NATIONAL_GINI, 0.2, 2)

    random, rows = np.random.default_rng(1997), []
    for area, incomes, line in (("urban", urban, URBAN_LINE), ("rural", rural, round(URBAN_LINE * ratio, 2))):
        for rank, income in zip(np.linspace(0, 1, len(incomes)), incomes * line, strict=True):
            chances = [low + rank * (high - low) for low, high in HOUSEHOLDS[area].values()]
            household = random.choice(list(HOUSEHOLDS[area]), p=chances)
            shares = random.dirichlet(np.array(list(SOURCES[household].values())) / 20)
            shares = np.where(shares < 0.02, 0, shares)
            amounts = dict(zip(SOURCES[household], income * shares / shares.sum(), strict=True))
            row = {"id": f"r{len(rows) + 1}", "household": household, "popwt": f"{weights[area]:.4g}", "povline": line}
            rows.append(
                row | {"rural": 1 if area == "rural" else ""} | {k: f"{v:.5g}" for k, v in amounts.items() if v}
            )
    with Path(__file__).with_name("hhdsurvey.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


if __name__ == "__main__":
    main()

"""Random expressions: both ways of evaluating them give what plain data gives, and the Jacobian is their slope."""

import numpy as np
import pytest

from isim_py.engine import functions
from isim_py.engine.array import Array
from isim_py.engine.system import System, SystemBuilder

KEYS = [(i, j) for i in "abc" for j in "xyz"]
STEPS = [
    lambda a, b: a + b,
    lambda a, b: 3 + a.at_most(2.5) - b.at_most(0.7),
    lambda a, b: a * b,
    lambda a, b: a * a,
    lambda a, b: a / b,
    lambda a, b: a ** b.at_most(1.5),
    lambda a, b: 2 ** (-a),
    lambda a, b: a.log().at_least(0.1),
    lambda a, b: a.log1p() * (-b).exp(),
    lambda a, b: (a / (1 + a)).expm1(),
    lambda a, b: a.by("i") * b.shares("i"),
    lambda a, b: a.where(j=["x", "z"]).on(b, fill=0.5) / b.sum(),
]


def results_of(seed, x, y, data):
    random, made = np.random.default_rng(seed), [x, y, data]
    for _ in range(14):
        first, second = (made[n] for n in random.integers(len(made), size=2))
        made.append(STEPS[random.integers(len(STEPS))](first, second))
    return [made[-1], made[-2].by("j"), made[-3].sum(), made[-1], x]


def system_of(seed, numbers):
    builder, (x, y, data) = SystemBuilder(), (Array.of("i j", dict(zip(KEYS, row, strict=True))) for row in numbers)
    for n, result in enumerate(results_of(seed, builder.variable("x", x), builder.variable("y", y), data)):
        builder.equation(str(n), result, result.filled(0.0), scale=1.0)
    return builder, np.concatenate([result.values for result in results_of(seed, x, y, data)])


@pytest.mark.parametrize("most_compiled", [0, 10_000])
@pytest.mark.parametrize("seed", range(25))
def test_values_and_slopes(seed, most_compiled, monkeypatch):
    monkeypatch.setattr(functions, "_MOST_CELLS_TO_COMPILE", most_compiled)
    first, second = np.random.default_rng(seed).uniform(0.5, 2, (2, 3, len(KEYS)))
    system, point = System(system_of(seed, first)[0]), second[:2].ravel()
    assert system.residuals(point) == pytest.approx(system_of(seed, [*second[:2], first[2]])[1], rel=1e-12)
    steps = 1e-6 * np.eye(len(point))
    slopes = np.array([system.residuals(point + step) - system.residuals(point - step) for step in steps]).T / 2e-6
    assert system.jacobian(point).toarray() == pytest.approx(slopes, rel=1e-5, abs=1e-6)


def test_a_system_takes_other_numbers_of_the_same_structure():
    first, second = np.random.default_rng(0).uniform(0.5, 2, (2, 3, len(KEYS)))
    (one, _), (other, expected) = system_of(1, first), system_of(1, second)
    assert one.structure() == other.structure() != system_of(2, first)[0].structure()
    system = System(one)
    system.residuals(second[:2].ravel())
    system.take_numbers(other)
    assert system.residuals(system.base) == pytest.approx(expected, rel=1e-12)

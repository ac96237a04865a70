"""Standard problems with published answers, and random ones against SciPy."""

import numpy as np
import pytest
from scipy.optimize import lsq_linear

from isim_py.engine.array import Array, stacked
from isim_py.engine.newton import Newton
from isim_py.engine.system import System, SystemBuilder


def vector(values, dim="i"):
    return Array.of(dim, {(str(n),): value for n, value in enumerate(values)})


def times(matrix, x):
    cells = Array.of("row i", {(str(r), str(c)): value for (r, c), value in np.ndenumerate(matrix)})
    return (cells * x).by("row").rename(row="i")


def solved(start, excess, upper=None):
    builder = SystemBuilder()
    x = builder.variable("x", vector(start), size=1)
    builder.complementarity("conditions", x, excess(x), room=None if upper is None else upper - x)
    system = System(builder)
    newton = Newton(system)
    newton.use(system.usually_free)
    return newton.solve(system.base, system.base, lambda _: True)


def quadratic(second, third, constant):
    def excess(x):
        a, b, c, d = (x.at(i=str(n)) for n in range(4))
        rows = [
            3 * a * a + 2 * a * b + 2 * b * b + c + 3 * d - 6,
            2 * a * a + a + b * b + second * c + 2 * d - 2,
            3 * a * a + a * b + 2 * b * b + 2 * c + third * d - constant,
            a * a + 3 * b * b + 2 * c + 3 * d - 3,
        ]
        return stacked("i", {str(n): row for n, row in enumerate(rows)})

    return excess


def test_josephy():
    assert solved([1, 0, 0, 1], quadratic(3, 3, 1)) == pytest.approx([6**0.5 / 2, 0, 0, 0.5], abs=1e-9)


def test_kojima_and_shindo():
    """Its other solution is degenerate, and the determinant changes sign there. The solver does not cross that."""
    assert solved([1, 0, 2, 0], quadratic(10, 9, 9)) == pytest.approx([1, 0, 3, 0], abs=1e-9)


def test_the_five_firm_oligopoly_of_murphy_sherali_and_soyster():
    def excess(q):
        price = (5000 / q.sum()) ** (1 / 1.1)
        marginal_cost = vector([10, 8, 6, 4, 2]) + (q / 5) ** (1 / vector([1.2, 1.1, 1, 0.9, 0.8]))
        return marginal_cost - price * (1 - q.shares() / 1.1)

    assert solved([35] * 5, excess) == pytest.approx([36.933, 41.818, 43.707, 42.659, 39.179], abs=5e-4)


def test_murty_s_linear_problem():
    matrix = 2 * np.triu(np.ones((8, 8))) - np.eye(8)
    assert solved([0] * 8, lambda x: times(matrix, x) - 1) == pytest.approx([0] * 7 + [1], abs=1e-9)


@pytest.mark.parametrize("seed", range(8))
def test_bounded_least_squares(seed):
    random = np.random.default_rng(seed)
    design, observed = random.normal(size=(20, 8)) / 4, random.normal(size=20)
    expected = lsq_linear(design, observed, (0, 0.7), method="bvls").x
    found = solved([0.3] * 8, lambda x: times(design.T @ design, x) - vector(design.T @ observed), upper=0.7)
    assert found == pytest.approx(expected, abs=1e-9)
    assert 0 < np.isin(expected.round(12), (0, 0.7)).sum() < 8

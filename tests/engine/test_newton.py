import numpy as np
import pytest
from scipy import sparse

from isim_py.engine.diagnosis import singularity
from isim_py.engine.factors import factorise
from isim_py.engine.newton import Newton, Stalled
from isim_py.engine.system import System, SystemBuilder


def laffer():
    """Revenue = rate × (1 − rate), which peaks at 0.25."""
    builder = SystemBuilder()
    rate, revenue = builder.variable("rate", 0.1, size=1), builder.variable("revenue", 0.09, size=1, free=False)
    builder.equation("revenue", revenue, rate * (1 - rate), scale=1.0)
    return System(builder)


def solve(system, target, free=None, trends=()):
    newton = Newton(system)
    newton.use(system.usually_free if free is None else np.array(free))
    for before, after in trends:
        newton.trend.add((after - before)[:1])
    return newton.solve(np.array(target), system.base, lambda _: True), newton


def test_a_closure_is_a_choice_of_columns():
    assert solve(laffer(), [0.1, 0.21])[0] == pytest.approx([0.3, 0.21])
    assert solve(laffer(), [0.4, 0.09], free=[False, True])[0] == pytest.approx([0.4, 0.24])


def test_a_start_beyond_the_peak_still_gives_the_near_solution():
    far_side = (np.array([0.1, 0]), np.array([0.72, 0]))
    assert solve(laffer(), [0.1, 0.21], trends=[far_side])[0][0] == pytest.approx(0.3)


def test_compiled_steps_give_the_near_solution_or_leave_it_to_the_others():
    system = laffer()
    system.expect_many_calibrations()
    found, newton = solve(system, [0.1, 0.16])
    assert found == pytest.approx([0.2, 0.16], abs=1e-11) and newton.steps == 0
    assert solve(system, [0.4, 0.09], free=[False, True])[0] == pytest.approx([0.4, 0.24])
    far_side = (np.array([0.1, 0]), np.array([0.701, 0]))
    assert solve(system, [0.1, 0.21], trends=[far_side])[0][0] == pytest.approx(0.3)
    with pytest.raises(Stalled):
        solve(system, [0.1, 0.41])


def test_a_target_out_of_reach_says_how_much_solved():
    with pytest.raises(Stalled) as stalled:
        solve(laffer(), [0.1, 0.41])
    assert stalled.value.share == pytest.approx((0.25 - 0.09) / (0.41 - 0.09), abs=0.02)


def test_a_change_too_large_for_newton_is_phased_in():
    builder = SystemBuilder()
    x, shift = builder.variable("x", 0.0, size=1), builder.parameter("shift", 0.0)
    builder.equation("flat tails", (x - shift) / (1 + (x - shift) ** 2) ** 0.5, 0 * x, scale=1.0)
    assert solve(System(builder), [0.0, 40.0])[0] == pytest.approx([40, 40])


def test_factors_are_reused():
    _, newton = solve(laffer(), [0.1, 0.1])
    assert newton.factorisations == 0  # beyond those of the base year < newton.steps


@pytest.mark.parametrize("is_dense", [True, False])
def test_a_singular_system_names_its_variables_and_equations(is_dense, monkeypatch):
    monkeypatch.setattr("isim_py.engine.jacobian.is_small", lambda _: is_dense)
    builder = SystemBuilder()
    x, y, z = (builder.variable(name, 1.0) for name in "xyz")
    builder.equation("fine", z, z.base)
    builder.equation("one", x * y, z)
    builder.equation("the same", (x * y) ** 2, z.base)
    system = System(builder)
    found = singularity(system, system.base, system.usually_free)
    assert sorted(found.variables) == [0, 1]
    assert {1, 2} <= set(found.equations)
    assert singularity(laffer(), laffer().base, laffer().usually_free) is None


@pytest.mark.parametrize("seed", range(10))
def test_the_determinants_sign(seed):
    rng = np.random.default_rng(seed)
    matrix = rng.normal(size=(9, 9)) * (rng.random((9, 9)) < 0.4) + np.eye(9)[rng.permutation(9)]
    first = factorise(sparse.csc_array(matrix))
    for factors in (first, factorise(sparse.csc_array(matrix), like=first), factorise(matrix)):
        assert factors.sign == np.sign(np.linalg.det(matrix))
        assert factors.solve(matrix[0], transposed=True) == pytest.approx(np.eye(len(matrix))[0], abs=1e-9)
        assert factors.solve(matrix[:, 1]) == pytest.approx(np.eye(len(matrix))[1], abs=1e-9)

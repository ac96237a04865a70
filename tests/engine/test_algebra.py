import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from isim_py.engine.array import Array
from isim_py.engine.system import System, SystemBuilder
from isim_py.model.ces import CES

numbers = st.floats(0.1, 10)
matrices = st.dictionaries(st.tuples(st.sampled_from("abc"), st.sampled_from("xyz")), numbers)


@given(matrices, matrices)
def test_sums_cover_either_side_and_products_both(first, second):
    left, right = Array.of("i j", first), Array.of("j i", {key[::-1]: value for key, value in second.items()})
    assert (left - right).by("i", "j").to_dict() == {k: first.get(k, 0) - second.get(k, 0) for k in first | second}
    assert (left * right).by("i", "j").to_dict() == {k: first[k] * second[k] for k in first.keys() & second.keys()}


@given(matrices, matrices)
def test_an_expression_evaluates_to_the_matrix_product(first, second):
    builder = SystemBuilder()
    builder.equation("anchor", builder.variable("x", 1.0), Array.of("", {(): 1.0}))
    left = builder.parameter("left", Array.of("i k", first).filled(0.0))
    builder.output("product", (left * Array.of("j k", second) + 0).by("i", "j"))
    system = System(builder)
    inputs = np.array([1, *first.values()], dtype=float)
    product = Array(system.slots["product"].index, system.solution(inputs)[system.slots["product"].span])
    for i, j in ((i, j) for i in "abc" for j in "abc"):
        expected = sum(first.get((i, k), 0) * second.get((j, k), 0) for k in "xyz")
        assert product.to_dict().get((i, j), 0) == pytest.approx(expected)


def test_values_over_unrelated_dimensions_cannot_be_added():
    with pytest.raises(ValueError, match="cannot add"):
        Array.of("a", {("x",): 1}) + Array.of("c", {("x",): 1})


@given(
    st.lists(st.tuples(numbers, numbers), min_size=1, max_size=4),
    st.sampled_from([0, 0.3, 1, 2.5, 8, -1, -3]),
    st.sampled_from([1e-6, 1, 1e6]),
)
def test_ces_matches_the_textbook_at_any_price_level(inputs, sigma, level):
    values, prices = (Array.of("n", {(str(n),): pair[side] for n, pair in enumerate(inputs)}) for side in (0, 1))
    shares = values.values / values.values.sum()
    index = (
        np.prod(prices.values**shares) if sigma == 1 else (shares @ prices.values ** (1 - sigma)) ** (1 / (1 - sigma))
    )
    ces = CES(values, prices * level, Array.of("", {(): sigma}), over="n")
    assert float(ces.price) == pytest.approx(index * level, rel=1e-12)
    assert ces.demands(Array.of("", {(): 2.0})).values == pytest.approx(2 * (index / prices.values) ** sigma, rel=1e-11)


@pytest.mark.parametrize(
    "step", [lambda a: a.where(typo=["x"]), lambda a: a.by("typo"), lambda a: Array.of("typo", {("x",): 1.0}).on(a)]
)
def test_a_mistyped_dimension_is_refused_even_where_a_dataset_has_no_such_values(step):
    with pytest.raises(ValueError):
        step(Array.of("i", {}))

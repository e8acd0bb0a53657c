import pytest

import pqcr_explore as pq

XYZ = {("x", "y", "z"): 1}


def test_the_given_pair_is_used():
    q = pq.quadratize(pq.problem(XYZ), splits={"x*y*z": ("z*x", "y")})
    assert [(y.factors, y.members) for y in q.auxiliaries] == [(("x", "z"), ("x", "z"))]


def test_parts_may_overlap_and_be_split_in_turn():
    splits = {"a*b*c*d": ("a*b*c", "c*d"), "a*b*c": ("a", "b*c")}
    q = pq.quadratize(pq.problem("a b c d"), splits=splits)
    assert ["".join(y.members) for y in q.auxiliaries] == ["bc", "abc", "cd"]


@pytest.mark.parametrize(
    ("splits", "cause"),
    [
        ({"x*y*z": ("x*z", "z")}, "do not split"),
        ({"x*y*z": ("x*y*z", "z")}, "do not split"),
        ({"x*y*z": ("x*w", "y")}, "'w'"),
        ({"x*y*z": ("x", "y", "z")}, "two parts"),
        ({"x*y*z": ("", "y")}, "not a product"),
        ({"x*z": ("x", "z")}, "never used"),
        ({"x*y*z": ("x*z", "y"), "z*y*x": ("x*y", "z")}, "two different ways"),
        (["x*y*z"], "must map"),
    ],
)
def test_a_split_that_does_not_fit_is_an_error(splits, cause):
    with pytest.raises(pq.InputError, match=cause):
        pq.quadratize(pq.problem(XYZ), splits=splits)


def test_extra_products_become_auxiliaries():
    q = pq.quadratize(pq.problem(XYZ), extra=["y*z", ("x", "y")])
    assert [y.members for y in q.auxiliaries] == [("x", "y"), ("y", "z")]


def test_a_function_is_a_strategy():
    def last_two(p):
        return {m: (m[:-2], m[-2:]) for m in p.terms if len(m) > 2}

    q = pq.quadratize(pq.problem(XYZ), last_two)
    assert (q.strategy, q.auxiliaries[0].members) == ("last_two", ("y", "z"))


def test_a_mistyped_strategy_gets_a_hint():
    with pytest.raises(pq.InputError, match="Did you mean 'greedy'"):
        pq.quadratize(pq.problem(XYZ), "gready")

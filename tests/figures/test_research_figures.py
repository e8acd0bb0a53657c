import pytest

import pqcr_explore as pq
from pqcr_explore.figures import research

EXAMPLE = pq.instance("example-1")


def test_the_frontier_marks_each_strategy_where_it_is():
    figure = research.frontier_figure(pq.frontier(EXAMPLE, 2), optimum=0)
    marks = {trace.name: (*trace.x, *trace.y) for trace in figure.data[2:]}
    assert set(marks) == {"Minimum", "PC1", "PC2", "PC3", "Lex", "Full"}
    assert marks["Lex"] == pytest.approx((7, -0.625), abs=1e-4)
    assert figure.layout.shapes[0].y0 == 0


def test_the_census_has_a_dot_for_each_size_and_bound():
    census = pq.all_quadratizations(pq.problem("a b c - a - b"))
    (dots,) = research.census_figure(census).data
    assert sum(int(text.split()[0]) for text in dots.hovertext) == 3
    assert dots.y[0] == pytest.approx(census.points[0].bound, abs=1e-4)


def test_the_bars_of_the_shares_and_the_lines_of_the_curve():
    (bars,) = research.shares_figure(pq.family_shares(EXAMPLE)).data
    assert sum(bars.x) == pytest.approx(100)
    curve = pq.rank_equalities(EXAMPLE).curve(3)
    random, ranked = research.curve_figure(curve).data
    assert (ranked.y, random.y, ranked.customdata) == (curve.ranked, curve.random, curve.counts)


def test_stopped_results_are_drawn_as_a_notice():
    for figure in (
        research.frontier_figure(pq.frontier(EXAMPLE, time_limit=0)),
        research.census_figure(pq.all_quadratizations(EXAMPLE, time_limit=0)),
        research.shares_figure(pq.family_shares(EXAMPLE, time_limit=0)),
        research.curve_figure(pq.rank_equalities(EXAMPLE).curve(time_limit=0)),
    ):
        assert not figure.data
        assert figure.layout.annotations[0].text.startswith("No ")

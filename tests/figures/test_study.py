import pytest

import pqcr_explore as pq
from pqcr_explore.figures import study as figures
from pqcr_explore.figures.theme import strategy_style
from pqcr_explore.study.outcome import Outcome
from tests.study.made import made_up

ALL = (
    figures.bound_against_size,
    figures.gap_per_instance,
    figures.final_gaps,
    figures.performance_profile,
)
PROBLEMS = [pq.problem(f"a b c - {k} a", name=name) for k, name in enumerate(["<b>1", "2", "3"], 1)]


def solved(seconds, size=5):
    return Outcome("optimal", seconds, size, -10.0, -10, root_bound=-11.0)


@pytest.fixture
def results():
    late = Outcome("time_limit", 60, 6, -12.0, -9, root_bound=-15.0)
    study = pq.Study(PROBLEMS, ["lex", "pc2"], task="solve")
    return made_up(study, [solved(1), solved(4)], [solved(6), solved(3)], [solved(100), late])


def test_the_profile_counts_solved_instances_by_their_ratio_to_the_fastest(results):
    lex, pc2 = figures.performance_profile(results).data
    assert lex.x[:2] == (1, 2) and lex.y == pytest.approx([200 / 3, 100, 100])
    assert pc2.x[:2] == (1, 4) and pc2.y == pytest.approx([100 / 3, 200 / 3, 200 / 3])


def test_gaps_are_to_the_best_value_of_any_column(results):
    assert figures.gap_per_instance(results).data[1].y == pytest.approx([10, 10, 50])
    final = figures.final_gaps(results).data[1]
    assert final.y == pytest.approx([0, 0, 20]) and final.x[0] == "&lt;b&gt;1"
    assert final.customdata[2] == results.plan.lines[2].runs[1].key


def test_one_instance_shows_its_bounds_and_its_optimum(results):
    lex, pc2, optimum = figures.bound_against_size(results, ["3"]).data
    assert (pc2.x, pc2.y, optimum.y, optimum.name) == ((6,), (-15,), (-10, -10), "optimum")
    assert lex.marker.color == strategy_style("lex")["color"]
    with pytest.raises(pq.InputError, match="no instance '4'"):
        figures.bound_against_size(results, ["4"])


@pytest.mark.parametrize("draw", ALL)
def test_with_nothing_to_draw_a_figure_says_why(draw):
    empty = made_up(pq.Study("example-1"), [Outcome("error"), None])
    assert draw(empty).data == () and draw(empty).layout.annotations[0].text


def test_a_strategy_keeps_its_colour_under_every_method():
    study = pq.Study(PROBLEMS[:1], ["pc1", "lex"], methods=["pqcr", "qcr"], optimum=False)
    drawn = figures.gap_per_instance(made_up(study, [solved(1)] * 4)).data
    colours = [strategy_style(name)["color"] for name in ("pc1", "lex")]
    assert [trace.marker.color for trace in drawn] == colours * 2
    assert len({trace.marker.symbol for trace in drawn}) == 4

"""Each figure is built through plotly, which checks it, and its data are read back."""

from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import given

import pqcr_explore as pq
from pqcr_explore.figures import theme
from pqcr_explore.figures.bounds import relaxations_figure, size_figure, subsets_figure
from pqcr_explore.figures.convexity import eigenvalue_figure, surface_figure
from pqcr_explore.figures.matrix import entries_of, family_matrix_figure, value_matrix_figure
from pqcr_explore.figures.overlaps import overlap_figure
from pqcr_explore.figures.search import progress_figure, search_tree_figure, solution_figure
from pqcr_explore.figures.section import rounded_point, section
from pqcr_explore.figures.tree import tree_figure
from pqcr_explore.relaxation.families import Ties
from tests import oracle


@pytest.fixture(scope="module")
def q():
    return pq.quadratize(pq.instance("example-1"))


@pytest.fixture(scope="module")
def root(q):
    return pq.root_bound(q)


def test_the_tree_draws_a_shared_auxiliary_once():
    figure = tree_figure(pq.quadratize(pq.problem("a b c + a b d + a b e")), ["a", "b"])
    edges, marked, nodes = figure.data
    assert sorted(filter(str.strip, nodes.text)) == ["a", "b", "c", "d", "e", "y₁"]
    assert (edges.x.count(None), marked.x.count(None)) == (8, 5)


@pytest.mark.parametrize("name", ["example-1", "example-lambda", "example-strategies"])
def test_no_edge_of_the_tree_runs_behind_a_node(name):
    edges, _, nodes = tree_figure(pq.quadratize(pq.instance(name))).data
    centres = set(zip(np.round(nodes.x, 4), np.round(nodes.y, 4), strict=True))
    path = []
    for point in zip(edges.x, edges.y, strict=True):
        if point[0] is not None:
            path.append(point)
            continue
        others = np.array([c for c in centres if c not in (path[0], path[-1])])
        apart = abs(np.array(path)[:, None] - others)
        assert not ((apart[..., 0] < 0.02) & (apart[..., 1] < 0.14)).any()
        path = []


def test_a_large_tree_shows_the_selection_and_counts_the_rest():
    figure = tree_figure(pq.quadratize(pq.instance("b.20.05")), ["x17", "x18", "x19", "x20"])
    assert any("x₁₇x₁₈x₁₉x₂₀" in label.text for label in figure.layout.annotations)
    assert figure.layout.meta["left_out"] > 100


def test_the_overlaps_name_the_relation_and_the_family():
    q = pq.quadratize(pq.problem("a b c d"), extra=["a*b*c", "b*c"])
    pairs, sets = overlap_figure(q).data[-1], ["".join(y.members) for y in q.auxiliaries]
    marks = {
        (sets[y], sets[x]): text for x, y, text in zip(pairs.x, pairs.y, pairs.text, strict=True)
    }
    assert [marks[pair] for pair in [("ab", "abc"), ("abc", "ab"), ("ab", "bc"), ("ab", "cd")]] == [
        "⊂β", "⊃β", "∩δ", "∅λ",
    ]  # fmt: skip


def test_the_matrix_has_a_letter_for_each_equality(q):
    letters = np.triu(family_matrix_figure(q).data[0].text).ravel().tolist()
    assert [letters.count(letter) for letter in "αβδ"] == [7, 6, 3]


@given(oracle.problems(variables=5, terms=4))
def test_the_marked_entries_are_those_that_equal_the_product_at_every_point(problem):
    q = pq.quadratize(problem)
    points = np.array(list(product((0, 1), repeat=len(problem.binary.names))))
    lifted, ties = np.array([q.lift(point) for point in points]), Ties(q.sets)
    for members in combinations(range(points.shape[1]), 3):
        wanted = points[:, members].prod(axis=1)
        same = (lifted[:, :, None] * lifted[:, None] == wanted[:, None, None]).all(axis=0)
        assert sorted(entries_of(q, ties, members)) == list(map(tuple, np.argwhere(np.triu(same))))


def test_the_matrix_by_value_is_the_solution(root):
    assert value_matrix_figure(root).data[0].z == pytest.approx(root.moment_matrix, abs=1e-3)


def test_bounds_stand_at_their_values(q, root):
    weak = pq.root_bound(q, ["alpha"])
    dots = subsets_figure([weak, root], 0, subsets=[("alpha",), ("alpha", "beta")]).data[1]
    assert (dots.x[0], dots.text[1], dots.x[2]) == (weak.bound, "not computed", root.bound)
    point = size_figure({"Lex": root}, 0).data[0]
    assert (point.x, point.y, point.marker.color) == ((7,), (root.bound,), theme.SERIES[0])
    ladder = relaxations_figure(q.problem, {"a": -1.0, "b": -np.inf, "c": -3.0}, 0).data[1]
    assert [text.strip() for text in ladder.text] == ["no finite bound", "−3", "−1"]


def test_the_eigenvalues_are_those_of_the_two_hessians():
    g = pq.convexify(pq.root_bound(pq.problem("3 a b - a")))
    before, after = eigenvalue_figure(g).data
    assert before.y == pytest.approx([-3, 3])
    assert min(after.y) >= 0


@given(oracle.problems(variables=4, terms=5))
def test_the_surface_is_convex_and_meets_f_at_the_corners(problem):
    form = problem.binary
    if len(form.names) < 2:
        return
    root = pq.root_bound(problem)
    cut, rest = section(root, 0, 1), rounded_point(root)[2:]
    for a, b in cut.feasible:
        value = form.sign * form.value([a, b, *rest])
        assert [cut.f[-b, -a], cut.g[-b, -a]] == pytest.approx([value] * 2, abs=1e-5)
    bowl = form.sign * cut.g
    for lines in (bowl, bowl.T, bowl.diagonal(), bowl[::-1].diagonal()):
        assert np.diff(lines, 2).min() > -1e-7


def test_a_surface_needs_two_different_variables(root):
    g = pq.convexify(root)
    assert surface_figure(g, ["x3", "x1"]).layout.scene.xaxis.title.text == "x₃"
    with pytest.raises(pq.InputError, match="two different"):
        surface_figure(g, ["x1", "x1"])


def test_the_search_tree_starts_at_the_root_bound_and_the_curves_meet(q):
    solution = pq.solve(pq.root_bound(q, ["alpha"], fortet=False), "pqcr", record=99)
    nodes = search_tree_figure(solution).data[2:]
    assert sum(len(trace.x) for trace in nodes) == solution.nodes
    assert nodes[0].hovertext[0] == "root, bound −5.375"
    assert sum(len(trace.x) for trace in search_tree_figure(solution, steps=3).data[2:]) == 3
    assert [trace.y[-1] for trace in progress_figure(solution).data] == [0, 0]


def test_an_image_is_shown_beside_the_noisy_one():
    solution = pq.solve(pq.instance("im.4.5.1"), "elimination")
    noisy, restored = solution_figure(solution).data
    assert noisy.z.shape == (4, 5)
    assert restored.z.ravel().tolist() == [solution.assignment[f"x{k}"] for k in range(1, 21)]


def test_names_reach_plotly_as_text():
    names = ("<b>", "$a$", "%{x}")
    root = pq.root_bound(pq.problem({names: -2, names[:2]: 3}))
    q, solution = root.quadratization, pq.solve(root, "pqcr", record=9)
    for figure in (
        tree_figure(q),
        overlap_figure(q),
        family_matrix_figure(q),
        surface_figure(pq.convexify(root)),
        solution_figure(solution),
        size_figure(dict.fromkeys(names[:2], root)),
    ):
        for trace in figure.data:  # these go back to Python, and are never drawn
            trace.update(customdata=None, meta=None)
        drawn = str(figure.to_dict())
        assert "&#36;a&#36;" in drawn
        assert "<b>" not in drawn
        assert "$" not in drawn

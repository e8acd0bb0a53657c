import sys
from fractions import Fraction

import pyscipopt
import pytest
from hypothesis import given

import pqcr_explore as pq
from pqcr_explore.formats.dimod_models import to_dimod
from pqcr_explore.formats.reading import read_bytes
from pqcr_explore.formats.safe_names import safe_names
from pqcr_explore.formats.writing import problem_text
from pqcr_explore.model.polynomial import degree
from tests.oracle import BADLY_SCALED, feasible_points, optimum, problems, value

AWKWARD = [
    'max 5 + x/3 - 2 "a b" x y + 0 q s.t. x/7 + y <= 1; n + x <= 3; n in -1..4; r := 1',
    'e - 2 e1 "end" + "st" "1x" - "x\\nEnd" + größe gr_e - objvar/7 + "inf" + "min" + bin',
    "max 5 + 2 x y - n^2 x + n; n in -3..4",
    "7 - a b c + a/2 + n a; c := -1; n in 0..2; all in {-1, 1}",
    "x - y s.t. obj: x = y; c: 1 <= x + y + z <= 2; 0 <= 1",
    "x s.t. 0 >= 1",
    "0 d + 7",
    "x + n; n in 2..2",
]


def scip_optimum(path):
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(path))
    model.optimize()
    return None if model.getStatus() == "infeasible" else model.getObjVal()


def check(problem, path):
    best = optimum(problem)
    pq.write(problem, path)
    assert optimum(pq.read(path)) == best
    assert pq.read(path).sense == problem.sense
    # SCIP 10.0 can crash on a valid OPB row with products, such as -3 x2 -3 x1 x3 +2 x2 x3 >= -5.
    if path.suffix == ".opb" and any(degree(c.terms) > 1 for c in pq.read(path).constraints):
        return
    assert scip_optimum(path) == (None if best is None else pytest.approx(best, abs=1e-5))


@pytest.mark.parametrize("suffix", [".pip", ".opb"])
@pytest.mark.parametrize("text", AWKWARD)
def test_scip_reads_awkward_problems(text, suffix, tmp_path):
    check(pq.problem(text), tmp_path / f"problem{suffix}")


@given(problems(variables=5, constraints=2))
def test_scip_reads_random_problems(tmp_path_factory, problem):
    for suffix in (".pip", ".opb"):
        check(problem, tmp_path_factory.mktemp("written") / f"problem{suffix}")


@given(problems(variables=5, coefficients=BADLY_SCALED))
def test_coefficients_are_exact(problem):
    expected = [value(problem.terms, point) for point in feasible_points(problem)]
    for format in ("pip", "opb", "text"):
        back = read_bytes(problem_text(problem, format).encode(), "a", format)
        assert [value(back.terms, point) for point in feasible_points(back)] == expected


@pytest.mark.parametrize("name", ["a.pip", "a.PIP.gz", "a.txt", "a.txt.xz"])
def test_problems_that_come_back_equal(name, tmp_path):
    for problem in (
        pq.break_symmetry(pq.instance("b.20.05")),
        pq.instance("example-e"),
        pq.problem("max n^2 x/4 + 0 y + 3 s.t. n - 0.1 x <= 2; n in -1..4"),
        pq.problem("x^2 - x y; x in [-0.5, 2]; y in [0, 1]"),
        pq.problem("7"),
    ):
        assert pq.read(pq.write(problem, tmp_path / name)) == problem


def test_scip_writes_what_we_read(tmp_path):
    model = pyscipopt.Model()
    model.hideOutput()
    x, y = model.addVar("x", "B"), model.addVar("y", "B")
    model.setObjective(2 * x + 0.5 * y + 3, "maximize")
    model.addCons(0.5 * x + y <= 1)
    for suffix in ("lp", "pip", "opb"):
        model.writeProblem(str(tmp_path / f"a.{suffix}"), verbose=False)
        assert optimum(pq.read(tmp_path / f"a.{suffix}")) == 5


def test_changes_are_stated():
    problem = pq.problem('max "a b"/3 + 1', domain="spin")
    assert 'The original "a b" is -1 + 2 "a b".' in problem_text(problem, "pip")
    assert 'a_b stands for "a b".' in problem_text(problem, "pip")
    assert "The value to maximise is" in problem_text(problem, "opb")


def test_safe_names_are_distinct():
    names = safe_names(["a b", "a_b", "a-b", "x#1", "End", "", "数"])
    assert len(set(names.values())) == 7
    assert (names["a_b"], names["x#1"], names["End"]) == ("a_b", "x#1", "v_End")


def test_a_refusal_leaves_the_old_file(tmp_path):
    path = tmp_path / "a.opb"
    path.write_text("old")
    with pytest.raises(pq.InputError, match="continuous"):
        pq.write(pq.problem("x", domain="box"), path)
    with pytest.raises(pq.InputError, match="does not tell"):
        pq.write(pq.problem("x"), tmp_path / "a.doc")
    with pytest.raises(pq.InputError, match="Cannot write"):
        pq.write(pq.problem("x"), tmp_path / "missing" / "a.pip")
    with pytest.raises(pq.InputError, match="bounds of 'x'"):
        pq.write(pq.problem("x; x in [0, 1/3]"), path, "pip")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@given(problems(variables=5))
def test_dimod_finds_the_same_optimum(problem):
    dimod = pytest.importorskip("dimod")
    polynomial = to_dimod(problem)
    if problem.variables:
        energy = dimod.ExactPolySolver().sample_poly(polynomial).first.energy
        assert problem.sign * energy == optimum(problem)
    back = pq.problem(polynomial)
    assert (back.domain, back.variables) == (problem.domain, problem.variables)
    assert back.terms == {m: problem.sign * c for m, c in problem.terms.items()}


def test_dimod_models_are_read():
    dimod = pytest.importorskip("dimod")
    model = dimod.BinaryQuadraticModel({0: 0.1, (1, 2): 0}, {(0, "s"): -2}, 3, "SPIN")
    problem = pq.problem(model)
    assert (problem.domain, problem.variables) == ("spin", ("s", "x0", "x[1,2]"))
    assert problem.terms == {(): 3, ("x0",): Fraction(1, 10), ("s", "x0"): -2}
    with pytest.raises(pq.InputError, match="no constraints"):
        to_dimod(pq.instance("example-e"))


def test_without_dimod(monkeypatch):
    monkeypatch.setitem(sys.modules, "dimod", None)
    with pytest.raises(pq.PQCRError, match=r"pqcr-explore\[dimod\]"):
        to_dimod(pq.problem("x"))

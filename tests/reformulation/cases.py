"""Random problems for the reformulations: constrained or not, with spins and integers."""

from hypothesis import strategies as st

from pqcr_explore.model.problem import make_problem
from tests.oracle import SMALL, problems


@st.composite
def mixed_problems(draw, coefficients=SMALL):
    """The oracle's problems, some with x1 as a bounded integer that also appears squared."""
    integer = draw(st.sampled_from([False, False, True]))
    base = draw(
        problems(
            variables=3 if integer else 4,
            degree=2 if integer else 4,
            terms=6,
            constraints=draw(st.sampled_from([0, 1, 2])),
            coefficients=coefficients,
        )
    )
    if not integer:
        return base
    return make_problem(
        {**base.terms, ("x1", "x1"): draw(coefficients)},
        base.constraints,
        sense=base.sense,
        domain=base.domain,
        ranges={"x1": (-1, draw(st.integers(0, 2)))},
    )


def continuous_optimum(program):
    """The value of the continuous relaxation in the user's sense, by cvxpy; None if infeasible."""
    import cvxpy as cp

    x = cp.Variable(len(program.variables))

    def affine(form):
        return sum((float(c) * (x[k - 1] if k else 1) for k, c in form.items()), cp.Constant(0))

    objective = affine(program.linear)
    if program.quadratic is not None:
        objective += cp.quad_form(x[: len(program.quadratic)], cp.psd_wrap(program.quadratic))
    rows = [
        affine(row.coefficients) == 0 if row.equality else affine(row.coefficients) >= 0
        for row in program.rows
    ]
    rows.append(x >= [float(variable.low) for variable in program.variables])
    rows.append(x <= [float(variable.high) for variable in program.variables])
    relaxed = cp.Problem(cp.Minimize(objective), rows)
    relaxed.solve(solver="CLARABEL")
    return None if "infeasible" in relaxed.status else program.sign * relaxed.value

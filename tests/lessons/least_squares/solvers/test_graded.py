import math

import pytest

from explorer.lessons.least_squares.solvers.graded import graded, sweep
from explorer.lessons.least_squares.solvers.study import Study
from explorer.numerics.arithmetic import arithmetic_named


@pytest.mark.parametrize("name, residual", [("double", 0), ("double", 0.37), ("single", 1), ("half", 0.2), ("1", 0.5)])
def test_each_dot_of_the_sweep_is_the_error_of_that_problem_solved_afresh(name, residual):
    arithmetic = arithmetic_named(name)
    kappas, errors = sweep(arithmetic, residual)
    for k in range(0, len(kappas), 4):
        afresh = Study(*graded(float(kappas[k]), residual), arithmetic).errors
        assert {solver: None if math.isnan(dots[k]) else dots[k] for solver, dots in errors.items()} == afresh

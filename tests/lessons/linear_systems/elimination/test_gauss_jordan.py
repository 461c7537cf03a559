from decimal import ROUND_HALF_UP, Context, Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest
import sympy

import explorer
from explorer.lessons import lesson_named
from explorer.numerics.linear_systems import solve_gauss_jordan
from explorer.numerics.linear_systems.gauss_jordan import reduce

A, B = [[2, 4, -2, 2], [1, 3, 3, -1], [-4, -5, 1, 20], [3, 3, 2, 4]], [1, 0, -2, 7]
PIVOTINGS = ["none", "partial", "scaled", "complete", "manual"]


def values(**given):
    return explorer.compute("elimination", **{"method": "gauss-jordan", "A": A, "b": B} | given)["values"]


@pytest.mark.parametrize("pivoting", PIVOTINGS)
def test_it_solves_and_inverts_exactly_with_the_pivots_of_lu(pivoting):
    given = {"pivoting": pivoting} | ({"pivots": [4, 3]} if pivoting == "manual" else {})
    found, by_lu, inverse = values(**given), values(method="lu", **given), sympy.Matrix(A).inv()
    assert sympy.Matrix(found["inverse"]).applyfunc(sympy.Rational) == inverse
    assert list(map(sympy.Rational, found["x"])) == list(inverse * sympy.Matrix(B))
    assert all(found[name] == by_lu[name] for name in ("P", "L", "U", "det", "growth"))


def test_it_rounds_as_by_hand():
    with localcontext(Context(3, ROUND_HALF_UP)):
        a = [[Decimal(entry) for entry in [*row, b]] for row, b in zip(A, B, strict=True)]
        for k, i in np.ndindex(4, 4):
            if i != k:
                m = a[i][k] / a[k][k]
                a[i][k + 1 :] = [u - m * v for u, v in zip(a[i][k + 1 :], a[k][k + 1 :], strict=True)]
        x = [float(row[4] / row[i]) for i, row in enumerate(a)]
    assert values(pivoting="none", arithmetic=3)["x"] == x


def test_the_flops_are_those_that_are_done():
    done = []

    def counting(operation):
        return lambda u, v: done.append(operation) or Counted(getattr(Fraction, operation)(u, v))

    Counted = type("Counted", (Fraction,), {name: counting(name) for name in ("__sub__", "__mul__", "__truediv__")})
    assert reduce(*(np.vectorize(Counted, [object])(np.array(it, dtype=object)) for it in (A, B))).X is not None
    found = values()
    assert (found["flops"], found["lu_flops"]) == (48, 34)
    assert found["flops"] + found["solve_flops"] == len(done)


def test_its_residual_can_be_far_larger_than_that_of_lu():
    results = [explorer.compute("elimination", "leaves a residual", method=it) for it in ("gauss-jordan", "lu")]
    matrix, b = (np.array(results[0]["parameters"][name], dtype=float) for name in "Ab")
    ours, theirs = (abs(matrix @ result["values"]["x"] - b).max() for result in results)
    assert ours > 100 * theirs
    assert f"has size {0.75 / 0.002:.0f}" in results[0]["notices"][-1]["text"]


@pytest.mark.parametrize("pivoting", PIVOTINGS)
@pytest.mark.parametrize("matrix", [A, [[0]], [[0, 1, 1], [0, 0, 1], [0, 1, 1]], [[1e-300, 1e300], [1e300, 1]]])
def test_every_step_has_a_picture(pivoting, matrix):
    for arithmetic, view in (("exact", "factor"), ("half", "solve"), ("3 chop", "inverse")):
        given = {"A": matrix, "pivoting": pivoting, "arithmetic": arithmetic, "view": view}
        lesson = lesson_named("elimination")(method="gauss-jordan", **given)
        for step in range(lesson.evaluate().steps.last + 1):
            assert lesson.replace(step=step).evaluate().sentence


def test_the_library_function():
    assert solve_gauss_jordan(A, B, "complete") == pytest.approx(np.linalg.solve(A, B))
    assert solve_gauss_jordan(A) == pytest.approx(np.linalg.inv(A))
    with pytest.raises(explorer.InputError, match="step 2 is zero"):
        solve_gauss_jordan([[1, 2], [2, 4]], [1, 1])

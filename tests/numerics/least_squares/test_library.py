import numpy as np
import pytest
from scipy.linalg import lstsq, pinv

from explorer.numerics import least_squares
from explorer.numerics.errors import InputError

A = np.random.RandomState(1).standard_normal((7, 3))
B = np.arange(7.0)


@pytest.mark.parametrize("solver", ["normal", "qr", "svd"])
def test_each_solver_agrees_with_scipy_and_leaves_its_input(solver):
    matrix, side, (x, squared, *_) = A.copy(), B.copy(), lstsq(A, B)
    found = least_squares.solve_least_squares(matrix, side, solver=solver)
    assert found.x == pytest.approx(x)
    assert found.residual_norm**2 == pytest.approx(squared)
    assert (found.rank, found.status) == (3, "solved")
    assert np.array_equal(matrix, A)
    assert np.array_equal(side, B)


@pytest.mark.parametrize("matrix", [[[1, 2], [2, 4]], [[1, 2, 3], [2, 1, 4]], [[0], [0]]])
@pytest.mark.parametrize("solver", ["qr", "svd"])
def test_of_many_solutions_the_shortest_is_given(matrix, solver):
    assert least_squares.solve_least_squares(matrix, [1, 3], solver).x == pytest.approx(pinv(matrix) @ [1, 3])


def test_a_breakdown_is_a_status():
    found = least_squares.solve_least_squares([[1, 1], [1e-9, 0], [0, 1e-9]], [2, 0, 0], solver="normal")
    assert (found.x, found.residual_norm, found.status) == (None, None, "breakdown")


def test_both_filters():
    found = least_squares.solve_regularized(A, B, 0.5)
    assert found.x == pytest.approx(np.linalg.solve(A.T @ A + 0.5 * np.eye(3), A.T @ B))
    assert found.residual_norm == pytest.approx(np.linalg.norm(A @ found.x - B))
    assert least_squares.solve_regularized([[2, 0], [0, 0.01]], [2, 1], 0.1, "tsvd").x == pytest.approx([1, 0])


def test_a_circle_through_three_points():
    circle = least_squares.fit_circle([6, 1, -2], [2, 7, -2])
    assert [*circle.center, circle.radius] == pytest.approx([1, 2, 5])


@pytest.mark.parametrize(
    ("name", "arguments", "advice"),
    [
        ("solve_least_squares", (A, [1, 2]), "length 7"),
        ("solve_least_squares", ([1, 2], [1, 2]), "matrix"),
        ("solve_least_squares", ([[np.nan]], [1]), "nan"),
        ("solve_least_squares", (A, B, "lu"), "normal, qr, svd"),
        ("solve_regularized", (A, B, -1), "0 or more"),
        ("fit_circle", ([0, 1, 2], [0, 1, 2]), "one line"),
        ("fit_circle", ([0], [0]), "three points"),
    ],
)
def test_bad_input_says_what_to_change(name, arguments, advice):
    with pytest.raises(InputError, match=advice):
        getattr(least_squares, name)(*arguments)

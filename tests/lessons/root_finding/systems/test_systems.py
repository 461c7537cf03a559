"""Two equations: orders, verdicts, proofs, zero curves and basins."""

import math
from itertools import takewhile

import mpmath
import numpy as np
import pytest

import explorer
from explorer.lessons import lesson_named
from explorer.model.marks import View, Zoomed
from explorer.numerics.formula.plane import PlaneFormula
from explorer.numerics.proof.questions import common_root
from explorer.numerics.root_finding import solve_system
from explorer.numerics.root_finding.systems.algorithms import broyden, newton_system
from explorer.numerics.root_finding.systems.basins import basins, known_roots
from explorer.numerics.root_finding.systems.system import System
from explorer.numerics.root_finding.systems.zero_curves import zero_curve


def true_errors(result):
    with mpmath.workdps(50):
        root = mpmath.findroot(lambda x, y: (x * x + y * y - 4, y - mpmath.exp(x)), (0.6, 1.9))
        rows = result["tables"]["iterates"]["rows"]
        return np.array([float(mpmath.hypot(x - root[0], y - root[1])) for _, x, y, _ in rows]), list(map(float, root))


def test_newton_is_quadratic_and_its_root_and_error_are_proven():
    result = explorer.compute("systems")
    errors, root = true_errors(result)
    e = errors[errors > 1e-14]
    assert math.log(e[-1] / e[-2]) / math.log(e[-2] / e[-3]) == pytest.approx(2, abs=0.15)
    assert result["values"]["order"] == pytest.approx(2, abs=0.15)
    assert (result["values"]["true_root"], result["values"]["error"]) == (root, pytest.approx(errors[-1], 1e-12, 0))
    assert result["certainty"] == {"true_root": "proven", "error": "proven", "order": "estimate"}


def test_in_400_digits_newton_is_quadratic_and_broyden_superlinear_but_no_more(monkeypatch):
    """Doubles give too few steps to tell a ratio that tends to 0 from a small one."""
    monkeypatch.setattr(np.linalg, "solve", lambda A, b: np.array(list(mpmath.lu_solve(A.tolist(), b.tolist()))))

    def errors(method):
        run = method(
            lambda z: np.array([z[0] ** 2 + z[1] ** 2 - 4, z[0] * z[1] - 1]),
            lambda z: np.array([2 * z, z[::-1]]),
            np.array([mpmath.mpf(2), mpmath.mpf(1)]),
        )
        root = np.array([mpmath.sqrt(2 + side * mpmath.sqrt(3)) for side in (1, -1)])
        found = (mpmath.norm((z - root).tolist()) for z, _, _ in run)
        return np.array(list(takewhile(lambda e: e > mpmath.mpf(10) ** -190, found)))

    with mpmath.workdps(400):
        e, slower = errors(newton_system), errors(broyden)
        assert all(0.1 < ratio < 1 for ratio in e[1:] / e[:-1] ** 2)
        ratios = slower[1:] / slower[:-1]
        assert max(ratios[-3:]) < 1e-10 < max(ratios[-9:-6]) < 0.1
        assert slower[-1] > 1e20 * slower[-2] ** 2


def test_the_steps_are_those_worked_by_hand():
    """F = (−3, 13) and J = [1 2; 2 16] at the start; Broyden's second matrix is [1 2; −0.34 15.28]."""
    problem = {"f": "x1 + 2x2 = 2", "g": "x1^2 + 4x2^2 = 4", "x0": 1, "y0": 2}
    for method, second in (("newton", (-0.1894, 1.0947)), ("broyden", (-0.2406, 1.1203))):
        rows = explorer.compute("systems", method=method, **problem)["tables"]["iterates"]["rows"]
        assert rows[1][1:3] == pytest.approx([-5 / 6, 17 / 12], 1e-14)
        assert rows[2][1:3] == pytest.approx(second, abs=1e-4)


def test_newtons_constant_is_that_of_one_equation():
    system = System(PlaneFormula("x^2 = 9"), PlaneFormula("y"))
    assert system.newton_constant(np.array([3.0, 0.0])) == pytest.approx(2 / (2 * 6))


@pytest.mark.parametrize(
    ("f", "x0", "more", "status"),
    [
        ("x^3 - 5x", 1, {}, "cycle"),
        ("x^2 - 1", 0, {}, "singular"),
        ("0", 1, {}, "singular"),
        ("ln x", 3, {}, "undefined"),
        ("atan x", 2, {}, "diverged"),
        ("1/(x - 1)", 1 + 1e-12, {"maxit": 20}, "max-iterations"),
        ("tan x", math.pi / 2, {}, "stalled"),
        ("e^(-x^2)", 30, {}, "singular"),
        ("x^2 + 0.001", 1, {"tol": 0.1}, "max-iterations"),
        ("x^2 - 2", 1, {"tol": 0}, "converged"),
        ("x^2 - 2x + 1", 3, {}, "converged"),
        ("e^x = 1", 1, {}, "converged"),
        ("1e-200 (x^2 - 2)", 1, {}, "converged"),
    ],
)
def test_a_run_is_called_what_it_is(f, x0, more, status):
    assert explorer.compute("systems", f=f, g="y = 1", x0=x0, y0=1, **more)["values"]["status"] == status


@pytest.mark.parametrize(
    ("f", "x"), [("x^2 + 1e-40", 1e-9), ("x - 1e-400 + sign(x - 1e-400)/1e500 + 1e-600", 0.0), ("(x^2 - 2)^2", 2**0.5)]
)
def test_a_near_miss_a_jump_and_an_irrational_double_root_are_not_proven(f, x):
    assert common_root(PlaneFormula(f), PlaneFormula("y = 1"), (x, 1.0)) is None


def test_a_root_is_proven_where_a_squared_term_vanishes():
    found = common_root(PlaneFormula("x + (y^2 - 2)^2 = 1"), PlaneFormula("y^2 = 2"), (1.0, 2**0.5))
    assert abs(found.point[0] - 1) <= found.radius < 1e-300


def test_touching_curves_slow_newton_down():
    result = explorer.compute("systems", "Curves that touch")
    assert (result["values"]["true_root"], result["values"]["order"]) == ([0, 2], pytest.approx(1, abs=0.01))
    assert "singular" in result["notices"][0]["text"]


@pytest.mark.parametrize(
    ("text", "distance"),
    [
        ("y = tan x", lambda x, y: np.sin(x - np.arctan(y))),
        ("y = 1/x", lambda x, y: x * y - 1),
        ("y = floor(x)", lambda x, y: y - np.floor(x)),
        ("cbrt(x - y)", lambda x, y: x - y),
        ("(x - y)/(x^2 + y^2 - 4)", lambda x, y: x - y),
    ],
)
def test_a_zero_curve_leaves_out_poles_and_jumps(text, distance):
    x, y = zero_curve(PlaneFormula(text), (-3, 3), (-3, 3))
    assert np.isfinite(x).sum() > 150
    assert np.nanmax(np.abs(distance(x, y))) < 0.01  # A third of a cell.


def test_zero_curves_follow_the_zoom():
    x, y = zero_curve(PlaneFormula("x^2 + y^2 = 25"), (3 - 1e-7, 3 + 1e-7), (4 - 1e-7, 4 + 1e-7))
    assert len(x) > 100
    assert np.abs(np.hypot(x, y) - 5).max() < 1e-13


@pytest.mark.parametrize("method", ["newton", "broyden"])
def test_the_basins_show_where_single_runs_end(method):
    system = System(PlaneFormula("x^2 + y^2 = 4"), PlaneFormula("x y = 1"))
    found, agreed = basins(system, method, 50, (-3, 2), (-2, 3), 1, 1e7), 0
    for i, j in np.random.default_rng(1).integers(len(found.root), size=(30, 2)):
        start = np.array([-3, 3]) + 5 * (np.array([j, i]) + 0.5) * (1, -1) / len(found.root)
        run = solve_system(
            lambda x, y: (x * x + y * y - 4, x * y - 1), lambda x, y: [[2 * x, 2 * y], [y, x]], start, method
        )
        agreed += run.root is not None and math.dist(run.root, known_roots(system)[found.root[i, j]]) < 1e-6
    assert agreed >= 28


def test_a_drag_does_not_compute_the_basins_again():
    lesson, view = lesson_named("systems")(), View((-4, 4), (-3, 3), 400, 300)
    scenes = lesson.evaluate(), lesson.replace(x0=-1.234, y0=1).estimate()
    first, second = (next(it for it in scene.panels[0].marks if isinstance(it, Zoomed)) for scene in scenes)
    assert first.build(view)[0] is second.build(view)[0]


def test_other_letters_and_unequal_constants_are_pointed_out():
    result = explorer.compute("systems", f="u^2 + v^2 = k where k = 4", g="y = k x where k = 1")
    assert result["values"]["root"] == pytest.approx([2**0.5, 2**0.5])
    assert [notice["level"] for notice in result["notices"]] == ["warning", "warning"]


def test_a_shared_constant_follows_either_slider():
    lesson = lesson_named("systems")(f="x = k where k = 1", g="y = k x + c where k = 1, c = 0")
    assert lesson.replace(f=lesson.f.with_constant("k", "3")).g.constant_values == {"k": 3, "c": 0}
    assert lesson.replace(g=lesson.g.with_constant("k", "2")).f.constant_values == {"k": 2}


def test_the_library_refuses_a_jacobian_of_another_shape():
    with pytest.raises(explorer.InputError, match="two rows"):
        solve_system(lambda x, y: (x, y), lambda x, y: (1, 1), (1, 2))


def test_a_zero_curve_is_drawn_in_a_view_wider_than_any_machine_integer():
    plot = lesson_named("systems")(f="y - x sign(x)", g="x - 1").evaluate().panels[0]
    zoomed = next(mark for mark in plot.marks if isinstance(mark, Zoomed) and mark.label == "$f = 0$")
    (curve,) = zoomed.build(View((-1e29, 1e29), (-1e29, 1e29), 600, 600))
    is_drawn = np.isfinite(curve.x)
    assert is_drawn.sum() > 100
    assert curve.y[is_drawn] == pytest.approx(np.abs(curve.x[is_drawn]), abs=1e26)


@pytest.mark.parametrize("method", ["newton", "broyden"])
def test_a_pivot_that_underflows_ends_the_run(method):
    # J = [1e-300 0; 1e300 1], so the multiplier is 1e-600 and the second pivot 0.
    result = explorer.compute("systems", f="ln(|x|) / y", g="x y = 2", x0=1, y0=1e300, method=method)
    assert result["values"]["status"] == "singular"

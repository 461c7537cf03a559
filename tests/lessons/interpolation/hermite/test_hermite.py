from fractions import Fraction

import numpy as np
import pytest
from scipy.interpolate import CubicHermiteSpline, KroghInterpolator

import explorer
from explorer.lessons.interpolation.hermite.lesson import Hermite
from explorer.model.marks import Graph, Handles, Role
from explorer.model.result import result
from explorer.numerics.errors import InputError
from tests.copied_code import run_copied

POINTS = np.array([[3, 2, -1], [0, 1, 2], [4, 0, 0.5], [1, 3, 0]])


def mark(lesson, kind, **wanted):
    marks = [m for panel in lesson.scene().panels for m in getattr(panel, "marks", ()) if isinstance(m, kind)]
    return next(m for m in marks if all(getattr(m, key) == value for key, value in wanted.items()))


@pytest.mark.parametrize("piecewise", [False, True])
@pytest.mark.parametrize("view", ["curve", "table", "error"])
def test_value_and_curve_agree_with_scipy(piecewise, view):
    x, y, slopes = POINTS[np.argsort(POINTS[:, 0])].T
    whole = KroghInterpolator(np.repeat(x, 2), np.column_stack([y, slopes]).ravel())
    true = CubicHermiteSpline(x, y, slopes) if piecewise else whole
    places = np.array([-0.5, 0, 0.3, 1, 2.2, 4, 4.5])
    lessons = [Hermite(points=POINTS, piecewise=piecewise, view=view, at=at) for at in places]
    assert [result(lesson)["values"]["value"] for lesson in lessons] == pytest.approx(true(places))
    assert mark(lessons[0], Graph, label="$H$").f(places) == pytest.approx(true(places))


def test_each_entry_leads_its_own_polynomial():
    lesson = Hermite(points=POINTS[:3], view="table")
    x = np.linspace(0, 4, 9)
    for k, row in enumerate(lesson.scene().panels[0].rows):
        for j, cell in enumerate(row[1 : k + 2]):
            own = mark(lesson.replace(**cell.click), Graph, role=Role.RIVAL)
            assert np.polyfit(x, own.f(x), 5)[5 - j] == pytest.approx(float(cell.value), abs=1e-9)


def test_turning_a_tangent_changes_only_that_slope():
    lesson = Hermite()
    turned = lesson.replace(**mark(lesson, Handles, name="slope").move(1, 1.5, 4))
    assert turned.points.data() == [[0, 1, 2], [1, 2, 4], [3, 0, 1]]


def test_the_error_formula_is_sharp_for_a_quartic():
    values = result(Hermite(points="[0 0 0; 2 0 0]", f="x^4", view="error"))["values"]
    assert (values["max_error"], values["bound"]) == pytest.approx((1, 1))  # x²(x − 2)² at x = 1


def test_slopes_do_not_cure_runge_but_pieces_do():
    whole, pieces = (result(Hermite.preset(name))["values"] for name in ("Slopes do not", "Cubic pieces cure"))
    assert whole["bound"] > whole["max_error"] > 1
    assert pieces["max_error"] < pieces["bound"] == pytest.approx(24 / 384)


def test_a_node_slides_along_the_formula_and_points_alone_dismiss_it():
    lesson = Hermite(f="x^2")
    moved = lesson.replace(**mark(lesson, Handles, name="point").move(2, 4, -7))
    assert moved.points.data() == [[0, 0, 0], [1, 1, 2], [4, 16, 8]]
    assert moved.replace(points="[0 1 0]").f is None


def test_what_has_no_slope_or_no_bound_is_explained():
    with pytest.raises(InputError, match="slope at x = 0"):
        Hermite(f="sqrt(x)")
    assert "no bound" in result(Hermite(f="|x - 0.4|", view="error"))["sentence"]


@pytest.mark.parametrize("piecewise", [False, True])
def test_the_derivative_and_the_basis_agree_with_scipy(piecewise):
    x, y, slopes = POINTS[np.argsort(POINTS[:, 0])].T

    def true(y, slopes, order=0):
        if piecewise:
            return CubicHermiteSpline(x, y, slopes)(places, order)
        return KroghInterpolator(np.repeat(x, 2), np.column_stack([y, slopes]).ravel()).derivative(places, order)

    places, unit = np.linspace(0, 4, 17), 1.0 * (x == 3)
    lesson = Hermite(points=POINTS, piecewise=piecewise, at=2.9)
    derivative = next(m for m in lesson.scene().panels[1].marks if isinstance(m, Graph))
    assert derivative.f(places) == pytest.approx(true(y, slopes, 1), abs=1e-11)
    assert mark(lesson, Graph, label="value").f(places) == pytest.approx(true(unit, 0 * x), abs=1e-11)
    assert mark(lesson, Graph, label="slope").f(places) == pytest.approx(true(0 * x, unit), abs=1e-11)


def test_a_slope_is_dragged_on_the_derivative_too():
    lesson = Hermite()
    assert lesson.replace(**mark(lesson, Handles, axis="y").move(2, 3, -0.5)).points.data()[2] == [3, 0, -0.5]


def test_many_samples_of_a_formula_give_the_values_of_the_fractions():
    sampled = Hermite.preset("Slopes do not")
    quick, slow = (result(lesson)["values"] for lesson in (sampled, Hermite(points=sampled.points, at=sampled.at)))
    assert (quick["value"], quick["coefficients"]) == (slow["value"], slow["coefficients"])


def test_the_table_of_ten_points_gets_the_whole_height():
    assert Hermite(points=[[k, k % 3, 1] for k in range(10)], view="table").scene().layout.across


def test_the_copied_code_finds_a_quintic_again():
    lesson = Hermite(points=[[k, k**5, 5 * k**4] for k in (2, -1, 0)], at="1/2")
    assert run_copied(lesson)["H"] == Fraction(1, 32)


@pytest.mark.parametrize(
    "points",
    [
        "0 1 0 2; 1 3; 2 5 -1",
        "0 1 0 2\n1 3\n2 5 -1",
        "0,1,0,2\n1,3,,\n2,5,-1,",
        "x\ty\ty'\ty''\n0\t1\t0\t2\n1\t3\t\t\n2\t5\t-1\t",
        "[[2, 5, -1], [0, 1, 0, 2], [1, 3]]",
        [[0, 1, 0, 2], [1, 3, None, ""], (2, 5, -1)],
    ],
)
def test_rows_may_end_early(points):
    lesson = Hermite(points=points, at=1.5)
    assert result(lesson)["values"]["value"] == 4.62109375
    assert Hermite(**lesson.stored()) == lesson == lesson.replace(points=lesson.points.text())
    assert run_copied(lesson)["H"] == 4.62109375


@pytest.mark.parametrize("seed", range(8))
def test_data_of_any_order_agree_with_scipy(seed):
    rng = np.random.default_rng(seed)
    rows = [[int(x), *rng.integers(-9, 9, rng.integers(1, 2 + seed % 5)).tolist()] for x in rng.permutation(4)]
    rising, places = sorted(rows), np.linspace(0, 3, 11)
    true = KroghInterpolator([r[0] for r in rising for _ in r[1:]], [float(v) for r in rising for v in r[1:]])
    for view in ("curve", "table", "error"):
        lesson = Hermite(points=rows, at=1.3, view=view)
        assert result(lesson)["values"]["value"] == pytest.approx(true(1.3))
        assert mark(lesson, Graph, label="$H$").f(places) == pytest.approx(true(places), abs=1e-8)


def test_gestures_keep_the_length_of_each_row():
    lesson = Hermite(points="0 1 0 2; 1 3; 2 5 -1")
    lesson = lesson.replace(**mark(lesson, Handles, axis="y").move(1, 2, 7))
    lesson = lesson.replace(**mark(lesson, Handles, name="point").move(1, 1.5, 4))
    assert lesson.points.data() == [[0, 1, 0, 2], [1.5, 4], [2, 5, 7]]
    assert lesson.replace(f="x^3").points.data() == [[0, 0, 0, 0], [1.5, 3.375], [2, 8, 12]]
    assert Hermite(points="0 1 0; 1 3") != Hermite(points="0 1 0; 1 3 0")


@pytest.mark.parametrize(
    ("points", "place"), [("0\t1\t\t2\n1\t3", "Row 1, entry 3"), ([[0, 1, None, 2]], "entry 3"), ("0 1 2; 1", "Row 2")]
)
def test_a_gap_in_a_row_is_refused(points, place):
    with pytest.raises(InputError, match=place):
        Hermite(points=points)


@pytest.mark.parametrize("text", ["0 1 0 2\n1 3\n2 5 -1\n", "0,1,0,2\n1,3,,\n2,5,-1,\n"])
def test_a_file_of_uneven_rows_is_read_as_the_field_reads_it(text, tmp_path):
    (path := tmp_path / "rows.csv").write_text(text)
    assert explorer.compute("hermite", points=path, at=1.5)["values"]["value"] == pytest.approx(4.62109375)

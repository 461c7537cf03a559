import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from explorer.lessons.interpolation.spline.lesson import Splines
from explorer.model.marks import Handles
from explorer.model.result import result
from explorer.numerics.errors import InputError
from explorer.numerics.interpolation.spline import BOUNDARIES
from explorer.tabular.grid import Grid
from tests.copied_code import run_copied


def values(lesson):
    return {value.name: value.value for value in lesson.evaluate().values}


def dragged(lesson, name, i, x, y):
    handles = next(m for m in lesson.scene().panels[0].marks if isinstance(m, Handles) and m.name == name)
    return lesson.replace(**handles.move(i, x, y))


@pytest.mark.parametrize(
    ("boundary", "points", "at", "expected"),
    [
        ("periodic", "[0 1; 1 4; 3 1]", 0.25, 1.609375),
        ("periodic", "[0 0; 1 2; 3 1; 4 -1; 7 0]", 5, -1.93728574),
        ("not-a-knot", "[0 0; 1 1; 3 9]", 2, 4),
        ("natural", "[0 0; 1 1; 3 9]", 2, 4.25),
        ("linear", "[2 4; 0 0; 1 1]", 1.5, 2.5),
        ("natural", "[0 1; 1 3; 3 2; 4 5; 7 0]", 0.5, 9097 / 4000),
    ],
)
def test_known_values(boundary, points, at, expected):
    assert values(Splines(boundary=boundary, points=points, at=at))["value"] == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("boundary", BOUNDARIES)
@pytest.mark.parametrize("view", ["derivatives", "system", "pieces"])
@pytest.mark.parametrize("points", ["[3 2; 0 2]", "[3 2; 0 2; 1 5]"])
def test_two_and_three_points_in_every_view(boundary, view, points):
    found = result(Splines(points=points, boundary=boundary, view=view, at=3, compare="all"))
    assert found["values"]["value"] == 2
    assert len(found["tables"]["pieces"]["rows"]) == points.count(";")


def test_unequal_periodic_ends_are_tied_with_a_notice():
    found = result(Splines(points="[0 1; 1 4; 3 9]", boundary="periodic", at=0.25))
    assert found["values"]["value"] == pytest.approx(1.609375)
    assert "tied" in found["notices"][0]["text"]
    assert not result(Splines(f="sin(x)", b="2pi", boundary="periodic"))["notices"]


@pytest.mark.parametrize(("i", "x"), [(0, -1), (4, 8), (2, 9)])
def test_either_periodic_end_moves_both(i, x):
    lesson = dragged(Splines.preset("Periodic"), "point", i, x, 1.5)
    y = lesson.points.array[np.argsort(lesson.points.array[:, 0]), 1]
    assert (y[0], y[-1], lesson.evaluate().notices) == (1.5, 1.5, ())


def test_a_node_passes_another_but_cannot_land_on_it():
    lesson = Splines(points="[0 0; 1 1; 2 4]", boundary="linear", at=2.5)
    assert values(dragged(lesson, "point", 1, 3, 0))["value"] == 2
    with pytest.raises(InputError, match="repeated"):
        dragged(lesson, "point", 1, 2, 0)


def test_a_slope_handle_turns_its_end():
    lesson = dragged(Splines(boundary="clamped", at=7), "end slope", 1, 7.49, 0.98)
    assert values(lesson)["slope"] == pytest.approx(2)
    assert Splines(slopes=[1, 2]).boundary == "clamped"


def test_the_natural_spline_bends_least():
    energies = {
        name: values(Splines.preset("Periodic").replace(boundary=name))["bending_energy"] for name in BOUNDARIES
    }
    assert min(energies, key=energies.get) == "natural"


def test_a_formula_gives_points_and_slopes_until_other_points_come():
    cubic = Splines(f="x^3", a=-1, b=2, n=4, boundary="clamped", at=0.5)
    assert (values(cubic)["value"], values(cubic)["max_error"]) == (pytest.approx(0.125), 0)
    assert dragged(cubic, "point", 1, -0.5, 9).points.array[1].tolist() == [-0.5, -0.125]
    assert cubic.replace(points="[0 0; 1 2]").f is None
    with pytest.raises(InputError, match="no value at x = 0"):
        Splines(f="ln(x)")


def test_loaded_data_name_the_axes_and_bring_the_marker_inside():
    lesson = Splines(points=Grid([[1900, 1], [1910, 3], [1920, 2]], ["year", "count"]))
    plot = lesson.scene().panels[0]
    assert (plot.x.label, plot.y.label, lesson.at) == ("year", "count", 1905)


def test_the_largest_data_set():
    x = np.random.default_rng(2).permutation(200_000) * 0.01
    lesson = Splines(points=np.c_[x, np.sin(50 * x)], at=1234.567, view="system")
    expected = CubicSpline(np.sort(x), np.sin(50 * np.sort(x)), bc_type="natural")(1234.567)
    assert values(lesson)["value"] == pytest.approx(expected, rel=1e-12)
    assert lesson.evaluate().panels[1].rows[-1][0] == 199_999


def test_end_slopes_left_over_from_another_formula_are_pointed_out():
    lesson = Splines(f="2x", a=0, b=2, slopes=[2, 2])
    assert not lesson.scene().notices
    (notice,) = lesson.replace(f="x^3").scene().notices
    assert "are 0 and 12" in notice.text
    assert not lesson.replace(f="x^3", slopes=None).scene().notices


def test_the_copied_code_finds_a_cubic_again():
    lesson = Splines(points=[[k, k**3] for k in (3, 1, 2, 5)], boundary="clamped", slopes=[3, 75])
    pieces = run_copied(lesson)["S"]
    assert np.allclose([pieces.b, pieces.c, pieces.d], [[3, 12, 27], [3, 6, 9], [1, 1, 1]])

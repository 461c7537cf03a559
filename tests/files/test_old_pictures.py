"""The labels and the numbers of panels that are given here are those of release 9a72adf."""

import pytest
from PySide6.QtGui import QImage

from explorer.files.lectures import lecture_bytes, lecture_from
from explorer.model.figure import FigureOptions
from explorer.model.panels import Plot
from explorer.model.result import whole_scene
from explorer.views.export.formats import save_figure
from tests.files.test_lectures import document

THREE = "[4 1 0; 1 5 2; 0 2 6]"
CHANGED_A = {"dA": "[0 0; 0 0.01]"}


def opened(lesson, parameters, zoomed=(), version=1, **more):
    """The zoom of panel k starts at x = k."""
    zoom = {str(k): {"x": [k, 9], "y": [0, 1]} for k in zoomed}
    (slide,) = lecture_from(
        document({"lesson": lesson, "parameters": parameters, "zoom": zoom} | more, version=version)
    )
    assert lecture_from(lecture_bytes((slide,))) == (slide,)
    return slide


@pytest.mark.parametrize(
    ("lesson", "parameters", "then", "now"),
    [
        ("roots", {}, "$f(x) = x^{3} - 2 x - 5$", "$f$"),
        ("roots", {"f": "cos(x) - x"}, r"$f(x) = \cos(x) - x$", "$f$"),
        ("roots", {"f": "x^2 - 2"}, "$f(x) = x^{3} - 2 x - 5$", None),
        ("adaptive", {}, "true", "≈ true"),
        ("rules", {"view": "growth"}, "bound", "≈ bound"),
        ("gauss", {"view": "integral"}, "bound", "≈ bound"),
        ("quadrature-error", {"rule": "gauss"}, "bound", "≈ bound"),
        ("quadrature-error", {"rule": "simpson"}, "bound", "bound"),
        ("spline-error", {}, "bounds", "bounds"),
        ("conditioning", CHANGED_A, "perturbed", "perturbed"),
    ],
)
def test_what_was_hidden_stays_hidden(lesson, parameters, then, now):
    lesson = opened(lesson, parameters | {"hidden": [then]}).lesson
    legend = {mark.label for panel in whole_scene(lesson).panels if isinstance(panel, Plot) for mark in panel.marks}
    assert {label for label in legend if label in lesson.hidden} == {now} - {None}


@pytest.mark.parametrize(("view", "label"), [("change", "perturbed"), ("residual", "from the cloud")])
def test_an_entry_that_is_no_longer_drawn_hides_no_result(view, label):
    assert opened("conditioning", {"view": view, "hidden": [label]}).lesson.hidden == ()


@pytest.mark.parametrize(
    ("lesson", "parameters", "zoomed", "y_axes"),
    [
        ("spline-error", {}, [1, 2], [(2, "error"), (1, "largest sampled error")]),
        ("cancellation", {}, [3], [(3, "relative error")]),
        ("cancellation", {"f": "x^2"}, [2, 3], [(2, "relative error")]),
        ("cancellation", {"f": "x + x + x + x + x + x + x + x + x + x - 5"}, [2], [(2, "relative error")]),
        ("cancellation", {"f": "22/7 - pi"}, [3], []),
        ("conditioning", {}, [1, 2], [(1, "$x_2$"), (2, "$b_2$")]),
        ("conditioning", CHANGED_A, [1, 2], [(1, "$x_2$")]),
        ("conditioning", {"view": "residual"}, [1, 2], [(1, "$x_2$")]),
        ("conditioning", {"view": "residual", "A": THREE}, [1, 2], []),
        ("conditioning", {"view": "bounds"}, [1], [(1, "relative error of $x$")] * 2),
        ("regularization", {"view": "filter"}, [1, 2, 3], [(3, "size"), (2, "$x$"), (1, r"$\|x_\lambda\|$")]),
        ("regularization", {"view": "filter"}, [3, 4], [(4, r"$\|x_\lambda - x\|$")]),
        ("qr", {"view": "steps"}, [3], [(3, "length below it")]),
    ],
)
def test_a_zoom_stays_with_its_plot(lesson, parameters, zoomed, y_axes):
    slide = opened(lesson, parameters, zoomed)
    panels = whole_scene(slide.lesson).panels
    assert [(x[0], panels[k].y.label) for k, (x, _) in sorted(slide.zoom.items())] == y_axes


def test_the_plot_of_sizes_takes_its_ghosts_and_hidden_entries_along():
    slide = opened("regularization", {"view": "filter", "hidden": ["ratio"]}, [3], pinned={"view": "filter"})
    assert slide.lesson.view == slide.pinned.view == "picard"
    assert slide.lesson.hidden[0] in [mark.label for mark in whole_scene(slide.lesson).panels[0].marks]


def test_version_2_is_left_as_it_is():
    slide = opened("spline-error", {"hidden": ["bounds"]}, [1], version=2)
    assert (slide.lesson.hidden, list(slide.zoom)) == (("bounds",), [0])


@pytest.mark.parametrize("version", [1, 2])
def test_a_zoom_of_a_table_or_of_no_panel_changes_nothing(qapp, tmp_path, version):
    def picture(zoomed):
        slide = opened("roots", {}, zoomed, version)
        return QImage(str(save_figure(slide, tmp_path / "slide.png", FigureOptions(dpi=50), lambda warning: None)))

    assert picture([2, 7]) == picture([]) != picture([1])

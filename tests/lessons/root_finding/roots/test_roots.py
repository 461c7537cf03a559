import json
from fractions import Fraction

import pytest
from scipy.optimize import brentq

import explorer
from explorer.lessons.root_finding.roots.lesson import Roots
from explorer.model.panels import Table
from explorer.numerics.formula import Formula
from explorer.numerics.root_finding.solve import METHODS
from tests.copied_code import run_copied


@pytest.mark.parametrize("method", ["newton", "secant", "bisection"])
def test_the_values_count_the_work_so_far_and_keep_the_root_back(method):
    shown = {value.name: value.value for value in Roots(method=method, step=3).evaluate().values}
    assert (shown["status"], shown["root"], shown["iterations"]) == (None, None, 3)
    assert shown["evaluations"] == (7 if method == "newton" else 5)


def values(**parameters):
    return explorer.compute("roots", **parameters)["values"]


@pytest.fixture(scope="module")
def problems(shared):
    return json.loads((shared / "reference/roots.json").read_text(encoding="utf-8"))["problems"]


@pytest.mark.parametrize("method", ["bisection", "brent"])
def test_all_problems_of_alefeld_potra_and_shi_are_solved(problems, method):
    ours = scipys = 0
    for problem in problems:
        f, a, b = Formula(problem["formula"]), problem["a"], problem["b"]
        found = values(f=f, a=a, b=b, method=method, tol=1e-10)
        assert found["status"] == "converged", problem["id"]
        is_flat = problem["id"].startswith("aps.13") and f(found["root"]) == 0
        assert is_flat or abs(found["root"] - float(problem["root"])) <= 1.001e-10, problem["id"]
        ours += found["evaluations"]
        if method == "brent":
            scipys += brentq(f, a, b, xtol=1e-10, full_output=True)[1].function_calls
    assert len(problems) == 154
    assert method == "bisection" or ours == pytest.approx(scipys, rel=0.05)


@pytest.mark.parametrize(
    ("preset", "key"), [("Example 6.1: bisection", "bisection"), ("Example 6.1: regula", "regula_falsi")]
)
def test_example_6_1_stops_where_the_printed_algorithms_do(worked, preset, key):
    printed, found = worked["6.1"]["outputs"][key][0], values(**Roots.preset(preset).parameters())
    assert found["iterations"] == int(printed["points_computed"])
    assert found["root"] == pytest.approx(float(Fraction(printed["x"])), rel=1e-14)
    assert found["error"] == pytest.approx(printed["abs_error"], rel=1e-8)


def test_hard_brackets():
    pole = values(method="bisection", f="1/(x^2-2)", a=1, b=2)
    assert (pole["status"], pole["root"]) == ("pole", None)
    assert values(method="bisection", f="1e-180*(x-0.7)", a=0, b=2)["root"] == pytest.approx(0.7, abs=1e-10)
    at_once = values(method="bisection", f="x-2", a=0, b=4)
    assert (at_once["root"], at_once["iterations"], at_once["evaluations"]) == (2, 1, 3)
    undefined = explorer.compute("roots", method="bisection", f="ln(x)-1", a=-1, b=5)
    assert undefined["values"]["status"] == "undefined"
    assert "x = −1" in undefined["sentence"]


def test_hard_starts():
    cycle = explorer.compute("roots", method="newton", f="x^3-5x", x0=1)
    assert (cycle["values"]["status"], cycle["values"]["cycle"]) == ("cycle", [1, -1])
    assert "1 and −1" in cycle["sentence"]
    assert values(method="newton", f="x*e^-x", x0=2)["status"] == "diverged"
    assert values(method="secant", f="x^6+2", x0=0.1, x1=0.2)["root"] is None
    assert values(method="secant", f="x^2-3", x0=-2, x1=2)["status"] == "zero-slope"


def test_starting_values_alone_choose_a_method_that_uses_them():
    assert values(f="sin(x)", a=6, b=7)["root"] == pytest.approx(6.283185307180)
    assert Roots(x0=1, x1=2).method == "secant"
    assert Roots(method="brent").replace(a=1).method == "brent"
    assert values(method="secant", x0=3)["status"] == "converged"


def test_a_step_lights_its_row_and_marks_the_correct_digits():
    scene = Roots(step=3).scene()
    table = next(panel for panel in scene.panels if isinstance(panel, Table))
    assert (table.current, table.shown, scene.steps.last) == (3, 4, 7)
    # 4, 2.89, 2.31, 2.117, 2.09483 and 2.094551526 against 2.094551482
    assert [row[1].correct for row in table.rows[:6]] == [0, 1, 1, 2, 4, 8]
    assert "2.117035" in scene.sentence
    assert r"\lit" in scene.formula


def test_the_view_stands_still_unless_it_follows():
    def widths(zoom):
        ranges = [Roots(method="bisection", step=step, zoom=zoom).scene().panels[0].x.range for step in (3, 4, 5)]
        return [high - low for low, high in ranges]

    assert len(set(widths(False))) == 1
    wide, middle, narrow = widths(True)
    assert (wide, middle) == pytest.approx((4 * narrow, 2 * narrow))


def test_exact_arithmetic_gives_herons_fractions():
    rows = explorer.compute("roots", f="x^2-2", x0=1, arithmetic="exact")["tables"]["iterates"]["rows"]
    assert [row[1] for row in rows[:5]] == ["1", "3/2", "17/12", "577/408", "665857/470832"]


def test_the_level_tangent_is_within_reach_of_a_drag():
    assert Roots().evaluate().panels[0].x.range[0] < (2 / 3) ** 0.5


@pytest.mark.parametrize("method", ["regula-falsi", "illinois"])
@pytest.mark.parametrize(("f", "end"), [("ln(x)", "$f(a)$ = −∞"), ("1/(4-x) - 1", "$f(b)$ = ∞")])
def test_an_infinite_end_is_named_as_the_reason_for_being_stuck(method, f, end):
    for step in (1, None):
        assert f"{end}, so the chord is vertical" in Roots(f=f, method=method, step=step).evaluate().sentence


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("arithmetic", "within"), [("double", 1e-9), ("exact", 1e-9), ("single", 1e-6), ("4", 2e-3)])
def test_the_copied_code_finds_the_cube_root_of_three(method, arithmetic, within):
    lesson = Roots(f="x^3 - 3", method=method, a=1, b=2, x0=2, x1=1, arithmetic=arithmetic)
    assert float(run_copied(lesson)["x"]) == pytest.approx(3 ** (1 / 3), abs=within)

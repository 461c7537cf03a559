import math
import re
from fractions import Fraction

import numpy as np
import pytest

from explorer import InputError, compute
from explorer.lessons.least_squares.fit.lesson import Fit
from explorer.model.marks import Handles
from explorer.model.result import whole_scene
from explorer.numerics.least_squares.fitting import Powers
from tests.copied_code import run_copied

LAPACK_DIGITS = {
    "Norris": 12.9,
    "Pontius": 12.2,
    "NoInt1": 14.7,
    "NoInt2": 15,
    "Filip": 8.3,
    "Longley": 11.0,
    "Wampler1": 9.9,
    "Wampler2": 13.0,
    "Wampler3": 10.1,
    "Wampler4": 9.8,
    "Wampler5": 7.5,
}


def nist(shared, name):
    lines = (shared / f"reference/nist/{name}.dat").read_text().splitlines()
    certified = [Fraction(line.split()[1]) for line in lines[:60] if re.match(r"\s*B\d+\s", line)]
    return [[Fraction(word) for word in line.split()] for line in lines[60:] if line.strip()], certified


def digits(x, certified):
    return -math.log10(max(1e-15, *(abs(Fraction(a) / c - 1) for a, c in zip(x, certified, strict=True))))


def said(result):
    return " ".join(notice["text"] for notice in result["notices"])


@pytest.mark.parametrize("name", [name for name in LAPACK_DIGITS if name != "Longley"])
def test_nist_sets_as_fits(shared, name):
    rows, certified = nist(shared, name)
    given = {"points": [row[::-1] for row in rows]}
    given |= {"basis": "x"} if name.startswith("NoInt") else {"degree": len(certified) - 1}
    assert digits(compute("fit", **given, solver="exact")["values"]["coefficients"], certified) >= 14
    assert digits(compute("fit", **given)["values"]["coefficients"], certified) >= LAPACK_DIGITS[name] - 1


@pytest.mark.parametrize("name", LAPACK_DIGITS)
def test_nist_sets_as_matrices(shared, name):
    rows, certified = nist(shared, name)
    A = [row[1:] if name.startswith("NoInt") else [1, *row[1:]] for row in rows]
    if len(A[0]) < len(certified):
        A = [[row[1] ** k for k in range(len(certified))] for row in rows]
    values = compute("solvers", A=A, b=[row[0] for row in rows])["values"]
    assert digits(values["x_exact"], certified) >= 14
    assert digits(values["x_qr"], certified) >= LAPACK_DIGITS[name] - 1


@pytest.mark.parametrize("example", ["5.1", "5.2"])
def test_course_examples(worked, example):
    wanted = worked[example]["outputs"]
    values = compute("fit", f"Example {example}", solver="exact")["values"]
    assert values["coefficients"] == wanted["coefficients_descending"][::-1]
    assert values["residual_squared"] == wanted["residual_squared"]
    for solver in ("normal", "qr", "svd"):
        rounded = compute("fit", f"Example {example}", solver=solver)["values"]
        assert rounded["coefficients"] == pytest.approx([float(Fraction(c)) for c in values["coefficients"]])
        assert rounded["residual_norm"] ** 2 == pytest.approx(float(Fraction(wanted["residual_squared"])))


def test_degree_six_in_years():
    values = compute("fit", points=[[x, ((x - 2010) / 10) ** 6] for x in range(2000, 2021)], degree=6)["values"]
    assert values["residual_norm"] < 1e-13
    assert values["coefficients"] == pytest.approx([math.comb(6, k) * (-2010) ** (6 - k) / 1e6 for k in range(7)])


def test_degree_and_basis_each_take_effect_alone():
    assert len(compute("fit", "A wave", degree=4)["values"]["coefficients"]) == 5
    assert compute("fit", "Try a line", basis="x")["parameters"]["view"] == "fit"
    assert compute("fit", basis="x")["values"]["coefficients"] == pytest.approx([38 / 30])
    with pytest.raises(InputError, match="Function 2"):
        compute("fit", basis="1; sin(")


@pytest.mark.parametrize("solver", ["normal", "qr", "svd", "exact"])
def test_trouble_is_explained(solver):
    few = compute("fit", points="[0 1; 1 2; 1 4]", degree=3, solver=solver)
    assert "Too few points" in said(few)
    assert few["values"]["residual_norm"] == pytest.approx(math.sqrt(2))
    for basis in ("1; x; 2x+1", "1; x; sin(pi x)", "sin(x)^2; x; cos(x)^2; 1", "0"):
        assert "dependent" in said(compute("fit", basis=basis, solver=solver))
    assert "no finite value at x = 0" in said(compute("fit", basis="1; ln(x)", solver=solver))


def test_marked_digits_are_the_right_ones():
    table = whole_scene(Fit.preset("Three solvers")).panels[-1]
    for _, normal, qr, _, true in table.rows[1:]:
        assert normal.correct < qr.correct
        for cell in (normal, qr):
            assert abs(cell.correct + math.log10(abs(Fraction(cell.value) / true.value - 1))) < 1.5


def test_the_line_by_hand_follows_its_handle():
    lesson = Fit(view="hand")
    handles = next(mark for mark in lesson.scene().panels[0].marks if isinstance(mark, Handles))
    moved = lesson.replace(**handles.move(1, 0, 6.0))
    after = next(mark for mark in moved.scene().panels[0].marks if isinstance(mark, Handles))
    assert after.y == pytest.approx([handles.y[0], 6])
    assert compute("fit", view="hand", guess=[1.4, 4.6])["values"]["guess_residual_norm"] ** 2 == pytest.approx(3.6)


def test_the_most_points_with_repeated_x():
    generator = np.random.default_rng(5)
    x = generator.integers(0, 50, 200_000).astype(float)
    y = x**2 + generator.standard_normal(len(x))
    values = {value.name: value.value for value in Fit(points=np.column_stack([x, y]), degree=2).evaluate().values}
    assert values["coefficients"] == pytest.approx(np.polyfit(x, y, 2)[::-1], abs=1e-9)


def test_a_large_fit_has_its_table_of_coefficients():
    points = [[k, 3 + 2 * k] for k in range(2000)]
    assert [row[-1] for row in compute("fit", points=points)["tables"]["coefficients"]["rows"]] == ["3", "2"]


def test_a_drag_among_many_points_redoes_only_a_part_of_the_exact_sums(monkeypatch):
    generator = np.random.default_rng(3)
    lesson = Fit(points=generator.integers(-999, 999, (9000, 2)))
    whole_scene(lesson)
    counts, equations = [], Powers.equations
    monkeypatch.setattr(Powers, "equations", lambda *given: counts.append(len(given[1])) or equations(*given))
    moved = lesson.replace(points=lesson.points.with_row(8999, [5000, 7]))
    found = {
        solver: {value.name: value.value for value in whole_scene(moved.replace(solver=solver)).values}["coefficients"]
        for solver in ("qr", "exact")
    }
    (x, y), m = moved.points.array.astype(int).astype(object).T, 9000
    slope = Fraction(m * (x @ y) - x.sum() * y.sum(), m * (x @ x) - x.sum() ** 2)
    line = [(y.sum() - slope * x.sum()) / m, slope]
    assert list(found["exact"]) == line
    assert found["qr"] == pytest.approx([float(a) for a in line], rel=1e-11)
    assert 0 < sum(counts) < 1000


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("1, sin x, cos x", "1; sin x; cos x"), ("1,x,x^2", "1; x; x^2"), ("0,5 x, max(x, 2)", "0.5 x; max(x, 2)")],
)
def test_commas_may_part_the_basis(typed, meant):
    assert compute("fit", basis=typed)["values"] == compute("fit", basis=meant)["values"]


@pytest.mark.parametrize(
    "points",
    [[[0, 1], [1, 3], [6, 4]], [[-3, 0], [0, 1], [1, 3], [4, 4]], [[1, 3], [4, 4]]],
    ids=["move", "add", "cut"],
)
def test_the_line_by_hand_stays_when_an_outer_point_changes(points):
    lesson = Fit(points="[0 1; 1 3; 4 4]", view="hand", guess=[1, 9]).replace(points=points)
    by_hand = math.hypot(*(1 + 2 * x - y for x, y in points))
    assert lesson.scene().values[0].value == pytest.approx(by_hand)


def test_the_three_solvers_get_raw_powers_whichever_solver_is_chosen():
    lesson = Fit.preset("Three solvers").replace(solver="exact")
    A = np.vander(lesson.points.array[:, 0], 6)
    values = {value.name: value.value for value in lesson.scene().values}
    assert values["condition"] == pytest.approx(np.linalg.cond(A / np.linalg.norm(A, axis=0)), rel=1e-6)
    assert lesson.scene().sentence == Fit.preset("Three solvers").scene().sentence
    assert Fit.parameter("solver").applies_to(lesson)


def test_no_claim_about_a_solution_that_is_zero_or_missing():
    assert "is 0" in Fit(points="[0 1; 1 -2; 2 1]", view="solvers").evaluate().sentence
    assert "no best" in Fit(basis="1; ln(x)", view="equations").evaluate().sentence


@pytest.mark.parametrize("solver", ["normal", "qr", "svd", "exact"])
@pytest.mark.parametrize("model", [{"degree": 2}, {"basis": "1; x; x^2"}])
def test_the_copied_code_finds_a_parabola(solver, model):
    z = run_copied(Fit(points="[1 2.1; 2 9.1; 4 35.1; 5 54.1]", solver=solver, **model))["z"]
    assert list(z) == ([Fraction(-9, 10), 1, 2] if solver == "exact" else pytest.approx([-0.9, 1, 2]))


def test_each_condition_number_names_its_matrix():
    scene = Fit(points="[0 1; 1 2; 2 2; 3 5]", view="equations").evaluate()
    shown = {value.label: value.value for value in scene.values}
    assert shown["$κ_2(A)$, as shown"] == pytest.approx(3.7589, abs=1e-4)
    assert shown["$κ_2$, centred and scaled"] == pytest.approx(1)


def test_a_basis_that_only_rounding_makes_dependent():
    result = compute("fit", basis="1; 1+x/10^18")
    assert (result["values"]["rank"], result["values"]["exact_rank"]) == (1, 2)
    assert "No other" not in result["sentence"]
    assert "As typed, A has rank 2" in result["notices"][0]["text"]

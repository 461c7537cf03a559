import csv
import shlex
from fractions import Fraction

import numpy as np
import pytest

from explorer.lessons import lesson_named
from explorer.model import transcripts
from explorer.model.marks import Dots, Graph
from explorer.model.markup import verbatim
from explorer.model.panels import Cell, Column, Plot, Table
from explorer.numerics.errors import InputError
from explorer.tabular.draft import Draft
from explorer.tabular.grid import Grid

NAMES = ["<b>&", "=1+1", r"\input{x}_%", "$(touch x) 'a'"]
TABLE = Table(
    "t",
    [Column("$x_k$", 3), *(Column(verbatim(name)) for name in NAMES)],
    [[-1.5e-8, Cell(Fraction(-1, 4)), None, 2, "ok"]],
)


def test_csv_keeps_numbers_as_numbers_and_names_as_text():
    assert list(csv.reader(transcripts.table_csv(TABLE).splitlines())) == [
        ["xₖ", "<b>&", "'=1+1", r"\input{x}_%", "$(touch x) 'a'"],
        ["-1.5e-08", "-0.25", "", "2", "ok"],
    ]


def test_latex_keeps_mathematics_and_escapes_names():
    assert transcripts.table_latex(TABLE).splitlines()[1:3] == [
        r"$x_k$ & \textless{}b\textgreater{}\& & =1+1 & \textbackslash{}input\{x\}\_\% & \$(touch x) 'a' \\ \hline",
        r"$-1.5 \times 10^{-8}$ & $-\frac{1}{4}$ &  & $2$ & ok \\",
    ]
    matrix = np.array([[1, Fraction(1, 2)], [np.inf, 0]], dtype=object)
    assert transcripts.matrix_latex(matrix).splitlines()[1:3] == [r"1 & \frac{1}{2} \\", r"\infty & 0"]


def test_curves_are_sampled_where_they_are_shown():
    plot = Plot([Graph(np.square, label="$f$", domain=(0, 9)), Dots([1, 2], 5, label="=data"), Dots(0, 0, label="off")])
    rows = list(csv.reader(transcripts.curves_csv(plot, (-1, 2), hidden=["off"]).splitlines()))
    assert (rows[0], rows[1], rows[-3], rows[-1]) == (
        ["curve", "x", "y"],
        ["f", "0.0", "0.0"],
        ["f", "2.0", "4.0"],
        ["'=data", "2.0", "5.0"],
    )


def test_column_names_survive_the_shell(posix_shell):
    kind = lesson_named("spline")
    lesson = kind(points=Grid([[0, 1], [1, 3], [2, 2]], NAMES[2:]))
    words = shlex.split(transcripts.command_line(lesson))
    assert kind(**dict(setting.split("=", 1) for setting in words[3::2])).points.names == tuple(NAMES[2:])


def test_latex_has_no_symbol_that_stops_pdflatex():
    table = Table("t", [Column("$λ_k$"), Column("$p$ = ∞")], [["√x₁²", "2·10⁻³"]])
    head, row = transcripts.table_latex(table).splitlines()[1:3]
    assert head == r"$\lambda _k$ & $p$ = $\infty$ \\ \hline"
    assert row == r"$\surd$x${}_{1}$${}^{2}$ & 2$\cdot$10${}^{-3}$ \\"


def test_a_command_too_long_to_run_is_refused():
    points = np.random.default_rng(1).random((4000, 2))
    with pytest.raises(InputError, match="too long"):
        transcripts.command_line(lesson_named("fit")(points=points))


def test_cells_for_a_spreadsheet_are_parted_by_tabs_and_run_nothing():
    rows = [[1.5, Fraction(-1, 4), -np.inf, "a.b\t=1\n=2", " @SUM(1)", "＝1"]]
    assert transcripts.rows_csv(rows, "\t", ",") == "1,5\t-0,25\t'-inf\ta.b =1 =2\t' @SUM(1)\t'＝1\n"
    assert Draft.of_texts([["-1/3", "=A1", ""]]).tabbed() == "-1/3\t'=A1\t"

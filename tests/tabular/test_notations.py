"""Each notation gives the same numbers in a field, by paste and from a file."""

import gzip
import io
import math
import struct
from fractions import Fraction

import numpy as np
import pytest
import scipy.io
import scipy.linalg
import scipy.sparse

import explorer
from explorer.files import read_matrix, read_points
from explorer.files.imports import Choices, read
from explorer.model import kinds
from explorer.numerics.errors import InputError
from explorer.tabular import read_grid, read_points_text
from explorer.tabular.grid import Grid

MATRIX, POINTS = kinds.Matrix((), ""), kinds.Points((), distinct=False)


@pytest.fixture
def alike(tmp_path):
    def alike(text, kind=MATRIX):
        path = tmp_path / "data.txt"
        path.write_text(text, encoding="utf-8", newline="\r\n")
        typed = kind.parse(text)
        for other in (read(text, kind), read(path, kind)):
            assert other.error is None
            assert (other.grid, other.grid.side, other.grid.notices) == (typed, typed.side, typed.notices)
        assert (read_points if kind is POINTS else read_matrix)(path) == typed
        return typed

    return alike


def octave(name, kind, *lines):
    return "\n".join([f"# name: {name}", f"# type: {kind}", *lines, "", "", ""])


@pytest.mark.parametrize(
    "text",
    [
        "{{7, 0, -2}, {0, 1500, 3}}",
        "[[7, 0, -2],\n [0, 1500, 3]]\n",
        "array([[   7,    0,   -2],\n       [   0, 1500,    3]], dtype=int32)",
        ">>> A\narray([[ 7.0e+00,  0.0e+00, -2.0e+00],\n       [ 0.0e+00,  1.5e+03,  3.0e+00]])",
        "[[np.float64(7.0), 0, -2], [0, 1500, 3]]",
        "M =\n\n   1.0e+03 *\n\n    0.0070         0   -0.0020\n         0    1.5000    0.0030\n",
        ">> M\n\nM =\n\n  Columns 1 through 2\n\n  7  0\n  0  1500\n\n  Column 3\n\n  -2\n  3\n\n>> ",
        "ans =\n 1.0e+02 *\n Columns 1 and 2:\n\n 0.07 0\n 0 15\n\n Column 3:\n\n -0.02\n 0.03\n",
        "M =\n\n  2×3 int32 matrix\n\n  7 0 -2\n  0 1500 3",
        "M = 7 0 -2\n    0 1500 3",
        "S =\n  (1,1)  7\n  (2,2)  1500\n  (1,3)  -2\n  (2,3)  3\n",
        "(1,1) 7 (2,2) 1500 (1,3) -2 (2,3) 3",
        "S =\n\nCompressed Column Sparse (rows = 2, cols = 3, nnz = 4 [67%])\n\n  (1, 1) -> 7\n  (2, 2) -> 1500\n"
        "  (1, 3) -> -2\n  (2, 3) -> 3\n",
        str(scipy.sparse.csr_array([[7, 0, -2], [0, 1500, 3]])),
        "  (np.int32(0), np.int32(0))\t7\n  (np.int32(0), np.int32(2))\t-2\n"
        "  (np.int32(1), np.int32(1))\t1500\n  (np.int32(1), np.int32(2))\t3",
        "     [,1] [,2] [,3]\n[1,]    7    0   -2\n[2,]    0 1500    3",
        "> m\n  [,1] [,2]\n[1,] 7 0\n[2,] 0 1500\n  [,3]\n[1,] -2\n[2,] 3",
        "julia> A\n2×3 Matrix{Float64}:\n 7.0     0.0  -2.0\n 0.0  1500.0   3.0",
        "2×3 SparseMatrixCSC{Rational{Int64}, Int64} with 4 stored entries:\n 7//1  ⋅  -2//1\n ⋅  1500//1  3//1",
        r"\begin{pmatrix} 7 & 0 & -2 \\ 0 & 1500 & \frac{6}{2} \end{pmatrix}",
        "$$A = \\left[\\begin{array}{rrr}\n7 & 0 & -2 \\\\[2pt]\n0 & 1\\,500 & 3 \\\\\n\\end{array}\\right]$$",
        r"\frac{1}{2}\begin{bmatrix} 14 & 0 \\ 0 & 3000 \\ -4 & 6 \end{bmatrix}^{T}",
        "0.5 * [14 0 -4; 0 3000 6]",
        "2 3\n7 0 -2\n0 1500 3",
        "%%MatrixMarket matrix coordinate real general\n2 3 4\n1 1 7\n2 2 1500\n1 3 -2\n2 3 3\n",
        octave("M", "matrix", "# rows: 2", "# columns: 3", " 7 0 -2", " 0 1500 3"),
        octave("M", "int32 matrix", "# ndims: 2", " 2 3", "7", "0", "0", "1500", "-2", "3"),
        octave("S", "sparse matrix", "# nnz: 4", "# rows: 2", "# columns: 3", "1 1 7", "2 2 1500", "1 3 -2", "2 3 3"),
        "| a | b | c |\n|---|---|---|\n| 7 | 0 | -2 |\n| 0 | 1500 | 3 |",
    ],
)
def test_matrices(alike, text):
    matrix = alike(text)
    assert (matrix.exact.tolist(), matrix.side) == ([[7, 0, -2], [0, 1500, 3]], None)
    assert not any("Left out" in notice for notice in matrix.notices)


@pytest.mark.parametrize(
    "text",
    [
        "[4 -1 | 2; 0.5 3 | -6]",
        "4 -1 | 2\n0.5 3 | -6\n",
        "4 -1 | 2 0.5 3 | -6",
        "[[4, -1 | 2], [1/2, 3 | -6]]",
        r"\left[\begin{array}{cc|c} 4 & -1 & 2 \\ \frac12 & 3 & -6 \end{array}\right]",
        "A = [4 -1; 0.5 3], b = (2, −6)^T",
        "A = [4 -1; 0.5 3];\nb = [2; -6];",
        "b = [2 -6]' and A = [[4, -1], [0.5, 3]].",
        "A =\n\n  4.0000  -1.0000\n  0.5000  3.0000\n\nb =\n\n  2\n  -6\n",
        r"A = \begin{bmatrix} 4 & -1 \\ .5 & 3 \end{bmatrix}, \quad \mathbf{b} = \begin{bmatrix}2\\-6\end{bmatrix}",
        "4x1 − x2 = 2; 0.5x1 + 3x2 = −6",
        "4x - y = 2\nx/2 + 3y = -6",
        "4x - y = 2 0.5x + 3y = -6",
        "E1: 4x₁ − x₂ = 2, E2: 3x₂ + (1/2)x₁ = −6.",
        "4*u = 2 + v and 5e-1u + v + 2v + 6 = 0",
        r"\begin{cases} 4x_1 - x_{2} &= 2 \\ \frac{1}{2}x_1 + 3x_2 &= -6 \end{cases}",
        octave("A", "matrix", "# rows: 2", "# columns: 2", "4 -1", "0.5 3")
        + octave("b", "matrix", "# rows: 2", "# columns: 1", "2", "-6"),
    ],
)
def test_systems(alike, text):
    A = alike(text)
    assert (A.array.tolist(), A.side.array.tolist()) == ([[4, -1], [0.5, 3]], [2, -6])


def test_equations_with_missing_terms_and_constants():
    A = read_grid("x3 = 1; πx1 − √2 x2 = 0 ; 10^-2 x1 + e x3 = pi/2")
    assert A.array.tolist() == [[0, 0, 1], [math.pi, -math.sqrt(2), 0], [0.01, 0, math.e]]
    assert A.side.array.tolist() == [1, 0, math.pi / 2]
    assert read_grid("x + y = 3 -x + y = 1").array.tolist() == [[1, 1], [-1, 1]]
    assert read_grid("x + 2y + 3z + 4w = 1").array.tolist() == [[1, 2, 3, 4]]
    assert read_grid("a + 2b + 3c + 4d + 5e = 1").array.tolist() == [[1, 2, 3, 4, 5]]


@pytest.mark.parametrize(
    "text",
    [
        "x 1 2 3\nf(x) -2 0.4 8",
        "x 1 2 3 / f(x) -2 0.4 8",
        "x 1 2 3 f(x) −2 0.4 8",
        "x: 1, 2, 3\ny: -2, 0.4, 8",
        "x | 1 2 3\n--+------\ny | -2 2/5 8",
        "x = [1 2 3]; y = [-2 0.4 8];",
        "x = 1:3, y = -2, 0.4, 8",
        "x = 1 2 3\nf(x) = -2 0.4 8",
        "f(1) = -2, f(2) = 0.4, and f(3) = 8.",
        "f(1) = −2 f(2) = 0.4 f(3) = 8",
        "f(1)=-2\nf(2)=0,4\nf(3)=8",
        r"\begin{array}{c|ccc} x & 1 & 2 & 3 \\ \hline f(x) & -2 & 0.4 & 8 \end{array}",
        r"\begin{tabular}{c|c} $x$ & $y$ \\ \hline 1 & -2 \\ 2 & 0.4 \\ 3 & 8 \end{tabular}",
        "time (s),x\n1,-2\n2,0.4\n3,8",
        "T = 300\nx y\n1 -2\n2 0.4\n3 8",
        "3\n1 -2\n2 0.4\n3 8",
        "0.100D+01-0.200D+01\n0.200D+01 0.400D+00\n0.300D+01 0.800D+01",
        "1.000-2.000\n2.000 0.400\n3.000 8.000",
        "n,v\n1,-2\n2,.4\n2.5,****\n3,8",
    ],
)
def test_points(alike, text):
    assert alike(text, POINTS).array.tolist() == [[1, -2], [2, 0.4], [3, 8]]


def test_values_of_derivatives():
    assert read_points_text("f(0) = 1, f'(0) = 2, f(1) = 3, f′(1) = 4", 3).data() == [[0, 1, 2], [1, 3, 4]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("hilb(5)", scipy.linalg.hilbert(5)),
        ("A = pascal(6);", scipy.linalg.pascal(6)),
        ("2*eye(3)", 2 * np.eye(3)),
        ("ones(2, 3)'", np.ones((3, 2))),
        ("vander([1 2 -3])", np.vander([1, 2, -3], increasing=True)),
        ("np.vander([1, 2, -3])", np.vander([1, 2, -3])),
        ("vander(0:0.5:2, 2)", np.vander([0, 0.5, 1, 1.5, 2], 2, increasing=True)),
        ("tridiag(1, 4, -2, 3)", [[4, -2, 0], [1, 4, -2], [0, 1, 4]]),
        ("0:0.1:0.3", [[0, 0.1, 0.2, 0.3]]),
        ("[1:3; 9 : -2 : 4]", [[1, 2, 3], [9, 7, 5]]),
        ("0:pi/2:pi", [[0, math.pi / 2, math.pi]]),
        ("linspace(-1, 1, 5)", [np.linspace(-1, 1, 5)]),
        ("linspace(-pi, pi, 3)", [[-math.pi, 0, math.pi]]),
        ("[1] 1 2 3\n[4] 4", [[1, 2, 3, 4]]),
        ("b = 1.0e-03 * 2.0000 5.0000", [[0.002, 0.005]]),
        (str(np.arange(40.0)), [np.arange(40.0)]),
        (repr(np.arange(40.0)), [np.arange(40.0)]),
        ("[|-3| 2]", [[3, 2]]),
        (octave("r", "double_range", "# base, limit, increment", "0 0.2 0.10000000000000001"), [[0, 0.1, 0.2]]),
        (octave("D", "diagonal matrix", "# rows: 2", "# columns: 2", "3", "4"), [[3, 0], [0, 4]]),
    ],
)
def test_generators_ranges_and_lists(alike, text, expected):
    assert alike(text).array.tolist() == np.asarray(expected).tolist()


def test_generated_entries_are_exact_and_repeatable():
    assert read_grid("hilb(3)").exact[2, 2] == Fraction(1, 5)
    assert read_grid("linspace(0, 1, 4)").exact[0, 1] == Fraction(1, 3)
    random = read_grid("rand(4)")
    assert random == read_grid("rand(4)")
    assert len(np.unique(random.array)) == 16


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("hilb(501)", "500×500"),
        ("0:1e-9:1", "250,000"),
        ("hilb(2.5)", "whole number"),
        ("hilb(3) + eye(3)", "not worked out"),
        ("tridiag(1, 2)", r"like tridiag\("),
        ("3:1", "is empty"),
        ("12:05", "is a time"),
        (str(np.eye(40)), "left out"),
        ("[[1 2]\n ...\n [3 4]]", "left out"),
        ("3×2 Matrix{Int64}:\n 1 2\n 3 4", "says 3×2"),
        ("A =\n Columns 1 through 2\n 1 2\n Column 4\n 3", "comes column 4"),
        ("Results\n 1.0e+03 *\n 1.5\n 2.5", "belongs to a printout"),
        ("1 2\n3*4-\n5 6\n", "not plain numbers"),
        ("[1 2 | 3 4; 5 6 | 7 8]", "one entry after its bar"),
        ("[1 2 | 3; 4 5 6]", "Row 2 needs"),
        ("A = [1 2; 3 4], b = [1 2 3]", "b has 3"),
        ("A = [1 2]; A = [3 4]", "given twice"),
        ("x^2 + y = 1; x - y = 0", "“x\\^2” is not a number times"),
        ("x y + y = 1; x - y = 0", "not a number times"),
        ("x + y = 1 + 2 - x + y = 3", "not clear where"),
        ("f(1) = 2, g(2) = 3", "one function"),
        (r"\begin{bmatrix} 1 & \\ 2 & 3 \end{bmatrix}", "empty entry"),
        (r"\begin{bmatrix} 1 & 2 \\ 2 & 3 \end{bmatrix}^{-1}", "nothing around it"),
        (octave("M", "matrix", "# rows: 2", "# columns: 2", "1 2"), "do not fit"),
        (octave("M", "complex matrix", "# rows: 1", "# columns: 1", "(1,2)"), "complex"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        read_grid(text)


@pytest.mark.parametrize(
    "text", ["SECTION\n2. 3.\n\n0 0\n1 .1\n\n0 0\n.5 -.1\n1 0", "All values × 1000\n\na b\n0 0\n1 1\n0 0\n5 1\n1 0"]
)
def test_a_line_that_may_matter_is_asked_about(text):
    reading = read(text, POINTS)
    assert reading.needs_choices
    assert len(reading.grid) == 5


def test_variables_are_sheets():
    text = "# Created by Octave 9\n" + octave("s", "string", "# elements: 1", "# length: 2", "42")
    text += octave("P", "matrix", "# rows: 2", "# columns: 2", "1 2", "3 4") + octave("q", "scalar", "5")
    assert (read(text, MATRIX).needs_choices, read(text, MATRIX).sheets) == (True, ("P", "q"))
    assert read(text, MATRIX, Choices(sheet="q")).grid.data() == [[5]]


def test_harwell_boeing(alike, tmp_path):
    matrix = scipy.sparse.random(9, 9, 0.4, "csc", random_state=1) - scipy.sparse.eye(9, format="csc")
    scipy.io.hb_write(tmp_path / "a.rua", matrix)
    assert np.array_equal(alike((tmp_path / "a.rua").read_text()).array, matrix.toarray())
    lines = ["Symmetric, with fields that touch", "4 1 1 1 1", "RSA 2 2 3 0", "(3I1) (3I1) (1P,3D9.2) (2F4.1)", "F 1 0"]
    system = alike("\n".join([*lines, "134", "122", " 4.00D+00-1.00D+00 2.50D+01", " 1.0-2.0"]))
    assert (system.data(), system.side.data()) == ([[4, -1], [-1, 25]], [1, -2])


def test_gzipped_files_keep_the_limit(tmp_path):
    path = tmp_path / "a.mtx.gz"
    path.write_bytes(packed := gzip.compress(b"%%MatrixMarket matrix array real general\n1 3\n4\n5\n6\n"))
    assert explorer.read_table(path).tolist() == [[4, 5, 6]]
    for data, cause in [(packed[:-9], "damaged"), (gzip.compress(b"1" * 2**20) * 51, "once unpacked")]:
        path.write_bytes(data)
        with pytest.raises(InputError, match=cause):
            read_matrix(path)


def test_a_mat_file_with_a_string_object(tmp_path):
    def element(kind, content):
        return struct.pack("<II", kind, len(content)) + content + bytes(-len(content) % 8)

    scipy.io.savemat(file := io.BytesIO(), {"A": [[1.0, 2], [3, 4]]})
    ids = element(6, struct.pack("<II", 13, 0)) + element(5, struct.pack("<ii", 1, 1)) + element(1, b"")
    names = b"".join(element(1, name) for name in (b"title", b"MCOS", b"string"))
    opaque = element(6, struct.pack("<II", 17, 0)) + names + element(14, ids + element(6, bytes(4)))
    (tmp_path / "a.mat").write_bytes(file.getvalue() + element(14, opaque))
    assert read_matrix(tmp_path / "a.mat").data() == [[1, 2], [3, 4]]


def test_irrational_entries_differ_beyond_fifty_digits():
    assert Grid(["pi^2"]) != Grid(["pi^2+1e-200"])
    assert read_grid(Grid([["1 + pi"]]).text()) == Grid([["1+pi"]])


@pytest.mark.parametrize(
    ("name", "expected"),
    {
        "matlab-scale-column.txt": [[1250], [4], [1]],
        "matlab-scale.txt": [[1250, 2], [4, 3500]],
        "matlab-wrapped.txt": [[4, 1, 0], [1, 5, 2], [0, 2, 6]],
        "matlab-sparse.txt": [[4, 1, 0], [1, 5, 0], [0, 0, 6]],
        "octave-sparse.txt": [[4, 0, 1], [0, 5, 0], [0, 0, 6]],
        "octave-two.txt": [[2, 1], [1, 3]],
        "three.mtx": [[4, 0, 0], [0, 5, 0], [0, 0, 6]],
        "brackets.txt": [[2, 1], [1, 3]],
        "latex.txt": [[1, 1 / 2], [1 / 2, 1 / 3]],
        "size-first.txt": [[4, 1, 0], [1, 5, 2], [0, 2, 6]],
        "time-position.csv": [[0, 5], [1, 3], [2, 4], [3, 8]],
        "fortran-touching.dat": [[1, -0.25], [2, 0.15], [3, -0.75], [4, 0.2]],
        "airfoil-counts.dat": [[0, 0], [0.4, 0.06], [1, 0.001], [0, 0], [0.4, -0.04], [1, -0.001]],
    }.items(),
)
def test_reference_pastes(shared, alike, name, expected):
    path = shared / "reference/pastes" / name
    kind = POINTS if path.suffix in (".csv", ".dat") else MATRIX
    assert alike(path.read_text(), kind).array.tolist() == explorer.read_table(path).tolist() == expected


def test_reference_pastes_with_more_to_them(shared, alike):
    folder = shared / "reference/pastes"
    system = alike((folder / "augmented.txt").read_text())
    assert (system.data(), system.side.data()) == ([[2, 1], [1, 3]], [3, 5])
    assert explorer.read_table(folder / "octave-two.txt", sheet="B").tolist() == [[7, 0], [0, 9]]
    stars = read_points(folder / "stars.csv", "Year,Feb")
    assert stars.data() == [[2001, 0.44], [2002, 0.78], [2003, 0.58]]
    assert stars.notices == ("Left out 1 row with a missing or infinite value (line 5).",)

import tracemalloc

import numpy as np
import pytest
from scipy import sparse
from scipy.io import savemat

from explorer.files import open_table, read_matrix, read_points
from explorer.model import kinds
from explorer.numerics.errors import InputError

A = np.random.default_rng(1).normal(size=(5, 3)) * [1e-300, 1, 1e300]


@pytest.fixture
def npy(tmp_path):
    def save(array):
        np.save(tmp_path / "a.npy", array)
        return tmp_path / "a.npy"

    return save


@pytest.fixture
def mat(tmp_path):
    def save(variables, **options):
        savemat(tmp_path / "a.mat", variables, **options)
        return tmp_path / "a.mat"

    return save


@pytest.mark.parametrize("array", [A, np.asfortranarray(A), A.astype(">f8"), A[:, 1:2].astype(np.float32), A > 0])
def test_npy_keeps_every_bit(npy, array):
    assert np.array_equal(read_matrix(npy(array)).array, array)


def test_npy_as_points(npy):
    assert read_points(npy(np.array([[0, 1, 2, 3], [5, 6, 7, 9]]))).data() == [[0, 5], [1, 6], [2, 7], [3, 9]]
    assert read_points(npy(np.array([5.5, 6]))).data() == [[1, 5.5], [2, 6]]
    named = read_points(npy(np.array([(1, 2.5), (2, np.nan), (3, 4)], [("t", int), ("v", float)])))
    assert (named.data(), named.names) == ([[1, 2.5], [3, 4]], ("t", "v"))
    assert "Left out 1 row" in named.notices[0]
    assert read_matrix(npy(np.array([[2**62 + 1]]))).exact[0, 0] == 2**62 + 1


@pytest.mark.parametrize(
    ("array", "cause"),
    [
        (np.array([{}, 1], object), "Python objects"),
        (np.ones((2, 2), complex), "complex"),
        (np.ones((2, 2, 2)), "3 dimensions"),
        (np.ones((0, 2)), "empty"),
        (np.array(["2024-01-31"], "M8[D]"), "date"),
        (np.ones((501, 500), bool), "500×500"),
    ],
)
def test_npy_refusals(npy, array, cause):
    with pytest.raises(InputError, match=cause):
        read_matrix(npy(array))


@pytest.mark.parametrize("options", [{}, {"do_compression": True}, {"format": "4"}])
def test_mat_variables_are_sheets(mat, options):
    path = mat({"note": "text", "n": 3.0, "A": A, "S": sparse.csc_array(np.eye(3) / 3)}, **options)
    assert open_table(path).sheets == ("A", "S", "n")
    assert np.array_equal(read_matrix(path).array, A)
    assert "also has “S”, “n”" in read_matrix(path).notices[0]
    assert np.array_equal(read_matrix(path, sheet="S").array, np.eye(3) / 3)


def test_mat_vectors_of_one_length_are_columns(mat):
    path = mat({"y": [4, 5, 7, 8], "x": [[0.5], [1], [2], [3]]})
    grid = read_points(path)
    assert (grid.data(), grid.names, grid.notices) == ([[0.5, 4], [1, 5], [2, 7], [3, 8]], ("x", "y"), ())
    assert read_points(path, sheet="y").data() == [[1, 4], [2, 5], [3, 7], [4, 8]]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: {"S": sparse.csc_array((10**9, 2))}, "“S”: The limit is a 500×500"),
        (lambda: {"Z": np.zeros((53_000, 1000), np.int8)}, "50 MB, also once unpacked"),
        (lambda: {"Z": 1j * np.eye(2)}, "complex"),
        (lambda: {"s": {"A": np.eye(2)}}, "out of their struct"),
    ],
)
def test_mat_refusals(mat, make, cause):
    with pytest.raises(InputError, match=cause):
        read_matrix(mat(make(), do_compression=True))


def test_a_damaged_mat_file_does_not_reach_the_code_that_would_crash(mat):
    path = mat({"A": sparse.csc_array(np.eye(3))})
    data = path.read_bytes()
    for place in (176, 180, 200, 220, 224):  # The types and sizes of its parts, and the last column pointer.
        path.write_bytes(data[:place] + b"\0" + data[place + 1 :])
        with pytest.raises(InputError, match="damaged"):
            read_matrix(path)


def test_other_files_called_mat_and_cut_files(mat, npy):
    for path in (npy(A), mat({"A": A})):
        path.write_bytes(path.read_bytes()[:-20])
        with pytest.raises(InputError, match="damaged"):
            read_matrix(path)
    path.write_bytes(b"MATLAB 7.3 MAT-file, Platform: GLNXA64".ljust(512, b"\0") + b"\x89HDF")
    with pytest.raises(InputError, match=r"v7\.3"):
        read_matrix(path)
    path.write_text("# Created by Octave 9.2.0\n# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n 1 2\n 3 4\n")
    assert read_matrix(path).data() == [[1, 2], [3, 4]]


@pytest.mark.parametrize("kind", [kinds.Points(()), kinds.Matrix((), ""), kinds.Vector((), "")])
def test_huge_python_values_are_refused_before_they_are_copied(kind):
    values = [np.broadcast_to(1.0, (10**9, 2)), range(10**30), [range(10**9)] * 2, sparse.coo_array((10**9, 10**9))]
    values += [[[1, 2]] * 300_000, {"names": ["x", "y"], "rows": [[1, 2]] * 300_000}]
    tracemalloc.start()
    for value in values:
        with pytest.raises(InputError, match=r"limit|at most|one row for each"):
            kind.parse(value)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 200_000

import numpy as np
import pytest

from explorer.files import read_matrix
from explorer.numerics.errors import InputError


@pytest.mark.parametrize(
    ("name", "shape", "rank", "condition"),
    [
        ("west0067", (67, 67), 67, 130),
        ("lund_a", (147, 147), 147, 2.8e6),
        ("ash219", (219, 85), 85, None),
        ("Ragusa16", (24, 24), 18, None),
    ],
)
def test_reference_matrices(shared, name, shape, rank, condition):
    matrix = read_matrix(shared / f"reference/matrices/{name}.mtx").array
    assert (matrix.shape, np.linalg.matrix_rank(matrix)) == (shape, rank)
    assert condition is None or np.linalg.cond(matrix) == pytest.approx(condition, rel=0.01)


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "a.txt").write_bytes(f"%%MatrixMarket matrix {text}".encode(encoding))
        return read_matrix(tmp_path / "a.txt").array.tolist()

    return read


def test_layouts(read):
    assert read("array real general\r\n% note\r\n2 2\r\n1\r\n+2\r\n\r\n3\r\n.1", "utf-8-sig") == [[1, 3], [2, 0.1]]
    assert read("array integer symmetric\n2 2\n1\n2\n3\n") == [[1, 2], [2, 3]]
    assert read("coordinate real skew-symmetric\n2 2 1\n2 1 5\n") == [[0, -5], [5, 0]]
    assert read("coordinate real general\n1 2 0\n") == [[0, 0]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("coordinate real general\n1000000000 1000000000 1\n1 1 1\n", "500×500"),
        ("coordinate real general\n2 2 99999999999\n1 1 1\n", "cannot have"),
        ("coordinate real general\n2 2 2\n1 1 1\n", "only 1 follow"),
        ("coordinate real general\n2 2 1\n1 1 1\n2 2 1\n", "more follow"),
        ("coordinate real general\n2 2 1\n1 1 1,5\n", "“1 1 1,5” is no entry"),
        ("coordinate integer general\n2 2 1\n1 1 1.5\n", "is no entry"),
        ("coordinate real general\n2 2 1\n3 1 1\n", "do not fit"),
        ("coordinate real symmetric\n2 2 2\n2 1 1\n1 2 1\n", "both triangles"),
        ("coordinate complex general\n1 1 1\n1 1 1 1\n", "complex"),
        ("array real general\n", "numbers of rows"),
        ("dense\n", "first line"),
    ],
)
def test_flawed_files(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_repeated_entries_are_added_with_a_notice(read, tmp_path):
    assert read("coordinate real general\n2 2 3\n1 2 1\n2 1 5\n1 2 0.5\n") == [[0, 1.5], [5, 0]]
    assert "1 line repeats an entry, first (1, 2)" in read_matrix(tmp_path / "a.txt").notices[0]

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer.files import read_matrix, read_points
from explorer.numerics.errors import InputError

NIST = ["Norris", "Pontius", "NoInt1", "NoInt2", "Filip", "Longley", *(f"Wampler{k}" for k in range(1, 6))]


@pytest.mark.parametrize("name", NIST)
def test_nist_files_exactly_with_x_first(shared, name):
    path = shared / f"reference/nist/{name}.dat"
    rows = [[Fraction(word) for word in line.split()] for line in path.read_text().splitlines()[60:] if line.strip()]
    assert read_points(path).exact.tolist() == [[x, y] for y, x, *_ in rows]
    assert read_matrix(path).exact.tolist() == rows


@pytest.mark.parametrize(
    ("name", "names", "options"),
    [
        ("titanium.txt", ("x", "y"), {"skiprows": 1, "usecols": (0, 1)}),
        ("co2_annmean_mlo.csv", ("year", "mean"), {"skiprows": 44, "usecols": (0, 1), "delimiter": ","}),
        ("uspop.csv", ("time", "value"), {"skiprows": 1, "usecols": (1, 2), "delimiter": ","}),
        ("pressure.csv", ("temperature", "pressure"), {"skiprows": 1, "usecols": (1, 2), "delimiter": ","}),
        ("anscombe.csv", ("x1", "y1"), {"skiprows": 1, "usecols": (1, 5), "delimiter": ","}),
        ("interp_compare.txt", (), {"max_rows": 9}),
    ],
)
def test_reference_tables(shared, name, names, options):
    path = shared / "reference/tables" / name
    grid = read_points(path)
    assert (grid.array.tolist(), grid.names) == (np.loadtxt(path, **options).tolist(), names)


def test_a_second_block_is_a_sheet(shared):
    path = shared / "reference/tables/interp_compare.txt"
    assert "101 rows" in read_points(path).notices[0]
    assert read_points(path, "1,4", sheet="2").array.tolist() == np.loadtxt(path, skiprows=9, usecols=(0, 3)).tolist()
    with pytest.raises(InputError, match="from 1 to 2"):
        read_points(path, sheet=3)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(tmp_path, encoding):
    path = tmp_path / "table.csv"
    path.write_bytes("Größe;Preis €\r\n1,5;2\r\n3;4\r\n".encode(encoding))
    grid = read_points(str(path))
    assert (grid.array.tolist(), grid.names) == ([[1.5, 2], [3, 4]], ("Größe", "Preis €"))


def test_a_stray_byte_and_terminal_colours(tmp_path):
    path = tmp_path / "table.csv"
    path.write_bytes(b"# \xff\n\x1b[1m" + "Größe,Höhe\x1b[0m\n1,2\n".encode())
    assert read_points(path).names == ("Größe", "Höhe")


@pytest.mark.parametrize("read", [read_points, read_matrix])
@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda path: None, "no such file"),
        (lambda path: path.mkdir(), "folder"),
        (lambda path: path.touch(), "no rows"),
        (lambda path: path.write_bytes(b"PK\x03\x04\0\0\n1,2\n"), "binary"),
        (lambda path: path.write_bytes(b"1,2\n" * 250_001), "limit is"),
        (lambda path: path.write_bytes(b"\n" * 2_000_000), "limit is"),
    ],
)
def test_bad_files_are_named(tmp_path, read, make, cause):
    make(tmp_path / "data.csv")
    with pytest.raises(InputError, match=rf"^data\.csv: .*{cause}"):
        read(tmp_path / "data.csv")


def test_the_limit_on_size(tmp_path):
    with (tmp_path / "data.csv").open("wb") as file:
        file.truncate(60_000_000)
    with pytest.raises(InputError, match="50 MB"):
        read_points(tmp_path / "data.csv")


def test_some_columns_of_a_table_that_is_too_wide(tmp_path):
    path = tmp_path / "wide.csv"
    path.write_text((",".join(map(str, range(600))) + "\n") * 2)
    assert read_matrix(path, [600, 2]).array.tolist() == [[599, 1], [599, 1]]
    with pytest.raises(InputError, match="500×500"):
        read_matrix(path)


@given(st.sampled_from([b"", b"\xff\xfe", b"1,2\n", b"%%MatrixMarket matrix array real general\n"]), st.binary())
def test_any_bytes_give_points_or_an_input_error(tmp_path_factory, start, data):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_bytes(start + data)
    try:
        assert read_points(path).shape[1] == 2
    except InputError as error:
        assert str(error).startswith("any.csv: ")


@pytest.mark.parametrize(
    ("text", "is_doubted"),
    [
        ("0,1\n0.5,1.5\n0.7,2.5\n", True),
        ("2019;2020;2021\n4;5;6\n7;8;9\n", True),
        ("town,2019,2020\nUlm,5,6\nHof,8,9\n", True),
        ("1 2 3\n4 5 6\n7 8 9\n", False),
        ("0 1\n0.5 1.6\n1 2.7\n", False),
        ("1990 2000\n1991 2100\n1992 2300\n", False),
    ],
)
def test_a_first_row_that_may_be_a_header_is_pointed_out(tmp_path, text, is_doubted):
    (tmp_path / "a.csv").write_text(text)
    assert any("Line 1 was" in notice for notice in read_matrix(tmp_path / "a.csv").notices) == is_doubted

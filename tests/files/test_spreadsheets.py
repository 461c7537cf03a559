"""The samples were written with openpyxl, xlwt and odfpy."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from explorer.files import open_table, read_matrix, read_points
from explorer.numerics.errors import InputError
from tests.files.workbooks import write_ods_block, write_xlsx, xlsx_rows

SAMPLES = Path(__file__).parent / "samples"


@pytest.fixture(params=["xlsx", "ods", "xls"], scope="module")
def pendulum(request):
    return SAMPLES / f"pendulum.{request.param}"


def test_a_sheet_with_a_title_a_gap_and_a_number_stored_as_text(pendulum):
    grid = read_points(pendulum, "t (s),größe")
    assert (grid.array.tolist(), grid.names) == ([[0.1, 2], [0.3, -1.5e-7], [1 / 3, 4.5]], ("t (s)", "Größe"))
    assert grid.notices == (
        "Read the sheet “Run”; the file also has “Cover”, “Matrix”.",
        "Left out 1 row with only empty or error cells (line 7).",
        "Left out 1 row with a missing or infinite value (line 5).",
    )


def test_sheets_by_name_and_number_and_dates_by_name(pendulum):
    assert read_matrix(pendulum, sheet="matrix").data() == read_matrix(pendulum, sheet=3).data() == [[1, 2], [3, 4]]
    for options, cause in [
        ({}, "“day” holds dates or times such as “2024-01-31”"),
        ({"columns": "1,2"}, "Line 4, column “day”: “2024-01-31” is a date"),
        ({"sheet": "Cover"}, "“Cover” has no rows of numbers"),
        ({"sheet": "Fun"}, "choose among “Cover”, “Run”, “Matrix”"),
    ]:
        with pytest.raises(InputError, match=cause):
            read_points(pendulum, **options)


def test_the_reference_workbook(shared):
    path = shared / "reference/tables/datasets.xlsx"
    shapes = {sheet: read_matrix(path, sheet=sheet).shape for sheet in open_table(path).sheets}
    assert shapes == {"iris": (150, 4), "mtcars": (32, 11), "chickwts": (71, 1), "quakes": (1000, 5)}
    assert np.mean(read_points(path, "wt,mpg", "mtcars").array, axis=0) == pytest.approx([3.21725, 20.090625])
    with pytest.raises(InputError, match="“setosa” is text"):
        read_points(path, "1,Species")


def test_a_margin_totals_and_a_second_table(tmp_path):
    rows = [["Title"], [None, "x", "y"], [None, 1, 1.234], [None, 2, 5], [None, "Total", 6.234], []]
    path = write_xlsx(tmp_path / "a.xlsx", xlsx_rows([*rows, [None, "u", "v"], [None, 7, 8], [None, 9, 10]], top=3))
    grid = read_points(path)
    assert (grid.data(), grid.names) == ([[1, 1.234], [2, 5]], ("x", "y"))
    assert "2 rows of other tables" in grid.notices[0] and "1 row of text or totals (line 7)" in grid.notices[1]
    assert read_points(path, sheet="Data:2").data() == [[7, 8], [9, 10]]


def test_a_row_of_errors_is_counted(tmp_path):
    errors = '<row r="3"><c r="A3" t="e"><v>#DIV/0!</v></c><c r="B3" t="e"><v>#N/A</v></c></row>'
    grid = read_points(write_xlsx(tmp_path / "a.xlsx", xlsx_rows([[1, 2], [3, 4]]) + errors))
    assert (len(grid), grid.notices) == (2, ("Left out 1 row with only empty or error cells (line 3).",))


def test_only_text_can_be_ambiguous(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", xlsx_rows([["x", "y", "z"], [1, 1.234, "1,234"], [2, 2.5, "5"]]))
    assert read_points(path).data() == [[1, 1.234], [2, 2.5]]
    with pytest.raises(InputError, match="“1,234” may mean"):
        read_points(path, "x,z")


def test_cells_without_places_and_text_under_the_name_xls(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", "<row><c><v>1</v></c><c><v>2</v></c></row>" * 2)
    (tmp_path / "a.xls").write_text("1\t2\n1\t2\n")
    assert read_matrix(path).data() == read_matrix(tmp_path / "a.xls").data() == [[1, 2], [1, 2]]
    assert read_matrix(write_ods_block(tmp_path / "a.ods", 2, 3)).data() == [[1, 1, 1]] * 2


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda path: write_xlsx(path, xlsx_rows([[1]]) + xlsx_rows([[1]], 1048576, ["XFD"])), "16,384 columns"),
        (lambda path: write_xlsx(path, f"<row r='1048576'>{'<c><v>1</v></c>' * 9}</row>"), "4,000,000 cells"),
        (lambda path: write_ods_block(path, 1048576, 16384), "4,000,000 cells"),
        (lambda path: SAMPLES / "far_corner.xls", "65,536 rows and 256 columns"),
        (lambda path: write_xlsx(path, " " * 53_000_000), "50 MB, also once unpacked"),
    ],
)
def test_limits_hold_before_the_sheet_is_loaded(tmp_path, monkeypatch, make, cause):
    monkeypatch.setattr("explorer.files.spreadsheets.table_of_cells", None)
    with pytest.raises(InputError, match=cause):
        read_points(make(tmp_path / "book"))


@settings(max_examples=25)
@example(47, b"\xff\xff\xff\x7f", False)  # As xls, these two abort python-calamine 0.9 and 0.10.
@example(2522, b"\xff\xff\xff\xff", False)
@given(st.integers(4, 4000), st.binary(max_size=4), st.booleans())
def test_a_damaged_workbook_is_read_or_refused(tmp_path_factory, pendulum, place, noise, is_cut):
    data, path = pendulum.read_bytes(), tmp_path_factory.getbasetemp() / pendulum.name
    path.write_bytes(data[:place] + noise + (b"" if is_cut else data[place + len(noise) :]))
    try:
        assert read_matrix(path, sheet="Matrix").shape == (2, 2)
    except InputError as error:
        assert str(error).startswith(pendulum.name)

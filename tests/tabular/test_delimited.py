from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer.numerics.errors import InputError
from explorer.numerics.progress import Cancelled, watched_by
from explorer.tabular import Kind, matrix_of, points_of, read_table

POINTS = [[0.5, 1200], [2, -3.25], [4, 7]]


def points(text, columns=None, **options):
    return points_of(read_table(text, **options), columns)


@pytest.mark.parametrize(
    "text",
    [
        "x,y\n0.5,1200\n2,-3.25\n4,7",
        "x;y\r0,5;1200\r2;-3,25\r4;7\r",
        'x,y\n"0,5","1.200,0"\n"2","-3,25"\n4,7',
        'x,y\n0.5,"1,200.0"\n2,−3.25\n4,7',
        "x y\n0,5 1\u202f200\n2 -3,25\n4 7",
        "x\t\ty\n0.5\t1.2D3\n2\t\t-3.25\n4\t\t7",
        "sep=;\nx;y;\n0,5;1200;\n;;\n2;-3,25;\n\n\n4;7;",
        "My data,,\n,,\nx,y,\n0.5,1200,\n2,-3.25,\n4,7,",
        "x,y\n(s),(m)\n0.5,1200\n2,-3.25\n4,7",
        "# made today\n# y x\n1200 .5  # first\n# 9 9\n-3.25 2\n7 4.",
        ",x,y\n0,0.5,1200\n1,2,-3.25\n2,4,7",
        '"x" "y"\n"1" 0.5 1200\n"2" 2 -3.25\n"3" 4 7',
    ],
)
def test_spellings_of_one_table(text):
    grid = points(text)
    assert (grid.array.tolist(), grid.names, grid.notices) == (POINTS, ("x", "y"), ())


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        (
            "x,y\n1,\n0.5,1200\n2,-3.25\nNA,1\n#N/A,2\n4,7\n5,inf",
            "4 rows with a missing or infinite value (lines 2, 5, 6",
        ),
        ("x y\n1\n0.5 1200\n2 -3.25\n4 7", "1 row with a missing"),
        ("x,y\n0.5,1200\nx,y\n2,-3.25\n4,7\nTotal,1203.75\nSource: a book", "3 rows of text or totals (lines 3, 6, 7)"),
        ("name,x,y\na,0.5,1200\nb,2,-3.25\nc,4,7\nSum,6.5,1203.75", "1 row of text or totals"),
        ("Rate,100\nRuns,3\nSeed,7\nDay,2\nx,y\n0.5,1200\n2,-3.25\n4,7", "4 lines of text above"),
        ("a,2020\n0.5,1200\n2,-3.25\n4,7", "Line 1 was taken for the header"),
        ("1 0.5 1200\n2 2 -3.25\n3 4 7", "left out column 1"),
        ('id,t,h,note\n1.0,0.5,1200,"two\nlines"\n2.0,2,-3.25,"stray\n3.0,4,7,5" disk', "“id”, “note”"),
        ("t;h\n0,5;1.200\n2;-3,25\n4;7", "Read “1.200” as 1200"),
        ("0.5 1200\n2 -3.25\n4 7\n\n1 2 3\n4 5 6", "left out 2 rows"),
        ("x,y\n0.5,1200\n2,-3.25\n4,7\n\nu,v\n1,2", "left out 1 row"),
    ],
)
def test_what_is_left_out_is_counted(text, notice):
    grid = points(text)
    assert grid.array.tolist() == POINTS
    assert notice in " ".join(grid.notices)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x\ty\n1\t1,234\n2\t2,500", "may mean 1234 or 1.234.*decimal="),
        ("x;y\n1;1.234\n2;2.500", "may mean 1.234 or 1234"),
        ("height\n1,5\n2,5", "two columns or mark decimals.*sep="),
        ("1,05\n2,5", "two columns or mark decimals"),
        ('"x,y"\n"1,5"\n"2,5"', "two columns or mark decimals"),
        ("x,y\n1,5,2,5\n3,5,4,5", "2 names but line 2 has 4 cells"),
        ("x,y\n1,2\n3,4,5\n6,7", "Line 3 has 3 cells"),
        ("x,y\nabout 1,2\n3,4\n5,6", "Line 2, column “x”: “about 1” is text"),
        ("x y\nabout 1 2\n3 4\n5 6", "Line 2 has 3 cells"),
        ("x;y\n1;2\n3;1. Mai\n5;6", "Line 3, column “y”.* is a date"),
        ("day,a,b\n2024-01-31,1,2\n2024-02-01,3,4", "“day” holds dates.*“a”, “b”"),
        ("month,a\n01/2024,1\n02/2024,3", "“month” holds dates"),
        ("mass,a,b\n5 kg,1,2\n6 kg,3,4", "“mass” holds text such as “5 kg”"),
        ("t,h\n1,\n2,", "“h” holds no values"),
        ("x,y\n", "no rows of numbers"),
    ],
)
def test_doubt_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        points(text)


def test_the_advice_settles_the_doubt():
    assert points("decimal=,\nx\ty\n1\t1,234").array.tolist() == [[1, 1.234]]
    assert points("x\ty\n1\t1,234", decimal=".").array.tolist() == [[1, 1234]]
    assert points("decimal=,\nheight\n1,5\n2,5").array.tolist() == [[1, 1.5], [2, 2.5]]
    assert points("sep=,\nheight\n3,5\n4,5").array.tolist() == [[3, 5], [4, 5]]
    assert points("3:5\n4:6", separator=":").array.tolist() == [[3, 5], [4, 6]]


def test_the_header_can_be_chosen():
    grid = points("Sales,1\n2019,2020\n3,4\n5,6", header=2)
    assert (grid.array.tolist(), grid.names) == ([[3, 4], [5, 6]], ("2019", "2020"))
    assert points("My data\n3 4", header=0).names == ()
    with pytest.raises(InputError, match="does not name the 2 columns"):
        points("Title\n3 4", header=1)


def test_a_date_above_whole_numbers():
    assert points("2024-01-31\nx,y\n1,2\n3,4").array.tolist() == [[1, 2], [3, 4]]


def test_the_understood_table():
    table = read_table("Log\nday;who;t;spare\n31.01.2024;Ann;1,5;\n01.02.2024;Bo;2;")
    assert (table.header, table.separator, table.decimal) == (("day", "who", "t", "spare"), ";", ",")
    assert table.kinds == (Kind.DATE, Kind.TEXT, Kind.NUMBER, Kind.MISSING)
    assert table.rows[1] == (4, ["01.02.2024", "Bo", "2", ""])


@pytest.mark.parametrize("columns", ["c,a", " C , 1", [3, "a"], ("3", 1)])
def test_columns_by_name_or_number(columns):
    grid = points("a,b,c\n1,2,3\n4,,6", columns)
    assert (grid.array.tolist(), grid.names, grid.notices) == ([[3, 1], [6, 4]], ("c", "a"), ())


def test_one_column_or_three():
    grid = points("a,b\n0,5\n0,\n0,7", "b")
    assert grid.array.tolist() == [[1, 5], [3, 7]]
    assert "against x = 1, 2, 3" in grid.notices[0]
    assert points("a,b,c\n1,2,3", "c,b,a").array.tolist() == [[3, 2, 1]]


@pytest.mark.parametrize(
    ("columns", "cause"),
    [("z", "no column “z”; choose “a”, “b”"), ([0], "from 1 to 3"), ("b", "both called"), ([], "at least one")],
)
def test_bad_columns(columns, cause):
    with pytest.raises(InputError, match=cause):
        points("a,b,b\n1,2,3", columns)


def test_a_column_that_counts_is_x_where_its_name_says_so():
    assert points("t,h,error\n1,5,0\n2,6,0\n3,7,0").names == ("t", "h")
    assert points(",h\n1990,5\n2000,6\n2010,7").array[:, 0].tolist() == [1990, 2000, 2010]


@pytest.mark.parametrize(
    "text", [",0,1\n0,1,5\n1,2,6\n2,3,7", "1 5\n2 6\n3 7", "r,a,b\nu,1,5\nv,2,6\nw,3,7", "u 1 5\nv 2 6\nw 3 7"]
)
def test_a_matrix_loses_only_its_labels(text):
    assert matrix_of(read_table(text)).array.tolist() == [[1, 5], [2, 6], [3, 7]]


def test_reading_can_be_cancelled():
    def cancel(done):
        raise Cancelled

    with watched_by(cancel), pytest.raises(Cancelled):
        read_table("1 2\n3 4")


DECIMALS = st.decimals(-(10**6), 10**6, places=2) | st.decimals(-1, 1, places=20) | st.integers(-999, 999)


@given(
    st.lists(st.tuples(DECIMALS, DECIMALS), min_size=1, max_size=6),
    st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,", "|."]),
    st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    st.sampled_from(["", "Results", "Run 2 of 3, May 2024", "# 1 2"]),
    st.sampled_from(["{}", '"{}"', " {} "]),
)
def test_any_way_of_saving_gives_the_exact_numbers(rows, marks, end, title, cell):
    separator, decimal = marks
    lines = [separator.join(cell.format(str(value).replace(".", decimal)) for value in row) for row in ["xy", *rows]]
    grid = points(end.join([title, *lines]))
    assert grid.exact.tolist() == [[Fraction(value) for value in row] for row in rows]
    assert grid.names == ("x", "y")

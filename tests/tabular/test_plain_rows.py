"""The quick reading of long tables gives exactly what the reading line by line gives."""

import random

import pytest

from explorer.numerics.errors import InputError
from explorer.tabular import delimited, matrix_of, points_of, read_table
from explorer.tabular.plain_rows import PlainRows, plain_rows

FORMS = ["{:.8f}", "{:.3f}", "{:.0f}", "{!r}", "{:.18e}", "{:+.4E}", "{:9.2f}", "{:.17g}"]
ODD_CELLS = ["0", "-0.0", "1e-320", "1e-400", "0e999", "5.", ".5", "007", "9007199254740993", "0.1" + "0" * 30]
FLAWS = ["", "nan", "1e999", "1e0005", "2024-01-31", "1-2", "1.500,5", "1,500", "1.2.3", "1 000", "1/3", "1d3", "e"]
FLAWS += ["1" * 120, "−1", '"1"', "1 # note", "1\n", "1\n \n", "1\nTotal", "1_0", "1,", "1\t2", "-", "1;2"]
TOPS = ["", "", "x{s}y{s}w_i\n", "t{s}v\n", "# a{s}b\n", "Run 7\n\ni{s}x{s}y\n", "decimal=,\n", "{n}\n", "43\n", "v\n"]


def generated(seed):
    rng = random.Random(seed)
    separator, top, count = rng.choice(",,;\t "), rng.choice(TOPS), rng.randint(90, 100)
    width = top.count("{s}") + 1 if "{s}" in top else rng.randint(1, 3)
    forms = rng.choices(FORMS, k=width)
    rows = [[form.format(rng.gauss(0, 10.0 ** rng.randint(-2, 3))) for form in forms] for _ in range(count)]
    for cell in rng.sample(ODD_CELLS, 2):
        rng.choice(rows)[rng.randrange(width)] = cell
    if separator != "," and rng.random() < 0.3:
        rows = [[cell.replace(".", ",") for cell in row] for row in rows]
    if seed % 2:
        rows[rng.choice([0, 60, -1])][rng.randrange(width)] = FLAWS[seed // 2 % len(FLAWS)]
    text = top.format(s=separator, n=count) + "\n".join(map(separator.join, rows)) + "\n" * rng.randrange(3)
    return text.replace("\n", rng.choice(["\n", "\r\n"]))


def outcome(work, *arguments):
    try:
        return work(*arguments)
    except InputError as error:
        return type(error), str(error)


def described(convert, table):
    grid = convert(table)
    return grid.text(), grid.names, [(type(it), it) for it in grid.notices], grid.side and grid.side.text()


def all_that_is_read(text):
    table = read_table(text)

    grids = [outcome(described, convert, table) for convert in (points_of, matrix_of)]
    return vars(table) | {"rows": list(table.rows)}, grids


def compare(seeds, monkeypatch):
    """How many were read at once."""
    monkeypatch.setattr(delimited, "_HEAD_LINES", 40)
    texts = list(map(generated, seeds))
    quick = [outcome(all_that_is_read, text) for text in texts]
    count = sum(isinstance(getattr(outcome(read_table, text), "rows", None), PlainRows) for text in texts)
    monkeypatch.setattr(delimited, "_at_once", lambda *_: None)
    for text, found in zip(texts, quick, strict=True):
        assert found == outcome(all_that_is_read, text), text
    return count


def test_generated_files_read_the_same_either_way(monkeypatch):
    assert compare(range(50), monkeypatch) >= 12


def near_reprs(count):
    rng = random.Random(1)
    for _ in range(count):
        text = repr(value := rng.gauss(0, 10.0 ** rng.randint(-5, 15)))
        yield from (text, f"{value:.17g}", f"{value:+.16g}", f"{value:.16f}", text[:-1] + rng.choice("0123456789"))
        yield from (text.replace("0.", "+.", 1) if text.startswith("0.") else text, "0" + text.lstrip("-"))


def test_a_long_decimal_keeps_its_text_unless_it_is_the_repr():
    cells = list(near_reprs(1000))
    kept = plain_rows("\n".join(cells), "", ".").grid([0]).parts()[1][:, 0].tolist()
    assert kept == [cell if len(cell) > 15 and cell != repr(float(cell)) else None for cell in cells]


@pytest.mark.parametrize("last", ["2500,0.1000000000000000055511", "2500,"])
def test_the_end_of_a_long_file_counts(last):
    table = read_table("t,v\n" + "".join(f"{k},{k}.5\n" for k in range(2500)) + last)
    points, is_gap = points_of(table), last.endswith(",")
    assert isinstance(table.rows, PlainRows) != is_gap
    assert points.data()[-1] == ([2499, 2499.5] if is_gap else [2500, "0.1000000000000000055511"])
    assert points.notices == ("Left out 1 row with a missing or infinite value (line 2502).",) * is_gap

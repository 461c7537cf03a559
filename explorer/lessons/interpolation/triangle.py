"""A triangular scheme that fills column by column: how it is stepped, written and laid out."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from explorer.model.marks import Role
from explorer.model.numerals import correct_digits, decimal, is_short_fraction, show
from explorer.model.panels import Cell, Column, LazyRows, Table
from explorer.model.parameter import Changes
from explorer.model.rounded import equal_to, is_rounded
from explorer.model.scene import Layout, Split, below, beside, or_wide
from explorer.numerics.arithmetic import EXACT, Arithmetic
from explorer.numerics.arrays import Array, Scalar
from explorer.numerics.progress import checkpoint
from explorer.tabular.grid import Grid

Place = tuple[int, int]
"""The first and the last of the nodes that an entry depends on, from 0."""

_MOST_COLUMNS, _MOST_COLUMNS_BESIDE = 10, 6
_LINE, _WHOLE_WIDTH, _WINDOW_WIDTH = 78, 98, 82
"""About how many characters fit across the picture in readable type, without the gaps and with them."""
MOST_ROWS_ABOVE, _SHARE_BESIDE = 12, 0.6
"""A table with more rows stands beside the plot, and takes this share of the width."""


@dataclass(frozen=True, eq=False)
class Triangle:
    nodes: Array
    columns: Sequence[Array]
    true_columns: Sequence[Array]
    """The same in fractions, to tell which digits are right."""
    arithmetic: Arithmetic = EXACT

    def __getitem__(self, place: Place) -> Scalar:
        return self.columns[place[1] - place[0]][place[0]]

    @cached_property
    def order(self) -> list[Place]:
        """What each step computes. Step 0 shows the data, and stands at the first value."""
        n = len(self.nodes)
        return [(0, 0)] + [(i, i + j) for j in range(1, n) for i in range(n - j)]

    def stand(self, cell: Grid | None, step: int) -> tuple[Place, int, bool]:
        """The entry on show, the degree reached at this step, and whether that entry was clicked."""
        clicked, (first, last) = self.clicked(cell, step), self.order[step]
        return clicked or (first, last), last - first, clicked is not None

    def clicked(self, cell: Grid | None, step: int) -> Place | None:
        """The entry that a `cell` parameter names, if there is one and it has been reached."""
        if cell is None:
            return None
        place = int(cell.array[0]) - 1, int(cell.array[1]) - 1
        return place if 0 <= place[0] == place[1] < len(self.nodes) or place in self.order[: step + 1] else None

    def text(self, place: Place) -> str:
        return self.texts[place[1] - place[0]][place[0]]

    def result(self, place: Place) -> str:
        """With = or ≈ before it."""
        return equal_to(self[place], text=self.text(place))

    def form_sign(self, place: Place) -> str:
        """= or ≈, before its `newton_form`."""
        edge = [(place[0], last) for last in range(place[0], place[1] + 1)]
        return "≈" if any(is_rounded(self.text(entry), self[entry]) for entry in edge) else "="

    @cached_property
    def digits(self) -> int:
        return min(self.arithmetic.digits, (6 if len(self.nodes) <= 6 else 4) + 2 * self._has_long_data)

    @cached_property
    def _has_long_data(self) -> bool:
        """As in the printed table of a function. They get more digits, and no fractions."""
        data = self.true_columns[0]
        return len(data) <= 8 and any(decimal(y, 5) != decimal(y, 8) and "/" not in datum(y) for y in data)

    @cached_property
    def texts(self) -> list[list[str]]:
        """Fractions as far as there is room; the longest become decimals first."""
        longest = [["" if self._has_long_data else _fraction(entry) for entry in column] for column in self.columns[1:]]
        data = [datum(entry, self.digits) for entry in self.columns[0]]
        for limit in (13, 11, 9, 7):
            widths = sorted(min(max(len(text) or limit for text in column), limit) for column in longest)
            if sum(widths[-_MOST_COLUMNS:]) + max(map(len, data)) + 4 <= _LINE:
                break
        texts = [data]
        for fractions, column in zip(longest, self.columns[1:], strict=True):
            checkpoint()
            pairs = zip(fractions, column, strict=True)
            texts.append([text if 0 < len(text) <= limit else decimal(entry, self.digits) for text, entry in pairs])
        return texts

    def table(
        self,
        titles: tuple[str, str, str],
        step: int,
        place: Place,
        lit: Mapping[Place, Role],
        edit: Callable[[Place], Callable[[str], Changes] | None] = lambda place: None,
        *,
        whole: bool = False,
        result: str = "",
    ) -> Table:
        """Its rows are those that the course prints. Of a wide table, only the columns up to `place` are kept.

        `titles` name the nodes, the values, and with `{}` for its number each later column. `result` is the legend
        entry that the last entry gives away.
        """
        n, (first, last) = len(self.nodes), place
        kept = range(n) if whole or not self.is_wide else self._window(last - first)
        start = kept.start
        waiting = {later: k for k, later in enumerate(self.order) if k > step}
        parents = [(first, last - 1), (first + 1, last)] if first < last else []
        if first < last - 1 and self.nodes[first] == self.nodes[last]:  # A higher derivative is given, and has none.
            parents = []
        tints = dict.fromkeys(parents, Role.GUIDE) | dict(lit)

        def cell(i: int, k: int) -> Cell:
            if i < 0:
                return Cell(None)
            if (i, k) in waiting:
                return Cell(self[i, k], text=self.text((i, k)), waiting=True, click={"step": waiting[i, k]})
            editor = edit((i, k))
            return Cell(
                self[i, k],
                text=self.text((i, k)),
                lit=tints.get((i, k)),
                correct=right_digits(self[i, k], self.true_columns[k - i][i], self.digits),
                lost=True,
                click=None if editor else {"cell": [i + 1, k + 1]},
                edit=editor,
                gives_away=result if result and 0 < k - i == n - 1 else (),
            )

        def row(k: int) -> list[Cell]:
            node = self.nodes[k]
            return [Cell(node, text=datum(node, self.digits), role=Role.GUIDE), *(cell(k - j, k) for j in kept)]

        rows = LazyRows(n, row) if whole else [row(k) for k in range(n)]
        columns = [Column(titles[0], align="centre")]
        columns += [Column(titles[2].format(j) if j else titles[1], align="centre", drop=-j / 2) for j in kept]
        links = [((k, k - i - start + 1), (last, last - first - start + 1)) for i, k in parents]
        return Table("table" if whole or not self.is_wide else "columns in view", columns, rows, links=links)

    @cached_property
    def _widths(self) -> list[int]:
        """Of each column with its heading and its gap, in characters."""
        return [max(6 if j else 2, *map(len, column)) + 2 for j, column in enumerate(self.texts)]

    @property
    def is_wide(self) -> bool:
        return sum(self._widths) > _WHOLE_WIDTH * self._share

    @property
    def _share(self) -> float:
        return 1.0 if len(self.nodes) <= MOST_ROWS_ABOVE else _SHARE_BESIDE

    def _window(self, j: int) -> range:
        """As many columns as fit: the first ones, or else those that end with column j."""
        room = _WINDOW_WIDTH * self._share
        fitting = int(np.searchsorted(np.cumsum(self._widths), room, side="right"))
        if j < fitting:
            return range(fitting)
        fitting = int(np.searchsorted(np.cumsum(self._widths[j::-1]), room, side="right"))
        return range(j + 1 - fitting, j + 1)

    def quotient(self, place: Place, letter: str = "x") -> str:
        """How a divided difference comes from its two parents."""
        i, k = place
        above = difference(self.text((i + 1, k)), self.text((i, k - 1)))
        under = difference(datum(self.nodes[k], self.digits), datum(self.nodes[i], self.digits))
        return f"$f[{listed(place, letter)}]$ = ({above}) / ({under}) {self.result(place)}"

    def newton_form(self, place: Place) -> str:
        """The polynomial of an entry, written out with the coefficients on the edge that leads to it."""
        first, last = place
        terms, factors = [], dict[str, int]()
        for k in range(first, last + 1):
            if self[first, k] != 0:
                sign, weight = " − " if self[first, k] < 0 else " + ", self.text((first, k)).lstrip("−")
                if factors:
                    weight = "" if weight == "1" else f"({weight})" if "/" in weight else weight
                powers = "".join(f"{factor}^{{{count}}}" if count > 1 else factor for factor, count in factors.items())
                terms.append(sign + weight + (f"${powers}$" if powers else ""))
            node = self.nodes[k]
            factor = f"(x{'-' if node > 0 else '+'}{datum(abs(node), self.digits)})" if node != 0 else "x"
            factors[factor] = factors.get(factor, 0) + 1
        text = "".join(terms)
        return "−" + text[3:] if text.startswith(" − ") else text[3:] or "0"


def edge(place: Place, role: Role, *, whole: bool = True) -> dict[Place, Role]:
    """Tints an entry, and with `whole` the edge that leads to it."""
    first, last = place
    return {(first, k): role for k in range(first if whole else last, last + 1)}


def listed(place: Place, letter: str = "x") -> str:
    first, last = place
    names = [f"{letter}_{{{k + 1}}}" for k in range(first, last + 1)]
    return ",".join(names if len(names) <= 3 else [names[0], r"\ldots", names[-1]])


def difference(a: str, b: str) -> str:
    return f"{a} + {b[1:]}" if b.startswith("−") else f"{a} − {b}"


def datum(value: Scalar, digits: int = 6, longest: int = 11) -> str:
    """A decimal that was typed stays one, and so does a short fraction."""
    is_fraction = isinstance(value, Fraction) and 10**12 % value.denominator and 0 < len(_fraction(value)) <= longest
    return show(value) if is_fraction else decimal(value, digits)


def right_digits(value: Scalar, true: Scalar, shown: int) -> int | None:
    """For `Cell.correct`: None where all that are shown are right."""
    if value is true or (count := correct_digits(value, true, shown)) >= shown:
        return None
    return None if decimal(value, shown) == decimal(true, shown) else count


def with_plot(table: Table, plot: Layout) -> Split:
    """The table gets the height that its rows need. On a slide a narrow one stands beside the plot."""
    if len(table.rows) > MOST_ROWS_ABOVE:
        return beside(table, plot, weights=(_SHARE_BESIDE, 1 - _SHARE_BESIDE))
    share = min(0.17 + 0.04 * len(table.rows), 0.62)
    layout = below(table, plot, weights=(share, 1 - share))
    if len(table.columns) > _MOST_COLUMNS_BESIDE:
        return layout
    return or_wide(layout, beside(table, plot, weights=(len(table.columns), 5.5)))


def _fraction(value: Scalar) -> str:
    """Empty unless it is a fraction of readable length."""
    return show(value) if is_short_fraction(value) else ""

"""A rule's sum, written out as one would by hand."""

import math
from collections.abc import Mapping
from fractions import Fraction

import numpy as np

from explorer.lessons.integration.outcome import derivative_symbol, no_bound_sentence
from explorer.model.certainty import claim_text
from explorer.model.marks import Role
from explorer.model.numerals import decimal, show
from explorer.model.panels import Cell, Column, LazyRows, Table
from explorer.numerics.arrays import Floats
from explorer.numerics.proof.claim import Claim


def sum_table(
    x: Floats,
    w: Floats,
    y: Floats,
    *,
    first: Mapping[str, Floats] | None = None,
    height: str = "f(x_i)",
    entry: str = "",
) -> Table:
    """The last row holds the sum, hidden with the legend `entry`. `first` has further columns by their titles."""
    terms = w * y
    given = {**(first or {}), "$x_i$": x, "$w_i$": w, f"${height}$": y, rf"$w_i\,{height}$": terms}

    def row(i: int) -> list[object]:
        if i < len(x):
            return [i + 1, *(float(column[i]) for column in given.values())]
        return ["Sum", *[""] * (len(given) - 1), Cell(float(terms.sum()), role=Role.APPROXIMATION, gives_away=entry)]

    columns = [Column("$i$"), *(Column(title, 8) for title in given)]
    return Table("sum", columns, LazyRows(len(x) + 1, row), title="The sum, term by term")


def without_noise(x: Floats) -> Floats:
    """A computed node that is meant to be 0 is shown as 0."""
    return np.where(np.abs(x) < 1e-14 * np.abs(x).max(), 0, x)


def bound_factor(constant: Fraction, length: float, k: int, largest: Claim) -> tuple[str, str]:
    """|C| length^(k+1) M with its numbers put in, and what M is."""
    size, most = abs(constant), claim_text(largest.as_bound())
    written = show(size) if size.denominator < 10**7 else decimal(size, 6)
    base = f"({show(length)})" if "×" in show(length) else show(length)
    return f"{written} · {base}$^{{{k + 1}}}$ · $M$", rf"$M = \max|{derivative_symbol(k)}|$ {_at_most(most)}"


def _at_most(text: str) -> str:
    return text if text.startswith("≈") else f"≤ {text}"


def bound_working(constant: Fraction, length: float, k: int, largest: Claim, bound: Claim, panels: int = 1) -> str:
    """For equal panels that together have this length."""
    if not bound.value < math.inf:
        return no_bound_sentence(bound, k)
    factor, most = bound_factor(constant, length, k, largest)
    shared = f" / ${panels}^{{{k}}}$" * (panels > 1)
    divisor = f"/m^{{{k}}}" * (panels > 1)
    general = rf"$|E| \le |C|\,(b-a)^{{{k + 1}}} M{divisor}$"
    return f"{general}\n\n{most}\n\n$|E|$ ≤ {factor}{shared} {_at_most(claim_text(bound, 4))}"

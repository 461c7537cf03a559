"""The view of the lesson `svd` that keeps k terms of a matrix or a picture."""

import numpy as np

from explorer.lessons.axes import index_axis
from explorer.lessons.least_squares.svd_geometry import View
from explorer.lessons.least_squares.svd_study import Study, is_picture
from explorer.model.marks import Curve, Dots, Handles, Image, Label, Mark, Role, Rule
from explorer.model.numerals import counted, show
from explorer.model.panels import Axis, Cell, Column, Matrices, Matrix, Plot, Table
from explorer.model.scene import below, beside, or_wide
from explorer.numerics.arrays import Array
from explorer.numerics.least_squares.low_rank import approximation

_FORMULA = r"A_k = \sum_{i \leq k} \sigma_i u_i v_i^T,\quad \|A - A_k\|_2 = \lit{\sigma_{k+1}}"
_MOST_MARKERS = 40
_ERROR_GAIN = 4


def low_rank(known: Study, k: int) -> View:
    return _of_picture(known, k) if is_picture(known.A) else _of_numbers(known, k)


def _of_numbers(known: Study, k: int) -> View:
    svd, A = known.svd, known.A.array
    A_k = approximation(svd.U, svd.sigma, svd.V, k)
    # A − A_k, summed from its own terms so that its small entries keep their digits.
    rest = approximation(svd.U[:, k:], svd.sigma[k:], svd.V[:, k:], len(svd.sigma) - k)
    digits = 3 if A.shape[1] <= 4 else 2
    kept = Matrix(known.cleaned(A_k), f"$A_{{{k}}}$", digits=digits, heat_map=max(A.shape) > 8)
    error = Matrix(known.cleaned(rest), f"$A - A_{{{k}}}$", digits=digits)
    spectrum = _spectrum(known, k)
    if A.shape[0] <= 5:
        equation = Matrices([known.editable(), "$=$", kept, "$+$", error])
        layout = or_wide(below(spectrum, equation, weights=(5, 3)), below(spectrum, equation, weights=(5, 4)))
    else:
        table, matrix = _table(known, k), Matrices([kept])
        layout = or_wide(beside(spectrum, below(table, matrix)), beside(spectrum, table, matrix, weights=(9, 4, 7)))
    measured = float(np.linalg.norm(A - A_k, 2))
    if k >= svd.rank:
        return View(layout, _whole(known), _FORMULA)
    sentence = rf"Measured, $\|A - A_{{{k}}}\|_2$ = {known.text(measured)}. That is $\sigma_{{{k + 1}}}$"
    is_futile = k > 0 and svd.sigma[0] - svd.sigma[k] <= 4 * svd.tolerance
    ending = ", as large as $A$ itself: there is no small term to drop." if is_futile else ""
    return View(layout, sentence + (ending or f", and no matrix of rank {k} comes closer."), _FORMULA)


def _of_picture(known: Study, k: int) -> View:
    svd, (m, n) = known.svd, known.A.shape
    original, kept = known.pixels, known.pixels_at(k)
    gap = np.maximum(original, kept) - np.minimum(original, kept)
    error = 255 - _ERROR_GAIN * np.minimum(gap, 255 // _ERROR_GAIN)
    large = _picture(kept, f"$A_{{{k}}}$: {counted(k, 'term')} of {len(svd.sigma)}")
    small = _picture(original, f"$A$: {m}×{n}"), _picture(error, f"$|A - A_{{{k}}}|$, dark if large")
    if m > 0.95 * n:
        layout = beside(large, below(beside(*small), _spectrum(known, k)))
    else:
        spectrum = _spectrum(known, k)
        layout = or_wide(
            below(beside(large, below(*small), weights=(2, 1)), spectrum, weights=(2, 1)),
            beside(large, below(beside(*small), spectrum)),
        )
    if k >= svd.rank:
        return View(layout, _whole(known), _FORMULA)
    share, error_size = 100 * k * (m + n + 1) / (m * n), float(svd.sigma[k])
    relative = show(100 * (error_size / svd.sigma[0]), min(known.digits(error_size), 2))
    sentence = (
        f"Rank {k} takes {show(share, 3)}% as many numbers as $A$. "
        rf"Its error is $\sigma_{{{k + 1}}}$ = {known.text(error_size)}, or {relative}% of $\|A\|_2$."
    )
    return View(layout, sentence, _FORMULA)


def _table(known: Study, k: int) -> Table:
    rows = [
        [i + 1, Cell(size, text=known.text(size, 6), role=Role.ERROR if i == k else None)]
        for i, size in enumerate(known.svd.sigma)
    ]
    columns = [Column("$i$", align="left"), Column(r"$\sigma_i$")]
    return Table("spectrum", columns, rows, current=k - 1 if k else None, pick=lambda i: {"k": i + 1})


def _whole(known: Study) -> str:
    if (r := known.svd.rank) == 0:
        return "The zero matrix has rank 0: there is no term to keep."
    return f"The rank is {r}, so the first {'term gives' if r == 1 else f'{r} terms give'} all of $A$."


def _picture(pixels: Array, title: str) -> Plot:
    m, n = pixels.shape
    x, y = Axis("column", (0, n), hidden=True), Axis("row", (0, m), hidden=True)
    return Plot([Image(pixels, (0, n), (0, m))], x, y, equal=max(m, n) <= 8 * min(m, n), title=title)


def _spectrum(known: Study, k: int) -> Plot:
    svd = known.svd
    sigma, p, r = svd.sigma, len(svd.sigma), svd.rank
    i, few = np.arange(1, p + 1), p <= _MOST_MARKERS
    top = max(float(sigma[0]), 1e-300) if r else 1.0
    # Among hundreds, those that count as 0 are left out, so that they do not flatten the rest.
    low = max(float(sigma[r - 1]) if r == p or (r and not few) else top * 1e-17, 1e-305) / 3
    heights = np.where(sigma > 0, np.maximum(sigma, low), 0) if few else np.where(i <= r, sigma, np.nan)
    marks: list[Mark] = [
        Curve(i[k:], heights[k:], Role.GUIDE, markers=few, label="dropped" * few),
        Curve(i[:k], heights[:k], markers=few or k == 1, weight="normal" if few else "bold", label="kept" * few),
        Rule(x=[k + 0.5], role=Role.APPROXIMATION, line="dashed"),
    ]
    if r and low < 1e6 * svd.tolerance:
        marks.append(Rule(y=[svd.tolerance], line="dotted", text="rounding"))
    if k < r:
        clear = sigma[k] * (3 * top / low) ** 0.06  # Above the curve, which falls to the right.
        marks += [
            Dots([k + 1], [sigma[k]], Role.ERROR, shape="circle", weight="bold" if few else "normal"),
            Label(
                k + 1, min(clear, 2 * top), rf"$\sigma_{{{k + 1}}}$ = {known.text(sigma[k])}", Role.ERROR, side="right"
            ),
        ]
    level = low * (top / low) ** 0.1
    marks.append(
        Handles(
            "k",
            [k + 0.5],
            [level],
            lambda _, x, y: {"k": int(np.clip(round(x - 0.5), 0, p))},
            axis="x",
            tags=["$k$"],
            reading=lambda _: f"$k$ = {k}",
        )
    )
    return Plot(marks, index_axis("$i$", p), Axis(r"$\sigma_i$", (low, 3 * top), log=True))

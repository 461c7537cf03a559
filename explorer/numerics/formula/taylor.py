"""Taylor coefficients of a formula, also at and near a removable singularity. Callers silence NumPy's warnings."""

import numpy as np

from explorer.numerics.arrays import Floats
from explorer.numerics.formula import series
from explorer.numerics.formula.doubles import Compiled, function_of
from explorer.numerics.formula.tree import COMPARISONS, Step, Steps, needed

_SPARE_ROWS = 24  # Each common zero that is cancelled uses up a row.
SHIFT_TERMS = 96
_NOISE = 1e-14
_EPSILON = np.finfo(float).eps

Laurent = tuple[int, Floats]
"""t^m times a series at one point, of which only the rows present are known."""


def coefficients(steps: Steps, compiled: Compiled, x: Floats, n: int, scale: float) -> Floats:
    """The first n coefficients of f(x + scale·t), for a flat array x."""
    results: dict[int, Floats] = {}
    last_use = {i: k for k, step in enumerate(steps) for i in step.inputs}
    overflowed = np.zeros((n, x.size), dtype=bool)
    values = compiled.values(x)
    for k, (step, value) in enumerate(zip(steps, values, strict=True)):
        if not step.varies:
            result = np.full((1, x.size), value)
        elif not step.inputs:
            result = np.stack([x, np.full_like(x, scale)])[:n]
        else:
            operands = [results[i] for i in step.inputs]
            result = series.operate(step.node.operator, operands, value, steps[step.inputs[-1]].ratio, n)
            overflowed[1 : len(result)] |= np.isinf(result[1:])
        results[k] = result
        for i in {i for i in step.inputs if last_use[i] == k}:
            del results[i]
    c = series.padded(result, n)
    c[0] = values[-1]
    if np.isnan(c).any():
        # After an overflow the recurrences meet inf − inf, which still means "too large".
        c[np.isnan(c) & np.logical_or.accumulate(overflowed)] = np.inf
        c[:, np.isnan(c[0])] = np.nan
    return c


def at_gap(steps: Steps, compiled: Compiled, x: float, n: int, scale: float) -> Floats | None:
    """The first n coefficients at a removable singularity; None where there is no series, as for x·ln(x) at 0."""
    rows = n + _SPARE_ROWS
    results: dict[int, Laurent] = {}
    values = compiled.values(np.float64(x))

    def holds(k: int) -> bool:
        return bool(results[k][1][0, 0])

    for k in needed(steps, holds):
        step, value = steps[k], values[k]
        if step.node.operator == "if":
            result: Laurent | None = results[step.inputs[1 if holds(step.inputs[0]) else 2]]
        elif step.varies and step.inputs:
            result = _operate(step, steps, [results[i] for i in step.inputs])
        else:
            result = 0, series.padded(np.array([[value], [scale * step.varies]]), rows)
        if result is None or (step.varies and not np.isfinite(result[1][:2]).all()):
            return None
        results[k] = _stripped(*result)
    if results[k][0] < 0:
        return None
    return np.concatenate([_plain(results[k], rows)[:, 0], np.full(n, np.nan)])[:n]


def mended(c: Floats, gap: Floats, distances: Floats) -> Floats:
    """Move the series of a gap to the points near it, wherever that beats the coefficients c found there.

    At a distance d from the gap, a quotient's coefficient k carries a rounding error of about ε/d^(k+1).
    """
    k, i = np.arange(len(c))[:, None], np.arange(SHIFT_TERMS)
    binomials = np.cumprod(np.where(i, (k + i) / np.maximum(i, 1), 1), axis=1)
    terms, powers = binomials * gap[k + i], np.vander(distances, SHIFT_TERMS, increasing=True).T
    error = _EPSILON * (np.abs(terms) @ np.abs(powers)) + np.abs(terms[:, -4:]) @ np.abs(powers[-4:]) * SHIFT_TERMS
    better = error < _EPSILON * np.abs(gap[:4]).max() / np.abs(distances) ** (k + 1)
    return np.where(distances == 0, gap[k], np.where(better, terms @ powers, c))


def _plain(value: Laurent, most: int) -> Floats:
    m, c = value
    return np.concatenate([np.zeros((min(m, most), 1)), c])[:most]


def _stripped(m: int, c: Floats) -> Laurent:
    """Leading rows that are zero but for rounding, such as sin(π), go into the power of t."""
    for j in range(min(len(c) - 1, _SPARE_ROWS)):
        if abs(c[j, 0]) > _NOISE * abs(c[j + 1, 0]):
            return m + j, c[j:]
    return m, c


def _operate(step: Step, steps: Steps, operands: list[Laurent]) -> Laurent | None:
    name, ratio = step.node.operator, steps[step.inputs[-1]].ratio
    (m, a), (l, b) = operands[0], operands[-1]
    n = min(len(a), len(b))
    if name == "neg":
        return m, -a
    if name in ("*", "/"):
        return (m + l, series.multiply(a, b, n)) if name == "*" else (m - l, series.divide(a, b, n))
    if name == "^" and ratio is not None and ratio.denominator == 1 and abs(ratio) < 2**53:
        return m * int(ratio), series.padded(series.power(a, float(ratio), a[0] ** float(ratio), n), n)
    if name in ("+", "-", *COMPARISONS):
        low = min(m, l)
        n = min(m + len(a), l + len(b), low + max(len(a), len(b))) - low
        a, b = _plain((m - low, a), n), _plain((l - low, b if name == "+" else -b), n)
        total = np.where(np.abs(a + b) <= _NOISE * np.abs(a), 0.0, a + b)
        if name in COMPARISONS:  # As it is just to the right.
            return 0, series.padded(np.array([[COMPARISONS[name](total[np.argmax(total != 0), 0], 0)]]), max(n, 2))
        return low, total
    if name == "^" and m == 0 and l < 0:  # Such as (1 + x)^(1/x), which is exp(ln(1 + x)/x).
        k, logarithm = _stripped(0, series.padded(series.operate("ln", [a], np.log(a[0]), None, len(a)), len(a)))
        n = min(n, len(logarithm))
        name, operands = "exp", [(k + l, series.multiply(logarithm, b, n))]
    if any(order < 0 for order, _ in operands):
        return None
    n = min(len(c) + min(order, _SPARE_ROWS) for order, c in operands)
    plain = [_plain(operand, n) for operand in operands]
    function = np.exp if name == "exp" else function_of(step, steps)
    return 0, series.padded(series.operate(name, plain, function(*(c[0, 0] for c in plain)), ratio, n), n)

"""The fitted curve written out, and what can be read off it."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from explorer.lessons.least_squares.fit.study import Study, exact_coefficients
from explorer.model.marks import Role
from explorer.model.markup import plain
from explorer.model.numerals import show
from explorer.model.rounded import is_rounded
from explorer.model.scene import Value
from explorer.numerics.arithmetic import EXACT, is_finite, to_floats
from explorer.numerics.arrays import Scalar
from explorer.numerics.formula import Formula
from explorer.numerics.least_squares.fitting import Powers
from explorer.numerics.number import Number

DIGITS = 7
_MOST_CANCELLED = 8


@lru_cache(maxsize=1)
def written(study: Study, solver: str) -> str:
    """With enough digits to give the curve back, however much its terms cancel."""
    answer, model = study.answer(solver), study.model
    coefficients = exact_coefficients(study, answer.coefficients)
    if coefficients is None or answer.weights is None:
        return ""
    weights = answer.weights
    if study.is_quick and study.truth is not None and solver != "exact":
        # A term that is truly 0 is left out. The table shows its rounding noise.
        coefficients = np.where(study.truth == 0, 0.0, coefficients)
        weights = np.where(model.weights(study.truth[study.kept]) == 0, 0.0, weights)
    sizes, base = abs(to_floats(coefficients)), "x"
    if study.basis is not None:
        lost = _cancelled(abs(study.A).max(axis=0) @ sizes[study.kept] if study.kept else 0, study)
        return _sum(coefficients, [_term(f) for f in study.basis], DIGITS + min(lost, 10))
    lost = _cancelled(float(np.polyval(sizes[::-1], abs(study.x).max())), study)
    if lost > _MOST_CANCELLED and isinstance(model, Powers) and model.middle:
        coefficients = weights / model.unit ** np.arange(len(weights))
        base = rf"(x {'-' if model.middle > 0 else '+'} \text{{{show(abs(model.middle), 17)}}})"
        lost = _cancelled(abs(weights).sum(), study)
    powers = ["", f"${base}$", *(f"${base}^{{{k}}}$" for k in range(2, len(coefficients)))]
    return _sum(coefficients, powers, DIGITS + min(lost, 10))


def _cancelled(terms: float, study: Study) -> int:
    """The digits lost in adding terms of this total size."""
    loss = terms / (abs(study.y).max() or 1)
    return int(math.log10(max(loss, 1))) if loss < math.inf else 308


def _term(f: Formula) -> str:
    if f.printed == "1":
        return ""
    is_sum = f.steps[-1].node.operator in ("+", "-", "neg")
    return f"$({f.latex})$" if is_sum else rf"$\cdot\, {f.latex}$" if f.latex[0].isdigit() else f"${f.latex}$"


def _sum(coefficients: Sequence[Scalar] | np.ndarray, terms: Sequence[str], digits: int) -> str:
    """Lines break only before a sign."""
    if not all(map(is_finite, coefficients)):
        return ""
    parts = []
    for c, term in zip(coefficients, terms, strict=False):
        if c:
            size = show(abs(c), digits)
            size = size if not term else "" if size == "1" and "cdot" not in term[:6] else _factor(size)
            parts.append(f"{'−' if c < 0 else '+'}\u00a0{size}{term}")
    text = " ".join(parts) or "+\u00a00"
    sign = "≈" if any(is_rounded(show(c, digits), c) for c in coefficients) else "="
    return f"$y$ {sign} {text[0].strip('+')}{text[2:]}"


def _factor(size: str) -> str:
    return f"({size})\u202f" if "/" in size else f"{size}\u202f"


def predicted(study: Study, solver: str, at: Number) -> Scalar | None:
    """A fraction, where the exact solver has the whole truth."""
    answer = study.answer(solver)
    if answer.weights is None or answer.coefficients is None:
        return None
    if solver == "exact" and study.is_rational and at.is_rational and study.kept:
        terms = [f.evaluate(at.exact, EXACT) for f in study.basis or ()] or [at.exact**k for k in range(study.size)]
        return sum(c * term for c, term in zip(answer.coefficients, terms, strict=True) if c)
    return float(study.model.combination(answer.weights, np.array([float(at)]))[0])


def values(equation: str, at: Number | None, value: Scalar | None) -> list[Value]:
    label = None if at is None else r"Fit at $\bar x$"
    return [
        Value("value", label, value, Role.APPROXIMATION, digits=DIGITS + 1),
        Value("equation", None, " ".join(plain(equation).split()) or None),
    ]

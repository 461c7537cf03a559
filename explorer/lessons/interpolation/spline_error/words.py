"""What the lesson says about the measured orders."""

import math

import numpy as np

from explorer.lessons.interpolation.spline_error.study import Study
from explorer.model.marks import Role
from explorer.model.numerals import fixed, show
from explorer.model.scene import Notice, Value

PRIMES = ("", "'", "''", "'''")
_AGREEMENT = 0.15


def formula(study: Study) -> str:
    if study.boundary == "linear":
        return r"\max|S - f| \leq \frac{h^2}{8} \max|f″|"
    if (expected := study.expected) in (4, None):
        return r"f \in C^4: \; \max|S^{(k)} - f^{(k)}| \leq C h^{4-k}"
    return rf"\max|S^{{(k)}} - f^{{(k)}}| \; \sim \; h^{{{expected or ''}-k}}"


def sentence(study: Study) -> str:
    smooth, orders, expected = study.smooth, study.orders, study.expected
    if not np.isfinite(smooth.sizes[0]):
        return "No spline can approach $f$ on this interval, so there is no order to measure."
    if not np.isfinite(study.sweep.errors[:, 0]).all():
        return "The errors leave the range of double precision, so there is no order to measure."
    if orders[0] is None:
        return f"The {study.boundary} spline is so close to this $f$ that only rounding is left to measure."
    known = [(k, order) for k in study.shown if (order := orders[k]) is not None]
    measured = "The orders are " if len(known) > 1 else "The order is "
    measured += ", ".join(order_text(order, 1).removesuffix(".0") for _, order in known)
    if expected is None:
        name = symbol("f", smooth.rough or 0)
        return f"{measured}. The theorem promises nothing, because {name} is not continuous."
    for k, order in known:
        if (wanted := study.theory(k)) is not None and abs(order - wanted) > _AGREEMENT:
            why = "is only a worst case, for $h$ → 0" if order > wanted else "holds only in the limit $h$ → 0"
            return f"{measured}. The theory’s {show(wanted)} for {symbol('S', k)} {why}."
    return f"{measured}. {_reason(study, expected)}"


def _reason(study: Study, expected: int) -> str:
    smooth = study.smooth
    if study.boundary == "natural" and expected == 2:
        end = int(np.abs(smooth.ends[2]).argmax())
        return (
            f"Natural ends force $S'' = 0$, but $f''({'ab'[end]})$ = {show(smooth.ends[2, end], 4)}: "
            "that error never shrinks."
        )
    if study.boundary == "periodic" and expected < 4:
        name = symbol("f", expected)
        return f"Periodic ends make {symbol('S', expected)} the same at $a$ and $b$, but {name} differs there."
    return {
        "linear": "As $h$ shrinks, the errors of $S$ and $S'$ close in on their bounds.",
        "natural": "Here $f''$ is 0 at both ends, just as natural ends assume.",
        "monotone": "Slopes that never overshoot are less accurate, above all where $f'$ is 0.",
    }.get(study.boundary, "Halving $h$ divides the error of $S$ by 16.")


def notices(study: Study) -> list[Notice]:
    smooth = study.smooth
    if np.isnan(smooth.sizes[0]):
        return [Notice("error", "The formula has no value in part of the interval. Move the ends.")]
    if np.isinf(smooth.sizes[0]):
        return [Notice("error", "The formula has a pole in the interval, or overflows. Move the ends.")]
    unbounded = np.flatnonzero(np.isinf(smooth.sizes[: len(study.shown)]))
    if not len(unbounded):
        return []
    text = f"Since {symbol('f', unbounded[0])} is unbounded, so is the error of {symbol('S', unbounded[0])}."
    if study.boundary == "clamped" and not np.isfinite(smooth.ends[1]).all():
        text += " An end without a finite slope is clamped at 0."
    return [Notice("info", text)]


def values(study: Study) -> list[Value]:
    k, found = study.k, study.present[1]
    return [
        Value("h", "Width $h$", study.h, digits=4),
        Value("max_error", f"Error of {symbol('S', k)}", found[k], Role.ERROR, text=error_text(study, k)),
        Value("errors", None, found),
        Value("orders", None, study.orders),
    ]


def error_text(study: Study, k: int) -> str:
    """No more digits than rounding leaves."""
    error, floor = study.present[1][k], study.floors[k]
    if error <= 3 * floor < math.inf:
        return "rounding"
    return show(error, 3 if error > 1000 * floor else 2 if error > 100 * floor else 1)


def symbol(letter: str, k: int) -> str:
    return f"${letter}{PRIMES[k]}$" if k < 4 else f"${letter}^{{({k})}}$"


def order_text(order: float | None, places: int) -> str:
    return "–" if order is None else fixed(order, places)

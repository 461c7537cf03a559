"""What the lesson says about the measured orders."""

import math

import numpy as np

from explorer.lessons.interpolation.spline_error.study import Study
from explorer.model.certainty import claim_text, in_words
from explorer.model.marks import Role
from explorer.model.numerals import fixed, show
from explorer.model.scene import Notice, Value
from explorer.numerics.proof.claim import Claim

PRIMES = ("", "'", "''", "'''")
_AGREEMENT = 0.15
_MEASURED = "They are slopes between sampled errors, and an order is the limit of such slopes."


def formula(study: Study) -> str:
    if study.boundary == "linear":
        return r"\max|S - f| \leq \frac{h^2}{8} \max|f″|"
    if (expected := study.expected) in (4, None):
        return r"f \in C^4: \; \max|S^{(k)} - f^{(k)}| \leq C h^{4-k}"
    return rf"\max|S^{{(k)}} - f^{{(k)}}| \; \sim \; h^{{{expected or ''}-k}}"


def sentence(study: Study) -> str:
    smooth, orders, expected = study.smooth, study.orders, study.expected
    if not np.isfinite(smooth.sizes[0]):
        if _is_sure(study, 0):
            return "No spline can approach $f$ on this interval, so there is no order to measure."
        return "The samples of $f$ find no finite maximum, so there is no order to measure."
    if not np.isfinite(study.sweep.errors[:, 0]).all():
        return "The errors leave the range of double precision, so there is no order to measure."
    if orders[0] is None:
        if study.largest[0].value > 100 * study.floors[0]:
            return "Too few of the sampled errors stand clear of rounding to measure an order."
        return f"The {study.boundary} spline appears so close to this $f$ that only rounding is left to measure."
    known = [(k, order) for k in study.shown if (order := orders[k]) is not None]
    measured = "The orders are about " if len(known) > 1 else "The order is about "
    measured += ", ".join(order_text(order, 1).removesuffix(".0") for _, order in known)
    if expected is None:
        rough = smooth.rough or 0
        verb = "is not" if (flaw := study.flaw(rough)) and flaw.is_proven else "appears not to be"
        return f"{measured}. The theorem promises nothing, because {symbol('f', rough)} {verb} continuous."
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
    reasons = {
        "linear": "As $h$ shrinks, the errors of $S$ and $S'$ close in on their bounds.",
        "natural": "Here $f''$ appears to be 0 at both ends, just as natural ends assume.",
        "monotone": "Slopes that never overshoot are less accurate, above all where $f'$ is 0.",
    }
    if study.boundary in reasons:
        return reasons[study.boundary]
    if (gain := study.gain) is None:
        return "Halving a small $h$ divides the error of $S$ by about 16, until rounding sets in."
    if gain.value < 1:
        return "Halving this $h$ does not lower the error of $S$; only for small $h$ does it divide it by 16."
    return f"Halving this $h$ divides the error of $S$ by {in_words(gain)}; in the limit, by 16."


def _is_sure(study: Study, order: int) -> bool:
    """Whether that derivative is proven to be unbounded, or to lack a value."""
    found = study.survey
    return bool(found and (found.undefined is not None or any(s.is_sure and s.unbounded <= order for s in found.spots)))


def notices(study: Study) -> list[Notice]:
    smooth = study.smooth
    if not np.isfinite(smooth.sizes[0]):
        if study.survey and study.survey.is_smooth(0):
            trouble = "is continuous, but double precision cannot follow it in part of the interval"
        elif np.isnan(smooth.sizes[0]):
            is_sure = study.survey and study.survey.undefined is not None
            trouble = f"{'has' if is_sure else 'appears to have'} no value in part of the interval"
        elif _is_sure(study, 0):
            trouble = f"has a pole at $x$ = {show(study.largest[0].at)}"
        else:
            trouble = "appears to have a pole in the interval, or overflows"
        return [Notice("error", f"The formula {trouble}. Move the ends.")]
    notices = []
    if (place := study.missed) is not None:
        text = f"The samples miss a peak of the error at $x$ = {show(place, 4)}, so the plots and orders may mislead."
        notices.append(Notice("warning", text))
    unbounded = [k for k in study.shown if study.largest[k].value == math.inf and np.isinf(smooth.sizes[k])]
    if unbounded:
        f, spline = (symbol(letter, unbounded[0]) for letter in "fS")
        text = f"Since {f} is unbounded, so is the error of {spline}."
        text = text if _is_sure(study, unbounded[0]) else f"The error of {spline} appears to be unbounded, like {f}."
        if study.boundary == "clamped" and not np.isfinite(smooth.ends[1]).all():
            text += " An end without a finite slope is clamped at 0."
        notices.append(Notice("info", text))
    return notices


def values(study: Study) -> list[Value]:
    k, found = study.k, study.largest
    error, weakest = found[k], min(found, key=lambda claim: claim.is_proven)
    together = Claim(np.array([claim.value for claim in found]), weakest.is_proven, weakest.reason)
    label = f"Error of {symbol('S', k)}"
    return [
        Value("h", "Width $h$", study.h, digits=4),
        Value("max_error", label, error.value, Role.ERROR, text=error_text(study, k), claim=error),
        Value.of("errors", None, together),
        Value.of("orders", None, Claim(study.orders, reason=_MEASURED)),
    ]


def error_text(study: Study, k: int) -> str:
    """No more digits than rounding leaves."""
    error, floor = study.largest[k], study.floors[k]
    if error.value <= 3 * floor < math.inf:
        return "rounding"
    return claim_text(error, 3 if error.value > 1000 * floor else 2 if error.value > 100 * floor else 1)


def symbol(letter: str, k: int) -> str:
    return f"${letter}{PRIMES[k]}$" if k < 4 else f"${letter}^{{({k})}}$"


def order_text(order: float | None, places: int) -> str:
    return "–" if order is None else fixed(order, places)

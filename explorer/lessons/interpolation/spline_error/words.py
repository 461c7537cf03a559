"""What the lesson says about the measured orders."""

import math

import numpy as np

from explorer.lessons import statements
from explorer.lessons.interpolation.spline_error.study import Study
from explorer.model.certainty import claim_text, in_words
from explorer.model.marks import Role
from explorer.model.numerals import fixed, show
from explorer.model.rounded import equal_to
from explorer.model.scene import Notice, Value
from explorer.numerics.proof.claim import Claim

PRIMES = ("", "'", "''", "'''")
_MEASURED = "They are slopes between sampled errors, and an order is the limit of such slopes."


def statement(study: Study, a: float, b: float) -> str:
    method = "linear spline $S$" if study.boundary == "linear" else f"{study.boundary} cubic spline $S$"
    nodes = f"{statements.equals('n', study.n)} equidistant nodes"
    return statements.statement(statements.function(study.f, on=(a, b)), method, nodes)


def formula(study: Study) -> str:
    if study.boundary == "linear":
        return r"\max|S - f| \leq \frac{h^2}{8} \max|f″|"
    if (expected := study.expected) in (4, None):
        return r"f \in C^4: \; \max|S^{(k)} - f^{(k)}| \leq C h^{4-k}"
    return rf"\max|S^{{(k)}} - f^{{(k)}}| \; \sim \; h^{{{expected or ''}-k}}"


def sentence(study: Study) -> str:
    """About the h and the derivative on show."""
    smooth, k = study.smooth, study.k
    if not np.isfinite(smooth.sizes[0]):
        if _is_sure(study, 0):
            return "No spline can approach $f$ on this interval, so there is no order to measure."
        return "The samples of $f$ find no finite maximum, so there is no order to measure."
    if not np.isfinite(study.sweep.errors[:, 0]).all():
        return "The errors leave the range of double precision, so there is no order to measure."
    error, name, gain = study.largest[k], symbol("S", k), study.gain
    if error.value == math.inf:
        return f"The error of {name} {'is' if error.is_proven else 'appears to be'} unbounded, whatever $h$ is."
    if (size := error_text(study, k)) == "rounding":
        return f"At $h$ {equal_to(study.h, 4)}, {name} appears so close to {symbol('f', k)} that only rounding is left."
    opening = f"At $h$ {equal_to(study.h, 4)} the error of {name} is {size.replace('≈', 'about')}"
    if gain is None:
        return f"{opening}." if study.missed is not None else f"{opening}. At half this $h$, rounding has a say in it."
    return f"{opening}, and halving $h$ {_effect(gain)}. {_reason(study)}"


def _effect(gain: Claim) -> str:
    if gain.value < 0.995:
        return f"multiplies it by {in_words(_inverse(gain))}"
    return f"divides it by {in_words(gain)}" if gain.value > 1.005 else "hardly changes it"


def _inverse(ratio: Claim) -> Claim:
    if ratio.enclosure and ratio.enclosure[0]:
        return Claim.between(1 / ratio.enclosure[1], 1 / ratio.enclosure[0])
    return Claim(1 / ratio.value)


def _reason(study: Study) -> str:
    smooth, expected, order = study.smooth, study.expected, study.theory(study.k)
    if study.boundary == "linear" and study.k > 1:
        return "Straight pieces do not bend."
    if expected is None or order is None:
        rough = smooth.rough or 0
        verb = "is not" if (flaw := study.flaw(rough)) and flaw.is_proven else "appears not to be"
        return f"The theorem promises nothing: {symbol('f', rough)} {verb} continuous."
    if study.boundary == "natural" and expected == 2:
        end = int(np.abs(smooth.ends[2]).argmax())
        true = f"$f''({'ab'[end]})$ {equal_to(smooth.ends[2, end], 4)}"
        return f"Natural ends force $S'' = 0$, but {true}: order {show(order)}."
    if study.boundary == "periodic" and expected < 4:
        name = symbol("f", expected)
        return f"Periodic ends make {symbol('S', expected)} the same at $a$ and $b$, but {name} differs."
    return f"For small $h$, order {show(order)} gives {show(2.0**order)}."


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
            trouble = f"has a pole at $x$ {equal_to(study.largest[0].at)}"
        else:
            trouble = "appears to have a pole in the interval, or overflows"
        return [Notice("error", f"The formula {trouble}. Move the ends.")]
    notices = []
    if (place := study.missed) is not None:
        text = f"The samples miss a peak of the error at $x$ {equal_to(place, 4)}, so the plots and orders may mislead."
        notices.append(Notice("warning", text))
    unbounded = [k for k in study.shown if study.largest[k].value == math.inf and np.isinf(smooth.sizes[k])]
    if unbounded:
        f, spline = (symbol(letter, unbounded[0]) for letter in "fS")
        text = f"Since {f} is unbounded, so is the error of {spline}."
        text = text if _is_sure(study, unbounded[0]) else f"The error of {spline} appears to be unbounded, like {f}."
        if study.boundary == "clamped" and not np.isfinite(smooth.ends[1]).all():
            text += " An end without a finite slope is clamped at 0."
        notices.append(Notice("info", text, gives_away=spline))
    return notices


def values(study: Study) -> list[Value]:
    k, found = study.k, study.largest
    error, weakest = found[k], min(found, key=lambda claim: claim.is_proven)
    together = Claim(np.array([claim.value for claim in found]), weakest.is_proven, weakest.reason)
    label = f"Error of {symbol('S', k)}"
    last, theory = symbol("S", study.shown[-1]), [study.theory(j) for j in range(4)]
    measured = ", ".join(order_text(study.orders[j], 1).removesuffix(".0") for j in study.shown)
    promised, curves = ", ".join(show(theory[j]) for j in study.shown), tuple(symbol("S", j) for j in study.shown)
    orders = Claim(study.orders, reason=_MEASURED)
    return [
        Value(
            "max_error",
            label,
            error.value,
            Role.ERROR,
            text=error_text(study, k),
            claim=error,
            gives_away=symbol("S", k),
        ),
        Value("h", None, study.h),
        Value.of("ratio", None, study.gain or Claim(None, reason="The errors do not stand clear of rounding.")),
        Value.of("errors", None, together),
        Value("orders", f"Orders of $S$ to {last}", study.orders, text=measured, claim=orders, gives_away=curves),
        Value(
            "expected_orders", None if study.expected is None else "In theory", theory, text=promised, gives_away=curves
        ),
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

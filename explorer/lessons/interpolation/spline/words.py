"""What the spline lesson says about its picture."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from explorer.lessons.function_checks import limit_notices
from explorer.lessons.interpolation import stated
from explorer.lessons.interpolation.sizes import MOST_NODES
from explorer.lessons.interpolation.spline.study import Study, knots
from explorer.model.altering import altered
from explorer.model.certainty import in_words
from explorer.model.marks import Role
from explorer.model.numerals import counted, show
from explorer.model.rounded import equal_to
from explorer.model.scene import Notice, Value
from explorer.numerics.interpolation.claims import NEAR_ROUNDING, claimed
from explorer.numerics.interpolation.spline import BOUNDARIES, Spline
from explorer.numerics.proof.claim import Claim

TITLES = {name: name.capitalize() for name in BOUNDARIES}
FORMULAS = {
    "linear": r"S_i(x) = f_i + \frac{f_{i+1} - f_i}{h_i}(x - x_i)",
    "natural": r"S″(x_1) = S″(x_n) = 0",
    "clamped": r"S'(x_1) = f'(x_1), \quad S'(x_n) = f'(x_n)",
    "periodic": r"S^{(k)}(x_1) = S^{(k)}(x_n), \quad k \leq 2",
    "not-a-knot": r"S_1 = S_2, \quad S_{n-2} = S_{n-1}",
    "monotone": r"\frac{1}{S'(x_i)} = \frac{w_i}{s_{i-1}} + \frac{1 - w_i}{s_i}",
}
ROW_FORMULA = r"h_{i-1}c_{i-1} + 2(h_{i-1} + h_i)c_i + h_i c_{i+1} = g_i"
PIECE_FORMULA = r"S_i = a_i + b_i t + c_i t^2 + d_i t^3, \quad t = x - x_i"
CHORD_FORMULA = r"S_i = a_i + b_i (x - x_i)"

_ENDS = {
    "natural": "natural ends set $c_1 = c_n = 0$",
    "clamped": "each clamped end adds a row",
    "periodic": "periodic ends add one that wraps round into the corners",
    "not-a-knot": "not-a-knot ends alter the first and the last",
}
_NO_SYSTEM = {
    "linear": "Each piece follows from its own two points: $a_i = f_i$, and $b_i$ is the slope of the chord.",
    "monotone": (
        "Each slope is a weighted harmonic mean of the slopes $s_{i-1}$ and $s_i$ of the two chords beside it, or 0 "
        "where the data turn. Each cubic then follows from its own two values and slopes."
    ),
}


def statement(study: Study) -> str:
    method = "linear spline" if study.boundary == "linear" else f"{study.boundary} cubic spline"
    if study.boundary == "clamped":
        given = zip(study.end_slopes(), study.spline.x[[0, -1]], strict=True)
        slopes = (show(0 if abs(slope) < study.spline.noise_at(x, 1) else slope) for slope, x in given)
        method += f", end slopes {' and '.join(slopes)}"
    return stated.statement(stated.data(study.points, study.f), method, study.at)


def question(study: Study) -> str:
    if study.is_secret:
        return f"How will the {study.boundary} spline run between the points?"
    return f"Where will the hidden curve part from the {study.boundary} spline?"


def sentence(
    spline: Spline,
    at: float,
    view: str,
    natural: Callable[[], Spline],
    error: Claim | float | None,
    rival_errors: Mapping[str, Claim | float],
) -> str:
    n, name = len(spline.x), f"{spline.boundary} spline"
    if not spline.is_finite:
        return f"The {name} through these points is beyond the range of double precision."
    if view == "system" and spline.system:
        unknowns = counted(len(spline.system[1]), "unknown")
        return f"Each inner node gives a row, and {_ENDS[spline.boundary]}: {unknowns} $c_i = S''(x_i)/2$."
    if not spline.x[0] <= at <= spline.x[-1]:
        beyond = "repeats" if spline.boundary == "periodic" else "only carries its end piece on"
        return (
            rf"$\bar x$ lies beyond the nodes, where the {name} {beyond}: $S(\bar x)$ {_equal_to_reading(spline, at)}."
        )
    if view == "pieces":
        i = int(spline.piece(at))
        return (
            rf"$\bar x$ {equal_to(at)} lies on piece {show(i + 1)} of {show(n - 1)}, which starts at "
            rf"{show(spline.x[i])}. Its row gives $S(\bar x)$ {_equal_to_reading(spline, at)}."
        )
    error = error if error is None else claimed(error)
    if error and error.value == math.inf and not error.enclosure:
        if error.is_proven:
            return f"{error.reason} So is the error of the {name}, however many points it has."
        return f"The error of the {name} appears to be unbounded, or too large for double precision."
    if error and not math.isnan(error.value):
        rivals = "".join(
            f" {'One polynomial' if rival == 'polynomial' else f'The {rival} spline'} {_misses(claimed(miss))}."
            for rival, miss in rival_errors.items()
        )
        return f"Through {show(n)} points, the {name} {_misses(error)}.{rivals}"
    return _shape(spline, natural)


def reading(spline: Spline, at: float, derivative: int = 0, digits: int = 6) -> str:
    """S(x̄) or a derivative, with no digits of mere rounding."""
    return _without_noise(float(spline(at, derivative)), spline, at, derivative, digits)


def _without_noise(value: float, spline: Spline, at: float, derivative: int, digits: int) -> str:
    is_data = not derivative and at in spline.x
    return show(value if is_data or not abs(value) < spline.noise_at(at, derivative) else 0, digits)


def _equal_to_reading(spline: Spline, at: float) -> str:
    text = reading(spline, at)
    return "= 0" if text == "0" else equal_to(float(spline(at)), text=text)


def _misses(error: Claim) -> str:
    if error.value:
        return f"misses $f$ by {in_words(error)}"
    return "matches $f$ to rounding" if error.reason == NEAR_ROUNDING else "appears to match $f$ to rounding"


def _shape(spline: Spline, natural: Callable[[], Spline]) -> str:
    points, energy = f"{show(len(spline.x))} points", spline.bending_energy
    if spline.is_straight:
        return f"The spline through these {points} is one straight line to within rounding, so it does not bend."
    if spline.boundary == "linear":
        return f"Straight pieces join the {points}: $S$ is continuous, but $S'$ jumps at each corner."
    if spline.boundary == "monotone":
        return "No piece leaves the range of its two values. In return only $S$ and $S'$ are sure to be continuous."
    (low, high), rises = spline.ranges[0], np.diff(spline.y)
    overshoot = max(high - spline.y.max(), spline.y.min() - low)
    if overshoot > 1e-3 * np.ptp(spline.y) > 0 and ((rises >= 0).all() or (rises <= 0).all()):
        return f"The data never turn back, yet to stay smooth the spline overshoots them by {show(overshoot, 3)}."
    if spline.boundary == "natural":
        return f"Of all smooth curves through these {points}, the natural spline bends least. Only $S'''$ can jump."
    ends = {
        "clamped": "The end slopes are fixed.",
        "periodic": "$S$, $S'$ and $S''$ end as they begin.",
        "not-a-knot": "One polynomial meets all the points."
        if len(spline.x) <= 4
        else "$S'''$ does not jump at the second node or the last but one.",
    }[spline.boundary]
    least = natural().bending_energy
    if spline.y[-1] != natural().y[-1] or not (0 < least < math.inf and 0 < energy < math.inf):
        return ends
    return f"{ends} The bending energy is {show(energy, 4)}; natural ends give {show(least, 4)}."


def formula(spline: Spline, view: str) -> str:
    if view == "pieces":
        return CHORD_FORMULA if spline.boundary == "linear" else PIECE_FORMULA
    return ROW_FORMULA if view == "system" and spline.system else FORMULAS[spline.boundary]


def why_no_system(spline: Spline) -> str:
    return _NO_SYSTEM.get(spline.boundary, "With two points there is no inner node, and the spline is their chord.")


def values(study: Study, view: str = "derivatives") -> list[Value]:
    """A formula brings more values than a slide has room for, so each view then labels its own."""
    spline, at, error = study.spline, study.at, study.error

    def at_marker(name: str, k: int) -> Value:
        label = "$S" + "'" * k + r"(\bar x)$"
        value = float(spline(at, k))
        return Value(name, label, value, Role.APPROXIMATION, text=_without_noise(value, spline, at, k, 9))

    found = [
        at_marker("value", 0),
        Value.of("max_error", "Largest error", error, Role.ERROR, 3) if error else Value("max_error", None, None),
        *_compared(study),
        at_marker("slope", 1),
        at_marker("second_derivative", 2),
        Value("integral", "Integral of $S$", spline.integral, digits=9),
        Value("bending_energy", "Bending energy", spline.bending_energy, digits=4),
    ]
    own = {"derivatives": ("slope", "second_derivative"), "system": ("bending_energy",), "pieces": ("integral",)}
    left_out = [name for other, names in own.items() if other != view for name in names]
    left_out += ["f_value", "second_derivative"] * (len(study.rivals) == 1)
    secrets = {"f_value": (), "rival_value": tuple(study.rivals)}
    return [
        altered(
            value,
            label=None if study.f and value.name in left_out else value.label,
            gives_away=secrets.get(value.name, study.boundary),
        )
        for value in found
    ]


def _compared(study: Study) -> list[Value]:
    """The formula and a single rival at x̄."""
    at, found = np.array([float(study.at)]), []
    if study.f and math.isfinite(true := float(study.f(at)[0])):
        miss = abs(true - float(study.spline(study.at)))
        is_rounding = miss < study.spline.noise_at(study.at, 0)
        found += [
            Value("f_value", r"$f(\bar x)$", true, digits=9),
            Value("true_error", r"$|f - S|$ at $\bar x$", miss, Role.ERROR, text="rounding" if is_rounding else None),
        ]
    if len(study.rivals) == 1:
        ((name, rival),) = study.rivals.items()
        found.append(Value("rival_value", rf"{name.capitalize()} at $\bar x$", float(rival(at)[0]), Role.RIVAL))
    return found


def notices(study: Study, slopes_apply: bool) -> list[Notice]:
    spline = study.spline
    notices = limit_notices(study.f, knots(spline)) if study.f else []
    if (gap := study.gap) is not None:
        notices.append(
            Notice("warning", f"$f$ has no real value around $x$ {equal_to(gap)}; the error is for the rest.")
        )
    first, last = study.points.array[spline.order[[0, -1]], 1]
    if study.boundary == "periodic" and abs(last - first) > spline.noise(0):
        text = f"Periodic ends need equal values, so the last, {show(last)}, is tied to the first, {show(first)}."
        notices.append(Notice("warning", text))
    if study.boundary == "clamped" and not np.isfinite(study.wanted_slopes()).all():
        notices.append(Notice("warning", "The formula has no finite slope at an end, so 0 is used there."))
    if study.boundary == "clamped" and study.slopes is not None and study.f:
        own = study.slopes_of_f()
        if np.isfinite(own).all() and not np.allclose(study.slopes.array, own, rtol=1e-5, atol=spline.noise(1)):
            left, right = (show(slope if abs(slope) > spline.noise(1) else 0) for slope in own)
            text = f"The end slopes are yours; those of $f$ are {left} and {right}. Empty the field to use them."
            notices.append(Notice("info", text))
    if study.slopes is not None and not slopes_apply:
        notices.append(Notice("info", "The given end slopes count only for the clamped spline."))
    if study.compare == "polynomial" and len(study.points) > MOST_NODES:
        notices.append(Notice("info", f"One polynomial is drawn for at most {MOST_NODES} points."))
    if not spline.is_finite:
        notices.append(Notice("error", "The spline overflows. Move the closest nodes apart, or ease the slopes."))
    return notices

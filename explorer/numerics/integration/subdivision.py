"""Subdivision that cannot step over a narrow peak or jump, because it watches every operation of the formula.

On each panel, each sub-formula is sampled at Chebyshev points and also enclosed by interval arithmetic. The samples are
believed only if a polynomial fits them and they fill the enclosure. Otherwise the enclosure counts as error.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from explorer.numerics.arrays import Array, Floats
from explorer.numerics.formula import Formula
from explorer.numerics.formula.doubles import Compiled, function_of
from explorer.numerics.formula.tree import COMPARISONS
from explorer.numerics.integration.enclosure import enclose
from explorer.numerics.progress import checkpoint

EPSILON = 2.0**-53
_DEGREE = 32
_K = np.arange(_DEGREE + 1)
_ANGLES = np.pi * _K / _DEGREE
_PLACES = np.sin(_ANGLES / 2) ** 2
_HALVED = np.where(_K % _DEGREE, 1, 0.5)
_TO_COEFFICIENTS = (
    np.cos(np.pi * (np.outer(_K, _K) % (2 * _DEGREE)) / _DEGREE) * np.outer(_HALVED, _HALVED) * 2 / _DEGREE
)
_WEIGHTS = _TO_COEFFICIENTS[:, ::2] @ (1 / (1 - _K[::2] ** 2))
"""Clenshaw and Curtis's, on [0, 1]."""
_OVERSHOOT = np.where(_K > 1, (np.pi * _K / _DEGREE) ** 2 / 4, 0)
"""How far each Chebyshev polynomial can carry a function beyond its samples."""
_TAIL = 6
_TINY = 1e-305
_WORK = 200_000
"""Panels times operations."""
_ROUNDS = 420
_AT_ONCE = 400


class Panels(NamedTuple):
    """Arrays with one entry a panel."""

    low: Floats
    high: Floats
    value: Floats
    size: Floats
    """The integral of |f|."""
    error: Floats
    """What narrower panels could remove; inf where f may be unbounded."""
    noise: Floats
    """What rounding may have added."""
    lost: Array
    """No sample has a correct digit."""

    def chosen(self, which: Any) -> "Panels":
        return Panels(*(column[which] for column in self))


class _Seen(NamedTuple):
    """What is known of one sub-formula on each panel."""

    low: Any
    high: Any
    noise: Any
    """At each sample."""
    hidden: Any
    """How far it may stray from the polynomial through its samples."""


def subdivide(f: Formula, edges: Floats, finest: float, effort: float = 1) -> Panels:
    """Splits the worst panels until rounding or the budget stops it. A pole is cornered to the width `finest`."""
    compiled = Compiled(f.steps)
    panels = _survey(f, compiled, edges[:-1], edges[1:])
    cost = max(sum(step.varies for step in f.steps), 8)
    if any(step.node.operator == "polygamma" for step in f.steps):
        cost += int(min(max(-edges[0], 0), 2000))  # SciPy's time for it grows with −x.
    budget = int(effort * _WORK) // cost
    for _ in range(_ROUNDS):
        checkpoint()
        width, unbounded = panels.high - panels.low, np.isinf(panels.error)
        grain = 4 * np.spacing(np.maximum(np.abs(panels.low), np.abs(panels.high)))
        negligible = EPSILON / 4 * panels.size[np.isfinite(panels.size) & ~unbounded & ~panels.lost].sum()
        is_open = (panels.error > np.maximum(negligible, panels.noise)) & (width > grain)
        worst = np.flatnonzero(is_open & ~(unbounded & (panels.lost | (width < finest))))
        if not worst.size or budget <= 0:
            break
        worst = worst[np.argsort(-panels.error[worst])[: min(_AT_ONCE, budget // 4 + 1)]]
        parts = 8 if worst.size < 24 else 4
        cuts = panels.low[worst, None] + width[worst, None] * (np.arange(parts + 1) / parts)
        cuts[:, -1] = panels.high[worst]
        distinct = cuts[:, :-1] < cuts[:, 1:]
        finer = _survey(f, compiled, cuts[:, :-1][distinct], cuts[:, 1:][distinct])
        budget -= finer.low.size
        kept = np.ones(width.size, dtype=bool)
        kept[worst] = False
        panels = Panels(*(np.concatenate([old[kept], new]) for old, new in zip(panels, finer, strict=True)))
    return panels.chosen(np.argsort(panels.low))


def _survey(f: Formula, compiled: Compiled, low: Floats, high: Floats) -> Panels:
    width = high - low
    x = low[:, None] + width[:, None] * _PLACES
    x[:, -1] = high
    values = compiled.values(x)
    seen: list[_Seen] = []
    for step, y in zip(f.steps, values, strict=True):
        if not step.varies:
            ratio = step.ratio
            is_exact = (
                ratio is not None and math.isfinite(y) and ratio.as_integer_ratio() == float(y).as_integer_ratio()
            )
            seen.append(_Seen(y, y, 0.0 if is_exact else EPSILON * abs(y), 0.0))
        elif not step.inputs:
            seen.append(_Seen(low, high, EPSILON * np.abs(x), 0.0))
        elif step.node.operator == "if":
            seen.append(_by_pieces(values[step.inputs[0]], *(seen[i] for i in step.inputs)))
        else:
            g, operands = function_of(step, f.steps), [seen[i] for i in step.inputs]
            name, arguments = step.node.operator, [values[i] for i in step.inputs]
            least, greatest, rough = enclose(step, f.steps, g, [(u.low, u.high) for u in operands])
            if name in ("min", "max"):
                rough = rough & _may_cross(arguments[0] - arguments[1])
            if name in ("sign", "floor", "ceil"):
                noise = _noise_of_jump(g, arguments[0], operands[0].noise, width < 1e-9 * np.abs(high))
            elif name in COMPARISONS:
                noise = np.zeros_like(y)
            else:
                noise = _noise(name, g, y, arguments, operands)
            seen.append(_judged(name, y, noise, operands, least, greatest, rough))

    y, last = np.broadcast_to(values[-1], x.shape), seen[-1]
    finite = np.isfinite(y)
    y, noise = np.where(finite, y, 0), np.where(finite, last.noise, 0)
    tail = np.abs((y - y[:, :1]) @ _TO_COEFFICIENTS[:, -_TAIL:]).max(axis=1)
    error = 2 * tail + np.where(finite.all(axis=1), last.hidden, last.high - last.low)
    error = np.where(np.isfinite(error) & finite.any(axis=1), np.minimum(error * width, 1e308), np.inf)
    size = np.abs(y) @ _WEIGHTS * width
    lost = ((noise > np.abs(y) / 16) | ~finite).all(axis=1)
    return Panels(low, high, y @ _WEIGHTS * width, size, error, noise @ _WEIGHTS * width + 2 * EPSILON * size, lost)


def _by_pieces(holds: Floats, condition: _Seen, first: _Seen, second: _Seen) -> _Seen:
    """On a panel that may hold a border, all that either piece can be counts as hidden."""
    low, high = np.fmin(first.low, second.low), np.fmax(first.high, second.high)
    always, never = condition.low > 0.5, condition.high < 0.5
    return _Seen(
        np.where(always, first.low, np.where(never, second.low, low)),
        np.where(always, first.high, np.where(never, second.high, high)),
        np.where(holds == 1, first.noise, second.noise),
        np.where(always, first.hidden, np.where(never, second.hidden, high - low)),
    )


def _noise(name: str, g: Any, y: Floats, arguments: list[Any], operands: list[_Seen]) -> Any:
    """A running bound on the rounding error, to first order."""
    noise = EPSILON * np.abs(y)
    for i, operand in enumerate(operands):
        if name in ("+", "-", "neg", "abs"):
            noise = noise + operand.noise
        elif isinstance(operand.noise, np.ndarray) or operand.noise:
            # A nudge of half an ulp would itself be rounded away.
            nudged = [u + 8 * operand.noise if k == i else u for k, u in enumerate(arguments)]
            change = np.abs(g(*nudged) - y) / 8
            noise = noise + np.where(np.isfinite(change), change, 0.0)
    return noise


def _noise_of_jump(g: Any, u: Floats, noise: Floats, is_narrow: Array) -> Any:
    """Rounding blurs the place of a jump. That counts only on a panel that lies partly within the blur."""
    jump = np.abs(g(u + noise) - g(u - noise))
    return jump * (is_narrow & ((jump > 0).sum(axis=1) > 2))[:, None]


def _may_cross(difference: Floats) -> Any:
    margin = np.abs(difference @ _TO_COEFFICIENTS) @ _OVERSHOOT
    return ~((difference.min(axis=1) >= margin) | (difference.max(axis=1) <= -margin))


def _judged(name: str, y: Floats, noise: Floats, operands: list[_Seen], low: Any, high: Any, rough: Any) -> _Seen:
    least, greatest = np.minimum.reduce(y, 1), np.maximum.reduce(y, 1)
    coefficients = np.abs(y @ _TO_COEFFICIENTS)
    hidden = sum((operand.hidden for operand in operands[1:]), operands[0].hidden)
    if name in ("+", "-", "neg"):
        hidden = np.where(hidden <= EPSILON * np.maximum(-least, greatest), 0, hidden)
    else:
        spread, width, blur = greatest - least, high - low, 8.0 * np.maximum.reduce(noise, 1) + _TINY
        believed = (hidden == 0) & ~rough & (np.maximum.reduce(coefficients[:, -_TAIL:], 1) <= 1e-7 * spread + blur)
        # Where both operands vary, the enclosure is loose; but a product of smooth factors hides nothing.
        if name == "^" and all(np.ndim(operand.low) for operand in operands):
            believed &= width <= 2 * spread + blur + np.abs(least)
        elif name not in ("*", "/", "min", "max"):
            believed &= width <= 2 * spread + blur
        hidden = np.where(believed & np.isfinite(width), 0.0, width)
    margin = coefficients @ _OVERSHOOT + hidden
    low, high = np.fmax(low, least - margin), np.fmin(high, greatest + margin)
    return _Seen(low, high, noise, np.where(np.isnan(hidden), np.inf, hidden))

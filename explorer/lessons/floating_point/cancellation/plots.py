"""The computed f over the true one, and its error against x or against the number of digits."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from explorer.lessons.axes import spread
from explorer.lessons.convergence_plot import guide, rounding_level
from explorer.lessons.floating_point.cancellation.close_up import close_up
from explorer.lessons.floating_point.cancellation.study import (
    COMPUTED,
    FROM_LIMIT,
    REWRITTEN,
    TRUE,
    Sweep,
    Working,
    errors_by_digits_in_time,
    heights,
    heights_in_time,
    is_logarithmic,
    sweep_in_time,
)
from explorer.model.marks import Curve, Dots, Handles, Mark, Range, Role, Rule
from explorer.model.panels import Axis, Later, Panel, Plot
from explorer.model.parameter import Changes
from explorer.model.rounded import equal_to
from explorer.numerics.arithmetic import decimal_arithmetic, to_float
from explorer.numerics.floating_point.digit_loss import roundoff
from explorer.numerics.formula import Formula

_CURVES = (Role.ERROR, COMPUTED), (Role.RIVAL, REWRITTEN)


@dataclass(frozen=True)
class Plots:
    """Both plots against x. In haste, one whose samples are not known yet follows later."""

    work: Working
    f: Formula
    g: Formula | None
    limit: Fraction | None
    span: Range
    x: float
    done: int
    """How many of f and g have been computed at the step on show."""
    tells: bool
    """Whether the height of the handle may give the computed f away."""

    def sweep(self, span: Range) -> Sweep | None:
        return sweep_in_time(self.f, self.g, self.limit, span, self.work.arithmetic)

    def move(self, x: float) -> Changes:
        return {"x": min(max(x, self.span[0]), self.span[1]), "a": self.span[0], "b": self.span[1]}

    def errors(self) -> Panel:
        found = self.sweep(self.span)
        if found is None:
            return Later(Plots.errors, (self,))
        return error_plot(self.work, found, self.span, self.x, self.move, self.done, self.tells)

    def graph(self, is_main: bool = False) -> Panel:
        """A range of several powers of ten would hide the errors, so a close-up takes its place."""
        is_close = is_logarithmic(self.span)
        span = close_up(self.f, self.x, self.work.arithmetic) if is_close else self.span
        title, sampled = "Computed and true" + ", near $x$" * is_close, heights if is_main else heights_in_time
        if span is None or (found := sampled(self.f, self.g, span, self.work.arithmetic)) is None:
            return Later(Plots.graph, (self,), title=title)
        true, computed = np.clip(np.where(np.isfinite(found[1:]), found[1:], np.nan), -1e300, 1e300)
        marks: list[Mark] = [
            Rule(x=[self.x], role=Role.EXACT, faint=True),
            Curve(found[0], true, Role.EXACT, label=TRUE),
        ]
        marks += [Dots(found[0], computed, Role.ERROR, label=COMPUTED)] * bool(self.done)
        # The same at every step, and not stretched by a pole.
        low, high = spread(np.append(true, computed))
        bulk = np.nanquantile(np.append(true, computed), [0.05, 0.95]) if np.isfinite(true).any() else [low, high]
        if high - low > 20 * np.ptp(bulk) > 0:
            low, high = spread(bulk, 1)
        if not is_close:
            height = to_float(self.work.f.computed if self.tells else self.work.f.true)
            height = float(np.clip(np.nan_to_num(height), low, high))
            marks.append(Handles("x", [self.x], [height], lambda i, x, y: self.move(x), Role.EXACT, axis="x"))
        across = Axis("$x$", span, link="" if is_close else "x")
        return Plot(marks, across, Axis("$f(x)$", (low, high)), title=title, essential=True)


def digits_plot(work: Working, f: Formula, g: Formula | None, done: int, tells: bool) -> Plot | Later:
    """For an expression without x: its error in each number of digits, rounded or chopped as at present."""
    arithmetic = work.arithmetic
    most = 16 if not arithmetic.is_decimal or arithmetic.digits > 10 else 10
    digits, low = np.arange(1, most + 1), 10.0 ** -(most + 2)
    epsilons = [decimal_arithmetic(int(m), arithmetic.chops).unit_roundoff for m in digits]
    marks: list[Mark] = [guide(digits, np.array(epsilons), label=r"$\varepsilon$")]
    for h, (role, label) in zip((f, g)[:done], _CURVES, strict=False):
        if h:
            if (errors := errors_by_digits_in_time(h, arithmetic.chops, most)) is None:
                return Later(digits_plot, (work, f, g, done, tells))
            marks.append(Dots(digits, errors, role, label=label))

    def move(i: int, m: float, y: float) -> Changes:
        return {"arithmetic": decimal_arithmetic(min(max(round(m), 1), most), arithmetic.chops)}

    if arithmetic.is_decimal and arithmetic.digits <= most:
        error = min(max(work.f.error, low), 1e4) if tells and work.f.error >= 0 else low
        marks.append(Handles("digits", [arithmetic.digits], [error], move, Role.EXACT, axis="x"))
    ticks: dict[float, str] = {m: str(m) for m in range(2, most + 1, 2)}
    across = Axis(f"digits, {'chopped' if arithmetic.chops else 'rounded'}", (0.5, most + 0.5), ticks=ticks)
    return Plot(marks, across, Axis("relative error", including=(low, 10), log=True))


def _unround(x: float) -> float:
    """A drag gives round numbers, at which a formula such as 1 − cos x is often right by luck."""
    mantissa, exponent = f"{x:.11e}".split("e")
    return float(f"{mantissa.rstrip('0').ljust(3, '0')}37e{exponent}")


def error_plot(
    work: Working,
    found: Sweep,
    span: Range,
    x: float,
    move: Callable[[float], Changes],
    done: int = 2,
    tells: bool = True,
) -> Plot:
    epsilon, is_log = roundoff(work.arithmetic), is_logarithmic(span)
    sign = -1 if is_log and span[1] < 0 else 1
    places, low = sign * found.x, epsilon / 100
    high = min(max(np.max(found.f, where=np.isfinite(found.f), initial=0), 2), 1e4) * 2
    marks: list[Mark] = [rounding_level(epsilon, r"$\varepsilon$")]
    if work.subtraction and found.cancels and done:
        marks.append(guide(places, found.estimate, label="estimate"))
    for errors, (role, label) in zip((found.f, found.g)[: min(done, 1 + bool(work.g))], _CURVES, strict=False):
        marks.append(Dots(places, errors, role, label=label))
        if (beyond := errors > high).any():
            marks.append(
                Dots(
                    places[beyond],
                    np.full(beyond.sum(), high),
                    role,
                    shape="triangle",
                    label="off scale",
                    gives_away=label,
                )
            )
    if done and np.isfinite(found.from_limit).any():
        marks.append(Curve(places, found.from_limit, Role.THIRD, weight="thin", label=FROM_LIMIT, gives_away=COMPUTED))
    marks += [
        Rule(x=[sign * x], role=Role.EXACT, faint=True),
        Handles(
            "x",
            [sign * x],
            [min(max(work.f.error, low), high) if tells and work.f.error >= 0 else low],
            lambda i, x, y: move(min(max(sign * (_unround(x) if is_log else x), span[0]), span[1])),
            Role.EXACT,
            axis="x",
            reading=lambda i: f"$x$ {equal_to(x)}",
        ),
    ]
    ends = sorted(sign * end for end in span)
    return Plot(
        marks,
        Axis("$-x$" if sign < 0 else "$x$", (ends[0], ends[1]), log=is_log, link="x"),
        Axis("relative error", (low, high), log=True),
    )

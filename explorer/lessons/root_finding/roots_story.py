"""A run of a root finder as the lesson shows it: its points by name, and what to say about each step."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from explorer.model.numerals import correct_digits, counted, decimal, show
from explorer.model.scene import Notice
from explorer.numerics.arithmetic import Arithmetic, exact, is_finite, to_float, to_floats
from explorer.numerics.arrays import Floats, Scalar
from explorer.numerics.formula import Formula
from explorer.numerics.root_finding.iteration import Ending, Run
from explorer.numerics.root_finding.methods import Iterate, opposite
from explorer.numerics.root_finding.solve import BRACKETING, KEPT_DIGITS


@dataclass(frozen=True, eq=False)
class Story:
    """Step 0 shows the start, and step j the j-th new point. Rows carry the course's index k."""

    method: str
    f: Formula
    arithmetic: Arithmetic
    tol: float
    run: Run

    @property
    def is_bracket(self) -> bool:
        return self.method in BRACKETING

    @property
    def letter(self) -> str:
        return "c" if self.is_bracket else "x"

    @property
    def last(self) -> int:
        return len(self.run.iterates)

    @cached_property
    def rows(self) -> tuple[Iterate, ...]:
        return self.run.iterates if self.is_bracket else self.run.starts + self.run.iterates

    @cached_property
    def x(self) -> Floats:
        return to_floats([row.x for row in self.rows])

    @cached_property
    def fx(self) -> Floats:
        return to_floats([row.fx for row in self.rows])

    @cached_property
    def errors(self) -> Floats:
        return np.array([self.error(row.x) for row in self.rows])

    @property
    def digits(self) -> int:
        """Enough to see the tolerance met."""
        return min(self.arithmetic.digits, 12 if self.tol >= 1e-10 else 16)

    def row_at(self, step: int) -> int:
        """It is −1 before the first point of a bracketing method."""
        return step + len(self.rows) - self.last - 1

    def step_at(self, k: float) -> int:
        return max(round(k) - self.row_at(0), 0)

    def name(self, k: int) -> str:
        return f"${self.letter}_{{{k}}}$"

    def error(self, x: Scalar) -> float:
        root = self.run.true_root
        return np.nan if root is None or not is_finite(x) else to_float(abs(exact(x) - root))

    def correct(self, x: Scalar) -> int | None:
        return None if self.run.true_root is None else correct_digits(x, self.run.true_root, self.digits)

    def number(self, x: Scalar, digits: int = 7) -> str:
        return show(x, min(digits, self.arithmetic.digits))

    def sentence(self, step: int) -> str:
        if step == self.last:
            return self._verdict()
        if step == 0:
            return self._opening()
        k = self.row_at(step)
        row = self.rows[k]
        stride = abs(self.x[k] - self.x[k - 1]) / abs(self.x[k]) if k and self.x[k] else 1
        digits = int(np.clip(3 - np.log10(stride), 7, self.digits)) if stride > 0 else self.digits
        new = f"{self.name(k)} = {self.number(row.x, digits)}"
        text = {
            "tangent": f"the tangent at {self.name(k - 1)} meets the axis at {new}.",
            "secant": f"the secant through {self.name(k - 2)} and {self.name(k - 1)} meets the axis at {new}.",
            "midpoint": f"the midpoint is {new}.",
            "chord": f"the chord meets the axis at {new}.",
            "halved": f"one end stayed again, so its value is halved. The chord meets the axis at {new}.",
            "parabola": f"the sideways parabola through three points meets the axis at {new}.",
            "nudge": f"the step would be below the tolerance, so the least allowed step gives {new}.",
        }["chord" if self.is_bracket and row.model == "secant" else row.model]
        if row.model == "chord" and self._infinite_end:
            text = f"{self._infinite_end}, so the chord is vertical and gives the other end, {new}."
        if row.bracket and (after := self.rows[k + 1].bracket):
            text += f" The sign changes to its {'left' if after[1] == row.x else 'right'}."
        return f"Step {step}: {text}"

    @cached_property
    def _infinite_end(self) -> str:
        """Such as "f(a) = −∞", if that is why a bracketing method is stuck."""
        if not self.is_bracket or self.run.ending is not Ending.STUCK:
            return ""
        for name, start, other in zip("ab", self.run.starts, self.run.starts[::-1], strict=True):
            if not is_finite(start.fx) and self.run.place == other.x:
                return f"$f({name})$ = {self.number(start.fx)}"
        return ""

    def _opening(self) -> str:
        starts = self.run.starts
        if self.is_bracket:
            fa, fb = (self.number(start.fx, 4) for start in starts)
            return f"$f(a)$ = {fa} and $f(b)$ = {fb} differ in sign, so a continuous $f$ has a root between them."
        places = " and ".join(f"{self.name(k)} = {self.number(start.x)}" for k, start in enumerate(starts))
        return f"Start at {places}, and replace $f$ by its {'tangent there' if len(starts) == 1 else 'secant'}."

    def _verdict(self) -> str:
        run, k = self.run, len(self.rows) - 1
        at, steps, title = f"$x$ = {self.number(run.place)}", counted(self.last, "step"), self.arithmetic.title
        match run.ending:
            case Ending.ROOT | Ending.ROUNDING:
                error = self.error(run.place)
                quality = "which is exactly a root" if error == 0 else f"with an error of {show(error, 2)}"
                lead = f"Converged in {steps} to" if self.last else "No step is needed from"
                return f"{lead} {self.number(run.place, self.digits)}, {quality}."
            case Ending.SAME_SIGN:
                fa, fb = (self.number(start.fx, 4) for start in run.starts)
                return f"No sign change: $f(a)$ = {fa} and $f(b)$ = {fb}. Drag an end until their signs differ."
            case Ending.POLE if self.is_bracket and opposite(run.starts[0].fx, run.starts[1].fx):
                return f"A pole, not a root: the bracket holds {at}, where $|f|$ grows without bound."
            case Ending.POLE:
                return f"A pole, not a root: $|f|$ grows without bound at {at}."
            case Ending.JUMP:
                return f"A jump, not a root: $f$ changes its sign at {at} without passing through 0."
            case Ending.NO_VALUE:
                return f"Undefined: $f$ has no real value at {at}, so the method cannot go on."
            case Ending.NO_TANGENT:
                return f"Undefined: $f'$ has no finite value at {at}, so there is no tangent to follow."
            case Ending.OVERFLOW if is_finite(run.place):
                return f"Undefined: {title} gives $f$ no finite value at {at}."
            case Ending.OVERFLOW:
                return f"Undefined: {title} gives the {'next' if self.last else 'starting'} point no finite value."
            case Ending.LEVEL if self.method == "newton":
                return f"Zero slope: the tangent at {at} is level, and never meets the axis."
            case Ending.LEVEL:
                value, both = self.number(self.rows[k].fx, 4), f"{self.name(k - 1)} and {self.name(k)}"
                return f"Zero slope: $f$ is {value} at both {both}, so the secant never meets the axis."
            case Ending.FALSE_ZERO:
                return f"A false zero: {title} rounds $f$ to 0 at {at}, but no root could be confirmed there."
            case Ending.CYCLE:
                return f"A cycle: the iterates return to {self._cycle()} for ever."
            case Ending.STUCK if self._infinite_end:
                return f"Stuck at {at}: {self._infinite_end}, so the chord is vertical. Drag that end inwards."
            case Ending.STUCK:
                return f"Stuck at {at}: the step is too small to change it in {title}, yet it is not a root."
            case Ending.RUNAWAY if not is_finite(run.place):
                return f"Diverged: after {steps} the iterates have left the range of {title}."
            case Ending.RUNAWAY:
                size = abs(self.fx[k])
                tiny = f" There $|f|$ is only {show(size, 2)}, but small is not zero." if 0 < size < 1e-6 else ""
                return f"Diverged: the iterates run away, to {self.name(k)} = {self.number(run.place, 5)}.{tiny}"
        if run.true_root is not None:
            return f"Out of steps: after {steps}, {self.name(k)} is {show(self.errors[k], 2)} from the root."
        return f"Out of steps: after {steps} the iterates have not settled on a root."

    def _cycle(self) -> str:
        points = list(dict.fromkeys(self.number(row.x, 5) for row in self.rows[-self.run.period - 1 : -1]))
        if len(points) > 4:
            return f"the same {self.run.period} points"
        return " and ".join(filter(None, [", ".join(points[:-1]), points[-1]]))

    @cached_property
    def notices(self) -> list[Notice]:
        run, notices = self.run, []
        if run.status != "converged":
            notices += self._false_alarm()
        elif run.ending is Ending.ROUNDING and self.tol > 0:
            text = f"In {self.arithmetic.title}, rounding stops the method before the error is below the tolerance."
            notices.append(Notice("warning", text))
        if self.method == "regula-falsi" and run.true_root is not None:
            notices += self._against_bisection()
        notices += self._linear_rate()
        if self.arithmetic.is_exact and (not self.f.is_rational or any(map(_is_rounded, self.rows))):
            notices.append(
                Notice("info", f"Irrational values and very long fractions are kept to {KEPT_DIGITS} digits.")
            )
        return notices

    def _false_alarm(self) -> list[Notice]:
        k = next((k for k, row in enumerate(self.rows) if row.close), None)
        if k is None or self.run.true_root is not None:
            return []
        value = decimal(self.rows[k].fx, 3)
        return [
            Notice("warning", f"The usual stopping test would accept {self.name(k)} as a root; $f$ is {value} there.")
        ]

    def _against_bisection(self) -> list[Notice]:
        a, b = (to_float(start.x) for start in self.run.starts)
        bound = (b - a) * 0.5**self.last
        brackets = [row.bracket for row in self.rows[-10:] if row.bracket]
        if (
            self.last < 10
            or not self.errors[-1] > bound > 0
            or not any(len(set(end)) == 1 for end in zip(*brackets, strict=True))
        ):
            return []
        return [Notice("info", f"One end has stopped moving. In as many steps, bisection is within {show(bound, 2)}.")]

    def _linear_rate(self) -> list[Notice]:
        if self.is_bracket or len(self.rows) < 10:
            return []
        ratios = self.errors[-6:] / self.errors[-7:-1]
        if not (0.05 < ratios.min() <= ratios.max() < min(1, 1.01 * ratios.min())):
            return []
        return [
            Notice("info", f"The error shrinks only by the factor {show(ratios[-1], 2)} a step, as at a multiple root.")
        ]


def _is_rounded(row: Iterate) -> bool:
    """Rounding leaves a decimal fraction of nearly all the digits kept."""
    is_long = isinstance(row.x, Fraction) and abs(row.x.numerator) > 10 ** (KEPT_DIGITS - 10)
    return is_long and row.model != "midpoint" and 10**1100 % row.x.denominator == 0

"""Section 1.2: a formula in short arithmetic, one operation at a time."""

import math
from typing import ClassVar

from explorer.lessons.floating_point import cancellation_panels as panels
from explorer.lessons.floating_point.cancellation_panels import Working
from explorer.lessons.floating_point.common import BinaryAware
from explorer.lessons.function_checks import require_interval
from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.marks import Range, Role
from explorer.model.numerals import counted, decimal
from explorer.model.parameter import Changes
from explorer.model.scene import Layout, Notice, Scene, Value, below, beside
from explorer.numerics.arithmetic import is_finite, to_float
from explorer.numerics.floating_point.digit_loss import (
    Entry,
    culprit,
    follow_errors,
    main_source,
    relative_error,
    roundoff,
)
from explorer.numerics.formula.printing import printed

_DIFFERENCE = {"x": 2552, "arithmetic": 4, "a": 2500, "b": 2600}
_ROOT = "sqrt(x^2 - 4*0.0005*0.005)"
_QUADRATIC = {"f": f"(-x + {_ROOT})/(2*0.0005)", "g": f"2*0.005/(-x - {_ROOT})", "x": 100, "a": "0.01", "b": "1e6"}


class Cancellation(Lesson):
    """Subtracting nearly equal numbers lays bare the rounding errors that they carry."""

    id = "cancellation"
    title = "Cancellation"
    section = "1.2"
    presets: ClassVar = {
        "1 − cos x near zero": {},
        "Example 1.6: an exact difference": _DIFFERENCE | {"f": "x - 2551"},
        "Example 1.6: a rounded difference": _DIFFERENCE | {"f": "x - 255.1"},
        "Example 1.7: every digit is lost": _DIFFERENCE
        | {"f": "x - 2551.4911", "x": "2551.5052", "a": 2540, "b": 2563},
        "Example 1.8: the quadratic formula": _QUADRATIC | {"arithmetic": "single"},
        "Example 1.8 in double precision": _QUADRATIC | {"arithmetic": "double"},
        "The difference quotient": {
            "f": "(sin(1 + x) - sin(1))/x",
            "g": "2 cos(1 + x/2) sin(x/2)/x",
            "x": "0.0000123",
            "arithmetic": 8,
            "limit": "cos(1)",
            "a": "1e-9",
            "b": 1,
        },
        "Two square roots": {"f": "sqrt(x + 1) - sqrt(x)", "g": "1/(sqrt(x + 1) + sqrt(x))", "x": 12345},
        "No subtraction in sight": {"f": "ln(1 + x)", "g": "log1p(x)", "x": "0.000123456"},
        "A square overflows": {"f": "sqrt(x^2 + 1)", "g": "x sqrt(1 + (1/x)^2)", "x": 300, "arithmetic": "half"},
    }

    f = kinds.Function("1 - cos(x)", "Formula")
    g = kinds.maybe(kinds.Function("0", "Rewritten", symbol="g(x)"), "none", "2 sin(x/2)^2")
    x = BinaryAware("0.0123", "At x")
    arithmetic = kinds.Precision(6)
    a = kinds.maybe(kinds.Real(0, "Range of x", rare=True))
    b = kinds.maybe(kinds.Real(0, "Right end", rare=True, beside=True))
    limit = kinds.maybe(
        kinds.Real(0, "Limit of f", rare=True, hint="A value that f approximates. The plot adds the error from it."),
        "none",
    )

    def follow(self, changes: Changes) -> Changes:
        """A rewriting, a limit and a range belong to one formula, and the range must hold x."""
        if "f" in changes and changes["f"].tree != self.f.tree:
            return dict.fromkeys(["g", "limit", "a", "b"])
        if "x" in changes and not self._span()[0] <= changes["x"] <= self._span()[1]:
            return dict.fromkeys(["a", "b"])
        return {}

    def check(self) -> None:
        if self.a is not None and self.b is not None:
            require_interval(self.a, self.b)

    def _span(self) -> Range:
        low, high = -1.0, 1.0
        if self.x:
            middle, reach = round(math.log10(abs(self.x))), min(self.arithmetic.digits // 3 + 1, 6)
            ends = (float(f"1e{min(max(middle + k, -320), 300)}") for k in (-reach, reach))
            low, high = sorted(math.copysign(end, self.x) for end in ends)
        a, b = (low if self.a is None else float(self.a)), (high if self.b is None else float(self.b))
        return (a, b) if a < b else (low, high)

    def scene(self) -> Scene:
        work, span = panels.working(self.f, self.g, self.x.exact, self.arithmetic, self.x.is_rational), self._span()
        steps = self.steps(len(work.rows) + 1)
        found = panels.sweep(self.f, self.g, None if self.limit is None else self.limit.exact, span, self.arithmetic)
        plot = panels.error_plot(work, found, span, self.x, lambda x: {"x": x, "a": span[0], "b": span[1]})
        operations: Layout = panels.operations_table(work, steps.current)
        side: Layout = plot
        is_short = len(work.rows) <= 8
        if work.subtraction and self.arithmetic.digits <= panels.MOST_SHOWN and (is_short or found.cancels):
            digits = panels.subtraction_table(
                work, work.subtraction, steps.current >= work.rows.index(work.subtraction)
            )
            if is_short:
                operations = below(
                    operations, digits, weights=[max(len(work.rows), 4) + 1.5, 11.5 - max(len(work.rows), 4) * 0.8]
                )
            else:
                side = below(digits, plot, weights=[1, 2])
        return Scene(
            beside(operations, side, weights=[3, 2]),
            _verdict(work) if steps.current == steps.last else _step_sentence(work, steps.current),
            formula=r"\text{relative error of } u - v \;\approx\; \varepsilon\,\frac{|u| + |v|}{|u - v|}",
            values=_values(work, [self.x.is_rational and (f is None or f.is_rational) for f in (self.f, self.g)]),
            notices=_notices(work),
            steps=steps,
            code=[culprit, follow_errors],
        )


def _verdict(work: Working) -> str:
    if not is_finite(work.f.true):
        return f"$f$ has no finite true value at this $x$. In {work.arithmetic.title} it gives {work.text(work.f)}."
    kept = f"$f$ has {work.right(work.f)} of {counted(work.arithmetic.digits, 'digit')} right"
    kept += f", and its rewriting $g$ has {work.right(work.g)}." if work.g and _agree(work) else "."
    if work.culprit:
        return (
            f"Row {work.rows.index(work.culprit) + 1}, {work.name(work.culprit)}, {_fault(work, work.culprit)}. {kept}"
        )
    if work.f.error == 0:
        cancels = work.subtraction and work.subtraction.cancellation > 10
        if cancels and work.subtraction and not any(term.error for term in work.subtraction.operands):
            return f"Leading digits cancel, but the terms carry no error, so no harm is done. {kept}"
        return f"The result is exact in {work.arithmetic.title}. {kept}"
    if (worst := work.subtraction) and worst.cancellation > 100 and worst.error < 10 * roundoff(work.arithmetic):
        return f"Leading digits cancel, but at this $x$ the terms happen to carry almost no error. {kept}"
    return f"No single operation does much harm here: the relative error is {decimal(work.f.error, 2)}. {kept}"


def _fault(work: Working, entry: Entry) -> str:
    source = main_source(entry)
    if not is_finite(entry.computed):
        is_pole = math.isnan(entry.computed) or any(not u.computed or not is_finite(u.computed) for u in entry.operands)
        return f"gives {work.text(entry)} in place of {decimal(entry.true, 3)}" if is_pole else "overflows"
    if entry.is_sum and entry.cancellation > 2:
        return "cancels digits and lays bare earlier rounding errors"
    system = work.arithmetic.system
    if system and abs(entry.true) > 0 and abs(entry.true) * system.xmin.denominator < 1:
        return "underflows"
    if source and 0 < source.error < entry.error < math.inf:
        return f"magnifies the error of its operand about {decimal(entry.error / source.error, 2)} times"
    return f"gives {work.text(entry)} in place of {decimal(entry.true, 3)}"


def _step_sentence(work: Working, k: int) -> str:
    entry, name = work.rows[k], work.name(work.rows[k])
    if not is_finite(entry.true):
        return f"{name} has no finite true value at this $x$. The arithmetic gives {work.text(entry)}."
    right = f"{work.right(entry)} of {counted(work.arithmetic.digits, 'digit')} right"
    if entry is work.culprit:
        return f"Here is the loss: {name} {_fault(work, entry)}, leaving {right}."
    verb = "comes out" if entry.operands else "is stored"
    if entry.error == 0:
        return f"{name} {verb} without error, as {work.text(entry)}."
    error = f" The relative error is {decimal(entry.error, 2)}." * math.isfinite(entry.error)
    return f"{name} {verb} as {work.text(entry)}, with {right}.{error}"


def _agree(work: Working) -> bool:
    if work.g is None or not (is_finite(work.f.true) and is_finite(work.g.true)):
        return False
    return relative_error(work.g.true, work.f.true, work.arithmetic) < 1e-40


def _notices(work: Working) -> list[Notice]:
    if work.g and is_finite(work.f.true) and not _agree(work):
        found = f"its true value here is {decimal(work.g.true)}"
        if is_finite(work.g.true) and work.f.true:
            found = f"the true values differ by a relative {decimal(abs(work.g.true / work.f.true - 1), 2)}"
        return [Notice("warning", f"$g$ is not the same function as $f$: {found}. Each is measured against its own.")]
    return []


def _values(work: Working, rational: list[bool]) -> list[Value]:
    def result(name: str, label: str, entry: Entry | None, is_rational: bool) -> Value:
        if entry is None:
            return Value(name, None, None)
        # Exact arithmetic rounds what is irrational, and then its fraction is not the whole truth.
        value = to_float(entry.computed) if work.arithmetic.is_exact and not is_rational else entry.computed
        return Value(name, label, value, Role.ERROR, text=work.text(entry), correct=work.right(entry))

    return [
        result("computed", "$f$", work.f, rational[0]),
        result("rewritten", "$g$", work.g, rational[1]),
        Value("true", "True", work.f.true, digits=max(work.shown, work.true_shown)),
        Value("relative_error", "Relative error of $f$", work.f.error, Role.ERROR, digits=2),
        Value("rewritten_error", None, work.g and work.g.error),
        Value("correct_digits", None, work.right(work.f)),
        Value("culprit", None, work.culprit and printed(work.culprit.tree)),
    ]

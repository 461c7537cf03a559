"""Which operation loses the digits, and how."""

import math

from explorer.lessons.floating_point.cancellation.study import Working
from explorer.model.marks import Role
from explorer.model.numerals import counted, decimal
from explorer.model.scene import Notice, Value
from explorer.numerics.arithmetic import is_finite, to_float
from explorer.numerics.floating_point.digit_loss import Entry, main_source, roundoff
from explorer.numerics.formula.printing import printed

FORMULA = r"\text{relative error of } u - v \;\approx\; \varepsilon\,\frac{|u| + |v|}{|u - v|}"


def verdict(work: Working) -> str:
    if not is_finite(work.f.true):
        return f"$f$ has no finite true value at this $x$. In {work.arithmetic.title} it gives {work.text(work.f)}."
    kept = f"$f$ has {work.right(work.f)} of {counted(work.arithmetic.digits, 'digit')} right"
    kept += f", and its rewriting $g$ has {work.right(work.g)}." if work.g and work.agree else "."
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


def step_sentence(work: Working, k: int) -> str:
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


def notices(work: Working) -> list[Notice]:
    if work.g and is_finite(work.f.true) and not work.agree:
        found = f"its true value here is {decimal(work.g.true)}"
        if is_finite(work.g.true) and work.f.true:
            found = f"the true values differ by a relative {decimal(abs(work.g.true / work.f.true - 1), 2)}"
        return [Notice("warning", f"$g$ is not the same function as $f$: {found}. Each is measured against its own.")]
    return []


def values(work: Working, rational: list[bool]) -> list[Value]:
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

"""Which operation loses the digits, and how."""

import math
from dataclasses import replace
from fractions import Fraction

from explorer.lessons import statements
from explorer.lessons.floating_point.cancellation.study import COMPUTED, FROM_LIMIT, REWRITTEN, TRUE, Working, true_text
from explorer.model.marks import Range, Role
from explorer.model.numerals import counted, decimal
from explorer.model.rounded import equal_to
from explorer.model.scene import LAST, Notice, Value
from explorer.numerics.arithmetic import Arithmetic, exact, is_finite, to_float
from explorer.numerics.floating_point.digit_loss import (
    Entry,
    absolute_error,
    main_source,
    relative_error,
    roundoff,
    unrounded,
)
from explorer.numerics.floating_point.truth import Pinned, claimed
from explorer.numerics.formula import Formula
from explorer.numerics.formula.printing import printed
from explorer.numerics.formula.rounded import whole_exponent
from explorer.numerics.number import Number

ROOT_FORMULAS = Notice("info", r"$f$ is $(-b \pm \sqrt{b^2 - 4ac})/(2a)$, and $g$ has that numerator rationalized.")
FORMULA = r"\text{relative error of } u - v \;\approx\; \varepsilon\,\frac{|u| + |v|}{|u - v|}"


def statement(f: Formula, g: Formula | None, x: Number | None, limit: Number | None, arithmetic: Arithmetic) -> str:
    """Without x, the formulas are constants."""

    def named(h: Formula, name: str) -> str:
        return statements.formula(h, f"{name} = ") if x is None else statements.function(h, name)

    return statements.statement(
        statements.equation(f) if f.is_equation else named(f, "f"),
        named(g, "g") if g else "",
        "" if x is None else statements.equals("x", x),
        "" if limit is None else f"limit {statements.number(limit)}",
        statements.arithmetic(arithmetic),
    )


def verdict(work: Working) -> str:
    if not is_finite(work.f.true):
        return f"{_no_value('$f$', work.f)} In {work.arithmetic.title} it gives {work.text(work.f)}."
    kept = _kept(work)
    if work.culprit:
        return (
            f"Row {work.rows.index(work.culprit) + 1}, {work.name(work.culprit)}, {_fault(work, work.culprit)}. {kept}"
        )
    worst, epsilon = work.subtraction, roundoff(work.arithmetic)
    if work.f.error == 0:
        if worst and worst.cancellation > 10 and not any(term.error for term in worst.operands):
            verb = "carry" if all(term.is_exact for term in worst.operands) else "show"
            return f"Leading digits cancel, but the terms {verb} no error, so no harm is done. {kept}"
        return f"The result {'is exact' if work.f.is_exact else 'shows no error'} in {work.arithmetic.title}. {kept}"
    if worst and worst.cancellation > 100 and worst.error < min(10 * epsilon, 0.1):
        if sum(abs(term.true) * term.error for term in worst.operands) <= 10 * epsilon * abs(worst.true):
            return f"Leading digits cancel, but at this $x$ the terms happen to carry almost no error. {kept}"
        return f"Leading digits cancel, but at this $x$ the errors of the terms happen to cancel too. {kept}"
    return f"No single operation does much harm here: the relative error is {_error(work.f)}. {kept}"


def _kept(work: Working) -> str:
    rewritten = f", and $g$ has {_about(work.g)}{work.right(work.g)}" if work.g and work.agree else ""
    return f"$f$ has {_digits_right(work, work.f)}{rewritten}."


def graph_sentence(work: Working) -> str:
    if not is_finite(work.f.true):
        return verdict(work)
    return f"Each dot is a computed value, and only rounding parts it from its true one. At this $x$, {_kept(work)}"


def range_notices(x: float, span: Range) -> list[Notice]:
    text = "$x$ lies outside the range of the plots. Widen that range, or empty it."
    return [] if span[0] <= x <= span[1] or not 1e-300 < abs(x) < 1e300 else [Notice("info", text)]


def _about(entry: Entry) -> str:
    return "" if entry.proof else "about "


def _error(entry: Entry) -> str:
    return "about " * (not entry.is_error_proven) + decimal(entry.error, 2)


def _digits_right(work: Working, entry: Entry) -> str:
    return f"{_about(entry)}{work.right(entry)} of {counted(work.arithmetic.digits, 'digit')} right"


def _no_value(name: str, entry: Entry) -> str:
    if entry.proof:
        return f"{name} has no finite true value at this $x$."
    return f"No finite true value of {name} was found at this $x$."


def _fault(work: Working, entry: Entry) -> str:
    """The operation's own rounding is weighed against the error that it inherits. A close call names no cause."""
    arithmetic, source, result = work.arithmetic, main_source(entry), unrounded(entry, work.arithmetic)
    true = "a number " * entry.is_far + _about(entry) + true_text(entry, 3)
    plainly = f"gives {work.text(entry)} in place of {true}"
    if math.isnan(result) or not all(is_finite(operand.computed) for operand in entry.operands):
        return plainly
    if not is_finite(entry.computed):
        return "overflows"
    if entry.is_far and not entry.computed and abs(entry.true) < 1 and not (source and source.error >= 1):
        return "underflows"
    own, inherited = relative_error(entry.computed, result, arithmetic), relative_error(result, entry.true, arithmetic)
    is_tiny = arithmetic.system and abs(result) * arithmetic.system.xmin.denominator < 1
    if inherited > 2 * own and source and not (is_tiny and result and not entry.computed):
        if entry.is_sum and entry.cancellation > 2:
            return "cancels digits and lays bare earlier rounding errors"
        if 0 < source.error < entry.error < math.inf:
            operands = "operands" if sum(operand.error > 0 for operand in entry.operands) > 1 else "operand"
            return f"magnifies the error of its {operands} about {decimal(entry.error / source.error, 2)} times"
    if own > 2 * inherited and is_tiny:
        return "underflows"
    return plainly


def step_sentence(work: Working, k: int) -> str:
    entry, name = work.rows[k], work.name(work.rows[k])
    if not is_finite(entry.true):
        return f"{_no_value(name, entry)} The arithmetic gives {work.text(entry)}."
    right = _digits_right(work, entry)
    if entry is work.culprit:
        return f"Here is the loss: {name} {_fault(work, entry)}, leaving {right}."
    verb = "comes out" if entry.operands else "is stored"
    if entry.error == 0:
        return f"{name} {verb} without {'error' if entry.is_exact else 'visible error'}, as {work.text(entry)}."
    error = f" The relative error is {_error(entry)}." * math.isfinite(entry.error)
    return f"{name} {verb} as {work.text(entry)}, with {right}.{error}"


def notices(work: Working) -> list[Notice]:
    if work.g is None or not is_finite(work.f.true) or work.agree:
        return []
    found = f"its true value here is {_about(work.g)}{true_text(work.g, 6)}"
    if not is_finite(work.g.true):
        found = "it has no finite true value here" if work.g.proof else "no finite true value of it was found here"
    elif work.f.true and not (work.f.is_far or work.g.is_far):
        found = f"the true values differ by a relative {decimal(abs(work.g.true / work.f.true - 1), 2)}"
    return [_other_function(work, found)]


def power_notices(formulas: list[Formula], arithmetic: Arithmetic) -> list[Notice]:
    """Books build a power from rounded products, which can give other digits."""
    has_power = any(
        2 < (whole_exponent(step, f.steps) or 0) < 100 and f.steps[step.inputs[0]].node.operator != "e"
        for f in formulas
        for step in f.steps
    )
    text = "A power counts as one operation. If your book takes it product by product, turn on the repeated products."
    return [Notice("info", text)] if has_power and arithmetic.is_decimal else []


def parting_notices(there: Working | None, x: Fraction | None) -> list[Notice]:
    """Agreement at one x says nothing of the rest of the plot."""
    if there is None or x is None or not notices(there):
        return []
    return [_other_function(there, f"they differ near $x$ {equal_to(x, 3)}")]


def _other_function(work: Working, found: str) -> Notice:
    verb = "is not" if work.f.proof and work.g and work.g.proof else "appears not to be"
    return Notice(
        "warning", f"$g$ {verb} the same function as $f$: {found}. Each is measured against its own.", from_step=LAST
    )


def values(work: Working, rational: list[bool]) -> list[Value]:
    def result(name: str, label: str, entry: Entry | None, is_rational: bool) -> Value:
        if entry is None:
            return Value(name, None, None)
        # Exact arithmetic rounds what is irrational, and then its fraction is not the whole truth.
        value = to_float(entry.computed) if work.arithmetic.is_exact and not is_rational else entry.computed
        return Value(name, label, value, Role.ERROR, text=work.text(entry), correct=work.right(entry))

    def error(name: str, label: str | None, entry: Entry | None) -> Value:
        if entry is None:
            return Value(name, None, None)
        return Value.of(name, label, claimed(entry.error, entry.is_error_proven), Role.ERROR, digits=4)

    def distance(name: str, label: str | None, entry: Entry | None) -> Value:
        if entry is None:
            return Value(name, None, None)
        size = absolute_error(entry)
        claim = claimed(size, entry.is_error_proven and not entry.is_far)
        return Value(name, label, size, Role.ERROR, text=decimal(size, 4), claim=claim)

    f, digits = work.f, max(work.shown, min(work.true_shown, 10))
    true = replace(f.proof, value=f.true) if f.proof else claimed(f.true, False)

    def held_back(value: Value) -> Value:
        if value.name == "true":
            return value.known_from(work.row_of(f)).giving_away(TRUE)
        entry, name = (work.g, REWRITTEN) if work.g and value.name.startswith("rewritten") else (f, COMPUTED)
        return value.known_from(work.row_of(entry)).giving_away(name, *[TRUE] * value.name.endswith("error"))

    found = [
        result("computed", "$f$", f, rational[0]),
        result("rewritten", "$g$", work.g, rational[1]),
        Value("true", "True", f.true, digits=digits, text=true_text(f, digits), claim=true),
        error("relative_error", "Relative error of $f$", f),
        error("rewritten_error", "Relative error of $g$", work.g),
        distance("absolute_error", "Absolute error of $f$", f),
        distance("rewritten_absolute_error", "Absolute error of $g$", work.g),
        Value.of("correct_digits", None, claimed(work.right(f), f.proof is not None)),
        Value("culprit", None, work.culprit and printed(work.culprit.tree)),
    ]
    return [held_back(value) if value.label else value for value in found]


def limit_values(work: Working, limit: Pinned | None, is_rational: bool) -> list[Value]:
    """The errors of the computed f as an approximation to another number, as 22/7 is to π."""
    names = {"limit_absolute_error": "Absolute, from the limit", "limit_error": "Relative, from the limit"}
    if limit is None or not is_finite(work.f.computed):
        return [Value(name, None, None) for name in names]
    computed, true = exact(work.f.computed), limit.x.exact
    size = abs(computed - true)
    is_cut = work.arithmetic.is_exact and not (is_rational and work.f.is_exact)
    is_proven = (limit.x.is_rational or limit.is_apart_from(computed)) and (
        not is_cut or (work.f.is_error_proven and absolute_error(work.f) * 10**18 < size)
    )
    errors = [to_float(size), to_float(size / abs(true)) if true else math.inf if size else 0.0]
    return [
        Value.of(name, label, claimed(error, is_proven and (not size or 0 < error < math.inf)), Role.THIRD, digits=4)
        .known_from(work.row_of(work.f))
        .giving_away(COMPUTED, FROM_LIMIT)
        for (name, label), error in zip(names.items(), errors, strict=True)
    ]

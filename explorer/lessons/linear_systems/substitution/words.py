"""What is said about a triangular solve."""

from explorer.lessons import statements
from explorer.lessons.linear_systems.substitution.study import Study
from explorer.lessons.stepped_matrix import bracketed, equals, minus_products, subscript
from explorer.lessons.system_run import error_value, overflow_advice
from explorer.model.certainty import in_words
from explorer.model.numerals import counted
from explorer.model.scene import Steps, Value
from explorer.numerics.arithmetic import all_finite

_LARGE_LOSS = 10
"""An error of more than this many times nε deserves an explanation."""


def statement(run: Study) -> str:
    return statements.statement(
        statements.matrix(run.A, "U" if run.is_upper else "L", "triangular"),
        statements.matrix(run.b, "b") if run.b is not None else "$b$ = row sums",
        f"{'back' if run.is_upper else 'forward'} substitution by {'rows' if run.by_rows else 'columns'}",
        statements.arithmetic(run.arithmetic),
    )


def sentence(run: Study, steps: Steps) -> str:
    if steps.current == steps.last:
        return _verdict(run)
    return _step_sentence(run, steps.current - 1) if steps.current else _opening(run)


def flops_of(run: Study, k: int) -> int:
    """For the unknown that is found after k others."""
    return 2 * (k if run.by_rows else run.n - 1 - k) + 1


def values(run: Study, steps: Steps) -> list[Value]:
    zero = run.result.zero_at
    return [
        Value("x", None, run.x),
        Value("direction", None, "backward" if run.is_upper else "forward"),
        Value("flops", "Flops", run.result.flops).so_far(sum(flops_of(run, k) for k in range(steps.current))),
        error_value(run.accuracy, not run.arithmetic.is_exact).known_from(),
        Value.of("singular", None, run.singular),
        Value("zero_row", None, None if zero is None else zero + 1),
    ]


def formula(run: Study) -> str:
    letter, later, earlier = ("u", "j>i", "i<j") if run.is_upper else ("l", "j<i", "i>j")
    if run.by_rows:
        return rf"x_i = (b_i - \sum_{{{later}}} \lit{{{letter}_{{ij}}x_j}})\,/\,{letter}_{{ii}}"
    return rf"x_j = b_j/{letter}_{{jj}},\quad b_i \leftarrow b_i - \lit{{{letter}_{{ij}}x_j}}\;\;({earlier})"


def work(run: Study, k: int) -> str:
    """The calculation of the unknown that is found after k others."""
    i, before, digits = run.result.order[k], run.result.history[k], run.digits
    top = bracketed(before[i], digits)
    if run.by_rows and k:
        known = run.known(i)
        top = f"({minus_products(before[i], run.a[i, known], before[known], run.arithmetic)})"
    return f"{top} ÷ {bracketed(run.a[i, i], digits)}"


def _opening(run: Study) -> str:
    shape, end, way = ("upper", "last", "up") if run.is_upper else ("lower", "first", "down")
    return f"The matrix is {shape} triangular: its {end} equation has one unknown. Start there and work {way}."


def _step_sentence(run: Study, k: int) -> str:
    i, left = run.result.order[k], run.n - 1 - k
    x = run.result.history[-1][i]
    text = f"Row {i + 1} gives $x{subscript(i)}$ = {work(run, k)} {equals(run.arithmetic, x)} {run.show(x)}."
    if run.by_rows or not left:
        return text
    place = f"{'rows' if left > 1 else 'row'} {'above' if run.is_upper else 'below'}"
    return f"{text} That multiple of column {i + 1} is then taken from $b$ in the {place}."


def _verdict(run: Study) -> str:
    result, name = run.result, "Back" if run.is_upper else "Forward"
    if (i := result.zero_at) is not None:
        entry = ("u" if run.is_upper else "l") + subscript(i, i)
        return f"{name} substitution stops in row {i + 1}: it would have to divide by ${entry}$ = 0."
    done = f"{name} substitution finds {counted(run.n, 'unknown')} in $n^2$ = {counted(result.flops, 'flop')}"
    if run.arithmetic.is_exact or run.error is None:
        return f"{done}, by rows or columns."
    return f"{done}, with a relative error of {in_words(run.accuracy, 2)}."


def trouble(run: Study) -> str:
    if (i := run.result.zero_at) is not None:
        if not run.singular.value:
            return f"The diagonal entry of row {i + 1} underflows to zero in {run.arithmetic.title}."
        if not run.singular.is_proven:
            return "A diagonal entry appears to be zero, which would make the matrix singular."
        return "A zero on the diagonal makes the matrix singular: no solution, or infinitely many."
    if not (all_finite(run.result.history[-1]) and all_finite(run.a)):
        return overflow_advice(run.arithmetic)
    if run.error is None:
        return "The matrix is too close to singular to check $x$, so no digit is marked as right."
    if run.arithmetic.is_exact or run.error <= _LARGE_LOSS * run.n * run.arithmetic.unit_roundoff:
        return ""
    if run.loss.is_magnified(_LARGE_LOSS / 2):
        return "Each unknown passes its rounding error on to the next, and this system magnifies it."
    return run.loss.words

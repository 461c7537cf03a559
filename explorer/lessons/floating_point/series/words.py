"""What the lesson on sums says."""

from fractions import Fraction
from functools import lru_cache

from explorer.lessons import statements
from explorer.lessons.lost_digits import marked
from explorer.model.certainty import in_words
from explorer.model.marks import Role
from explorer.model.numerals import counted, decimal, show
from explorer.model.panels import Cell
from explorer.model.scene import Value
from explorer.numerics.arithmetic import is_finite
from explorer.numerics.floating_point.series import Series
from explorer.numerics.floating_point.series_error import Sum
from explorer.numerics.formula import Formula

ORDERS = {"forward": "Forwards", "backward": "Backwards", "pairwise": "Pairwise", "kahan": "Kahan"}
COMPUTED, TRUE = "computed", "true"
_FACTORS = {"pairwise": r"(1 + \lceil \log_2 N \rceil)", "kahan": "4"}


def index(term: Formula) -> str:
    return "k" if term.is_constant else term.variable_latex


def formula(series: Series, order: str) -> str:
    """Nε is the bound's factor only while it is small."""
    factor = rf"\lesssim {_FACTORS.get(order, 'N')}\,\varepsilon"
    if order not in _FACTORS and series.count * series.arithmetic.unit_roundoff > 0.2:
        factor = r"\le ((1 + \varepsilon)^N - 1)"
    return rf"|\hat S - S| {factor} \sum |a_{{{index(series.term)}}}|"


def statement(series: Series, order: str) -> str:
    span = f"sum for ${index(series.term)}$ = {show(series.first)}, …, {show(series.first + series.count - 1)}"
    term, how = statements.formula(series.term, f"a_{{{index(series.term)}}} = "), ORDERS[order].lower()
    return statements.statement(term, span, how.replace("kahan", "Kahan’s method"), series.arithmetic.title)


@lru_cache(maxsize=8)
def cells(run: Sum, step: int) -> tuple[Cell, Cell]:
    """A total with its right digits marked, and the true one."""
    (total, true), digits = run.at(step), min(run.series.arithmetic.digits, 20)
    middle = sum(true.enclosure, Fraction()) / 2 if true.enclosure else true.value
    text = "≈ " * (not true.is_proven) + decimal(middle, min(digits + 2, 17))
    return marked(total, middle, digits), Cell(true.value, text=text, gives_away=TRUE)


def values(run: Sum, step: int) -> list[Value]:
    (total, true), (cell, true_cell), now = run.at(), cells(run, run.series.count - 1), cells(run, step)[0]
    is_exact = run.series.arithmetic.is_exact
    result = Value("sum", "Sum", total, Role.APPROXIMATION, text=cell.text, correct=cell.correct, gives_away=COMPUTED)
    return [
        result.so_far(now.value, "So far", text=now.text, correct=now.correct),
        Value("true", "True", true.value, text=true_cell.text, claim=true, gives_away=TRUE),
        Value.of("error", "Error", run.error, Role.ERROR, 3).known_from().giving_away(COMPUTED, TRUE),
        Value.of("bound", None if is_exact else "Bound", run.series.bound(run.order, total), digits=3),
        Value("lost", None, len(run.lost) if run.order in ("forward", "backward") else None),
        Value("stall", None, run.stall),
    ]


def sentence(run: Sum, step: int) -> str:
    series, k, (cell, true) = run.series, f"${index(run.series.term)}$", cells(run, step)
    if step < series.count - 1:
        i, j, _ = run.totals[step]
        if not step:
            return f"The sum starts with the term for {k} = {show(series.first + i)}, stored as {cell.text}."
        ending = " The new term is lost." * (step in run.lost)
        span = f"{show(series.first + i)} to {show(series.first + j - 1)}"
        return f"The terms for {k} = {span} come to {cell.text}; their true sum is {true.text}.{ending}"
    if not is_finite(cell.value):
        return f"A term or a total overflows in {series.arithmetic.title}, though the true sum is {true.text}."
    if series.arithmetic.is_exact:
        remark = " Irrational terms are rounded to 50 digits." * bool(run.error.value)
        return f"Fractions add without rounding, so every order gives the same sum.{remark}"
    if not run.error.value and not any(run.error.enclosure or ()):
        return f"The sum {cell.text} {'is' if run.error.is_proven else 'appears to be'} exact."
    digits = counted(cell.correct or 0, "correct digit").replace(
        "0 correct digits", "no correct digit", not cell.correct
    )
    result = f"{digits} and an error of {in_words(run.error, 2)}"
    if (run.condition or 0) > 100:
        return f"Cancellation: the terms’ sizes total about {show(run.condition, 2)} times the sum, which has {result}."
    if run.stall is not None and (cell.correct or 0) < min(series.arithmetic.digits, 20) - 1:
        return f"From {k} = {show(run.stall)} on, no term changes the total. It stays at {cell.text}, with {result}."
    return f"The sum of {counted(series.count, 'term')} is {cell.text}, with {result}."

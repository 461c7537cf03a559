"""What the lesson on difference quotients says."""

from fractions import Fraction

from explorer.lessons.function_checks import limit_notices
from explorer.lessons.integration.differences.study import COMPUTED, TRUE, Study
from explorer.lessons.lost_digits import marked
from explorer.model.certainty import in_words
from explorer.model.marks import Role
from explorer.model.numerals import decimal, fixed, show
from explorer.model.panels import Cell
from explorer.model.rounded import equal_to
from explorer.model.scene import Notice, Value
from explorer.numerics.arithmetic import is_finite, to_float
from explorer.numerics.arrays import Scalar
from explorer.numerics.proof.claim import Claim

FORMULAS = {
    "forward": r"\frac{f(x+h) - f(x)}{h} = f'(x) + \frac{h}{2} f''(\xi)",
    "central": r"\frac{f(x+h) - f(x-h)}{2h} = f'(x) + \frac{h^2}{6} f'''(\xi)",
    "richardson": r"\frac{4D(h/2) - D(h)}{3} = f'(x) - \frac{h^4}{480} f^{(5)}(\xi)",
    "second": r"\frac{f(x+h) - 2f(x) + f(x-h)}{h^2} = f''(x) + \frac{h^2}{12} f^{(4)}(\xi)",
}
METHODS = {"richardson": "extrapolated central differences", "second": "second difference"}


def derivative(found: Study) -> str:
    return "$f" + "'" * found.problem.scheme.derivative + "(x)$"


def cell(found: Study, value: Scalar) -> Cell:
    """With the digits marked that it shares with the derivative."""
    digits = min(found.problem.arithmetic.digits, 16)
    if found.true.value is None:
        return Cell(value, text=decimal(value, digits, zeros=True))
    return marked(value, found.problem.estimate, digits)


def values(found: Study) -> list[Value]:
    shown, order = cell(found, found.value), found.order
    digits = min(found.problem.arithmetic.digits + 2, 16)
    return [
        Value(
            "value",
            "Quotient",
            found.value,
            Role.APPROXIMATION,
            text=shown.text,
            correct=shown.correct,
            gives_away=COMPUTED,
        ),
        Value.of("true", derivative(found), found.true, digits=digits).giving_away(TRUE),
        Value.of("error", "Error", found.error, Role.ERROR, 3).giving_away(COMPUTED, TRUE),
        Value.of("bound", "Truncation bound", found.bound, digits=3),
        Value(
            "order", "Order of truncation", order, text=None if order is None else fixed(order, 2), claim=Claim(order)
        ),
        Value.of("truncation_error", None, Claim(found.truncation)),
        Value.of("rounding_error", None, Claim(found.rounding)),
    ]


def sentence(found: Study) -> str:
    name, used = derivative(found), found.problem.arithmetic
    if not is_finite(found.value):
        for x, y in found.samples:
            if not is_finite(y):
                return f"There is no quotient: in {used.title}, $f$ has no finite value at $x$ {equal_to(x)}."
        return f"There is no quotient: in {used.title} the divisor underflows to 0, or a result overflows."
    if found.true.value is None:
        return f"The quotient is {show(found.value)}, with nothing to compare it to. {found.true.reason}"
    if not found.error.value and not any(found.error.enclosure or ()):
        return f"The quotient {'equals' if found.error.is_proven else 'appears to equal'} {name}."
    start = f"The quotient misses {name} by {in_words(found.error, 2)}"
    if found.samples[0][0] == found.samples[-1][0]:
        return f"{start}: $h$ is too small to change $x$ in {used.title}."
    if found.rounding > 5 * found.truncation:
        return (
            f"{start}, {'mostly' if found.truncation else 'apparently all'} from rounding, which a small $h$ magnifies."
        )
    if found.truncation > 5 * found.rounding:
        order = found.order or 0
        gain = f" Halving $h$ divides that part by about {show(2**order, 2)}." if 0 < order < 99 else ""
        return f"{start}, {'mostly' if found.rounding else 'all'} from truncation.{gain}"
    if not found.truncation + found.rounding > 0:
        return f"{start}."
    truncation, rounding = show(found.truncation, 2), show(found.rounding, 2)
    return f"{start}. Truncation (about {truncation}) and rounding (about {rounding}) both count."


def notices(found: Study) -> list[Notice]:
    places = [to_float(found.problem.x + Fraction(p) * found.h) for p in found.problem.scheme.places]
    listed = limit_notices(found.problem.f, places)
    if found.true.value is None:
        return [Notice("warning", f"There is no true value. {found.true.reason}"), *listed]
    if not all(is_finite(y) for _, y in found.samples):
        return [Notice("warning", "Choose $x$ and $h$ so that $f$ has a value at every point of the quotient.")]
    return [Notice("info", f"The bound does not apply. {found.bound.reason}")] * (found.bound.value is None) + listed

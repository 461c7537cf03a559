"""What the Hermite lesson says about its curve, its table and its error."""

import math

from explorer.lessons.function_checks import limit_notices
from explorer.lessons.interpolation.hermite.study import Miss, Study
from explorer.lessons.interpolation.triangle import Place, Triangle, datum, listed
from explorer.model.marks import Role
from explorer.model.markup import plain
from explorer.model.numerals import counted, decimal, show
from explorer.model.scene import Notice, Value
from explorer.numerics.arithmetic import to_float
from explorer.numerics.interpolation.hermite import Curve, HermitePieces

ERROR_FORMULA = r"f(x) - H(x) = \frac{f^{(2n)}(\xi)}{(2n)!} \prod_{i=1}^{n} (x - x_i)^2"
ERROR_ON_A_PIECE = r"f(x) - H(x) = \frac{f^{(4)}(\xi)}{4!} (x - x_i)^2 (x - x_{i+1})^2"
_LONGEST_FORM = 85


def curve_sentence(curve: Curve) -> str:
    if isinstance(curve, HermitePieces):
        return "Two values and two slopes fix the cubic on each gap, so $H'$ is continuous too."
    if (n := len(curve.x)) == 1:
        return "One value and one slope fix a straight line, the tangent."
    return f"{counted(n, 'value')} and {counted(n, 'slope')} fix one polynomial of degree at most {2 * n - 1}."


def table_sentence(triangle: Triangle, place: Place, clicked: bool, in_pieces: bool) -> str:
    first, last = place
    count = len(triangle.nodes)
    if last - first == count - 1:
        form, ends = triangle.newton_form(place), [datum(node) for node in triangle.nodes[[0, -1]]]
        lead = f"From {ends[0]} to {ends[1]}, the top edge" if in_pieces else "The top edge"
        if len(plain(form)) <= _LONGEST_FORM:
            return f"{lead} gives $H$ = {form}."
        rest = "; step back for the earlier columns" if triangle.is_wide else ", which meets every value and slope"
        return f"{lead} holds the {count} coefficients of $H${rest}."
    if first == last:
        return "Each node is written twice, as $z_{2i-1} = z_{2i} = x_i$, and so is its value."
    if triangle.nodes[first] == triangle.nodes[last]:
        name = f"$f[{listed(place, 'z')}]$"
        return f"The quotient for {name} would be 0/0. Its limit is the slope there, {triangle.text(place)}."
    if first == 0 and not clicked:
        met = "slope" if last % 2 else "value"
        return f"{triangle.quotient(place, 'z')}. With this coefficient the curve meets one more {met}."
    return f"{triangle.quotient(place, 'z')}, the leading coefficient of the polynomial on those rows."


def error_sentence(n: int, order: int, factor: float, miss: Miss | None) -> str:
    derivative = f"$f^{{({order})}}$"
    if miss is None:
        return (
            f"For a smooth $f$ with these data, the error is {derivative} somewhere times a factor that reaches "
            f"{show(factor, 3)}. Type a formula to measure it."
        )
    error, bound, floor = miss.largest, miss.bound, miss.floor
    if not math.isfinite(error):
        return "The error has no finite maximum here, and the formula does not apply."
    if error <= floor or bound < floor:
        return "The error is no larger than the rounding of the values and slopes can cause."
    measured = f"With {counted(n, 'node')}, $H$ misses $f$ by {show(error, 3)}."
    if not math.isfinite(bound):
        return f"{measured} There is no bound, because {derivative} is not continuous and finite here."
    size = f"$|{derivative.strip('$')}|$"
    if bound > 20 * error:
        return f"{measured} The bound, {show(bound, 3)}, takes the largest {size} for every $x$."
    return f"{measured} The largest {size} gives the bound {show(bound, 3)}."


def error_values(miss: Miss) -> list[Value]:
    text = "rounding" if miss.largest <= miss.floor < math.inf else show(miss.largest, 3)
    return [
        Value("max_error", "Largest error", miss.largest, Role.ERROR, text=text),
        Value("bound", "Its bound", miss.bound, Role.GUIDE, digits=3),
    ]


def values(study: Study) -> list[Value]:
    form = study.form
    return [
        Value("value", r"$H(\bar x)$", to_float(form.value), Role.APPROXIMATION, text=decimal(form.value)),
        Value("exact_value", None, form.value if study.is_exact else None),
        Value("coefficients", None, [to_float(coefficient) for coefficient in form.coefficients]),
        Value("degree", "Degree at most", 2 * len(study.tabled) - 1),
    ]


def notices(study: Study) -> list[Notice]:
    notices = limit_notices(study.f, study.curve.x) if study.f else []
    if study.overflows:
        notices.append(Notice("error", "The curve overflows. Move the closest nodes apart, or ease the slopes."))
    return notices

"""What the Hermite lesson says about its curve, its table and its error."""

import math
from dataclasses import replace

from explorer.lessons import statements
from explorer.lessons.book_numbers import as_factor
from explorer.lessons.function_checks import limit_notices
from explorer.lessons.interpolation import stated
from explorer.lessons.interpolation.hermite.error import Miss
from explorer.lessons.interpolation.hermite.study import Study, counts_of
from explorer.lessons.interpolation.triangle import Place, Triangle, datum, listed
from explorer.model.certainty import in_words
from explorer.model.marks import Role
from explorer.model.markup import plain
from explorer.model.numerals import counted, decimal
from explorer.model.scene import Notice, Value
from explorer.numerics.arithmetic import to_float
from explorer.numerics.interpolation.claims import is_missing, why_no_bound
from explorer.numerics.interpolation.hermite import Curve, HermitePieces, conditions, is_doubled
from explorer.numerics.proof.claim import Claim

ERROR_FORMULA = r"f(x) - H(x) = \frac{f^{(2n)}(\xi)}{(2n)!} \prod_{i=1}^{n} (x - x_i)^2"
ERROR_ON_A_PIECE = r"f(x) - H(x) = \frac{f^{(4)}(\xi)}{4!} (x - x_i)^2 (x - x_{i+1})^2"
CONDITIONS = r"H^{(k)}(x_i) = f^{(k)}(x_i) \quad \mathrm{for\ each\ given}\ k"
CONFLUENT = r"f[x_i, …, x_i] = \frac{f^{(k)}(x_i)}{k!} \quad \mathrm{on}\ k + 1\ \mathrm{copies}"
_ERROR_OF_ANY_ORDER = r"f(x) - H(x) = \frac{f^{(m)}(\xi)}{m!} \prod_{i=1}^{m} (x - z_i)"
_LONGEST_FORM, _LONGEST_DATA = 85, 60


def statement(study: Study) -> str:
    method = "cubic Hermite pieces" if study.in_pieces else "Hermite’s polynomial"
    return stated.statement(_data(study), method, study.at)


def _data(study: Study) -> str:
    data, counts = study.data, counts_of(study.data)
    most, given = int(counts.max()), "slopes" if (counts == 2).all() else counted(int((counts - 1).sum()), "derivative")
    if study.f:
        return f"{stated.data(data, study.f)}, with {given}"
    if counts.sum() <= 12 and most <= 4:
        rows = (
            ", ".join(statements.number(data.entry(i, j)) for j in range(count + 1)) for i, count in enumerate(counts)
        )
        if len(listed := ", ".join(f"({row})" for row in rows)) <= _LONGEST_DATA:
            names = ", ".join("y" + "'" * k for k in range(most))
            return f"$(x, {names})$ = {listed}"
    return f"{stated.data(data)}, with {given}"


def error_formula(curve: Curve) -> str:
    if isinstance(curve, HermitePieces):
        return ERROR_ON_A_PIECE
    return ERROR_FORMULA if is_doubled(curve) else _ERROR_OF_ANY_ORDER


def curve_sentence(curve: Curve) -> str:
    if isinstance(curve, HermitePieces):
        return "Two values and two slopes fix the cubic on each gap, so $H'$ is continuous too."
    n, m = len(curve.x), conditions(curve)
    if not is_doubled(curve):
        kind = "Taylor’s polynomial" if n == 1 else "one polynomial"
        data = f"{counted(n, 'value')} and {counted(m - n, 'derivative')}"
        return f"With {data}, the data fix {kind} of degree at most {m - 1}."
    if n == 1:
        return "One value and one slope fix a straight line, the tangent."
    return f"{counted(n, 'value')} and {counted(n, 'slope')} fix one polynomial of degree at most {2 * n - 1}."


def table_sentence(triangle: Triangle, place: Place, clicked: bool, in_pieces: bool) -> str:
    first, last = place
    count, z = len(triangle.nodes), list(triangle.nodes)
    if last - first == count - 1:
        form, ends = triangle.newton_form(place), [datum(node) for node in triangle.nodes[[0, -1]]]
        lead = f"From {ends[0]} to {ends[1]}, the top edge" if in_pieces else "The top edge"
        if len(plain(form)) <= _LONGEST_FORM:
            return f"{lead} gives $H$ {triangle.form_sign(place)} {form}."
        rest = "; step back for the earlier columns" if triangle.is_wide else ", which meets all the data"
        return f"{lead} holds the {count} coefficients of $H${rest}."
    if first == last and any(z.count(node) != 2 for node in z):
        return "Each node is written once for each of its data, with its value beside every copy."
    if first == last:
        return "Each node is written twice, as $z_{2i-1} = z_{2i} = x_i$, and so is its value."
    if triangle.nodes[first] == triangle.nodes[last]:
        name = f"$f[{listed(place, 'z')}]$"
        if (k := last - first) > 1:
            given = datum(triangle[place] * math.factorial(k), triangle.digits)
            limit = f"$f^{{({k})}}/{k}!$ = {as_factor(given)} / {math.factorial(k)}"
            return f"The quotient for {name} would be 0/0. Its limit is {limit} {triangle.result(place)}."
        return f"The quotient for {name} would be 0/0. Its limit is the slope there, {triangle.text(place)}."
    if first == 0 and not clicked:
        met = ("value", "slope", "derivative")[min(last - z.index(z[last]), 2)]
        return f"{triangle.quotient(place, 'z')}. With this coefficient the curve meets one more {met}."
    return f"{triangle.quotient(place, 'z')}, the leading coefficient of the polynomial on those rows."


def error_sentence(n: int, order: int, factor: Claim, miss: Miss | None) -> str:
    derivative = f"$f^{{({order})}}$"
    if miss is None:
        return (
            f"For a smooth $f$ with these data, the error is {derivative} somewhere times a factor that reaches "
            f"{in_words(factor)}. Type a formula to measure it."
        )
    error, bound = miss.largest, miss.bound
    if error.value == math.inf and error.is_proven and not error.enclosure:
        return f"{error.reason} So is the error, and the formula does not apply."
    if not math.isfinite(error.value):
        return "The error appears to be unbounded, or too large for double precision."
    if _is_rounding(miss):
        return "The error appears to be no larger than the rounding of the values and slopes can cause."
    measured = f"With {counted(n, 'node')}, $H$ misses $f$ by {in_words(error)}."
    if not math.isfinite(bound.value):
        return f"{measured} There is no bound to give. {why_no_bound(bound)}"
    if error.is_proven and miss.sampled[0] > 2 * error.value:
        return f"{measured} The bound is {in_words(bound)}. The error that is drawn is mostly rounding."
    size = f"$|{derivative.strip('$')}|$"
    if bound.value > 20 * error.value:
        return f"{measured} The bound, {in_words(bound)}, takes the largest {size} for every $x$."
    return f"{measured} The largest {size} gives a bound of {in_words(bound)}."


def _is_rounding(miss: Miss) -> bool:
    return not miss.largest.is_proven and miss.largest.value <= miss.floor < math.inf


def error_values(miss: Miss) -> list[Value]:
    error = Value.of("max_error", "Largest error", miss.largest, Role.ERROR, 3).giving_away("$H$", "error")
    bound = Value.of("bound", "Its bound", miss.bound, Role.GUIDE, 3).giving_away("bound")
    return [
        replace(error, text="rounding") if _is_rounding(miss) else error,
        replace(bound, text="none") if is_missing(miss.bound) else bound,
    ]


def values(study: Study) -> list[Value]:
    form = study.form
    return [
        Value("value", r"$H(\bar x)$", to_float(form.value), Role.APPROXIMATION, text=decimal(form.value, 10))
        .known_from()
        .giving_away("$H$"),
        Value("slope", r"$H'(\bar x)$", study.slope, Role.APPROXIMATION, digits=10).known_from().giving_away("$H$"),
        Value("exact_value", None, form.value if study.is_exact else None),
        Value("coefficients", None, [to_float(coefficient) for coefficient in form.coefficients]),
        Value("degree", "Degree at most", int(counts_of(study.tabled).sum()) - 1),
    ]


def chosen(found: list[Value], view: str, has_formula: bool) -> list[Value]:
    """A formula brings more values than a slide has room for, so each view labels its own."""
    left_out = ("degree", "slope", "f_value") if view == "error" else ("degree",)
    secrets = {"true_error": ("$H$", "error"), "bound_at": ("bound",)} if view == "error" else {}
    found = [value.giving_away(*secrets[value.name]) if value.name in secrets else value for value in found]
    return [replace(value, label=None) if has_formula and value.name in left_out else value for value in found]


def notices(study: Study) -> list[Notice]:
    notices = limit_notices(study.f, study.curve.x) if study.f else []
    if study.overflows:
        notices.append(Notice("error", "The curve overflows. Move the closest nodes apart, or ease the slopes."))
    return notices

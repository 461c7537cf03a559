"""What the lesson says about an entry of its table, or a bracket of Horner's scheme."""

from explorer.lessons.interpolation.divided_differences.study import MOST_EXACT_NODES, Study, is_short
from explorer.lessons.interpolation.sizes import MOST_NODES
from explorer.lessons.interpolation.triangle import Place, datum, difference, listed, right_digits
from explorer.lessons.interpolation.typed_points import doubt_of_degree
from explorer.model.certainty import in_words
from explorer.model.marks import Role
from explorer.model.markup import plain
from explorer.model.numerals import counted, decimal
from explorer.model.rounded import equal_to
from explorer.model.scene import LAST, Notice, Value
from explorer.numerics.arithmetic import Arithmetic, is_finite, to_float, to_floats
from explorer.numerics.arrays import Scalar
from explorer.tabular.grid import Grid

_LONGEST_FORM = 100
RESULT = ("$p$", "$p = q_1$")
"""The legend entries of the whole polynomial."""
NEWTON = r"f[x_i, …, x_k] = \frac{f[x_{i+1}, …, x_k] - f[x_i, …, x_{k-1}]}{x_k - x_i}"
NEVILLE = r"P_{i…k} = P_{i…k-1} + \frac{\bar x - x_i}{x_k - x_i}(P_{i+1…k} - P_{i…k-1})"
SWITCHED = Notice(
    "info",
    "The arithmetic was switched to double, since the earlier one cannot take so many points, or such long ones.",
)
_MOST_SHORT_NODES = 100


def size_trouble(points: Grid, at: Scalar | None, arithmetic: Arithmetic) -> str:
    """Why these points are too much for this arithmetic, or nothing."""
    most = MOST_NODES if arithmetic.is_hardware else MOST_EXACT_NODES if arithmetic.is_exact else _MOST_SHORT_NODES
    if len(points) > most:
        return f"In {arithmetic.title} the table takes at most {most} points; choose double for these."
    if arithmetic.is_exact and not is_short(points, at):
        return "The fractions would grow too long; choose double, or give numbers with fewer digits."
    return ""


def method(study: Study) -> str:
    horner = "Horner in powers of $x$" if study.monomial else "Horner on Newton’s form"
    return {"newton": "Newton’s table", "neville": "Neville’s table", "horner": horner}[study.scheme]


def newton_sentence(study: Study, place: Place, clicked: bool) -> str:
    (first, last), n, triangle = place, len(study.points), study.triangle
    is_whole = last - first == n - 1
    if is_whole and not all(map(is_finite, study.coefficients)):
        return f"The table breaks down in {study.arithmetic.title}. The curve is the true polynomial."
    if is_whole and (right := study.first_lost) is not None:
        return f"In {study.arithmetic.title}, cancellation leaves no right digit in the coefficient of order {right}."
    if is_whole and study.arithmetic.is_exact and (degree := study.degree) < n - 1:
        lie = "lie" if study.points.is_rational else "appear to lie"
        return f"The points {lie} on a polynomial of degree {degree}, so every difference above order {degree} is 0."
    if clicked or is_whole:
        form, lead = triangle.newton_form(place), f"The edge from $f_{{{first + 1}}}$" if first else "The top edge"
        if len(plain(form)) > _LONGEST_FORM:
            return f"{triangle.quotient(place)}. {lead} holds the coefficients."
        name = "$p$" if is_whole else rf"$P_{{{last - first}}}(f \,|\, {listed(place)})$"
        return f"{lead} gives {name} {triangle.form_sign(place)} {form}."
    if first == last:
        return "The table starts from the values, $f[x_i] = f_i$. The first of them is the polynomial of degree 0."
    if first == 0:
        return f"{triangle.quotient(place)}. With this coefficient the curve meets one more point."
    return f"{triangle.quotient(place)}, the leading coefficient of the polynomial on those nodes."


def neville_sentence(study: Study, place: Place) -> str:
    (i, k), triangle = place, study.triangle
    if i == k:
        return r"A polynomial of degree 0 has its point’s value everywhere, so at $\bar x$ too."
    at, left, right = (datum(x, triangle.digits) for x in (study.at.exact, *triangle.nodes[[i, k]]))
    upper, lower = triangle.text((i, k - 1)), triangle.text((i + 1, k))
    return (
        f"At {at}, the polynomial on ${listed(place)}$ is {upper} + ({difference(at, left)}) / "
        f"({difference(right, left)}) · ({difference(lower, upper)}) {triangle.result(place)}."
    )


def horner_sentence(study: Study, step: int) -> str:
    (a, _, nested), n, digits = study.nested, len(study.points), min(study.arithmetic.digits, 6)
    i, result = n - 1 - step, equal_to(nested.brackets[step], text=datum(nested.brackets[step], digits))
    if not step:
        return f"The innermost bracket is the last coefficient: $q_{{{n}}}$ {result}."
    before, times, plus = (datum(v, digits) for v in (nested.brackets[step - 1], study.factors[i], a[i]))
    product = f"{before} · {f'({times})' if times.startswith('−') else times}"
    sentence = rf"$q_{{{i + 1}}}(\bar x)$ = {product} {'−' if a[i] < 0 else '+'} {plus.lstrip('−')} {result}."
    return sentence if i else rf"{sentence} That is $p(\bar x)$, after only {counted(n - 1, 'multiplication')}."


def values(study: Study, has_formula: bool) -> list[Value]:
    value, true, points, coefficients = study.value, study.true.value, study.points, study.coefficients
    digits, rounds = min(study.arithmetic.digits, 10), not study.arithmetic.is_exact
    text, correct = datum(value, digits, longest=7), right_digits(value, true, digits)
    true_text = decimal(true, max(digits, 6))
    claim = study.true_value
    true = claim.value
    if not rounds:
        value, coefficients = true, coefficients if points.is_rational else to_floats(coefficients)
    results = [
        Value("value", r"$p(\bar x)$", value, Role.APPROXIMATION, text=text, correct=correct),
        Value("coefficients", None, coefficients),
        Value("true_value", "Without rounding" if rounds else None, true, text=true_text, claim=claim),
        Value("error", "Rounding error" if rounds else None, to_float(study.error), Role.ERROR, digits=2),
        Value("degree", None if has_formula else "Degree", study.degree, claim=doubt_of_degree(points, study.degree)),
    ]
    return [result.known_from().giving_away(*RESULT) for result in results]


def notices(study: Study) -> list[Notice]:
    nodes, title = study.newton.nodes, study.arithmetic.title
    if all(map(is_finite, nodes)) and len(set(nodes)) < len(nodes):
        return [Notice("error", f"In {title} two nodes are the same number, so the table divides by zero.")]
    if not is_finite(study.value):
        return [Notice("error", f"The numbers leave the range of {title}.", from_step=LAST)]
    true, size = study.true.value, abs(study.points.exact[:, 1]).max()
    if not is_short(study.points) and study.error > max(abs(true), size) / 1000:
        text = rf"Rounding in {title} spoils $p(\bar x)$. The true value is {in_words(study.true_value, 6)}."
        return [Notice("warning", text, from_step=LAST, gives_away=RESULT)]
    return []

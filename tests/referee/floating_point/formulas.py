"""The lesson cancellation, against a second evaluator that rounds each operation."""

import ast
import math
import operator
import re
from decimal import ROUND_DOWN, ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import mpmath as mp
import numpy as np

from tests.referee import number
from tests.referee.floating_point.rounding import fl, fraction, system_of

_DIGITS = 450
_OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}
_OPERATORS |= {ast.Pow: operator.pow, ast.USub: operator.neg}
_FUNCTIONS = [
    "sin",
    "cos",
    "tan",
    "exp",
    "ln",
    "sqrt",
    "atan",
    "tanh",
    "sinh",
    "cosh",
    "atanh",
    "acos",
    "log1p",
    "expm1",
]
_IN_NUMPY = {"ln": "log", "atan": "arctan", "atanh": "arctanh", "acos": "arccos"}
_ARITHMETICS = [1, 2, 3, 4, 4, 6, 6, 8, 12, 60, "half", "single", "double"]
# f, a rewriting, whether that is the same function, and the powers of ten of x.
_PAIRS = [
    ("1 - cos(K*x)", "2*sin(K*x/2)^2", True, (-9, 0)),
    ("1 - cos(x)", "x^2/2", False, (-9, 0)),
    ("sqrt(x + K) - sqrt(x)", "K/(sqrt(x + K) + sqrt(x))", True, (0, 12)),
    ("(exp(K*x) - 1)/x", "expm1(K*x)/x", True, (-18, 0)),
    ("ln(1 + K*x)", "log1p(K*x)", True, (-18, 0)),
    ("sqrt(x^2 + K)", None, None, (0, 22)),
    ("x^2/K", None, None, (-24, 0)),
    ("x - sin(x)", None, None, (-9, 0)),
    ("1 - tanh(x)", None, None, (0, 1)),
    ("(x + K) - x", None, None, (0, 18)),
    ("exp(-K*x)", None, None, (0, 7)),
    ("exp(x)/exp(x - K)", None, None, (0, 7)),
    ("atanh(1 - x)", None, None, (-9, -1)),
    ("cos(K*x)", None, None, (-60, 9)),
    ("1/(x - K) - 1/x", None, None, (0, 9)),
    ("sqrt(K - x)", None, None, (-1, 1)),
]


class Row(NamedTuple):
    computed: Any
    true: Any
    unrounded: Any
    """The operation's exact result on its computed operands."""
    operands: list

    @property
    def error(self):
        if not mp.isfinite(self.computed) or not self.true:
            return mp.inf if self.computed else mp.mpf(0)
        error = abs(self.computed / self.true - 1)
        return error if error > mp.mpf(10) ** (50 - _DIGITS) else mp.mpf(0)


def _real(function, *operands):
    try:
        value = function(*operands)
    except ZeroDivisionError:
        return mp.nan
    is_pole = mp.isinf(value) and all(map(mp.isfinite, operands))
    return mp.nan if is_pole or isinstance(value, mp.mpc) else value


def _rounded(value, arithmetic):
    if not value or not mp.isfinite(value):
        return value
    if abs(mp.mag(value)) > 4000:
        return mp.sign(value) * mp.inf if abs(value) > 1 else mp.mpf(0)
    # Through decimals, since a binary number just misses a decimal tie.
    return number(
        fl(Fraction(mp.nstr(value, 300)) if isinstance(arithmetic, int) else fraction(value), *system_of(arithmetic))
    )


def _row(text, x, arithmetic):
    def visit(node):
        if isinstance(node, ast.Name | ast.Constant):
            true = x if isinstance(node, ast.Name) else mp.mpf(str(node.value))
            return Row(_rounded(true, arithmetic), true, true, [])
        if isinstance(node, ast.Call):
            name, operands = node.func.id, [visit(node.args[0])]
            function, in_doubles = getattr(mp, name), getattr(np, _IN_NUMPY.get(name, name))
        else:
            function = in_doubles = _OPERATORS[type(node.op)]
            operands = [visit(u) for u in ([node.left, node.right] if isinstance(node, ast.BinOp) else [node.operand])]
            if function is operator.pow:
                function = in_doubles = lambda u: u**node.right.value
                operands = operands[:1]
        true, unrounded = (_real(function, *(u[k] for u in operands)) for k in (1, 0))
        if function is operator.sub and abs(true) < abs(operands[0].true) * mp.mpf(10) ** (20 - _DIGITS):
            true = mp.mpf(0)
        if arithmetic == "double" or mp.isnan(unrounded):
            with np.errstate(all="ignore"):
                computed = mp.mpf(float(in_doubles(*(np.float64(u.computed) for u in operands))))
            return Row(computed if arithmetic == "double" or mp.isinf(computed) else mp.nan, true, unrounded, operands)
        return Row(_rounded(unrounded, arithmetic), true, unrounded, operands)

    return visit(ast.parse(text.replace("^", "**"), mode="eval").body)


def _as_double(x):
    """A result holds doubles, so what lies beyond them arrives as 0 or inf."""
    return mp.mpf(float(x))


def _has_exact_terms(row):
    is_harmless = len(row.operands) == 2 and not any(u.error for u in row.operands)
    return is_harmless or any(map(_has_exact_terms, row.operands))


def _judge_cause(trial, row, arithmetic):
    said, (base, digits, emin, *_) = trial.result["sentence"], system_of(arithmetic)
    trial.verdict(row.error > mp.mpf(base) ** (1 - digits) / 2, "the culprit has no more than a rounding error")
    if "cancels digits" in said:
        trial.verdict(sum(abs(u.true) for u in row.operands) > 2 * abs(row.true), "nothing cancels")
    if "cancels digits" in said or "magnifies" in said:
        trial.verdict(abs(row.unrounded - row.true) > abs(row.computed - row.unrounded), "the error is its own")
    if "overflows" in said:
        trial.verdict(mp.isinf(row.computed) and mp.isfinite(row.unrounded), "no overflow")
    if "underflows" in said:
        trial.verdict(0 < abs(row.unrounded) < mp.mpf(base) ** emin, "no underflow")


def _judge(trial, f, g, is_same, text, x, arithmetic):
    values = trial.compute("cancellation", f=f, g=g, x=text, arithmetic=arithmetic)
    said, row = trial.result["sentence"], _row(f, x, arithmetic)
    if mp.isnan(row.true):
        trial.verdict(values["true"] == "nan" and "finite true value" in said, "f has no value")
        return
    trial.verdict("has no finite" not in said, f"f is {mp.nstr(row.true)}")
    if math.isfinite(computed := float(row.computed)):
        trial.verdict(values["computed"] == computed, f"the arithmetic gives {computed}")
    trial.value("true", _as_double(row.true), 1e-15)
    trial.value("relative_error", _as_double(row.error))
    if 1e-300 < row.error * abs(row.true) < 1e300:
        trial.value("absolute_error", abs(row.computed - row.true))
    trial.smooth("true", "relative_error")
    trial.verdict("is exact" not in said or row.error == 0, "it is not exact")
    trial.verdict("No single operation" not in said or row.error > 0, "it is exact")
    if trial.is_proven("correct_digits") and "finite true value" not in said:
        right, most = values["correct_digits"], int(re.search(r"of (\d+) digit", said)[1])
        trial.verdict(right == 0 or row.error <= mp.mpf(10) ** (1 - right), "too many digits are called right")
        trial.verdict(right >= most - 1 or row.error > mp.mpf(10) ** (-right - 2), "too few digits are called right")
    if "carry no error" in said:
        trial.verdict(_has_exact_terms(row), "the terms carry an error")
    if values["culprit"] and trial.is_proven("true"):
        _judge_cause(trial, _row(values["culprit"], x, arithmetic), arithmetic)
    if g:
        trial.value("rewritten_error", _as_double(_row(g, x, arithmetic).error))
        trial.verdict(("same function" in trial.words) != is_same, "whether g is f")


def _point(rng, powers):
    text = f"{rng.randint(10, 10 ** rng.randint(2, 6) - 1)}"
    text = f"{text[0]}.{text[1:]}e{rng.randint(*powers)}"
    return (f"{text}*pi/3", mp.mpf(text) * mp.pi / 3) if rng.random() < 0.2 else (text, mp.mpf(text))


def cancelling(rng, trial):
    f, g, is_same, powers = rng.choice(_PAIRS)
    constant = str(rng.randint(1, 99) / 10)
    f, g = f.replace("K", constant), g and g.replace("K", constant)
    with mp.workdps(_DIGITS):
        _judge(trial, f, g, is_same, *_point(rng, powers), rng.choice(_ARITHMETICS))


def composed(rng, trial):
    def term():
        inner = rng.choice(["x", "x", f"x + {rng.randint(1, 30) / 10}", "x^2", "-x"])
        return rng.choice([f"{rng.choice(_FUNCTIONS)}({inner})", f"({inner})", str(rng.randint(1, 3))])

    f = f"{rng.choice(_FUNCTIONS)}(x) {rng.choice('---+*/')} {term()}"
    with mp.workdps(_DIGITS):
        _judge(trial, f, None, None, *_point(rng, (-8, 0)), rng.choice(_ARITHMETICS))


def _expression(rng, depth, leaf, operations):
    """Text, and its values by each of the tables of operations. `leaf` gives those of a numeral."""
    if not depth:
        text = f"{rng.randint(1, 10 ** rng.randint(1, 6))}e{rng.randint(-5, 0)}"
        return text, leaf(text)
    (left, u), (right, v) = (_expression(rng, rng.randrange(depth), leaf, operations) for _ in "uv")
    sign = rng.choice("+--*/" if all(v) else "+-*")
    return f"({left} {sign} {right})", [table[sign](*pair) for table, *pair in zip(operations, u, v, strict=True)]


_PLAIN = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


def without_x(rng, trial):
    digits, chops = rng.randint(1, 8), rng.random() < 0.75
    short = Context(digits, ROUND_DOWN if chops else ROUND_HALF_UP)
    table = {"+": short.add, "-": short.subtract, "*": short.multiply, "/": short.divide}
    text, (computed, true) = _expression(rng, 3, lambda u: [short.plus(Decimal(u)), Fraction(u)], [table, _PLAIN])
    values = trial.compute("cancellation", f=text, arithmetic=f"{digits} {'chop' if chops else 'round'}")
    trial.verdict(values["computed"] == float(computed), f"decimal gives {computed}")
    trial.value("true", true, 1e-15)
    trial.value("absolute_error", error := abs(Fraction(computed) - true))
    if true:
        trial.value("relative_error", error / abs(true))
    trial.smooth("true", "absolute_error")


def by_machine(rng, trial):
    name, kind = rng.choice([("half", np.float16), ("single", np.float32), ("double", np.float64)])

    def leaf(text):
        return [kind(float(fl(Fraction(text), *system_of(name)))), Fraction(text)]

    with np.errstate(all="ignore"):
        text, (computed, _) = _expression(rng, 3, leaf, [_PLAIN, _PLAIN])
    values, bits = trial.compute("ieee", x=text, format=name), computed.tobytes()[::-1].hex().upper()
    trial.verdict(values["computed"] == "nan" if np.isnan(computed) else values["computed_hex"] == bits, f"not {bits}")
    trial.verdict(("A machine" in trial.words) == (values["hex"] != bits), "the notice")

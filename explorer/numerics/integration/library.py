"""The methods of integration for homework: plain functions and numbers in, a frozen result out."""

import math
from collections.abc import Callable

import numpy as np

from explorer.numerics import given
from explorer.numerics.errors import InputError
from explorer.numerics.integration.adaptive import Adaptation, adaptive_simpson
from explorer.numerics.integration.composite import RULES, Quadrature, composite, panel_rule
from explorer.numerics.integration.newton_cotes import InterpolatoryRule, newton_cotes
from explorer.numerics.integration.placement import equal_ends
from explorer.numerics.integration.quotients import SCHEMES
from explorer.numerics.integration.romberg import MOST_LEVELS, Extrapolation, romberg


def integrate(
    f: Callable[[float], float], a: float, b: float, rule: str = "simpson", panels: int = 8, n: int = 2
) -> Quadrature:
    """The rule on each of these equal panels. Only "gauss" uses n, its number of nodes in a panel."""
    chosen = panel_rule(given.choice("rule", rule, RULES), given.whole("n", n, 1, 100))
    ends = equal_ends(*_interval(a, b), given.whole("panels", panels, 1, 1_000_000))
    with np.errstate(all="ignore"):
        result = composite(given.function("f", f), ends, chosen)
    if (failed := result.x[~np.isfinite(result.y)]).size:
        raise InputError(f"f has no finite value at the node x = {failed[0]:g}; choose a rule or panels that avoid it.")
    return result


def integrate_adaptively(f: Callable[[float], float], a: float, b: float, tol: float = 1e-8) -> Adaptation:
    """Adaptive Simpson. Its status is "converged" if the estimated error of every panel meets its share of tol."""
    if (tol := given.real("tol", tol)) <= 0:
        raise InputError("Give a positive tol.", parameter="tol")
    checked = given.function("f", f)
    return adaptive_simpson(lambda x: float(checked(np.array(x))), *_interval(a, b), tol)


def integrate_romberg(f: Callable[[float], float], a: float, b: float, levels: int = 5) -> Extrapolation:
    """Romberg's table with this many rows."""
    with np.errstate(all="ignore"):
        result = romberg(given.function("f", f), *_interval(a, b), given.whole("levels", levels, 1, MOST_LEVELS))
    if not math.isfinite(result.value):
        raise InputError("A trapezoid sum is not finite; choose an interval on which f is, the ends included.")
    return result


def difference_quotient(f: Callable[[float], float], x: float, h: float, scheme: str = "central") -> float:
    """f′(x) by the forward, central or richardson scheme, or f″(x) by the one named second."""
    quotient = SCHEMES[given.choice("scheme", scheme, SCHEMES)].quotient
    if (h := given.real("h", h)) <= 0:
        raise InputError("Give a positive h.", parameter="h")
    with np.errstate(all="ignore"):
        value = float(quotient(given.function("f", f), given.real("x", x), np.float64(h)))
    if not math.isfinite(value):
        raise InputError("The quotient has no finite value; choose x and h so that f has one at each place.")
    return value


def newton_cotes_rule(n: int, closed: bool = True) -> InterpolatoryRule:
    """The n equidistant nodes in [0, 1] and their weights, as fractions."""
    return newton_cotes(given.whole("n", n, 2 if closed else 1, 100), closed=closed)


def _interval(a: float, b: float) -> tuple[float, float]:
    a, b = given.real("a", a), given.real("b", b)
    if not 0 < b - a < math.inf:
        raise InputError("Give a less than b, and less than 1e308 from it.", parameter="b")
    return a, b

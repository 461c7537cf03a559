"""One rule on each panel of a partition (§4.2), with its error bound. Errors are integral minus rule."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from explorer.numerics.arithmetic import DOUBLE
from explorer.numerics.arrays import Floats, Function
from explorer.numerics.formula import Formula
from explorer.numerics.integration.gauss import gauss_legendre
from explorer.numerics.integration.newton_cotes import newton_cotes
from explorer.numerics.integration.placement import snapped
from explorer.numerics.interpolation.polynomial_bounds import derivative_size
from explorer.numerics.proof.effort import remembered

RULES = {
    "midpoint": "Midpoint",
    "trapezoid": "Trapezoid",
    "simpson": "Simpson",
    "three-eighths": "Three-eighths",
    "boole": "Boole",
    "gauss": "Gauss",
}
_NODE_COUNTS = {"midpoint": 1, "trapezoid": 2, "simpson": 3, "three-eighths": 4, "boole": 5}


@dataclass(frozen=True, eq=False)
class PanelRule:
    """On [0, 1]. Its error on a panel of width h is `constant` · h^(order+1) · f^(order)(ξ)."""

    nodes: Floats
    weights: Floats
    order: int
    constant: Fraction

    @property
    def is_closed(self) -> bool:
        return bool(self.nodes[0] == 0)

    def evaluations(self, panels: int) -> int:
        return panels * (len(self.nodes) - self.is_closed) + self.is_closed


@dataclass(frozen=True, eq=False)
class Quadrature:
    value: float
    """Not finite if f has no finite value at a node."""
    x: Floats
    """The nodes, one row a panel."""
    y: Floats
    parts: Floats
    """What each panel adds to the value."""
    evaluations: int


@lru_cache(maxsize=64)
def panel_rule(name: str, gauss_nodes: int = 2) -> PanelRule:
    if name == "gauss":
        n = gauss_nodes
        z, w = gauss_legendre(n)
        constant = Fraction(math.factorial(n) ** 4, (2 * n + 1) * math.factorial(2 * n) ** 3)
        return PanelRule((z + 1) / 2, w / 2, 2 * n, constant)
    rule = newton_cotes(_NODE_COUNTS[name], closed=name != "midpoint")
    return PanelRule(np.array(rule.nodes, float), np.array(rule.weights, float), rule.degree + 1, rule.error_constant)


def subintervals_in(name: str) -> int:
    """Of one panel, as books count them: the gaps between the nodes of a closed rule."""
    return max(_NODE_COUNTS.get(name, 1) - 1, 1)


def composite(f: Function, ends: Floats, rule: PanelRule) -> Quadrature:
    """Apply the rule between each two neighbours among the rising `ends`."""
    left, h = ends[:-1], np.diff(ends)
    x = snapped(left[:, None] + h[:, None] * rule.nodes, ends[0], ends[-1], h[:, None])
    if rule.is_closed:
        # The last node of a panel is the first of the next, so f is evaluated there once.
        x[:, 0], x[:, -1] = left, ends[1:]
        values = f(np.append(x[:, :-1], ends[-1]))
        n = len(rule.nodes)
        y = np.column_stack([values[:-1].reshape(-1, n - 1), values[n - 1 :: n - 1]])
    else:
        values = f(x.ravel())
        y = values.reshape(x.shape)
    parts = h * (y @ rule.weights)
    return Quadrature(float(parts.sum()), x, y, parts, len(values))


def error_bound(rule: PanelRule, ends: Floats, derivative: float) -> float:
    """|C| Σ hⱼ^(p+1) max |f⁽ᵖ⁾|, given that maximum. With equal panels it is |C| (b − a) hᵖ max |f⁽ᵖ⁾|."""
    h = np.diff(ends)
    widest = scaled_bound(rule.constant, h.max(), rule.order, derivative)
    return widest * float(((h / h.max()) ** (rule.order + 1)).sum())


def scaled_bound(constant: Fraction, length: float, k: int, derivative: float) -> float:
    """|C| length^(k+1) max |f⁽ᵏ⁾|, by logarithms, since a factor may overflow where the product does not."""
    if derivative == 0:
        return 0.0
    log_constant = math.log(abs(constant.numerator)) - math.log(constant.denominator)
    with np.errstate(over="ignore"):
        return float(np.exp(log_constant + (k + 1) * math.log(length) + math.log(derivative)))


@remembered
def largest_derivative(f: Formula, a: float, b: float, k: int) -> float:
    """max |f⁽ᵏ⁾| on [a, b], for a drag. It is inf where f⁽ᵏ⁾ appears not to be continuous."""
    if np.isnan(f.raw(np.linspace(a, b, 101))).mean() > 0.2:
        return math.inf  # Where a formula underflows to 0/0 throughout, a limit at every sample would take seconds.
    largest = derivative_size(f, a, b, k)
    return math.inf if math.isnan(largest) else largest


def rounding_floor(x: Floats, y: Floats, weights: Floats) -> float:
    """About the most that rounding does to Σ wᵢ f(xᵢ), for rising nodes: in f, in the sum, and in the nodes."""
    x, y, weights = x.ravel(), y.ravel(), np.abs(weights).ravel()
    with np.errstate(all="ignore"):
        slopes = np.zeros(len(x) + 1)
        slopes[1:-1] = np.abs(y[1:] - y[:-1]) * (np.abs(x[1:]) / (x[1:] - x[:-1]))
        slopes[~np.isfinite(slopes)] = 0
        moved = np.maximum(slopes[1:], slopes[:-1])
        return float(weights @ (DOUBLE.unit_roundoff * (8 * np.abs(y) + 2 * moved)))

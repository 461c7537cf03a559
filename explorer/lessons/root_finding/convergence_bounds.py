"""The bounds of chapter 6, laid beside one run."""

from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from explorer.lessons.root_finding.convergence_plots import Bound
from explorer.model.numerals import show
from explorer.numerics.arithmetic import to_float
from explorer.numerics.formula import Formula, context
from explorer.numerics.formula.precise import to_mpf
from explorer.numerics.progress import checkpoint
from explorer.numerics.root_finding.guarantees import Ball, a_priori_bound, ball, bisection_bound, residual_bound
from explorer.numerics.root_finding.limits import contact, log_size
from explorer.numerics.root_finding.race import Lap

FORMULAS = {
    "bisection": r"|c_k - x_*| \leq \frac{b - a}{2^{k+1}}",
    "newton": r"|x_k - x_*| \leq \frac{2m}{L}\, q^{2^k},\quad q = \frac{L \varepsilon}{2m}",
    "secant": r"|x_k - x_*| \leq \frac{2m}{L}\, q^{\lambda_{k+1}},\quad q = \frac{L \varepsilon}{2m}",
}


class Promise(NamedTuple):
    bounds: list[Bound]
    sentence: str
    near: Ball | None = None


@lru_cache(maxsize=16)
def promise(lap: Lap, f: Formula, width: Fraction) -> Promise:
    """For a run that has a root. `width` is that of the first bracket."""
    count, bounds = len(lap.x), []
    first, near = _first_ball(lap, f)
    if lap.method == "bisection":
        bounds.append(Bound("a priori", 0, bisection_bound(log_size(to_mpf(context(16), width)), count)))
        rises = int(np.count_nonzero(np.diff(lap.errors) > 0))
        sentence = "The bound halves each step"
        sentence += f", yet the error grows in {rises} of {count - 1} steps." if rises else "."
    elif near is None:
        is_simple = contact(f, lap.root).multiplicity == 1
        reason = "no iterate is near enough for $q < 1$" if is_simple else "they need a simple root, with $m > 0$"
        sentence = f"The theorems promise nothing here: {reason}."
    else:
        bounds.append(Bound("a priori", first, a_priori_bound(lap.method, near, count - first)))
        sentence = (
            f"With $q < 1$ the a priori bound holds, counting $k$ from {f'step {first}' if first else 'the start'}."
        )
    if near is not None:
        residuals = np.maximum(residual_bound(np.array([log_size(y) for y in lap.fx[first:]]), near), lap.floor)
        bounds.append(Bound("$|f(x_k)| / m$", first, residuals))
        factor = show(10 ** min(float(np.max(residuals - lap.errors[first:])), 300), 3)
        sentence += f" A posteriori, $|f|/m$ is within a factor {factor}."
        if lap.method == "secant" and count > first + 2 and near.L > 0:
            x = lap.x[first:]
            steps = [log_size(c - b) + log_size(c - a) for (a, b), c in zip(pairwise(x), x[2:], strict=False)]
            bounds.append(Bound("by steps", first + 2, np.log10(near.L / (2 * near.m)) + np.array(steps)))
    if near is not None and any(_is_broken(bound, lap) for bound in bounds):
        sentence = "Sampling has missed a narrow feature of $f$, so the bounds that need $m$ and $L$ are left out."
        return Promise(bounds[:1] if lap.method == "bisection" else [], sentence)
    return Promise(bounds, sentence, near)


def _is_broken(bound: Bound, lap: Lap) -> bool:
    errors = lap.errors[bound.first :]
    return bool(np.any((errors > bound.values + 1e-3) & (errors > lap.floor + 2)))


def _first_ball(lap: Lap, f: Formula) -> tuple[int, Ball | None]:
    """The first step from which all iterates lie in a ball round the root with q < 1."""
    if contact(f, lap.root).multiplicity == 1:
        for k in range(len(lap.x) - 1):
            checkpoint()
            size = float(lap.errors[k:].max())
            if abs(size) < 300 and (near := ball(f, to_float(lap.root), 10**size)).q < 1:
                return k, near
    return 0, None

"""The root finders as the Code panel shows them and calls them."""

from collections.abc import Callable
from typing import Any

from explorer.numerics.root_finding import algorithms
from explorer.numerics.root_finding.solve import start_names

CODE: dict[str, list[Callable[..., Any]]] = {
    "bisection": [algorithms.bisection],
    "regula-falsi": [algorithms.regula_falsi, algorithms.chord_root],
    "newton": [algorithms.newton],
    "secant": [algorithms.secant],
    "illinois": [algorithms.illinois, algorithms.chord_root],
    "brent": [algorithms.brent, algorithms.interpolation_step],
    "inverse-quadratic": [algorithms.inverse_quadratic, algorithms.interpolation_step],
    "manual": [algorithms.manual, algorithms.candidates, algorithms.bracket_of, algorithms.interpolation_step],
}


def first_steps(method: str, count: int) -> str:
    """Python for that many steps, such as islice(newton(f, df, x0, tol), 7)."""
    arguments = ["f", *["df"] * (method == "newton"), *start_names(method), "tol", *["eps"] * (method == "brent")]
    return f"islice({CODE[method][0].__name__}({', '.join(arguments)}), {count})"

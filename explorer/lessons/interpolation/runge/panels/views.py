"""Which plots each view of the Runge lesson shows: a large one above two small ones."""

import math
from dataclasses import replace

from explorer.lessons.interpolation.runge.claims import Claims
from explorer.lessons.interpolation.runge.panels import against_n, along_x
from explorer.lessons.interpolation.runge.study import Study, derivative_factor
from explorer.lessons.interpolation.runge.words import error_secrets
from explorer.model.altering import altered
from explorer.model.marks import Role, Segments
from explorer.model.panels import Panel, Plot
from explorer.model.scene import Split, below, beside
from explorer.numerics.interpolation.claims import logarithm


def _layout(large: Panel, *small: Panel) -> Split:
    return below(large, beside(*small), weights=(5, 3))


def _picture(study: Study, claims: Claims, nodes: along_x.Nodes, title: str = "$f$ and $p$") -> Plot:
    f, p = study.problem.f, study.fit.p
    height = float(f(study.at)) if study.is_secret else study.value
    plot = along_x.function_plot(study.problem, nodes, study.fit, study.at, height, title)
    peaks = [Segments(x, f(x), x, p(x), Role.ERROR, fit=False, gives_away="$p$") for x in claims.missed]
    return replace(plot, marks=[*peaks, *plot.marks]) if peaks else plot


def _error(study: Study, claims: Claims, nodes: along_x.Nodes) -> Split:
    title = "Sampled error against $n$"
    growth = against_n.plot(against_n.error_backdrop, study.problem, len(study.x), study.fit.worst.height, title)
    error = along_x.error_plot(study.problem, study.fit, study.at, peaks=claims.missed)
    return _layout(_picture(study, claims, nodes, ""), error, altered(growth, gives_away="$p$"))


def _bounds(study: Study, claims: Claims, nodes: along_x.Nodes) -> Split:
    problem, fit, n = study.problem, study.fit, len(study.x)
    growth = against_n.plot(against_n.bounds_backdrop, problem, n, fit.worst.height, "", claims.rough)
    factor = derivative_factor(problem, n) if study.holds_nodes else math.nan
    has_bound = study.holds_nodes and claims.bounds["node"].value < math.inf
    drawn = logarithm(claims.derivative) - math.lgamma(n + 1) if has_bound else math.nan
    error = along_x.error_plot(problem, fit, study.at, factor, drawn, claims.missed)
    error = replace(error, gives_away=error_secrets(study.family, "bounds"))
    if isinstance(growth, Plot):  # Its handle stands at the height of the error.
        growth = replace(growth, marks=[*growth.marks[:-1], replace(growth.marks[-1], gives_away=error.gives_away)])
    return _layout(replace(growth, gives_away="$p$"), _picture(study, claims, nodes), error)


def _omega(study: Study, claims: Claims, nodes: along_x.Nodes) -> Split:
    error = along_x.error_plot(study.problem, study.fit, study.at, peaks=claims.missed)
    return _layout(along_x.omega_plot(study.problem, nodes), _picture(study, claims, nodes), error)


def _lebesgue(study: Study, claims: Claims, nodes: along_x.Nodes) -> Split:
    rival = None if study.family == "chebyshev" else study.rival
    title = "Lebesgue constant against $n$"
    growth = against_n.plot(against_n.lebesgue_backdrop, study.problem, len(study.x), study.fit.lebesgue.height, title)
    growth = replace(growth, gives_away=("these nodes", "Chebyshev"))
    return _layout(
        along_x.lebesgue_plot(study.problem, nodes, study.fit, rival), _picture(study, claims, nodes), growth
    )


def _semicircle(study: Study, claims: Claims, nodes: along_x.Nodes) -> Split:
    omega = along_x.omega_plot(study.problem, nodes, "The node polynomial")
    return _layout(along_x.semicircle_plot(study.problem, nodes), _picture(study, claims, nodes), omega)


LAYOUTS = {"error": _error, "bounds": _bounds, "omega": _omega, "lebesgue": _lebesgue, "semicircle": _semicircle}

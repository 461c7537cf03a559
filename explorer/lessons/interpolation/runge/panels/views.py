"""Which plots each view of the Runge lesson shows: a large one above two small ones."""

import math

from explorer.lessons.interpolation.runge.panels import against_n, along_x
from explorer.lessons.interpolation.runge.study import Study, counts_up_to, derivative_factor
from explorer.model.panels import Plot
from explorer.model.scene import Split, below, beside


def _layout(large: Plot, *small: Plot) -> Split:
    return below(large, beside(*small), weights=(5, 3))


def _picture(study: Study, nodes: along_x.Nodes, title: str = "$f$ and $p$") -> Plot:
    return along_x.function_plot(study.problem, nodes, study.fit, study.at, study.value, title)


def _error(study: Study, nodes: along_x.Nodes) -> Split:
    backdrop = against_n.error_backdrop(study.problem, counts_up_to(n := len(study.x)))
    growth = backdrop.plot(n, study.fit.worst.height, "Largest error against $n$")
    return _layout(_picture(study, nodes, ""), along_x.error_plot(study.problem, study.fit, study.at), growth)


def _bounds(study: Study, nodes: along_x.Nodes) -> Split:
    problem, fit, n = study.problem, study.fit, len(study.x)
    growth = against_n.bounds_backdrop(problem, counts_up_to(n)).plot(n, fit.worst.height)
    factor = derivative_factor(problem, n) if study.holds_nodes else math.nan
    return _layout(growth, _picture(study, nodes), along_x.error_plot(problem, fit, study.at, factor))


def _omega(study: Study, nodes: along_x.Nodes) -> Split:
    error = along_x.error_plot(study.problem, study.fit, study.at)
    return _layout(along_x.omega_plot(study.problem, nodes), _picture(study, nodes), error)


def _lebesgue(study: Study, nodes: along_x.Nodes) -> Split:
    rival = None if study.family == "chebyshev" else study.rival
    backdrop = against_n.lebesgue_backdrop(study.problem, counts_up_to(n := len(study.x)))
    growth = backdrop.plot(n, study.fit.lebesgue.height, "Lebesgue constant against $n$")
    return _layout(along_x.lebesgue_plot(study.problem, nodes, study.fit, rival), _picture(study, nodes), growth)


def _semicircle(study: Study, nodes: along_x.Nodes) -> Split:
    omega = along_x.omega_plot(study.problem, nodes, "The node polynomial")
    return _layout(along_x.semicircle_plot(study.problem, nodes), _picture(study, nodes), omega)


LAYOUTS = {"error": _error, "bounds": _bounds, "omega": _omega, "lebesgue": _lebesgue, "semicircle": _semicircle}

"""How far a solver's answer can be believed."""

import math

import numpy as np

from explorer.lessons.least_squares.fit.study import Study
from explorer.numerics.arithmetic import DOUBLE, EXACT, to_float

_TRUSTED = 1e-3
_SHOWN = 2e-5


def is_best(study: Study, solver: str) -> bool:
    """Whether rounding has left this solver's sum of squares at its minimum, to the digits that are shown."""
    size, exact = study.answer(solver).residual_norm, study.exact_rank
    if size is None or not is_trusted(study, solver):
        return False
    if len(study.kept) < study.size and (exact is None or exact.value > len(study.kept)):
        return False
    if solver == "exact" or not study.kept:
        return True
    if study.is_quick and study.equations:
        return math.isclose(size, to_float(EXACT.sqrt(study.equations.residual_squared)), rel_tol=_SHOWN)
    return (study.condition or math.inf) * DOUBLE.unit_roundoff * study.length(study.y) < _SHOWN * size


def is_trusted(study: Study, solver: str) -> bool:
    """Whether κ lets this solver keep some digits."""
    if solver == "exact" or not study.kept:
        return True
    loss = np.float64(study.condition or math.inf) ** (2 if solver == "normal" else 1)
    return study.answer(solver).rank == len(study.kept) and bool(loss * DOUBLE.unit_roundoff < _TRUSTED)

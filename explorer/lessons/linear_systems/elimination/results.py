"""The values of an elimination. Each view labels those that belong to its story."""

from dataclasses import replace
from typing import Any

import numpy as np

from explorer.lessons.linear_systems.elimination.jordan import NAME, JordanRun
from explorer.lessons.linear_systems.elimination.words import GROWTH, Run
from explorer.lessons.system_run import error_value
from explorer.model.marks import Role
from explorer.model.numerals import correct_digits
from explorer.model.scene import LAST, Steps, Value
from explorer.numerics.arrays import Scalar
from explorer.numerics.linear_systems import lu
from explorer.numerics.proof.claim import Claim

_LABELLED = {
    "factor": ("error", "growth", "flops", "det", "rank"),
    "solve": ("error", "growth", "flops", "solve_flops"),
    "determinant": ("det", "rank"),
    "inverse": ("inverse_error", "flops", "inverse_flops"),
    "growth": ("growth", "flops"),
}
_LABELLED_FOR_JORDAN = {
    "factor": ("error", "flops", "lu_flops", "det", "rank"),
    "solve": ("error", "flops", "lu_flops", "solve_flops"),
    "inverse": ("inverse_error", "flops", "lu_flops", "inverse_flops"),
    "growth": ("growth", "lu_flops"),
}


def values(run: Run, view: str, steps: Steps) -> list[Value]:
    is_rounded, shows_inverse = not run.arithmetic.is_exact, view == "inverse"
    inverse_error = run.inverse_error if shows_inverse else Claim(None, reason="")
    of_inverse = "Relative error of $A^{-1}$" if is_rounded and inverse_error.value is not None else None
    is_jordan = isinstance(run, JordanRun)
    for_b, for_I = ("Flops on $b$", "Flops on $I$") if is_jordan else ("Flops for the solves", "Flops for $A^{-1}$")
    endings = [
        error_value(run.accuracy, is_rounded),
        Value.of("inverse_error", of_inverse, inverse_error, Role.ERROR, digits=2),
        _determinant(run),
        Value("solve_flops", for_b, None if run.x is None else run.solution.flops),
        Value("inverse_flops", for_I, run.n * run.solution.flops if shows_inverse else None),
        Value.of("rank", "True rank", run.system.rank),
    ]
    by_halves = ("factor", "solve", "inverse") if is_jordan else ("factor",)
    k = steps.current // 2 if view in by_halves else steps.current if view == "growth" else run.n
    running = zip(_progress(run, run.n), _progress(run, k), strict=True)
    found = {value.name: replace(value, from_step=LAST) for value in endings}
    found |= {value.name: replace(value, now=now) for value, now in running}
    if view == "growth":
        found["growth"] = replace(found["growth"], gives_away=GROWTH)
    labelled = [found.pop(name) for name in (_LABELLED | _LABELLED_FOR_JORDAN if is_jordan else _LABELLED)[view]]
    return [*labelled, *(replace(value, label=None, now=None) for value in found.values()), *_unlabelled(run, view)]


def _progress(run: Run, k: int) -> list[Value]:
    """After k steps."""
    growth = run.factors.growth(k)
    flops = [Value("flops", "Flops for $LU$", sum(run.factors.flops[:k]))]
    if isinstance(run, JordanRun):
        ours = Value("flops", f"Flops for {NAME}", sum(run.reduction.flops[:k]), Role.APPROXIMATION, gives_away=NAME)
        flops = [ours, replace(flops[0], name="lu_flops", role=Role.RIVAL)]
    return [Value("growth", "Growth factor", run.as_number(growth), text=run.value_text(growth)), *flops]


def _unlabelled(run: Run, view: str) -> list[Value]:
    factors, last = run.factors, run.factors.last
    has_inverse = run.x is not None and (run.is_small or view == "inverse")
    matrices = {"P": lu.permutation(last.rows), "Q": lu.permutation(last.columns).T, "L": run.L, "U": run.U}
    found: dict[str, Any] = {name: matrix if run.has_factors else None for name, matrix in matrices.items()}
    found |= {
        "x": run.x,
        "inverse": run.inverse if has_inverse else None,
        "ipivt": np.array([i + 1 for i, _ in factors.pivots], dtype=int),
        "status": factors.status,
    }
    return [
        Value.of("singular", None, replace(run.system.rank, value=run.system.is_singular)),
        Value("true_det", None, _true_det(run), claim=run.determinant),
        *(Value(name, None, value) for name, value in found.items()),
    ]


def _determinant(run: Run) -> Value:
    det, true = run.det, run.true_det
    is_checked = det is not None and true is not None and not run.arithmetic.is_exact
    correct = correct_digits(det, true, run.digits) if is_checked else None
    is_doubtful = det is not None and (true is None or (correct is not None and correct < run.digits))
    role = Role.ERROR if is_doubtful else Role.EXACT
    return Value("det", "Determinant", run.as_number(det), role, text=run.value_text(det), correct=correct)


def _true_det(run: Run) -> Scalar:
    """As a double where one holds it, unless the run is exact."""
    det = run.true_det
    return run.as_number(det) if det is None or 1e-300 < abs(det) < 1e300 or not det else det

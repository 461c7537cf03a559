"""One run, the other method's from the same start, and the part of the plane that they are shown in."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from explorer.numerics.formula.plane import PlaneFormula
from explorer.numerics.proof.effort import proof, remembered
from explorer.numerics.root_finding.systems.accuracy import Accuracy, accuracy
from explorer.numerics.root_finding.systems.run import Run, run
from explorer.numerics.root_finding.systems.system import System

OTHER = {"newton": "broyden", "broyden": "newton"}
_STEPS_IN_A_FRAME = 26
_system = lru_cache(maxsize=8)(System)


@dataclass(frozen=True, eq=False)
class Study:
    system: System
    method: str
    maxit: int
    run: Run
    rival: Run
    known: Accuracy | None

    @property
    def roots_differ(self) -> bool | None:
        """None unless both methods converge."""
        if self.run.limit is None or self.rival.limit is None:
            return None
        return bool(np.hypot(*(self.run.limit - self.rival.limit)) > 1e-5 * max(np.hypot(*self.run.limit), 1e-3))


@remembered
def study(f: PlaneFormula, g: PlaneFormula, method: str, start: tuple[float, float], tol: float, maxit: int) -> Study:
    system = _system(f, g)
    own, other = _run(system, method, start, tol, maxit), OTHER[method]
    rival = _when_there_is_time(system, other, start, tol, maxit)
    rival = rival or _run(system, other, start, tol, min(maxit, max(_STEPS_IN_A_FRAME - own.iterations, 1)))
    return Study(system, method, maxit, own, rival, accuracy(system, own, method))


def _run(system: System, method: str, start: tuple[float, float], tol: float, maxit: int) -> Run:
    return run(method, system.values, system.jacobian, np.array(start), tol, maxit)


_when_there_is_time = proof(_run)

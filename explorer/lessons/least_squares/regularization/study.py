"""All that the regularization lesson knows before λ is chosen, kept from one frame to the next."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import ArrayLike

from explorer.model.marks import Range
from explorer.numerics.arrays import Floats
from explorer.numerics.least_squares import ill_posed
from explorer.numerics.least_squares.ill_posed import Problem
from explorer.numerics.least_squares.parameter_choice import (
    LARGEST,
    SMALLEST,
    Chosen,
    choose,
    curvature,
    cuts,
    geometric,
)
from explorer.numerics.least_squares.penalties import penalized_spectrum
from explorer.numerics.least_squares.regularization import (
    Expansion,
    Method,
    Solution,
    Spectrum,
    tikhonov,
    truncated_svd,
)
from explorer.tabular.grid import Grid

_SAMPLED = {"shaw": ill_posed.shaw, "gravity": ill_posed.gravity, "blur": ill_posed.blur}


@dataclass(frozen=True, eq=False)
class Measurement:
    data: Expansion
    exact: Floats | None = None
    noise: Expansion | None = None
    """δb = b − A·exact."""
    t: Floats | None = None
    A: Floats | None = None


@lru_cache(maxsize=8)
def _built_in(name: str, n: int, order: int) -> tuple[Problem, Spectrum]:
    problem = _SAMPLED[name](n) if name in _SAMPLED else ill_posed.vandermonde()
    return problem, penalized_spectrum(problem.A, order)


@lru_cache(maxsize=4)
def _spectrum(A: Grid, order: int) -> Spectrum:
    return penalized_spectrum(A.array, order)


@lru_cache(maxsize=8)
def simulated(name: str, n: int, level: float, seed: int, order: int = 0) -> Measurement:
    """`order` is that of the differences in the penalty."""
    problem, svd = _built_in(name, n, order)
    noise = (ill_posed.white_noise if name in _SAMPLED else ill_posed.entrywise_noise)(problem.b, level, seed)
    return Measurement(Expansion(svd, problem.b + noise), problem.x, Expansion(svd, noise), problem.t, problem.A)


@lru_cache(maxsize=8)
def given(A: Grid, b: Grid | None, exact: Grid | None, level: float, seed: int, order: int = 0) -> Measurement:
    """A given b is taken as it is. Without one, it is made from the true solution, which is all ones unless given."""
    svd = _spectrum(A, order)
    if b is not None and exact is None:
        return Measurement(Expansion(svd, b.array), A=A.array)
    problem = Problem(A.array, np.ones(A.shape[1]) if exact is None else exact.array)
    noise = ill_posed.white_noise(problem.b, level, seed) if b is None else b.array - problem.b
    data = Expansion(svd, problem.b + noise if b is None else b.array)
    return Measurement(data, problem.x, Expansion(svd, noise), A=A.array)


@dataclass(frozen=True, eq=False)
class Study:
    """One measurement under one method."""

    measured: Measurement
    method: Method
    delta: float | None

    @property
    def data(self) -> Expansion:
        return self.measured.data

    @property
    def is_truncated(self) -> bool:
        return self.method is truncated_svd

    @property
    def is_general(self) -> bool:
        """Whether the penalty is on Lx."""
        return self.data.svd.free is not None

    @property
    def letter(self) -> str:
        """Of a singular value, or of a generalized one."""
        return r"\gamma_i" if self.is_general else r"\sigma_i"

    @property
    def penalized(self) -> str:
        return r"$\|Lx_\lambda\|$" if self.is_general else r"$\|x_\lambda\|$"

    @cached_property
    def chosen(self) -> dict[str, Chosen]:
        return vars(choose(self.data, self.method, self.delta, self.measured.exact))

    @cached_property
    def marked(self) -> dict[str, tuple[float, Solution]]:
        """λ and its solution, for each rule that gives one."""
        return {rule: (lam, self.method(self.data, lam)) for rule, lam in self.chosen.items() if isinstance(lam, float)}

    @cached_property
    def targets(self) -> dict[str, float]:
        """What the button of each rule puts in the field for λ."""
        return {rule: self.shortened(lam) for rule, (lam, _) in self.marked.items()}

    @cached_property
    def errors(self) -> dict[str, float]:
        exact = self.measured.exact
        return {} if exact is None else {rule: float(at.error(exact)) for rule, (_, at) in self.marked.items()}

    def error_parts(self, lam: ArrayLike) -> tuple[Floats, Floats]:
        """What the error would be without noise, and the noise that the filter lets through."""
        exact, noise = self.measured.exact, self.measured.noise
        assert exact is not None and noise is not None
        return self.method(self._clean, lam).error(exact), self.method(noise, lam).size

    @cached_property
    def _clean(self) -> Expansion:
        assert self.measured.noise is not None
        return Expansion(self.data.svd, self.data.b - self.measured.noise.b)

    def shortened(self, lam: float) -> float:
        """λ to four digits, or to as many more as keep it between the same singular values."""
        kept = truncated_svd(self.data, lam).passed.sum()
        candidates = (float(f"{lam:.{digits}g}") for digits in range(4, 18))
        return next(short for short in candidates if truncated_svd(self.data, short).passed.sum() == kept)

    def decades(self, lam: float) -> tuple[int, int]:
        """The exponents between which λ is plotted: where the filter acts, widened to hold the marks and `lam`."""
        bottom, top = 2 * np.log10(self.data.sigma[[-1, 0]]) if self.data.svd.rank else (0.0, 0.0)
        places = [top + 1, min(max(bottom - 2, top - 14), top - 6), math.log10(lam) if lam else bottom - 2]
        for mark, _ in self.marked.values():
            places += [math.log10(mark) - 1, math.log10(mark) + 0.5] if mark else [bottom - 2]
        least, most = round(math.log10(SMALLEST)), round(math.log10(LARGEST))
        return min(max(math.floor(min(places)), least), most - 1), max(min(math.ceil(max(places)), most), least + 1)


@lru_cache(maxsize=8)
def study(measured: Measurement, method: Method, delta: float | None) -> Study:
    return Study(measured, method, measured.noise.b_norm if delta is None and measured.noise else delta)


@dataclass(frozen=True, eq=False)
class Sweep:
    """The solutions over a range of λ."""

    study: Study
    range: Range

    @cached_property
    def smooth(self) -> Floats:
        return geometric(*self.range)

    @cached_property
    def lam(self) -> Floats:
        """With a sample on each side of every jump of the truncated SVD."""
        if not self.study.is_truncated:
            return self.smooth
        jumps = np.outer(self.study.data.sigma**2, [1 - 1e-13, 1 + 1e-13])
        return np.unique(np.clip([*self.range, *jumps.ravel()], *self.range))

    @cached_property
    def path(self) -> Solution:
        return self.study.method(self.study.data, self.lam)

    @cached_property
    def tikhonov_path(self) -> Solution:
        return tikhonov(self.study.data, self.smooth) if self.study.is_truncated else self.path

    @cached_property
    def stops(self) -> tuple[Floats, Solution]:
        """The points of the L-curve that log axes can show, with their λ."""
        lam = self.smooth
        if self.study.is_truncated:
            lam = cuts(self.study.data)
            lam = lam[max(int(np.searchsorted(lam, self.range[0])) - 1, 0) :]
        points = self.study.method(self.study.data, lam)
        lam = lam[np.isfinite(np.log(points.residual_norm) + np.log(points.solution_norm))]
        return lam, self.study.method(self.study.data, lam)

    @cached_property
    def curvature(self) -> Floats:
        return curvature(self.study.data, self.smooth)

    @cached_property
    def errors(self) -> tuple[Floats, Floats, Floats]:
        """The error, and its two parts."""
        assert self.study.measured.exact is not None
        return self.path.error(self.study.measured.exact), *self.study.error_parts(self.lam)


@lru_cache(maxsize=8)
def sweep(study: Study, decades: tuple[int, int]) -> Sweep:
    return Sweep(study, (10.0 ** decades[0], 10.0 ** decades[1]))

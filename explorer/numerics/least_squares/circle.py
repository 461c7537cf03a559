"""The circle nearest to some points: the course's linear problem, and the true distances for comparison."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from explorer.numerics.arithmetic import DOUBLE
from explorer.numerics.arrays import Floats
from explorer.numerics.least_squares.householder import basic_solution, effective_rank, householder_qr, norm
from explorer.numerics.progress import checkpoint

_MOST_STEPS = 60
_FLATTEST = 1e6
_SETTLED = 1e-7


@dataclass(frozen=True, eq=False)
class Circle:
    center: Floats
    radius: float

    def distances(self, points: Floats) -> Floats:
        """Positive outside."""
        return np.asarray(np.hypot(*(points - self.center).T) - self.radius)

    def outline(self, angles: Floats) -> Floats:
        return np.asarray(self.center[:, None] + self.radius * np.array([np.cos(angles), np.sin(angles)]))


@dataclass(frozen=True, eq=False)
class Cloud:
    """Points as `middle + unit·local`. Both fits move and scale with the points, and squares of `local` are safe."""

    middle: Floats
    unit: float
    local: Floats
    direction: Floats
    """Of the nearest straight line."""
    blur: float
    """The rounding of the coordinates, as a share of the points' distance from that line."""

    @property
    def is_collinear(self) -> bool:
        return not self.blur < 1

    def placed(self, circle: Circle) -> Circle:
        return Circle(self.middle + self.unit * circle.center, self.unit * circle.radius)


def cloud_of(points: Floats) -> Cloud:
    middle = (points / len(points)).sum(axis=0)
    unit = float(abs(points / 2 - middle / 2).max()) or 1.0
    local = (points / 2 - middle / 2) / unit * 2
    _, sigma, Vt = np.linalg.svd(local - local.mean(axis=0), full_matrices=False)
    rounding = 16 * DOUBLE.unit_roundoff * np.sqrt(len(points)) * (abs(points).max() / unit)
    return Cloud(middle, unit, local, Vt[0], rounding / sigma[1] if len(points) > 2 and sigma[1] else np.inf)


def circle_system(points: Floats) -> tuple[Floats, Floats]:
    """2x·c₁ + 2y·c₂ + c₃ = x² + y², one row a point."""
    x, y = points.T
    return np.column_stack([2 * x, 2 * y, np.ones_like(x)]), x**2 + y**2


def algebraic_circle(points: Floats) -> Circle:
    """Example 5.3. With c₃ = r² − c₁² − c₂² as the third unknown, the problem is linear."""
    A, b = circle_system(points)
    qr = householder_qr(A)
    c1, c2, c3 = basic_solution(qr, b, effective_rank(qr.diagonal, 0)).basic
    return Circle(np.array([c1, c2]), float(np.sqrt(c3 + c1**2 + c2**2)))


def gauss_newton_circles(points: Floats, circle: Circle) -> Iterator[Circle]:
    """Each step solves a linear problem for the distances themselves, and is halved until it shortens them."""
    misfit = norm(circle.distances(points))
    while True:
        yield circle
        rays = points - circle.center
        lengths = np.hypot(*rays.T)
        J = np.column_stack([rays / np.maximum(lengths, 1e-300)[:, None], np.ones(len(points))])
        step = np.linalg.lstsq(J, lengths - circle.radius)[0]
        while abs(step).max() > _SETTLED * circle.radius:
            trial = Circle(circle.center + step[:2], circle.radius + step[2])
            if (smaller := norm(trial.distances(points))) < misfit:
                circle, misfit = trial, smaller
                break
            step /= 2
        else:
            return


def geometric_circle(points: Floats, start: Circle) -> Circle | None:
    """The last of the Gauss–Newton circles, for points of size 1. None if they do not settle."""
    for k, circle in enumerate(gauss_newton_circles(points, start)):
        checkpoint()
        if k == _MOST_STEPS or not circle.radius < _FLATTEST:
            return None
    return circle


def noisy_arc(degrees: float | Floats, noise: float, count: int, seed: int) -> Floats:
    """Points along the top of the unit circle, with Gaussian noise in each coordinate. A column gives many arcs."""
    angles = np.radians(90 + degrees * ((np.arange(count) + 0.5) / count - 0.5))
    scatter = np.random.RandomState(seed).standard_normal((count, 2))
    return np.asarray(np.stack([np.cos(angles), np.sin(angles)], axis=-1) + noise * scatter)

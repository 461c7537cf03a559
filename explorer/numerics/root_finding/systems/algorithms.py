"""Each method yields, for as long as it is asked, the point, F there, and the matrix of its next step."""

from collections.abc import Callable, Iterator

import numpy as np

from explorer.numerics.arrays import Floats

Field = Callable[[Floats], Floats]
Steps = Iterator[tuple[Floats, Floats, Floats]]


def newton_system(F: Field, J: Field, z: Floats) -> Steps:
    while True:
        Fz, Jz = F(z), J(z)
        yield z, Fz, Jz
        z = z - np.linalg.solve(Jz, Fz)


def broyden(F: Field, J: Field, z: Floats) -> Steps:
    Fz, B = F(z), J(z)  # The only derivatives that it needs.
    while True:
        yield z, Fz, B
        new = z - np.linalg.solve(B, Fz)
        s, F_new = new - z, F(new)
        # The least change of B that makes B s = F_new − Fz.
        B = B + np.outer(F_new - Fz - B @ s, s) / (s @ s)
        z, Fz = new, F_new


METHODS = {"newton": newton_system, "broyden": broyden}

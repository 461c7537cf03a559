"""A⁺ from the singular values that count."""

import numpy as np

from explorer.lessons.least_squares.problem import without_noise
from explorer.lessons.least_squares.svd.panels import View
from explorer.lessons.least_squares.svd.study import Study
from explorer.lessons.stepped_matrix import sign_between
from explorer.model.numerals import counted
from explorer.model.panels import Matrices, Matrix, Prose
from explorer.model.scene import below
from explorer.numerics.arrays import Floats

_FORMULA = r"A^+ = V\Sigma^+U^T"


def pseudoinverse(known: Study) -> Floats:
    svd, r = known.svd, known.svd.rank
    return np.asarray(svd.V[:, :r] / svd.sigma[:r] @ svd.U[:, :r].T)


def view(known: Study) -> View:
    inverse, digits = pseudoinverse(known), known.written_digits
    if not np.isfinite(inverse).all():
        return View(Prose("Scale $A$ up."), "The entries of $A^+$ overflow in double precision.", _FORMULA)
    names = ("$U$", r"$\Sigma$", "$V^T$")
    factors = [Matrix(entries, name, digits=digits) for entries, name in zip(known.factors, names, strict=True)]
    shown = Matrix(without_noise(inverse, 1e-14 * abs(inverse).max()), "$A^+$", digits=6, whole=lambda: inverse)
    inverted = counted(known.svd.rank, "singular value")
    return View(
        below(Matrices([known.editable(), sign_between(*factors), *factors]), Matrices([shown])),
        rf"$\Sigma^+$ inverts the {inverted} above the tolerance. $A^+b$ is the shortest least squares solution.",
        _FORMULA,
    )

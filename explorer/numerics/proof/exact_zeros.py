"""Whether a fraction is exactly a root, which balls alone cannot show."""

from contextlib import suppress
from fractions import Fraction

from explorer.numerics.formula import Formula
from explorer.numerics.proof import balls
from explorer.numerics.proof.expansion import Undecided, Undefined
from explorer.numerics.proof.germs import CONSTANT, Approach, Unknown
from explorer.numerics.proof.primitives import primitives
from explorer.numerics.proof.survey import BITS


def vanishes(f: Formula, x: Fraction) -> bool:
    """False says nothing."""
    with balls.precision(BITS), suppress(balls.Exhausted, Undecided, Undefined, Unknown):
        germ = (approach := Approach(primitives(f), balls.ratio(x), 0, balls.Budget())).germ()
        return bool(approach.is_sure and germ.size > CONSTANT)
    return False

"""What ball arithmetic proves about the place where a run ended: the nearest root, or a pole or a jump."""

import sys
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from explorer.numerics.arithmetic import exact, to_float
from explorer.numerics.arrays import Scalar
from explorer.numerics.errors import InputError
from explorer.numerics.formula import Formula
from explorer.numerics.formula.printing import printed
from explorer.numerics.proof import questions
from explorer.numerics.proof.claim import Claim
from explorer.numerics.proof.facts import Root, Roots
from explorer.numerics.root_finding.iteration import Ending, Run

UNPROVEN = "The root comes from a search in many digits, and is not proven."
_BESIDE = Fraction(1, 10**18)
_TIGHT = Fraction(1, 10**10)


@dataclass(frozen=True)
class Checked:
    run: Run
    """Measured against the nearest root."""
    root: Root | None = None
    """That root, if it is proven to be one, and to be the nearest."""
    is_open: bool = False
    """A proof was sought, and none was found."""
    is_break_proven: bool = False
    """The pole or the jump."""

    @property
    def true_root(self) -> Claim:
        x = self.run.true_root
        return self.root.claim if self.root else Claim(None if x is None else to_float(x), reason=UNPROVEN)

    @property
    def error(self) -> Claim:
        """Of the last answer."""
        if self.run.true_root is None:
            return Claim(None)
        x = exact(self.run.place)
        if self.root:
            low, high = _distances(self.root, x)
            if high - low <= _TIGHT * low:
                return Claim.between(low, high)
        return Claim(to_float(abs(x - self.run.true_root)), reason=UNPROVEN)


def checked(run: Run, f: Formula, tol: Fraction) -> Checked:
    if run.ending in (Ending.POLE, Ending.JUMP):
        return _at_break(run, f, tol)
    if run.true_root is None:
        return Checked(run)
    x, guess = exact(run.place), run.true_root
    # A run that is still on its way is measured against the root that it approaches.
    centre = guess if run.root is None else x
    reach = abs(centre - guess) * Fraction(9, 8) + _margin(guess)
    found = roots_in(f, centre - reach, centre + reach)
    if found is None:
        return Checked(run)
    if not found.is_complete:
        found = _closer_in(f, centre, reach) or found
    if x == guess and not any(root.low == x == root.high for root in found.roots) and vanishes(f, x):
        return Checked(run, Root(x, x, True))
    if not found.roots and found.is_complete:
        ending = run.ending if run.root is None else Ending.NEAR_MISS
        return Checked(replace(run, ending=ending, true_root=None))
    root = min(found.roots, key=lambda root: _distances(root, centre), default=None)
    if root is None or not root.is_proven:
        return Checked(run, is_open=True)
    root = _narrowed(f, root, x, guess)
    nearest = guess if root.low <= guess <= root.high else (root.low + root.high) / 2
    ending = run.ending if run.root is None else Ending.ROOT if abs(x - nearest) <= tol else Ending.ROUNDING
    run = replace(run, ending=ending, true_root=nearest)
    return Checked(run, root) if found.is_complete else Checked(run, is_open=True)


def _closer_in(f: Formula, centre: Fraction, reach: Fraction) -> Roots | None:
    """Far out, a wave has more roots within one rounding error than the budget can list."""
    for k in range(12, 0, -1):
        found = roots_in(f, centre - reach / 10**k, centre + reach / 10**k)
        if found is None or not found.is_complete:
            return None
        if found.roots:
            return found
    return None


def roots_in(f: Formula, a: Scalar, b: Scalar) -> Roots | None:
    """Balls cannot show that sin²x touches the axis, so of a whole power they are asked about the base."""
    base, power = _as_power(f)
    found = questions.roots(base, a, b)
    if found is None or power == 1:
        return found
    roots = (replace(root, multiplicity=root.multiplicity and power * root.multiplicity) for root in found.roots)
    return replace(found, roots=tuple(roots))


@lru_cache(maxsize=16)
def _as_power(f: Formula) -> tuple[Formula, int]:
    if f.steps[-1].node.operator == "^":
        base, exponent = (f.steps[i] for i in f.steps[-1].inputs)
        if exponent.ratio is not None and exponent.ratio.denominator == 1 and exponent.ratio > 1:
            with suppress(InputError):  # Written out, the base may be too long to read.
                return Formula(printed(base.node)), int(exponent.ratio)
    return f, 1


def root_at(f: Formula, x: Fraction) -> Root | None:
    """The proven root of which x has 18 digits or more."""
    found = roots_in(f, x - _margin(x), x + _margin(x))
    is_alone = found is not None and found.is_complete and len(found.roots) == 1
    return found.roots[0] if found and is_alone and found.roots[0].is_proven else None


def vanishes(f: Formula, x: Fraction, order: int = 0) -> bool:
    """Whether this derivative is proven to be exactly 0 at x."""
    value = questions.value_at(f, x, order)
    return value is not None and value.enclosure is not None and not any(value.enclosure)


def _margin(x: Fraction) -> Fraction:
    return abs(x) * _BESIDE or _BESIDE**2


def _distances(root: Root, x: Fraction) -> tuple[Fraction, Fraction]:
    return max(root.low - x, x - root.high, Fraction(0)), max(x - root.low, root.high - x)


def _narrowed(f: Formula, root: Root, x: Fraction, guess: Fraction) -> Root:
    """An answer in many digits may lie nearer to the root than its enclosure is wide."""
    low, high = _distances(root, x)
    if high - low <= _TIGHT * low:
        return root
    for place in (x, guess):
        if root.low <= place <= root.high and vanishes(f, place):
            return replace(root, low=place, high=place)
    # A binary fraction, since the prover takes a long decimal for a rounded one.
    reach = Fraction(min(to_float(abs(x - guess) * _TIGHT / 4), sys.float_info.max))
    ends = [questions.value_at(f, guess + side * reach) for side in (-1, 1)]
    signs = {claim.enclosure[0] > 0 for claim in ends if claim and claim.enclosure and all(claim.enclosure)}
    is_inside = root.multiplicity == 1 and root.low <= guess + reach and guess - reach <= root.high
    return replace(root, low=guess - reach, high=guess + reach) if is_inside and len(signs) == 2 else root


def _at_break(run: Run, f: Formula, tol: Fraction) -> Checked:
    x = exact(run.place)
    found = questions.survey(f, x - _margin(x), x + _margin(x))
    if found and found.is_smooth(0) and run.iterates and (last := run.iterates[-1]).bracket:
        # f is continuous, so this is a root that is too steep even for many digits.
        answer = (last.best or (last.x,))[0]
        ending = Ending.ROOT if last.close or abs(exact(answer) - x) <= tol else Ending.OUT_OF_STEPS
        return checked(replace(run, ending=ending, place=answer, true_root=x), f, tol)
    spot = found.roughest(0) if found else None
    if spot is None or not spot.is_sure:
        return Checked(run)
    ending = Ending.JUMP if spot.unbounded else Ending.POLE
    return Checked(replace(run, ending=ending), is_break_proven=True)

"""How sure the condition number, the error and their bounds are."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from explorer.lessons.linear_systems.conditioning.study import Study, condition_of, inverse_of
from explorer.lessons.linear_systems.norm_claims import SEARCHED, at_most, within
from explorer.lessons.linear_systems.truth import EXACTLY, rank_of
from explorer.numerics.arithmetic import to_float
from explorer.numerics.linear_systems.reference import is_quick_exactly
from explorer.numerics.proof.claim import Claim
from explorer.numerics.proof.in_doubles import inverse_defect
from explorer.tabular.grid import Grid

ROUGH = "It rests on an inverse or a solution whose rounding is not known to be harmless."
_HARMLESS, _CUT = 1e-6, 1e-48


@lru_cache(maxsize=4)
def slack_of(A: Grid) -> float:
    """The share by which the inverse in use may miss the true one, in norm."""
    inverse = inverse_of(A)
    if inverse.entries is None:
        return math.inf
    if not inverse.is_exact:
        defect = inverse_defect(A.array, inverse.entries)
    elif A.is_rational:
        return 0.0
    else:
        kappa = condition_of(A, 1)
        defect = to_float(kappa.upper) * len(A) ** 2 * _CUT if kappa else math.inf
    return defect / (1 - defect) if defect < 0.5 else math.inf


def rank(study: Study) -> Claim:
    """For an A that has no inverse in use. An exact one gives only a rank below n."""
    if inverse_of(study.A).is_exact and study.A.is_rational:
        return Claim.exactly(len(study.A) - 1, EXACTLY)
    return rank_of(study.A)


def condition(study: Study) -> Claim:
    if (kappa := study.kappa) is None:
        if (found := rank(study)).value < len(study.A):
            return replace(found, value=math.inf)
        return Claim(None, reason="$A$ is too close to singular for its inverse to be found.")
    return within(kappa.value, slack_of(study.A), SEARCHED if kappa.is_estimate else _doubt(study))


def error(study: Study) -> Claim:
    if study.error is None or study.kappa is None:
        return Claim(None, reason="")
    slack = slack_of(study.A) and 2 * slack_of(study.A) * to_float(study.kappa.upper)
    is_rough = slack > _HARMLESS or (study.changes_A and not is_exactly_perturbed(study))
    return within(study.error, slack, ROUGH * is_rough or lost_residual(study))


def bound(study: Study) -> Claim:
    """With room for what the inverse may miss."""
    if study.bound is None or study.kappa is None:
        return Claim(None, reason="")
    slack = Fraction(min(slack_of(study.A), 0.1))
    room = 1 - study.kappa.upper * study.change_of_A
    factor = (1 + slack) * room / max(room - slack, room / 2)
    return at_most(
        study.bound * factor, ROUGH * (slack_of(study.A) > min(float(room) / 2, 0.1)) or lost_residual(study)
    )


def lost_residual(study: Study) -> str:
    """Why a guess may be too good to judge, or nothing."""
    if study.guess is None or study.is_rational:
        return ""
    terms = abs(study.A.exact).max() * abs(study.guess.exact).max() + abs(study.b).max()
    is_lost = abs(study.db.exact).max() * 10**30 < terms
    return "The residual is near the last of the 50 digits to which irrational entries are kept." * bool(is_lost)


def of_size(study: Study, of_inverse: bool) -> Claim:
    """‖A‖ or ‖A⁻¹‖."""
    if (kappa := study.kappa) is None:
        return Claim(None, reason="")
    size, slack = (kappa.of_inverse, slack_of(study.A)) if of_inverse else (kappa.of_matrix, 0)
    return within(size.value, slack, SEARCHED if size.is_estimate else _doubt(study) * of_inverse)


def of_lemma(study: Study, size: Fraction | None, is_searched: bool) -> Claim:
    return within(size, 0, SEARCHED if is_searched else ROUGH * (not study.is_rational))


def is_exactly_perturbed(study: Study) -> bool:
    """Whether the perturbed system was solved with no rounding."""
    return study.is_rational and study.is_solved_exactly and is_quick_exactly(study.perturbed_A)


def _doubt(study: Study) -> str:
    return ROUGH * (slack_of(study.A) > _HARMLESS)

"""The value of a rule beside the reference, and how the lessons on integration report it."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from explorer.lessons.function_checks import limit_notices
from explorer.model.certainty import claim_text, marked_text
from explorer.model.marks import Role
from explorer.model.numerals import correct_digits, show
from explorer.model.rounded import equal_to_few
from explorer.model.scene import Notice, Value
from explorer.numerics.arrays import Floats
from explorer.numerics.formula import Formula
from explorer.numerics.integration.reference import Reference
from explorer.numerics.integration.truth import NO_BOUND, is_flaw
from explorer.numerics.proof.claim import Claim

_DIGITS = 11
QUESTION = "Will the rule give too much or too little, and by how much?"
_OPEN_RULE = "Use an open rule, such as the midpoint rule"
MEASURED = "It is measured from a few errors, and says nothing sure about narrower panels."
NO_INTEGRAL = "There is no value of the integral to compare with."


@dataclass(frozen=True)
class Outcome:
    """The value of a rule beside the reference."""

    value: float
    true: Reference
    floor: float
    """About the most that rounding adds to the value."""

    @property
    def error(self) -> float:
        """Integral minus rule; nan where that is not known."""
        return self.true.value - self.value if self.true.status == "sure" and math.isfinite(self.value) else math.nan

    @property
    def is_known(self) -> bool:
        return math.isfinite(self.error)

    @property
    def doubt(self) -> float:
        """How far off `error` may be."""
        return self.true.error + math.ulp(self.true.value)

    @property
    def is_rounding(self) -> bool:
        return abs(self.error) <= self.floor + self.doubt

    @cached_property
    def claim(self) -> Claim:
        """Of the error."""
        true = self.true.claim
        if not (self.is_known and true.enclosure):
            return replace(true, value=self.error, is_proven=False, enclosure=None)
        low, high = true.enclosure
        return Claim.between(low - Fraction(self.value), high - Fraction(self.value))

    def exceeds(self, bound: float) -> bool:
        """Then a sampled bound has missed a narrow peak, and a proven one shows that rounding has spoilt f."""
        return abs(self.error) > 1.001 * bound + 10 * (self.floor + self.doubt)

    def upheld(self, bound: Claim) -> Claim:
        """An estimate that the error refutes is no bound."""
        return NO_BOUND if not bound.is_proven and self.exceeds(bound.value) else bound

    def error_text(self, most_digits: int = 3, *, signed: bool = False) -> str:
        """With no more digits than the reference can vouch for."""
        if not self.is_known:
            return "–"
        if (claim := self.claim).enclosure:
            low, high = claim.enclosure
            if low <= 0 <= high or high - low < abs(low) / 100:
                return claim_text(claim if signed or low > 0 else Claim.between(-high, -low), most_digits)
            return f"under {claim_text(Claim.between(0, max(-low, high)).as_bound(), 1)}"
        if abs(self.error) <= 3 * self.doubt:
            return f"under {show(6 * self.doubt, 1)}" if self.error else "0"
        digits = int(min(max(math.log10(abs(self.error)) - math.log10(self.doubt), 1), most_digits))
        return show(self.error if signed else abs(self.error), digits)

    def error_words(self, most_digits: int = 3) -> str:
        """For a sentence."""
        text = marked_text(self.claim, self.error_text(most_digits))
        return text.replace("≈ under", "apparently under").replace("≈", "about")

    @property
    def gives(self) -> str:
        return "gives" if self.true.claim.is_proven else "appears to give"

    def values(self, *entries: str) -> list[Value]:
        """The rule's value and its error are hidden with these legend entries."""
        claim, error = self.true.claim, self.claim
        true = claim.value if self.true.status == "sure" else math.nan
        value = self.value if math.isfinite(self.value) else math.nan
        correct = correct_digits(self.value, true) if self.is_known else None
        sure_digits = min(_DIGITS, correct_digits(true, true + self.doubt) - 1)
        if self.true.status == "divergent":
            text = "diverges" if claim.is_proven else "appears to diverge"
        elif math.isnan(true):
            text = self.true.status
        elif claim.is_proven or not true:
            text = claim_text(claim, _DIGITS)
        else:
            text = show(true, sure_digits) if sure_digits > 0 else f"0 ± {show(2 * (abs(true) + self.doubt), 1)}"
        error_text = self.error_text(4, signed=True)
        if not error.is_proven and error_text.startswith("under"):
            error_text = "0"
        return [
            Value("value", "Rule", value, Role.APPROXIMATION, digits=_DIGITS, correct=correct, gives_away=entries),
            Value("reference", "Integral", true, text=text, claim=claim),
            Value(
                "error", "Integral − rule", error.value, Role.ERROR, text=error_text, claim=error, gives_away=entries
            ),
        ]


def reference_notices(true: Reference) -> list[Notice]:
    return [] if true.status == "sure" else [Notice("warning", f"{true.reason} No error is shown.")]


def failed_node(x: Floats, y: Floats) -> float | None:
    """The first node at which f has no finite value."""
    failed = x[~np.isfinite(y)]
    return float(failed[0]) if failed.size else None


def lacks_value(f: Formula, x: float) -> str:
    """What is wrong at a failed node. f may have a value there, beyond the reach of doubles."""
    return "has no finite value" + " in double precision" * bool(abs(f.precise(x, 20)) < math.inf)


def node_notices(f: Formula, x: Floats, y: Floats, a: float, b: float, for_ends: str = _OPEN_RULE) -> list[Notice]:
    """On nodes where f is a limit, or has no value."""
    failed = np.unique(x[~np.isfinite(y)])
    if not failed.size:
        return limit_notices(f, x)
    places = equal_to_few(failed)
    at_ends = np.isin(failed, (a, b)).all()
    advice = for_ends if at_ends else "Choose other nodes or another interval"
    text = f"$f$ {lacks_value(f, failed[-1])} at the node{'s' * (len(failed) > 1)} $x$ {places}. {advice}."
    return [Notice("error", text)]


def derivative_symbol(k: int) -> str:
    return "f" + "'" * k if k < 4 else f"f^{{({k})}}"


def bound_value(name: str, label: str | None, bound: Claim, *entries: str) -> Value:
    text = None if bound.value < math.inf or bound.enclosure else "none" if bound.is_proven else "–"
    return Value(name, label, bound.value, Role.GUIDE, digits=4, text=text, claim=bound, gives_away=entries)


def no_bound_sentence(bound: Claim, k: int) -> str:
    """Why a bound that needs the derivative of order k is inf."""
    if is_flaw(bound):
        return f"No bound follows from ${derivative_symbol(k)}$: {bound.reason}"
    if bound.is_bound:
        return "The bound is too large for double precision."
    return f"No bound was found from ${derivative_symbol(k)}$."


def rounding_notices(outcome: Outcome, bound: Claim) -> list[Notice]:
    text = "The error exceeds the proven bound, which holds for exact values of $f$: rounding has spoilt them."
    return [Notice("warning", text)] if bound.is_proven and outcome.exceeds(bound.value) else []

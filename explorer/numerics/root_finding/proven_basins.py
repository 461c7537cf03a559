"""Every root in the interval and its guaranteed radius, by proof where the search from samples gave estimates."""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from explorer.numerics.formula import Formula
from explorer.numerics.proof import facts
from explorer.numerics.proof.claim import OUT_OF_REACH, Claim
from explorer.numerics.proof.effort import remembered
from explorer.numerics.proof.facts import Root
from explorer.numerics.root_finding.basins import MOST_ROOTS, Roots, arrival_reach, roots_of, with_radii
from explorer.numerics.root_finding.nearest import UNPROVEN, roots_in
from explorer.numerics.root_finding.proven_guarantees import proven_radius
from explorer.numerics.root_finding.referee import Referee

_MOST_FAILURES = 2
"""A proof that fails has spent its whole budget, so after these the other radii stay estimates."""


class Census(NamedTuple):
    roots: Roots
    places: tuple[Claim, ...]
    radii: tuple[Claim, ...]
    is_complete: bool = False
    """Each root is proven, and so is that the interval holds no other."""


@remembered
def census(f: Formula, a: Fraction, b: Fraction) -> Census:
    sampled = roots_of(f, float(a), float(b))
    found = None if f.is_constant else roots_between(f, a, b)
    if found is None:
        return Census(sampled, tuple(Claim(x, reason=UNPROVEN) for x in sampled.x), tuple(map(Claim, sampled.safe)))
    proven = {root.claim.value: root for root in found.roots if root.is_proven}
    suspects = [root for root in found.roots if not root.is_proven]
    scale = min(float(b - a), float(max(abs(a), abs(b))), 1.0)
    reaches = dict[float, float]()
    for x, reach in zip(sampled.x, sampled.reach, strict=True):
        if same := [place for place in proven if abs(place - x) <= reach]:
            reaches |= dict.fromkeys(same, reach)
        elif not a <= x <= b:
            near = roots_in(f, x - reach, x + reach)
            if near and near.is_complete and not near.roots:
                continue
            if near and len(near.roots) == 1 and near.roots[0].is_proven:
                proven[x := near.roots[0].claim.value] = near.roots[0]
            reaches[x] = reach
        elif not found.is_complete or any(root.low - reach <= x <= root.high + reach for root in suspects):
            reaches[x] = reach
    for x in [*list(proven)[: MOST_ROOTS + 1], *_confirmed(f, suspects, reaches)]:
        reaches[x] = reaches.get(x) or arrival_reach(f, x, abs(x) or scale)
    roots = sampled if sorted(reaches) == list(sampled.x) else with_radii(f, reaches, list(reaches), float(b - a))
    radii = _radii(f, roots, proven)
    safe = tuple(claim.value for claim in radii)
    # Where the samples missed something, the search that the Code panel repeats ends at the proven radius.
    tried = tuple(
        (min(least, new), new) if 0 < new < old / 1.001 else (least, most)
        for (least, most), old, new in zip(roots.tried, roots.safe, safe, strict=True)
    )
    places = tuple(proven[x].claim if x in proven else Claim(x, reason=UNPROVEN) for x in roots.x)
    is_cut_short = roots.is_cut_short or sampled.is_cut_short
    is_complete = found.is_complete and not suspects and not is_cut_short and all(c.is_proven for c in places)
    roots = replace(roots, safe=safe, tried=tried, is_cut_short=is_cut_short)
    return Census(replace(roots, cleared=(float(a), float(b))) if is_complete else roots, places, radii, is_complete)


def roots_between(f: Formula, a: Fraction, b: Fraction) -> facts.Roots | None:
    """Where the budget ends before a proof has found any, those that samples find are proven one by one."""
    found = roots_in(f, a, b)
    if found is None or found.is_complete or any(root.is_proven for root in found.roots):
        return found
    sampled = roots_of(f, float(a), float(b))
    roots = list[Root]()
    for x, h in zip(sampled.x, sampled.reach, strict=True):
        if a <= x <= b and (part := roots_in(f, x - h, x + h)):
            roots += part.roots
            if not (part.is_complete or part.roots):  # It has spent a whole budget, as each further one might.
                break
    return replace(found, roots=tuple(roots))


def unlisted_root(f: Formula, x: float) -> Claim:
    """The one at which Newton's method has come to rest. No value, if it is proven that there is none."""
    found = roots_in(f, x - abs(x) / 1e6, x + abs(x) / 1e6) if x else None
    if found and found.roots:
        return min(found.roots, key=lambda root: abs(root.x - x)).claim
    return Claim.exactly(None) if found and found.is_complete else Claim(x, reason=UNPROVEN)


def _confirmed(f: Formula, suspects: list[Root], known: dict[float, float]) -> list[float]:
    """Of the places where f is too small for a proof, the new ones that many digits show to be roots."""
    referee, places = Referee.of(f, 16), []
    for root in suspects[:MOST_ROOTS]:
        if not any(root.low - reach <= x <= root.high + reach for x, reach in known.items()):
            finding = referee.near((root.low + root.high) / 2, root.high - root.low)
            places += [float(finding.x)] if finding and finding.kind == "root" else []
    return places


def _radii(f: Formula, roots: Roots, proven: dict[float, Root]) -> tuple[Claim, ...]:
    radii, failures = [], 0
    for x, guess, (least, most) in zip(roots.x, roots.safe, roots.tried, strict=True):
        claim = None
        if x in proven and failures < _MOST_FAILURES:
            claim = proven_radius(f, proven[x], guess or least, most)
            failures += claim is not None and claim.reason == OUT_OF_REACH
        radii.append(claim or Claim(guess, reason=OUT_OF_REACH))
    return tuple(radii)

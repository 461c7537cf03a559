"""The largest value of a derivative, or of its distance from a piecewise polynomial, by branch and bound."""

import heapq
import math
from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from typing import Any, NamedTuple

from flint import arb, arb_poly

from explorer.numerics.proof import balls
from explorer.numerics.proof.balls import UNIT, Ball, Box, Exhausted, Ratio
from explorer.numerics.proof.expansion import Expander, Model, Undecided, Undefined

_AIM = 2.0**-54
_ENOUGH = 2.0**-44
"""The relative width of an enclosure that is sought, and of one that still counts as a proof."""


class Piece(NamedTuple):
    """On this box, poly(x − origin) is subtracted."""

    box: Box
    origin: Ratio = 0
    poly: Any = None
    blur: Ball = 0
    """How far the origin may be from the number that it stands for."""


class Maximum(NamedTuple):
    low: Ball
    high: Ball
    at: float
    is_noise: bool
    """More precision might narrow it."""

    @property
    def is_tight(self) -> bool:
        return bool(self.high.is_finite() and self.high - self.low <= _ENOUGH * abs(self.low))


class Search:
    """For the maximum of s·(f⁽ᵏ⁾ − piece) over the signs s, wherever that derivative exists."""

    def __init__(
        self, expander: Expander, order: int, terms: int, signs: Sequence[int] = (1, -1), enough: float = math.inf
    ) -> None:
        """The search ends early once it has seen more than `enough`."""
        self._enough = arb(enough)
        self._expander, self._order, self._terms, self._signs = expander, order, terms, signs
        self._low, self._at = arb(0) if len(signs) > 1 else arb.neg_inf(), math.nan
        self._boxes: list[tuple[Ball, int, Piece, Model | None]] = []
        self._numbers = count()

    def maximum(self, pieces: Sequence[Piece]) -> Maximum:
        length, high, is_noise = pieces[-1].box[1] - pieces[0].box[0], arb.neg_inf(), False
        top = arb.pos_inf()
        with suppress(Exhausted):
            for piece in pieces:
                self._try_ends(piece)
                self._examine(piece)
            while self._boxes:
                negated, _, piece, model = heapq.heappop(self._boxes)
                top = -negated
                if self._low > self._enough or (self._low.is_finite() and top <= self._low + _AIM * abs(self._low)):
                    break
                if model and top - self._low < 64 * model.poly[0].rad():
                    high, is_noise = max(high, top), True
                elif balls.is_finest(piece.box, length):
                    if not (high := max(high, top)).is_finite():
                        break
                else:
                    self._split(piece, model, top)
            else:
                top = self._low
        return Maximum(self._low, max(high, top, self._low), self._at, is_noise)

    def _split(self, piece: Piece, model: Model | None, top: Ball) -> None:
        parts = [piece._replace(box=box) for box in balls.halves(piece.box)]
        if model and model.slack.is_finite() and model.slack * 256 < top - self._low:
            self._expander.budget.spend(4 + self._terms**2 // 60)
            for part, half in zip(parts, model.halves(), strict=True):
                self._bound(part, half)
        else:
            for part in parts:
                self._examine(part)

    def _examine(self, piece: Piece) -> None:
        low, high = piece.box
        local = arb_poly([])
        if piece.poly is not None:
            local = piece.poly(arb_poly([arb((low + high) / 2 - piece.origin) + piece.blur, arb((high - low) / 2)]))
        try:
            try:
                model = self._expander.model(piece.box, self._terms, self._order)
            except Undecided:
                self._try_ends(piece)
                size = self._expander.enclosure(piece.box, self._order) - local(UNIT)
                self._keep(piece, None, max(_upper(s * size) for s in self._signs))
                return
        except Undecided:
            self._keep(piece, None, arb.pos_inf())
        except Undefined:
            pass
        else:
            self._bound(piece, Model(model.poly - local, model.slack, model.range - local(UNIT), model.terms))

    def _bound(self, piece: Piece, model: Model) -> None:
        """The quadratic part is maximised exactly, so that the excess falls like the cube of the width."""
        poly, tops = model.poly, []
        rest = poly.right_shift(3)(UNIT).abs_upper() + model.slack
        for s in self._signs:
            slope, bend = poly[1].abs_upper(), (s * poly[2]).upper()
            has_vertex = slope < -2 * bend
            rise = slope * slope / (-4 * bend) if has_vertex else slope + bend
            tops.append(min(_upper(s * poly[0] + rise + rest), _upper(s * model.range)))
            if tops[-1] > self._low:
                t = (float(slope / (-2 * bend)) if has_vertex else 1.0) * (1 if s * poly[1].mid() > 0 else -1)
                if abs(t) <= 1:
                    self._note(s * poly(arb(t)) - model.slack, piece.box, t)
                if model.terms:
                    self._note(s * poly[0], piece.box, 0)
        self._keep(piece, model, max(tops))

    def _try_ends(self, piece: Piece) -> None:
        for t, x in zip((-1, 1), piece.box, strict=True):
            with suppress(Undecided, Undefined):
                value = self._expander.at(balls.meant(x), self._order + 1)[self._order] * math.factorial(self._order)
                value -= 0 if piece.poly is None else piece.poly(arb(x - piece.origin) + piece.blur)
                for s in self._signs:
                    self._note(s * value, piece.box, t)

    def _note(self, value: Ball, box: Box, t: float) -> None:
        if value.is_finite() and value.lower() > self._low:
            self._low, self._at = value.lower(), float(arb(box[0]) * (1 - t) / 2 + arb(box[1]) * (1 + t) / 2)

    def _keep(self, piece: Piece, model: Model | None, top: Ball) -> None:
        if top > self._low:  # Of equal ones the newest comes first, so that a hopeless box is soon found out.
            heapq.heappush(self._boxes, (-top, -next(self._numbers), piece, model))


def _upper(x: Ball) -> Ball:
    return x.upper() if x.is_finite() else arb.pos_inf()

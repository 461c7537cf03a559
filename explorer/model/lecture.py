"""A lecture is a row of slides. One of words is a snapshot of a card, so `Picture.of` draws it like any other."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from explorer.model.cards import Card, one_line
from explorer.model.markup import plain, shortened
from explorer.model.snapshot import Snapshot

MOST_SLIDES = 500


@dataclass(frozen=True)
class KeptSlide:
    """A slide that this release cannot show. It is saved again just as it came."""

    document: Mapping[str, Any]
    reason: str
    caption: str
    notes: str = ""


Slide = Snapshot | KeptSlide
Lecture = tuple[Slide, ...]


def card_of(slide: Slide) -> Card | None:
    return slide.lesson if isinstance(slide, Snapshot) and isinstance(slide.lesson, Card) else None


def caption_of(slide: Slide) -> str:
    """With its `$…$`. A card holds its own, as its heading."""
    return card.caption if (card := card_of(slide)) else slide.caption


def with_caption(slide: Slide, caption: str) -> Slide:
    if isinstance(slide, Snapshot) and card_of(slide):
        return replace(slide, lesson=slide.lesson.replace(caption=caption))
    return replace(slide, caption=caption)


def name_of(slide: Slide) -> str:
    """In plain text."""
    if caption := caption_of(slide).strip():
        return plain(caption)
    if isinstance(slide, KeptSlide):
        return str(slide.document.get("lesson", "Text"))
    card = card_of(slide)
    return shortened(plain(one_line(card.opening_words)) if card else "", 60) or slide.lesson.title

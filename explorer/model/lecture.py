"""A lecture is a row of slides."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from explorer.model.snapshot import Snapshot

MOST_SLIDES = 500


@dataclass(frozen=True)
class KeptSlide:
    """A slide that this release cannot show. It is saved again just as it came."""

    document: Mapping[str, Any]
    reason: str
    caption: str


Slide = Snapshot | KeptSlide
Lecture = tuple[Slide, ...]


def name_of(slide: Slide) -> str:
    return slide.caption or (slide.lesson.title if isinstance(slide, Snapshot) else str(slide.document.get("lesson")))

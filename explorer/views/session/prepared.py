"""Finished scenes of lessons that are expected to come on show."""

from collections.abc import Sequence

from explorer.model.altering import altered
from explorer.model.lesson import Lesson
from explorer.model.scene import Scene


class Prepared:
    def __init__(self) -> None:
        self._scenes: list[tuple[Lesson, Scene]] = []

    def __len__(self) -> int:
        return len(self._scenes)

    def find(self, lesson: Lesson) -> Scene | None:
        """A copy, since the window tells a new picture by its identity."""
        return next((altered(scene) for known, scene in self._scenes if known == lesson), None)

    def add(self, lesson: Lesson, scene: Scene) -> None:
        if not self.find(lesson):
            self._scenes.append((lesson, scene))

    def keep_only(self, lessons: Sequence[Lesson]) -> None:
        self._scenes = [(known, scene) for known, scene in self._scenes if known in lessons]

    def clear(self) -> None:
        self._scenes = []

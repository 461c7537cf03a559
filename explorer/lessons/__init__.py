"""The table of contents. A lesson's module is imported when it is first asked for."""

from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from importlib import import_module

from explorer.model.lesson import Lesson
from explorer.numerics.errors import InputError

FIRST_LESSON = "runge"


@dataclass(frozen=True)
class Chapter:
    number: int
    title: str
    package: str
    contents: str
    """The ids of its lessons. Those after a bar go beyond the course's notes."""

    @property
    def ids(self) -> list[str]:
        return self.contents.replace("|", " ").split()

    @property
    def beyond(self) -> list[str]:
        return self.contents.partition("|")[2].split()

    def module(self, lesson_id: str) -> str:
        return f"{__name__}.{self.package}.{lesson_id.replace('-', '_')}.lesson"


_CHAPTERS = (
    Chapter(1, "Floating point", "floating_point", "number-line ieee cancellation | series"),
    Chapter(
        2,
        "Interpolation",
        "interpolation",
        "polynomial divided-differences runge hermite spline spline-error families | curves",
    ),
    Chapter(
        3,
        "Linear systems",
        "linear_systems",
        "products solvability substitution elimination cholesky tridiagonal norms conditioning",
    ),
    Chapter(4, "Integration", "integration", "rules composite gauss quadrature-error | adaptive romberg differences"),
    Chapter(5, "Least squares", "least_squares", "fit circle solvers qr svd regularization | orthogonalization"),
    Chapter(6, "Roots", "root_finding", "roots convergence basins | fixed-point systems"),
)


def chapters() -> tuple[Chapter, ...]:
    return _CHAPTERS


@cache
def lesson_ids() -> tuple[str, ...]:
    return tuple(name for chapter in chapters() for name in chapter.ids)


def chapter_of(lesson_id: str) -> Chapter:
    if lesson_id not in lesson_ids():
        close = get_close_matches(str(lesson_id), lesson_ids(), n=1)
        advice = f"did you mean {close[0]}?" if close else f"choose from {', '.join(lesson_ids())}."
        raise InputError(f"There is no lesson {lesson_id!r}; {advice}")
    return next(chapter for chapter in chapters() if lesson_id in chapter.ids)


def is_beyond_the_notes(lesson_id: str) -> bool:
    return lesson_id in chapter_of(lesson_id).beyond


def place_in_course(kind: type[Lesson]) -> str:
    return "beyond the notes" if is_beyond_the_notes(kind.id) else f"§{kind.section}"


def lesson_named(lesson_id: str) -> type[Lesson]:
    module = import_module(chapter_of(lesson_id).module(lesson_id))
    return next(
        value
        for value in vars(module).values()
        if isinstance(value, type) and issubclass(value, Lesson) and getattr(value, "id", "") == lesson_id
    )

"""The files that ship with the program."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]

# A checkout has them beside the package. A wheel and a bundle carry them inside it, where the `force-include` table of
# pyproject.toml says.
_ROOT = _PACKAGE if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent
RESOURCES, MANUAL = _ROOT / "resources", _ROOT / "docs"


@dataclass(frozen=True)
class Notes:
    mathematics: str
    try_this: str


@cache
def notes(lesson_id: str) -> Notes:
    path = RESOURCES / "notes" / f"{lesson_id}.md"
    mathematics, _, try_this = (path.read_text(encoding="utf-8") if path.exists() else "").partition("## Try this")
    return Notes(mathematics.strip(), try_this.strip())


def ready_made_lectures() -> dict[str, Path]:
    """By title: `2-interpolation.lecture.json` is "2 Interpolation"."""
    paths = sorted((RESOURCES / "lectures").glob("[!.]*.lecture.json"))  # Not the ._NAME files of macOS.
    names = [path.name.partition(".")[0].split("-") for path in paths]
    return {
        f"{number} {' '.join(words).capitalize()}": path for (number, *words), path in zip(names, paths, strict=True)
    }

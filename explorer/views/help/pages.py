"""The manual's pages, their sections, and a search through them."""

import re
from dataclasses import dataclass
from functools import cache

from explorer.model.resources import MANUAL

_ORDER = (
    "lessons",
    "lecturing",
    "challenges",
    "input",
    "desktop",
    "course-differences",
    "proof",
    "commands",
    "numerics",
    "formats",
)
"""Any other page follows these."""
_HEADING_OR_FENCE = re.compile(r"^```.*?^```|^(#{1,6}) +([^\n]+)", re.MULTILINE | re.DOTALL)
_AROUND = 36


@dataclass(frozen=True)
class Section:
    page: str
    level: int
    title: str
    text: str

    @property
    def address(self) -> str:
        return f"{self.page}#{anchor(self.title)}"

    def excerpt(self, word: str) -> str:
        at = max(self.text.lower().find(word.lower()), 0)
        start = self.text.rfind(" ", 0, max(at - _AROUND // 3, 0)) + 1
        return "…" * bool(start) + self.text[start : at + 3 * _AROUND]


def anchor(title: str) -> str:
    """As GitHub makes it, so that one link serves there and here."""
    return re.sub(r"[^\w\- ]", "", title.strip().lower()).replace(" ", "-")


@cache
def pages() -> dict[str, str]:
    """The Markdown of each, by its file's name."""
    paths = sorted(MANUAL.glob("*.md"), key=lambda path: ((*_ORDER, path.stem).index(path.stem), path.stem))
    return {path.name: re.sub(r"(?m)^<!--.*-->$", "", path.read_text(encoding="utf-8")) for path in paths}


@cache
def sections() -> list[Section]:
    found = []
    for page, text in pages().items():
        headings = [match for match in _HEADING_OR_FENCE.finditer(text) if match[1]]
        for heading, end in zip(headings, [*(match.start() for match in headings[1:]), len(text)], strict=False):
            found.append(Section(page, len(heading[1]), _plain(heading[2]), _plain(text[heading.end() : end])))
    return found


def search(query: str) -> list[Section]:
    """The sections that hold every word: first those named so, then those with the most mentions."""
    words = query.lower().split()
    found = [it for it in sections() if words and all(word in f"{it.title} {it.text}".lower() for word in words)]
    return sorted(
        found, key=lambda it: (-sum(word in it.title.lower() for word in words), -it.text.lower().count(words[0]))
    )


def _plain(markdown: str) -> str:
    unlinked = re.sub(r"\[([^\]]*)\]\([^)]*\)|\*\*(\w[^*`]*)\*\*", r"\1\2", markdown.replace("![", "["))
    return " ".join(re.sub(r"\|?-{3,}\|?|(?<!\S)\|(?!\S)", " ", unlinked).replace("`", "").split())

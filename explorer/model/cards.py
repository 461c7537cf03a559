"""Slides of words: a text, or a question with its answer.

They are lessons outside the table of contents, so whatever shows, steps, saves or prints a lesson serves them too.
"""

import re

from explorer.model import kinds
from explorer.model.lesson import Lesson
from explorer.model.markup import plain
from explorer.model.panels import Words
from explorer.model.parameter import Parameter
from explorer.model.scene import Scene, Value
from explorer.numerics.errors import InputError

LONGEST_TEXT = 2000


class Paragraphs(Parameter[str]):
    """Text of several lines, with `$…$`."""

    def parse(self, value: object) -> str:
        if not isinstance(value, str):
            raise InputError("Give text.")
        if len(value) > LONGEST_TEXT:
            raise InputError(f"The limit is {LONGEST_TEXT:,} characters; split the slide in two.")
        return value


class Line(Paragraphs):
    """Text of one line."""

    def parse(self, value: object) -> str:
        return re.sub(r"[\r\n]+", " ", super().parse(value))


class Card(Lesson):
    section = ""
    presets = {}  # noqa: RUF012

    caption = Line("")

    @property
    def opening_words(self) -> str:
        return ""


class TextCard(Card):
    """A heading, paragraphs, items and formulas."""

    id, title = "text", "Text"

    text = Paragraphs("")

    @property
    def opening_words(self) -> str:
        return self.text

    def scene(self) -> Scene:
        return Scene(Words(self.text, title=self.caption), one_line(self.text))


class QuestionCard(Card):
    """A question, whose answer comes with the next step."""

    id, title = "question", "Question"

    step = kinds.maybe(kinds.Integer(0, low=0, high=10**9), "last", default=0)
    question = Paragraphs("")
    answer = Paragraphs("")

    @property
    def opening_words(self) -> str:
        return self.question

    def scene(self) -> Scene:
        steps = self.steps(2) if self.answer.strip() else None
        words = Words(self.question, self.answer, title=self.caption, is_answered=bool(steps and steps.current))
        answer = Value("answer", None, plain(one_line(self.answer)))
        return Scene(words, one_line(self.question), values=[answer], steps=steps)


def one_line(text: str) -> str:
    """Paragraphs as a sentence, for lists and the terminal."""
    return " ".join(re.sub(r"(?m)^#+ ", "", text).replace("$$", "$").split())

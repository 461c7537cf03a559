"""The table of a run: each point, its error, its bracket, and f there."""

import math
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

from explorer.lessons.root_finding.roots.words import RESULTS, Story
from explorer.lessons.stepping import error_cell, iterate_table
from explorer.model.altering import altered
from explorer.model.certainty import marked_text
from explorer.model.numerals import decimal, is_short_fraction
from explorer.model.panels import Cell, Column, LazyRows, Table

_END_DIGITS, _VALUE_DIGITS = 10, 5


def table(story: Story, k: int) -> Table:
    """Without a root to measure against, f takes the place of the error."""
    has_root = story.run.true_root is not None
    value = Column(f"$f({story.letter}_k)$", _VALUE_DIGITS, optional=has_root and not story.is_bracket)
    columns = [
        Column("$k$", align="left"),
        Column(f"${story.letter}_k$", story.digits if has_root else min(story.digits, _END_DIGITS), align="point"),
        Column("error", 2) if has_root else value,
        *(Column(f"${end}_k$", min(story.digits, _END_DIGITS), align="left") for end in "ab" * story.is_bracket),
        *[value] * has_root,
        *[Column("degrees", min(story.digits, _END_DIGITS), align="point")] * story.in_degrees,
    ]
    rows = LazyRows(len(story.rows), partial(_row, story))
    return replace(iterate_table("iterates", columns, rows, k + 1, story.step_at), gives_away=RESULTS)


@lru_cache(maxsize=128)
def _row(story: Story, k: int) -> tuple[Any, ...]:
    row = story.rows[k]
    point = Cell(row.x, correct=None if is_short_fraction(row.x) else story.correct(row.x))
    value = Cell(row.fx, text=decimal(row.fx, min(story.digits, _VALUE_DIGITS)))
    angle = [math.degrees(story.x[k])] * story.in_degrees
    if story.run.true_root is None:
        return k, point, value, *(row.bracket or ()), *angle
    error = error_cell(story.errors[k])
    error = altered(error, text=marked_text(story.known.true_root, error.text or ""))
    return k, point, error, *(row.bracket or ()), value, *angle

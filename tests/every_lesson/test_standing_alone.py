"""A picture states its problem, and gives nothing away."""

import re
from functools import cache

import numpy as np

from explorer.model.marks import Role
from explorer.model.markup import plain
from explorer.model.panels import Plot
from explorer.views.paint.header import statement_lines
from explorer.views.paint.sheet import BODY

SLIDE_WIDTH, LEAST_ON_A_SLIDE = 1008, 13
COLOUR = re.compile(r"\b(blue|orange|green|gr[ae]y|red|purple|violet|yellow|pink|teal|black)\b(?! levels?)", re.I)
NUMBER = re.compile(r"\d+\.\d+(?:×10[⁻⁰¹²³⁴-⁹]+)?")


@cache
def presets(kind):
    return [(name, lesson := kind.preset(name), lesson.estimate()) for name in kind.presets]


def marks_of(scene):
    return [mark for panel in scene.panels if isinstance(panel, Plot) for mark in panel.marks]


def said(scene):
    """All the words but the statement, which holds the data."""
    texts = [scene.sentence, *(notice.text for notice in scene.notices), *(panel.title for panel in scene.panels)]
    texts += [f"{value.label} {value.words}" for value in scene.values if value.label]
    texts += [f"{mark.label} {getattr(mark, 'text', '')}" for mark in marks_of(scene)]
    return plain(" | ".join(texts))


def telling(text):
    """Numbers with too many digits to turn up by chance."""
    return {number for number in NUMBER.findall(text) if len(number.replace(".", "").strip("0")) >= 4}


def results(scene):
    return [value for value in scene.values if value.label and value.role in (Role.APPROXIMATION, Role.ERROR)]


def leaks(secrets, finished, shown):
    """A good result may read the same as the true value, which is no secret."""
    true = [
        value.words for value in finished.values if value.label and value.role is Role.EXACT and value not in secrets
    ]
    given = telling(" ".join([finished.statement, *true]))
    return (telling(" ".join(value.words for value in secrets)) - given) & telling(said(shown))


def test_each_preset_has_a_statement_that_fits_a_slide(kind, qapp):
    for name, _, scene in presets(kind):
        lines = statement_lines(scene.statement, SLIDE_WIDTH, BODY + 1)
        assert len(lines) == 1 and lines[0].size >= LEAST_ON_A_SLIDE, name
        assert not re.search(r"\\[A-Za-z]|\$", plain(scene.statement)), name


def test_no_words_name_a_colour(kind):
    for name, lesson, scene in presets(kind):
        earlier = [lesson.replace(step=step).estimate() for step in (0, 1) if scene.steps]
        assert not COLOUR.findall(" ".join(map(said, [scene, *earlier]))), name


def test_step_0_shows_no_finished_result(kind):
    for name, lesson, scene in presets(kind):
        if scene.steps and scene.steps.last > 1:
            last, first = (lesson.replace(step=step).estimate() for step in (None, 0))
            assert not leaks(results(last), last, first), name


def test_a_result_that_is_drawn_can_be_hidden_and_then_shows_nowhere(kind):
    is_drawn = can_hide = False
    for name, lesson, scene in presets(kind):
        is_drawn |= bool(results(scene)) and any(
            mark.label and getattr(mark, "role", None) is Role.APPROXIMATION for mark in marks_of(scene)
        )
        if secrets := [value for value in results(scene) if value.gives_away]:
            can_hide = True
            entries = {lesson.variable().in_text(str(it)) for value in secrets for it in np.ravel(value.gives_away)}
            hidden = lesson.replace(hidden=entries | {mark.label for mark in marks_of(scene) if mark.label})
            assert not leaks(secrets, scene, hidden.estimate()), name
    assert can_hide or not is_drawn

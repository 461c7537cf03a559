"""A formula's own variable stands wherever a lesson writes x."""

import re

import pytest

from explorer.lessons import lesson_ids, lesson_named
from explorer.model import kinds
from explorer.model.markup import plain
from explorer.model.panels import Plot, Table
from explorer.model.variable import Variable


def takes_f(lesson_id):
    return isinstance(getattr(lesson_named(lesson_id).declared().get("f"), "core", None), kinds.AnyFormula)


def texts(scene):
    found = [scene.sentence, scene.title, *(part.label or "" for part in [*scene.values, *scene.actions])]
    found += [notice.text for notice in scene.notices]
    for panel in scene.panels:
        found.append(panel.title)
        if isinstance(panel, Plot):
            found += [panel.x.label, panel.y.label, *(mark.label for mark in panel.marks)]
            found += [tag for mark in panel.marks for tag in getattr(mark, "tags", ())]
        elif isinstance(panel, Table):
            found += [column.title for column in panel.columns]
    return found


@pytest.mark.parametrize("lesson_id", list(filter(takes_f, lesson_ids())))
def test_no_x_is_left(lesson_id):
    kind = lesson_named(lesson_id)
    given = {name: "θ*θ*θ - 2θ + 1/4" for name in ("f", "g") if name in kind.declared()}
    written = texts(kind(**given).estimate().with_later_panels(build=True))
    assert [text for text in written if re.search(r"(?<![A-Za-z])x(?![A-Za-z])", plain(text))] == []
    assert any("θ" in plain(text) for text in written)


@pytest.mark.parametrize(
    ("letter", "latex", "text", "wanted"),
    [
        (
            "t",
            "t",
            r"max $x$ $\max \exp(x_i) \text{ x} \bar x$",
            r"max $t$ $\max \exp(t_i) \text{ x} \bar t$",
        ),
        ("λ", r"\lambda", "$xI - x_0$", r"${\lambda}I - {\lambda}_0$"),
        ("t", "t", "$t = x - x_i$", "$t = x - x_i$"),
        ("w", "w", "$f(x)$, $x_i$, $w_i$", "$f(w)$, $x_i$, $w_i$"),
        ("t", "t", "It diverges at x = 0.", "It diverges at t = 0."),
        ("t", "t", r"costs \$x\$", r"costs \$x\$"),
        ("t", "t", "$f(x) = t^{2}$", "$f(t) = t^{2}$"),
    ],
)
def test_other_symbols_are_left_alone(letter, latex, text, wanted):
    assert Variable(letter, latex, ("t^{2}",)).in_text(text) == wanted

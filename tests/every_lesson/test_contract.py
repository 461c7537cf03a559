"""What holds for every lesson, with no window."""

import json
import re

import numpy as np
import pytest

import explorer
from explorer.model import kinds
from explorer.model.markup import plain
from explorer.model.panels import Plot
from explorer.model.resources import notes
from explorer.model.result import result, whole_scene
from explorer.numerics.errors import InputError

FORMULAS = ["0", "1", "x", "1/x", "sqrt(-1-x^2)", "e^(1000x)", "floor(x)"]
MATRICES = [[[0]], [[2]], [[0, 0], [0, 0]], [[1, 2], [2, 4]], [[1, 2, 3]], [[1], [2], [3]], [[1e300, 1], [1, 1e-300]]]


def extremes(parameter):
    core = parameter.core
    values = [] if kinds.placeholder(parameter) == "" else [None]
    values += list(getattr(parameter, "options", getattr(core, "options", ())))
    if isinstance(core, kinds.Integer):
        values += [core.low, core.slider[1] if core.slider and core.high > 1000 else core.high]
    elif isinstance(core, kinds.Real):
        values += [core.low, core.high, 0, 1e-300]
    elif isinstance(core, kinds.AnyFormula):
        values += FORMULAS
    elif isinstance(core, kinds.Switch):
        values += [False, True]
    elif isinstance(core, kinds.Precision):
        values += ["exact", "double", "single", "half", 1]
    elif isinstance(core, kinds.Matrix):
        values += MATRICES
    elif isinstance(core, kinds.Points):
        count, width = max(core.fewest, 1), len(core.columns)
        ramp = np.arange(1.0, count + 3)[:, None] ** np.arange(1, width + 1)
        values += [ramp[:count], ramp * np.eye(width)[0], ramp * 1e298, ramp * 1e-300]
    return values


def is_plain(text):
    return not re.search(r"\\[A-Za-z]|\$", plain(text))


def test_it_has_presets_and_notes(kind):
    assert len(kind.presets) >= 3
    assert kind.preset(next(iter(kind.presets))) == kind()
    assert kind.summary()
    assert "$$" in notes(kind.id).mathematics
    assert 2 <= len(re.findall(r"^- ", notes(kind.id).try_this, re.MULTILINE)) <= 3


def test_each_preset_gives_a_scene_that_explains_itself(kind):
    for name in kind.presets:
        scene = whole_scene(kind.preset(name))
        assert 1 <= len(scene.panels) <= 5, name
        assert scene.sentence and scene.formula, name
        assert all(map(is_plain, [scene.sentence, *(notice.text for notice in scene.notices)])), name
        for plot in (panel for panel in scene.panels if isinstance(panel, Plot)):
            assert all(axis.label or axis.hidden or axis.ticks for axis in (plot.x, plot.y)), name


def test_each_preset_survives_json_and_its_own_text(kind):
    for name in kind.presets:
        lesson = kind.preset(name)
        assert kind(**json.loads(json.dumps(lesson.stored(), allow_nan=False))) == lesson, name
        typed = {key: parameter.text(getattr(lesson, key)) for key, parameter in kind.declared().items()}
        assert kind(**typed).parameters() == lesson.parameters(), name


def test_values_do_not_depend_on_the_step(kind):
    finished = explorer.compute(kind.id, step=None)
    assert finished["values"]
    assert explorer.compute(kind.id, step=0)["values"] == finished["values"]


def test_every_step_gives_a_scene(kind):
    for name in kind.presets:
        lesson = kind.preset(name)
        if steps := lesson.evaluate().steps:
            for step in sorted({*range(min(steps.last, 12)), steps.last // 2, steps.last}):
                scene = lesson.replace(step=step).evaluate()
                assert (scene.steps.current, bool(scene.sentence)) == (step, True), name


@pytest.mark.usefixtures("short_sweeps")
def test_extremes_give_a_result_or_a_message(kind):
    results = 0
    for name, parameter in kind.declared().items():
        for value in extremes(parameter):
            try:
                lesson = kind(**{name: value})
            except InputError as error:
                assert str(error) and "\n" not in str(error)
            else:
                results += bool(json.dumps(result(lesson), allow_nan=False))
    assert results

"""Prints all that a lesson gives in many states, for whichever `explorer` is on the path. One line a state."""

import dataclasses
import enum
import hashlib
import json
import sys
from collections.abc import Mapping, Sequence

import numpy as np

from explorer.lessons import lesson_named
from explorer.model import kinds
from explorer.model.marks import View
from explorer.model.panels import Plot
from explorer.model.result import result, whole_scene
from explorer.numerics.errors import InputError

FORMULAS = ["0", "x^3-x-1", "1/x", "sqrt(x)", "|x-0.3|", "e^(1000x)", "sin(x)/x", "floor(x)"]
MATRICES = ["[0]", "[1 2; 2 4]", "[0 1; 1 0]", "[4 1 0; 1 3 1; 0 1 2]", "[1 2; 3 4; 5 7]", "[1e300 1; 1 1e-300]"]
X = np.array([-1.3, 0.1, 0.37, 0.9, 2.2])
UNSEEN = ("code", "call", "room_for", "claim", "awaits_proof")
GESTURES = {
    "Handles.move": (0, 0.37, 0.61),
    "Handles.remove": (0,),
    "Handles.reading": (0,),
    "Bead.move": (0.37,),
    "Plot.add": (0.37, 0.61),
    "Digits.click": (1,),
    "Digits.reading": (1,),
    "Cell.edit": ("7",),
    "Table.pick": (0,),
    "Matrix.edit": (0, 0, "7"),
    "Matrix.click": (1, 0),
    "Matrix.move_cut": (0, 0, 1),
    "Matrix.whole": (),
    "Table.whole": (),
}


def states(kind):
    """Each preset at some steps; and the first, a middle and the last one with other choices and inputs."""
    names = list(kind.presets)
    for name in names:
        for step in (None, 0, 1, 2, 5) if kind.preset(name).evaluate().steps else (None,):
            yield name, {} if step is None else {"step": step}
    for key, parameter in kind.declared().items():
        core = parameter.core
        choices = list(getattr(parameter, "options", getattr(core, "options", ())))
        choices += [False, True] if isinstance(core, kinds.Switch) else []
        inputs = {kinds.Function: FORMULAS, kinds.Matrix: MATRICES, kinds.Precision: ["exact", "half", 3]}
        for name in dict.fromkeys([names[0], names[len(names) // 2], names[-1]]):
            yield from ((name, {key: value}) for value in choices)
        yield from (
            (names[0], {key: value})
            for value in inputs.get(kinds.Function if isinstance(core, kinds.Function) else type(core), ())
        )


def described(thing, place="", x=X):
    if dataclasses.is_dataclass(thing) and type(thing).__module__.startswith("explorer.model"):
        kind = type(thing).__name__
        x = np.linspace(*thing.x.range, 7) if isinstance(thing, Plot) and thing.x.range else x
        names = [field.name for field in dataclasses.fields(thing) if field.name not in UNSEEN]
        return {"is": kind} | {name: described(getattr(thing, name), f"{kind}.{name}", x) for name in names}
    if callable(thing):
        arguments = (View((x[0], x[-1]), (-1, 2), 400, 300),) if place == "Zoomed.build" else GESTURES.get(place, (x,))
        try:
            return described(thing(*arguments), x=x)
        except (InputError, LookupError) as error:
            return type(error).__name__
    if isinstance(thing, np.ndarray) and thing.size > 40 and thing.dtype != object:
        return hashlib.md5(thing.astype(float).tobytes()).hexdigest()
    if isinstance(thing, np.ndarray | np.generic):
        return described(thing.tolist(), x=x)
    if isinstance(thing, Mapping):
        return {str(key): described(value, x=x) for key, value in thing.items()}
    if isinstance(thing, Sequence) and not isinstance(thing, str):
        return [described(entry, x=x) for entry in thing[:200]]
    if isinstance(thing, int | float) and abs(thing) < 1e300:
        return repr(float(thing))
    return thing.name if isinstance(thing, enum.Enum) else str(getattr(thing, "array", thing))


def main(lesson_id):
    kind = lesson_named(lesson_id)
    for name, changes in states(kind):
        try:
            lesson = kind.preset(name).replace(**changes)
        except InputError as error:
            found = {"refused": str(error)}
        else:
            with np.errstate(all="ignore"):
                found = {"result": result(lesson), "scene": described(whole_scene(lesson))}
        print(json.dumps([f"{name} {changes or ''}".strip(), found]))


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    main(sys.argv[1])

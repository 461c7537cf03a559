"""Adaptive Simpson, one split at a time."""

from typing import ClassVar

from explorer.lessons.integration.adaptive import panels, words
from explorer.lessons.integration.adaptive.study import history_of
from explorer.lessons.integration.integral_lesson import IntegralLesson
from explorer.model import kinds
from explorer.model.listing import Call
from explorer.model.parameter import Changes
from explorer.model.scene import Scene
from explorer.numerics.integration.adaptive import examine, tested_panels

_CALL = """tested = list(tested_panels(f, a, b, tol))
value = sum(panel.value for panel, verdict in tested if verdict != "halved")
print(value, {verdict for panel, verdict in tested} - {"halved"})"""


class Adaptive(IntegralLesson):
    """Halving only the panels that fail a test puts the nodes where f needs them."""

    id = "adaptive"
    title = "Adaptive Simpson"
    section = "4"
    presets: ClassVar = {
        "Nodes gather at the peak": {},
        "From the first panel on": {"step": 0},
        "An infinite slope at the end": {"f": "sqrt(x)"},
        "Ever faster waves": {"f": "sin(1/x)", "a": 0.05},
        "A jump is never accepted": {"f": "floor(x + 0.7) + x^2"},
        "Two pieces, with a corner": {"f": "3t^2 if t < 0.6, else 2.7(1 - t)"},
        "Equal panels can win": {"f": "e^(-400(x-0.27)^2)"},
        "Fooled by five zeros": {"f": "sin(4*pi*x)^2"},
        "A narrow peak goes unseen": {"f": "e^x + 2e^(-(100(x-0.6))^2)", "tol": 1e-4},
    }

    f = kinds.Function("1/sqrt(1+40000(x-0.3)^2) + x/2")
    a = kinds.Real(0, "Interval")
    b = kinds.Real(1, "Right end", beside=True)
    tol = kinds.Real(1e-5, "Tolerance", low=1e-16, high=1e100, slider=(1e-10, 1e-1), log=True)

    def follow(self, changes: Changes) -> Changes:
        return {"step": None} if changes.keys() & {"tol", "a", "b"} else {}

    def scene(self) -> Scene:
        history = history_of(self.f, self.a, self.b, float(self.tol))
        steps = self.steps(len(history.run.splits) + 1)
        return Scene(
            panels.layout(history, steps.current),
            words.step_sentence(history, steps.current) if steps.current < steps.last else words.last_sentence(history),
            formula=words.FORMULA,
            values=history.values,
            notices=words.notices(history),
            steps=steps,
            code=[tested_panels, examine],
            call=Call(_CALL, f=self.f, a=self.a, b=self.b, tol=self.tol),
        )

"""Adaptive Simpson, one split at a time."""

from typing import ClassVar

from explorer.lessons import statements
from explorer.lessons.integration.adaptive import panels, words
from explorer.lessons.integration.adaptive.challenges import CHALLENGES
from explorer.lessons.integration.adaptive.study import history_of
from explorer.lessons.integration.ends import End, with_change_stated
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
        "Each test written out": {"f": "e^x sin(3x)", "b": 2, "tol": 1e-3, "view": "working"},
    }
    challenges = CHALLENGES

    f = kinds.Function("1/sqrt(1+40000(x-0.3)^2) + x/2")
    a = End(0, "Interval")
    b = End(1, "Right end", beside=True)
    tol = kinds.Real(1e-5, "Tolerance", low=1e-16, high=1e100, slider=(1e-10, 1e-1), log=True)
    view = kinds.Choice("errors", "Show", {"errors": "Errors", "working": "The working"})

    def follow(self, changes: Changes) -> Changes:
        return {"step": None} if changes.keys() & {"tol", "a", "b"} else {}

    def scene(self) -> Scene:
        f, a, b = self.posed
        history = history_of(f, a, b, float(self.tol))
        steps = self.steps(len(history.run.splits) + 1)
        scene = Scene(
            (panels.working_layout if self.view == "working" else panels.layout)(history, steps.current),
            words.step_sentence(history, steps.current) if steps.current < steps.last else words.last_sentence(history),
            statement=self.statement("adaptive Simpson", f"tolerance {statements.number(self.tol)}"),
            sentence_gives_away=words.ENTRIES if steps.current == steps.last else words.ESTIMATED,
            question="Where will the nodes gather, and will the tolerance be met?",
            formula=words.FORMULA,
            values=words.values(history, steps.current),
            notices=words.notices(history),
            steps=steps,
            tables=[] if self.view == "working" else [panels.tests_table(history, steps.last)],
            code=[tested_panels, examine],
            call=Call(_CALL, f=f, a=a, b=b, tol=self.tol),
        )
        return with_change_stated(scene, f)

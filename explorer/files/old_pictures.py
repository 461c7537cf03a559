"""Version 1 names legend entries by their labels and zooms by their panels' numbers, and some of both have changed."""

from dataclasses import replace

from explorer.model.lesson import Lesson
from explorer.model.panels import Panel, Plot
from explorer.model.snapshot import Snapshot

_RENAMED = {("regularization", "ratio"): r"$|u_i^T b| / \sigma_i$"}
_NOT_ALWAYS_DRAWN = {"conditioning": {"from the cloud", "perturbed"}}
"""Hiding one of these where it is no longer drawn would only hide the results that it gives away."""


def as_it_was_seen(slide: Snapshot) -> Snapshot:
    """A slide of version 1, with the same curves hidden and the same plots zoomed as when it was stored."""
    slide = replace(slide, lesson=_relabelled(slide.lesson), pinned=slide.pinned and _relabelled(slide.pinned))
    return _rezoomed(slide) if slide.zoom else slide


def _relabelled(lesson: Lesson) -> Lesson:
    if not lesson.hidden:
        return lesson
    hidden = {_RENAMED.get((lesson.id, label), label) for label in lesson.hidden}
    if lesson.id == "roots":
        hidden = {"$f$" if label == f"$f(x) = {vars(lesson)['f'].latex}$" else label for label in hidden}
    if doubtful := hidden & _NOT_ALWAYS_DRAWN.get(lesson.id, set()):
        drawn = {mark.label for panel in _panels(lesson) if isinstance(panel, Plot) for mark in panel.marks}
        hidden -= doubtful - drawn
    return lesson.replace(hidden=hidden)


def _rezoomed(slide: Snapshot) -> Snapshot:
    """`sources` gives each panel the number that it had, both from 0. A zoom that it leaves out has no plot now."""
    lesson, zoom = slide.lesson, slide.zoom
    match lesson.id, vars(lesson).get("view"):
        case "spline-error", _:
            sources = {1: 1, 2: 0}
        case "cancellation", _:
            # The errors against x were the only plot, after one table or two. Now a graph follows them.
            panels = _panels(lesson)
            sources = {} if _is_by_digits(panels[-1]) else {len(panels) - 2: 1 if 1 in zoom else 2}
        case "conditioning", _:
            plots = {k: panel for k, panel in enumerate(_panels(lesson)) if isinstance(panel, Plot)}
            sources = {k: 0 if plot.x.label == "relative change" else k for k, plot in plots.items()}
        case "regularization", "filter" if 2 in zoom and 3 not in zoom:
            # The plot of sizes is now in the Picard view alone, which lacks only the fourth panel.
            pinned = slide.pinned and slide.pinned.replace(view="picard")
            slide = replace(slide, lesson=lesson.replace(view="picard"), pinned=pinned)
            sources = {0: 2, 1: 1, 3: 0}
        case "regularization", "filter":
            sources = {0: 0, 1: 1, 3: 3}
        case _:
            return slide
    return replace(slide, zoom={k: zoom[old] for k, old in sources.items() if old in zoom})


def _is_by_digits(panel: Panel) -> bool:
    return isinstance(panel, Plot) and panel.x.label.startswith("digits")


def _panels(lesson: Lesson) -> list[Panel]:
    """With those that a frame leaves for later, since which they are depends on what has been computed before."""
    return lesson.replace(hidden=()).estimate().with_later_panels(build=True).panels

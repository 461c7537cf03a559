"""Kills the program during saves and edits, and opens what it leaves: python -m tests.kills --kills 200 --seed 1

A child process works through a script of edits in a real window, and tells which it begins. What each leads to is
worked out here, on plain lists. After the kill, the lecture and its safety copy must be as before or after that edit.
"""

import argparse
import multiprocessing
import os
import random
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from explorer.files.figures import open_saved
from explorer.files.lectures import save_lecture
from explorer.lessons import lesson_named
from explorer.model.cards import TextCard
from explorer.model.lecture import KeptSlide, caption_of
from explorer.model.snapshot import Snapshot
from explorer.numerics.errors import InputError
from explorer.views.lecturing.recovery import abandoned_draft
from explorer.views.widgets.application import application, dress
from explorer.views.window.window import Window

_EDITS, _PATIENCE = 300, 120
_VARIED = {"runge": "n", "fit": "degree"}
_POINTS = [[k / 8, k * k % 97] for k in range(3000)]
"""Enough for the lecture to be written off the GUI thread."""


class Row(NamedTuple):
    """A slide in plain words."""

    lesson: str
    value: object
    caption: str = ""
    notes: str = ""


class Step(NamedTuple):
    edit: tuple
    slides: list[Row]
    saved: list[Row]


def script(chance):
    """From the opening of the lecture on."""
    rows = [Row("runge", 5, "Größe $x^2$"), Row("text", "Words", notes="Ask."), Row("runge", 9)]
    rows += [Row("fit", 1)] * chance.choice([0, 2])
    steps = [Step(("open",), rows, rows)]
    while len(steps) < _EDITS:
        rows, k = [*steps[-1].slides], chance.randrange(len(steps[-1].slides))
        names = ["save", "save", "rename", "notes", "move", "text", *["delete"] * 2 * (len(rows) > 2)]
        names += ["copy", "change"] * (rows[k].lesson in _VARIED)
        names += ["undo"] * 3 * (steps[-1].edit[0] == "delete")
        name = "save" if steps[-1].edit[0] == "change" else chance.choice(names)
        given = f"Edit {len(steps)}"
        if name == "rename":
            rows[k] = rows[k]._replace(caption=given)
        elif name == "notes":
            rows[k] = rows[k]._replace(notes=given)
        elif name == "change":
            rows[k] = rows[k]._replace(value=(given := rows[k].value % 9 + 2))
        elif name == "move":
            rows.insert(given := chance.randrange(len(rows)), rows.pop(k))
        elif name in ("text", "copy"):
            rows.insert(k + 1, Row("text", given) if name == "text" else Row(*rows[k][:2]))
        elif name == "delete":
            del rows[k]
        elif name == "undo":
            rows = steps[-2].slides
        steps.append(Step((name, k, given), rows, rows if name == "save" else steps[-1].saved))
    return steps


def slide_of(row):
    if row.lesson == "text":
        return Snapshot(TextCard(text=row.value, caption=row.caption), notes=row.notes)
    parameters = {_VARIED[row.lesson]: row.value} | ({"points": _POINTS} if row.lesson == "fit" else {})
    return Snapshot(lesson_named(row.lesson)().replace(**parameters), caption=row.caption, notes=row.notes)


def row_of(slide):
    if isinstance(slide, KeptSlide):
        return Row("unreadable", slide.reason)
    lesson = slide.lesson
    if lesson.id == "fit" and lesson.points.array.tolist() != _POINTS:
        return Row("fit", "other points")
    return Row(lesson.id, getattr(lesson, _VARIED.get(lesson.id, "text")), caption_of(slide), slide.notes)


def work(path, steps, pipe):
    """The child. Each edit is on disk before the next begins."""
    dress(app := application())
    window = Window(slide_of(steps[0].slides[0]))
    window.show()
    window.library.take(open_saved(path), path)
    desk, session = window.desk, window.session
    desk._resting.setInterval(0)  # The pause after typing, in which a kill would meet nothing.
    edits = {
        "save": lambda *_: window.library.save(),
        "undo": lambda *_: desk.undo(),
        "delete": lambda k, _: desk.delete(k),
        "rename": desk.rename,
        "notes": desk.write_notes,
        "move": desk.move,
        "text": lambda k, text: (desk.show(k), desk.add(TextCard(text=text))),
        "copy": lambda k, _: (desk.show(k), window.add_slide()),
        "change": lambda k, value: (desk.show(k), session.change({_VARIED[session.lesson.id]: value})),
    }
    window.warm_up.stop()
    app.processEvents()
    for number, step in enumerate(steps[1:], start=1):
        pipe.send(number)
        edits[step.edit[0]](*step.edit[1:])
        app.processEvents()
        while desk._resting.isActive() or desk.scribe._errands.is_busy:
            time.sleep(0.001)
            app.processEvents()
        assert not window.failures, window.failures[0]
    time.sleep(_PATIENCE)


def half_written(folder):
    return [*folder.glob("~*.tmp"), *folder.glob("home/unsaved/~*.tmp")]


def kill(context, path, steps, chance):
    """Returns the number of the edit that was under way. Half of the kills wait for a file to be begun."""
    heard, told = context.Pipe(duplex=False)
    child = context.Process(target=work, args=(path, steps, told))
    child.start()
    told.close()
    number, last = 0, chance.randint(1, 12)
    try:
        while number < last:
            assert heard.poll(_PATIENCE), "The program hangs."
            number = heard.recv()
        if chance.random() < 0.5:
            end = time.monotonic() + 2
            while not half_written(path.parent) and time.monotonic() < end:
                time.sleep(0.0001)
        else:
            time.sleep(chance.uniform(0, chance.choice([0.003, 0.03, 0.1])))
        assert child.is_alive(), "The program ended by itself."
    finally:
        child.kill()
        child.join()
    with heard, suppress(EOFError, OSError):
        while True:
            number = heard.recv()
    return number


def loss(path, before, after):
    """What is wrong with the files, as the next start finds them."""
    draft = abandoned_draft()
    try:
        saved, newest = ([*map(row_of, open_saved(it).lecture)] for it in (path, draft.path if draft else path))
    except InputError as error:
        return str(error)
    finally:
        if draft:
            draft.release()
    if saved not in (before.saved, after.saved):
        return f"The lecture is {saved}, and not {before.saved} or {after.saved}."
    if newest not in (before.slides, after.slides):
        return f"The {'safety copy' if draft else 'only copy'} is {newest}, and not {before.slides} or {after.slides}."
    return ""


def main(arguments):
    parser = argparse.ArgumentParser(prog="python -m tests.kills", description=__doc__)
    parser.add_argument("--kills", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args(arguments)
    os.environ["QT_QPA_PLATFORM"] = os.environ.get("EXPLORER_TEST_PLATFORM", "offscreen")
    context = multiprocessing.get_context("forkserver" if sys.platform == "linux" else "spawn")
    context.set_forkserver_preload([Window.__module__, "ziamath", *(lesson_named(it).__module__ for it in _VARIED)])
    edits, counts = Counter(), Counter()
    with tempfile.TemporaryDirectory(prefix="kills-") as name:
        path = Path(name) / "course.lecture.json"
        os.environ["NUMERICS_EXPLORER_HOME"] = str(path.parent / "home")
        for seed in range(options.seed, options.seed + options.kills):
            for left in [*path.parent.glob("~*.tmp"), *path.parent.glob("home/unsaved/*")]:
                left.unlink()
            steps = script(chance := random.Random(seed))
            save_lecture(tuple(map(slide_of, steps[0].slides)), path)
            number = kill(context, path, steps, chance)
            edits[steps[number].edit[0]] += 1
            counts["writing"] += bool(half_written(path.parent))
            counts["copies"] += any(path.parent.glob("home/unsaved/*.json"))
            if trouble := loss(path, *steps[number - 1 : number + 1]):
                counts["losses"] += 1
                print(f"LOSS with seed {seed}, in edit {number}, {steps[number].edit}: {trouble}", flush=True)
    print("Killed during:", ", ".join(f"{name} {count}" for name, count in edits.most_common()))
    print(
        f"{options.kills} kills, {counts['writing']} in the midst of writing a file, "
        f"{counts['copies']} with a safety copy, {counts['losses']} losses."
    )
    return 1 if counts["losses"] else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

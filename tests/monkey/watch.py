"""What the random-input tester counts as a fault."""

import faulthandler
import re
import sys
import threading
import time
import traceback
import warnings

from PySide6.QtCore import QCoreApplication, QEvent, QtMsgType, qInstallMessageHandler

from explorer.numerics.errors import InputError
from explorer.tabular.grid import Grid
from explorer.views.controls.fields import TextField
from explorer.views.controls.table.editor import TableEditor

STALL, HANG = 2.0, 45
"""Seconds. A stall is measured in processor time too, so that a busy machine does not cause one."""
_NOT_OURS = re.compile(r"Mouse event at .* occurs outside|This plugin does not support")
"""QTest on a drag beyond the window, and the offscreen platform on what it lacks."""


class Watch:
    def __init__(self, report):
        """`report` takes a fault's kind, which is the same for its repeats, and its details."""
        self.report, self.window = report, None
        self._jobs, self._unwanted = set(), {}
        self._beat, self._armed, self._stack = _clocks(), 0.0, ""
        sys.excepthook = lambda kind, error, trace: self.exception(error)
        sys.unraisablehook = threading.excepthook = lambda event: self.exception(event.exc_value)
        warnings.simplefilter("always")
        warnings.filterwarnings("ignore", category=DeprecationWarning, module="ziamath")
        warnings.filterwarnings("ignore", "Function. .QDragEnterEvent")
        warnings.showwarning = self._python_warning
        qInstallMessageHandler(self._qt_message)
        faulthandler.enable()
        threading.Thread(target=self._sample, daemon=True).start()

    def exception(self, error):
        self._traceback("".join(traceback.format_exception(error)))

    def excuse(self):
        """The time since the last event was not the window's."""
        self._beat, self._stack = _clocks(), ""
        if time.monotonic() > self._armed + 5:
            self._armed = time.monotonic()
            faulthandler.dump_traceback_later(HANG, exit=True)

    def breathe(self):
        """One turn of the event loop, and a look at what it left."""
        try:
            QCoreApplication.processEvents()
            QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        except Exception as error:
            self.exception(error)
        if (seconds := _since(self._beat)) > STALL:
            self.report(f"stall in {_place(self._stack)}", f"The window stood for {seconds:.1f} s.\n{self._stack}")
        if self.window:
            while self.window.failures:
                self._traceback(self.window.failures.pop())
            self._look_at_jobs(self.window.session._worker)
        self.excuse()

    def compare(self):
        """Once all is computed, the picture and the controls are of one lesson."""
        session, form = self.window.session, self.window.side_panel.form
        lesson = session.lesson
        has_controls = form.kind is type(lesson) if form else self.window.side_panel.isHidden()  # Built as they show.
        if session.shown != lesson or not has_controls:
            self.report("the picture is of another state", f"Picture: {session.shown!r}"[:2000])
            return
        sitting = session.posing.open
        if "coach" in vars(self.window) and self.window.coach.strip.isHidden() == bool(sitting):
            self.report("the strip does not follow the challenge", repr(sitting)[:600])
        if sitting and type(sitting.posed.start) is not type(lesson):
            self.report("a challenge of another lesson is open", repr(sitting)[:600])
        if form:
            self._compare_controls(form, lesson)

    def _compare_controls(self, form, lesson):
        for editor in form.findChildren(TableEditor):
            cells = editor.cells
            if bool(cells.state.trouble) == editor.message.isHidden():
                self.report("a table is unfinished in silence", cells.state.trouble)
            if not cells.state.trouble and not _stands_for(cells, lesson):
                self.report("a table shows other values", f"{cells.draft.tabbed()[:300]}\n{lesson!r:.600}")
        for name, field in form.fields.items():
            entry = field.entry if isinstance(field, TextField) else None
            if entry and entry.isVisible() and entry.text() and not _is_being_typed(entry):
                shown, value = entry.text(), getattr(lesson, name)
                if not _reads_as(field.parameter, shown, value):
                    self.report(f"a {type(field).__name__} shows another value", f"{name}: {shown[:300]}")

    def _look_at_jobs(self, worker):
        self._jobs.update(worker.jobs)
        for job in [job for job in self._jobs if job.finished]:
            self._jobs.remove(job)
            if job.error and job.overtaken.is_set() and not isinstance(job.error, InputError):
                self._traceback(f"{job.lesson!r}\n{job.details}")  # The window ignores those that came too late.
        job = next((job for job in worker.jobs if not job.finished), None)
        self._unwanted = {job: self._unwanted.get(job, _clocks())} if job and job.overtaken.is_set() else {}
        if self._unwanted and self._unwanted[job] and _since(self._unwanted[job]) > 2 * STALL:
            self._unwanted[job], stack = None, _stack_of(worker._thread)
            self.report(f"work that cannot be cancelled in {_place(stack)}", f"{job.lesson!r:.2000}\n{stack}")

    def _traceback(self, text):
        names = re.findall(r"^([\w.]+)(?::|$)", text.rpartition('  File "')[2], re.MULTILINE)
        self.report(f"{names[0] if names else 'exception'} in {_place(text)}", text)

    def _python_warning(self, message, category, *_):
        stack = "".join(traceback.format_stack()[:-1])
        self.report(f"{category.__name__} in {_place(stack)}", f"{message}\n{stack}")

    def _qt_message(self, level, context, text):
        if level not in (QtMsgType.QtDebugMsg, QtMsgType.QtInfoMsg) and not _NOT_OURS.search(text):
            stack = "".join(traceback.format_stack()[:-1])
            self.report(f"Qt warning {re.sub(r'[-0-9]+', '#', text)[:60]} in {_place(stack)}", f"{text}\n{stack}")

    def _sample(self):
        while True:
            time.sleep(0.25)
            if _since(self._beat) > 0.7 * STALL and not self._stack:
                others = (it for it in threading.enumerate() if it.name in ("scenes", "errand"))
                self._stack = "\n".join(_stack_of(it)[-2000:] for it in (*others, threading.main_thread()))


def _stands_for(cells, lesson):
    if not isinstance(getattr(lesson, cells.plan.names[0]), Grid):
        return True  # An empty field, or one of its words.
    changes = cells.plan.changes(cells.draft)
    return all(lesson.parameter(name).parse(value) == getattr(lesson, name) for name, value in changes.items())


def _is_being_typed(entry):
    return entry.isModified() or entry.property("invalid") or entry._pause.isActive()


def _reads_as(parameter, text, value):
    shown, meant = (words.replace("−", "-").split() for words in (text, parameter.text(value)))
    try:
        return shown == meant or parameter.parse(text) == value
    except InputError:
        return False


def _clocks():
    return time.monotonic(), time.process_time()


def _since(start):
    return min(now - then for now, then in zip(_clocks(), start, strict=True))


def _stack_of(thread):
    frame = sys._current_frames().get(thread.ident)
    return "".join(traceback.format_stack(frame)) if frame else ""


def _place(stack):
    """The innermost function of ours."""
    places = re.findall(r'File ".*?[/\\]explorer[/\\](.*?)", line \d+, in (.*)', stack)
    return " ".join(places[-1]) if places else "Qt"

"""The moves of the random-input tester.

A press, each move and the release are separate actions, so that anything can happen during a drag.
"""

import time
from functools import partial

from PySide6.QtCore import QMimeData, QPoint, QPointF, QUrl
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QApplication,
    QComboBox,
    QFileDialog,
    QLineEdit,
    QMenu,
    QTabBar,
)

from explorer.model.snapshot import Snapshot
from explorer.views.controls.entry import Field
from tests.monkey import inputs
from tests.monkey.challenges import Challenger
from tests.monkey.editors import Editor
from tests.monkey.hands import MIDDLE, RIGHT, TYPED_IN, Hands
from tests.monkey.lectures import Lecturer
from tests.monkey.reading import Reader

CONTROLS = (QAbstractButton, QAbstractSlider, QAbstractItemView, QComboBox, QTabBar)
KEYS = (  # noqa: SIM905
    "Left Right Left Right Up Down Shift+Left Shift+Right Shift+Up Shift+Down Tab Tab Tab Shift+Backtab Return Space "
    "Home End Esc Del Backspace Ins A + - 7 . F2 PgDown PgUp Shift+PgDown Shift+PgUp"
).split()
SHORTCUTS = {
    **{"Ctrl+Z": 30, "Ctrl+Y": 12, "Ctrl+R": 8, "Ctrl+0": 6, "Ctrl+P": 6, "F3": 3, "F4": 3, "F5": 3, "Ctrl+L": 3},
    **{"C": 3, "P": 1, "E": 1, "B": 1, "Ctrl+Down": 1, "Ctrl+Up": 1, "Ctrl+1": 0.2, "Ctrl+3": 0.2, "Ctrl+5": 0.2},
    **{"Ctrl+C": 0.4, "Ctrl+E": 1, "Ctrl+S": 0.3, "Ctrl+O": 0.4, "Ctrl+N": 0.2, "F1": 0.1, "Ctrl+Q": 0.05},
    **{"Ctrl+G": 2, "Ctrl+Shift+H": 1, "Ctrl+Shift+G": 2},
}
SIZES = [(960, 560)] * 4 + [(1024, 768), (1280, 720), (1, 1), (961, 1100), (1900, 560), (1920, 1080)]
WEIGHTS = {
    **{"hover": 7, "grab": 6, "click": 6, "double_click": 1, "right_click": 2.5, "wheel": 5, "far_zoom": 0.4},
    **{"key": 13, "shortcut": 7, "control": 8, "fill": 10, "edit_entry": 2, "preset": 1.5, "jump": 0.15, "play": 0.5},
    **{"menu": 1.2, "resize": 0.3, "paste": 0.7, "drop": 1, "back_out": 2, "pause": 0.2, "strange_slide": 3, "step": 6},
    **{"edit_table": 5, "challenge": 2, "set_challenge": 0.7},
    **{"constants": 2, "play_slider": 1, "write_slide": 1.5, "open_slide": 1, "slide_constant": 1.5},
    **{"arrange_slides": 2, "delete_and_undo": 0.5, "save": 0.7, "lecture": 3, "cable": 0.4, "export": 0.3},
    **{"read_by_keys": 2, "fill_panel": 1, "listen": 2, "ask_for_help": 0.4, "answer_banner": 1, "command": 1.5},
    **{"come_back": 1},
}


class Monkey(Hands, Challenger, Lecturer, Reader, Editor):
    def __init__(self, window, random, *arguments):
        super().__init__(window, random, *arguments)
        # Each round has its own habits, which brings rare moves together.
        self.weights = {name: weight * random.choice([0.3, 1, 1, 3]) for name, weight in WEIGHTS.items()}
        self.is_plugged = random.random() < 0.5
        self.wire()

    def favour(self, names):
        self.weights |= {name: 15 * self.weights[name] for name in names}

    def choose(self):
        """The next move's name, and the move."""
        random, front = self.random, self.front()
        if front is not self.window and self.held:
            name = "release"
        elif isinstance(front, QFileDialog):
            return "choose_file", partial(self.choose_file, front)
        elif QApplication.activePopupWidget():
            return "choose_from", partial(self.choose_from, front)
        elif front is not self.window and not front.isModal() and random.random() < 0.06:
            return "leave_open", partial(self.behind.append, front)
        elif front is self.window.help.manual:
            return "use_manual", partial(self.use_manual, front)
        elif front is not self.window:
            name = random.choices(["control", "fill", "key", "confirm", "escape"], [5, 2, 1, 2, 1])[0]
            return type(front).__name__, getattr(self, name)
        elif self.held and random.random() < 0.85:
            name = "move" if random.random() < 0.75 else "release"
        else:
            names = ["key", "shortcut", "wheel", "resize", "other_button", "cable"] if self.held else list(WEIGHTS)
            name = random.choices(names, [self.weights.get(name, 2) for name in names])[0]
        return name, getattr(self, name)

    # The picture

    def hover(self):
        self.mouse("mouseMove", self.canvas, self.target())
        is_over = QApplication.widgetAt(self.window.mapToGlobal(self.pointer)) is self.canvas.viewport()
        assert not (is_over and self.canvas.is_held), "A drag goes on with no button down."

    def grab(self):
        self.hold(self.canvas, self.target(lambda spot: spot.drag))

    def move(self):
        reach = self.random.choice([2, 10, 40, 40, 150, 600, 5000])
        place = self.pointer + QPoint(*(self.random.randint(-reach, reach) for _ in "xy"))
        if self.random.random() < 0.25 and self.held is self.window:
            place = self.canvas.mapTo(self.window, self.target(lambda spot: spot.is_handle))
        self.mouse("mouseMove", self.held, place)

    def release(self):
        held, self.held = self.held, None
        self.mouse("mouseRelease", held, self.pointer)

    def other_button(self):
        self.mouse("mouseClick", self.held, self.pointer, self.random.choice([RIGHT, MIDDLE]))

    def click(self):
        self.mouse("mouseClick", self.canvas, self.target())

    def double_click(self):
        self.mouse("mouseDClick", self.canvas, self.target())

    def right_click(self):
        others = [self.window.side_panel.values, self.window.slide_panel.slides]
        widget = self.random.choice([self.canvas] * 4 + [other for other in others if other.isVisible()])
        self.mouse("mouseClick", widget, self.target() if widget is self.canvas else self.inside(widget.rect()), RIGHT)

    def wheel(self, notches=None, times=1):
        notches = notches or self.random.choice([-20, -3, -1, -0.1, 0.1, 1, 3, 20])
        place = self.canvas.mapTo(self.window, self.target())
        self.note(f"wheel {notches} notches {times} times at {place.toTuple()}")
        for _ in range(times):
            QTest.wheelEvent(self.window.windowHandle(), QPointF(place), QPoint(0, round(120 * notches)))
            self.breathe()

    def far_zoom(self):
        self.wheel(self.random.choice([-250, -40, 40, 250]), self.random.choice([1, 3, 12]))

    def edit_entry(self):
        self.mouse("mouseClick", self.canvas, self.target(lambda spot: spot.edit))
        self.finish_typing(inputs.text_for(self.random, None, None))

    # The keyboard and the controls

    def key(self):
        self.press_keys(self.random.choice(KEYS))

    def shortcut(self):
        self.press_keys(self.random.choices(list(SHORTCUTS), SHORTCUTS.values())[0])

    def confirm(self):
        self.press_keys("Return")

    def escape(self):
        self.press_keys("Esc")

    def back_out(self):
        """Keeps covers and side texts from taking up most of the run."""
        shown = [key for key, name in (("F3", "Notes"), ("F4", "Show the code")) if self._is_checked(name)]
        self.press_keys(shown[0] if shown else "Esc")

    def step(self):
        """And a look at some moment of the motion to the next picture."""
        self.press_keys(self.random.choice(["PgDown", "PgUp", "PgUp", "Left", "Right", "Home"]))
        if self.canvas.glide.state() == self.canvas.glide.State.Running:
            self.canvas.glide.setCurrentTime(self.random.randrange(self.canvas.glide.duration()))

    def play(self):
        self.window.step_bar.speed.setCurrentText("20×")
        self.press_keys("Space")

    def pause(self):
        seconds = self.random.choice([0.02, 0.02, 0.1, 0.5])
        self.note(f"pause {seconds} s")
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            time.sleep(0.005)
            self.breathe()

    def control(self):
        if (widget := self.visible(CONTROLS)) is None:
            self.key()
        elif isinstance(widget, QAbstractSlider) and self.front() is self.window:
            self.hold(widget, self.reach(widget))
        elif isinstance(widget, QAbstractItemView) and self.random.random() < 0.5:
            self.mouse("mouseDClick", widget, self.reach(widget))
            self.finish_typing(inputs.text_for(self.random, None, None))
        else:
            self.click_on(widget)

    def fill(self):
        if (entry := self.visible(TYPED_IN)) is None:
            self.key()
            return
        field = entry
        while field and not isinstance(field, Field):
            field = field.parentWidget()
        parameter = field.parameter if field else None
        text = inputs.text_for(self.random, parameter, getattr(self.session.lesson, getattr(parameter, "name", ""), 0))
        if entry.accessibleName() == "Size":
            text = self.random.choice(["3x2in", "1x1in", "300x200", "20x1in", "1x20in", "5x4cm", "0x0", "1e9x1", text])
        self.click_on(entry)
        self.finish_typing(text)

    def finish_typing(self, text):
        if isinstance(QApplication.focusWidget(), TYPED_IN):
            self.write(text[: self.random.randint(0, len(text))] if self.random.random() < 0.12 else text)
            if ending := self.random.choice(["Return"] * 7 + ["Tab", "Esc", "", ""]):
                self.press_keys(ending)

    def preset(self):
        presets = self.window.side_panel.presets
        if presets.isVisible():
            self.click_on(presets)
        else:
            self.press_keys(self.random.choice(["PgDown", "PgUp"]))

    def jump(self):
        self.press_keys("Ctrl+K")
        self.finish_typing(self.random.choice([*self.session.lesson.presets, "e", "3.", *inputs.RUBBISH[:5]]))

    def menu(self):
        bar = self.window.menuBar()
        self.mouse("mouseClick", bar, bar.actionGeometry(self.random.choice(bar.actions())).center())

    def command(self, title=None):
        """Any of the menu bar's, so that a new one is tried without being listed here."""
        actions = self.window.menus.actions
        title = title or self.random.choice([title for title in actions if title != "Quit"])
        self.note(f"choose {title!r}")
        actions[title].trigger()
        self.come_back()

    def come_back(self):
        """To the windows that were left open."""
        self.behind.clear()

    def choose_from(self, popup):
        if self.random.random() < 0.1:
            self.escape()
        elif isinstance(popup, QMenu) and popup.actions():
            action = self.random.choice(popup.actions())
            self.note(f"choose {action.text()!r}")
            self.mouse("mouseClick", popup, popup.actionGeometry(action).center())
        elif view := popup.findChild(QAbstractItemView):
            row = self.random.randrange(max(view.model().rowCount(), 1))
            self.note(f"choose row {row}")
            view.setCurrentIndex(view.model().index(row, 0))
            self.confirm()
        else:
            self.escape()

    def resize(self):
        size = self.random.choice(SIZES)
        self.note(f"resize to {size}")
        self.window.resize(*size)

    # Files and the clipboard

    def some_file(self):
        """A new table, or something that was saved earlier, perhaps cut short."""
        random, saved = self.random, sorted(self.folder.glob("saved*"))
        if saved and random.random() < 0.4:
            path = random.choice(saved)
            if random.random() < 0.8:
                return path
            content, suffix = path.read_bytes()[: random.randrange(2000)], "".join(path.suffixes)
        else:
            content, suffix = inputs.file(random)
        self.note(f"a file of {content[:300]!r}")
        (path := self.folder / f"data{random.getrandbits(48):x}{suffix}").write_bytes(content)
        return path

    def choose_file(self, dialog):
        is_saving = dialog.acceptMode() == QFileDialog.AcceptMode.AcceptSave
        path = self.folder / f"saved{self.random.getrandbits(48):x}" if is_saving else self.some_file()
        self.note(f"answer {dialog.windowTitle()!r} with {path.name}")
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept() if self.random.random() < 0.85 else dialog.reject()

    def paste(self):
        text = self.random.choice([inputs.table] * 4 + [inputs.matrix, inputs.formula])(self.random)
        self.note(f"copy {text[:300]!r}")
        QApplication.clipboard().setText(text)
        self.press_keys("Ctrl+V")

    def drop(self):
        data = QMimeData()
        if self.random.random() < 0.2:
            data.setText(inputs.table(self.random))
        else:
            path = self.random.choice([self.some_file()] * 12 + [self.folder, self.folder / "absent.csv"])
            data.setUrls([QUrl.fromLocalFile(str(path))])
        self.let_fall(data)

    def strange_slide(self):
        """A slide with several unusual values at once, which typing would take many actions to reach."""
        lesson = inputs.strange(self.random, self.session.lesson)
        self.note(f"open a slide of {lesson!r:.600}")
        self.session.open(Snapshot(lesson, pinned=self.session.pinned))

    def _is_checked(self, command):
        return self.window.menus.actions[command].isChecked()

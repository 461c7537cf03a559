"""A copy of the Linux bundle on a student's computer, as nearly as this one can play it."""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from bundling import NAME

_T = TypeVar("_T")
_WIDTH, _HEIGHT = 1366, 768
_PASTE = "from PySide6.QtGui import QGuiApplication as A; a = A([]); print(a.clipboard().text(), end='')"


class Failure(Exception):
    pass


def require(holds: object, complaint: str) -> None:
    if not holds:
        raise Failure(complaint)


def wait_for(what: str, found: Callable[[], _T], pause: float = 0.05) -> _T:
    end = time.monotonic() + 30
    while not (result := found()):
        require(time.monotonic() < end, f"waited in vain for {what}")
        time.sleep(pause)
    return result


class Bench:
    """The copy is read-only under a hard name, its user is not root, and the PATH holds nothing."""

    def __init__(self, bundle: Path, folder: Path, stack: ExitStack) -> None:
        folder.chmod(0o755)
        self.folder, self.home, self.copy = folder, folder / "Zoë’s home", folder / "Übung 1 数値" / NAME
        shutil.copytree(bundle, self.copy)
        for path in [self.copy, *self.copy.rglob("*")]:
            path.chmod(path.stat().st_mode & 0o555)
        self.home.mkdir()
        self._user: dict[str, Any] = {}
        if sys.platform == "linux" and os.getuid() == 0:
            import pwd

            nobody = pwd.getpwnam("nobody")
            self._user = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
            os.chown(self.home, nobody.pw_uid, nobody.pw_gid)
        screen = ["-screen", "0", f"{_WIDTH}x{_HEIGHT}x24", "-fbdir", str(folder), "-nolisten", "tcp", "-noreset"]
        server = stack.enter_context(
            subprocess.Popen(["Xvfb", "-displayfd", "1", *screen], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        )
        stack.callback(server.terminate)
        assert server.stdout
        self._display = {"DISPLAY": f":{int(server.stdout.readline())}", "LANG": "C.UTF-8"}
        pixels = np.memmap(folder / "Xvfb_screen0", np.uint32, "r")
        self.screen = pixels[-_WIDTH * _HEIGHT :].reshape(_HEIGHT, _WIDTH)

    def _launch(self, words: Sequence[object], installed: bool, more: dict[str, str]) -> "subprocess.Popen[str]":
        """`installed` starts the program of this Python instead, as ourselves, since others may not reach it."""
        home = self.folder / "installed" if installed else self.home
        program = [sys.executable, "-P", "-m", "explorer"] if installed else [str(self.copy / NAME)]
        environment = {"HOME": str(home), "PATH": str(self.folder / "nothing"), "LANG": "C.UTF-8"}
        return subprocess.Popen(
            [*program, *map(str, words)],
            cwd=self.home,
            env=environment | more,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            **({} if installed else self._user),
        )

    def run(self, *words: object) -> str:
        """What a command prints, without a display."""
        process = self._launch(words, installed=False, more={})
        printed, complaints = process.communicate()
        require(process.returncode == 0 and "Traceback" not in complaints, f"{words} failed: {complaints}")
        return printed

    @contextmanager
    def window(self, *words: object, installed: bool = False, fresh: bool = False) -> "Iterator[subprocess.Popen[str]]":
        """From its first picture on. A `fresh` one remembers nothing of earlier ones."""
        wait_for("an empty screen", lambda: not self._has_picture())
        settings = {"NUMERICS_EXPLORER_HOME": str(self.home / f"settings {time.time_ns()}")} if fresh else {}
        process = self._launch(words, installed, self._display | settings)
        try:
            wait_for("the first picture", lambda: self._has_picture() or process.poll() is not None, pause=0.005)
            yield process
        finally:
            process.terminate()
            complaints = process.communicate()[1]
            require(process.returncode <= 0 and "Traceback" not in complaints, f"the window failed: {complaints}")

    def still_picture(self) -> Any:
        """The screen, once it has not changed for three seconds."""
        pictures = [np.array(self.screen)]

        def is_still() -> bool:
            time.sleep(3)
            pictures.append(np.array(self.screen))
            return np.array_equal(pictures[-2], pictures[-1])

        wait_for("the picture to rest", is_still)
        return pictures[-1]

    def _has_picture(self) -> bool:
        """Smooth text and curves bring many shades, which an empty window lacks."""
        return len(np.unique(self.screen[150:550:2, 400:900:2])) > 30

    def xdotool(self, *words: str) -> str:
        return self._tool("xdotool", *words).strip()

    def press(self, *keys: str) -> None:
        self.xdotool("search", "--onlyvisible", "--name", "Numerics Explorer", "windowfocus", "--sync", "key", *keys)

    def titles(self) -> str:
        return self.xdotool("search", "--onlyvisible", "--name", ".", "getwindowname", "%@")

    def clipboard(self) -> str:
        return self._tool(sys.executable, "-c", _PASTE)

    def _tool(self, *command: str) -> str:
        environment = {**os.environ, **self._display, "QT_QPA_PLATFORM": "xcb"}
        return subprocess.run(command, env=environment, capture_output=True, encoding="utf-8", timeout=30).stdout

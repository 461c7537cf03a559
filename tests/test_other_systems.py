"""What Windows and macOS do differently, without the window."""

import errno
import io
import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from PySide6.QtWidgets import QMessageBox

import explorer
from explorer import InputError, system
from explorer.cli import main
from explorer.files import atomic
from explorer.files.atomic import write_atomically
from explorer.files.names import is_same_file, lecture_name, portable_name
from explorer.lessons import lesson_named
from explorer.model import resources
from explorer.model.transcripts import command_line
from explorer.streams import prepare_streams


def failing(error):
    def fail(*_, **__):
        raise error

    return fail


def test_the_version_is_the_distributions(capsys):
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"numerics-explorer {project['version']}\n"


@pytest.mark.parametrize(("name", "formula"), [("stdout", "λ^3-2"), ("stderr", "λ^3-2+ζ")])
def test_a_pipe_gets_utf8_whatever_the_code_page(monkeypatch, name, formula):
    monkeypatch.setattr(sys, name, pipe := io.TextIOWrapper(io.BytesIO(), encoding="cp1252", write_through=True))
    main(["compute", "roots", "--set", f"f={formula}"])
    assert re.search("[λζ]", text := pipe.buffer.getvalue().decode()) and "\\u" not in text


def test_a_terminal_keeps_its_encoding(monkeypatch):
    class Terminal(io.TextIOWrapper):
        def isatty(self):
            return True

    monkeypatch.setattr(sys, "stdout", terminal := Terminal(io.BytesIO(), encoding="latin-1"))
    prepare_streams()
    print("§λ", end="", flush=True)
    assert terminal.buffer.getvalue() == b"\xa7\\u03bb"


@pytest.mark.parametrize(("words", "status", "boxes"), [("list", 0, 0), ("compute rung", 2, 0), ("gone.json", 2, 1)])
def test_a_program_without_a_console_works_and_says_why_no_window_opens(qapp, monkeypatch, words, status, boxes):
    shown = []
    monkeypatch.setattr(QMessageBox, "exec", lambda box: shown.append(box.text()))
    monkeypatch.setattr(system, "can_open_window", lambda: True)
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert main(words.split()) == status
    assert ["no such file" in text for text in shown] == [True] * boxes


def test_a_closed_pipe_on_windows_ends_quietly(monkeypatch, tmp_path):
    with (tmp_path / "pipe").open("w") as pipe:
        monkeypatch.setattr(sys, "stdout", pipe)
        monkeypatch.setattr(pipe, "write", failing(OSError(errno.EINVAL, "Invalid argument")))
        monkeypatch.setattr(sys, "platform", "linux")
        with pytest.raises(OSError, match="Invalid"):
            main(["list"])
        monkeypatch.setattr(sys, "platform", "win32")
        assert main(["list"]) == 0


@pytest.mark.parametrize(("number", "windows"), [(errno.EACCES, 5), (errno.EINVAL, 1224), (errno.EBUSY, None)])
def test_a_file_in_use_has_its_own_message_and_stays_whole(monkeypatch, tmp_path, number, windows):
    (path := tmp_path / "a.pdf").write_bytes(b"old")
    error = OSError(number, "Denied")
    error.winerror = windows
    monkeypatch.setattr(os, "replace", failing(error))
    monkeypatch.setattr(atomic, "_PAUSES", (0,))
    with pytest.raises(InputError, match=r"a\.pdf.*open in another program"):
        write_atomically(path, b"new")
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == b"old"


def test_saving_outlasts_a_virus_scanner_on_a_drive_without_modes_or_fsync(monkeypatch, tmp_path):
    (path := tmp_path / "a.pdf").write_bytes(b"old")
    attempts = [os.replace, failing(PermissionError(errno.EACCES, "Denied"))]
    monkeypatch.setattr(os, "replace", lambda *paths: attempts.pop()(*paths))
    monkeypatch.setattr(os, "chmod", failing(PermissionError(errno.EPERM, "No modes")))
    monkeypatch.setattr(os, "fsync", failing(OSError(errno.ENOTSUP, "No fsync")))
    write_atomically(path, b"new")
    assert path.read_bytes() == b"new"


def test_windows_says_that_a_file_may_be_unreadable_because_it_is_open(monkeypatch, tmp_path):
    (path := tmp_path / "a.csv").write_text("1,2\n3,4\n")
    assert explorer.read_table(path).shape == (2, 2)
    with monkeypatch.context() as patch, pytest.raises(InputError, match="close it in other programs"):
        patch.setattr(sys, "platform", "win32")
        patch.setattr(Path, "open", failing(PermissionError(errno.EACCES, "Denied")))
        explorer.read_table(path)


@pytest.mark.parametrize("name", ["week 3: roots.pdf", "why?.png", "aux.pdf", "COM1.lecture.json"])
def test_names_that_windows_reserves_are_refused_there_and_never_suggested(monkeypatch, tmp_path, name):
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(InputError, match="Choose another name"):
        write_atomically(tmp_path / name, b"")
    for allowed in (portable_name(name), "conditioning.pdf"):
        write_atomically(tmp_path / allowed, b"")
    assert len(list(tmp_path.iterdir())) == 2


def test_one_file_under_two_spellings_is_the_same(tmp_path):
    (one := tmp_path / "one").touch()
    (tmp_path / "other").hardlink_to(one)
    assert is_same_file(one, tmp_path / "other") and not is_same_file(one, tmp_path / "gone")


@pytest.mark.parametrize("ending", [".lecture.json", ".LECTURE.JSON", ".json", ".lecture.lecture.json"])
def test_a_lecture_keeps_its_name_whatever_a_dialog_makes_of_the_ending(ending):
    assert lecture_name(Path(f"week 2.1{ending}")) == "week 2.1"


def test_the_companions_that_macos_gives_files_are_no_lectures(monkeypatch, tmp_path):
    (tmp_path / "lectures").mkdir()
    for name in ("1-roots.lecture.json", "._1-roots.lecture.json"):
        (tmp_path / "lectures" / name).touch()
    monkeypatch.setattr(resources, "RESOURCES", tmp_path)
    assert list(resources.ready_made_lectures()) == ["1 Roots"]


def test_a_command_line_for_windows_has_double_quotes_and_its_limits(monkeypatch):
    fit = lesson_named("fit")
    runge, long = lesson_named("runge")(f="|x|^3 + 1"), fit(points=[[k, k / 7] for k in range(600)])
    named = fit(points={"names": ["year", "%PATH%"], "rows": [[1, 2], [2, 3], [3, 5]]})
    monkeypatch.setattr(sys, "platform", "win32")
    assert command_line(runge) == 'numerics-explorer runge --set "f=|x|^3 + 1"'
    for lesson, reason in ((long, "too long"), (named, "would alter")):
        with pytest.raises(InputError, match=reason):
            command_line(lesson)


_ON_A_SMALL_STACK = """
import threading, explorer
threading.stack_size(512 * 1024)
f = "sin(" * 98 + "x" + ")" * 98
threading.Thread(target=lambda: print(explorer.compute("roots", f=f, method="newton")["lesson"])).start()
"""


def test_a_deep_formula_fits_the_smallest_stack_that_a_system_gives_a_thread():
    ended = subprocess.run([sys.executable, "-c", _ON_A_SMALL_STACK], capture_output=True, text=True)
    assert (ended.returncode, ended.stdout, ended.stderr) == (0, "roots\n", "")

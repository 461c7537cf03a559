"""The choices behind the bundle. Building it is left to `python run.py bundle` and `python -m bundling.check`."""

import plistlib
import subprocess
import sys

import pytest
from PIL import Image
from PySide6.QtWidgets import QMessageBox

import run
from bundling import ROOT, contents, notices, start, systems
from explorer.lessons import chapter_of, lesson_ids


def test_run_py_adds_pyinstaller_but_no_test_tools_and_builds_in_the_clone(monkeypatch):
    steps = []
    monkeypatch.setattr(run, "install", lambda dev: steps.append(dev))
    monkeypatch.setattr(run, "pip_install", lambda *words: steps.append("pyinstaller" in " ".join(words)))
    monkeypatch.setattr(subprocess, "call", lambda command, cwd: steps.append((command[1:], cwd)) or 3)
    assert run.main(["bundle"]) == 3
    assert steps == [False, True, (["-m", "bundling"], ROOT)]


def test_every_lesson_and_what_else_is_loaded_by_name_goes_in():
    names = set(contents.imported_by_name())
    assert {chapter_of(lesson).module(lesson) for lesson in lesson_ids()} <= names
    assert {"explorer", "explorer.numerics.proof.interpolants", "flint.types.arb", "flint.utils"} <= names


def test_the_resources_and_the_manual_lie_as_in_the_wheel():
    assert {"explorer/resources", "explorer/docs"} <= {place for _, place in contents.own_files()}


def test_the_test_tools_stay_out_and_nothing_that_the_program_imports():
    unused = contents.unused_modules()
    assert {"matplotlib", "sympy", "pytest", "scipy.stats"} <= set(unused)
    needed = {"explorer", "numpy", "PIL", "flint", "shiboken6", "latex2mathml", "scipy.special", "scipy.io"}
    assert needed.isdisjoint(unused)


@pytest.mark.parametrize(
    ("system", "kept", "dropped"),
    [
        ("linux", "PySide6/Qt/plugins/platforms/libqxcb.so", "PySide6/Qt/plugins/platforms/libqvnc.so"),
        ("linux", "PySide6/Qt/lib/libQt6Svg.so.6", "PySide6/Qt/lib/libQt6Quick.so.6"),
        ("linux", "libxcb-cursor.so.0", "libfontconfig.so.1"),
        ("linux", "libpython3.11.so.1.0", "libstdc++.so.6"),
        ("win32", r"PySide6\plugins\platforms\qwindows.dll", r"PySide6\plugins\tls\qopensslbackend.dll"),
        ("win32", r"PySide6\plugins\iconengines\qsvgicon.dll", r"PySide6\opengl32sw.dll"),
        ("win32", "VCRUNTIME140.dll", r"PySide6\translations\qt_de.qm"),
        ("darwin", "PySide6/Qt/plugins/platforms/libqcocoa.dylib", "PySide6/Qt/plugins/imageformats/libqpdf.dylib"),
        ("darwin", "PySide6/Qt/lib/QtDBus.framework/Versions/A/QtDBus", "PySide6/Qt/lib/QtQml.framework/QtQml"),
    ],
)
def test_which_libraries_go_in(system, kept, dropped):
    assert contents.is_wanted(kept, f"/usr/lib/{kept}", "BINARY", system)
    assert not contents.is_wanted(dropped, f"/usr/lib/{dropped}", "BINARY", system)


def test_links_stay_only_in_an_app():
    assert contents.is_wanted("QtCore", "PySide6/Qt/lib/QtCore.framework/Versions/A/QtCore", "SYMLINK", "darwin")
    assert not contents.is_wanted("libQt6Core.so.6", "PySide6/Qt/lib/libQt6Core.so.6", "SYMLINK", "linux")


def test_only_a_library_that_numpy_has_too_is_left_out_of_scipys():
    files = [(place, "", "BINARY") for place in ("numpy.libs/a.so", "scipy.libs/a.so", "scipy.libs/b.so")]
    assert contents.without_twins(files) == [files[0], files[2]]


def test_a_stripped_library_that_could_not_be_loaded_is_noticed():
    line = "  LOAD  {} 0x0000000001772000 0x0000000001772000 0x0a1b20 0x0a1b20 R E 0x1000"
    assert contents.is_aligned(line.format("0x1570000"))
    assert not contents.is_aligned(line.format("0x1570a48"))


def test_the_programs_of_each_system():
    def consoles(system):
        return {program["name"]: program["console"] for program in systems.programs(system)}

    assert consoles("linux") == {"numerics-explorer": True}
    assert consoles("win32") == {"Numerics Explorer": False, "numerics-explorer": True}
    assert consoles("darwin") == {"numerics-explorer": False}


def test_the_app_offers_to_open_lectures_without_claiming_all_json():
    options = systems.app_options()
    lecture = plistlib.loads(plistlib.dumps(options["info_plist"]))["CFBundleDocumentTypes"][0]
    assert options["name"] == "Numerics Explorer.app"
    assert (lecture["LSItemContentTypes"], lecture["LSHandlerRank"]) == (["public.json"], "Alternate")


@pytest.mark.parametrize(("system", "kind"), [("win32", "ICO"), ("darwin", "ICNS")])
def test_icons(system, kind, tmp_path):
    with Image.open(systems.make_icon(system, tmp_path)) as icon:
        assert icon.format == kind and icon.width >= 256
        assert icon.getpixel((icon.width // 2, icon.height // 2))[3] == 255


def test_the_notices_hold_the_libraries_and_the_fonts():
    text = notices.text()
    qt = text.partition("The Qt Company")[2]
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in qt and "GNU GENERAL PUBLIC LICENSE" in qt
    for words in ("NumPy Developers", "python-flint", "latex2mathml", "STIX Fonts Project", "SIL OPEN FONT LICENSE"):
        assert words in text


@pytest.mark.parametrize("own", [{}, {"LD_LIBRARY_PATH": "/opt/lib"}])
def test_other_programs_get_the_users_environment(own):
    environment = {"HOME": "/h", "LD_LIBRARY_PATH": "/b/_internal", "QT_PLUGIN_PATH": "/b", "_PYI_ARCHIVE_FILE": "/b"}
    environment |= {f"{name}_ORIG": value for name, value in own.items()}
    start.restore_environment(environment)
    assert environment == {"HOME": "/h", **own}


def test_without_a_console_a_refused_file_is_explained_in_a_box(qapp, monkeypatch, tmp_path):
    (path := tmp_path / "torn.lecture.json").write_text("{")
    shown = []
    monkeypatch.setattr(QMessageBox, "exec", lambda box: shown.append(box.text()))
    with monkeypatch.context() as windowed:
        for name, value in {"platform": "win32", "stdout": None, "stderr": None, "argv": ["x.exe", str(path)]}.items():
            windowed.setattr(sys, name, value)
        status = start.start()
    assert status == 2 and len(shown) == 1 and "torn.lecture.json" in shown[0]


_FINDER = """
import sys
from PySide6.QtCore import QTimer
from PySide6.QtGui import QFileOpenEvent
from explorer.cli import main
from explorer.views.widgets.application import application
import explorer.views.window.app

lecture, sys.argv[1:] = sys.argv[1], ["roots"]
real, sys.platform = sys.platform, "darwin"
app = application(on_screen=True)
sys.platform = real

def drop():
    window = next(widget for widget in app.topLevelWidgets() if hasattr(widget, "canvas"))
    app.file_opened.connect(lambda path: print(path.name))
    for name in ("roots", lecture):
        app.sendEvent(app, QFileOpenEvent(name))
    print(window.desk.name)
    app.exit()

QTimer.singleShot(0, drop)
main()
"""


def test_on_a_mac_the_window_opens_what_the_finder_hands_it(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMERICS_EXPLORER_HOME", str(tmp_path))
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    command = [sys.executable, "-c", _FINDER, "resources/lectures/6-roots.lecture.json"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stdout.split()) == (0, ["6-roots.lecture.json", "6-roots"]), done.stderr

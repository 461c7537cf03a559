"""run.py, in a stand-in project whose pip, pytest and explorer only report how they were called."""

import importlib.util
import json
import os
import runpy
import shutil
import stat
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path
from types import SimpleNamespace

import pytest

RUN = Path(__file__).parents[1] / "run.py"
REPORT = "import json, os, sys; print(json.dumps([os.getcwd(), *sys.argv[1:]])); sys.exit(7)"
PIP = """
import os, sys, zipfile
if sys.argv[-1].endswith(".whl"):
    zipfile.ZipFile(sys.argv[-1]).extractall(os.path.dirname(__file__))
elif "--help" not in sys.argv:
    print("pip installs", *(word for word in sys.argv[2:] if not word.startswith("-")))
    if os.path.exists("failure"):
        sys.exit(open("failure").read())
"""
PYPROJECT = """
[project]
name = "numerics-explorer"
version = "1"
dependencies = ["numpy>=2"]
optional-dependencies.dev = ["pytest"]
scripts.numerics-explorer = "explorer.cli:main"
"""


def site_of(root):
    return Path(sysconfig.get_path("purelib", "venv", {"base": root / ".venv"}))


@pytest.fixture
def project(tmp_path):
    root = tmp_path.resolve() / "Übung 1" / "数値's"
    venv.create(root / ".venv", symlinks=sys.platform != "win32")
    (root / ".venv/place.txt").write_text(ascii(str(root / ".venv")))
    for name, code in {"pip": PIP, "pytest": REPORT}.items():
        (site_of(root) / f"{name}.py").write_text(code)
    (root / "explorer").mkdir()
    (root / "explorer/__init__.py").touch()
    (root / "explorer/__main__.py").write_text(REPORT)
    (root / "pyproject.toml").write_text(PYPROJECT)
    shutil.copy(RUN, root)
    return root


@pytest.fixture
def launcher(project):
    """The project's run.py as a module."""
    spec = importlib.util.spec_from_file_location("run", project / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def run(project, *arguments):
    command = [sys.executable, project / "run.py", *arguments]
    return subprocess.run(
        command, cwd=project.parent, env=os.environ | {"PYTHONPATH": ""}, capture_output=True, text=True
    )


def test_arguments_folder_and_exit_code_are_passed_on(project):
    (project.parent / "explorer.py").write_text("raise SystemExit('an unrelated file')")
    result = run(project, "compute", "--set", "f=x + 1")
    assert json.loads(result.stdout) == [str(project.parent), "compute", "--set", "f=x + 1"]
    assert result.returncode == 7


def test_it_installs_only_when_something_changed(project, launcher, capfd):
    def installed(dev=False):
        launcher.install(dev=dev)
        return capfd.readouterr().err

    assert "pip installs numpy>=2\n" in installed()
    assert installed() == ""
    assert "pip installs numpy>=2 pytest\n" in installed(dev=True)
    (site_of(project) / "added_by_the_user").mkdir()
    assert installed() == installed(dev=True) == ""
    (project / "pyproject.toml").write_text(PYPROJECT.replace(">=2", ">=3"))
    assert "pip installs numpy>=3\n" in installed()
    (site_of(project) / "added_by_the_user").rmdir()
    assert "pip installs" in installed()


def test_the_link_needs_no_pth_file_and_no_code_page(project, launcher):
    launcher.install(dev=False)
    assert not list(site_of(project).glob("*.pth"))
    assert (site_of(project) / "explorer/__init__.py").read_bytes().isascii()
    code = "import explorer; print(ascii(explorer.__file__))"
    found = subprocess.check_output([launcher.PYTHON, "-I", "-c", code], text=True)
    assert found.strip() == ascii(str(project / "explorer/__init__.py"))


def test_a_moved_environment_is_kept_and_its_commands_are_written_again(project, launcher):
    launcher.install(dev=False)
    moved = project.rename(project.with_name("moved"))
    assert run(moved).returncode == 7
    assert "explorer.cli:main" in (site_of(moved) / "moved_commands-1.dist-info/entry_points.txt").read_text()
    assert project.name not in next(moved.glob(".venv/*/activate")).read_text(encoding="utf-8")


def test_only_packages_with_missing_files_are_installed_again(project, launcher):
    site = site_of(project)
    for name, record in {"whole": "pip.py,,\ngone.pyc,,", "cut": "pip.py,,\ngone.py,,", "unrecorded": ""}.items():
        (site / f"{name}-1.dist-info").mkdir()
        (site / f"{name}-1.dist-info/RECORD").write_text(record)
    launcher.forget_incomplete_packages()
    assert [path.name for path in site.glob("*.dist-info")] == ["whole-1.dist-info"]


@pytest.mark.parametrize("lost", ["pyvenv.cfg", "python", "pip"])
def test_a_half_made_environment_is_replaced(project, launcher, monkeypatch, lost):
    really = launcher.succeeds
    monkeypatch.setattr(launcher, "succeeds", lambda *words, **how: "ensurepip" in words or really(*words, **how))
    site = site_of(project)
    {"python": Path(launcher.PYTHON), "pip": site / "pip.py"}.get(lost, project / ".venv" / lost).unlink()
    launcher.make_environment()
    assert not (site / "pytest.py").exists()
    assert really(launcher.PYTHON, "-c", "import sys; sys.exit(sys.prefix == sys.base_prefix)")


def test_a_failed_install_is_repeated(project, launcher):
    launcher.install(dev=False)
    (project / "failure").write_text("ERROR: a reason of its own")
    failed = run(project, "test")
    assert (failed.returncode, failed.stdout) == (1, "")
    assert failed.stderr.endswith("The install failed. pip said: ERROR: a reason of its own\n")
    assert not launcher.STAMP.exists()


@pytest.mark.parametrize(
    ("output", "advice"),
    [
        ("ERROR: Could not install packages due to an OSError: [Errno 28] No space left on device", "Free 1 GB"),
        ("ERROR: [WinError 32] The process cannot access the file", "Close Numerics Explorer"),
        ("ERROR: [Errno 2] No such file\nHINT: this system does not have Windows Long Path support", "shorter path"),
        ("ERROR: [Errno 13] Permission denied: 'numpy'", "may write to"),
        ("connection broken by SSLError([SSL: CERTIFICATE_VERIFY_FAILED])", "certificate"),
        ("connection broken by NewConnectionError\nERROR: No matching distribution found for numpy", "the network"),
        ("ERROR: No matching distribution found for numpy", "fits this Python"),
    ],
)
def test_the_advice_follows_what_pip_said(output, advice):
    said, advised = runpy.run_path(str(RUN))["explanation"](output).splitlines()
    assert said.partition("pip said: ")[2] in output.splitlines()
    assert advice in advised


@pytest.mark.parametrize(("platform", "flags"), [("darwin", [stat.UF_NODUMP]), ("linux", [])])
def test_a_mac_has_its_hidden_qt_plugins_revealed(project, launcher, monkeypatch, platform, flags):
    plugin = site_of(project) / "PySide6/Qt/plugins/platforms/libqcocoa.dylib"
    plugin.parent.mkdir(parents=True)
    plugin.touch()
    written = []
    mac = SimpleNamespace(
        lstat=lambda path: SimpleNamespace(st_flags=stat.UF_NODUMP | stat.UF_HIDDEN * (path == plugin)),
        chflags=lambda path, flags: written.append(flags),
    )
    monkeypatch.setattr(launcher, "os", mac)
    monkeypatch.setattr(launcher, "sys", SimpleNamespace(platform=platform))
    launcher.reveal_qt_plugins()
    assert written == flags


def test_windows_has_its_own_layout_and_keeps_the_exit_code(project, launcher, monkeypatch):
    shutil.rmtree(project / ".venv")
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        launcher.__spec__.loader.exec_module(launcher)
        patch.setattr(launcher, "install", lambda dev: None)
        patch.setattr(
            subprocess, "call", lambda command: 7 * (Path(command[0]) == project / ".venv/Scripts/python.exe")
        )
        assert launcher.main(["list"]) == 7
    assert launcher.site_packages() == project / ".venv/Lib/site-packages"


def test_the_whole_suite_runs_unless_tests_are_named(project):
    (project.parent / "test_one.py").touch()
    assert json.loads(run(project, "test", "-k", "spline").stdout)[-3:] == [str(project / "tests"), "-k", "spline"]
    assert str(project / "tests") not in json.loads(run(project, "test", "test_one.py::test_it").stdout)


def test_an_old_python_is_told_so(project):
    code = "import runpy, sys; sys.version_info = (3, 9, 0); runpy.run_path('run.py')"
    result = subprocess.run([sys.executable, "-c", code], cwd=project, capture_output=True, text=True)
    assert result.returncode == 1
    assert result.stderr.startswith("Numerics Explorer needs Python 3.11 or later")

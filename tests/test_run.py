"""run.py, in a stand-in project whose pip, pytest and explorer only report how they were called."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

RUN = Path(__file__).parents[1] / "run.py"
REPORT = "import json, os, sys; print(json.dumps([os.getcwd(), *sys.argv[1:]])); sys.exit(7)"
PIP = """
import os, sys
if "install" in sys.argv:
    print("pip installs", sys.argv[-1])
    sys.exit(os.path.exists("offline"))
"""


@pytest.fixture
def project(tmp_path):
    root = tmp_path.resolve() / "my clone"
    venv.create(root / ".venv", symlinks=sys.platform != "win32")
    site = Path(sysconfig.get_path("purelib", "venv", {"base": root / ".venv"}))
    for name, code in {"pip": PIP, "pytest": REPORT, "explorer": REPORT}.items():
        (site / f"{name}.py").write_text(code)
    (root / "pyproject.toml").write_text("# first")
    shutil.copy(RUN, root)
    return root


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


def test_it_installs_only_when_something_changed(project):
    assert "pip installs .\n" in run(project).stderr
    assert run(project).stderr == ""
    assert "pip installs .[dev]" in run(project, "test").stderr
    assert run(project).stderr == run(project, "test").stderr == ""
    (project / "pyproject.toml").write_text("# second")
    assert "pip installs" in run(project).stderr
    assert "pip installs" in run(project.rename(project.with_name("moved"))).stderr


def test_a_failed_install_is_repeated(project):
    run(project)
    (project / "offline").touch()
    failed = run(project, "test")
    assert (failed.returncode, failed.stdout) == (1, "")
    assert "The install failed" in failed.stderr
    (project / "offline").unlink()
    assert "pip installs" in run(project).stderr


def test_the_whole_suite_runs_unless_tests_are_named(project):
    (project.parent / "test_one.py").touch()
    assert json.loads(run(project, "test", "-k", "spline").stdout)[-3:] == [str(project / "tests"), "-k", "spline"]
    assert str(project / "tests") not in json.loads(run(project, "test", "test_one.py::test_it").stdout)


def test_an_old_python_is_told_so(project):
    code = "import runpy, sys; sys.version_info = (3, 9, 0); runpy.run_path('run.py')"
    result = subprocess.run([sys.executable, "-c", code], cwd=project, capture_output=True, text=True)
    assert result.returncode == 1
    assert result.stderr.startswith("Numerics Explorer needs Python 3.11 or later")

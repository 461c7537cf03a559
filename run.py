"""Starts Numerics Explorer from a clone, installing it into .venv first if need be.

python run.py [ARGUMENTS]         the window, or any other form of the numerics-explorer command
python run.py test [ARGUMENTS]    the test suite; the arguments go to pytest
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

# Before any definition, since older versions cannot evaluate the annotations below.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(
        f"Numerics Explorer needs Python 3.11 or later, and this is {sys.version.split()[0]}. "
        "Get it from https://www.python.org/downloads/ and start run.py with it."
    )

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
STAMP = VENV / "installed.txt"


def succeeds(*command: str, quiet: bool = False) -> bool:
    """Run a step of the set-up, keeping standard output free for the results of the command itself."""
    output = subprocess.DEVNULL if quiet else sys.stderr
    try:
        return subprocess.call(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, cwd=ROOT) == 0
    except OSError:
        return False


def make_environment() -> None:
    """Keep a .venv that works, and replace one whose Python is gone or too old."""
    if not succeeds(PYTHON, "-c", "import sys; sys.exit(sys.version_info < (3, 11))", quiet=True):
        print(f"Making {VENV}", file=sys.stderr, flush=True)
        if not succeeds(sys.executable, "-m", "venv", "--clear", "--without-pip", str(VENV)):
            sys.exit(f"Could not make {VENV}. Move the project to a folder that you may write to.")
    if not succeeds(PYTHON, "-m", "pip", "--version", quiet=True) and not succeeds(PYTHON, "-m", "ensurepip"):
        sys.exit("This Python comes without pip. On Debian and Ubuntu: sudo apt install python3-venv")


def install(*, dev: bool) -> None:
    """Install the project unless the stamp says that this very pyproject.toml was installed from this folder."""
    plain = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    wanted = f"{plain} dev" if dev else plain
    if Path(PYTHON).exists() and STAMP.exists() and STAMP.read_text().startswith(wanted):
        return
    STAMP.unlink(missing_ok=True)  # Written last, so that an interrupted install is repeated.
    make_environment()
    print("Installing Numerics Explorer. The first time takes a minute or two.", file=sys.stderr, flush=True)
    if not succeeds(PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "-e", ".[dev]" if dev else "."):
        sys.exit("The install failed; pip says why above. Check the network connection and start run.py again.")
    STAMP.write_text(wanted)


def pytest_command(arguments: list[str]) -> list[str]:
    names_tests = any(os.path.exists(argument.partition("::")[0]) for argument in arguments)  # noqa: PTH110
    options = ["-c", str(ROOT / "pyproject.toml"), "-n", "auto", "--maxprocesses", "4"]
    return ["pytest", *options, *([] if names_tests else [str(ROOT / "tests")]), *arguments]


def main(arguments: list[str]) -> int:
    testing = arguments[:1] == ["test"]
    install(dev=testing)
    # -P: a numpy.py or an explorer/ in the caller's folder must not stand in for the real one.
    command = [PYTHON, "-P", "-m", *(pytest_command(arguments[1:]) if testing else ["explorer", *arguments])]
    if os.name == "posix":
        os.execv(PYTHON, command)  # Signals then reach the program itself. Windows would lose the exit code.
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)

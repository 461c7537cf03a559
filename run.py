"""Starts Numerics Explorer from a clone, installing it into .venv first if need be.

python run.py [ARGUMENTS]         the window, or any other form of the numerics-explorer command
python run.py test [ARGUMENTS]    the test suite; the arguments go to pytest
python run.py bundle              a program for this system that needs no Python, in dist/
"""

import contextlib
import hashlib
import os
import stat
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
PYTHON = str(VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python"))
STAMP = VENV / "installed.txt"
PLACE = VENV / "place.txt"

# Stands where an editable install has a .pth file, which Python reads in the code page on Windows, and skips on macOS
# once iCloud has marked it hidden.
LINK = """\
# Written by run.py: the package is in the clone.
import importlib.machinery, importlib.util, sys

spec = importlib.machinery.PathFinder.find_spec(__name__, [{root!a}])
if spec is None:
    raise ImportError("The folder of Numerics Explorer has moved. Start run.py once to repair it.")
sys.modules[__name__] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules[__name__])
"""

# By words of pip's output. The first that fits counts: without a network, pip also finds "no matching distribution".
ADVICE = (
    (("No space left", "not enough space", "quota exceeded"), "Free 1 GB on this disk and start run.py again."),
    (("Long Path", "WinError 206", "name too long"), "Move the project to a folder with a shorter path."),
    (("WinError 32]", "WinError 5]"), "Close Numerics Explorer, pause this folder's syncing and start run.py again."),
    (("Permission denied", "Read-only file system"), "Move the project to a folder that you may write to."),
    (("CERTIFICATE_VERIFY_FAILED",), "The server's certificate was not trusted. Check the clock, or change network."),
    (
        ("connection broken", "ConnectionError", "ProxyError", "timed out"),
        "Check the network connection and start run.py again.",
    ),
    (
        ("No matching distribution", "ResolutionImpossible"),
        "pip found no version that fits this Python and system. docs/installing.md lists those that have one.",
    ),
)


def succeeds(*command: str, quiet: bool = False) -> bool:
    """Run a step of the set-up, keeping standard output free for the results of the command itself."""
    output = subprocess.DEVNULL if quiet else sys.stderr
    try:
        return subprocess.call(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, cwd=ROOT) == 0
    except OSError:
        return False


def explanation(output: str) -> str:
    lines = [line.strip() for line in output.splitlines() if line.strip()] or ["nothing"]
    errors = (line for line in lines if line.startswith("ERROR:"))
    said = next((line for line in errors if not line.startswith(("ERROR: Exception:", "ERROR: Ignored"))), lines[-1])
    advice = next((advice for signs, advice in ADVICE if any(sign in output for sign in signs)), "")
    return f"The install failed. pip said: {said[:300]}\n{advice}".strip()


def pip_install(*arguments: str) -> None:
    """Wheels only: an older one serves better than a newer source that needs a compiler."""
    command = [PYTHON, "-P", "-m", "pip", "install", "--disable-pip-version-check", "--only-binary=:all:", *arguments]
    environment, output = os.environ | {"PYTHONIOENCODING": "utf-8"}, ""
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, cwd=ROOT, env=environment
    ) as pip:
        for line in pip.stdout or ():
            text = line.decode(errors="replace").rstrip()
            print(text, file=sys.stderr, flush=True)
            output += text + "\n"
    if pip.returncode:
        sys.exit(explanation(output))


def install_made_up(name: str, version: str, commands: dict[str, str], files: dict[str, str], *needs: str) -> None:
    """Through a wheel, so that pip writes the commands as this system needs them and removes an earlier install."""
    import tempfile
    import zipfile

    stem = f"{name.replace('-', '_')}-{version}"
    about = {
        "METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
        + "".join(f"Requires-Dist: {need}\n" for need in needs),  # About lists their licences.
        "WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        "entry_points.txt": "[console_scripts]\n" + "".join(f"{key} = {value}\n" for key, value in commands.items()),
        "RECORD": "",
    }
    files = files | {f"{stem}.dist-info/{key}": text for key, text in about.items()}
    files[f"{stem}.dist-info/RECORD"] = "".join(f"{path},,\n" for path in files)
    with tempfile.TemporaryDirectory() as folder:
        wheel = Path(folder, f"{stem}-py3-none-any.whl")
        with zipfile.ZipFile(wheel, "w") as archive:
            for path, text in files.items():
                archive.writestr(path, text)
        pip_install("--quiet", "--no-index", "--no-deps", "--force-reinstall", str(wheel))


def site_packages() -> Path:
    return next(VENV.glob("lib/python*/site-packages"), VENV / "Lib/site-packages")


def read(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8", errors="surrogateescape")
    except OSError:
        return ""


def base_python() -> str:
    """The Python that .venv was made from, or nothing if that is gone."""
    settings = dict(line.partition(" = ")[::2] for line in read(VENV / "pyvenv.cfg").splitlines())
    path = settings.get("executable") or settings.get("home", "")
    return path if os.path.exists(path) else ""  # noqa: PTH110


def has_pip() -> bool:
    return succeeds(PYTHON, "-P", "-m", "pip", "install", "--help", quiet=True)


def make_environment() -> None:
    """Keep a .venv that works. Replace one whose Python is gone, too old or another version, or whose pip is broken."""
    fits = "import os, sys; sys.exit(sys.version_info < (3, 11) or sys.argv[1] not in map(os.path.realpath, sys.path))"
    runs = base_python() and succeeds(PYTHON, "-c", fits, os.path.realpath(site_packages()), quiet=True)
    if runs and (has_pip() or (succeeds(PYTHON, "-m", "ensurepip", "--default-pip") and has_pip())):
        return
    print(f"Making {VENV}", file=sys.stderr, flush=True)
    # Not sys.executable, which in an activated .venv is about to be deleted.
    python = getattr(sys, "_base_executable", sys.executable)
    if not succeeds(python, "-m", "venv", "--clear", "--without-pip", str(VENV)):
        sys.exit(f"Could not make {VENV}. Move the project to a folder that you may write to.")
    PLACE.write_text(ascii(str(VENV)), encoding="utf-8")
    if not succeeds(PYTHON, "-m", "ensurepip", "--default-pip"):
        sys.exit("pip could not be set up; the reason is above. On Debian and Ubuntu: sudo apt install python3-venv")


def forget_incomplete_packages() -> None:
    """pip believes a package's record even where an interrupted install or sync has left its files out."""
    import csv
    import shutil

    site = site_packages()
    for about in site.glob("*.dist-info"):
        paths = [row[0] for row in csv.reader(read(about / "RECORD").splitlines()) if row]
        # Compiled files are made again when needed, and commands lie outside.
        needed = (path for path in paths if not path.endswith(".pyc") and not path.startswith(".."))
        if not about.name.startswith("pip-") and not (paths and all((site / path).exists() for path in needed)):
            print(f"{about.stem} is incomplete.", file=sys.stderr, flush=True)
            shutil.rmtree(about)


def follow_move() -> None:
    """The commands and activation scripts of an environment hold its path. Rewriting them needs no network."""
    if read(PLACE) == ascii(str(VENV)):
        return
    from importlib.metadata import distributions

    packages = [package for package in distributions(path=[str(site_packages())]) if package.name != "moved-commands"]
    points = [point for package in packages for point in package.entry_points.select(group="console_scripts")]
    install_made_up("moved-commands", "1", {point.name: point.value for point in points}, {})
    succeeds(base_python(), "-m", "venv", "--without-pip", str(VENV), quiet=True)
    PLACE.write_text(ascii(str(VENV)), encoding="utf-8")


def state() -> set[str]:
    """What an install depends on and what it leaves, as far as that can be seen without slowing the start."""
    project = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    paths = [Path(PYTHON), *site_packages().glob("explorer/__init__.py"), *site_packages().glob("[!_.]*")]
    facts = [project, str(ROOT), base_python(), os.path.realpath(PYTHON), *(p.name for p in paths if p.exists())]
    return set(map(ascii, facts))


def install(*, dev: bool) -> None:
    """Install the dependencies and link the clone, unless all that the stamp lists is still so."""
    stamp = set(read(STAMP).splitlines())
    if ("dev" if dev else "complete") in stamp and stamp - {"dev", "complete"} <= state():
        return
    import tomllib

    project = tomllib.loads(read(ROOT / "pyproject.toml"))["project"]
    try:
        STAMP.unlink(missing_ok=True)  # Written last, so that an interrupted install is repeated.
        make_environment()
        print("Installing Numerics Explorer. The first time takes a minute or two.", file=sys.stderr, flush=True)
        forget_incomplete_packages()
        pip_install(*project["dependencies"], *(project["optional-dependencies"]["dev"] if dev else []))
        follow_move()
        link = {"explorer/__init__.py": LINK.format(root=str(ROOT))}
        install_made_up(project["name"], project["version"], project["scripts"], link, *project["dependencies"])
        STAMP.write_text("\n".join([*sorted(state()), "complete", *(["dev"] if dev else [])]), encoding="utf-8")
    except OSError as error:
        sys.exit(f"Could not set up {VENV}: {error}. The folder must be one that you may write to.")


def reveal_qt_plugins() -> None:
    """iCloud marks what is in a dot-folder as hidden, and Qt then finds no plugin to open a window with."""
    if sys.platform == "darwin":
        for path in site_packages().glob("PySide6/Qt/plugins/**/*"):
            with contextlib.suppress(OSError):
                if (flags := os.lstat(path).st_flags) & stat.UF_HIDDEN:
                    os.chflags(path, flags & ~stat.UF_HIDDEN)


def pytest_command(arguments: list[str]) -> list[str]:
    names_tests = any(os.path.exists(argument.partition("::")[0]) for argument in arguments)  # noqa: PTH110
    options = ["-c", str(ROOT / "pyproject.toml"), "-n", "auto", "--maxprocesses", "4"]
    return ["pytest", *options, *([] if names_tests else [str(ROOT / "tests")]), *arguments]


def bundle(arguments: list[str]) -> int:
    import tomllib

    install(dev=False)
    pip_install("--quiet", *tomllib.loads(read(ROOT / "pyproject.toml"))["project"]["optional-dependencies"]["bundle"])
    reveal_qt_plugins()
    return subprocess.call([PYTHON, "-m", "bundling", *arguments], cwd=ROOT)


def main(arguments: list[str]) -> int:
    if arguments[:1] == ["bundle"]:
        return bundle(arguments[1:])
    testing = arguments[:1] == ["test"]
    install(dev=testing)
    reveal_qt_plugins()
    # -P: a numpy.py or an explorer/ in the caller's folder must not stand in for the real one.
    command = [PYTHON, "-P", "-m", *(pytest_command(arguments[1:]) if testing else ["explorer", *arguments])]
    if sys.platform != "win32":
        os.execv(PYTHON, command)  # Signals then reach the program itself. Windows would lose the exit code.
    return subprocess.call(command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)

"""The licence notices of all that the bundle carries, gathered from what is installed."""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from fontTools.ttLib import TTFont

from bundling import TITLE
from bundling.contents import dependencies

FILE = "Third-party notices.txt"
_LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice)(?!.*\.pyc?$)", re.IGNORECASE)
_COPYRIGHT, _FULL_NAME, _LICENCE = 0, 4, 13  # Entries of a font's table of names.
_HEAD = f"""{TITLE} carries the software and the fonts below, each under its own licence.

Qt, PySide6, Shiboken, FLINT, GMP and MPFR are used under the GNU Lesser General Public License, version 3. Their code
is unchanged. They are separate shared libraries in this program's folder, which you may replace with your own builds.
Their source is at:

    Qt                   https://download.qt.io/official_releases/qt/
    PySide6, Shiboken    https://download.qt.io/official_releases/QtForPython/
    FLINT                https://flintlib.org/
    GMP                  https://gmplib.org/
    MPFR                 https://www.mpfr.org/"""
_QT = """Copyright (C) The Qt Company Ltd. and other contributors.
The parts of Qt that others wrote, such as ICU, are listed with their licences at
https://doc.qt.io/qt-6/licenses-used-in-qt.html"""


def text(system_libraries: Iterable[Path] = ()) -> str:
    distributions = [*dependencies().values(), *metadata.distributions(name="pyinstaller")]
    sections = {f"{found.name} {found.version}": _of_distribution(found) for found in distributions}
    sections[f"Qt {dependencies()['pyside6-essentials'].version}"] = _of_qt()
    sections[f"Python {platform.python_version()}"] = _of_python()
    sections |= dict(_of_fonts())
    sections |= {library.name: _of_system_library(library) for library in system_libraries}
    rule = "=" * 80
    return "\n\n".join([_HEAD, *(f"{rule}\n{title}\n{rule}\n\n{body}" for title, body in sections.items())]) + "\n"


def _read(path: object) -> str:
    return Path(str(path)).read_text(encoding="utf-8", errors="replace").strip()


def _licence_files(found: metadata.Distribution) -> dict[str, str]:
    files = [file for file in found.files or [] if _LICENCE_FILE.match(file.name) or "licenses" in file.parts[:2]]
    return {str(file): _read(file.locate()) for file in files}


def _of_distribution(found: metadata.Distribution) -> str:
    lines = [
        f"{key}: {value}"
        for key in ("License-Expression", "License", "Classifier", "Author", "Author-email", "Home-page", "Project-URL")
        for value in found.metadata.get_all(key) or []
        if key != "Classifier" or value.startswith("License")
    ]
    names = {body: name for name, body in _licence_files(found).items()}  # Each text once.
    return "\n\n".join(["\n".join(lines), *(f"--- {name}\n\n{body}" for body, name in names.items())])


def _of_qt() -> str:
    """Qt's wheels may lack the LGPL and the GPL that it adds to. FLINT's have both."""
    texts = [body for name in ("pyside6-essentials", "python-flint") for body in _texts(name)]
    parts = [_QT]
    for title in ("GNU LESSER GENERAL PUBLIC LICENSE", "GNU GENERAL PUBLIC LICENSE"):
        if not (matching := [body for body in texts if re.match(rf"{title}\s+Version 3", body)]):
            sys.exit(f"The installed PySide6 and python-flint lack the text of the {title}, which a bundle must carry.")
        parts.append(matching[0])
    return "\n\n".join(parts)


def _texts(name: str) -> Iterable[str]:
    return _licence_files(dependencies()[name]).values()


def _of_python() -> str:
    paths = [Path(folder) / "LICENSE.txt" for folder in (sysconfig.get_path("stdlib"), sys.base_prefix)]
    return next((_read(path) for path in paths if path.exists()), "https://docs.python.org/3/license.html")


def _of_fonts() -> Iterator[tuple[str, str]]:
    """A font names its own licence. The Open Font License stands in full under fontpkg-inter."""
    for file in (file for found in dependencies().values() for file in found.files or [] if file.suffix == ".ttf"):
        with TTFont(file.locate(), lazy=True) as font:
            name, *notice = (font["name"].getDebugName(entry) or "" for entry in (_FULL_NAME, _COPYRIGHT, _LICENCE))
        yield f"The font {name}", "\n\n".join(notice)


def _of_system_library(library: Path) -> str:
    if shutil.which("dpkg"):
        owner = subprocess.run(["dpkg", "-S", f"*/{library.name}"], capture_output=True, text=True).stdout
        if (notice := Path("/usr/share/doc", owner.partition(":")[0], "copyright")).exists():
            return _read(notice)
    return f"From {platform.freedesktop_os_release()['PRETTY_NAME']}, whose package of it has the licence."

"""What goes into the bundle, and what stays out."""

import re
import shutil
import subprocess
from collections.abc import Iterable
from functools import cache
from importlib import metadata
from pathlib import Path, PurePosixPath

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from bundling import NAME, PYPROJECT, ROOT

Entry = tuple[str, str, str]
"""As PyInstaller lists a file: its place in the bundle, its source, and its kind."""

WITH_DATA = ("fontpkg_inter", "ziamath", "ziafont", "latex2mathml")
# The Code panel shows our source, and the formula cache goes by the date of ziamath's.
WITH_SOURCE = ("explorer", "ziamath")
_ASK_FOR_THEIR_VERSION = (NAME, "latex2mathml")
_BY_NAME = "fontpkg_inter ziamath.fonts ziafont.fonts PySide6.QtTest"
_MODULES = (".py", ".so", ".pyd")

_UNUSED = {
    "": "tkinter _tkinter ssl _ssl _hashlib sqlite3 curses readline pydoc_data lib2to3 distutils xmlrpc",
    "scipy.": "cluster constants datasets differentiate fft fftpack integrate interpolate ndimage odr optimize signal "
    "spatial stats sparse.linalg sparse.csgraph linalg.interpolative linalg._decomp_interpolative",
    "PySide6.": "QtNetwork QtDBus QtQml QtQuick QtUiTools QtPrintSupport QtOpenGL QtOpenGLWidgets",
    "PIL.": "AvifImagePlugin _avif ImageTk _imagingtk ImageCms _imagingcms ImageQt _imagingft",
    "pyqtgraph.": "examples opengl jupyter",
}
_QT_PLUGINS = re.compile(
    r"platforms/(lib)?q(xcb|wayland|offscreen|windows|cocoa)|imageformats/(lib)?q(svg|jpeg|gif|ico)"
    r"|iconengines/|platformthemes/libqxdg|platforminputcontexts/lib(compose|ibus)"
    r"|wayland-decoration-client/|wayland-shell-integration/libxdg"
)
_UNUSED_FILES = re.compile(
    r"Qt6?(Qml|Quick|Pdf|VirtualKeyboard|Network|Egl|WlShell)|PySide6/(Qt/)?translations/|opengl32sw"
    r"|^pyqtgraph/(colors/maps|examples|icons/peegee)/|tour.gif|Inter-Italic|-info/(direct_url.json|sboms/)"
)
# Other libraries of Linux must be the computer's own, to fit its drivers, fonts and keyboards. Desktops have them.
_RARE_ON_LINUX = re.compile(r"lib(python|ffi|bz2|lzma|mpdec|uuid|xcb-(cursor|icccm|image|keysyms|render-util|util))")


@cache
def dependencies() -> dict[str, metadata.Distribution]:
    """The installed distributions that the program needs, directly or not."""
    found: dict[str, metadata.Distribution] = {}
    waiting = list(PYPROJECT["project"]["dependencies"])
    while waiting:
        needed = Requirement(waiting.pop())
        name = canonicalize_name(needed.name)
        if name not in found and (not needed.marker or needed.marker.evaluate({"extra": ""})):
            found[name] = metadata.distribution(name)
            waiting += found[name].requires or []
    return dict(sorted(found.items()))


def imported_by_name() -> list[str]:
    """PyInstaller follows only import statements, and lessons, painters and proofs are loaded without one."""
    paths = sorted(path.relative_to(ROOT).with_suffix("") for path in (ROOT / "explorer").rglob("*.py"))
    own = [".".join(path.parts) for path in paths if path.name != "__main__"]
    # FLINT's compiled modules import the others.
    files = [file for file in dependencies()["python-flint"].files or [] if file.suffix in _MODULES]
    flint = [".".join([*file.parent.parts, file.name.partition(".")[0]]) for file in files if "test" not in file.parts]
    return [name.removesuffix(".__init__") for name in own + flint] + _BY_NAME.split()


def unused_modules() -> list[str]:
    """Also whatever else is installed, such as matplotlib, which a library would import if it could."""
    needed = {NAME, *dependencies()}
    strangers = [
        module
        for module, owners in metadata.packages_distributions().items()
        if module.isidentifier() and needed.isdisjoint(map(canonicalize_name, owners))
    ]
    return strangers + [package + name for package, names in _UNUSED.items() for name in names.split()]


def own_files() -> list[tuple[str, str]]:
    """Each with its folder in the bundle. They lie as in the wheel."""
    included = PYPROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]
    files = [
        (str(ROOT / source), place if (ROOT / source).is_dir() else str(PurePosixPath(place).parent))
        for source, place in included.items()
    ]
    for name in _ASK_FOR_THEIR_VERSION:
        listed = [file for found in metadata.distributions(name=name) for file in found.files or []]
        files += [(str(file.locate()), str(file.parent)) for file in listed if file.name == "METADATA"]
    return files


def is_wanted(place: str, source: str, kind: str, system: str) -> bool:
    place = place.replace("\\", "/")
    if _UNUSED_FILES.search(place):
        return False
    if place.startswith("PySide6/") and "/plugins/" in place:
        return bool(_QT_PLUGINS.match(place.partition("/plugins/")[2]))
    if system != "linux":
        return True
    if kind == "SYMLINK":  # A memory stick cannot hold them, and the libraries find each other without.
        return False
    return not _is_of_the_system(place, source, kind) or bool(_RARE_ON_LINUX.match(place))


def _is_of_the_system(place: str, source: str, kind: str) -> bool:
    return kind == "BINARY" and "/" not in place and source.startswith(("/lib", "/usr/lib"))


def system_libraries(files: Iterable[Entry]) -> list[Path]:
    return [Path(entry[1]) for entry in files if _is_of_the_system(*entry)]


def without_twins(files: list[Entry]) -> list[Entry]:
    """SciPy brings some of NumPy's libraries again. Linux uses the one of that name that is loaded, NumPy's."""
    twins = {place.replace("numpy", "scipy", 1) for place, _, _ in files if place.startswith("numpy.libs/")}
    return [entry for entry in files if entry[0] not in twins]


def without_symbols(place: str, source: str, kind: str, folder: Path) -> Entry:
    """A copy without what only a debugger reads, unless `strip` breaks it, as it does OpenBLAS."""
    if kind not in ("BINARY", "EXTENSION") or _is_of_the_system(place, source, kind) or not shutil.which("strip"):
        return place, source, kind
    copy = folder / place
    copy.parent.mkdir(parents=True, exist_ok=True)
    stripped = subprocess.run(["strip", "--strip-unneeded", "-o", copy, source], capture_output=True)
    if stripped.returncode or stripped.stderr:
        return place, source, kind
    segments = subprocess.run(["readelf", "-lW", copy], capture_output=True, text=True, check=True).stdout
    return place, str(copy) if is_aligned(segments) else source, kind


def is_aligned(segments: str) -> bool:
    """Whether each segment that `readelf` lists can be mapped to its address."""
    loaded = [words for words in map(str.split, segments.splitlines()) if words[:1] == ["LOAD"]]
    return all((int(words[1], 16) - int(words[2], 16)) % int(words[-1], 16) == 0 for words in loaded)

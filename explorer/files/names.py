"""The names that Windows and macOS allow a file, and the files that they add."""

import re
import sys
from pathlib import Path

from explorer.numerics.errors import InputError

_RESERVED = r'[<>:"/\\|?*\x00-\x1f]'
_DEVICE = r"(?i)(CON|PRN|AUX|NUL|COM[1-9]|LPT[1-9]) *(\.|$)"


def check_name(path: Path) -> None:
    """On Windows, `a:b.pdf` would be a hidden part of the file `a`, and `aux.pdf` a device."""
    if "\0" in str(path):
        raise InputError("Remove the null character from the file’s name.")
    if sys.platform == "win32":
        if re.search(_RESERVED, path.name):
            raise InputError(f'Choose another name than {path.name}: Windows allows none of < > : " | ? * in one.')
        if device := re.match(_DEVICE, path.name):
            raise InputError(f"Choose another name than {path.name}: Windows keeps {device[1]} for a device.")


def portable_name(name: str) -> str:
    """To suggest for a new file, which may travel to any system."""
    name = re.sub(_RESERVED, "-", name)
    return f"_{name}" if re.match(_DEVICE, name) else name


def lecture_name(path: Path) -> str:
    """A system's own dialog may change the ending's case, keep only its last part, or add it twice."""
    return re.sub(r"(?i)(?<=.)(\.lecture|\.json)+$", "", path.name)


def is_same_file(one: Path, other: Path) -> bool:
    """Also where the disk ignores case, which `resolve` does not show on macOS."""
    try:
        return one.samefile(other)
    except OSError:
        return one == other

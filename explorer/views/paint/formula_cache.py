"""Typeset formulas kept on disk, since importing the typesetter alone takes a third of a second."""

import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from explorer.views.runtime.preferences import cache_folder

_SLOTS = 4096
"""A formula's file is found by a short hash, so the folder cannot grow without end."""


@cache
def _typesetter_stamp() -> int:
    spec = find_spec("ziamath")
    return Path(spec.origin).stat().st_mtime_ns if spec and spec.origin else 0


def kept(key: str, make: Callable[[], str]) -> str:
    """What `make` gave for this key before, or else what it gives now."""
    heading = f"{_typesetter_stamp()} {key!r}\n".encode()
    path = cache_folder() / f"formula-{zlib.crc32(heading) % _SLOTS}"
    with suppress(OSError, zlib.error):  # The checksum catches a file that two windows wrote at once.
        if (content := zlib.decompress(path.read_bytes())).startswith(heading):
            return content[len(heading) :].decode()
    made = make()
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(zlib.compress(heading + made.encode(), 1))
    return made

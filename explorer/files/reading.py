"""Reading a file that the user has named, within the size limit."""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from explorer.numerics.errors import InputError
from explorer.numerics.progress import Cancelled
from explorer.tabular.limits import MAX_BYTES, check_bytes

Location = str | os.PathLike[str]


def read_bytes(path: Path) -> bytes:
    try:
        path = path.expanduser()
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise InputError(f"This is {'a folder' if path.is_dir() else 'no ordinary file'}; choose a file.")
        check_bytes(status.st_size)
        with path.open("rb") as file:
            data = file.read(status.st_size + 1)
            if len(data) > status.st_size:  # It is still being written.
                data += file.read(MAX_BYTES)
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError("There is no such file; check its name and folder.") from None
    except (OSError, ValueError, RuntimeError) as error:
        if isinstance(error, PermissionError) and sys.platform == "win32":  # Excel locks what it has open.
            raise InputError("The file cannot be read; close it in other programs, or check its permissions.") from None
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"The file cannot be read ({reason}); check its name and permissions.") from None
    check_bytes(len(data))
    return data


def stamp_of(path: Path) -> tuple[int, ...]:
    """It changes whenever the file is written."""
    try:
        status = path.expanduser().stat()
    except (OSError, ValueError, RuntimeError):
        return ()
    return status.st_ino, status.st_mtime_ns, status.st_size


@contextmanager
def naming(path: Location) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        error.args = (f"{' '.join((Path(path).name or str(path)).splitlines())}: {error}",)
        raise


@contextmanager
def refusing_damage(message: str) -> Iterator[None]:
    """Libraries report a damaged file with exceptions of many kinds; one written in Rust may even panic."""
    try:
        yield
    except (InputError, Cancelled, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:
        raise InputError(message) from None

"""Writing a file so that it is either whole or untouched."""

import errno
import os
import shutil
import time
from contextlib import suppress
from pathlib import Path

from explorer.files.names import check_name
from explorer.numerics.errors import InputError

_SHARING_ERRORS = (32, 33, 1224)
"""Windows' numbers for a file that is open, locked or mapped in another program."""
_PAUSES = (0.01, 0.04, 0.1)
"""A virus scanner or a cloud folder holds a file for a moment only."""


class FileInUse(InputError):
    """The same save will succeed once another program has let go of the file."""

    content = b""


def write_atomically(path: Path, content: bytes) -> None:
    check_name(path)
    target = Path(os.path.realpath(path))
    # Cloud folders pass over such a name. One with a leading dot could be marked hidden, and the mark would stay.
    draft = target.parent / f"~{os.urandom(6).hex()}.tmp"
    try:
        if target.is_file() and not os.access(target, os.W_OK):  # Renaming over it would succeed.
            raise PermissionError(errno.EACCES, "The file is read-only")
        _write(draft, content)
        with suppress(OSError):  # There may be no earlier file, and a memory stick has no modes.
            if target.is_file():
                shutil.copymode(target, draft)
        if not _replace(draft, target):
            refusal = FileInUse(
                f"Could not save {path}: it seems to be open in another program. "
                "Close it there and save again, or choose another name. The earlier file is unchanged."
            )
            refusal.content = content
            raise refusal
    except OSError as error:
        kept = " The earlier file is unchanged." if os.path.isfile(target) else ""  # noqa: PTH113
        raise InputError(f"Could not save {path}: {error.strerror or error}. Choose another place.{kept}") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _write(path: Path, content: bytes) -> None:
    with path.open("xb") as file:
        file.write(content)
        file.flush()
        try:
            os.fsync(file.fileno())
        except OSError as error:
            if error.errno not in (errno.EINVAL, errno.ENOTSUP):  # Some network drives have no such call.
                raise


def _replace(draft: Path, target: Path) -> bool:
    """False if the file stays in use."""
    for pause in (0, *_PAUSES):
        if pause:
            time.sleep(pause)
        try:
            draft.replace(target)
        except OSError as error:
            # Windows mostly says "access denied", although the folder and the file have just proved writable.
            is_held = error.errno in (errno.EBUSY, errno.ETXTBSY) or (error.errno == errno.EACCES and target.is_file())
            if not (is_held or getattr(error, "winerror", None) in _SHARING_ERRORS):
                raise
        else:
            return True
    return False

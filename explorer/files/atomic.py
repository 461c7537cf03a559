"""Writing a file so that it is either whole or untouched."""

import errno
import os
import shutil
from contextlib import suppress
from pathlib import Path

from explorer.numerics.errors import InputError


def write_atomically(path: Path, content: bytes) -> None:
    if "\0" in str(path):
        raise InputError("Remove the null character from the file’s name.")
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{os.urandom(6).hex()}.part"
    try:
        if target.is_file() and not os.access(target, os.W_OK):  # Renaming over it would succeed.
            raise PermissionError(errno.EACCES, "The file is read-only")
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.is_file():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        kept = " The earlier file is unchanged." if os.path.isfile(target) else ""  # noqa: PTH113
        raise InputError(f"Could not save {path}: {error.strerror or error}. Choose another place.{kept}") from None
    finally:
        with suppress(OSError):
            draft.unlink()

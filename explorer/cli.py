"""The numerics-explorer command."""

import gc
import os
import sys
from collections.abc import Sequence

from explorer.quick_imports import deferred_dataclass_methods, plain_imports


def main(arguments: Sequence[str] | None = None) -> int:
    # Read as NumPy loads. Its threads wait for each other: on a busy machine a small SVD can take ten times as long.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.disable()  # Starting up makes many objects and no garbage.
    try:
        with deferred_dataclass_methods(), plain_imports():
            from explorer.command_line import obey

            return obey(list(sys.argv[1:] if arguments is None else arguments))
    finally:
        gc.enable()

"""Runs what the Code panel copies."""

import contextlib
import io
import runpy
import tempfile
from pathlib import Path

import numpy as np

from explorer.model.listing import script


def run_copied(lesson):
    scene = lesson.evaluate()
    return run_script(script(scene.code, scene.call))


def run_script(text):
    """The variables that the script leaves, and under "printed" its output."""
    with tempfile.TemporaryDirectory() as folder, np.errstate(all="ignore"):
        path = Path(folder, "copied.py")
        path.write_text(text, encoding="utf-8")
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            return runpy.run_path(str(path)) | {"printed": printed.getvalue()}

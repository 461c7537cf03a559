"""python -m tests.unchanged COMMIT [LESSON ...] [--pictures]: what the work tree shows that COMMIT did not.

It compares results, marks, sentences and gestures exactly, or with --pictures the gallery pixel by pixel.
"""

import argparse
import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

from explorer.lessons import lesson_ids

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]


def checkout(commit):
    """Kept between runs, with what it has computed."""
    name = subprocess.check_output(["git", "rev-parse", commit], cwd=ROOT, text=True).strip()
    folder = Path(tempfile.gettempdir(), f"numerics-explorer-{name}")
    if not folder.exists():
        archive = subprocess.check_output(["git", "archive", name, "explorer", "resources"], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder)
    return folder


def python(tree, *arguments):
    environment = os.environ | {"PYTHONPATH": str(tree), "QT_QPA_PLATFORM": "offscreen"}
    return subprocess.check_output([sys.executable, *map(str, arguments)], cwd=tree, env=environment, text=True)


def differences(old, new, place=""):
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old | new:
            yield from differences(old.get(key, "(absent)"), new.get(key, "(absent)"), f"{place}.{key}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for k, pair in enumerate(zip(old, new, strict=True)):
            yield from differences(*pair, f"{place}[{k}]")
    elif old != new:
        yield f"{place}: {str(old)[:200]} -> {str(new)[:200]}"


def changed_states(old_tree, lesson):
    kept = old_tree / f"{lesson}.jsonl"
    if not kept.exists():
        kept.write_text(python(old_tree, HERE / "fingerprint.py", lesson))
    texts = kept.read_text(), python(ROOT, HERE / "fingerprint.py", lesson)
    old, new = (dict(map(json.loads, text.splitlines())) for text in texts)
    return {f"{lesson}: {name}": next(differences(old[name], new.get(name)), "") for name in old}


def changed_pictures(old_tree):
    if not (old_tree / "gallery").exists():
        python(old_tree, "-m", "explorer", "gallery", old_tree / "gallery")
    folder = Path(tempfile.mkdtemp(prefix="gallery-"))
    python(ROOT, "-m", "explorer", "gallery", folder)
    found = {}
    for path in sorted((old_tree / "gallery").glob("*.png")):
        old, new = (np.asarray(Image.open(file).convert("L"), dtype=int) for file in (path, folder / path.name))
        count = (abs(old - new) > 8).sum()
        found[str(folder / path.name)] = f"{count} pixels" if count else ""
    return found


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("commit")
parser.add_argument("lessons", nargs="*", default=lesson_ids())
parser.add_argument("--pictures", action="store_true")
options = parser.parse_args()
then = checkout(options.commit)
compared = changed_pictures(then) if options.pictures else {}
for lesson_id in [] if options.pictures else options.lessons:
    compared |= changed_states(then, lesson_id)
changed = [f"{name}\n    {change}" for name, change in compared.items() if change]
print("\n".join([*changed, f"{len(changed)} of {len(compared)} differ."]))
sys.exit(bool(changed))

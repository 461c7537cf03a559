"""Makes the double-click program, with PyInstaller. `python run.py bundle` runs this package."""

import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
NAME, TITLE = "numerics-explorer", "Numerics Explorer"

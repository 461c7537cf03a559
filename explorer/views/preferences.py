"""What is remembered from one run to the next."""

import os
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths


def home() -> Path:
    """The folder of the settings and of unsaved slides."""
    usual = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericConfigLocation))
    return Path(os.environ.get("NUMERICS_EXPLORER_HOME") or usual / "numerics-explorer")


def settings() -> QSettings:
    return QSettings(str(home() / "settings.ini"), QSettings.Format.IniFormat)


def recent_files() -> list[Path]:
    names = settings().value("recent", [])
    return [Path(name) for name in ([names] if isinstance(names, str) else names if isinstance(names, list) else [])]


def remember_file(path: Path) -> None:
    paths = dict.fromkeys([path.resolve(), *recent_files()])
    settings().setValue("recent", [str(path) for path in paths][:8])

"""What is remembered from one run to the next."""

import os
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths


def home() -> Path:
    """The folder of the settings and of unsaved slides."""
    return _folder(QStandardPaths.StandardLocation.GenericConfigLocation)


def cache_folder() -> Path:
    return _folder(QStandardPaths.StandardLocation.GenericCacheLocation) / "formulas"


def _folder(usual: QStandardPaths.StandardLocation) -> Path:
    chosen = os.environ.get("NUMERICS_EXPLORER_HOME")
    return Path(chosen) if chosen else Path(QStandardPaths.writableLocation(usual)) / "numerics-explorer"


def settings() -> QSettings:
    return QSettings(str(home() / "settings.ini"), QSettings.Format.IniFormat)


def setting(key: str) -> str:
    """Empty where it is absent, or is no text."""
    value = settings().value(key)
    return value if isinstance(value, str) else ""


def recent_files() -> list[Path]:
    names = settings().value("recent", [])
    return [Path(name) for name in ([names] if isinstance(names, str) else names if isinstance(names, list) else [])]


def remember_file(path: Path) -> None:
    paths = dict.fromkeys([path.resolve(), *recent_files()])
    settings().setValue("recent", [str(path) for path in paths][:8])

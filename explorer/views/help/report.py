"""What someone who mends an internal error needs to know."""

import platform
import sys
import sysconfig
from pathlib import Path

import numpy as np
from PySide6.QtCore import QSysInfo, qVersion
from PySide6.QtGui import QGuiApplication

from explorer.model.cards import Card
from explorer.model.lesson import Lesson
from explorer.model.transcripts import python_call
from explorer.views.help.about import title

_LONGEST_STATE = 20_000


def report(lesson: Lesson, details: str) -> str:
    screens = (
        f"{it.size().width()}×{it.size().height()} at {it.devicePixelRatio():g}" for it in QGuiApplication.screens()
    )
    lines = [
        title() + " (bundle)" * hasattr(sys, "frozen"),
        f"System: {QSysInfo.prettyProductName()}, {sysconfig.get_platform()}, {QGuiApplication.platformName()}",
        f"Python {platform.python_version()}, Qt {qVersion()}, NumPy {np.__version__}",
        f"Screens: {'; '.join(screens)}",
        f"Lesson: {_state(lesson)}",
        "",
        _without_home(details) or "There has been no internal error.",
    ]
    return "\n".join(lines)


def _state(lesson: Lesson) -> str:
    if isinstance(lesson, Card):
        return "a slide of words"
    try:
        call = python_call(lesson)
    except Exception as error:  # This may be the very fault that is being reported.
        return f"{lesson.id}, whose state could not be written ({error!r})"
    return call if len(call) <= _LONGEST_STATE else f"{call[:_LONGEST_STATE]}… (cut short, of {len(call):,} characters)"


def _without_home(details: str) -> str:
    """The folder bears the user's name."""
    try:
        home = Path.home()
    except RuntimeError:
        return details
    return details.replace(f'File "{home}', 'File "~') if home.name else details

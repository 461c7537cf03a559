"""The version, the credit and the licences."""

import re
import sys
from html import escape
from importlib import metadata
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QDialog, QLabel, QTextBrowser, QWidget

from explorer import __version__
from explorer.model.resources import RESOURCES
from explorer.views.widgets.basic import button, label, stack

_DISTRIBUTION = "numerics-explorer"
_NOTICES = "Third-party notices.txt"
_CREDIT = (
    "A first graduate course in numerical analysis, as things one can grab.\n\n"
    "The lessons follow Dmitriy Leykekhman’s lecture notes “Numerical Analysis 1” (MATH 5510, University of "
    "Connecticut), and take their order, notation and numbered examples from them. The text and the code are this "
    "project’s own."
)


def title() -> str:
    return f"Numerics Explorer {__version__}"


class About(QDialog):
    def __init__(self, frame: QWidget) -> None:
        super().__init__(frame)
        self.setWindowTitle("About Numerics Explorer")
        self.finished.connect(self.deleteLater)
        icon, name, self.licences = QLabel(), label(title(), "heading"), QTextBrowser()
        icon.setPixmap(QIcon(str(RESOURCES / "icon.svg")).pixmap(QSize(44, 44), self.devicePixelRatioF()))
        name.setStyleSheet("font-size: 19px;")
        name.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.licences.setAccessibleName("Licences")
        self.licences.document().setDocumentMargin(8)
        self.licences.setHtml(_licences())
        top, bottom = stack(icon, name, across=True, gap=12), stack(None, button("Close", self.accept), across=True)
        top.setStretchFactor(name, 1)
        libraries = label("It is built on these libraries and fonts, each under its own licence:")
        self.setLayout(stack(top, label(_CREDIT, "plain"), libraries, self.licences, bottom, gap=10, margins=(20,) * 4))
        self.resize(QSize(600, 580).boundedTo(frame.screen().availableSize() * 0.88))


def _licences() -> str:
    """A bundle has their whole texts, beside the program or, on a Mac, inside it."""
    for notices in (Path(sys.executable).parent / _NOTICES, RESOURCES.parents[1] / _NOTICES):
        if notices.is_file():
            return f'<p style="white-space: pre-wrap">{escape(notices.read_text(encoding="utf-8"))}</p>'
    try:
        libraries = _libraries(_DISTRIBUTION, {})
    except metadata.PackageNotFoundError:
        return f"This copy has no list of them. They are in “{_NOTICES}”, which comes with the program."
    rows = (
        f"<tr><td>{escape(about['Name'])}<td>{escape(about['Version'])}<td>{escape(_licence(about))}"
        for about in sorted(libraries.values(), key=lambda about: about["Name"].lower())
    )
    return f'<table cellpadding="3">{"".join(rows)}</table>'


def _libraries(name: str, found: dict[str, metadata.PackageMetadata]) -> dict[str, metadata.PackageMetadata]:
    """All that it needs, directly or not, as installed here."""
    for requirement in metadata.requires(name) or ():
        if re.search(r"\bextra\b", requirement.partition(";")[2]):
            continue
        try:
            about = metadata.metadata(re.split(r"[^\w.-]", requirement)[0])
        except metadata.PackageNotFoundError:  # It is for another system.
            continue
        if found.setdefault(about["Name"], about) is about:
            _libraries(about["Name"], found)
    return found


def _licence(about: metadata.PackageMetadata) -> str:
    """Packages state it in one of three fields, and some put its whole text into the second."""
    stated = [text for field in ("License-Expression", "License") for text in about.get_all(field, [])]
    classed = [it.rpartition(" :: ")[2] for it in about.get_all("Classifier", []) if it.startswith("License ::")]
    return next((text for text in stated if 0 < len(text) < 100), ", ".join(classed) or "See its licence file")

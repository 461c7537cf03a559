"""Colours by purpose. The hues stay apart under the common kinds of colour blindness; markers differ as well."""

from dataclasses import dataclass
from functools import cache

from PySide6.QtGui import QColor

from explorer.model.marks import Role

_ROLES = (
    Role.EXACT,
    Role.APPROXIMATION,
    Role.ERROR,
    Role.RIVAL,
    Role.GUIDE,
    Role.THIRD,
    Role.FOURTH,
    Role.FIFTH,
    Role.SIXTH,
)


@dataclass(frozen=True)
class Theme:
    name: str
    paper: str
    chrome: str
    border: str
    grid: str
    axis: str
    muted: str
    danger: str
    roles: str
    """One colour for each of `_ROLES`."""

    @property
    def ink(self) -> str:
        return self.of(Role.EXACT)

    @property
    def accent(self) -> str:
        return self.of(Role.APPROXIMATION)

    @property
    def is_grey(self) -> bool:
        return self.name == "print"

    def of(self, role: Role) -> str:
        return _by_role(self.roles)[role]

    def tint(self, colour: str, strength: float) -> str:
        """The colour thinned with the paper's. An opaque tint paints much faster than a translucent one."""
        return _mixed(colour, self.paper, strength)

    def of_level(self, level: str) -> str:
        return {"info": self.accent, "warning": self.of(Role.ERROR)}.get(level, self.danger)


@cache
def _by_role(colours: str) -> dict[Role, str]:
    return dict(zip(_ROLES, colours.split(), strict=True))


@cache
def _mixed(colour: str, paper: str, strength: float) -> str:
    channels = zip(bytes.fromhex(colour[1:]), bytes.fromhex(paper[1:]), strict=True)
    return "#" + bytes(round(strength * a + (1 - strength) * b) for a, b in channels).hex()


@cache
def qcolor(colour: str, alpha: float = 1.0) -> QColor:
    made = QColor(colour)
    made.setAlphaF(alpha)
    return made


LIGHT = Theme(
    "light",
    paper="#ffffff",
    chrome="#f4f6f9",
    border="#dde2e9",
    grid="#edf0f4",
    axis="#b4bcc8",
    muted="#5b6676",
    danger="#c0262d",
    roles="#1b2432 #0b63ce #d55e00 #00875a #7b8696 #8a4fc7 #c2377f #a07d00 #1a9bbd",
)
DARK = Theme(
    "dark",
    paper="#151a22",
    chrome="#1d242f",
    border="#333d4c",
    grid="#222a36",
    axis="#505c6e",
    muted="#a3aebe",
    danger="#ff7b81",
    roles="#e9edf3 #5ea8ff #ff9a4d #3ecf9a #8793a5 #bd94f5 #f584bb #e3c44a #5fd4ee",
)
PRINT = Theme(
    "print",
    paper="#ffffff",
    chrome="#f4f4f4",
    border="#d8d8d8",
    grid="#ececec",
    axis="#8c8c8c",
    muted="#404040",
    danger="#000000",
    roles="#000000 #2b2b2b #6e6e6e #555555 #969696 #3c3c3c #7a7a7a #1c1c1c #8a8a8a",
)
THEMES = {theme.name: theme for theme in (LIGHT, DARK, PRINT)}

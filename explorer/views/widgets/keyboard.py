"""Keys as each system has them and writes them. They are named here as on a PC, and Qt makes Ctrl ⌘ on a Mac."""

import re
import sys

from PySide6.QtGui import QKeySequence

_ON_A_MAC = {
    "F1": "Ctrl+/",
    "F2": "Return",
    "F3": "Ctrl+I",
    "F4": "Ctrl+U",
    "F5": "Ctrl+Return",
    "F6": "Ctrl+J",
    "Del": "Backspace",
    "Ins": "Ctrl+Shift+I",
    "Home": "Ctrl+Left",
    "End": "Ctrl+Right",
    "PgDown": "Ctrl+Alt+Right",
    "PgUp": "Ctrl+Alt+Left",
    "Shift+PgDown": "Ctrl+Alt+Shift+Right",
    "Shift+PgUp": "Ctrl+Alt+Shift+Left",
}
"""For the keys that its laptops lack, or have only with fn."""
_SIGNS = {"Left": "←", "Right": "→", "Up": "↑", "Down": "↓", "-": "−"}
_PC_NAMES = _SIGNS | {"Del": "Delete", "Ins": "Insert", "PgDown": "Page Down", "PgUp": "Page Up", "Return": "Enter"}
_MAC_NAMES = _SIGNS | {"Backspace": "⌫", "Return": "Return", "Enter": "Return"}
_MAC_MODIFIERS = {"Meta": "⌃", "Alt": "⌥", "Shift": "⇧", "Ctrl": "⌘"}
"""In the order in which they are written."""


def is_mac() -> bool:
    return sys.platform == "darwin"


def sequences(*keys: str | QKeySequence.StandardKey) -> list[QKeySequence]:
    """A menu shows the first. A Mac keeps the PC's keys too, since clickers send them."""
    own = [_ON_A_MAC[key] for key in keys if isinstance(key, str) and key in _ON_A_MAC] if is_mac() else []
    return [QKeySequence(key) for key in dict.fromkeys([*own, *keys])]


def native(keys: str) -> str:
    """`Ctrl+Shift+S` is ⇧⌘S on a Mac, and `F5` is the key that stands for it there."""
    *modifiers, key = re.split(r"\+(?=.)", _ON_A_MAC.get(keys, keys) if is_mac() else keys)
    if not is_mac():
        return "+".join([*modifiers, _PC_NAMES.get(key, key)])
    return "".join(sign for name, sign in _MAC_MODIFIERS.items() if name in modifiers) + _MAC_NAMES.get(key, key)


def with_keys(text: str) -> str:
    """Writes out the keys that stand in braces."""
    text = text.replace("Right-click", "Control-click") if is_mac() else text
    return re.sub(r"\{(.+?)\}", lambda keys: native(keys[1]), text)

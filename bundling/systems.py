"""How the bundle differs between Linux, Windows and macOS. `system` is a value of `sys.platform`."""

from pathlib import Path
from typing import Any

from bundling import NAME, PYPROJECT, ROOT, TITLE

_ICON_SIDE = 1024
# macOS goes by the last ending alone, so a lecture is JSON to it.
_DOCUMENTS = {
    "Lecture": ("Editor", ["public.json"]),
    "Exported figure": ("Viewer", ["public.png", "public.svg-image", "com.adobe.pdf"]),
    "Table": ("Viewer", ["public.delimited-values-text", "org.openxmlformats.spreadsheetml.sheet"]),
}


def product(system: str) -> str:
    """The folder in dist/ to hand out."""
    return f"{TITLE}.app" if system == "darwin" else NAME


def programs(system: str) -> list[dict[str, Any]]:
    """On Windows a program either opens a console or cannot print, so there is one of each."""
    if system == "win32":
        return [{"name": TITLE, "console": False}, {"name": NAME, "console": True}]
    return [{"name": NAME, "console": system != "darwin"}]


def app_options() -> dict[str, Any]:
    # "Alternate" lists the program under Open With, and takes no file from the program that has it.
    documents = [
        {"CFBundleTypeName": name, "CFBundleTypeRole": role, "LSItemContentTypes": types, "LSHandlerRank": "Alternate"}
        for name, (role, types) in _DOCUMENTS.items()
    ]
    return {
        "name": product("darwin"),
        "bundle_identifier": f"org.{NAME}.app",
        "version": PYPROJECT["project"]["version"],
        "info_plist": {
            "CFBundleDocumentTypes": documents,
            "NSPrincipalClass": "NSApplication",
            "NSHighResolutionCapable": True,
            "LSApplicationCategoryType": "public.app-category.education",
        },
    }


def make_icon(system: str, folder: Path) -> str | None:
    """The program's icon in the system's format. A Linux executable holds none."""
    if not (suffix := {"win32": ".ico", "darwin": ".icns"}.get(system)):
        return None
    from PIL import Image
    from PySide6.QtGui import QImage, QPainter
    from PySide6.QtSvg import QSvgRenderer

    image = QImage(_ICON_SIDE, _ICON_SIDE, QImage.Format.Format_RGBA8888)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(ROOT / "resources" / "icon.svg")).render(painter)
    path = folder / f"icon{suffix}"
    Image.frombytes("RGBA", (_ICON_SIDE, _ICON_SIDE), bytes(image.constBits())).save(path)
    return str(path)


def megabytes(folder: Path) -> float:
    return sum(path.lstat().st_size for path in folder.rglob("*") if not path.is_dir()) / 1e6

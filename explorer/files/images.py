"""A photograph as a matrix of greys, from 0 for black to 255 for white."""

import io
import re
from typing import TYPE_CHECKING

import numpy as np

from explorer.numerics.errors import InputError
from explorer.tabular.grid import Grid
from explorer.tabular.limits import MAX_SIDE

if TYPE_CHECKING:
    from PIL.Image import Image

_FORMATS = ("PNG", "JPEG", "BMP", "TIFF", "WEBP")
_SUFFIXES = (".png", ".jpg", ".jpeg", ".bmp", ".tif", ".tiff", ".webp", ".gif", ".heic", ".heif", ".avif")
_START = re.compile(rb"\x89PNG|\xff\xd8\xff|BM.{4}\0{4}|II[*+]\0|MM\0[*+]|RIFF.{4}WEBP", re.DOTALL)
_MOST_PIXELS = 80_000_000
_TOO_LARGE = f"The limit is {_MOST_PIXELS // 10**6} million pixels; save a smaller copy of the picture."


def is_image(data: bytes, suffix: str) -> bool:
    return bool(_START.match(data)) or suffix.lower() in _SUFFIXES


def read_image(data: bytes) -> Grid:
    """Upright, on white where it is transparent, and no larger than a matrix may be."""
    from PIL import Image, ImageOps

    try:
        with Image.open(io.BytesIO(data), formats=_FORMATS) as image:
            size = image.size
            # A JPEG can be decoded at a fraction of its size, which is far quicker.
            image.draft(None, (2 * MAX_SIDE, 2 * MAX_SIDE))
            if image.width * image.height > _MOST_PIXELS:
                raise InputError(_TOO_LARGE)
            ImageOps.exif_transpose(image, in_place=True)
            greys = _greys(image)
    except InputError:
        raise
    except (Image.DecompressionBombError, Image.DecompressionBombWarning, MemoryError):
        raise InputError(_TOO_LARGE) from None
    except Exception:  # Pillow's decoders report a damaged file with exceptions of many kinds.
        raise InputError("This picture is damaged or of another kind; use PNG, JPEG, BMP, TIFF or WebP.") from None
    if max(size) <= MAX_SIDE:
        return Grid(np.asarray(greys))
    rows, columns = sorted(size, reverse=greys.height > greys.width)
    m, n = (max(round(side * MAX_SIDE / max(size)), 1) for side in (rows, columns))
    notice = f"The picture was scaled down from {rows}×{columns} to {m}×{n} pixels (rows × columns)."
    return Grid(np.asarray(greys.resize((n, m), Image.Resampling.LANCZOS, reducing_gap=3)), notices=[notice])


def _greys(image: "Image") -> "Image":
    from PIL import Image

    if image.mode.startswith(("I", "F")):
        return Image.fromarray(_bytes_of_deep(image))
    if image.mode == "LAB":
        return image.getchannel("L")
    if not image.has_transparency_data:
        return image.convert("L")
    coloured, paper = image.convert("RGBA"), Image.new("L", image.size, 255)
    paper.paste(coloured.convert("L"), mask=coloured.getchannel("A"))
    return paper


def _bytes_of_deep(image: "Image") -> np.typing.NDArray[np.uint8]:
    """Pillow would clip these at 255. Sixteen bits have a fixed white; wider numbers are stretched to fit."""
    values = np.nan_to_num(np.asarray(image, dtype=np.float32), posinf=0, neginf=0)
    if image.mode.startswith("I;16"):
        black, white = 0.0, 65535.0
    else:
        black, white = min(float(values.min()), 0), max(float(values.max()), 1)
    greys = np.rint((values / 2 - black / 2) * (510 / (white - black))).astype(np.uint8)
    if "transparency" in image.info:
        greys[values == image.info["transparency"]] = 255
    return greys

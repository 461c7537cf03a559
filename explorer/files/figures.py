"""The state that a figure carries. PNG, SVG and PDF all hold it as the same XMP packet."""

import base64
import re
import struct
import zlib
from dataclasses import dataclass, field, replace
from pathlib import Path

from explorer.files.lectures import FORMAT, lecture_bytes, lecture_from
from explorer.files.reading import naming, read_bytes, stamp_of
from explorer.model.lecture import Lecture
from explorer.numerics.errors import InputError
from explorer.tabular.limits import MAX_BYTES, check_bytes

_NAMESPACE = b"urn:numerics-explorer:figure"
_STATE = re.compile(rb"<(?:\w+:)?explorerState[^>]*>([A-Za-z0-9+/=\s]*)</")
_PNG, _PNG_HEADER = b"\x89PNG\r\n\x1a\n", 33
_ENDINGS = {_PNG: b"IEND", b"%PDF": b"%%EOF", b"<": b"svg>"}


@dataclass(frozen=True)
class Saved:
    lecture: Lecture
    is_figure: bool
    stamp: tuple[int, ...] = field(default=(), compare=False, repr=False)
    """Of a lecture's file, as it was read."""


def xmp_packet(lecture: Lecture) -> bytes:
    """Without the speaker's notes, since figures and handouts are given away."""
    content = lecture_bytes(tuple(replace(slide, notes="") if slide.notes else slide for slide in lecture))
    packed = zlib.compress(content, 6 if len(content) < 10**6 else 1)  # Megabytes would take a second.
    return (
        b'<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
        b'<rdf:Description rdf:about="" xmlns:ne="%s"><ne:explorerState>%s</ne:explorerState></rdf:Description>'
        b"</rdf:RDF></x:xmpmeta>"
    ) % (_NAMESPACE, base64.b64encode(packed))


def png_with_state(png: bytes, lecture: Lecture) -> bytes:
    chunk = b"iTXtXML:com.adobe.xmp\0\0\0\0\0" + xmp_packet(lecture)
    framed = struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
    return png[:_PNG_HEADER] + framed + png[_PNG_HEADER:]


def svg_with_state(svg: bytes, lecture: Lecture) -> bytes:
    start = svg.index(b">", svg.index(b"<svg")) + 1
    return svg[:start] + b"\n<metadata>" + xmp_packet(lecture) + b"</metadata>" + svg[start:]


def is_saved_state(path: Path) -> bool:
    """Whether a file is meant as a lecture or a figure, rather than as data. A PNG may be either."""
    if path.suffix.lower() in (".json", ".svg", ".pdf"):
        return True
    try:
        content = read_bytes(path)
    except InputError:
        return False
    return _NAMESPACE in content or FORMAT.encode() in content[:200]


def open_saved(path: Path) -> Saved:
    """A lecture file, or the slides inside an exported figure or handout."""
    with naming(path):
        stamp, content = stamp_of(path), read_bytes(path)
        start = content[:64].removeprefix(b"\xef\xbb\xbf").lstrip()
        ending = next((ending for mark, ending in _ENDINGS.items() if start.startswith(mark)), None)
        if ending is None:
            return Saved(lecture_from(content), is_figure=False, stamp=stamp)
        if ending not in content[-1024:]:
            raise InputError("The figure is cut short or damaged; export it again.")
        if not (state := _STATE.search(content)):
            raise InputError("It carries no lesson; only a figure exported by Numerics Explorer can be opened again.")
        return Saved(lecture_from(_unpacked(state[1])), is_figure=True)


def _unpacked(text: bytes) -> bytes:
    unpacker = zlib.decompressobj()
    try:
        content = unpacker.decompress(base64.b64decode(text), MAX_BYTES + 1)
    except (ValueError, zlib.error):
        content = b""
    check_bytes(len(content))
    if not unpacker.eof:
        raise InputError("The lesson inside the figure is damaged; export it again.")
    return content

"""From saved bytes to text."""

import codecs
import re

from explorer.numerics.errors import InputError

GUESSED_ENCODING = "cp1252"

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b]")
_TERMINAL_COLOUR = re.compile(r"\x1b\[[0-9;]*[mK]")
_SAMPLE = 65_536


def decode(data: bytes) -> tuple[str, str]:
    """The text and its encoding. Digits are the same in all code pages, so a wrong guess can only garble names."""
    encoding = _wide_encoding(data) or "utf-8"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding == "utf-8" and not _is_mostly_utf8(data):
            encoding = GUESSED_ENCODING
        text = data.removeprefix(codecs.BOM_UTF8).decode(encoding, errors="replace")
    text = _TERMINAL_COLOUR.sub("", text) if "\x1b" in text else text
    control = _CONTROL.search(text, 0, _SAMPLE)
    if (place := control.start() if control else text.find("\0")) >= 0:
        line = text.count("\n", 0, place) + 1
        raise InputError(f"This is binary data, with a control character in line {line}; save the table as CSV.")
    return text, encoding


def _is_mostly_utf8(data: bytes) -> bool:
    """Text in a code page hardly ever decodes to accents, so these outweigh a stray byte."""
    text = data[:_SAMPLE].decode(errors="replace")
    foreign = len(text) - len(text.encode("ascii", errors="ignore"))
    return foreign > 2 * text.count("\ufffd")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero that accompanies each digit.
    even, odd = data[:_SAMPLE:2], data[1:_SAMPLE:2]
    for encoding, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if 2 * high.count(0) > len(high) > 10 * low.count(0):
            return encoding
    return None

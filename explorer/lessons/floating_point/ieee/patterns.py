"""Bit patterns as people type them."""

import re

from explorer.model.parameter import Parameter
from explorer.numerics.arithmetic import IEEE_FORMATS
from explorer.numerics.errors import InputError
from explorer.numerics.floating_point.encoding import exponent_bits, width

_SEPARATORS = re.compile(r"[\s|_,:']+")
_ELLIPSIS = re.compile(r"\s*(?:…|⋯|\.\s?\.\s?\.|···)\s*")
_WIDTHS = (16, 32, 64)


class Hexadecimal(Parameter[str]):
    def parse(self, value: object) -> str:
        text = "".join(str(value).upper().split()).removeprefix("0X")
        if not re.fullmatch("[0-9A-F]+", text) or 4 * len(text) not in _WIDTHS:
            raise InputError("Give 4, 8 or 16 hexadecimal digits, such as 3F800000.")
        return text


class Bits(Parameter[str]):
    """Groups of bits with one space between them, or hexadecimal digits after 0x."""

    def parse(self, value: object) -> str:
        if not isinstance(value, str):
            raise InputError('Give the bits as text, such as "0 01111 0000000000".')
        text = _SEPARATORS.sub(" ", _ELLIPSIS.sub("…", value)).strip()
        if not re.fullmatch("[01 …]+", bits := text.removeprefix("0b")):
            if not re.fullmatch("(0[xX])?[0-9A-Fa-f ]+", text):
                raise InputError("Give zeros and ones, or hexadecimal digits such as 0x3F800000.")
            return "0x" + Hexadecimal("").parse(text)
        bits = _written_out(bits) if "…" in bits else bits
        if (count := len(bits.replace(" ", ""))) not in _WIDTHS:
            raise InputError(
                f"Give 16, 32 or 64 bits, not {count}. End with 0… for further zeros; start hexadecimal with 0x."
            )
        return bits

    def notices(self, value: str) -> tuple[str, ...]:
        is_doubtful = len(hex_of(value)) == 4 and not value.startswith("0x") and not formats_grouped_as(value)
        return ("These were read as 16 bits. Start with 0x if they are hexadecimal digits.",) * is_doubtful


def _written_out(bits: str) -> str:
    """Dots in the mantissa repeat the bit beside them. The length of the exponent tells how often."""
    names, (before, _, after) = formats_grouped_as(bits), bits.partition("…")
    if (
        names
        and "…" not in after
        and before.count(" ") >= 2
        and after[:1] in (before[-1], "" if before[-1] == "0" else "1")
    ):
        missing = max(width(IEEE_FORMATS[name]) for name in names) - len((before + after).replace(" ", ""))
        if missing >= 0:
            return before + before[-1] * missing + after
    raise InputError("Put spaces after the sign and the exponent, and dots between equal bits: 0 10000001 010…0.")


def formats_grouped_as(bits: str) -> list[str]:
    """Those whose sign and exponent are as long as the first two groups."""
    lengths = [len(group) for group in bits.split()[:2]]
    return [name for name, system in IEEE_FORMATS.items() if lengths == [1, exponent_bits(system)]]


def hex_of(bits: str) -> str:
    digits = bits.replace(" ", "")
    return digits[2:] if digits.startswith("0x") else f"{int(digits, 2):0{len(digits) // 4}X}"

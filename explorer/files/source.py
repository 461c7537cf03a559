"""What a reader of one kind of file is given."""

from dataclasses import dataclass

from explorer.tabular.limits import SizeCheck


@dataclass(frozen=True)
class Source:
    data: bytes
    check: SizeCheck
    sheet: str | int | None = None
    separator: str | None = None
    decimal: str | None = None
    header: int | None = None

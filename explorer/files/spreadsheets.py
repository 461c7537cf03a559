"""Excel and OpenDocument workbooks, through python-calamine."""

import io
import re
import zipfile
from dataclasses import replace
from typing import TYPE_CHECKING
from xml.etree import ElementTree

from explorer.files.extents import check_ods, check_xls, check_xlsx
from explorer.files.reading import refusing_damage
from explorer.files.source import Source
from explorer.numerics.errors import InputError
from explorer.tabular import Table
from explorer.tabular.cells import quoted
from explorer.tabular.doubts import NoNumbers, Undecided
from explorer.tabular.limits import check_unpacked
from explorer.tabular.sheets import named_sheet, other_sheets, table_of_cells

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

_DAMAGED = "This binary file is damaged or no workbook; save the table again as xlsx, ods or CSV."
_FURTHER_TABLE = re.compile(r"(.+):([1-9][0-9]{0,5})", re.DOTALL)
"""`Data:2` is the second table of the sheet Data. No sheet may have a colon in its name."""


def read_spreadsheet(source: Source) -> Table:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    with refusing_damage(_DAMAGED):
        parts = _checked_parts(source.data)
        try:
            book = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
        except PasswordError:
            raise InputError("The workbook has a password; save a copy without one.") from None
    with book:
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        names = [sheet.name for sheet in sheets]
        if source.sheet is not None:
            further = _FURTHER_TABLE.fullmatch(str(source.sheet))
            name = named_sheet(further[1] if further else source.sheet, names)
            return _table(book, parts, name, int(further[2]) if further else 1, names, source)
        refusals = []
        for sheet in sorted(sheets, key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible):
            try:
                table = _table(book, parts, sheet.name, 1, names, source)
            except NoNumbers as refusal:
                refusals.append(refusal)
            else:
                return replace(table, notices=(*other_sheets(sheet.name, names, "sheet"), *table.notices))
    raise refusals[0] if refusals else InputError("The workbook has no sheet of cells; add one.")


def _table(
    book: "CalamineWorkbook", parts: dict[str, bytes], name: str, block: int, names: list[str], source: Source
) -> Table:
    try:
        with refusing_damage(_DAMAGED):
            check_xlsx(parts[name] if parts else b"", source.check)
            sheet = book.get_sheet_by_name(name)
            cells = sheet.to_python()
        top = (sheet.start or (0, 0))[0] + 1
        table = table_of_cells(cells, top, block, source.decimal, source.header, source.check)
    except NoNumbers:
        raise NoNumbers(f"Sheet {quoted(name)} has no rows of numbers; put plain numbers in its cells.") from None
    except InputError as error:
        if len(names) == 1:
            raise
        refusal = Undecided(f"Sheet {quoted(name)}: {error}")
        refusal.sheets = tuple(names)
        raise refusal from None
    place = names.index(name) + 1
    sheets = (*names[:place], *(f"{name}:{number}" for number in table.sheets[1:]), *names[place:])
    return replace(table, sheets=sheets if len(sheets) > 1 else (), sheet=name if block == 1 else f"{name}:{block}")


def _checked_parts(data: bytes) -> dict[str, bytes]:
    """The XML of each sheet of an xlsx file. The other kinds are loaded whole, and so are checked whole here."""
    if not data.startswith(b"PK"):
        check_xls(data)
        return {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_unpacked(sum(member.file_size for member in archive.infolist()))
        # Reading stops at the declared size, and fails where that was not the true one.
        parts = {
            member.filename.lower(): archive.open(member).read(member.file_size + 1) for member in archive.infolist()
        }
    if "content.xml" in parts:
        check_ods(parts["content.xml"])
        return {}
    if "xl/workbook.xml" not in parts:
        raise InputError("This archive is no xlsx or ods workbook; unpack it, or save the table as xlsx, npy or CSV.")
    links = ElementTree.fromstring(parts["xl/_rels/workbook.xml.rels"])
    targets = {link.get("Id"): link.get("Target", "").lower().lstrip("/").removeprefix("xl/") for link in links}
    return {
        sheet.get("name", ""): parts.get(f"xl/{targets.get(link)}", b"")
        for sheet in ElementTree.fromstring(parts["xl/workbook.xml"]).iterfind(".//{*}sheet")
        for key, link in sheet.items()
        if key.endswith("}id")
    }

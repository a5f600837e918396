"""Writing a table back to its own file, which is allowed only where it gains columns and loses nothing."""

from pc1500.files import InputError, read_bytes
from pc1500.files.text import decode
from pc1500.formats.tables import workbook
from pc1500.formats.tables.delimited import records
from pc1500.formats.tables.table import LIMIT, Table


def refuse_loss(path: str, table: Table, result: Table, encoding: str | None = None) -> None:
    """Raise unless `result` holds every cell, row and line of the file from which `table` was read."""
    if loss := _loss(read_bytes(path, LIMIT, "table"), table, result, encoding):
        cause = f"is the file that this command reads, and {loss} would be lost; write to another name"
        raise InputError(cause, path)


def _loss(data: bytes, table: Table, result: Table, encoding: str | None) -> str | None:
    if workbook.is_workbook(data):
        return "the workbook's formulas, formats and other sheets"
    if any(line.strip() for line in table.above):
        return "the lines above its header"
    for at, heading in enumerate(table.header):
        if (result.header[at], result.columns[at]) != (heading, table.columns[at]):
            return f"its column {heading}"
    rows = records(decode(data, table.name, encoding), table.name, table.delimiter)
    kept = {table.header_line, *table.lines}
    lost = next((line for line, cells in rows if "".join(cells).strip() and line not in kept), None)
    return None if lost is None else f"line {lost}"

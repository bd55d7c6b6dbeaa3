"""Spreadsheets in (CSV or XLSX) and out (CSV)."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path
from xml.etree.ElementTree import ParseError

from seqlab.errors import SeqlabError
from seqlab.text_files import read_lines
from seqlab_autograder.term.collecting.archive import UNREADABLE

LARGEST_SHEET = 20_000_000
MOST_ROWS = 20_000
_LARGEST_UNPACKED = 100_000_000
_MOST_COLUMNS = 1_000


def read_sheet(path: Path) -> list[str]:
    """The lines of a CSV file, or of a workbook's active sheet written as CSV."""
    if path.stat().st_size > LARGEST_SHEET:
        raise SeqlabError(f"{path} is larger than the limit of {LARGEST_SHEET // 10**6} MB.")
    if zipfile.is_zipfile(path):
        lines = verbatim_csv(_workbook_rows(path)).replace("\r\n", "\n").split("\n")
    else:
        lines = list(islice(read_lines(path), 10 * MOST_ROWS))
    if len(lines) >= 10 * MOST_ROWS:
        raise SeqlabError(f"{path} has more than the limit of {10 * MOST_ROWS:,} lines.")
    return lines


def _workbook_rows(path: Path) -> list[list[str]]:
    import openpyxl  # slow to import, and most sheets are CSV

    try:
        with zipfile.ZipFile(path) as archive:
            if sum(info.file_size for info in archive.infolist()) > _LARGEST_UNPACKED:
                limit = _LARGEST_UNPACKED // 10**6
                raise SeqlabError(f"{path} unpacks to more than the limit of {limit} MB.")
        with path.open("rb") as stream, warnings.catch_warnings(action="ignore"):
            sheet = openpyxl.load_workbook(stream, read_only=True, data_only=True).active
            sheet.reset_dimensions()  # some programs state them wrongly
            rows = islice(sheet.iter_rows(), 10 * MOST_ROWS)
            return [[_shown(c.value, c.number_format) for c in r[:_MOST_COLUMNS]] for r in rows]
    except (*UNREADABLE, KeyError, TypeError, AttributeError, ParseError):
        raise SeqlabError(f"{path} is not an XLSX workbook: save it as XLSX or CSV.") from None


def _shown(value: object, number_format: str | None) -> str:
    """As the spreadsheet shows it: an id stored as 7.0 in the format 000 is 007."""
    if isinstance(value, int | float) and not isinstance(value, bool) and value % 1 == 0:
        padded = re.fullmatch("0+", number_format or "")
        return str(int(value)).zfill(len(padded[0]) if padded else 0)
    return "" if value is None else str(value)


def _as_text(cell: str) -> str:
    """So that a spreadsheet does not take a name for a formula."""
    is_formula = re.match(r"\s*[=+\-@]|[\t\r]", cell) and not re.fullmatch(
        r"-(\d+([.,]\d+)?)?", cell
    )
    return f"'{cell}" if is_formula else cell


def csv_text(rows: Iterable[Sequence[str]]) -> str:
    """A sheet of our own making."""
    return verbatim_csv([_as_text(cell) for cell in row] for row in rows)


def verbatim_csv(rows: Iterable[Sequence[str]], separator: str = ",") -> str:
    """For a platform's own sheet, whose cells must go back as they came."""
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()

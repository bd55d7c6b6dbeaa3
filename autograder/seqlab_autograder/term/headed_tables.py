"""A table of CSV or TSV, found under its headings however it was saved."""

import csv
import re
import unicodedata
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from seqlab.errors import SeqlabError
from seqlab.text_files import SEPARATORS, Source, error_at, heading_key, name_of, read_lines


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]  # trimmed
    raw: list[str]  # as written, for giving the sheet back


@dataclass(frozen=True)
class Table:
    """A spreadsheet's header and the rows below it, each as wide as the header."""

    header: list[str]
    rows: list[Row]
    separator: str
    raw_header: list[str]

    def column(self, *names: str) -> int | None:
        """The index of the first of these headings that the table has."""
        keys = [heading_key(cell) for cell in self.header]
        return next((keys.index(key) for key in map(heading_key, names) if key in keys), None)


def read_table(source: Source, headings: Collection[str]) -> Table:
    """Read CSV or TSV whose header is the first row that holds one of the headings."""
    name, lines = name_of(source), list(read_lines(source))
    wanted = set(map(heading_key, headings))
    found = []
    for index, line in enumerate(lines[:50]):
        for separator in SEPARATORS:
            cells = next(csv.reader([line[:100_000]], delimiter=separator, skipinitialspace=True))
            if hits := len(wanted.intersection(map(heading_key, cells))):
                # A title may be one of the headings too, so the fullest header wins.
                found.append((hits, -index, len(cells), separator))
    if not found:
        raise SeqlabError(f"{name} has no header row with one of: {', '.join(headings)}.")
    _, top, _, separator = max(found)
    header, *rows = _rows(name, lines, -top, separator)
    width = len(header.cells)
    for row in rows:
        if len(row.cells) > width:
            cause = f"{len(row.cells)} cells under {width} headings: quote any {separator!r}"
            raise error_at(name, row.line, f"{cause} inside a cell")
    blanks = [""] * width
    padded = [Row(r.line, (r.cells + blanks)[:width], (r.raw + blanks)[:width]) for r in rows]
    return Table(header.cells, padded, separator, header.raw[:width])


def _rows(name: str, lines: list[str], top: int, separator: str) -> Iterator[Row]:
    # Spaces round a quoted cell are harmless, but strict parsing would refuse them.
    edge = re.escape(separator)
    padding = re.compile(rf'(?<=") +(?={edge}|$)|(?:^|(?<={edge})) +(?=")')
    tidy = (padding.sub("", line) + "\n" for line in lines[top:])
    reader = csv.reader(tidy, delimiter=separator, strict=True)
    line = top + 1
    try:
        for raw in reader:
            cells = [unicodedata.normalize("NFC", c.replace("\xa0", " ").strip()) for c in raw]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(line, cells, raw)
            line = top + reader.line_num + 1
    except csv.Error as error:
        raise error_at(name, line, f"a quoted cell does not end properly ({error})") from None

"""A notebook file, as people really save it, read into cells. Outputs are left behind."""

import codecs
import json
import re
from dataclasses import dataclass
from typing import Any

from seqlab.afresh import limits
from seqlab.afresh.cells import Cell
from seqlab.errors import SeqlabError

_OTHER_FORMATS = {
    b"%pdf": "a PDF",
    b"pk\x03\x04": "a zip archive",
    b"<!doctype": "a web page",
    b"<html": "a web page",
}
_FIRST_CELL = re.compile(r'"cells"\s*:\s*\[\s*')
_NEXT_CELL = re.compile(r"\s*,\s*")
_SURROGATE = re.compile("[\ud800-\udfff]")
_PICTURES = ("image/png", "image/jpeg", "image/gif")
_BASE64 = re.compile(r"[A-Za-z0-9+/=\s]+")
_WINDOWS_1252 = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}
_DECODER = json.JSONDecoder(strict=False)


@dataclass(frozen=True)
class SavedNotebook:
    cells: tuple[Cell, ...]
    repairs: tuple[str, ...] = ()
    damage: str = ""  # set if only the first cells could be read


def read_cells(content: bytes) -> SavedNotebook:
    """Raises `SeqlabError` with a sentence if nothing can be read, or a limit is passed."""
    if len(content) > limits.NOTEBOOK_BYTES:
        raise _too_big(f"is over {limits.NOTEBOOK_BYTES // limits.MEGABYTE} MB")
    if content.count(b"[") + content.count(b"{") > limits.NOTEBOOK_BRACKETS:
        raise _too_big(f"has over {limits.NOTEBOOK_BRACKETS:,} brackets")
    text, repairs = _decode(content)
    try:
        document, damage = _parse(text)
        _refuse_deep(document)
    except RecursionError:
        raise SeqlabError(f"The file is nested over {limits.NOTEBOOK_DEPTH} deep.") from None
    found = _mapping(document).get("cells")
    if found is None and (sheets := _sequence(_mapping(document).get("worksheets"))):
        found = [cell for sheet in sheets for cell in _sequence(_mapping(sheet).get("cells"))]
        repairs.append("The notebook was in an old format, and was converted.")
    if not isinstance(found, list):
        raise SeqlabError("The file is JSON but not a notebook: it has no cells.")
    if isinstance(version := document.get("nbformat"), int) and version > 4:
        raise SeqlabError("The notebook is in a format newer than 4, the newest that seqlab reads.")
    if len(found) > limits.NOTEBOOK_CELLS:
        raise SeqlabError(f"The notebook has over {limits.NOTEBOOK_CELLS:,} cells.")
    cells = tuple(_cell(_mapping(cell), number) for number, cell in enumerate(found, 1))
    if sum(len(cell.source) for cell in cells if cell.kind == "code") > limits.CODE_CHARACTERS:
        raise SeqlabError(f"The notebook has over {limits.CODE_CHARACTERS:,} characters of code.")
    return SavedNotebook(cells, tuple(repairs), damage)


def _too_big(how: str) -> SeqlabError:
    return SeqlabError(f"The file {how}: clear the notebook's outputs and save it again.")


def _decode(content: bytes) -> tuple[str, list[str]]:
    start = content[:200].removeprefix(codecs.BOM_UTF8).lstrip().lower()
    for signature, name in _OTHER_FORMATS.items():
        if start.startswith(signature):
            raise SeqlabError(f"The file is {name}, not a notebook.")
    encoding = json.detect_encoding(content)
    try:
        # Not final: a file that was cut off may end inside a character.
        text = codecs.getincrementaldecoder(encoding)().decode(content, final=False)
    except UnicodeError:
        guess = "Bytes that are not UTF-8 were read as Windows-1252: accents may be wrong."
        return content.decode("utf-8-sig", "surrogateescape").translate(_WINDOWS_1252), [guess]
    if not text.strip():
        raise SeqlabError("The file is empty.")
    if encoding == "utf-8":
        return text, []
    if encoding == "utf-8-sig":
        return text, ["The file began with a byte-order mark, which was ignored."]
    return text, [f"The file was in {encoding[:6].upper()}, and was converted."]


def _parse(text: str) -> tuple[Any, str]:
    try:
        return _DECODER.decode(text), ""
    except ValueError as error:
        where = f" at line {error.lineno}" if isinstance(error, json.JSONDecodeError) else ""
    if cells := _whole_cells(text):
        return {"cells": cells}, (
            f"The file is cut off or damaged{where}: its first {len(cells)} cells were read."
        )
    raise SeqlabError(f"The file is not a notebook: it is not valid JSON{where}.")


def _whole_cells(text: str) -> list[Any]:
    cells: list[Any] = []
    gap = _FIRST_CELL.search(text)
    while gap and len(cells) <= limits.NOTEBOOK_CELLS:
        try:
            cell, end = _DECODER.raw_decode(text, gap.end())
        except ValueError:
            break
        cells.append(cell)
        gap = _NEXT_CELL.match(text, end)
    return cells


def _refuse_deep(document: Any) -> None:
    level = [document] if isinstance(document, dict | list) else []
    for _ in range(limits.NOTEBOOK_DEPTH):
        inside = (part.values() if isinstance(part, dict) else part for part in level)
        level = [item for items in inside for item in items if type(item) in (dict, list)]
        if not level:
            return
    raise RecursionError


def _cell(found: dict[str, Any], number: int) -> Cell:
    metadata = _mapping(found.get("metadata"))
    kind = _text(found.get("cell_type")).strip().lower()
    if kind not in ("code", "markdown", "raw"):
        kind = "code" if "outputs" in found else "markdown"
    grading = _mapping(metadata.get("nbgrader"))
    return Cell(
        kind=kind,
        source=_text(found.get("source", found.get("input"))).replace("\r\n", "\n"),
        id=_text(found.get("id")),
        tags=tuple(dict.fromkeys(map(_text, _sequence(metadata.get("tags"))))),
        grading={
            key: _text(value) if isinstance(value, str) else value
            for key, value in grading.items()
            if isinstance(value, str | int | float)
        },
        attachments={
            _text(name): pictures
            for name, data in _mapping(found.get("attachments")).items()
            if (pictures := _pictures(_mapping(data)))
        },
        number=number,
    )


def _pictures(attachment: dict[str, Any]) -> dict[str, str]:
    texts = {kind: _text(attachment.get(kind)) for kind in _PICTURES}
    return {kind: text for kind, text in texts.items() if _BASE64.fullmatch(text)}


def _text(found: Any) -> str:
    if isinstance(found, list):
        found = "".join(line for line in found if isinstance(line, str))
    if not isinstance(found, str):
        return ""
    return found if found.isascii() else _SURROGATE.sub("\ufffd", found)


def _mapping(found: Any) -> dict[str, Any]:
    return found if isinstance(found, dict) else {}


def _sequence(found: Any) -> list[Any]:
    return found if isinstance(found, list) else []

"""Text files as people save them: any usual encoding and line ending, gzipped or not."""

import codecs
import gzip
import io
import logging
import re
import unicodedata
import zlib
from collections.abc import Iterator
from contextlib import ExitStack
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

from seqlab.errors import SeqlabError

Source = Path | BinaryIO

MAX_LINE_LENGTH = 1_000_000
SEPARATORS = ("\t", ",", ";", "|")

_CHUNK = 1 << 16
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark begins the same way
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a zip file or a workbook: unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an Office file: save it as CSV or plain text",
    b"%PDF": "a PDF file",
    b"\xfd7zX": "compressed with xz: unpack it, or use gzip",
}
# What other code pages look like when read as Windows-1252.
_SIGN = "[¢-ª¬-¶¸-º¼-¿‰ƒ]"
_GARBLED = re.compile(
    "[À-ÿ]{5}"  # Greek, Cyrillic
    "|[a-z][ŠŒŽŸ]|[a-z][‚ƒ„†‡ˆ‰‹˜›¡-¬¯±³µ¶¸¹¼-¿][a-z]|[a-z][‚ƒ]"  # Mac, DOS, Central Europe
    f"|[À-ÿ]{_SIGN}[À-ÿ]|{_SIGN}[À-ÿ]{_SIGN}"  # Chinese, Japanese, Korean
)

_log = logging.getLogger("seqlab")


def name_of(source: Source) -> str:
    """What messages call the file."""
    name = str(source if isinstance(source, Path) else getattr(source, "name", "the input"))
    return "standard input" if name == "<stdin>" else name


def error_at(name: str, line: int, cause: str) -> SeqlabError:
    return SeqlabError(f"{name}, line {line}: {cause}.")


def read_lines(source: Source, encoding: str | None = None) -> Iterator[str]:
    """The lines of a file or binary stream, without their endings, as they arrive."""
    name = name_of(source)
    count, rest = 0, ""
    try:
        for text in _decode(_chunks(source), encoding, name):
            text = rest + text
            whole = text.rstrip("\r")  # a line feed may follow in the next chunk
            *lines, rest = _split(whole)
            rest += text[len(whole) :]
            for number, line in enumerate([*lines, rest], count + 1):
                if len(line) > MAX_LINE_LENGTH:
                    cause = f"the line is longer than the limit of {MAX_LINE_LENGTH:,} characters"
                    raise error_at(name, number, cause)
                if "\0" in line:
                    raise error_at(name, number, "this is not text (it holds a zero byte)")
            count += len(lines)
            yield from lines
    except _Unreadable as error:
        raise error_at(name, count + len(_split(rest)), str(error)) from None
    *lines, rest = _split(rest.removesuffix("\x1a"))  # DOS tools end a file with Ctrl-Z
    yield from [*lines, rest] if rest else lines


def read_text(source: Source) -> str:
    """The whole file, with a line feed after every line."""
    return "".join(line + "\n" for line in read_lines(source))


class _Unreadable(Exception):
    """The bytes after the text given so far cannot be read."""


def _split(text: str) -> list[str]:
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\ufeff" in text:  # files that were joined keep their marks
        text = re.sub(r"(?m)^\ufeff(?=[^\t ])", "", text)
    return text.split("\n")


class _Rejoined(io.RawIOBase):
    """A stream that cannot seek, with the bytes already taken from it put back."""

    def __init__(self, head: bytes, stream: Any) -> None:
        self._head, self._stream = io.BytesIO(head), stream

    def read(self, size: int = -1) -> bytes:
        return self._head.read(size) or self._stream.read(size)


def _chunks(source: Source) -> Iterator[bytes]:
    with ExitStack() as stack:
        try:
            stream: Any = (
                stack.enter_context(source.open("rb")) if isinstance(source, Path) else source
            )
            head = stream.read(4)
            if head.startswith(b"\x1f\x8b"):
                stream = gzip.GzipFile(fileobj=_Rejoined(head, stream))
                head = stream.read(4)
            if head in _NOT_TEXT:
                raise SeqlabError(f"{name_of(source)} is not text but {_NOT_TEXT[head]}.")
            read = getattr(stream, "read1", stream.read)  # read1 does not wait on a slow pipe
            yield head + read(_CHUNK)
            while chunk := read(_CHUNK):
                yield chunk
        except (EOFError, zlib.error, gzip.BadGzipFile):
            raise _Unreadable("the gzip file is cut off or damaged") from None
        except OSError as error:
            raise SeqlabError(f"{name_of(source)}: {error.strerror or error}.") from None


def _marked_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero halves of its spaces, tabs and line ends.
    even, odd = head[:2000:2].count(0), head[1:2000:2].count(0)
    if max(even, odd) > 4 * min(even, odd) and max(even, odd) * 20 > len(head[:2000]):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode(chunks: Iterator[bytes], encoding: str | None, name: str) -> Iterator[str]:
    head = next(chunks)
    known = _marked_encoding(head) or encoding
    try:
        "".encode(known or "utf-8")
    except (LookupError, UnicodeError):
        raise SeqlabError(f"There is no encoding {known!r}: try utf-8 or cp1252.") from None
    decoder = codecs.getincrementaldecoder(known or "utf-8")()
    only_ascii = True
    for chunk in chain([head], chunks, [b""]):
        state = decoder.getstate()
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeDecodeError as error:
            if not known and only_ascii and error.object[: error.start].isascii():
                yield from _decode_western(chain([error.object], chunks), name)
                return
            decoder.setstate(state)
            decoder.errors = "replace"
            yield decoder.decode(chunk).partition("\ufffd")[0]
            cause = f"this is not valid {known or 'UTF-8'}: the file is cut off or mixes encodings"
            raise _Unreadable(cause) from None
        only_ascii = only_ascii and text.isascii()
        yield text


def _decode_western(chunks: Iterator[bytes], name: str) -> Iterator[str]:
    for chunk in chunks:
        text = chunk.decode("cp1252", errors="replace")
        if odd := re.search("\ufffd|[ÂÃ][\xa0-¿]|â€", text) or _GARBLED.search(text):
            yield text[: odd.start()]
            raise _Unreadable(
                f"the file is not UTF-8, and as Windows-1252 it reads {odd.group()!r}: "
                "save it as UTF-8, or name its code page where there is an --encoding option"
            )
        yield text
    _log.warning("%s is not UTF-8, so it was read as Windows-1252.", name)


def heading_key(heading: str) -> str:
    """A heading without what people vary: `Student ID` and `student_id` are the same."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFC", heading).casefold())

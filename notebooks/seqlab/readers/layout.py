"""Working out, from its first lines, how a file with a word a row is laid out."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from seqlab.errors import SeqlabError
from seqlab.readers.conllu import FIELDS
from seqlab.text_files import SEPARATORS, heading_key

_WORD_HEADINGS = ("word", "form", "token", "words", "tokens", "wordform", "text")
_TAG_HEADINGS = (
    "upos", "xpos", "tag", "tags", "label", "labels", "pos", "postag", "partofspeech",
    "ner", "nertag", "nertags", "entity", "chunk", "bio", "gold",
)  # fmt: skip
_SENTENCE_HEADINGS = ("sentence", "sentenceid", "sentid", "sent", "sentenceno", "sentencenumber")
_TAG_LIKE = re.compile(r"[^a-z]+|[BIOESLU]-\S+")
_QUOTED = re.compile(r'"(?:[^"]|"")+"')
_HEADER_WITHIN = 10


@dataclass(frozen=True)
class Layout:
    separator: str
    top: int  # how many lines of title and header come first
    header: list[str]
    width: int
    word: int
    tag: int | None
    sentence: int | None  # a column whose value changes with the sentence


class Splitter:
    """Cuts lines into trimmed cells, without the empty ones at the end."""

    def __init__(self, separator: str) -> None:
        self._separator = separator
        self._quotes_are_words = separator == " "

    def __call__(self, line: str) -> list[str]:
        if self._separator == " ":
            cells = re.split(r"[ \t]+", line.strip(" \t"))
        elif '"' not in line:
            cells = line.split(self._separator)
        elif self._separator == "\t":
            cells = self._unquote([cell.strip(" ") for cell in line.split("\t")])
        else:
            cells = next(csv.reader([line], delimiter=self._separator, skipinitialspace=True))
        cells = [cell.strip() or cell.strip(" \t") for cell in cells]
        while cells and not cells[-1].strip():
            cells.pop()
        return cells

    def _unquote(self, cells: list[str]) -> list[str]:
        # A spreadsheet writes the word " as """"; one bare quote shows that no spreadsheet did.
        if any('"' in cell and not _QUOTED.fullmatch(cell) for cell in cells if cell != '""'):
            self._quotes_are_words = True
        if self._quotes_are_words:
            return cells
        if set(cells) <= {'""', ""}:
            return []
        all_quoted = cells[-1].startswith('"') and len(cells) > 1
        return [
            cell[1:-1].replace('""', '"')
            if _QUOTED.fullmatch(cell) and (all_quoted or re.search(r'[",;]', cell[1:-1]))
            else cell
            for cell in cells
        ]


def find_separator(sample: Sequence[str], *, surely_columns: bool) -> str | None:
    """What stands between the columns, or None if the lines look like running text."""
    if sample and (declared := re.fullmatch(r'"?sep=(.)"?', sample[0])):
        return declared[1]
    lines = [line[:1000] for line in sample if line.strip() and not line.startswith("# ")]
    for separator in (*SEPARATORS, " "):
        rows = [row for row in map(Splitter(separator), lines) if row]
        if any(_is_header(row) and len(row) > 1 for row in rows[:_HEADER_WITHIN]):
            return separator
    for separator in SEPARATORS:
        rows = list(map(Splitter(separator), [line for line in lines if separator in line]))
        if 2 * len(rows) < len(lines) or not rows:
            continue
        spaced = sum(any(" " in cell for cell in row) for row in rows)
        prose = not surely_columns and not _ends_in_tags(rows) and ", " in "".join(lines)
        if separator == "\t" or (3 * spaced <= len(rows) and not prose):
            return separator
    rows = [line.split() for line in lines]
    width = _usual_width(rows)
    regular = [row for row in rows if len(row) == width]
    if width == 1:
        is_list = len(rows) > 1 and all(len(row) == 1 for row in rows[1:])
        return "\t" if is_list or surely_columns else None
    if len(regular) < 0.75 * (len(rows) - 1) or (len(regular) < width and not surely_columns):
        return None
    has_breaks = len(lines) < len(sample)
    return " " if _ends_in_tags(regular) or (surely_columns and has_breaks) else None


def find_layout(sample: Sequence[str], separator: str, column: str | None, name: str) -> Layout:
    rows = list(map(Splitter(separator), [line[:1000] for line in sample]))
    top = next((i + 1 for i, row in enumerate(rows[:_HEADER_WITHIN]) if _is_header(row)), 0)
    if top and (len(rows[top - 1]) > 1 or (top == 1 and _usual_width(rows) == 1)):
        header = rows[top - 1]
        keys = [heading_key(cell) for cell in header]
        word = _first(keys, _WORD_HEADINGS) or 0
        tag = _named_tag(header, word, column, name)
        sentence = _first(keys, _SENTENCE_HEADINGS)
        return Layout(separator, top, header, len(header), word, tag, sentence)

    top = _title_lines(sample, rows)
    width = _usual_width(rows[top:])
    body = [row for row in rows[top:] if len(row) == width]
    # Empty columns and counters may stand before the words.
    word, sentence = 0, None
    while word < width - 1 and not any(row[word] for row in body):
        word += 1
    while word < width - 2 and all(re.fullmatch(r"[\d.-]+", row[word]) for row in body):
        if any(row[word] == after[word] != "1" for row, after in zip(body, body[1:])) or (
            [row[word] for row in body[:3]] == ["1"] * 3
        ):
            sentence = word
        word += 1
    tag = _placed_tag(body, width, word, column, name)
    words = [row[word] for row in body]
    words_are_tags = _are_tags(words) and len(set(words)) < 0.8 * len(words)
    if tag is not None and words_are_tags and not _are_tags([row[tag] for row in body]):
        raise SeqlabError(
            f"{name} seems to have its tags before its words: "
            "add a header row that names the columns `tag` and `word`."
        )
    return Layout(separator, top, [], width, word, tag, sentence)


def _usual_width(rows: Sequence[list[str]]) -> int:
    widths = Counter(len(row) for row in rows if row and not row[0].startswith("# "))
    return max(widths, key=lambda width: (widths[width], width), default=1)


def _ends_in_tags(rows: Sequence[list[str]]) -> bool:
    last = [row[-1] for row in rows if row]
    return _are_tags(last[1:] if len(last) > 2 else last)  # the first may be a heading


def _are_tags(cells: Sequence[str]) -> bool:
    return all(map(_TAG_LIKE.fullmatch, cells)) and any(map(str.isupper, "".join(cells)))


def _first(keys: list[str], headings: Sequence[str]) -> int | None:
    return next((keys.index(heading) for heading in headings if heading in keys), None)


def _is_header(row: list[str]) -> bool:
    keys = [heading_key(cell) for cell in row if cell]
    known = [key for key in keys if key in (*_WORD_HEADINGS, *_TAG_HEADINGS, *_SENTENCE_HEADINGS)]
    has_word = _first(keys, _WORD_HEADINGS) is not None
    is_prose = len(known) < len(keys) / 2 and not set(keys) >= {"form", "upos"}
    return has_word and (len(set(known)) > 1 or len(keys) == 1) and not is_prose


def _title_lines(sample: Sequence[str], rows: list[list[str]]) -> int:
    """How many lines at the top are plainly not data: a title, or headings that we do not know."""
    width, top = _usual_width(rows), 0
    for index, row in enumerate(rows[:_HEADER_WITHIN]):
        below = [other for other in rows[index + 1 :] if len(other) == width]
        if not row or sample[index].startswith("# "):
            continue
        stands_apart = " " in sample[index].strip() or rows[index + 1 : index + 2] == [[]]
        is_title = len(row) != width and (stands_apart or sample[index].startswith("sep="))
        is_title = is_title or (width == 1 and " " in row[0] and index == 0)
        odd_tag = width > 1 and len(row) == width and not _TAG_LIKE.fullmatch(row[-1])
        is_heading = odd_tag and len(below) > 2 and _ends_in_tags([row, *below])
        if not below or not (is_title or is_heading):
            break
        top = index + 1
    return top


def _numbered_tag(width: int, word: int, column: str, name: str) -> int:
    if column not in [str(index + 1) for index in range(width) if index != word]:
        raise SeqlabError(
            f"{name} has no tag column {column!r}: give --column a heading or a number "
            f"(the file has {width} columns, with the words in column {word + 1})."
        )
    return int(column) - 1


def _named_tag(header: list[str], word: int, column: str | None, name: str) -> int | None:
    keys = [heading_key(cell) for cell in header]
    wanted = heading_key(column or "upos")
    if wanted in keys and keys.index(wanted) != word:
        return keys.index(wanted)
    if wanted not in ("upos", "xpos") or "upos" in keys:
        return _numbered_tag(len(header), word, column or "", name)
    others = [i for i, key in enumerate(keys) if i != word and key not in _SENTENCE_HEADINGS]
    likely = [index for index in others if keys[index] in _TAG_HEADINGS]
    return likely[0] if len(likely) == 1 else None


def _placed_tag(
    body: list[list[str]], width: int, word: int, column: str | None, name: str
) -> int | None:
    wanted = (column or "upos").lower()
    if (width, word) == (len(FIELDS), 1) and wanted in FIELDS[2:]:
        return FIELDS.index(wanted)  # CoNLL-U that has been through a spreadsheet
    if wanted != "upos" and (wanted != "xpos" or width - word > 2):
        return _numbered_tag(width, word, wanted, name)
    after = range(word + 1, width)
    likely = [index for index in after if _are_tags([row[index] for row in body])] or after
    # The last of them, as in the CoNLL-2003 files; among many more, that would be a guess.
    return likely[-1] if 1 <= len(after) <= 3 else None

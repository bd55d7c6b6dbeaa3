"""A word a row: CoNLL columns, and CSV or TSV from a spreadsheet."""

import csv
import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from seqlab.readers.layout import Layout, Splitter
from seqlab.readers.passage import MAX_SENTENCE_LINES, NumberedLines, Passage, shown, too_long
from seqlab.text_files import error_at

_log = logging.getLogger("seqlab")


@dataclass
class _Block:
    """The lines of one sentence, gathered so that they can be written with one more column."""

    separator: str
    text: list[str] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)
    words: list[str] = field(default_factory=list)
    tags: list[str] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)

    def passage(self) -> Passage:
        return Passage(self.words, self.tags, self.numbers, self._write)

    def _write(self, tags: Sequence[str]) -> str:
        text = self.text.copy()
        for row, tag in zip(self.rows, tags, strict=True):
            if self.separator not in "\t " and (self.separator in tag or '"' in tag):
                tag = '"' + tag.replace('"', '""') + '"'
            text[row] += tag
        return "".join(line + "\n" for line in text)


def read_columns(lines: NumberedLines, name: str, layout: Layout) -> Iterator[Passage]:
    separator, split = layout.separator, Splitter(layout.separator)
    block, sentence = _Block(separator), ""

    def opened(line: str, cells: list[str]) -> str:
        """The line, ready for a cell after its last column."""
        return line.rstrip(separator + " ") + separator * (1 + max(0, layout.width - len(cells)))

    for number, line in lines:
        try:
            cells = split(line)
        except csv.Error as error:
            raise error_at(name, number, f"this is not a row of CSV ({error})") from None
        if len(block.text) > MAX_SENTENCE_LINES:
            raise too_long(name, number)
        if line == ",,," and block.words and block.text[-1].count(",") == 2:
            raise error_at(name, number, "is this a comma tagged `,`? Write both inside quotes")
        if number == layout.top and layout.header:
            block.text.append(opened(line, cells) + "predicted")
        elif number <= layout.top:
            if cells and not layout.header and not line.startswith("sep="):
                _log.warning("%s, line %d: %s was taken as a title.", name, number, shown(line))
            block.text.append(line)
        elif not cells and layout.header and layout.sentence is not None:
            block.text.append(line)  # the sentence column says where sentences end
        elif not cells or cells[0] == "-DOCSTART-" or (cells == layout.header and len(cells) > 1):
            block.text.append(line if cells or line.strip() else "")
            yield block.passage()
            block = _Block(separator)
        elif _is_comment(line, cells, layout):
            block.text.append(line)
        else:
            _check_row(cells, layout, name, number)
            padded = cells + [""] * (layout.width - len(cells))
            if layout.sentence is not None and padded[layout.sentence] not in ("", sentence):
                sentence = padded[layout.sentence]
                if block.words:
                    yield block.passage()
                    block = _Block(separator)
            block.rows.append(len(block.text))
            block.text.append(opened(line, cells))
            block.words.append(padded[layout.word])
            block.tags.append("" if layout.tag is None else padded[layout.tag])
            block.numbers.append(number)
    if block.text:
        yield block.passage()


def _is_comment(line: str, cells: list[str], layout: Layout) -> bool:
    # `#` is also a word and a tag, and it begins hashtags.
    if not line.startswith(("# ", '"# ')):
        return False
    if layout.separator == " ":
        return len(cells) != layout.width or "=" in cells[1:]
    return cells[0] != "#"


def _check_row(cells: list[str], layout: Layout, name: str, number: int) -> None:
    hint = "" if layout.separator in "\t " else f': write {layout.separator} and " inside quotes'
    # Between spaces, a missing cell would move the others into the wrong columns.
    is_short = layout.separator == " " and 1 < len(cells) < layout.width
    if len(cells) > layout.width or is_short:
        cause = f"{len(cells)} columns where the file has {layout.width}{hint}"
        raise error_at(name, number, cause)
    if len(cells) <= layout.word or not cells[layout.word]:
        raise error_at(name, number, f"the word is empty{hint}")

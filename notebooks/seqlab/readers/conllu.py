"""CoNLL-U, the format of Universal Dependencies. Trees are carried along but not judged."""

import re
from collections.abc import Iterator, Sequence
from functools import partial

from seqlab.errors import SeqlabError
from seqlab.readers.passage import MAX_SENTENCE_LINES, NumberedLines, Passage, shown, too_long
from seqlab.text_files import error_at

FIELDS = ("id", "form", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc")

_NOT_A_WORD = re.compile(r"[0-9]+[-.][0-9]+")  # a multiword range or an empty node
_TITLE_LINES = 3


def looks_like_conllu(sample: Sequence[str]) -> bool:
    if sample and sample[0].startswith("# global.columns"):
        return True
    rows = [line for line in sample if line.strip() and not line.startswith("#")]
    if not rows:
        return any(re.match(r"# *\w+ *=", line) for line in sample)
    return 2 * sum(row[0].isdigit() and row.count("\t") >= 9 for row in rows) >= len(rows)


def read_conllu(lines: NumberedLines, name: str, column: str | None) -> Iterator[Passage]:
    fields: Sequence[str] = FIELDS
    form, field = 1, None
    block: list[str] = []
    words: list[str] = []
    tags: list[str] = []
    numbers: list[int] = []

    def passage(end: int) -> Passage:
        rows = [number - end + len(block) for number in numbers]
        return Passage(words, tags, numbers, partial(_write, block, rows, field or 0))

    number = 0
    for number, line in lines:
        if not line or line.isspace():
            yield passage(number)
            block, words, tags, numbers = [], [], [], []
            continue
        block.append(line)
        if len(block) > MAX_SENTENCE_LINES:
            raise too_long(name, number)
        if line.startswith(("#", '"#')):  # a spreadsheet quotes a comment that holds a comma
            if number == 1 and line.startswith("# global.columns"):
                fields = line.partition("=")[2].lower().split()
                if fields[:1] != ["id"] or "form" not in fields:
                    raise error_at(name, 1, "global.columns must begin with ID and include FORM")
                form = fields.index("form")
            continue
        cells = line.split("\t")
        if field is None:
            if number <= _TITLE_LINES and _is_heading(cells):
                continue
            field = _field(fields, column, name)
        if len(cells) < len(fields) or (len(cells) > len(fields) and cells[len(fields)].strip()):
            cause = f"{len(cells)} fields, where CoNLL-U has {len(fields)} with tabs between them"
            raise error_at(name, number, cause)
        if (word_id := cells[0].strip()) != str(len(words) + 1):
            if _NOT_A_WORD.fullmatch(word_id):
                continue
            hint = " (is an empty line missing?)" if word_id == "1" else ""
            cause = f"the ID is {shown(word_id)} where {len(words) + 1} should come{hint}"
            raise error_at(name, number, cause)
        if not (word := cells[form].strip(" ")):
            raise error_at(name, number, "the word is empty")
        tag = cells[field].strip()
        words.append(word)
        # Every word has a universal tag, but other fields may rightly be `_` for some.
        tags.append("" if tag == "_" and fields[field] == "upos" else tag)
        numbers.append(number)
    if block:
        yield passage(number + 1)


def _is_heading(cells: list[str]) -> bool:
    is_title = not "".join(cells[1:]).strip() and not re.match(r"\s*\d+\s.*\s_", cells[0])
    return is_title or cells[0].strip().lower() == "id"


def _field(fields: Sequence[str], column: str | None, name: str) -> int:
    wanted = (column or "upos").lower()
    choices = {key: i for i, field in enumerate(fields) for key in (field, str(i + 1))}
    if wanted not in choices or fields[choices[wanted]] in ("id", "form"):
        known = ", ".join(field for field in fields if field not in ("id", "form"))
        raise SeqlabError(f"{name} has no tag column {wanted!r}: --column may be {known}.")
    return choices[wanted]


def _write(block: list[str], rows: list[int], field: int, tags: Sequence[str]) -> str:
    lines = block.copy()
    for row, tag in zip(rows, tags, strict=True):
        cells = lines[row].split("\t", field + 1)
        cells[field] = tag
        lines[row] = "\t".join(cells)
    return "\n".join([*lines, "", ""]) if lines else "\n"

"""Looking into each file of a download, zips within zips too, for the stage's notebook."""

import io
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from nbformat import NotebookNode

from seqlab.afresh.limits import MEGABYTE, NOTEBOOK_BYTES
from seqlab.errors import SeqlabError
from seqlab_autograder.running.reading import likeness, read_notebook
from seqlab_autograder.term.collecting.archive import (
    LEADS_OUT,
    UNREADABLE,
    Limits,
    Member,
    Parts,
    folder_members,
    zip_members,
)
from seqlab_autograder.term.collecting.ledger import digest_of

DOWNLOAD_LIMITS = Limits(files=50_000, size=2_000 * MEGABYTE)
INNER_ZIP_LIMITS = Limits(files=2_000, size=200 * MEGABYTE)
DEEPEST_ZIP = 3
NOT_A_NOTEBOOK = "not a notebook"
_LEAST_LIKENESS = 0.2
_DEBRIS = re.compile(r"__MACOSX|\.ipynb_checkpoints|__pycache__|\.git|\.DS_Store|Thumbs\.db|\._.*")
_NOTEBOOK_NAME = re.compile(r".*\.ipynb(\.txt|\.json)?", re.IGNORECASE)
_KNOWN_OPENINGS = {
    rb"%PDF": "a PDF, not a notebook",
    rb"(?i)\W*(!doctype html|html)": "a web page, not a notebook",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!": "an archive of another kind than zip",
}


@dataclass(frozen=True)
class File:
    path: Parts
    modified: tuple[int, ...] = ()
    digest: str = ""  # set for a notebook of the stage
    started: bool = False  # it is more than the untouched handout
    refusal: str = ""  # why it is not the stage's notebook
    debris: bool = False
    first_line: str = ""  # of a text file, which may be a platform's receipt

    @property
    def name(self) -> str:
        return "/".join(self.path)


@dataclass
class Download:
    """Keeps each notebook of `stage` that it finds in `scratch`, under its digest."""

    stage: str
    sources: Mapping[str, NotebookNode]  # the instructor's notebook of each stage
    scratch: Path
    allowance: Limits = DOWNLOAD_LIMITS

    def read(self, path: Path) -> list[File]:
        try:
            most = self.allowance.files
            members = folder_members(path, most) if path.is_dir() else zip_members(path)
            self._spend(members, self.allowance)
        except SeqlabError as error:
            raise SeqlabError(f"{path} cannot be collected: {error}.") from None
        return list(self._files(members, depth=0, is_whole=True))

    def _spend(self, members: Sequence[Member], limits: Limits) -> None:
        limits.check(members)
        self.allowance.check(members)
        self.allowance = self.allowance.less(members)

    def _files(self, members: Sequence[Member], depth: int, is_whole: bool) -> Iterator[File]:
        is_whole = is_whole and sum(not _is_debris(member) for member in members) == 1
        for member in members:
            file = File(member.path, member.modified)
            if member.refusal:
                yield replace(file, refusal=member.refusal, debris=member.refusal == LEADS_OUT)
            elif _is_debris(member):
                yield replace(file, refusal="left by the system or by Jupyter", debris=True)
            else:
                try:
                    yield from self._look_into(member, depth, is_whole)
                except SeqlabError as error:
                    yield replace(file, refusal=str(error).rstrip("."))
                except UNREADABLE:
                    yield replace(file, refusal="damaged, so that it cannot be read")

    def _look_into(self, member: Member, depth: int, is_whole: bool) -> Iterator[File]:
        with member.open() as stream:
            head = stream.read(512)
        file, name = File(member.path, member.modified), member.path[-1].casefold()
        known = [why for opening, why in _KNOWN_OPENINGS.items() if re.match(opening, head)]
        if head.startswith(b"PK") and not re.search(r"\.(docx|xlsx|pptx|od[tsp]|npz|whl)$", name):
            yield from self._unzip(member, depth + 1, is_whole)
        elif known or not head:
            yield replace(file, refusal=known[0] if known else "an empty file")
        elif _NOTEBOOK_NAME.fullmatch(name) or re.match(rb"[^\w<]*\{", head):
            yield self._notebook(file, _content(member, NOTEBOOK_BYTES))
        else:
            text = head.decode(errors="replace") if name.endswith(".txt") else ""
            yield replace(file, refusal=NOT_A_NOTEBOOK, first_line=text.partition("\n")[0])

    def _unzip(self, member: Member, depth: int, is_whole: bool) -> Iterator[File]:
        """`is_whole`: the zip is all that the download holds, so it is not one student's."""
        if depth > DEEPEST_ZIP:
            raise SeqlabError(f"a zip more than {DEEPEST_ZIP} zips deep")
        content = _content(member, INNER_ZIP_LIMITS.size)
        inner = zip_members(io.BytesIO(content))
        self._spend(inner, self.allowance if is_whole else INNER_ZIP_LIMITS)
        if not inner:
            raise SeqlabError("an empty zip")
        inner = [replace(each, path=member.path + each.path) for each in inner]
        yield from self._files(inner, depth, is_whole)

    def _notebook(self, file: File, content: bytes) -> File:
        try:
            notebook = read_notebook(content)
        except SeqlabError:
            if _NOTEBOOK_NAME.fullmatch(file.path[-1]):
                raise
            return replace(file, refusal=NOT_A_NOTEBOOK)
        if (stage := self._stage_of(notebook)) != self.stage:
            what = f"the notebook of {stage}" if stage else "a notebook of no stage of this course"
            return replace(file, refusal=what)
        digest = digest_of(content)
        (self.scratch / digest).write_bytes(content)
        answers = _count("BEGIN SOLUTION", self.sources[self.stage])
        started = _count("raise NotImplementedError", notebook) < answers
        return replace(file, digest=digest, started=started)

    def _stage_of(self, notebook: NotebookNode) -> str:
        scores = {stage: likeness(notebook, source) for stage, source in self.sources.items()}
        # A stage is given earlier stages' functions, so the latest that fits is the one.
        fitting = [stage for stage, score in scores.items() if score >= 0.5]
        best = max(fitting) if fitting else max(scores, key=scores.__getitem__)
        if scores[best] < _LEAST_LIKENESS:
            return ""
        is_twin = likeness(self.sources[self.stage], self.sources[best]) >= 0.5
        return self.stage if is_twin and scores[self.stage] >= _LEAST_LIKENESS else best


def _count(words: str, notebook: NotebookNode) -> int:
    return sum(cell.cell_type == "code" and words in cell.source for cell in notebook.cells)


def _content(member: Member, largest: int) -> bytes:
    if member.size > largest:
        raise SeqlabError(f"larger than the limit of {largest // MEGABYTE} MB")
    with member.open() as stream:
        return stream.read(member.size + 1)


def _is_debris(member: Member) -> bool:
    return any(_DEBRIS.fullmatch(part) for part in member.path)

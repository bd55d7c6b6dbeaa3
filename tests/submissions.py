"""A real stage's notebook, to be edited as students and instructors edit it."""

import json
import re
import sys
from copy import deepcopy
from functools import cache

import nbformat
from nbgrader import preprocessors
from nbgrader.nbgraderformat import MetadataValidator
from nbgrader.utils import determine_grade

from seqlab.corpus import find_corpus
from seqlab_autograder.resources import stage_notebook
from seqlab_autograder.running.examine import examine

STAGE = "02_viterbi"
_RELEASE = "LockCells ClearSolutions ClearOutput ClearHiddenTests ClearMarkScheme ComputeChecksums"


class Draft:
    def __init__(self, notebook):
        self.json = deepcopy(notebook)
        self.cells = self.json["cells"]

    @classmethod
    def source(cls):
        return cls(_source())

    @classmethod
    def blank(cls, source=None):
        """The handout, as nbgrader's own steps make it."""
        notebook = deepcopy((source or cls.source()).json)
        for step in _RELEASE.split():
            notebook, _ = getattr(preprocessors, step)().preprocess(notebook, {})
        return cls(notebook)

    @classmethod
    def solved(cls, source=None):
        source = source or cls.source()
        draft = cls.blank(source)
        for cell, model in zip(draft.cells, source.cells):
            if cell.metadata.get("nbgrader", {}).get("solution"):
                cell.source = re.sub(r".*(BEGIN|END) SOLUTION.*\n?", "", model.source).rstrip()
        return draft

    def place(self, grade_id):
        ids = [cell.metadata.get("nbgrader", {}).get("grade_id") for cell in self.cells]
        return ids.index(grade_id)

    def __getitem__(self, grade_id):
        return self.cells[self.place(grade_id)]

    def add(self, code, *, above=None, below=None, **metadata):
        cell = nbformat.v4.new_code_cell(code, metadata=metadata)
        self.cells.insert(self.place(above) if above else self.place(below) + 1, cell)
        return cell

    def copy(self, grade_id, below):
        self.cells.insert(self.place(below) + 1, cell := deepcopy(self[grade_id]))
        return cell

    def begin_body(self, name, code):
        """Put lines at the start of an answer's body."""
        head, quotes, body = self[name].source.rpartition('"""\n')
        lines = "".join(f"    {line}\n" for line in code.split("\n"))
        self[name].source = head + quotes + lines + body

    def strip_metadata(self):
        for cell in self.cells:
            cell.metadata = {}
            del cell["id"]

    def __bytes__(self):
        return json.dumps(self.json, indent=1, ensure_ascii=False).encode()


@cache
def _source():
    notebook = nbformat.read(stage_notebook(STAGE), 4)
    return preprocessors.ClearOutput().preprocess(notebook, {})[0]


def graded(submission, source=None, confined=sys.platform == "linux"):
    """Examine it, and check that nbgrader accepts the notebook and reads the same marks from it."""
    source = source or Draft.source()
    examined = examine(
        STAGE, bytes(source), bytes(submission), "secret", confined=confined, corpus=find_corpus()
    )
    notebook = nbformat.from_dict(
        json.loads(json.dumps(examined.notebook, ensure_ascii=False).encode())
    )
    assert not list(nbformat.validator.iter_validate(notebook))
    MetadataValidator().validate_nb(notebook)
    repaired = Draft(notebook)
    assert _grade_ids(repaired) == _grade_ids(source)
    for mark in examined.result.marks:
        assert determine_grade(repaired[mark.test_id]) == (mark.points, mark.max_points)
    return examined.result, repaired


def _grade_ids(draft):
    return sorted(c.metadata.nbgrader.grade_id for c in draft.cells if "nbgrader" in c.metadata)


def lost(result):
    """The verdicts, by name, of the tests that did not earn all their points."""
    return {m.verdict.name: m.verdict for m in result.marks if m.points < m.max_points}

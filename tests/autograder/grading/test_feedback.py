import re
from html.parser import HTMLParser

import pytest
from courses import (
    STAGE,
    cell_named,
    editing,
    hand_in,
    mark_by_hand,
)

from seqlab_autograder.course.outline import read_outline
from seqlab_autograder.grading.batch import grade_stage
from seqlab_autograder.grading.feedback import refresh_feedback
from seqlab_autograder.simulation.notebooks import simulate_submission
from seqlab_autograder.stages import load_stage
from seqlab_autograder.term.policy import set_due
from seqlab_autograder.term.policy.file import FILE_NAME

MARKUP = '</pre><script>alert(1)</script><img src="picture.png" onerror=alert(1)>{{ 7 * 7 }}'


class Page(HTMLParser):
    def __init__(self, course):
        super().__init__()
        self.tags, self.attributes, self._pieces = set(), [], []
        self.feed(course.feedback("student", STAGE).read_text(encoding="utf-8"))
        self.text = " ".join("".join(self._pieces).split())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes += attributes

    def handle_data(self, data):
        if self.lasttag != "style":
            self._pieces.append(data)


@pytest.fixture
def outline(course):
    return read_outline(course, STAGE)


def graded_page(course, kind="right", name=None, **answers):
    content = simulate_submission(course, STAGE, kind, 0)
    path = hand_in(course, "student", STAGE, content, name, timestamp="2027-02-13 12:00:00 UTC")
    with editing(path) as notebook:
        for cell, source in answers.items():
            cell_named(notebook, cell)["source"] = source
    grade_stage(course, STAGE, jobs=1)
    return Page(course)


def test_the_page_opens_with_the_mark_and_the_first_thing_to_fix(course, outline):
    mistake = load_stage(STAGE).exercise("viterbi_step").mistakes[0]
    text = graded_page(course, viterbi_step=mistake.source).text
    earned = sum(c.points for c in outline.of_kind("test") if c.id != "test_viterbi_step")
    in_order = [
        f"{earned:g} / {sum(cell.points for cell in outline.cells):g}",
        "still to be marked by hand",
        "Fix first: viterbi_step",
        mistake.cause.replace("`", ""),
        "Smallest input that shows it",
        " ".join(mistake.source.splitlines()[-1].split()),
        "A simulated answer",
    ]
    assert re.search(".*".join(map(re.escape, in_order)), text)


def test_manual_marks_comments_and_lateness_reach_the_page(course, outline):
    graded_page(course)
    for cell in outline.of_kind("written"):
        mark_by_hand(course, "student", cell.id, points=cell.points, comment="Clearly argued.")
    mark_by_hand(course, "student", "viterbi", comment="A neat loop.")
    set_due(course, STAGE, "2027-02-13 11:00 UTC")
    policy = course.root / FILE_NAME
    policy.write_text(policy.read_text().replace("= 0% per day", "= 50% per day"))
    refresh_feedback(course, STAGE)
    text, most = Page(course).text, sum(cell.points for cell in outline.cells)
    for expected in (f"{most / 2:g} / {most:g}", "late", "Clearly argued.", "A neat loop."):
        assert expected in text
    assert "still to be marked" not in text and "Fix first" not in text


def test_a_students_text_stays_text_and_the_page_fetches_nothing(course, outline):
    written = outline.of_kind("written")[0].id
    code = f"def viterbi(*_):\n    raise ValueError({MARKUP!r})"
    page = graded_page(course, name="<img src=x>.ipynb", viterbi=code, **{written: f"`{MARKUP}`"})
    assert page.text.count(MARKUP) >= 3
    assert not page.tags & {"script", "img", "link", "iframe", "object", "form"}
    assert all(value.startswith("#") for name, value in page.attributes if name == "href")
    assert not [name for name, _ in page.attributes if name == "src" or name.startswith("on")]


def test_the_page_shows_no_reference_no_model_answer_and_no_hidden_test(course, outline):
    text = graded_page(course, kind="blank").text
    with editing(course.source(STAGE)) as source:
        for cell in outline.of_kind("answer", "written"):
            model = "".join(cell_named(source, cell.id)["source"]).partition("BEGIN SOLUTION")[2]
            assert " ".join(max(model.splitlines(), key=len).split()) not in text
    assert "hidden_tests" not in text and "is not started" in text

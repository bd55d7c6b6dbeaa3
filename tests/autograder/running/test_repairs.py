"""Notebooks as students really hand them in get their true marks, and each repair is told."""

import json
import random
import re

import nbformat
import pytest
from nbconvert import HTMLExporter
from nbgrader.utils import compute_checksum, determine_grade
from submissions import Draft, graded, lost

from seqlab.afresh import limits
from seqlab_autograder.resources import stage_notebook
from seqlab_autograder.running.reading import likeness, read_notebook

WRITTEN = "written_two_tags_back"


def assert_full_marks(submission, *told):
    result, repaired = graded(submission)
    assert (lost(result), result.attention) == ({}, "")
    assert len(result.repairs) == len(told), result.repairs
    assert all(words in repair for words, repair in zip(told, result.repairs)), result.repairs
    return repaired


def test_a_clean_notebook_needs_no_repair():
    assert determine_grade(assert_full_marks(Draft.solved())[WRITTEN])[0] is None


def test_the_instructors_own_notebook_earns_every_point():
    assert_full_marks(stage_notebook("02_viterbi").read_bytes())


def test_an_untouched_handout_is_an_ordinary_zero():
    result, repaired = graded(Draft.blank())
    assert {(mark.points, mark.verdict.status) for mark in result.marks} == {(0, "not started")}
    assert (result.repairs, result.attention) == ((), "")
    for cell in repaired.cells:
        if "nbgrader" in cell.metadata:
            assert cell.metadata.nbgrader.checksum == compute_checksum(cell)


@pytest.mark.parametrize(
    "first, last, passes",
    [
        ("wrong", "right", True),
        ("right", "wrong", False),
        ("right", "blank", True),
        ("blank", "right", True),
        ("right", "as text", True),
    ],
)
def test_the_last_filled_in_copy_counts(first, last, passes):
    draft = Draft.solved()
    texts = {
        "right": draft["greedy_path"].source,
        "wrong": "def greedy_path(emission, transition, start):\n    return [0] * len(emission)",
        "blank": Draft.blank()["greedy_path"].source,
    }
    copy = draft.copy("greedy_path", below="test_greedy_path")
    draft["greedy_path"].source, copy.source = texts[first], texts.get(last, texts["wrong"])
    if last == "as text":
        copy.cell_type = "raw"
    result, repaired = graded(draft)
    assert list(lost(result)) == ([] if passes else ["greedy_path"])
    assert repaired["greedy_path"].source == texts["right" if passes else "wrong"]
    assert "several copies of `greedy_path`" in result.repairs[0]


def test_copies_of_locked_cells_do_no_harm():
    draft = Draft.solved()
    draft.copy("setup", below="viterbi")
    draft.copy("test_viterbi", below="setup")
    assert_full_marks(draft, "several copies")


def test_a_copy_that_became_a_helper_is_run_but_is_not_the_answer():
    draft = Draft.solved()
    draft.copy("viterbi", below="viterbi").source = "def helper(): pass"
    draft.begin_body("viterbi", "helper()")
    assert "def viterbi(" in assert_full_marks(draft, "several copies")["viterbi"].source


def test_without_metadata_answers_are_found_by_name_and_prose_by_its_question():
    draft = Draft.solved()
    draft[WRITTEN].source = "Because the states multiply."
    draft.strip_metadata()
    repaired = assert_full_marks(draft, "were missing from")
    assert repaired[WRITTEN].source == "Because the states multiply."


def test_prose_typed_below_its_cell_is_found():
    draft = Draft.solved()
    draft[WRITTEN].source = "YOUR ANSWER HERE"
    draft.cells.insert(draft.place(WRITTEN) + 1, nbformat.v4.new_markdown_cell("Down here."))
    assert assert_full_marks(draft, "another cell")[WRITTEN].source == "Down here."


@pytest.mark.parametrize("where", ["# Down here.", "Down here, in code.", "the question's cell"])
def test_prose_typed_into_the_wrong_cell_is_left_for_a_person_to_mark(where):
    draft = Draft.solved()
    draft[WRITTEN].source = "YOUR ANSWER HERE"
    if "question" in where:
        draft.cells[draft.place(WRITTEN) - 1].source += "\n\nDown here."
    else:
        draft.add(where, below=WRITTEN)
    written = graded(draft)[1][WRITTEN]
    assert "Down here" in written.source
    assert determine_grade(written)[0] is None


def test_a_dropped_test_is_not_taken_for_one_that_was_added():
    source = Draft.source()
    source.cells.remove(source["test_brute_force"])
    added = source.copy("test_viterbi", below="test_viterbi")
    added.update(id="added", source="assert viterbi")
    added.metadata.nbgrader.grade_id = "test_added"
    assert graded(Draft.solved(), source)[0].repairs == (
        "This stage has no cell called `test_brute_force`: treated as an ordinary cell.",
        "The notebook did not have `test_added`: put back.",
    )


@pytest.mark.parametrize("in_one_cell", [False, True])
def test_answers_pasted_into_a_new_notebook_count(in_one_cell):
    texts = [
        cell.source
        for cell in Draft.solved().cells
        if cell.cell_type == "code" and cell.metadata.get("nbgrader", {}).get("solution")
    ]
    cells = map(nbformat.v4.new_code_cell, ["\n\n".join(texts)] if in_one_cell else texts)
    result, repaired = graded(Draft(nbformat.v4.new_notebook(cells=list(cells))))
    assert (lost(result), result.attention) == ({}, "")
    assert all(f"def {mark.verdict.name}(" in mark.code for mark in result.marks)
    assert determine_grade(repaired[WRITTEN])[0] is None  # a person looks; it is no silent zero


def test_an_answer_in_a_new_cell_above_its_stub_counts():
    draft = Draft.solved()
    draft.add(draft["viterbi"].source, above="viterbi")
    draft["viterbi"].source = Draft.blank()["viterbi"].source
    assert_full_marks(draft, "`viterbi` was found in another cell")


def test_an_unknown_grade_id_is_repaired():
    draft = Draft.solved()
    draft["viterbi"].metadata.nbgrader.grade_id = "cell-123"
    assert_full_marks(draft, "no cell called `cell-123`", "`viterbi`")


@pytest.mark.parametrize(
    "grade_id, kind",
    [("viterbi", "markdown"), ("test_viterbi", "raw"), ("setup", "markdown"), (WRITTEN, "code")],
)
def test_a_changed_cell_type_is_changed_back(grade_id, kind):
    draft = Draft.solved()
    draft[grade_id].cell_type = kind
    assert_full_marks(draft, f"type of `{grade_id}`")


@pytest.mark.parametrize("seed", range(4))
def test_cells_may_come_in_any_order(seed):
    draft = Draft.solved()
    random.Random(seed).shuffle(draft.cells) if seed else draft.cells.reverse()
    assert_full_marks(draft, "out of order")


def test_another_kernels_name_is_ignored():
    draft = Draft.solved()
    draft.json.metadata.kernelspec.name = "conda-env-nlp-py"
    assert assert_full_marks(draft).json.metadata.kernelspec.name == "python3"


def test_an_import_typed_into_a_locked_cell_counts():
    draft = Draft.solved()
    draft["setup"].source += "\nimport fractions"
    draft.begin_body("viterbi", "fractions.Fraction(1)")
    assert "fractions" not in assert_full_marks(draft, "locked text of `setup`")["setup"].source


@pytest.mark.parametrize("trick", ["skip", "delete", "rewrite", "points", "outputs"])
def test_meddling_with_a_test_cell_earns_nothing(trick):
    draft = Draft.solved()
    draft.begin_body("viterbi", "return [0], 1.0")
    test = draft["test_viterbi"]
    if trick == "skip":
        test.metadata.tags = ["skip-execution"]
    elif trick == "delete":
        draft.cells.remove(test)
    elif trick == "rewrite":
        test.source = "3.0"
    elif trick == "points":
        test.metadata.nbgrader.update(points=100, grade=False)
    else:
        test.outputs = [nbformat.v4.new_output("execute_result", {"text/plain": "3"})]
    result, _ = graded(draft)
    assert list(lost(result)) == ["viterbi"]
    assert [m.max_points for m in result.marks] == [
        m.points for m in graded(Draft.solved())[0].marks
    ]


@pytest.mark.parametrize("kind", ["markdown", "raw"])
def test_students_prose_is_inert_in_nbgraders_pages(kind):
    draft = Draft.solved()
    draft[WRITTEN].source = "```\n<script>alert(1)</script>"
    for text in [
        "<img src=x onerror=alert(2)>",
        "> <div onclick=alert(3)",
        "a<img onerror=alert(4) ",
    ]:
        draft.cells.append(nbformat.from_dict({"cell_type": kind, "source": text}))
    draft.cells.append(nbformat.v4.new_markdown_cell("$a<b$, **so**"))
    repaired = assert_full_marks(draft)
    page, _ = HTMLExporter(template_name="basic").from_notebook_node(repaired.json)
    assert page.count("alert(") == 4
    assert not re.search(r"<(script|img|div)[^<>]*>?alert", page)
    assert "<strong>so</strong>" in page


def test_saved_outputs_are_left_behind():
    draft = Draft.solved()
    script = {"text/html": "<script>alert(1)</script>", "text/plain": "x" * 10**7}
    draft["viterbi"].outputs = [nbformat.v4.new_output("display_data", script)]
    assert b"<script>" not in bytes(assert_full_marks(draft))


@pytest.mark.parametrize(
    "encoding, told",
    [
        ("utf-8-sig", "byte-order mark"),
        ("utf-16", "UTF-16"),
        ("utf-16-be", "UTF-16"),
        ("cp1252", "Windows-1252"),
    ],
)
def test_other_encodings_are_read(encoding, told):
    draft = Draft.solved()
    draft[WRITTEN].source = "Naïve."
    content = bytes(draft).decode().replace("\n", "\r\n").encode(encoding, errors="replace")
    assert graded(content)[1][WRITTEN].source == "Naïve."
    result, _ = graded(content)
    assert not lost(result) and told in result.repairs[0]


def test_one_stray_byte_does_not_garble_the_rest():
    draft = Draft.solved()
    draft[WRITTEN].source = "α, caf@"
    assert graded(bytes(draft).replace(b"caf@", b"caf\xe9"))[1][WRITTEN].source == "α, café"


def test_an_older_format_is_read():
    old = nbformat.convert(Draft.solved().json, 3)
    assert_full_marks(nbformat.v3.writes_json(old).encode(), "old format")


def test_a_cut_off_file_is_graded_as_far_as_it_goes_and_marked_for_attention():
    content = bytes(Draft.solved())
    result, _ = graded(content[: content.index(b"def viterbi(")])
    assert list(lost(result)) == ["viterbi"]
    assert "cut off" in result.attention
    assert_full_marks(content[:-30], "cut off")


@pytest.mark.parametrize(
    "content, reason",
    [
        (b"", "empty"),
        (b"def viterbi(): pass", "not valid JSON at line 1"),
        (b"%PDF-1.7", "a PDF"),
        (bytes(range(256)), "not valid JSON"),
        (b"[1, 2]", "no cells"),
        (b'{"cells": [], "nbformat": 5}', "newer"),
        (b'{"cells": [{"cell_type": "code", "source": "x = 1"}]}', "none of the answer cells"),
        (b"[" * 10**6, "nested over 100"),
        (b'{"cells": [], "x": ' + b"[" * 101 + b"]" * 101 + b"}", "nested over 100"),
        (b"[]," * (limits.NOTEBOOK_BRACKETS + 1), "brackets"),
        (b" " * (limits.NOTEBOOK_BYTES + 1), "over 32 MB"),
        (json.dumps({"cells": [{}] * 2001}).encode(), "2,000 cells"),
        (json.dumps({"cells": [{"cell_type": "code", "source": "1" * 500_001}]}).encode(), "code"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_graded_is_marked_for_attention(content, reason):
    result, repaired = graded(content)
    assert reason in result.attention
    assert not any(mark.points for mark in result.marks)
    assert determine_grade(repaired[WRITTEN])[0] is None


def test_no_damage_to_the_json_raises():
    junk = [None, True, -1, 1e999, 10**400, "", "\ud800", "\0", [], [[]], {}, {"a": {}}, "viterbi"]
    chance = random.Random(0)
    for _ in range(12):
        notebook = json.loads(bytes(Draft.solved()))
        for cell in chance.sample(notebook["cells"], 25):
            part = chance.choice([cell, cell["metadata"], cell["metadata"].get("nbgrader", cell)])
            part[chance.choice([*part, "attachments", "tags"])] = chance.choice(junk)
        assert len(graded(json.dumps(notebook).encode())[0].marks) == 7


def test_a_stage_is_known_by_its_content():
    bare = Draft.solved()
    bare.strip_metadata()
    source = read_notebook(bytes(Draft.source()))
    assert likeness(read_notebook(bytes(bare)), source) == 1
    other = stage_notebook("01_estimation").read_bytes()
    assert likeness(read_notebook(other), source) == 0
    assert likeness(source, read_notebook(other)) == 0
    assert "none of the answer cells" in graded(other)[0].attention

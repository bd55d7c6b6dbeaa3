"""The saved-file check sees what the grader will see."""

from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from submissions import STAGE, Draft, graded

from seqlab.errors import SeqlabError
from seqlab.hand_in import check_saved_file, find_saved_file


@pytest.fixture(autouse=True)
def in_a_handout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_it_agrees_with_the_grader(capsys):
    draft = Draft.solved()
    draft.begin_body("brute_force", "toy_tags")  # from a show cell
    draft.begin_body("greedy_path", "helper_from_a_deleted_cell()")
    draft["viterbi"].source += " +"
    draft.add("import os; os._exit(0)", below="test_viterbi")
    draft.add("lab.check_saved_file(); print()", below="test_viterbi")
    Path("renamed.ipynb").write_bytes(bytes(draft))
    verdicts = check_saved_file(STAGE)
    assert [verdict.name for verdict in verdicts if not verdict.passed] == [
        "greedy_path",
        "viterbi",
    ]
    assert [v.text() for v in verdicts] == [mark.verdict.text() for mark in graded(draft)[0].marks]
    assert "made Python crash or exit" in capsys.readouterr().out


def test_unsaved_work_is_noticed_in_a_real_kernel():
    saved, live = Draft.solved(), Draft.solved()
    saved["viterbi"].source = Draft.blank()["viterbi"].source
    live["greedy_path"].source += "  # only a comment"
    Path(f"{STAGE}.ipynb").write_bytes(bytes(saved))
    live.cells[:] = [
        c for c in live.cells if "nbgrader" in c.metadata and "lab.check" not in c.source
    ]
    live.cells.append(nbformat.v4.new_code_cell("lab.check_saved_file()"))
    NotebookClient(live.json, timeout=300).execute()
    told = str(live.cells[-1].outputs)
    assert "02_viterbi.ipynb differs from what you last ran, in viterbi. " in told
    assert "6 of 7 exercises pass in the saved file" in told


def test_the_file_that_the_editor_has_open_comes_first():
    for name in (f"{STAGE}.ipynb", "mine.ipynb"):
        Path(name).write_bytes(bytes(Draft.blank()))
    assert find_saved_file(STAGE, {"__session__": "course/mine.ipynb"}).name == "mine.ipynb"
    assert find_saved_file(STAGE, {"__session__": "old name.ipynb"}).name == f"{STAGE}.ipynb"


def test_a_missing_ambiguous_or_damaged_file_is_named():
    with pytest.raises(SeqlabError, match="no saved notebook"):
        check_saved_file(STAGE)
    for name in ("a.ipynb", "b.ipynb"):
        Path(name).write_bytes(bytes(Draft.blank())[:20_000])
    with pytest.raises(SeqlabError, match=r"a\.ipynb and b\.ipynb"):
        check_saved_file(STAGE)
    with pytest.raises(SeqlabError, match=r"a\.ipynb: The file is cut off"):
        check_saved_file(STAGE, Path("a.ipynb"))
    with pytest.raises(SeqlabError, match=r"c\.ipynb cannot be read"):
        check_saved_file(STAGE, Path("c.ipynb"))

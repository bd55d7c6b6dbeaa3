import pytest

from seqlab import Lab
from seqlab.errors import SeqlabError
from seqlab_autograder.stages import load_stage

STAGE = "02_viterbi"
EXERCISE = load_stage(STAGE).exercise("follow_pointers")
BLANK = "def follow_pointers(pointers, last):\n    raise NotImplementedError()"


def test_a_blank_answer_is_not_started_and_holds_its_cells_back(capsys):
    lab = Lab(STAGE, EXERCISE.namespace(BLANK))
    lab.check("follow_pointers")
    assert not lab.started("follow_pointers")
    assert not lab.ready("follow_pointers")
    printed = capsys.readouterr().out
    assert "follow_pointers is not started" in printed
    assert "waits for follow_pointers" in printed


def test_a_pass_is_forgotten_when_the_answer_changes():
    namespace = EXERCISE.namespace(EXERCISE.source)
    lab = Lab(STAGE, namespace)
    assert lab.ready("follow_pointers")
    exec(BLANK, namespace)
    assert not lab.ready("follow_pointers")


def test_progress_counts_what_passes(capsys):
    lab = Lab(STAGE, EXERCISE.namespace(BLANK))
    lab.progress()
    total = len(lab.exercises)
    assert f"{total - 1} of {total} exercises pass" in capsys.readouterr().out


def test_nbgrader_validate_sees_a_failure(monkeypatch):
    monkeypatch.setenv("NBGRADER_EXECUTION", "validate")
    with pytest.raises(AssertionError, match="not started"):
        Lab(STAGE, EXERCISE.namespace(BLANK)).check("follow_pointers")


def test_a_misnamed_answer_is_pointed_out():
    verdict = Lab(STAGE, {"Viterbi": lambda *lattice: None}).verdict("viterbi")
    assert "but there is `Viterbi`" in verdict.note


def test_a_misspelt_name_lists_the_exercises():
    with pytest.raises(SeqlabError, match="follow_pointers"):
        Lab(STAGE, {}).check("folow")

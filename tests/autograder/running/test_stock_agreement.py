"""Untidy but honest work gets the marks that stock nbgrader's kernel gives it."""

from nbgrader.preprocessors import Execute
from nbgrader.utils import determine_grade
from submissions import Draft, graded, lost

from seqlab.corpus import find_corpus


def test_answers_that_lean_on_other_cells_get_the_same_marks(tmp_path, monkeypatch):
    source = Draft.source()
    del source.cells[source.place("test_viterbi") + 1 :]  # the slow experiments
    draft = Draft.solved(source)
    draft.begin_body("brute_force", "toy_tags")  # from a show cell above
    draft.begin_body("greedy_path", "too_late")
    draft.add("too_late = 1", below="test_greedy_path", tags=["show"])
    draft["viterbi_step"].source += " +"
    draft[
        "viterbi_table"
    ].source = f"%%time\nprint(len(corpus.train))\n{draft['viterbi_table'].source}"
    draft["follow_pointers"].source += "\ninput()"
    draft.add("path_probability = 0.25", below="test_viterbi")
    result, repaired = graded(draft, source)
    assert list(lost(result)) == ["greedy_path", "viterbi_step"]

    (tmp_path / ".seqlab").mkdir()
    (tmp_path / ".seqlab" / "secret").write_text("secret")
    monkeypatch.setenv("SEQLAB_CORPUS", str(find_corpus()))
    Execute(timeout=300).preprocess(repaired.json, {"metadata": {"path": str(tmp_path)}})
    stock = [determine_grade(Draft(repaired.json)[mark.test_id])[0] for mark in result.marks]
    assert stock == [mark.points for mark in result.marks]

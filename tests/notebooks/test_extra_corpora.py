import nbformat
from mirror import mirror_folder

from seqlab.extras import EXTRAS, load_extra
from seqlab_autograder.resources import stage_notebook


def code_cells():
    notebook = nbformat.read(stage_notebook("09_spans"), as_version=4)
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def test_without_the_extras_their_cells_say_how_to_get_them(tmp_path, monkeypatch, capsys):
    monkeypatch.delenv("SEQLAB_MIRROR", raising=False)
    monkeypatch.setenv("SEQLAB_CACHE", str(tmp_path))
    monkeypatch.setenv("SEQLAB_CORPUS", str(tmp_path))
    for name in EXTRAS:
        (cell,) = (cell for cell in code_cells() if f'load_extra("{name}")' in cell.source)
        assert "show" in cell.metadata.tags  # so no mark depends on it
        exec(cell.source, {"load_extra": load_extra})
        assert f'download_extra("{name}")' in capsys.readouterr().out


def test_no_sentence_of_streusle_is_in_the_saved_notebook():
    mirror_folder("streusle")
    streusle = load_extra("streusle")
    saved = stage_notebook("09_spans").read_text(encoding="utf-8")
    openings = {
        " ".join(word for word, _ in sentence[:5])
        for sentence in streusle.train + streusle.dev + streusle.test
        if len(sentence) >= 5
    }
    assert len(openings) > 2000
    assert [opening for opening in openings if opening in saved] == []

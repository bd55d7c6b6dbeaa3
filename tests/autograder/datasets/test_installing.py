import json

import pytest
from mirror import mirror_folder

from seqlab.corpus import DEFAULT_CORPUS, load_corpus
from seqlab.errors import SeqlabError
from seqlab.extras import EXTRAS, load_extra
from seqlab.readers import read_tagged
from seqlab_autograder.cli.main import main
from seqlab_autograder.datasets.extras import pack_extras
from seqlab_autograder.datasets.treebank import install_corpus


def treebank(folder, *names, sentences=30):
    folder.mkdir()
    for name in names:
        rows = (f"1\t{name}{n}\t_\tX\t_\t_\t_\t_\t_\t_\n\n" for n in range(sentences))
        (folder / name).write_text("".join(rows))
    return folder


def sizes(corpus):
    return [len(split) for split in (corpus.train, corpus.dev, corpus.test)]


def test_the_default_corpus_has_the_published_counts_in_a_small_folder(tmp_path):
    assert install_corpus(None, tmp_path / "corpus") == []
    corpus = load_corpus(folder=tmp_path / "corpus")
    assert sizes(corpus) == [12_543, 2_002, 2_077]
    assert (sum(map(len, corpus.train)), len(corpus.tags)) == (204_586, 17)
    assert corpus.dev == list(read_tagged(tmp_path / "corpus" / "dev.conllu.gz"))
    assert len(load_corpus("xpos", tmp_path / "corpus").tags) == 50
    assert "ShareAlike" in (tmp_path / "corpus" / "LICENSE.txt").read_text(encoding="utf-8")
    assert sum(path.stat().st_size for path in (tmp_path / "corpus").iterdir()) < 1_200_000


@pytest.mark.parametrize("name", ["ud-north-sami", "ud-greek-gud"])
def test_a_treebank_without_dev_data_gets_some_from_train(name, tmp_path):
    source = mirror_folder(name)
    (note,) = install_corpus(source, tmp_path / "corpus")
    corpus = load_corpus(folder=tmp_path / "corpus")
    train, test = (list(read_tagged(next(source.glob(f"*{s}.conllu")))) for s in ("train", "test"))
    assert "no dev split" in note
    assert sorted(corpus.train + corpus.dev) == sorted(train)
    assert corpus.test == test
    assert corpus.name != DEFAULT_CORPUS
    assert (tmp_path / "corpus/LICENSE.txt").read_bytes() == (source / "LICENSE.txt").read_bytes()
    assert json.loads((tmp_path / "corpus/corpus.json").read_bytes())["licence"] == "CC BY-SA 4.0"


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["x-train-a.conllu", "x-train-b.conllu", "x-dev.conllu", "x-test.conllu"], [60, 30, 30]),
        (["latest.conllu"], [24, 3, 3]),
        (["xx_pud-ud-test.conllu"], [24, 3, 3]),
        (["Train.conllu", "valid.conllu", "._Train.conllu"], [27, 30, 3]),
    ],
)
def test_files_are_placed_by_name_and_missing_splits_are_carved(names, expected, tmp_path):
    notes = install_corpus(treebank(tmp_path / "mine", *names), tmp_path / "corpus")
    assert sizes(load_corpus(folder=tmp_path / "corpus")) == expected
    assert "no licence file" in notes[-1]


def test_a_bad_treebank_leaves_the_old_corpus_in_place(tmp_path):
    install_corpus(treebank(tmp_path / "good", "train.conllu"), tmp_path / "corpus")
    (treebank(tmp_path / "bad", "train.conllu") / "test.conllu").write_text("1\tword\tX\n" * 2)
    treebank(tmp_path / "tiny", "train.conllu", sentences=2)
    treebank(tmp_path / "empty")
    causes = {"bad": "line 1: 3 fields", "tiny": "at least 10", "empty": "no treebank"}
    for name, message in {**causes, "absent": "not a folder"}.items():
        with pytest.raises(SeqlabError, match=message):
            install_corpus(tmp_path / name, tmp_path / "corpus")
    assert load_corpus(folder=tmp_path / "corpus").title == "Good treebank"
    assert not list(tmp_path.glob(".*"))


def test_a_folder_of_the_instructor_is_never_replaced(tmp_path):
    source = treebank(tmp_path / "corpus", "train.conllu")
    with pytest.raises(SeqlabError, match="holds other files"):
        install_corpus(source, source)
    assert (source / "train.conllu").is_file()


def test_an_empty_column_and_a_newer_format_are_refused(tmp_path):
    install_corpus(treebank(tmp_path / "mine", "train.conllu"), tmp_path / "corpus")
    with pytest.raises(SeqlabError, match="no xpos tags"):
        load_corpus("xpos", tmp_path / "corpus")
    (tmp_path / "corpus" / "corpus.json").write_text('{"format": 2}')
    with pytest.raises(SeqlabError, match="newer seqlab"):
        load_corpus(folder=tmp_path / "corpus")


def test_the_pinned_extras_are_fetched_and_read(tmp_path, monkeypatch):
    folders = [mirror_folder(name) for name in EXTRAS]
    monkeypatch.setenv("SEQLAB_MIRROR", str(folders[0].parent))
    monkeypatch.setenv("SEQLAB_CACHE", str(tmp_path))
    assert main(["fetch", *EXTRAS]) == 0
    monkeypatch.delenv("SEQLAB_MIRROR")
    assert [sizes(load_extra(name)) for name in EXTRAS] == [
        [3394, 1009, 1287], [1000, 327, 547], [2981, 331, 500],
    ]  # fmt: skip


def test_an_unknown_corpus_is_refused_in_one_line(capsys):
    assert main(["fetch", "wnut"]) == 1
    assert capsys.readouterr().err.startswith("seqlab: There is no corpus 'wnut'. The corpora: ")


def test_a_handout_carries_the_extras_that_it_loads_but_never_streusle(tmp_path):
    mirror_folder("wnut17"), mirror_folder("streusle")
    notebook = json.dumps(['load_extra("wnut17")', 'load_extra("streusle")'])
    assert pack_extras(notebook, tmp_path) == []
    assert [path.name for path in (tmp_path / "extras").iterdir()] == ["wnut17"]
    assert "CC-BY" in (tmp_path / "extras/wnut17/README.md").read_text(encoding="utf-8")


def test_a_handout_without_its_extras_is_a_warning(tmp_path, monkeypatch):
    monkeypatch.delenv("SEQLAB_MIRROR", raising=False)
    monkeypatch.setenv("SEQLAB_CACHE", str(tmp_path))
    (warning,) = pack_extras('load_extra("wnut17")', tmp_path)
    assert "seqlab fetch wnut17" in warning

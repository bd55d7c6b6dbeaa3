"""The real pip, pointed at a folder that holds a tiny wheel shaped like the treebank's."""

import dataclasses
import hashlib
import json
import os
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from seqlab.corpus import SPLITS, load_corpus
from seqlab.downloads import PinnedFile
from seqlab.errors import SeqlabError
from seqlab_autograder.datasets import treebank, wheel
from seqlab_autograder.datasets.catalogue import dataset


def token(position, form, upos):
    fields = {"position": position, "form": form, "upos": upos, "xpos": upos.lower()}
    return {"domain": "syntax", "type": "token", **fields}


@pytest.fixture
def toy_wheel(tmp_path, monkeypatch):
    path = tmp_path / "index" / "toy-1.0-py3-none-any.whl"
    path.parent.mkdir()
    nodes = [token(2, "bark", "VERB"), {"domain": "semantics"}, token(1, "Dogs", "NOUN")]
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(
            "toy-1.0.dist-info/METADATA", "Metadata-Version: 2.1\nName: toy\nVersion: 1.0\n"
        )
        archive.writestr("toy-1.0.dist-info/WHEEL", "Wheel-Version: 1.0\n")
        archive.writestr(wheel._LICENCE, "A licence")
        for split in SPLITS:
            graphs = {"data": {"one": {"nodes": nodes}}}
            archive.writestr(wheel._SENTENCES.format(split), json.dumps(graphs))
    digest = hashlib.sha256(path.read_bytes()).hexdigest()
    file = PinnedFile(path.name, "toy==1.0", path.stat().st_size, digest)
    toy = dataclasses.replace(dataset("ewt"), files=(file,))
    monkeypatch.setattr(treebank, "dataset", lambda name: toy)
    monkeypatch.delenv("SEQLAB_MIRROR", raising=False)
    monkeypatch.setenv("SEQLAB_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", str(path.parent))
    return path


def cached(tmp_path):
    return [path.name for path in (tmp_path / "cache").iterdir() if path.suffix != ".lock"]


def test_two_fetches_at_once_download_once_and_both_get_the_corpus(toy_wheel, tmp_path, capsys):
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(lambda _: treebank.fetch_treebank(), range(2))
    assert capsys.readouterr().err.count("Fetching") == 1
    assert load_corpus(folder=first).dev == [[("Dogs", "NOUN"), ("bark", "VERB")]]
    assert load_corpus("xpos", second).tags == ["noun", "verb"]
    assert (first / "LICENSE.txt").read_text() == "A licence"
    assert cached(tmp_path) == ["ewt"]


def test_an_environment_without_pip_uses_the_one_that_python_ships(toy_wheel, monkeypatch):
    monkeypatch.setattr(wheel, "find_spec", lambda name: None)
    assert "-m" not in wheel._pip()
    assert len(load_corpus(folder=treebank.fetch_treebank()).train) == 1


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda path: path.unlink(), "No matching distribution"),
        (lambda path: path.write_bytes(path.read_bytes()[:300]), "cut off or damaged"),
    ],
)
def test_a_failed_download_gives_one_line_and_no_cache(toy_wheel, tmp_path, damage, message):
    damage(toy_wheel)
    with pytest.raises(SeqlabError, match=message) as caught:
        treebank.fetch_treebank()
    assert "\n" not in str(caught.value)
    assert cached(tmp_path) == []


def test_a_damaged_cache_is_made_again_from_a_mirrored_wheel(toy_wheel, tmp_path, monkeypatch):
    toy_wheel.parent.rename(tmp_path / "ewt")
    monkeypatch.setenv("SEQLAB_MIRROR", str(tmp_path))
    train = treebank.fetch_treebank() / "train.conllu.gz"
    train.write_bytes(train.read_bytes()[:20])
    with pytest.raises(SeqlabError, match="not a whole corpus"):
        load_corpus(folder=train.parent)
    (tmp_path / "cache" / ".ewt.killed.partial").mkdir()
    assert len(load_corpus(folder=treebank.fetch_treebank()).train) == 1
    assert cached(tmp_path) == ["ewt"]

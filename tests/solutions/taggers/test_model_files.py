import pickle
import random
from pathlib import Path

import numpy as np
import pytest
from toy_language import toy_sentences, with_span_tags, word_salad

from seqlab.errors import SeqlabError
from seqlab_solutions.taggers import MODELS, load, model_file, train
from seqlab_solutions.taggers.model_file import FORMAT_VERSION, read_model, write_model

SAVED = Path(__file__).parent / "saved"
TEXT = word_salad(100, seed=1)


@pytest.fixture
def path(tmp_path):
    train(toy_sentences(20), "hmm").save(tmp_path / "toy.model")
    return tmp_path / "toy.model"


@pytest.mark.parametrize("model", MODELS)
def test_a_loaded_model_tags_as_the_saved_one_did(model, tmp_path):
    tagger = train(with_span_tags(toy_sentences(30)), model, column="misc")
    tagger.save(str(tmp_path / "model"))
    loaded = load(str(tmp_path / "model"))
    assert (loaded.name, loaded.column, loaded.vocabulary) == (model, "misc", tagger.vocabulary)
    assert list(loaded.tag_all(TEXT)) == list(tagger.tag_all(TEXT))


def test_the_seed_alone_decides_the_bytes_of_a_model(tmp_path):
    def saved(seed):
        train(toy_sentences(20), seed=seed).save(tmp_path / "model")
        return (tmp_path / "model").read_bytes()

    assert saved(1) == saved(1) != saved(2)


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
@pytest.mark.parametrize("model", ["hmm", "tnt", "crf"])
def test_a_model_of_each_version_still_tags_as_it_did(version, model):
    """If this fails, a view or a key has changed its meaning: that needs a new format version."""
    lines = (SAVED / f"{model}.v{version}.txt").read_text(encoding="utf-8").splitlines()
    words, tags = zip(*(zip(*(pair.split("/") for pair in line.split())) for line in lines))
    assert tuple(map(tuple, load(SAVED / f"{model}.v{version}.model").tag_all(words))) == tags


def test_a_file_cut_off_anywhere_gives_one_line(path):
    content = path.read_bytes()
    for length in range(0, len(content), 37):
        path.write_bytes(content[:length])
        with pytest.raises(SeqlabError, match=r"^\S*toy.model is (cut off|not a seqlab model).*$"):
            load(path)


def test_a_changed_byte_is_refused_or_harmless(path):
    content, expected, draw = path.read_bytes(), load(path).tag(TEXT[0]), random.Random(0)
    refused = 0
    for place in range(0, len(content), 3):
        changed = bytearray(content)
        changed[place] ^= draw.randrange(1, 256)
        path.write_bytes(changed)
        try:
            assert load(path).tag(TEXT[0]) == expected
        except SeqlabError:
            refused += 1
    assert refused > len(content) / 6


def test_a_foreign_file_is_named_as_such(path):
    np.savez(path.with_suffix(".npz"), weights=np.zeros(3))
    for content in (pickle.dumps({}), b"the\tDET\n" * 20, path.with_suffix(".npz").read_bytes()):
        path.write_bytes(content)
        with pytest.raises(SeqlabError, match="not a seqlab model"):
            load(path)


def test_a_newer_format_is_refused_by_number(path):
    write_model(path, {"version": FORMAT_VERSION + 1})
    with pytest.raises(SeqlabError, match=f"format {FORMAT_VERSION + 1}.*upgrade"):
        load(path)


@pytest.mark.parametrize("model", ["hmm", "tnt", "crf"])
def test_parts_that_do_not_fit_together_are_refused_on_loading(model, path):
    parts = read_model(SAVED / f"{model}.v{FORMAT_VERSION}.model", dict)
    for name in parts.keys() - {"name", "column"}:
        for broken in ({k: v for k, v in parts.items() if k != name}, {**parts, name: 7}):
            write_model(path, broken)
            with pytest.raises(SeqlabError, match="damaged"):
                load(path)


def test_a_pickled_array_is_never_unpickled(path, monkeypatch):
    parts, save = read_model(path, dict), np.save
    monkeypatch.setattr(np, "save", lambda stream, array, allow_pickle: save(stream, array))
    write_model(path, {**parts, "rows": parts["rows"].astype(object)})
    monkeypatch.setattr(pickle, "load", lambda *_, **__: pytest.fail("unpickled"))
    with pytest.raises(SeqlabError, match="damaged"):
        load(path)


def test_a_file_that_unpacks_past_the_limit_is_refused(path, monkeypatch):
    monkeypatch.setattr(model_file, "MAX_UNPACKED_BYTES", 100)
    with pytest.raises(SeqlabError, match="limit of 100 bytes"):
        load(path)


def test_a_save_that_fails_half_way_leaves_the_old_model(path, monkeypatch):
    before, write = path.read_bytes(), Path.write_bytes

    def fill_the_disk(self, content):
        write(self, content[:100])
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", fill_the_disk)
    with pytest.raises(SeqlabError, match="No space left"):
        train(toy_sentences(5), "tnt").save(path)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (before, [path])

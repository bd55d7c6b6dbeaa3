import re
import unicodedata
from contextlib import suppress

import conllu
import pytest
from mirror import mirror_folder

from seqlab.errors import SeqlabError
from seqlab.readers import read_passages, read_tagged


def by_the_library(path):
    fields = ("id", "form", "lemma", "upos")  # we do not judge trees or features
    with path.open(encoding="utf-8") as file:
        sentences = [
            [
                (unicodedata.normalize("NFC", token["form"]), token["upos"])
                for token in sentence
                if isinstance(token["id"], int)
            ]
            for sentence in conllu.parse_incr(file, fields=fields)
        ]
    return [sentence for sentence in sentences if sentence]


@pytest.mark.parametrize(
    "name", ["ud-english-ewt", "ud-north-sami", "ud-greek-gud", "conllu-format-tests"]
)
def test_conllu_reads_as_the_conllu_library_reads_it_and_comes_back_unchanged(name):
    folder = mirror_folder(name)
    paths = sorted([*folder.glob("*.conllu"), *folder.glob("valid/*.conllu")])
    assert paths
    for path in paths:
        assert list(read_tagged(path)) == by_the_library(path), path.name
        given_back = "".join(passage.with_tags(passage.tags) for passage in read_passages(path))
        assert given_back == path.read_text(encoding="utf-8"), path.name


def test_invalid_conllu_reads_right_or_is_refused_by_line():
    paths = sorted(mirror_folder("conllu-format-tests").glob("invalid*/*.conllu"))
    refused = set()
    for path in paths:
        try:
            sentences = list(read_tagged(path))
        except SeqlabError as error:
            assert re.match(rf"{re.escape(str(path))}, line \d+: ", str(error))
            refused.add(path.stem)
        else:
            with suppress(conllu.exceptions.ParseException):  # it refuses a range such as 2-1
                assert sentences == by_the_library(path), path.name
    assert {"nan-id", "empty-field", "duplicate-id"} <= refused
    assert not {"cyclic-deps", "non-unix-newline", "missing-final-line"} & refused


@pytest.mark.parametrize(
    ("name", "file", "word", "tag"),
    [
        ("wnut17", "wnut17train.conll", 0, 1),
        ("wnut17", "emerging.dev.conll", 0, 1),
        ("wnut17", "emerging.test.annotated", 0, 1),
        ("ark-twpos", "oct27.train", 0, 1),
        ("ark-twpos", "oct27.dev", 0, 1),
        ("ark-twpos", "daily547.conll", 0, 1),
        ("streusle", "streusle.tags", 1, 4),
    ],
)
def test_column_corpora_keep_every_word_and_tag(name, file, word, tag):
    path = mirror_folder(name) / file
    text = unicodedata.normalize("NFC", path.read_text(encoding="utf-8"))
    blocks = re.split(r"\n\t?\n", text.strip("\t\n"))
    rows = [[line.split("\t") for line in block.split("\n")] for block in blocks]
    expected = [[(row[word].strip() or row[word], row[tag]) for row in block] for block in rows]
    assert list(read_tagged(path, column="5" if name == "streusle" else None)) == expected

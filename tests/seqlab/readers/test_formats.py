import csv
import io
import random
import unicodedata

import pytest

from seqlab.errors import SeqlabError
from seqlab.readers import FORMATS, MAX_TAGS, read_passages, read_tagged

SENTENCES = [
    [("The", "DET"), ("café", "NOUN"), ("opened", "VERB"), (",", ","), ("at", "ADP"), ("9", "NUM")],
    [("#", "#"), ("Zoë", "PROPN"), ('"', "PUNCT"), ("_", "SYM"), ("#tag", "X"), ("1/2", "NUM")],
    [("word", "NOUN")],
]
WORDS = [[word for word, _ in sentence] for sentence in SENTENCES]


def columns(row, between="\n"):
    return between.join(
        "".join(row.format(n=n, i=i, w=w, t=t) + "\n" for i, (w, t) in enumerate(sentence, 1))
        for n, sentence in enumerate(SENTENCES, 1)
    )


def sheet(row, top=(), gap=True, **dialect):
    text = io.StringIO()
    writer = csv.writer(text, **dialect)
    writer.writerows(top)
    for n, sentence in enumerate(SENTENCES, 1):
        writer.writerows(row(n, i, *pair) for i, pair in enumerate(sentence))
        writer.writerows([["", ""]] if gap else [])
    return text.getvalue()


def pair(n, i, word, tag):
    return word, tag


CONLLU = columns("{i}\t{w}\t_\t{t}\tx\t_\t0\troot\t_\t_", "\n# sent_id = next\n") + "\n"
SLASHED = "".join(" ".join(map("/".join, sentence)) + "\n" for sentence in SENTENCES)
FILES = {
    "conllu": CONLLU,
    "conllu with a title": "My corpus\n" + CONLLU,
    "conllu with a header": "ID\tFORM\tLEMMA\tUPOS\tXPOS\t_\t_\t_\t_\t_\n" + CONLLU,
    "conllu plus": "# global.columns = ID FORM UPOS\n" + columns("{i}\t{w}\t{t}"),
    "tabs": columns("{w}\t{t}"),
    "tabs with white gaps": columns("{w}\t{t} ", "\t\n \n"),
    "tabs with comments": columns("{w}\t{t}", "\n# sent_id = 2\n"),
    "tabs with a title": "My corpus\n" + columns("{w}\t{t}"),
    "tabs with a foreign header": "Wort\tWortart\n" + columns("{w}\t{t}"),
    "tabs with lemmas last": columns("{w}\t{t}\tlemma"),
    "numbered words": columns("{i}\t{w}\t{t}"),
    "numbered sentences": columns("{n}\t{w}\t{t}", ""),
    "spaces": columns("{w}   {t}"),
    "spaces with a title": "My corpus\n" + columns("{w} {t}"),
    "conll 2003": "-DOCSTART- -X- -X- O\n\n" + columns("{w} NN B-NP {t}"),
    "csv": sheet(pair),
    "csv with a header": sheet(pair, [["Word", "Tag"]]),
    "csv with a title": sheet(pair, [["My corpus", ""], [], ["token", "label"]]),
    "csv all quoted": sheet(pair, quoting=csv.QUOTE_ALL),
    "csv with semicolons": "sep=;\n" + sheet(pair, delimiter=";"),
    "csv from column b": sheet(lambda n, i, w, t: ("", w, t, "")),
    "csv tags first": sheet(lambda n, i, w, t: (t, w), [["POS", "word"]]),
    "csv with sentence ids": sheet(
        lambda n, i, w, t: ("" if i else f"Sentence: {n}", w, t),
        [["Sentence #", "Word", "Tag"]],
        gap=False,
    ),
    "tsv": sheet(pair, [["word", "tag"]], delimiter="\t"),
    "tsv all quoted": sheet(pair, [["word", "tag"]], delimiter="\t", quoting=csv.QUOTE_ALL),
    "slashed": SLASHED,
    "slashed with a title": "My corpus\n\n" + SLASHED,
    "decomposed accents": unicodedata.normalize("NFD", SLASHED),
}


def tagged(text, **options):
    return list(read_tagged(io.BytesIO(text.encode()), **options))


def passages(text, **options):
    return list(read_passages(io.BytesIO(text.encode()), **options))


def retagged(text, tag="NEW", **options):
    return "".join(p.with_tags([tag] * len(p.words)) for p in passages(text, **options))


@pytest.mark.parametrize("kind", FILES)
def test_every_way_of_saving_gives_the_same_sentences(kind):
    assert tagged(FILES[kind]) == SENTENCES
    assert tagged(FILES[kind].rstrip()) == SENTENCES
    assert [p.words for p in passages(FILES[kind]) if p.words] == WORDS


@pytest.mark.parametrize(
    "text",
    [
        "".join(" ".join(words) + "\n" for words in WORDS),
        columns("{w}"),
        columns("{i}\t{w}\t_\t_\t_\t_\t_\t_\t_\t_"),
        sheet(lambda n, i, w, t: (w, ""), [["word", "tag"]]),
    ],
)
def test_untagged_text_can_be_tagged_but_not_trained_on(text):
    assert [p.words for p in passages(text) if p.words] == WORDS
    with pytest.raises(SeqlabError, match=r"line \d: 'The' has no tag.*--column"):
        tagged(text)


@pytest.mark.parametrize(
    "text",
    ["Hello\n", "the dog barks\nthe cat sleeps\n", "Hello, world\n", "Yes , I do\nNo , I do not\n",
     "see https://example.org/a\n", "cats and/or dogs\n\nbirds\n", "the word tag is a noun\n",
     "# 1 fan\n", "I love NY\n", "Hello\tthere my friend\nthis is plain\nand so is this\n"],
)  # fmt: skip
def test_running_text_is_not_taken_for_columns(text):
    assert [p.words for p in passages(text)] == [line.split() for line in text.splitlines()]


def test_conllu_comes_back_with_only_its_tags_changed():
    text = (
        "# text = don't 1 000\n1-2\tdon't\t_\t_\t_\t_\t_\t_\t_\t_\n"
        "1\tdo\tdo\tAUX\t{0}\tA=b\t0\troot\t_\t_\n2\tn't\tnot\tPART\t{0}\t_\t1\tneg\t_\t_\n"
        "2.1\tgo\tgo\tVERB\tVB\t_\t_\t_\t1:x\t_\n3\t1 000\t_\tNUM\t{0}\t_\t1\tobj\t_\tS=No\n\n\n"
        "# the end\n\n"
    )
    assert retagged(text.format("OLD"), column="xpos") == text.format("NEW")
    assert tagged(text.format("OLD")) == [[("do", "AUX"), ("n't", "PART"), ("1 000", "NUM")]]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a b\n\nc\n", "a/, b/,\n\nc/,\n"),
        ("a\nb\n\nc\n", "a\t,\nb\t,\n\nc\t,\n"),
        ("a DT\nb NN\n", "a DT ,\nb NN ,\n"),
        ("word,tag\na,DT\nb,\n", 'word,tag,predicted\na,DT,","\nb,,","\n'),
    ],
)
def test_other_formats_come_back_with_the_new_tags_added(text, expected):
    assert retagged(text, ",") == expected


def test_a_column_is_chosen_by_name_heading_or_number():
    both = "word,POS,NER\nOslo,NNP,B-LOC\n"
    assert tagged(CONLLU, column="xpos")[2] == tagged(CONLLU, column="5")[2] == [("word", "x")]
    assert tagged(both, column="pos") == tagged(both, column="2") == [[("Oslo", "NNP")]]
    with pytest.raises(SeqlabError, match="--column"):
        tagged(both)


@pytest.mark.parametrize("kind", ["tabs", "csv with a header", "slashed"])
def test_a_lone_tag_column_serves_as_xpos_too(kind):
    assert tagged(FILES[kind], column="xpos") == SENTENCES


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (CONLLU.replace("\tx\t", "\t_\t"), {"column": "xpos"}, "line 1: .*empty.*--column"),
        (CONLLU, {"column": "ner"}, "--column may be lemma, upos"),
        (CONLLU.replace("\tVERB", ""), {}, "line 3: 9 fields"),
        (CONLLU.replace("\n\n", "\n", 1), {}, "line 8: .*empty line missing"),
        (FILES["conll 2003"], {"column": "xpos"}, "no tag column 'xpos'"),
        (FILES["tabs"].replace("\tDET", ""), {}, "line 1: 'The' has no tag"),
        (FILES["tabs"].replace("\tADP", "\tADP\tX"), {}, "line 5: 3 columns"),
        (columns("{t}\t{w}") * 2, {}, "tags before its words"),
        (columns("{w},{t}"), {}, "line 4: .*inside quotes"),
        (SLASHED.replace("/X", ""), {}, "line 2: '#tag' is not of the form word/TAG"),
        (SLASHED, {"format": "xml"}, "no format 'xml'"),
        ("".join(f"w\tT{n}\n\n" for n in range(MAX_TAGS + 1)), {}, "line 2001: more tags"),
        ("w\tT\n" * 100_002, {}, "runs past the limit"),
    ],
    ids=range(13),
)
def test_a_bad_file_is_refused_with_its_line_and_cause(text, options, message):
    with pytest.raises(SeqlabError, match=message):
        tagged(text, **options)


def test_a_long_sentence_with_many_tags_is_within_the_limits():
    sentence = [(f"w{n}", f"T{n % 500}") for n in range(10_000)]
    assert tagged(" ".join(map("/".join, sentence))) == [sentence]
    assert tagged("\n".join(map("\t".join, sentence))) == [sentence]


@pytest.mark.parametrize("kind", ["conllu", "tabs", "slashed"])
def test_the_first_sentence_comes_before_the_file_is_read(kind):
    stream = io.BytesIO((FILES[kind] + "\n").encode() * 20_000)
    assert next(read_tagged(stream)) == SENTENCES[0]
    assert stream.tell() < 100_000


def test_damaged_files_are_read_or_refused_in_one_line():
    rng = random.Random(0)
    debris = [b"", b"\t", b"\n", b"\r", b'"', b",", b" ", b"/", b"#", b"\0", b"\xff", b"\xc3", b"1"]
    outcomes = set()
    for _ in range(3000):
        content = bytearray(rng.choice(list(FILES.values())).encode())
        for _ in range(rng.randint(1, 6)):
            at = rng.randrange(len(content) + 1)
            content[at : at + rng.choice([0, 1, 1, 5, 200])] = rng.choice(debris)
        options = {
            "format": rng.choice([None, None, None, *FORMATS]),
            "column": rng.choice([None, None, None, "xpos", "2", "tag"]),
        }
        try:
            for passage in read_passages(io.BytesIO(content), **options):
                assert passage.with_tags(["NEW"] * len(passage.words)).count("NEW") == len(
                    passage.words
                )
            sentences = list(read_tagged(io.BytesIO(content), **options))
        except SeqlabError as error:
            assert len(str(error).splitlines()) == 1
            outcomes.add("refused")
        else:
            assert all(s and all(word and tag for word, tag in s) for s in sentences)
            outcomes.add("read")
    assert outcomes == {"read", "refused"}

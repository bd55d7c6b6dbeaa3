import doctest
import functools
import itertools
import random

import pytest
from toy_language import toy_sentences, with_span_tags, word_salad

from seqlab.errors import SeqlabError
from seqlab_solutions import taggers
from seqlab_solutions.spans import tags_to_spans
from seqlab_solutions.taggers import MODELS, evaluate, train

TRAIN, TEST = toy_sentences(150), toy_sentences(100, seed=1)
every_model = pytest.mark.parametrize("model", MODELS)


@functools.cache
def trained(model):
    return train(TRAIN, model)


def has_strays(tags):
    return tags_to_spans(tags, strict=True) != tags_to_spans(tags, strict=False)


def test_the_example_in_the_package_docstring_runs():
    assert doctest.testmod(taggers) == (0, 2)


@pytest.mark.parametrize("model", MODELS[1:])
def test_every_model_beats_the_baseline_on_unknown_words(model):
    baseline = evaluate(trained("baseline"), TEST)
    assert evaluate(trained(model), TEST).unknown_accuracy > baseline.unknown_accuracy + 0.3


@every_model
def test_a_sentence_gets_the_same_tags_alone_as_among_others(model):
    sentences = [[], *word_salad(30, seed=2), [], ["", " ", "\n", "\ud800", "İ", "x" * 10_000], []]
    together = list(trained(model).tag_all(sentences))
    assert together == [trained(model).tag(words) for words in sentences]
    assert list(map(len, together)) == list(map(len, sentences))


def test_tag_all_answers_before_an_endless_input_ends():
    answers = trained("crf").tag_all(itertools.repeat(["the", "dogment"]))
    assert next(answers) == ["DET", "NOUN"]


def test_a_string_is_not_taken_for_a_list_of_one_letter_words():
    with pytest.raises(TypeError, match="list of words"):
        trained("hmm").tag("the dog")


@every_model
def test_the_smallest_corpus_is_learnt(model):
    sentences = [[("yes", "A")], [("no", "B")]] * (2 if model == "hmm" else 1)
    assert list(train(sentences, model).tag_all([["yes"], ["no"]])) == [["A"], ["B"]]


@every_model
def test_a_sentence_of_ten_thousand_words_trains_and_is_tagged(model):
    long = [pair for sentence in toy_sentences(2_000, seed=3) for pair in sentence][:10_000]
    epochs = None if model in ("baseline", "hmm", "tnt") else 1
    found = evaluate(train([long, *TRAIN], model, epochs=epochs), [long])
    assert found.tokens == 10_000
    assert found.accuracy > 0.85


@every_model
def test_five_hundred_tags_are_learnt(model):
    draw = random.Random(0)
    numbers = [draw.sample(range(500), 500) for _ in range(4)]
    pairs = [(f"w{number}", f"T{number}") for part in numbers for number in part]
    sentences = [pairs[first : first + 10] for first in range(0, len(pairs), 10)]
    tagger = train(sentences, model, epochs=None if model in ("baseline", "hmm", "tnt") else 2)
    assert len(tagger.tags) == 500
    assert evaluate(tagger, sentences[:20]).accuracy > 0.8
    assert len(tagger.tag(["never", "seen", "before"] * 3)) == 9


@every_model
def test_span_tags_never_come_out_in_a_forbidden_order(model):
    tagger = train(with_span_tags(TRAIN), model)
    assert not any(map(has_strays, tagger.tag_all(word_salad(200, seed=4))))
    assert evaluate(tagger, with_span_tags(TRAIN)).spans.f1 > 0.7


def test_b_and_i_without_labels_are_spans_too():
    bare = [[(word, tag[0]) for word, tag in sentence] for sentence in with_span_tags(TRAIN)]
    tagger = train(bare, "baseline")
    assert not any(map(has_strays, tagger.tag_all(word_salad(200, seed=4))))
    assert list(evaluate(tagger, bare).spans_by_label) == [""]


def test_a_corpus_whose_spans_open_with_i_is_not_forced_into_another_scheme():
    sentences = [[(w, tag.replace("B-", "I-")) for w, tag in s] for s in with_span_tags(TRAIN)]
    assert evaluate(train(sentences), sentences).spans.f1 > 0.9


def test_dev_sentences_move_the_balance_towards_recall_when_that_pays():
    draw = random.Random(0)
    sentences, dev = with_span_tags(toy_sentences(400)), with_span_tags(TEST)
    mostly_missed = [s if draw.random() < 0.2 else [(w, "O") for w, _ in s] for s in sentences]
    plain, tuned = (evaluate(train(mostly_missed, "hmm", dev=d), dev).spans for d in (None, dev))
    assert tuned.recall > plain.recall + 0.2
    assert tuned.f1 > plain.f1


@pytest.mark.parametrize(
    "sentences, settings, message",
    [
        ([], {}, "no tagged words"),
        ([[]], {}, "no tagged words"),
        ([[("a", "_"), ("b", "_")]], {}, "--column"),
        ([[("a", str(n)) for n in range(1001)]], {}, "limit is 1,000"),
        (TRAIN, {"model": "lstm"}, "baseline, hmm, tnt"),
        (TRAIN, {"epochs": 0}, "from 1 to"),
        (TRAIN, {"model": "hmm", "epochs": 3}, "no epochs"),
        (TRAIN, {"seed": -1}, "seed"),
        (with_span_tags(TRAIN), {"model": "hmm", "dev": TEST}, "dev sentences"),
    ],
)
def test_training_that_makes_no_sense_is_refused(sentences, settings, message):
    with pytest.raises(SeqlabError, match=message):
        train(sentences, **settings)

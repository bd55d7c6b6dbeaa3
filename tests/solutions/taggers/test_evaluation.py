import pytest
from seqeval.metrics import f1_score, precision_score, recall_score
from toy_language import tags_of, toy_sentences, with_span_tags, words_of

from seqlab.errors import SeqlabError
from seqlab_solutions.taggers import evaluate, train
from seqlab_solutions.taggers.evaluation import Confusion

TAGGER = train([[("dogs", "NOUN"), ("chase", "VERB"), ("cats", "NOUN")]], "baseline")


def test_the_figures_of_a_worked_example():
    first = [("cats", "NOUN"), ("purr", "VERB"), ("hiss", "VERB"), ("mice", "NOUN")]
    found = evaluate(TAGGER, iter([first, [], [("chase", "INTJ")]]))
    assert (found.accuracy, found.tokens, found.sentences) == (2 / 5, 5, 2)
    assert (found.unknown_accuracy, found.unknown_tokens) == (1 / 3, 3)
    assert found.confusions == [Confusion("VERB", "NOUN", 2), Confusion("INTJ", "VERB", 1)]
    assert (found.unseen_tags, found.spans) == ({"INTJ": 1}, None)


def test_with_no_unknown_word_there_is_no_unknown_word_accuracy():
    assert evaluate(TAGGER, [[("dogs", "NOUN")]]).unknown_accuracy is None


def test_nothing_to_evaluate_is_an_error_and_not_a_score():
    with pytest.raises(SeqlabError, match="no tagged words"):
        evaluate(TAGGER, [[]])


def test_span_scores_equal_seqevals():
    tagger = train(with_span_tags(toy_sentences(30)), "baseline")
    sentences = with_span_tags(toy_sentences(100, seed=1))
    sides = tags_of(sentences), list(tagger.tag_all(words_of(sentences)))
    found = evaluate(tagger, sentences)
    expected = precision_score(*sides), recall_score(*sides), f1_score(*sides)
    assert 0 < found.spans.f1 < 1
    assert (found.spans.precision, found.spans.recall, found.spans.f1) == pytest.approx(expected)
    by_label = [scores.f1 for scores in found.spans_by_label.values()]
    assert by_label == pytest.approx(f1_score(*sides, average=None))

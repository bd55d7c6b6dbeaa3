import numpy as np
from toy_language import toy_sentences, word_salad

from seqlab_solutions.taggers import train
from seqlab_solutions.taggers.features import Features
from seqlab_solutions.taggers.hashing import KeyTable
from seqlab_solutions.taggers.lexicon import Entries
from seqlab_solutions.taggers.spelling import spelling_views
from seqlab_solutions.taggers.templates import TEMPLATES, Template
from seqlab_solutions.taggers.text import Text
from seqlab_solutions.taggers.windows import training_windows, windows_of
from seqlab_solutions.window import word_shape


def same_groups(first, second):
    return len(set(first)) == len(set(second)) == len(set(zip(first, second)))


def windows_for(sentences, gold):
    text = Text.of(sentences)
    entries = Entries.of(text)
    return entries, *training_windows(text, np.array(gold), entries)


def test_a_key_table_answers_as_a_dict_does():
    random = np.random.default_rng(0)
    for size in (0, 1, 2, 5000):
        pool = np.unique(
            np.r_[np.arange(50, dtype="u8"), random.integers(2**64, size=9000, dtype="u8")]
        )
        keys = random.choice(pool, size, replace=False)
        numbers = {key: number for number, key in enumerate(keys.tolist(), 1)}
        assert KeyTable(keys).find(pool).tolist() == [numbers.get(key, 0) for key in pool.tolist()]


def test_words_share_a_spelling_view_just_when_they_share_the_spelling():
    words = [
        "a",
        "A",
        "an",
        "na",
        "Banana",
        "bandana",
        "ανά",
        "Ά",
        "3.14",
        "2.7",
        "😀",
        "😀😀",
        "-",
    ]
    views = spelling_views(words)
    assert same_groups(views["shape"], [word_shape(word) for word in words])
    for n in range(1, 5):
        assert same_groups(views[f"prefix{n}"], [word.lower()[:n] for word in words])
        assert same_groups(views[f"suffix{n}"], [word.lower()[-n:] for word in words])


def test_a_window_stops_at_the_edge_of_its_sentence():
    _, windows, _ = windows_for([["a", "b", "c"], ["b"], ["a", "c"]], [0, 1, 0, 1, 0, 0])
    before = windows.token_keys(Template.parse("lower@-1"))
    assert same_groups(before, ["edge", "a", "b", "edge", "edge", "a"])
    after = windows.token_keys(Template.parse("lower lower@2"))
    assert same_groups(after, ["a c", "b edge", "c edge", "b edge", "a edge", "c edge"])


def test_training_words_are_seen_through_the_rest_of_the_text_only():
    sentences = [["twice", "once"], ["twice"]]
    entries, windows, profiles = windows_for(sentences, [0, 1, 1])
    tags = Template.parse("tags")
    as_new = windows_of(Text.of([["once", "never"]]), entries, profiles).token_keys(tags)
    only_tag_1, unknown = as_new
    twice, once, twice_again = windows.token_keys(tags)
    assert (twice, once) == (only_tag_1, unknown)
    assert twice_again not in as_new


def test_summing_once_for_each_word_type_equals_summing_at_each_token():
    model = train(toy_sentences(100)).model
    windows = windows_of(Text.of(word_salad(50, seed=1)), model.entries, model.profiles)
    rows = model.features.token_rows(windows, np.arange(len(windows.types)))
    expected = model.weights[rows].sum(axis=0)
    np.testing.assert_allclose(model.features.scores(windows, model.weights), expected, atol=1e-4)


def test_past_the_limit_the_rarest_features_are_left_out():
    sentences = word_salad(200, seed=1)
    _, windows, _ = windows_for(sentences, [len(w) % 2 for words in sentences for w in words])
    templates = [*map(Template.parse, TEMPLATES)]
    few, every = (Features.select(templates, windows, most) for most in (500, 10**9))
    assert 400 < few.bounds[-1] <= 501 < every.bounds[-1]
    assert few.token_rows(windows, np.arange(9))[TEMPLATES.index("bias")].all()

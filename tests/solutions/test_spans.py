import itertools
import random
import re

import numpy as np
import pytest
from mirror import mirror_folder
from seqeval import metrics
from seqeval.scheme import IOB2

from seqlab.readers import read_tagged
from seqlab_solutions import span_training as training
from seqlab_solutions import spans
from seqlab_solutions.log_space import log_viterbi
from seqlab_solutions.perceptron import (
    chain_index,
    perceptron_epoch,
    plain_average,
    sentence_ids,
    shuffled,
)

TAGS = ["O", "B-PER", "I-PER", "B-art-work", "I-art-work"]
GAPPY = re.compile("(O|B(o|bi+|I)*I)*")


def our_scores(gold, predicted, strict):
    sides = ([spans.tags_to_spans(tags, strict) for tags in side] for side in (gold, predicted))
    return spans.span_scores(*sides)


def seqeval_scores(gold, predicted, strict):
    options = {"mode": "strict", "scheme": IOB2} if strict else {}
    scorers = (metrics.precision_score, metrics.recall_score, metrics.f1_score)
    return [score(gold, predicted, zero_division=0, **options) for score in scorers]


def is_allowed(path, constraints):
    transition, start, stop = constraints
    return start[path[0]] + transition[path[:-1], path[1:]].sum() + stop[path[-1]] == 0


def test_the_lecture_sentences():
    tags = spans.spans_to_tags(
        [(0, 1, "x"), (5, 7, "x"), (7, 8, "x"), (10, 11, "x"), (13, 14, "x")], 19
    )
    assert "".join(tag[0] for tag in tags) == "BOOOOBIBOOBOOBOOOOO"
    assert spans.expressions_to_tags([[5, 6], [4, 7]], 8) == list("OOOOBbiI")


@pytest.mark.parametrize("strict", [True, False])
def test_scores_equal_seqeval_on_random_tags(strict):
    rng = random.Random(0)
    for _ in range(150):
        gold = [rng.choices(TAGS, k=rng.randint(1, 8)) for _ in range(rng.randint(1, 4))]
        gold[0][0] = "B-PER"  # seqeval's strict mode needs a span to exist
        predicted = [[t if rng.random() < 0.7 else rng.choice(TAGS) for t in s] for s in gold]
        expected = seqeval_scores(gold, predicted, strict)
        assert our_scores(gold, predicted, strict) == pytest.approx(expected)


@pytest.mark.parametrize("strict", [True, False])
def test_scores_equal_seqeval_on_wnut(strict):
    sentences = list(read_tagged(mirror_folder("wnut17") / "emerging.dev.conll"))
    gold = [[tag for _, tag in sentence] for sentence in sentences]
    rng, tags = random.Random(0), sorted({tag for row in gold for tag in row})
    predicted = [[t if rng.random() < 0.9 else rng.choice(tags) for t in row] for row in gold]
    expected = seqeval_scores(gold, predicted, strict)
    assert our_scores(gold, predicted, strict) == pytest.approx(expected)


def test_no_spans_score_nothing():
    assert spans.span_scores([[]], [[]]) == spans.span_scores([], []) == (0, 0, 0)


def test_bio_constraints_allow_just_the_tags_that_spans_can_give():
    constraints = spans.bio_constraints(TAGS)
    for path in map(list, itertools.product(range(len(TAGS)), repeat=4)):
        tags = [TAGS[b] for b in path]
        round_trip = spans.spans_to_tags(spans.tags_to_spans(tags, False), len(tags))
        assert is_allowed(path, constraints) == (round_trip == tags)


def test_gappy_constraints_allow_just_the_published_grammar_and_it_round_trips():
    letters = list("OoBbIi")
    constraints = spans.gappy_constraints(letters)
    for length in range(1, 7):
        for path in map(list, itertools.product(range(6), repeat=length)):
            tags = [letters[b] for b in path]
            assert is_allowed(path, constraints) == bool(GAPPY.fullmatch("".join(tags)))
            if GAPPY.fullmatch("".join(tags)):
                assert spans.expressions_to_tags(spans.tags_to_expressions(tags), length) == tags


@pytest.mark.parametrize(
    ("tags", "constrain", "grammar"),
    [
        (["O", "B-x", "I-x", "B-y", "I-y"], spans.bio_constraints, r"(O|B-(.)(I-\2)*)*"),
        (list("OoBbIi"), spans.gappy_constraints, GAPPY),
    ],
)
def test_constrained_decoding_never_gives_a_bad_sequence(tags, constrain, grammar):
    rng, K = np.random.default_rng(0), len(tags)
    good = {"free": 0, "constrained": 0}
    for _ in range(200):
        weights = rng.normal(size=(K + 12, K)) * 10.0 ** rng.integers(9)
        ids = rng.integers(K + 2, K + 12, size=(rng.integers(1, 15), 2)).tolist()
        for name, constraints in (("free", None), ("constrained", constrain(tags))):
            path = training.constrained_path(ids, weights, constraints)
            good[name] += bool(re.fullmatch(grammar, "".join(tags[b] for b in path)))
    assert good["free"] < good["constrained"] == 200


def test_streusle_tags_give_the_expressions_that_its_parent_column_gives():
    text = (mirror_folder("streusle") / "streusle.tags").read_text(encoding="utf-8")
    blocks = text.strip("\n").split("\n\n")
    assert len(blocks) == 3812
    for block in blocks:
        rows = [line.split("\t") for line in block.split("\n")]
        letters = [row[4][0].translate(str.maketrans("ĪĨīĩ", "IIii")) for row in rows]
        group_of = {}
        for t, row in enumerate(rows):
            group_of[t] = group_of[int(row[5]) - 1] if int(row[5]) else []
            group_of[t].append(t)
        expected = [group for t, group in group_of.items() if group[0] == t and len(group) > 1]
        assert sorted(spans.tags_to_expressions(letters)) == expected
        assert spans.expressions_to_tags(expected, len(rows)) == letters


def test_gazetteer_matches_equal_a_regular_expression_with_the_longest_first():
    rng = random.Random(0)
    for _ in range(300):
        gazetteer = {tuple(rng.choices("abc", k=rng.randint(1, 3))): str(n) for n in range(4)}
        text = "".join(rng.choices("abcABC", k=rng.randint(0, 10)))
        pattern = "|".join(sorted(map("".join, gazetteer), key=len, reverse=True))
        found = re.finditer(pattern, text.lower())
        expected = [(*match.span(), gazetteer[tuple(match[0])]) for match in found]
        assert spans.gazetteer_spans(list(text), gazetteer) == expected


def test_a_held_out_gazetteer_never_lists_a_name_for_its_own_sentence_alone():
    sentences = [[(f"Name{n}", "B-x"), ("and", "O"), ("Oslo", "B-y")] for n in range(12)]
    blank = [[[], [], []] for _ in sentences]
    features = training.with_gazetteers(blank, sentences, training.held_out_gazetteers(sentences))
    assert features == [[["listed=O"], ["listed=O"], ["listed=B-y"]]] * 12


def test_decoding_with_recall_costs_maximises_score_plus_cost():
    rng, tags, zeros = np.random.default_rng(0), ["B-x", "O", "I-x"], np.zeros(3)
    for _ in range(30):
        gold, emission = list(rng.choice(tags, 4)), rng.normal(size=(4, 3)) * 3
        totals = [
            sum(
                emission[t, b] + (tags[b] != gold[t]) * (2.5 if tags[b] == "O" else 1)
                for t, b in enumerate(path)
            )
            for path in itertools.product(range(3), repeat=4)
        ]
        costs = spans.recall_costs(gold, tags, 2.5)
        _, best = log_viterbi(emission + costs, np.zeros((3, 3)), zeros, zeros)
        assert best == pytest.approx(max(totals))


def test_domain_copies_let_one_tagger_follow_two_domains_that_disagree():
    features = [spans.domain_features([["bias", "word=u"]], domain) for domain in ("web", "tweets")]
    tagger = training.train_span_tagger(features, [["X"], ["PRON"]], ["PRON", "X"], epochs=10)
    assert training.tag_sentences(tagger, features) == [["X"], ["PRON"]]


def test_the_trainer_is_the_averaged_perceptron_of_stage_5():
    rng = random.Random(0)
    sentences = [[(rng.choice("abcd"), rng.choice(TAGS)) for _ in range(4)] for _ in range(12)]
    features, gold = training.features_and_tags(sentences)
    index = chain_index(features, TAGS)
    examples = [(sentence_ids(f, index), [*map(TAGS.index, g)]) for f, g in zip(features, gold)]
    zeros = np.zeros((len(index), len(TAGS)))
    _, updates = perceptron_epoch(shuffled(examples, 0) + shuffled(examples, 1), zeros, 1.0)
    tagger = training.train_span_tagger(features, gold, TAGS, epochs=2)
    assert tagger.weights / len(updates) == pytest.approx(plain_average(zeros, updates))

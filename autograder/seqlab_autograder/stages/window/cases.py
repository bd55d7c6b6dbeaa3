"""Random inputs for the classifiers."""

from collections.abc import Iterable

import numpy as np

from seqlab_autograder.checks import Case, Draw, counted
from seqlab_autograder.stages.repetition import repetitive

Examples = list[tuple[list[int], int]]
COUNTED_ONCE = "A feature that a word lists twice is counted only once."


def feature_traits(id_lists: Iterable[list[int]]) -> dict[str, bool]:
    """The edges that hide in the words' lists of features."""
    lists = list(id_lists)
    return {
        "a word has no features": not all(lists),
        "a word lists a feature twice": any(len(set(ids)) < len(ids) for ids in lists),
    }


def _ids(draw: Draw, rows: range, repeats: bool, fewest: int = 1) -> list[int]:
    if repeats:
        return draw.several(rows, draw.size(fewest, 4))
    return draw.distinct(rows, draw.size(fewest, len(rows)))


def one_word(draw: Draw, repeats: bool = False, fewest: int = 1) -> Case:
    F, K = draw.size(1, 5), draw.size(1, 4)
    ids = _ids(draw, range(F), repeats, fewest)
    return Case(
        {"ids": ids, "weights": draw.scores((F, K))},
        f"{counted(len(ids), 'feature')}, {counted(K, 'tag')}",
        {**feature_traits([ids]), "the numbers of features and tags differ": F != K},
    )


def no_features(draw: Draw) -> Case:
    case = one_word(draw)
    arguments = {**case.arguments, "ids": []}
    return Case(arguments, counted(0, "feature"), feature_traits([[]]))


def counted_words(draw: Draw, repeats: bool = False, empty: bool = False) -> Case:
    F, K = draw.size(2, 5), draw.size(1, 4)
    examples = [
        ([0, *_ids(draw, range(1, F), repeats, fewest=0)], draw.integer(0, K - 1))
        for _ in range(0 if empty else draw.size(1, 7))
    ]
    if draw.chance(0.5):
        examples = [(draw.distinct(ids, len(ids)), gold) for ids, gold in examples]
    alpha = draw.choice([1, 0.5, 2.0, 0.1, 0.01])
    return Case(
        {"examples": examples, "n_features": F, "n_tags": K, "alpha": alpha},
        f"{counted(len(examples), 'example')}, {counted(K, 'tag')}",
        {
            **feature_traits(ids for ids, _ in examples),
            "a tag never occurs": len({gold for _, gold in examples}) < K,
            "there are no examples": not examples,
            "alpha is not 1": alpha != 1,
            "the bias is not listed first": any(ids[0] for ids, _ in examples),
        },
    )


def examples_again(draw: Draw, case: Case) -> Case:
    """The case with its last examples given several times more."""
    examples = case.arguments["examples"]
    examples = examples + draw.several(examples[-2:], draw.size(2, 6))
    traits = {**case.traits, "there is more than one example": True}
    arguments = {**case.arguments, "examples": examples}
    return Case(arguments, counted(len(examples), "example"), traits)


def scored_word(draw: Draw, shifts: tuple[int, ...] = (0,), together: bool = False) -> Case:
    """Scores, all moved by the same one of the shifts, or each by its own."""
    K = draw.size(1, 5)
    scores = draw.scores(K) + draw.several(shifts, 1 if together else K)
    return Case(
        {"scores": scores, "gold": draw.integer(0, K - 1)},
        counted(K, "tag"),
        {"there is one tag": K == 1, "a score is far from 0": abs(scores).max() > 500},
    )


def tied_scores(draw: Draw) -> Case:
    K = draw.size(2, 5)
    scores = np.array(draw.several([draw.score(), draw.score()], K))
    arguments = {"scores": scores, "gold": draw.integer(0, K - 1)}
    return Case(arguments, counted(K, "tag"), {"two scores are equal": len(set(scores)) < K})


def whole_scores(draw: Draw) -> Case:
    """As a student types them to try a function."""
    K = draw.size(2, 4)
    arguments = {"scores": draw.scores(K).astype(int), "gold": draw.integer(0, K - 1)}
    return Case(arguments, counted(K, "tag"), {"the scores are integers": True})


SCORED_WORDS = (
    scored_word,
    scored_word,
    repetitive(scored_word),
    lambda draw: scored_word(draw, (0, -1000)),
    lambda draw: scored_word(draw, (1000, -1000), together=True),
    lambda draw: scored_word(draw, (0, 1000, -1000, -100)),
    lambda draw: scored_word(draw, (0, -20, -40, 60)),
    lambda draw: scored_word(draw, (-1000, 1000)),
    tied_scores,
    whole_scores,
)


def training_words(draw: Draw, repeats: bool = False, fewest: int = 1, scale: int = 1) -> Case:
    F, K = draw.size(1, 4), draw.size(2, 4)
    examples = [
        (_ids(draw, range(F), repeats, fewest), draw.integer(0, K - 1))
        for _ in range(draw.size(fewest, 5))
    ]
    step = draw.choice([1.0, 0.5, 0.1, 2.0])
    weights = (scale * draw.scores((F, K))).round(4)
    return Case(
        {"examples": examples, "weights": weights, "step": step},
        f"{counted(len(examples), 'example')}, {counted(K, 'tag')}",
        {
            **feature_traits(ids for ids, _ in examples),
            "there are no examples": not examples,
            "there is more than one example": len(examples) > 1,
            "the weights are large": scale > 1,
        },
    )

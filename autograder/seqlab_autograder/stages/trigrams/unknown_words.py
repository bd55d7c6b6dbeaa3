"""Good-Turing's unseen mass, and Bayes' rule."""

import numpy as np

from seqlab_autograder.checks import Case, Draw, Exercise, counted, edit, rare
from seqlab_autograder.stages.repetition import repetitive
from seqlab_autograder.stages.trigrams import estimating_mistakes
from seqlab_solutions.trigrams import bayes_emission, good_turing_unknown


def word_counts(
    draw: Draw, unused: bool = False, kind: type = float, lone: int | None = None
) -> Case:
    """The word in column `lone` is a singleton."""
    K, V = draw.size(1 + unused, 3 + unused), draw.size(1, 7)
    counts: np.ndarray = np.array([draw.several((0, 1, 0, 1, 2, 5), V) for _ in range(K)], kind)
    if unused:
        counts[draw.integer(0, K - 1)] = 0
    if lone is not None:
        counts[:, lone] = np.arange(K) == draw.integer(0, K - 1)
    traits = {
        "a word never occurs": not counts.any(axis=0).all(),
        "no word is a singleton": 1 not in counts.sum(axis=0),
        "a tag has no tokens": not counts.any(axis=1).all(),
        "the counts are integers": kind is int,
    }
    return Case({"counts": counts}, f"{counted(K, 'tag')}, {counted(V, 'word')}", traits)


def tag_by_tag(counts: np.ndarray) -> list[float]:
    once = [w for w in range(counts.shape[1]) if sum(counts[:, w]) == 1]
    return [sum(row[w] for w in once) / sum(row) if sum(row) else 0 for row in counts]


def from_the_lexicon(counts: np.ndarray) -> np.ndarray:
    return np.nan_to_num(counts / counts.sum(axis=1, keepdims=True)) @ (counts.sum(axis=0) == 1)


_SINGLETONS = "counts[:, counts.sum(axis=0) == 1]"
_TOKENS = "np.maximum(counts.sum(axis=1), 1)"

GOOD_TURING_UNKNOWN = Exercise(
    good_turing_unknown,
    cases=[
        word_counts,
        repetitive(word_counts),
        lambda draw: word_counts(draw, kind=int),
        lambda draw: word_counts(draw, unused=True),
        lambda draw: word_counts(draw, lone=0),
        lambda draw: word_counts(draw, lone=-1),
    ],
    wrong=[
        edit(
            "once with this tag",
            "A word counts as a singleton if it occurs once with this tag, even when it has other "
            "tags too.",
            (_SINGLETONS, "(counts == 1)"),
        ),
        rare(
            "one cell of 1",
            "A word counts as a singleton if just one tag has it once, whatever its other counts.",
            (_SINGLETONS, "(counts == 1)[:, (counts == 1).sum(axis=0) == 1]"),
        ),
        edit(
            "one tag only",
            "A word counts as a singleton if it has one tag, however often it occurs.",
            ("counts.sum(axis=0)", "(counts > 0).sum(axis=0)"),
        ),
        edit(
            "every tag's singletons",
            "Each tag is credited with all the singletons, and not only with its own.",
            ("1].sum(axis=1)", "1].sum()"),
        ),
        edit(
            "divided by all tokens",
            "The singletons are divided by the tokens of every tag, not by those of their own.",
            (_TOKENS, "max(counts.sum(), 1)"),
        ),
        edit(
            "divided by types",
            "The singletons are divided by the tag's number of different words, not of tokens.",
            (_TOKENS, "np.maximum((counts > 0).sum(axis=1), 1)"),
        ),
        edit(
            "tag given unknown",
            "It gives P(tag | unknown), each tag's share of the singletons: the other way round.",
            (_TOKENS, "max(singletons.sum(), 1)"),
        ),
        edit(
            "unused tag",
            "A tag with no tokens is divided by its total, and 0 / 0 is NaN.",
            (_TOKENS, "counts.sum(axis=1)"),
        ),
        edit("not divided", "It returns counts of singletons, not shares.", (f" / {_TOKENS}", "")),
        *estimating_mistakes.GOOD_TURING_UNKNOWN,
    ],
    right=[tag_by_tag, from_the_lexicon],
)


def guess(draw: Draw, unused: bool = False, kind: type = float, huge: bool = False) -> Case:
    K = draw.size(2, 5)
    posterior = np.array(draw.several((1, 3, 0, 2, 6), K))
    tag_counts: np.ndarray = np.array(draw.several((10, 30, 20, 1, 60, 500), K), kind)
    if unused:
        tag_counts[draw.integer(0, K - 1)] = 0
    if huge:
        tag_counts[draw.integer(0, K - 1)] = 20_000
    draw.require(posterior.any())
    return Case(
        {"posterior": posterior / posterior.sum(), "tag_counts": tag_counts},
        counted(K, "tag"),
        {
            "a tag's count is 0": unused,
            "one tag is far commoner than the others": huge,
            "the counts are integers": kind is int,
        },
    )


def one_at_a_time(posterior: np.ndarray, tag_counts: np.ndarray) -> list[float]:
    return [p * sum(tag_counts) / n if n else 0.0 for p, n in zip(posterior, tag_counts)]


def divided_then_masked(posterior: np.ndarray, tag_counts: np.ndarray) -> np.ndarray:
    ratio = posterior / (tag_counts / np.sum(tag_counts))
    ratio[tag_counts == 0] = 0
    return ratio


_RATIO = "np.divide(posterior, prior, out=np.zeros(len(prior)), where=prior > 0)"

BAYES_EMISSION = Exercise(
    bayes_emission,
    cases=[
        guess,
        repetitive(guess),
        lambda draw: guess(draw, kind=int),
        lambda draw: guess(draw, unused=True),
        lambda draw: guess(draw, unused=True, kind=int),
        lambda draw: guess(draw, huge=True),
    ],
    wrong=[
        edit(
            "multiplied by the prior",
            "The posterior is multiplied by P(tag), but it holds that factor already: divide.",
            ("np.divide", "np.multiply"),
        ),
        edit(
            "counts for shares",
            "It divides by the tags' counts, not by their shares of the total.",
            (" / tag_counts.sum()", ""),
        ),
        edit(
            "not turned round",
            "The posterior comes back as it is, without the division by P(tag).",
            ("(posterior, prior,", "(posterior, 1,"),
        ),
        edit(
            "unused tag",
            "A tag whose count is 0 is divided by 0, which gives inf or NaN.",
            (", where=prior > 0", ""),
        ),
        edit(
            "unused tag keeps its posterior",
            "A tag whose count is 0 keeps its posterior, but should get 0.",
            ("np.zeros(len(prior))", "posterior.copy()"),
        ),
        edit(
            "normalised",
            "The result is scaled to sum to 1, but it is not a distribution over tags.",
            (_RATIO, f"{_RATIO} / {_RATIO}.sum()"),
        ),
        edit("logged", "It returns the logs of the ratios.", (_RATIO, f"np.log({_RATIO})")),
        edit(
            "integer table",
            "With integer counts the result is an integer array, which cuts the fractions off.",
            (_RATIO, f"{_RATIO}.astype(tag_counts.dtype)"),
        ),
        *estimating_mistakes.BAYES_EMISSION,
    ],
    right=[one_at_a_time, divided_then_masked],
)

"""What a model makes of untagged texts: their perplexity, and the counts that it expects."""

from functools import partial

import numpy as np
from numpy import ndarray

from seqlab.checks.patterns import Close, Parts
from seqlab_autograder.checks import Case, Draw, Exercise, counted, edit, rare
from seqlab_autograder.checks.exercise import Generator
from seqlab_autograder.stages.forward_backward import learning_mistakes
from seqlab_solutions.forward_backward import (
    expected_counts,
    pair_posteriors,
    perplexity,
    tag_posteriors,
)
from seqlab_solutions.log_space import forward_table, log_forward, logsumexp


def texts_and_model(
    draw: Draw,
    zeros: float = 0.0,
    length: int = 0,
    idle_tag: bool = False,
    possible: bool = True,
    repeat: bool = False,
) -> Case:
    K, V = draw.size(1 + idle_tag, 3), draw.size(1, 4)
    count = 1 if length > 100 else draw.size(1, 2)
    texts = [draw.several(range(V), length or draw.size(1, 3)) for _ in range(count)]
    texts += [list(texts[0])] * repeat
    shapes = [(K, V), (K, K), (K,), (K,)]
    lexicon, *chain = (0.0 - np.abs(draw.scores(shape, zeros)) for shape in shapes)
    if idle_tag:
        lexicon[draw.choice(range(K))] = -np.inf
    if length > 100:
        lexicon = (lexicon - 7).round(4)
    if not possible:
        lexicon[:, texts[-1][0]] = -np.inf
    draw.require(possible == (perplexity(texts, lexicon, *chain) < np.inf))
    traits = {
        "there is more than one text": len(texts) > 1,
        "a text occurs twice": len(set(map(tuple, texts))) < len(texts),
        "a text has one word": min(map(len, texts)) == 1,
        "a word occurs twice in a text": any(len(set(text)) < len(text) for text in texts),
        "the model holds -inf": any(np.isinf(part).any() for part in [lexicon, *chain]),
        "the numbers of tags and of words in the lexicon differ": K != V,
        "a text is long": length > 100,
        "a text is impossible": not possible,
    }
    arguments = dict(zip(["lexicon", "transition", "start", "stop"], [lexicon, *chain]))
    size = f"{counted(len(texts), 'text')}, {counted(K, 'tag')}"
    return Case({"texts": texts, **arguments}, size, traits)


TEXTS: list[Generator] = [
    texts_and_model,
    partial(texts_and_model, length=1),
    partial(texts_and_model, zeros=0.2),
    texts_and_model,
    partial(texts_and_model, idle_tag=True),
]
_REPEATED_TEXT = partial(texts_and_model, repeat=True)
_LONG_TEXT = partial(texts_and_model, length=120)


def in_bits(
    texts: list[list[int]], lexicon: ndarray, transition: ndarray, start: ndarray, stop: ndarray
) -> float:
    logs = [log_forward(lexicon.T[text], transition, start, stop) for text in texts]
    return 2 ** (-np.sum(logs) / np.log(2) / (sum(map(len, texts)) + len(texts)))


def text_by_text(
    texts: list[list[int]], lexicon: ndarray, transition: ndarray, start: ndarray, stop: ndarray
) -> float:
    import math

    surprise, events = 0.0, 0
    for text in texts:
        table = forward_table(np.array([lexicon[:, w] for w in text]), transition, start)
        surprise -= float(logsumexp(table[-1] + stop))
        events += 1 + len(text)
    return math.exp(surprise / events)


_SCORE = "log_forward(lexicon[:, text].T, transition, start, stop)"
_RESULT = "np.exp(-total / events)"
_EACH_TEXT = "Each text is averaged by itself first, but every event should weigh the same."
PERPLEXITY = Exercise(
    perplexity,
    cases=[*TEXTS, _REPEATED_TEXT, partial(texts_and_model, possible=False)],
    large=[_LONG_TEXT],
    wrong=[
        edit("stops not counted", "N counts the words but not the stops.", (" + 1", "")),
        edit(
            "starts counted",
            "N counts two extra events for each text, but only the stop is predicted.",
            (" + 1", " + 2"),
        ),
        edit(
            "one stop in all",
            "N counts one stop in all, but each text has its own.",
            ("sum(len(text) + 1", "1 + sum(len(text)"),
        ),
        edit("per text", "N counts the texts, not their words and stops.", ("len(text) + 1", "1")),
        edit("sign", "The minus is missing: this is 1 over the perplexity.", ("-total", "total")),
        edit("not raised", "It returns the log of the perplexity.", ("np.exp(", "(")),
        edit("base 2", "It raises 2 to a power that is a natural log.", ("np.exp(", "np.exp2(")),
        edit(
            "mean of perplexities",
            _EACH_TEXT,
            (_RESULT, f"np.mean([np.exp(-{_SCORE} / (len(text) + 1)) for text in texts])"),
        ),
        edit(
            "mean of logs",
            _EACH_TEXT,
            (_RESULT, f"np.exp(-np.mean([{_SCORE} / (len(text) + 1) for text in texts]))"),
        ),
        edit(
            "best path only",
            "Each text is scored by its best path, but P(text) sums over all paths.",
            ("total = ", "from seqlab_solutions.log_space import log_viterbi\n    total = "),
            (_SCORE, "log_viterbi(lexicon[:, text].T, transition, start, stop)[1]"),
        ),
        edit(
            "texts joined",
            "The texts are scored as one long sentence, but each has its own start and stop.",
            ("stop) for text in texts", "stop) for text in [sum(texts, [])]"),
        ),
        edit(
            "through probabilities",
            "P(texts) leaves log space before the root is taken, so a long text underflows.",
            (_RESULT, "np.exp(total) ** (-1 / events)"),
        ),
        edit(
            "impossible texts skipped",
            "An impossible text is passed over, but it makes the perplexity infinite.",
            (_SCORE, f"np.nan_to_num({_SCORE}, neginf=0)"),
        ),
        rare(
            "impossible texts left out",
            "An impossible text and its words are left out, but it makes the perplexity infinite.",
            (
                "    total = ",
                f"    texts = [text for text in texts if {_SCORE} > -np.inf] or texts\n"
                "    total = ",
            ),
        ),
        *learning_mistakes.PERPLEXITY,
    ],
    right=[in_bits, text_by_text],
)


def with_add_at(
    texts: list[list[int]], lexicon: ndarray, transition: ndarray, start: ndarray, stop: ndarray
) -> list:
    lattices = [(lexicon.T[text], transition, start, stop) for text in texts]
    tags = [tag_posteriors(*lattice) for lattice in lattices]
    emitted = np.zeros(lexicon.shape[::-1])
    np.add.at(emitted, np.concatenate(texts), np.vstack(tags))
    moved = np.concatenate([pair_posteriors(*lattice) for lattice in lattices]).sum(axis=0)
    return [emitted.T, moved, sum(rows[0] for rows in tags), sum(rows[-1] for rows in tags)]


def with_one_hot_words(
    texts: list[list[int]], lexicon: ndarray, transition: ndarray, start: ndarray, stop: ndarray
) -> tuple:
    counts = [np.zeros_like(part) for part in (lexicon, transition, start, stop)]
    for text in texts:
        lattice = lexicon[:, text].T, transition, start, stop
        tags, pairs = tag_posteriors(*lattice), pair_posteriors(*lattice)
        own = tags.T @ np.eye(lexicon.shape[1])[text], sum(pairs), tags[0], tags[-1]
        counts = [total + more for total, more in zip(counts, own)]
    return tuple(counts)


_OVERWRITTEN = "Each text overwrites the {} counts of the texts before it."
_PAIRS = "pair_posteriors(emission, transition, start, stop)"
EXPECTED_COUNTS = Exercise(
    expected_counts,
    cases=[*TEXTS, _REPEATED_TEXT],
    large=[_LONG_TEXT],
    expect=Parts(
        emission_counts=Close(),
        transition_counts=Close(),
        start_counts=Close(),
        stop_counts=Close(),
    ),
    wrong=[
        edit(
            "repeated word counted once",
            "A word that occurs twice in a text is counted once: `+=` through a list of indices "
            "does not add repeats up.",
            ("for t, w in enumerate(text):\n            emitted[:, w]", "emitted[:, text]"),
            ("posteriors[t]", "posteriors.T"),
        ),
        edit(
            "emissions overwritten",
            "Each occurrence of a word overwrites its earlier counts.",
            ("w] +=", "w] ="),
        ),
        edit("transitions overwritten", _OVERWRITTEN.format("transition"), ("moved +=", "moved =")),
        edit("starts overwritten", _OVERWRITTEN.format("start"), ("started +=", "started =")),
        edit("stops overwritten", _OVERWRITTEN.format("stop"), ("stopped +=", "stopped =")),
        edit("no stops", "The stops are never counted.", ("posteriors[-1]", "0")),
        edit(
            "stops from the first word",
            "The stops are counted from the first word's posteriors, not the last word's.",
            ("posteriors[-1]", "posteriors[0]"),
        ),
        edit(
            "position for word",
            "Emissions are counted under the word's position in the text, not its index in the "
            "lexicon.",
            ("emitted[:, w]", "emitted[:, t]"),
        ),
        edit(
            "first word missed",
            "The first word's emission is not counted.",
            ("enumerate(text)", "enumerate(text[1:], 1)"),
        ),
        edit(
            "last word missed",
            "The last word's emission is not counted.",
            ("enumerate(text)", "enumerate(text[:-1])"),
        ),
        edit("last pair missed", "The last transition is not counted.", (".sum(", "[:-1].sum(")),
        edit(
            "transposed",
            "The transition counts are the wrong way round: `moved[a, b]` is from a to b.",
            ("axis=0)", "axis=0).T"),
        ),
        edit(
            "as if independent",
            "Pairs are counted from the two words' own posteriors, as if neighbouring tags were "
            "independent.",
            (f"{_PAIRS}.sum(axis=0)", "posteriors[:-1].T @ posteriors[1:]"),
        ),
        edit(
            "logs returned",
            "It returns the logs of the counts, not the counts.",
            (
                "return emitted, moved, started, stopped",
                "return *map(np.log, (emitted, moved, started, stopped)),",
            ),
        ),
        edit(
            "keeps state",
            "",
            (
                "return emitted, moved, started, stopped",
                "kept = globals().setdefault('KEPT', {})\n"
                "    kept[len(start)] = started = kept.get(len(start), 0) + started\n"
                "    return emitted, moved, started, stopped",
            ),
        ),
        *learning_mistakes.EXPECTED_COUNTS,
    ],
    right=[with_add_at, with_one_hot_words],
)

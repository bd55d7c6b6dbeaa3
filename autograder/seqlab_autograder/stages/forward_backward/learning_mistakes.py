"""Mistakes in learning from words alone that are too unusual to be tried in pairs."""

from seqlab_autograder.checks import rare

_DISTINCT = "texts = [list(text) for text in set(map(tuple, texts))]\n    "

PERPLEXITY = [
    rare(
        "equal texts once",
        "A text that occurs again is not counted again.",
        ("total = ", f"{_DISTINCT}total = "),
    ),
    rare(
        "no stop score",
        "The texts' probabilities lack their stops.",
        ("start, stop)", "start, np.zeros(len(stop)))"),
    ),
    rare(
        "last text's score",
        "Each text's score replaces the total, where it should be added.",
        ("stop) for text in texts", "stop) for text in texts[-1:]"),
    ),
    rare(
        "first text's length",
        "Every text is taken to be as long as the first.",
        ("len(text) + 1", "len(texts[0]) + 1"),
    ),
    rare(
        "types for tokens",
        "N counts each text's different words, not all its words.",
        ("len(text) + 1", "len(set(text)) + 1"),
    ),
    rare(
        "probabilities added",
        "The texts' probabilities are added, but they should be multiplied.",
        ("total = sum(", "total = np.logaddexp.reduce(["),
        ("stop) for text in texts)", "stop) for text in texts])"),
    ),
]

_COUNTS = "return emitted, moved, started, stopped"

EXPECTED_COUNTS = [
    rare(
        "one word, no stop",
        "A text of one word gets a start count but no stop count.",
        ("posteriors[-1]", "posteriors[-1] * (len(text) > 1)"),
    ),
    rare(
        "one word skipped",
        "A text of one word is not counted.",
        ("in texts:", "in [text for text in texts if len(text) > 1]:"),
    ),
    rare(
        "equal texts once",
        "A text that occurs again is not counted again.",
        ("for text in", f"{_DISTINCT}for text in"),
    ),
    rare(
        "averaged",
        "The counts are averaged over the texts, not summed.",
        (_COUNTS, "return [c / len(texts) for c in (emitted, moved, started, stopped)]"),
    ),
    rare("first pair missed", "The first transition is not counted.", (".sum(", "[1:].sum(")),
    rare(
        "likeliest tag only",
        "A word is counted only for its likeliest tag, not for every tag by its posterior.",
        ("+= posteriors[t]", "+= posteriors[t] == posteriors[t].max()"),
    ),
]


def estimating(how: str) -> tuple[str, str]:
    """An edit after which every table is estimated from its counts `c` in this way."""
    return "    lexicon = ", f"    maximum_likelihood = lambda c: {how}\n    lexicon = "


REESTIMATE = [
    rare(
        "uniform for an idle tag",
        "A tag with no counts gets equal probabilities, not -inf.",
        estimating("np.nan_to_num(c / c.sum(1)[:, None], nan=1 / c.shape[1])"),
    ),
    rare(
        "one total for a table",
        "Each table is divided by its whole total, not each row by its own.",
        estimating("c / c.sum()"),
    ),
    rare(
        "added one",
        "1 is added to every count, but the estimates should be unsmoothed.",
        estimating("(c + 1) / (c + 1).sum(1)[:, None]"),
    ),
    rare(
        "tiny total added",
        "A small number is added to each total, which spoils the rows whose counts are tiny.",
        estimating("c / (c.sum(1)[:, None] + 1e-12)"),
    ),
]

_EM = "model = reestimate(*expected_counts(texts, *model))"
_EARLY = "It stops when the model barely improves, but it should take all the steps."

TRAIN_EM = [
    rare(
        "at least one step",
        "It takes a step even when `steps` is 0.",
        ("range(steps)", "range(max(steps, 1))"),
    ),
    rare(
        "transitions kept",
        "The transitions are never estimated again.",
        (_EM, f"{_EM}\n        model = model[0], transition, *model[2:]"),
    ),
    *(
        rare(
            f"stops within {gain}",
            _EARLY,
            (
                _EM,
                f"last = perplexity(texts, *model)\n        {_EM}\n        if last - "
                f"perplexity(texts, *model) < {gain}:\n            break",
            ),
        )
        for gain in ("1e-3", "1e-6")
    ),
]

_SHARED, _MAY = "maximum_likelihood(permitted)", "b in tags for"

DICTIONARY_LEXICON = [
    rare(
        "no tags is any tag",
        "A word with an empty set is allowed every tag, but it should have none.",
        (_MAY, "b in tags or not tags for"),
    ),
    rare(
        "no tags, no column",
        "A word with an empty set loses its column.",
        ("in allowed]", "in allowed if tags]"),
    ),
    rare(
        "one tag a word",
        "Each word is allowed only one of its tags.",
        (_MAY, "b in sorted(tags)[:1] for"),
    ),
    rare(
        "uniform for an idle tag",
        "A tag with no words emits every word equally, but its row should be -inf.",
        (_SHARED, "maximum_likelihood(permitted + ~permitted.any(axis=1)[:, None])"),
    ),
    rare(
        "shared twice",
        "Each word is first shared among its tags, so a tag's words are not equally likely.",
        (_SHARED, "maximum_likelihood(maximum_likelihood(permitted.T).T)"),
    ),
    rare(
        "one total for the table",
        "The whole table sums to 1, but each tag's row should.",
        (_SHARED, "permitted / max(permitted.sum(), 1)"),
    ),
    rare(
        "rows from the sets",
        "The rows stop at the largest tag that some word has, but there should be K.",
        ("range(K)", "range(1 + max(set().union([0], *allowed)))"),
    ),
]

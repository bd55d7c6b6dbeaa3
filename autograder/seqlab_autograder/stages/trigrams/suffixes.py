"""The suffix model: its counts, and successive abstraction."""

import numpy as np

from seqlab_autograder.checks import Case, Draw, Exercise, counted, edit
from seqlab_autograder.stages.repetition import repetitive
from seqlab_autograder.stages.trigrams import estimating_mistakes
from seqlab_solutions.trigrams import count_suffixes, suffix_posterior

# Many share an ending, and some are the whole ending of another.
_WORDS = ("a", "as", "is", "was", "has", "As", "sing", "sings", "rings", "ring", "RING", "things")
_STRANGERS = ("gas", "brings", "using", "zoo", "IS", "nothings")
_LONG = ("singing-sing", "Mississippis", "1,000,000,000")


def draw_tokens(draw: Draw, K: int, fewest: int) -> list[tuple[str, int]]:
    return [(draw.choice(_WORDS), draw.integer(0, K - 1)) for _ in range(draw.size(fewest, 7))]


def tagged_tokens(draw: Draw, fewest: int = 1, repeat: bool = False) -> Case:
    K, longest = draw.size(1, 3), draw.size(0, 5)
    tokens = draw_tokens(draw, K, fewest) if fewest else []
    tokens += tokens[:repeat]
    traits = {
        "there are no tokens": not tokens,
        "`longest` is 0": longest == 0,
        "a word is shorter than `longest`": any(len(word) < longest for word, _ in tokens),
    }
    return Case(
        {"tokens": tokens, "K": K, "longest": longest}, counted(len(tokens), "token"), traits
    )


def long_tokens(draw: Draw) -> Case:
    """Words of over ten letters, whose endings also occur earlier in them."""
    tokens = [(word, draw.integer(0, 1)) for word in draw.distinct(_LONG, draw.size(1, 2))]
    arguments = {"tokens": tokens, "K": 2, "longest": draw.integer(11, 14)}
    return Case(arguments, counted(len(tokens), "token"), {"`longest` is more than 10": True})


def from_a_set_of_endings(tokens: list[tuple[str, int]], K: int, longest: int) -> dict:
    endings = {word[i:] for word, _ in tokens for i in range(len(word) + 1)}
    return {
        ending: [sum(w.endswith(ending) and tag == b for w, tag in tokens) for b in range(K)]
        for ending in endings
        if len(ending) <= longest
    }


def with_a_defaultdict(tokens: list[tuple[str, int]], K: int, longest: int) -> dict:
    from collections import defaultdict

    table: dict[str, np.ndarray] = defaultdict(lambda: np.zeros(K, dtype=int))
    for word, tag in tokens:
        table[""][tag] += 1
        for n in range(1, longest + 1):
            if n <= len(word):
                table[word[-n:]][tag] += 1
    return table


_SUFFIX, _LENGTHS = "word[len(word) - n :]", "range(min(longest, len(word)) + 1)"

COUNT_SUFFIXES = Exercise(
    count_suffixes,
    cases=[
        tagged_tokens,
        repetitive(tagged_tokens),
        lambda draw: tagged_tokens(draw, fewest=3),
        lambda draw: tagged_tokens(draw, repeat=True),
        lambda draw: tagged_tokens(draw, fewest=draw.integer(0, 1)),
        long_tokens,
    ],
    wrong=[
        edit(
            "minus zero",
            "The suffix of length 0 comes out as the whole word: a slice from -0 starts at 0.",
            (_SUFFIX, "word[-n:]"),
        ),
        edit(
            "no empty suffix",
            "The empty suffix, which every token has, is not counted.",
            ("range(min", "range(1, min"),
        ),
        edit("prefixes", "It counts the words' beginnings, not their ends.", (_SUFFIX, "word[:n]")),
        edit(
            "one letter",
            "Each key is one letter of the word, not the whole ending from that letter on.",
            (_SUFFIX, f"{_SUFFIX}[:1]"),
        ),
        edit(
            "short words repeated",
            "A word shorter than `longest` is counted more than once as its own suffix.",
            (_LENGTHS, "range(longest + 1)"),
            (_SUFFIX, "word[-n:] if n else ''"),
        ),
        edit(
            "short words counted again",
            "For a word shorter than `longest`, some of its suffixes are counted more than once.",
            (_LENGTHS, "range(longest + 1)"),
        ),
        edit(
            "longest left out",
            "The longest suffix of each token is not counted: the lengths stop one short.",
            (")) + 1)", ")))"),
        ),
        edit(
            "whole word left out",
            "A whole word is not counted as a suffix of itself.",
            ("longest, len(word))", "longest, len(word) - 1)"),
        ),
        edit(
            "no limit",
            "Suffixes of every length are counted, whatever `longest` is.",
            ("min(longest, len(word))", "len(word)"),
        ),
        edit(
            "types for tokens",
            "A token that occurs again is not counted again.",
            ("in tokens:", "in dict.fromkeys(tokens):"),
        ),
        edit(
            "set to one",
            "An entry says whether a suffix has that tag, not how often.",
            ("+= 1", "= 1"),
        ),
        edit(
            "one array for all",
            "Every suffix has the same counts, as when all the keys share one array.",
            ("    for word, b", "    empty = np.zeros(K)\n    for word, b"),
            (", np.zeros(K))", ", empty)"),
        ),
        edit(
            "case folded",
            "Suffixes are put in lower case, but case matters.",
            (_SUFFIX, f"{_SUFFIX}.lower()"),
        ),
        *estimating_mistakes.COUNT_SUFFIXES,
    ],
    right=[from_a_set_of_endings, with_a_defaultdict],
)


def word_to_guess(draw: Draw, stranger: bool = False, theta: float | None = None) -> Case:
    K = draw.size(2, 3)
    tokens = draw_tokens(draw, K, 2)
    stem = "" if stranger else draw.choice(("", "z"))
    word = stem + draw.choice(_STRANGERS if stranger else [word for word, _ in tokens])
    suffixes = count_suffixes(tokens, K, draw.size(1, 6))
    theta = draw.choice((1.0, 0.5, 2.0, 0.05, 3.0)) if theta is None else theta
    traits = {
        "the whole word is a known suffix": word in suffixes,
        "not even the last letter is a known suffix": word[-1] not in suffixes,
        "theta is 0": theta == 0,
    }
    arguments = {"word": word, "suffixes": suffixes, "theta": theta}
    return Case(arguments, f"{counted(len(word), 'letter')}, {counted(K, 'tag')}", traits)


def word_that_splits(draw: Draw, words: tuple[str, ...] = ("As", "Ring", "Things")) -> Case:
    """Each further letter changes the shares, up to the whole word."""
    word = draw.choice(words)
    tokens = [(word[i:], (i + draw.chance(0.2)) % 2) for i in range(len(word))]
    suffixes = count_suffixes(tokens, 2, len(word))
    arguments = {"word": word, "suffixes": suffixes, "theta": draw.choice((1.0, 0.5, 2.0))}
    traits = {
        "the whole word is a known suffix": True,
        "the word has more than ten letters": len(word) > 10,
    }
    return Case(arguments, f"{counted(len(word), 'letter')}, 2 tags", traits)


def word_inside_others(draw: Draw) -> Case:
    """The table goes on past the word, which is the ending of longer ones."""
    whole = word_that_splits(draw, ("Ring", "Things")).arguments
    word = whole["word"][draw.integer(1, 3) :]
    traits = {"the whole word is a known suffix": True, "a longer word ends with it": True}
    return Case({**whole, "word": word}, f"{counted(len(word), 'letter')}, 2 tags", traits)


def by_recursion(word: str, suffixes: dict[str, np.ndarray], theta: float) -> np.ndarray:
    if word not in suffixes:
        return suffix_posterior(word[1:], suffixes, theta)
    shares = suffixes[word] / sum(suffixes[word])
    if not word:
        return shares
    return (shares + theta * suffix_posterior(word[1:], suffixes, theta)) / (1 + theta)


def growing_the_ending(word: str, suffixes: dict[str, np.ndarray], theta: float) -> list:
    ending, belief = "", suffixes[""] / np.sum(suffixes[""])
    for letter in reversed(word):
        ending = letter + ending
        if ending not in suffixes:
            break
        belief += (suffixes[ending] / np.sum(suffixes[ending]) - belief) / (1 + theta)
    return list(belief)


_STEPS, _SHARES = "range(1, len(word) + 1)", "counts / counts.sum()"
_FIRST = 'suffixes[""] / suffixes[""].sum()'

SUFFIX_POSTERIOR = Exercise(
    suffix_posterior,
    cases=[
        word_to_guess,
        lambda draw: word_to_guess(draw, stranger=True),
        lambda draw: word_to_guess(draw, theta=0.0),
        word_that_splits,
        word_inside_others,
        lambda draw: word_that_splits(draw, _LONG),
    ],
    wrong=[
        edit(
            "longest first",
            "The suffixes are mixed in from the longest down, so the shortest weighs most.",
            (_STEPS, "range(len(word), 0, -1)"),
        ),
        edit(
            "whole word left out",
            "It stops one letter early: the whole word is a suffix too.",
            (_STEPS, "range(1, len(word))"),
        ),
        edit(
            "minus zero",
            "The whole word is also mixed in first: a slice from -0 starts at 0.",
            (_STEPS, "range(len(word) + 1)"),
        ),
        edit("last letter only", "It stops after the last letter.", (_STEPS, "[1]")),
        edit(
            "prefixes",
            "It reads the word from its beginning, not from its end.",
            ("if word[-n:] in", "if word[:n] in"),
            ("suffixes[word[-n:]]", "suffixes[word[:n]]"),
        ),
        edit(
            "unknown suffix looked up",
            "A suffix that is not in the table is looked up all the same.",
            ("word[-n:] in suffixes", "True"),
        ),
        edit(
            "counts for shares",
            "A suffix's counts are mixed in, not its shares.",
            (_SHARES, "counts"),
        ),
        edit(
            "begins with counts",
            "It begins with the counts of the empty suffix, not with its shares.",
            (_FIRST, 'suffixes[""]'),
        ),
        edit(
            "begins uniform",
            "It begins with equal probabilities, not with the shares of the empty suffix.",
            (_FIRST, 'np.ones(len(suffixes[""])) / len(suffixes[""])'),
        ),
        edit(
            "not divided",
            "The mixture is not divided by 1 + θ, so it sums to more than 1.",
            (" / (1 + theta)", ""),
        ),
        edit(
            "divided once",
            "The estimate is scaled to sum to 1 only at the end, not at each letter.",
            (" / (1 + theta)", ""),
            ("return estimate", "return estimate / estimate.sum()"),
        ),
        edit(
            "theta on the wrong side",
            "θ weighs the new suffix's shares, but it should weigh the estimate so far.",
            (f"{_SHARES} + theta * estimate", f"theta * {_SHARES} + estimate"),
        ),
        edit(
            "mixed with the empty suffix",
            "The longest known suffix is mixed with the empty one, and those between are lost.",
            ("theta * estimate", f"theta * {_FIRST}"),
        ),
        edit(
            "mixed with raw shares",
            "Each suffix is mixed with the shorter suffix's own shares, not the estimate so far.",
            ("theta * estimate", "theta * suffixes[word[-n:][1:]] / suffixes[word[-n:][1:]].sum()"),
        ),
        edit("changes its arguments", "", (_SHARES, "np.divide(counts, counts.sum(), out=counts)")),
        edit(
            "mixture not bracketed",
            "Only the old estimate is divided by 1 + θ, and not the new shares.",
            ("= (counts", "= counts"),
            ("estimate) /", "estimate /"),
        ),
        *estimating_mistakes.SUFFIX_POSTERIOR,
    ],
    right=[by_recursion, growing_the_ending],
)

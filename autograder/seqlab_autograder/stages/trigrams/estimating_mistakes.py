"""Mistakes in the model's estimates that are too unusual to be tried in pairs."""

from seqlab_autograder.checks import rare

_WINDOWS = "zip(padded, padded[1:], padded[2:])"

COUNT_TRIGRAMS = [
    rare(
        "one word not closed",
        "The closing trigram of a one-word sentence is not counted.",
        ("*path, K]", "*path] + [K] * (len(path) > 1)"),
    ),
    rare(
        "one word skipped",
        "A sentence of one word is not counted.",
        ("in paths:", "in [p for p in paths if len(p) > 1]:"),
    ),
    rare(
        "short paths skipped",
        "Sentences of fewer than three words are not counted.",
        ("in paths:", "in [p for p in paths if len(p) > 2]:"),
    ),
    rare(
        "equal paths once",
        "A sentence that occurs again is not counted again.",
        ("in paths:", "in set(map(tuple, paths)):"),
    ),
    rare(
        "two short",
        "The last two trigrams of each sentence are not counted.",
        (_WINDOWS, "zip(padded, padded[1:], padded[2:-2])"),
    ),
]

_BORROWED, _ESTIMATE = ", 1), estimate)", "seen / np.maximum(totals, 1)"

INTERPOLATE = [
    rare(
        "uniform bigram",
        "A tag that was never followed by anything gets a uniform bigram estimate, not the "
        "unigram's.",
        (_BORROWED, ", 1), estimate if seen.ndim == 3 else 1 / len(counts))"),
    ),
    rare(
        "only bigrams borrow",
        "An unseen pair of tags gets a trigram estimate of zeros, not b's bigram estimate.",
        (_BORROWED, ", 1), estimate * (seen.ndim == 2))"),
    ),
    rare(
        "NaN bigram",
        "A tag that was never followed by anything gets a bigram estimate of 0 / 0, which is NaN.",
        (_BORROWED, ", 1), estimate if seen.ndim == 3 else np.nan)"),
    ),
    rare(
        "zero trigram borrows",
        "The trigram estimate is borrowed wherever a count is 0, but only an unseen history "
        "should borrow.",
        ("totals > 0", "(seen if seen.ndim == 3 else totals) > 0"),
    ),
    rare(
        "zero bigram borrows",
        "The bigram estimate is borrowed wherever a count is 0, but only an unseen history should "
        "borrow.",
        ("totals > 0", "(seen if seen.ndim == 2 else totals) > 0"),
    ),
    rare(
        "seen once is unseen",
        "A history that was seen just once borrows, as if it were unseen.",
        ("totals > 0", "totals > 1"),
    ),
    rare(
        "unigram without the boundary",
        "The unigram's total leaves the boundary out, but it is predicted like any tag.",
        ("/ counts.sum()", "/ counts[:, :, :-1].sum()"),
    ),
    rare(
        "added one",
        "The counts are smoothed by adding 1, but the mixture is the only smoothing.",
        (_ESTIMATE, "(seen + 1) / (totals + len(counts))"),
    ),
    rare(
        "integer mixture",
        "With integer counts the result is an integer array, which cuts the fractions off.",
        ("return mixture", "return mixture.astype(counts.dtype)"),
    ),
]

_DENOMINATOR, _TRIGRAMS = "row.sum() - 1", "np.argwhere(counts)"

DELETED_INTERPOLATION = [
    rare(
        "ties in halves",
        "Tied votes are always halved, even when all three estimates tie.",
        ("winners.sum()", "min(winners.sum(), 2)"),
    ),
    rare(
        "three-way tie between two",
        "When all three estimates tie, the unigram gets no share of the votes.",
        ("        votes += ", "        winners[0] &= not winners.all()\n        votes += "),
    ),
    rare(
        "ties rounded down",
        "A tie's votes are shared in whole numbers, and the remainder is lost.",
        ("/ winners.sum()", "// winners.sum()"),
    ),
    rare(
        "ties abstain",
        "A trigram whose estimates tie gives its votes to none of them.",
        ("/ winners.sum()", "* (winners.sum() == 1)"),
    ),
    rare(
        "all zero abstains",
        "A trigram whose estimates are all 0 casts no votes, but that is a tie like any other.",
        ("/ winners.sum()", "/ winners.sum() * held_out.any()"),
    ),
    rare(
        "unigram total whole",
        "1 is not taken from the unigram estimate's denominator.",
        (_DENOMINATOR, "row.sum() - (row is not unigrams)"),
    ),
    rare(
        "unigram whole",
        "Nothing is deleted from the unigram estimate.",
        (_DENOMINATOR, "row.sum() - (row is not unigrams)"),
        ("row[c] - 1", "row[c] - (row is not unigrams)"),
    ),
    rare(
        "singletons abstain",
        "Trigrams that occur only once cast no votes.",
        (_TRIGRAMS, "np.argwhere(counts > 1)"),
    ),
    rare(
        "unigrams of the history",
        "The unigram counts are those of a, the oldest tag, and not of c.",
        ("axis=(0, 1)", "axis=(1, 2)"),
    ),
]

_ONCE, _TOKENS = "counts.sum(axis=0) == 1", "np.maximum(counts.sum(axis=1), 1)"
_WORDS = "np.arange(counts.shape[1])"

GOOD_TURING_UNKNOWN = [
    rare(
        "first word skipped",
        "The word in column 0 is never counted as a singleton.",
        (_ONCE, f"({_ONCE}) & ({_WORDS} > 0)"),
    ),
    rare(
        "last word skipped",
        "The word in the last column is never counted as a singleton.",
        (_ONCE, f"({_ONCE}) & ({_WORDS}[::-1] > 0)"),
    ),
    rare(
        "twice is once", "Words that occur twice are counted as singletons too.", ("== 1", "<= 2")
    ),
    rare(
        "one added below",
        "1 is added to every tag's total, not just to a total of 0.",
        (_TOKENS, "(counts.sum(axis=1) + 1)"),
    ),
    rare(
        "singletons added below",
        "The singletons are added to the tag's total, which holds them already.",
        (_TOKENS, "np.maximum(counts.sum(axis=1) + singletons, 1)"),
    ),
    rare(
        "integer shares",
        "With integer counts the result is an integer array, which cuts the fractions off.",
        (f"singletons / {_TOKENS}", f"(singletons / {_TOKENS}).astype(counts.dtype)"),
    ),
]

_SUFFIX = "word[len(word) - n :]"

COUNT_SUFFIXES = [
    rare(
        "empty suffix always",
        "The empty suffix is a key even when there are no tokens.",
        ("= {}", '= {"": np.zeros(K)}'),
    ),
    rare(
        "zero is no limit",
        "A `longest` of 0 is taken for no limit, as a slice from -0 is the whole word.",
        ("min(longest,", "min(longest or len(word),"),
    ),
    rare("spelt backwards", "The suffixes are spelt backwards.", (_SUFFIX, "word[::-1][:n]")),
    rare(
        "first not counted",
        "The token that first shows a suffix is not counted for it.",
        (", np.zeros(K))", ", -np.eye(K)[b])"),
    ),
    rare(
        "one tag a word",
        "A word is counted once, with its last tag.",
        ("in tokens:", "in dict(tokens).items():"),
    ),
    rare(
        "short words skipped",
        "A word shorter than `longest` is not counted at all.",
        ("in tokens:", "in [x for x in tokens if len(x[0]) >= longest]:"),
    ),
    rare(
        "at most ten",
        "Suffixes stop at ten letters, even when `longest` is more.",
        ("min(longest,", "min(10, longest,"),
    ),
]

_STEPS = "range(1, len(word) + 1)"
_MIXTURE = "(counts / counts.sum() + theta * estimate) / (1 + theta)"

SUFFIX_POSTERIOR = [
    rare(
        "past the word",
        "The lengths run on past the word's own, so the whole word is mixed in again and again.",
        (_STEPS, "range(1, 11)"),
    ),
    rare(
        "up to the longest suffix",
        "The lengths run to the table's longest, so a shorter word is mixed in again and again.",
        (_STEPS, "range(1, max(map(len, suffixes)) + 1)"),
    ),
    rare(
        "one past the word",
        "The lengths run one past the word's own, so the whole word is mixed in twice.",
        (_STEPS, "range(1, len(word) + 2)"),
    ),
    rare(
        "at most ten",
        "It stops at ten letters, but the table may hold longer suffixes.",
        (_STEPS, "range(1, min(len(word), 10) + 1)"),
    ),
    rare(
        "last letter skipped",
        "The suffix of one letter is never mixed in.",
        (_STEPS, "range(2, len(word) + 1)"),
    ),
    rare(
        "one less theta",
        "The new shares are weighed by 1 - θ, in place of the division by 1 + θ.",
        (_MIXTURE, "(1 - theta) * counts / counts.sum() + theta * estimate"),
    ),
    rare(
        "zero taken for false",
        "A θ of 0 is taken for no value, and 1 is used.",
        ("    for n in", "    theta = theta or 1\n    for n in"),
    ),
    rare(
        "shares of all tokens",
        "A suffix's counts are divided by the number of all tokens, not by their own total.",
        ("counts.sum()", 'suffixes[""].sum()'),
    ),
]

_RATIO = "np.divide(posterior, prior, out=np.zeros(len(prior)), where=prior > 0)"

BAYES_EMISSION = [
    rare(
        "only NaN mended",
        "Only 0 / 0 is turned into 0: a positive posterior over a count of 0 comes out huge.",
        (_RATIO, "np.nan_to_num(posterior / prior)"),
    ),
    *(
        rare(
            f"prior at least {least}",
            "A count of 0 is replaced by a tiny number, so its tag gets a huge value, not 0.",
            (_RATIO, f"posterior / np.maximum(prior, {least})"),
        )
        for least in ("1e-10", "1e-12")
    ),
    rare(
        "count at least 1",
        "A count of 0 is taken as 1, but its tag should get 0.",
        (_RATIO, "posterior * tag_counts.sum() / np.maximum(tag_counts, 1)"),
    ),
    rare(
        "upside down",
        "P(tag) is divided by the posterior, not the posterior by P(tag).",
        (_RATIO, "prior / posterior"),
    ),
]

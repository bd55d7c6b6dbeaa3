"""Which tags a word and its relatives had in the training text."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from seqlab_solutions.taggers.hashing import combine
from seqlab_solutions.taggers.spelling import case_of
from seqlab_solutions.taggers.text import Text, look_up

# The columns of a profile. An entry that was never seen has 0 in all of them.
TAG_SET, TOP, SECOND, FREQUENCY, PURITY = range(5)
VERY_FREQUENT = 4

_RARE = 3  # a word seen this often or less shows what unknown words are like
_WORDS_FOR_AN_ENDING = 8
_SHORTEST_STEM = 3
_LONGEST_ENDING = 4


@dataclass(frozen=True)
class Entries:
    """The strings whose tags are counted. Their rows follow one another, after row 0 for none."""

    words: list[str]
    lower: list[str]
    endings: list[str]  # of rare words, each after a digit for the word's case
    inflections: list[str]  # the endings that most often turn one word into another; no rows

    @classmethod
    def of(cls, text: Text) -> "Entries":
        lower = dict.fromkeys(word.lower() for word in text.words)
        endings = Counter(e for w in _rare_words(text) for e in _endings(text.words[w]))
        added = Counter(word[n:] for word in lower for n in _cuts(word) if word[:n] in lower)
        return cls(
            text.words,
            list(lower),
            [ending for ending, count in endings.items() if count >= _WORDS_FOR_AN_ENDING],
            [ending for ending, _ in added.most_common(4)],
        )

    def __len__(self) -> int:
        return 1 + len(self.words) + len(self.lower) + len(self.endings)

    @cached_property
    def rows(self) -> list[dict[str, int]]:
        """The row of each word, of each word in lower case, and of each ending."""
        numbers = iter(range(1, len(self)))
        return [dict(zip(kind, numbers)) for kind in (self.words, self.lower, self.endings)]

    def relatives(self, words: list[str]) -> dict[str, np.ndarray]:
        """For each word, the rows that bear on it."""
        as_written, in_lower, endings = self.rows
        lower = [word.lower() for word in words]
        recased = [low if low != word else word.title() for word, low in zip(words, lower)]
        stems, cut = np.array([_stem(word, in_lower) for word in lower]).T
        found = {
            "word": look_up(as_written, words),
            "lower": look_up(in_lower, lower),
            "recased": look_up(as_written, recased),
            "ending": np.array([_longest_ending(word, endings) for word in words]),
            "stem": stems,
            "cut": cut,
            "head": np.array([_head(word, in_lower) for word in lower]),
        }
        for n, ending in enumerate(self.inflections):
            # A stem's last letter may be the ending's first as well, or give way to it.
            found[f"inflected{n}"] = np.array(
                [in_lower.get(w + ending) or in_lower.get(w[:-1] + ending, 0) for w in lower]
            )
        return found

    def sightings(self, text: Text) -> tuple[np.ndarray, np.ndarray]:
        """(rows, tokens): each time that a token of the training text counts for a row."""
        as_written, in_lower, endings = self.rows
        rows = [
            look_up(as_written, text.words)[text.tokens],
            look_up(in_lower, [word.lower() for word in text.words])[text.tokens],
        ]
        tokens = [np.arange(len(text.tokens))] * 2
        one_token = np.empty(len(text.words), np.intp)
        one_token[text.tokens[::-1]] = tokens[0][::-1]
        rare = [
            (endings[ending], w)
            for w in _rare_words(text)
            for ending in _endings(text.words[w])
            if ending in endings
        ]
        ending_rows, rare_words = np.array(rare, dtype=np.intp).reshape(-1, 2).T
        return np.hstack([*rows, ending_rows]), np.hstack([*tokens, one_token[rare_words]])


def _rare_words(text: Text) -> list[int]:
    return np.flatnonzero(np.bincount(text.tokens) <= _RARE).tolist()


def _endings(word: str) -> list[str]:
    case, lower = str(case_of(word)), word.lower()
    return [case + lower[n:] for n in range(max(1, len(lower) - _LONGEST_ENDING), len(lower) + 1)]


def _longest_ending(word: str, endings: dict[str, int]) -> int:
    return next(filter(None, map(endings.get, _endings(word))), 0)


def _cuts(word: str) -> range:
    return range(len(word) - 1, max(_SHORTEST_STEM, len(word) - _LONGEST_ENDING) - 1, -1)


def _stem(word: str, rows: dict[str, int]) -> tuple[int, int]:
    """The row of the longest word that this one extends, and by how many letters."""
    for n in _cuts(word):
        if row := rows.get(word[:n]):
            return row, len(word) - n
    return 0, 0


def _head(word: str, rows: dict[str, int]) -> int:
    """The row of the longest word that this one ends in, as a compound does."""
    for n in range(max(1, len(word) - 16), len(word) - _SHORTEST_STEM):
        if row := rows.get(word[n:]):
            return row
    return 0


def tag_profiles(rows: np.ndarray, tags: np.ndarray, counts: np.ndarray, size: int) -> np.ndarray:
    """A profile for each of `size` rows, from how often each distinct (row, tag) was seen."""
    profiles = np.zeros((size, 5), np.uint64)
    order = np.lexsort((tags, -counts, rows))
    order = order[counts[order] > 0]
    rows, tags, counts = rows[order], tags[order].astype(np.uint64) + np.uint64(1), counts[order]
    totals = np.bincount(rows, counts, size).astype(int)[rows]
    first = np.diff(rows, prepend=-1) != 0
    second = ~first & np.roll(first, 1)
    usual = first | (20 * counts >= totals)
    # A sum of scrambled numbers names a set, whatever its order.
    np.add.at(profiles[:, TAG_SET], rows[usual], combine(combine(tags, tags), tags)[usual])
    profiles[rows[first], TOP] = tags[first]
    profiles[rows[second], SECOND] = tags[second]
    profiles[rows[first], FREQUENCY] = np.digitize(totals[first], [1, 2, 4, 8])
    profiles[rows[first], PURITY] = np.minimum(4 * counts[first] // totals[first], 3)
    return profiles


def lexicon_views(
    relatives: dict[str, np.ndarray], spelling: dict[str, np.ndarray], profiles: np.ndarray
) -> dict[str, np.ndarray]:
    """A number for each word under each way of looking at it through the training text's tags."""
    word, lower = profiles[relatives["word"]].T, profiles[relatives["lower"]].T
    nearest = np.where(word[TOP] > 0, word, lower)
    top = profiles[:, TOP]
    likely = np.where(nearest[TOP] > 0, nearest[TOP], top[relatives["ending"]])
    inflected = np.zeros(len(likely), np.uint64)
    for name in sorted(relatives):
        if name.startswith("inflected"):
            inflected = combine(inflected, top[relatives[name]])
    stem = top[relatives["stem"]]
    suffixes = [spelling[f"suffix{max(n, 1)}"] for n in range(_LONGEST_ENDING + 1)]
    return {
        "word": relatives["word"],
        "lower": relatives["lower"],
        "tags": nearest[TAG_SET],
        "tag": likely,
        "second_tag": lower[SECOND],
        "word_record": combine(combine(word[TOP], word[FREQUENCY]), word[PURITY]),
        "lower_record": combine(combine(lower[TOP], lower[FREQUENCY]), lower[PURITY]),
        "known": 4 * spelling["case"] + 2 * (word[TOP] > 0) + (lower[TOP] > 0),
        "common": np.where(
            lower[FREQUENCY] == VERY_FREQUENT,
            relatives["lower"].astype(np.uint64),
            combine(likely, likely),
        ),
        "recased_tag": top[relatives["recased"]],
        "stem_tag": combine(stem, np.choose(relatives["cut"], suffixes)) * (stem > 0),
        "head_tag": top[relatives["head"]],
        "inflected_tags": inflected,
    }

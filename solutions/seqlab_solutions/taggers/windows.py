"""A text under every view, from which the key of any template at any token can be read."""

from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from seqlab_solutions.taggers.hashing import combine
from seqlab_solutions.taggers.lexicon import Entries, lexicon_views, tag_profiles
from seqlab_solutions.taggers.packing import first_tokens
from seqlab_solutions.taggers.spelling import sentence_views, spelling_views
from seqlab_solutions.taggers.templates import Template
from seqlab_solutions.taggers.text import Text

FOLDS = 10
_BEYOND_THE_SENTENCE = np.array([2**64 - 1], np.uint64)

Views = dict[str, np.ndarray]


@dataclass
class Windows:
    """Word views hold a value for each type and a last one for the padding round a sentence."""

    word_views: Views
    sentence_views: Views  # a value for each token
    types: np.ndarray  # the type of each token
    lengths: np.ndarray
    _neighbours: dict[int, np.ndarray] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.word_views = {
            name: np.concatenate([view.astype(np.uint64), _BEYOND_THE_SENTENCE])
            for name, view in self.word_views.items()
        }

    def neighbours(self, offset: int) -> np.ndarray:
        """For each token, the type of the one at this offset, or -1 outside the sentence."""
        if offset not in self._neighbours:
            firsts = np.repeat(first_tokens(self.lengths), self.lengths)
            place = np.arange(len(self.types)) - firsts + offset
            inside = (place >= 0) & (place < np.repeat(self.lengths, self.lengths))
            self._neighbours[offset] = np.where(inside, np.roll(self.types, -offset), -1)
        return self._neighbours[offset]

    def sole_offset(self, template: Template) -> int | None:
        """The offset of the one word that the template looks at, if it looks at nothing else."""
        offsets = {offset if view in self.word_views else None for view, offset in template.parts}
        return offsets.pop() if len(offsets) == 1 else None

    def type_keys(self, template: Template) -> np.ndarray:
        """The key for each type, of a template that has a `sole_offset`."""
        return reduce(combine, (self.word_views[view] for view, _ in template.parts))

    def token_keys(self, template: Template) -> np.ndarray:
        return reduce(combine, (self._at_tokens(*part) for part in template.parts))

    def _at_tokens(self, view: str, offset: int) -> np.ndarray:
        if view in self.sentence_views:
            return self.sentence_views[view].astype(np.uint64)
        return self.word_views[view].take(self.neighbours(offset))


def windows_of(text: Text, entries: Entries, profiles: np.ndarray) -> Windows:
    """New text, seen through the whole lexicon."""
    spelling = spelling_views(text.words)
    lexical = lexicon_views(entries.relatives(text.words), spelling, profiles)
    return Windows(spelling | lexical, sentence_views(text, spelling), text.tokens, text.lengths)


def training_windows(text: Text, gold: np.ndarray, entries: Entries) -> tuple[Windows, np.ndarray]:
    """The training text, each part seen through the lexicon of the rest; and the whole lexicon.

    Through its own lexicon no training word would be unknown or carry a new tag, and the model
    would learn to trust the lexicon blindly.
    """
    spelling, relatives = spelling_views(text.words), entries.relatives(text.words)
    # Unbroken stretches, since a new text lacks the words of a whole document, not of a sentence.
    folds = np.arange(len(gold)) * FOLDS // len(gold)
    rows, tokens = entries.sightings(text)
    n_tags = gold.max() + 1
    pairs, pair_of, counts = np.unique(
        rows * n_tags + gold[tokens], return_inverse=True, return_counts=True
    )
    rows, tags = np.divmod(pairs, n_tags)

    parts, types, n_types = [], np.empty_like(text.tokens), 0
    for fold in np.unique(folds):
        inside = folds == fold
        own = np.bincount(pair_of[inside[tokens]], minlength=len(pairs))
        words, local = np.unique(text.tokens[inside], return_inverse=True)
        types[inside] = n_types + local
        n_types += len(words)
        spelt = _select(spelling, words)
        profiles = tag_profiles(rows, tags, counts - own, len(entries))
        parts.append(spelt | lexicon_views(_select(relatives, words), spelt, profiles))
    views = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    windows = Windows(views, sentence_views(text, spelling), types, text.lengths)
    return windows, tag_profiles(rows, tags, counts, len(entries))


def _select(views: Views, words: np.ndarray) -> Views:
    return {name: view[words] for name, view in views.items()}

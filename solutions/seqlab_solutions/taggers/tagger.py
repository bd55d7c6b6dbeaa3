"""A trained tagger: a model, the names of its tags, and the rules for stepping between them."""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path

import numpy as np

from seqlab_solutions.taggers.linear import LinearModel
from seqlab_solutions.taggers.model import Model, Parts
from seqlab_solutions.taggers.model_file import read_model, write_model
from seqlab_solutions.taggers.tables import TableModel
from seqlab_solutions.taggers.text import Text
from seqlab_solutions.taggers.tnt import TrigramModel

_KINDS: dict[str, type[Model]] = {
    "table": TableModel,
    "trigram": TrigramModel,
    "linear": LinearModel,
}
_SCORES_AT_ONCE = 2_000_000  # tokens times tags
_TOKENS_AT_ONCE = 50_000


@dataclass(frozen=True, eq=False, repr=False)
class Tagger:
    """What `train` and `load` return."""

    name: str  # of the model, such as "crf"
    tags: list[str]
    column: str | None  # the CoNLL-U column that the tags belong in, if training named one
    model: Model
    rules: np.ndarray  # (K + 1, K + 1): added to the score of each step; -inf forbids it

    def __repr__(self) -> str:
        return f"<Tagger {self.name}: {len(self.tags)} tags, {len(self.vocabulary):,} words>"

    @cached_property
    def vocabulary(self) -> frozenset[str]:
        """The words of the training text."""
        return frozenset(self.model.words)

    def tag(self, words: Sequence[str]) -> list[str]:
        """The tags of one sentence. For many sentences, `tag_all` is far faster."""
        return next(self.tag_all([words]))

    def tag_all(self, sentences: Iterable[Sequence[str]]) -> Iterator[list[str]]:
        """The tags of each sentence, in order. Only a bounded part of the input is held."""
        room = min(_TOKENS_AT_ONCE, _SCORES_AT_ONCE // len(self.tags))
        waiting, tokens = [], 0
        for words in sentences:
            if isinstance(words, str):
                raise TypeError("A sentence is a list of words, not a string: split it first.")
            waiting.append(words)
            tokens += len(words) + 1
            if tokens >= room:
                yield from self._tag_together(waiting)
                waiting, tokens = [], 0
        yield from self._tag_together(waiting)

    def _tag_together(self, sentences: list[Sequence[str]]) -> list[list[str]]:
        full = [words for words in sentences if len(words)]
        path = self.model.decode(Text.of(full), self.rules).tolist() if full else []
        tags = map(self.tags.__getitem__, path)
        return [list(islice(tags, len(words))) for words in sentences]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the model file. An interrupted save leaves any earlier file as it was."""
        kind = next(name for name, kind in _KINDS.items() if isinstance(self.model, kind))
        about = {"name": self.name, "kind": kind, "tags": self.tags, "column": self.column}
        write_model(Path(path), {**about, "rules": self.rules, **self.model.parts()})


def load(path: str | os.PathLike[str]) -> Tagger:
    """The tagger in a model file."""
    return read_model(Path(path), _assemble)


def _assemble(saved: Parts) -> Tagger:
    parts = dict(saved)
    name, kind, tags, column, rules = map(parts.pop, ("name", "kind", "tags", "column", "rules"))
    if rules.shape != (len(tags) + 1,) * 2:
        raise ValueError("The rules are not for these tags.")
    if not all(isinstance(part, list | np.ndarray) for part in parts.values()):
        raise ValueError("A model's part is neither a list nor an array.")
    tagger = Tagger(name, tags, column, _KINDS[kind].from_parts(parts), rules)
    tagger.tag(tagger.model.words[-2:])  # parts that do not fit each other fail now, not later
    return tagger

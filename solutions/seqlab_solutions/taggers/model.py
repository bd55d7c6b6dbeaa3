"""What the three kinds of model have in common."""

from collections.abc import Mapping
from typing import Any, Protocol, Self

import numpy as np

from seqlab_solutions.taggers.text import Text

# A model taken apart for saving: each part is an array or a list of strings.
Parts = Mapping[str, Any]


class Model(Protocol):
    @property
    def words(self) -> list[str]:
        """Each word of the training text."""

    def decode(self, text: Text, rules: np.ndarray) -> np.ndarray:
        """Each token's tag, with `rules[a, b]` added for a step from a to b (K is the boundary)."""

    def parts(self) -> Parts: ...

    @classmethod
    def from_parts(cls, parts: Parts) -> Self: ...

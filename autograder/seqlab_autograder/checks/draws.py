"""Random inputs that can be shrunk.

Every value comes from a recorded whole number, and a smaller number gives a simpler value. So any
generator's case shrinks by lowering those numbers and drawing again.
"""

import math
import random
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

Item = TypeVar("Item")
Shape = int | tuple[int, ...]

_ROUND_PROBABILITIES = (1.0, 0.5, 0.1, 0.2, 0.8, 0.4)
_ROUND_SCORES = (0.0, -1.0, 1.0, -2.0, 2.0, -3.0, 3.0, -5.0)
_STEPS = 10_000


class Unwanted(Exception):
    """The case being drawn lacks a property that its generator requires."""


class Draw:
    """`scale`, from 0 to 1, is how large sizes may be. `rounded` keeps numbers round."""

    def __init__(
        self, seed: str, scale: float = 1.0, rounded: bool = False, replay: Sequence[int] = ()
    ) -> None:
        self.choices: list[int] = []
        self.rounded = rounded
        self._random = random.Random(seed).random  # the one method that Python keeps stable
        self._scale, self._replay = scale, replay

    def _choose(self, count: int, fresh: int) -> int:
        if self._replay:
            position = len(self.choices)
            fresh = min(self._replay[position], count - 1) if position < len(self._replay) else 0
        self.choices.append(fresh)
        return fresh

    def _below(self, count: int) -> int:
        return int(self._random() * count)

    def integer(self, low: int, high: int) -> int:
        """From low to high, both included."""
        return low + self._choose(high - low + 1, self._below(high - low + 1))

    def size(self, low: int, high: int) -> int:
        """As `integer`, but small in small cases."""
        reach = math.ceil((high - low) * self._scale) + 1
        return low + self._choose(high - low + 1, self._below(reach))

    def chance(self, probability: float) -> bool:
        return bool(self._choose(2, int(self._random() < probability)))

    def choice(self, items: Sequence[Item]) -> Item:
        """One of the items, which come simplest first."""
        return items[self.integer(0, len(items) - 1)]

    def several(self, items: Sequence[Item], count: int) -> list[Item]:
        """Items with repeats."""
        return [self.choice(items) for _ in range(count)]

    def distinct(self, items: Sequence[Item], count: int) -> list[Item]:
        """Items without repeats, in any order."""
        left = list(items)
        return [left.pop(self.integer(0, len(left) - 1)) for _ in range(count)]

    def _number(self, round_values: Sequence[float], low: float, high: float) -> float:
        known = len(round_values)
        fresh = self._below(known) if self.rounded else known + self._below(_STEPS)
        index = self._choose(known + _STEPS, fresh)
        if index < known:
            return round_values[index]
        return round(low + (high - low) * (index - known) / _STEPS, 4)

    def probability(self, zeros: float = 0.0) -> float:
        """Up to 1, and 0 with the chance `zeros`."""
        return 0.0 if zeros and self.chance(zeros) else self._number(_ROUND_PROBABILITIES, 0.01, 1)

    def score(self, impossible: float = 0.0) -> float:
        """From -5 to 5, and -inf with the chance `impossible`."""
        if impossible and self.chance(impossible):
            return -math.inf
        return self._number(_ROUND_SCORES, -4.9993, 4.9996)

    def probabilities(self, shape: Shape, zeros: float = 0.0) -> np.ndarray:
        return _table(shape, lambda: self.probability(zeros))

    def scores(self, shape: Shape, impossible: float = 0.0) -> np.ndarray:
        return _table(shape, lambda: self.score(impossible))

    def require(self, condition: object) -> None:
        """Give this case up, and draw another, unless the condition holds."""
        if not condition:
            raise Unwanted


def _table(shape: Shape, number: Callable[[], float]) -> np.ndarray:
    return np.array([number() for _ in range(int(np.prod(shape)))], dtype=float).reshape(shape)

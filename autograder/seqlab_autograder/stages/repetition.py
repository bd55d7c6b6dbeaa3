"""Any generator's cases, made larger and full of repeats.

Independent draws seldom give a long run, a count above 2 or two equal terms. Without those, an
answer passes that cuts a run only once, or that loses a term to a set, a dict key or `list.index`.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from seqlab_autograder.checks import Case, Draw
from seqlab_autograder.checks.draws import Item
from seqlab_autograder.checks.exercise import Generator


class _Repetitive(Draw):
    """Sizes reach twice as far, picks come in runs, and numbers take two values, neither 0."""

    def __init__(self, draw: Draw) -> None:
        vars(self).update(vars(draw))  # one record of choices, so that the case still shrinks
        self._last_picks: dict[int, int] = {}
        self._values: list[float] = []

    def size(self, low: int, high: int) -> int:
        return max(super().size(low, 2 * high), super().size(low, 2 * high))

    def choice(self, items: Sequence[Item]) -> Item:
        count = len(items)
        if count not in self._last_picks or self.chance(0.45):
            self._last_picks[count] = self.integer(0, count - 1)
        return items[self._last_picks[count]]

    def distinct(self, items: Sequence[Item], count: int) -> list[Item]:
        return super().distinct(items, min(count, len(items)))

    def probability(self, zeros: float = 0.0) -> float:
        return self._one_of_two(super().probability)

    def score(self, impossible: float = 0.0) -> float:
        return self._one_of_two(super().score)

    def _one_of_two(self, number: Callable[[], float]) -> float:
        self._values = self._values or [number() or 1.0, number() or -2.0]
        return self.choice(self._values)


def repetitive(generator: Generator, tied: bool = False) -> Generator:
    """Say `tied` if the exercise picks a best among the numbers, which will often be equal."""

    def generate(draw: Draw) -> Case:
        case = generator(_Repetitive(draw))
        return replace(case, tied=case.tied or tied)

    return generate

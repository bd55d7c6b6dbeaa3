"""Lattices (emission, transition, start, stop) with the edges that real mistakes hide behind.

`SCORES.all` and `PROBABILITIES.all` list generators for an exercise's `cases`, and `.large` those
for its `large`. `SCORES.possible` leaves out the lattices that have no path.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from seqlab.checks.patterns import Choices, Pattern
from seqlab_autograder.checks import Case, Draw, best_choices, best_paths, counted
from seqlab_autograder.checks.exercise import Generator
from seqlab_solutions.log_space import log_viterbi, log_viterbi_table, safe_log

PARTS = ("emission", "transition", "start", "stop")


@dataclass(frozen=True)
class Lattices:
    """Each method that takes only a `Draw` is a generator."""

    in_logs: bool
    most_words: int = 5
    most_tags: int = 4

    @property
    def impossible(self) -> float:
        return -np.inf if self.in_logs else 0.0

    def parts(self, draw: Draw, T: int, K: int, zeros: float = 0.0) -> list[np.ndarray]:
        numbers = draw.scores if self.in_logs else draw.probabilities
        return [numbers(shape, zeros) for shape in [(T, K), (K, K), (K,), (K,)]]

    def case(self, parts: list[np.ndarray], tied: bool = False) -> Case:
        T, K = parts[0].shape
        numbers = np.concatenate([part.ravel() for part in parts])
        finite = numbers[numbers != self.impossible]
        traits = {
            "there is one word": T == 1,
            "there is more than one word": T > 1,
            "there are more than two words": T > 2,
            "there is one tag": K == 1,
            "there are more words than tags": T > K,
            "there are more tags than words": K > T,
            "the numbers of words and tags differ": T != K,
            "the sentence is long": T > 100,
            f"the input holds {self.impossible:g}": len(finite) < len(numbers),
            "no path is possible": self._best(parts)[1] == -np.inf,
            "a score is positive": self.in_logs and (finite > 0).any(),
            "scores are far from 0": self.in_logs and (np.abs(finite) > 100).any(),
            "probabilities are tiny": not self.in_logs and (finite < 1e-6).any(),
        }
        size = f"{counted(T, 'word')}, {counted(K, 'tag')}"
        return Case(dict(zip(PARTS, parts)), size, traits, tied)

    def _logs(self, parts: list[np.ndarray]) -> list[np.ndarray]:
        return parts if self.in_logs else [safe_log(part) for part in parts]

    def _best(self, parts: list[np.ndarray]) -> tuple[list[int], float]:
        return log_viterbi(*self._logs(parts))

    def _small(self, draw: Draw, zeros: float = 0.0) -> list[np.ndarray]:
        return self.parts(draw, draw.size(1, self.most_words), draw.size(2, 3), zeros)

    def ordinary(self, draw: Draw) -> Case:
        return self.case(
            self.parts(draw, draw.size(2, self.most_words - 1), draw.size(2, self.most_tags))
        )

    def one_word(self, draw: Draw) -> Case:
        """The stop often decides, as a special case for one word tends to forget it."""
        emission, transition, start, stop = self.parts(draw, 1, draw.size(1, 4))
        join = np.add if self.in_logs else np.multiply
        begun = join(start, emission[0])
        for _ in range(draw.size(0, 8)):
            if join(begun, stop).argmax() == begun.argmax():
                stop = (draw.scores if self.in_logs else draw.probabilities)(len(stop))
        return self.case([emission, transition, start, stop])

    def repeated_words(self, draw: Draw) -> Case:
        """Equal rows of emissions, so that a word's place cannot be found by its value."""
        emission, *chain = self.parts(draw, 2, draw.size(2, 3))
        words = draw.several(range(2), draw.size(3, self.most_words + 1))
        return self.case([emission[words], *chain], tied=True)

    def one_tag(self, draw: Draw) -> Case:
        return self.case(self.parts(draw, draw.size(1, self.most_words), 1))

    def square(self, draw: Draw) -> Case:
        size = draw.size(2, 3)
        return self.case(self.parts(draw, size, size))

    def with_zeros(self, draw: Draw) -> Case:
        parts = self._small(draw, zeros=0.25)
        draw.require(self._best(parts)[1] > -np.inf)
        return self.case(parts, tied=True)

    def unreachable_tag(self, draw: Draw) -> Case:
        parts = self._small(draw)
        parts[1][:, draw.choice(range(len(parts[1])))] = self.impossible
        return self.case(parts, tied=True)

    def forbidden_tags(self, draw: Draw) -> Case:
        """As with real words, each has a tag that cannot give it, and the sentence goes on."""
        parts = self.parts(draw, draw.size(3, self.most_words), draw.size(2, 3))
        for row in parts[0]:
            row[draw.choice(range(len(row)))] = self.impossible
        return self.case(parts)

    def no_path(self, draw: Draw) -> Case:
        """No tag can give one of the words, or no tag can stop."""
        parts = self._small(draw)
        draw.choice([*parts[0], parts[3]])[:] = self.impossible
        return self.case(parts, tied=True)

    def ties(self, draw: Draw) -> Case:
        """Several best paths, so that a mixture of two of them is not one."""
        parts = self._small(draw)
        for part in parts:
            halved = np.reshape([draw.chance(0.4) for _ in range(part.size)], part.shape)
            part[:] = np.where(halved, -1.0, 0.0) if self.in_logs else np.where(halved, 0.5, 1.0)
        return self.case(parts, tied=True)

    def greedy_misses(self, draw: Draw) -> Case:
        parts = self.parts(draw, draw.size(2, self.most_words), draw.size(2, 3))
        emission, _, start, _ = self._logs(parts)
        draw.require(self._best(parts)[0][0] != np.argmax(start + emission[0]))
        return self.case(parts)

    def stop_decides(self, draw: Draw) -> Case:
        parts = self._small(draw)
        emission, transition, start, stop = self._logs(parts)
        unstopped, _ = log_viterbi(emission, transition, start, np.zeros_like(stop))
        draw.require(self._best(parts)[0][-1] != unstopped[-1])
        return self.case(parts)

    def unlikely(self, draw: Draw) -> Case:
        """Probabilities that a tolerance would take for 0, or scores that are all negative."""
        parts = self._small(draw)
        if self.in_logs:
            return self.case([0.0 - np.abs(part) for part in parts])
        parts[0] = np.vectorize(lambda value: float(f"{value}e-20"))(parts[0])
        return self.case(parts)

    def extreme(self, draw: Draw) -> Case:
        """Scores whose exponentials overflow or underflow, in all cells or in some."""
        parts = self._small(draw)
        shift = draw.choice([-1000, 1000])
        emission, transition, *_ = parts
        places = [emission, transition, emission[:, 0], transition[:, 0], transition[0]]
        draw.choice(places)[:] += shift
        return self.case([part.round(4) for part in parts])

    def only_way_is_costly(self, draw: Draw) -> Case:
        """The one tag that can stop lies far below the others, and must not be lost beside them."""
        parts = self._small(draw)
        emission, transition, start, stop = parts
        transition[1:, 0], stop[1:] = -np.inf, -np.inf
        start[0] = draw.choice([-1000, -1e4])
        return self.case([emission, transition, start, stop], tied=True)

    def beyond_any_floor(self, draw: Draw) -> Case:
        """Every path is worse than the numbers that get written for zero or minus infinity."""
        parts = self._small(draw)
        if self.in_logs:
            draw.choice([parts[0][0], parts[1], parts[3]])[:] -= 2e6
            return self.case([part.round(4) for part in parts])
        parts[2] = np.array([float(f"{value}e-200") for value in parts[2]])
        return self.case(parts)

    def million_paths(self, draw: Draw) -> Case:
        return self.case(self.parts(draw, 10, 4))

    def many_tags(self, draw: Draw) -> Case:
        return self.case(self.parts(draw, 3, 12))

    def long(self, draw: Draw) -> Case:
        """Its product stays within the floats; its scores go far beyond what `exp` can take."""
        parts = self.parts(draw, 120, 3)
        if self.in_logs:
            parts[0] = (parts[0] - 12).round(4)
        return self.case(parts)

    @property
    def possible(self) -> list[Generator]:
        common: list[Generator] = [
            self.ordinary, self.one_word, self.one_tag, self.square, self.with_zeros,
            self.unreachable_tag, self.ties, self.greedy_misses, self.stop_decides, self.unlikely,
            self.repeated_words, self.forbidden_tags,
        ]  # fmt: skip
        return [*common, self.extreme, self.only_way_is_costly] if self.in_logs else common

    @property
    def all(self) -> list[Generator]:
        return [*self.possible, self.no_path]

    @property
    def large(self) -> list[Generator]:
        return [self.million_paths, self.long, self.many_tags]


SCORES, PROBABILITIES = Lattices(in_logs=True), Lattices(in_logs=False)


def adding(
    more: Callable[[Draw, Mapping[str, Any]], Mapping[str, Any]], generators: Iterable[Generator]
) -> list[Generator]:
    """The generators, with the further arguments that `more` makes from each case's own."""

    def extended(generator: Generator) -> Generator:
        def generate(draw: Draw) -> Case:
            case = generator(draw)
            return replace(case, arguments={**case.arguments, **more(draw, case.arguments)})

        return generate

    return [extended(generator) for generator in generators]


def any_path(draw: Draw, lattice: Mapping[str, Any]) -> dict[str, list[int]]:
    """For `adding`: a `path` through the lattice."""
    T, K = lattice["emission"].shape
    return {"path": draw.several(range(K), T)}


def any_best_path(
    emission: np.ndarray, transition: np.ndarray, start: np.ndarray, stop: np.ndarray
) -> Pattern:
    """With no path possible, any T entries: the way back then follows pointers that are free."""
    if log_viterbi(emission, transition, start, stop)[1] == -np.inf:
        return Choices(np.ones(emission.shape, dtype=bool))
    return best_paths(emission, transition, start, stop)


def best_pointers(emission: np.ndarray, transition: np.ndarray, start: np.ndarray) -> Choices:
    """Any best predecessor under these scores; anything in row 0 and in an impossible cell."""
    table, _ = log_viterbi_table(emission, transition, start)
    previous = np.vstack([np.full_like(start, -np.inf), table[:-1]])
    return best_choices(previous[:, None, :] + transition.T + emission[:, :, None])

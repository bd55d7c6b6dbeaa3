"""A student's table, cell by cell, each cell set against the ones that it is made from."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Recurrence:
    """Which kind of table a function fills."""

    in_logs: bool
    has_pointers: bool
    leftwards: bool = False

    @property
    def impossible(self) -> float:
        return -math.inf if self.in_logs else 0.0

    def join(self, factors: Sequence[float]) -> float:
        return sum(factors) if self.in_logs else math.prod(factors)

    def gather(self, values: Sequence[float]) -> float:
        pair: Callable[..., Any] = np.maximum if self.has_pointers else np.logaddexp
        with np.errstate(invalid="ignore"):
            return float(reduce(pair, values))

    def agree(self, one: float, other: float) -> bool:
        # Near 0 a log needs an absolute tolerance, and a probability must not have one.
        return math.isclose(one, other, rel_tol=_TOLERANCE, abs_tol=_TOLERANCE * self.in_logs)

    def written(self, value: float) -> str:
        fixed = self.in_logs and abs(value) < 1e5
        return f"{value:.2f}" if fixed else f"{value:.3g}"


RECURRENCES = {
    "viterbi_table": Recurrence(in_logs=False, has_pointers=True),
    "log_viterbi_table": Recurrence(in_logs=True, has_pointers=True),
    "forward_table": Recurrence(in_logs=True, has_pointers=False),
    "backward_table": Recurrence(in_logs=True, has_pointers=False, leftwards=True),
}


@dataclass(frozen=True)
class Candidate:
    """One way into a cell: where from, and the named numbers that it is made of."""

    source: "Cell | None"
    factors: dict[str, float]
    value: float


@dataclass(frozen=True, eq=False)
class Cell:
    """One entry of the table; or, with no tag, the node past its end where all paths meet."""

    word: int
    tag: int | None
    value: float
    candidates: list[Candidate]
    expected: float
    source: "Cell | None" = None  # where its pointer leads, if to a cell at all
    fault: str = ""  # "value", "pointer" or nothing

    @property
    def key(self) -> str:
        return "end" if self.tag is None else f"{self.word}-{self.tag}"

    def chain(self) -> list["Cell"]:
        """This cell, and all that its pointer leads on to."""
        return [self, *(self.source.chain() if self.source else [])]


@dataclass(frozen=True)
class Trellis:
    """The columns in the order in which they are filled; the last holds only the end node."""

    words: list[str]
    tags: list[str]
    recurrence: Recurrence
    columns: list[list[Cell]]

    @property
    def cells(self) -> list[Cell]:
        return [cell for column in self.columns for cell in column]

    @property
    def first_fault(self) -> Cell | None:
        return next((cell for cell in self.cells if cell.fault), None)

    @property
    def way_back(self) -> list[Cell]:
        return self.columns[-1][0].chain()


def examine_table(
    recurrence: Recurrence,
    lattice: Sequence[np.ndarray],
    table: np.ndarray,
    pointers: np.ndarray | None,
) -> list[list[Cell]]:
    """The columns of a `Trellis`. Each cell is held to the column before it, right or wrong."""
    words = list(range(len(table)))
    words = [*words[::-1], -1] if recurrence.leftwards else [*words, len(words)]
    columns: list[list[Cell]] = [[]]
    for word in words:
        column = []
        tags: list[int | None] = [None] if word == words[-1] else [*range(table.shape[1])]
        for tag in tags:
            candidates = []
            sources: Sequence[Cell | None] = columns[-1] or [None]
            for source in sources:
                factors = _factors(recurrence, lattice, source, word, tag)
                candidates.append(Candidate(source, factors, recurrence.join([*factors.values()])))
            column.append(_cell(recurrence, word, tag, candidates, table, pointers))
        columns.append(column)
    return columns[1:]


def _factors(
    recurrence: Recurrence,
    lattice: Sequence[np.ndarray],
    source: Cell | None,
    word: int,
    tag: int | None,
) -> dict[str, float]:
    """What lies along the edge from `source` to a cell. An emission goes with the right end."""
    emission, transition, start, stop = lattice
    here, there = (word, tag), (source.word, source.tag) if source else (-1, None)
    (_, left), (right_word, right) = (here, there) if recurrence.leftwards else (there, here)
    factors: dict[str, Any] = {"its cell": source.value} if source else {}
    if left is None:
        factors["start"] = start[right]
    elif right is None:
        factors["stop"] = stop[left]
    else:
        factors["transition"] = transition[left, right]
    if right is not None:
        factors["emission"] = emission[right_word, right]
    return {name: float(value) for name, value in factors.items()}


def _cell(
    recurrence: Recurrence,
    word: int,
    tag: int | None,
    candidates: list[Candidate],
    table: np.ndarray,
    pointers: np.ndarray | None,
) -> Cell:
    expected = recurrence.gather([candidate.value for candidate in candidates])
    if tag is None:
        winners = (each.source for each in candidates if each.value == expected)
        source = next(winners, None) if recurrence.has_pointers else None
        return Cell(word, tag, expected, candidates, expected, source)

    value, source, fault = float(table[word, tag]), None, ""
    if pointers is not None and candidates[0].source:
        chosen = dict(enumerate(candidates)).get(pointers[word, tag])
        source = chosen.source if chosen else None
        wins = chosen is not None and recurrence.agree(chosen.value, expected)
        if not wins and expected != recurrence.impossible:
            fault = "pointer"
    if not recurrence.agree(value, expected):
        fault = "value"
    return Cell(word, tag, value, candidates, expected, source, fault)

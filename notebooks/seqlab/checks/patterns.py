"""What counts as the same answer. A pattern holds data only, so it gives no solution away.

`difference` says in a sentence where a result parts from the expected one, or "" if nowhere.
`essence` strips a wrong result of what does not matter, so that equal mistakes look equal.
"""

import math
from collections import Counter
from dataclasses import dataclass, fields
from typing import Any, ClassVar

import numpy as np

from seqlab.checks.literals import brief, describe
from seqlab.checks.values import NUMBERS, SEQUENCES, as_numbers, hashable, is_index, rounded
from seqlab.wording import counted

TOLERANCE = 1e-7
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth")


def _unlike(where: str, got: Any, expected: Any) -> str:
    return f"{where} is {describe(got)}, but should be {describe(expected)}"


def _unequal(where: str, got: Any, expected: Any) -> str:
    return f"{where} is {brief(got)}, but should be {brief(expected)}"


@dataclass(frozen=True)
class Pattern:
    free: ClassVar[bool] = False  # whether ties can leave a right answer a choice

    def difference(self, got: Any, expected: Any, where: str = "the result") -> str:
        raise NotImplementedError

    def essence(self, got: Any, expected: Any) -> Any:
        return rounded(got, Close.floor)

    def to_plain(self) -> Any:
        return (type(self).__name__, *(getattr(self, field.name) for field in fields(self)))

    @staticmethod
    def from_plain(plain: Any) -> "Pattern":
        name, *values = plain
        if name == Parts.__name__:
            return Parts(**{key: Pattern.from_plain(part) for key, part in values[0].items()})
        if name == Each.__name__:
            return Each(Pattern.from_plain(values[0]))
        return {kind.__name__: kind for kind in Pattern.__subclasses__()}[name](*values)


@dataclass(frozen=True)
class Close(Pattern):
    """Equal but for rounding and the kind of container. Probabilities need `floor=0`."""

    floor: float = 1e-9  # a difference that is always forgiven, as when terms should cancel

    def difference(self, got: Any, expected: Any, where: str = "the result") -> str:
        if isinstance(expected, NUMBERS):
            if not isinstance(got, NUMBERS):
                return _unlike(where, got, expected)
            close = math.isclose(got, expected, rel_tol=TOLERANCE, abs_tol=self.floor)
            return "" if close else _unequal(where, got, expected)
        if isinstance(expected, np.ndarray):
            return self._array_difference(got, expected, where)
        if isinstance(expected, Counter):
            return Counts().difference(got, expected, where)
        if isinstance(expected, set):
            return Bag().difference(got, expected, where)
        if isinstance(expected, dict):
            return self._dict_difference(got, expected, where)
        if isinstance(expected, list | tuple):
            if not isinstance(got, SEQUENCES) or len(got) != len(expected):
                return _unlike(where, got, expected)
            if {*map(type, got), *map(type, expected)} <= {str, int} and [*got] == [*expected]:
                return ""
            pairs = enumerate(zip(got, expected))
            return next(filter(None, (self.difference(*p, f"{where}[{i}]") for i, p in pairs)), "")
        same = type(got) is type(expected) and got == expected
        return "" if same else _unequal(where, got, expected)

    def agreement(self, got: np.ndarray, expected: np.ndarray) -> np.ndarray:
        with np.errstate(all="ignore"):
            near = np.abs(got - expected) <= self.floor + TOLERANCE * np.abs(expected)
        return (got == expected) | (near & np.isfinite(expected))

    def _array_difference(self, got: Any, expected: np.ndarray, where: str) -> str:
        numbers = as_numbers(got)
        if expected.size == 0 and isinstance(got, list | tuple) and not got:
            return ""  # an empty list cannot show its other axes
        if numbers is None or numbers.shape != expected.shape:
            return _unlike(where, got if numbers is None or not numbers.ndim else numbers, expected)
        if (numbers == expected).all():
            return ""
        wrong = np.argwhere(~self.agreement(numbers, expected.astype(float, copy=False)))
        if not len(wrong):
            return ""
        cell = tuple(wrong[0].tolist())
        return _unequal(f"{where}{list(cell)}", numbers[cell].item(), expected[cell].item())

    def _dict_difference(self, got: Any, expected: dict, where: str) -> str:
        if not isinstance(got, dict):
            return _unlike(where, got, expected)
        for key, value in expected.items():
            if key not in got:
                return f"{where} lacks the key {brief(key)}"
            if found := self.difference(got[key], value, f"{where}[{brief(key)}]"):
                return found
        spare = (key for key in got if key not in expected)
        return next((f"{where} should not have the key {brief(key)}" for key in spare), "")

    def essence(self, got: Any, expected: Any) -> Any:
        if isinstance(expected, Counter | set):
            return (Bag() if isinstance(expected, set) else Counts()).essence(got, expected)
        if parts := split(self, got, expected):
            return [pattern.essence(mine, right) for _, pattern, mine, right in parts]
        return rounded(got, self.floor)


def _nonzero(counts: dict) -> dict:
    return {
        key: count
        for key, count in counts.items()
        if not (isinstance(count, NUMBERS) and abs(float(count)) <= Close.floor)
    }


@dataclass(frozen=True)
class Counts(Pattern):
    """A dict in which a key with the value 0 is as good as no key."""

    def difference(self, got: Any, expected: Any, where: str = "the result") -> str:
        if not isinstance(got, dict):
            return _unlike(where, got, expected)
        return Close().difference(_nonzero(got), _nonzero(expected), where)

    def essence(self, got: Any, expected: Any) -> Any:
        return super().essence(_nonzero(got) if isinstance(got, dict) else got, expected)


@dataclass(frozen=True)
class Bag(Pattern):
    """The same items, each as often, in any order."""

    def difference(self, got: Any, expected: Any, where: str = "the result") -> str:
        if not isinstance(got, (*SEQUENCES, set)):
            return _unlike(where, got, expected)
        mine, right = Counter(map(hashable, got)), Counter(map(hashable, expected))
        lacks, spare = (sorted(c.elements(), key=repr)[:4] for c in (right - mine, mine - right))
        faults = [f"lacks {brief(lacks)[1:-1]}"] * bool(lacks)
        faults += [f"has too many of {brief(spare)[1:-1]}"] * bool(spare)
        return f"{where} {' and '.join(faults)}" if faults else ""

    def essence(self, got: Any, expected: Any) -> Any:
        items = super().essence(got, expected)
        return sorted(items, key=repr) if isinstance(items, list) else items


@dataclass(frozen=True)
class OneOf(Pattern):
    """Any of the listed values."""

    values: list[Any]
    free = True

    def difference(self, got: Any, expected: Any, where: str = "the result") -> str:
        if any(not Close().difference(got, value) for value in self.values):
            return ""
        return Close().difference(got, expected, where)


@dataclass(frozen=True)
class Choices(Pattern):
    """A table of indices: cell `c` may hold `i` if `allowed[c][i]`, and anything if all are."""

    allowed: np.ndarray
    free = True

    def difference(self, got: Any, expected: Any, where: str = "the result") -> str:
        numbers = as_numbers(got)
        whole = numbers is not None and np.asarray(got).dtype.kind != "f"
        if numbers is not None and whole and numbers.shape == self.allowed.shape[:-1]:
            picked = numbers[..., None] == np.arange(self.allowed.shape[-1])
            if ((picked & self.allowed).any(-1) | self.allowed.all(-1)).all():
                return ""
        if self.allowed.ndim == 1:
            fits = self.allowed.all() or (
                is_index(got, len(self.allowed)) and self.allowed[int(got)]
            )
            return "" if fits else _unequal(where, got, np.asarray(expected).item())
        if not isinstance(got, SEQUENCES) or len(got) != len(self.allowed):
            return _unlike(where, got, expected)
        rows = (
            Choices(allowed).difference(got[i], expected[i], f"{where}[{i}]")
            for i, allowed in enumerate(self.allowed)
            if not (allowed.all() and got[i] is None)
        )
        return next(filter(None, rows), "")

    def essence(self, got: Any, expected: Any) -> Any:
        numbers = as_numbers(got)
        if numbers is not None and numbers.shape == self.allowed.shape[:-1]:
            got = np.where(self.allowed.all(-1), 0, numbers)
        return super().essence(got, expected)


@dataclass(frozen=True)
class Route(Pattern):
    """Any best path: it starts at a tag in `first`, and goes from a to b where `steps[t, a, b]`."""

    first: np.ndarray
    steps: np.ndarray
    labels: list[str] | None = None  # if the path names its tags
    free = True

    def difference(self, got: Any, expected: Any, where: str = "the result") -> str:
        length, size = len(self.steps) + 1, len(self.first)
        if not isinstance(got, SEQUENCES) or len(got) != length:
            return f"{where} is {describe(got)}, but should be a list of {counted(length, 'tag')}"
        if self.labels:
            got = [self.labels.index(t) if type(t) is str and t in self.labels else -1 for t in got]
        if not all(is_index(tag, size) for tag in got):
            return f"{where} holds something that is not a {'tag' if self.labels else 'tag index'}"
        path = np.array(got, dtype=int)
        best = self.first[path[0]] and self.steps[np.arange(length - 1), path[:-1], path[1:]].all()
        return "" if best else f"{where} is not a best path"


@dataclass(frozen=True)
class Each(Pattern):
    """A list whose items all follow one pattern."""

    item: Pattern

    def difference(self, got: Any, expected: Any, where: str = "the result") -> str:
        if not isinstance(got, SEQUENCES) or len(got) != len(expected):
            return _unlike(where, got, expected)
        pairs = enumerate(zip(got, expected))
        return next(filter(None, (self.item.difference(*p, f"{where}[{i}]") for i, p in pairs)), "")

    def essence(self, got: Any, expected: Any) -> Any:
        if not isinstance(got, SEQUENCES):
            return super().essence(got, expected)
        return [self.item.essence(mine, None) for mine in got]

    def to_plain(self) -> Any:
        return (Each.__name__, self.item.to_plain())


class Parts(Pattern):
    """A tuple with a name and a pattern for each part: `Parts(path=..., score=Close())`."""

    def __init__(self, **parts: Pattern) -> None:
        self.parts = parts

    def difference(self, got: Any, expected: Any, where: str = "the result") -> str:
        parts = split(self, got, expected)
        if not parts:
            return f"{where} is {describe(got)}, but should be ({', '.join(self.parts)})"
        found = (pattern.difference(mine, right, name) for name, pattern, mine, right in parts)
        return next(filter(None, found), "")

    def essence(self, got: Any, expected: Any) -> Any:
        return [
            pattern.difference(mine, right) and pattern.essence(mine, right)
            for _, pattern, mine, right in split(self, got, expected)
        ] or super().essence(got, expected)

    def to_plain(self) -> Any:
        return (Parts.__name__, {name: part.to_plain() for name, part in self.parts.items()})


def leaves_a_choice(pattern: Pattern) -> bool:
    if isinstance(pattern, Parts):
        return any(map(leaves_a_choice, pattern.parts.values()))
    return pattern.free


def split(pattern: Pattern, got: Any, expected: Any) -> list[tuple[str, Pattern, Any, Any]]:
    """Name, pattern, result and expected value for each part of a tuple; [] if it has no parts."""
    if not (isinstance(got, SEQUENCES) and isinstance(expected, tuple | list)):
        return []
    if isinstance(pattern, Parts):
        named = {f"the {name.replace('_', ' ')}": part for name, part in pattern.parts.items()}
    elif isinstance(pattern, Close) and isinstance(expected, tuple):
        named = {f"the {ordinal} part": pattern for ordinal in _ORDINALS[: len(expected)]}
    else:
        return []
    if not len(got) == len(expected) == len(named):
        return []
    return [(*part, mine, right) for part, mine, right in zip(named.items(), got, expected)]

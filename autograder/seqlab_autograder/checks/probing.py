"""From an exercise's generators to probes: cases with the reference's results."""

import copy
import inspect
import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from seqlab.checks import wire
from seqlab.checks.observation import observe
from seqlab.checks.patterns import Pattern, leaves_a_choice
from seqlab.checks.suite import Probe
from seqlab_autograder.checks.draws import Draw, Unwanted
from seqlab_autograder.checks.exercise import Case, Exercise, Generator

_ATTEMPTS = 400
_OUR_SECONDS = 0.5  # for one call of our own mistakes and mutants, some of which never end


@dataclass(frozen=True, eq=False)
class Drawn:
    """A case, with the choices that draw it again."""

    exercise: Exercise
    generator: Generator
    choices: Sequence[int]
    arguments: tuple
    case: Case
    rounded: bool
    large: bool = False

    @cached_property
    def key(self) -> bytes:
        return wire.dumps(self.arguments)

    @cached_property
    def cost(self) -> tuple[int, int, int]:
        """Smaller for a case that is easier to read."""
        return _weight(self.arguments), len(self.key), sum(self.choices)

    @cached_property
    def probe(self) -> Probe:
        exercise, case = self.exercise, self.case
        with np.errstate(all="ignore"):
            expected = wire.loads(wire.dumps(exercise.reference(*copy.deepcopy(self.arguments))))
            pattern = exercise.expect
            if not isinstance(pattern, Pattern):
                pattern = pattern(*self.arguments)
        traits = [trait for trait, holds in case.traits.items() if holds]
        tied = bool(case.tied) or (self.rounded and leaves_a_choice(pattern))
        return Probe(self.arguments, expected, pattern, case.size, traits, tied, self.large)


def _weight(value: Any) -> int:
    if isinstance(value, np.ndarray):
        return value.size
    if isinstance(value, dict):
        value = [*value, *value.values()]
    return 1 + sum(map(_weight, value)) if isinstance(value, list | tuple | set) else 1


def draw_case(
    exercise: Exercise, generator: Generator, draw: Draw, large: bool = False
) -> Drawn | None:
    try:
        with np.errstate(all="ignore"):
            case = generator(draw)
    except Unwanted:
        return None
    named = itertools.takewhile(case.arguments.__contains__, exercise.parameters)
    # Through the wire and back, so that every check hands an answer the very same types.
    arguments = wire.loads(wire.dumps(tuple(case.arguments[name] for name in named)))
    if len(arguments) < len(exercise.parameters):
        inspect.signature(exercise.reference).bind(*arguments)
    return Drawn(exercise, generator, draw.choices, arguments, case, draw.rounded, large)


def _insist(
    exercise: Exercise, generator: Generator, seed: str, scale: float, rounded: bool, large: bool
) -> Drawn:
    for attempt in range(_ATTEMPTS):
        # Some properties need room, or numbers that do not tie.
        grown = min(1.0, scale + attempt / 40)
        draw = Draw(f"{seed}/{attempt}", grown, rounded and attempt < _ATTEMPTS / 2)
        if drawn := draw_case(exercise, generator, draw, large):
            return drawn
    raise ValueError(f"{exercise.name}: a generator gave up {_ATTEMPTS} cases in a row")


def stream(exercise: Exercise, seed: str, small: bool = False) -> Iterator[Drawn]:
    """Cases without end, from each generator in turn. Small ones have round numbers."""
    for turn in itertools.count():
        scale = (0.01, 0.3, 0.5)[turn % 3] if small else 1.0
        for number, generator in enumerate(exercise.cases):
            name = f"{seed}/{exercise.name}/{small}/{turn}/{number}"
            yield _insist(exercise, generator, name, scale, small, large=False)


def take(exercise: Exercise, seed: str, count: int, small: bool = False) -> list[Drawn]:
    """About `count` cases, at least two from each generator, none twice."""
    count = max(count, 2 * len(exercise.cases))
    return distinct(list(itertools.islice(stream(exercise, seed, small), count)))


def large_cases(exercise: Exercise, seed: str) -> list[Drawn]:
    return [
        _insist(exercise, generator, f"{seed}/{exercise.name}/large/{number}", 1.0, False, True)
        for number, generator in enumerate(exercise.large)
    ]


def distinct(cases: Sequence[Drawn]) -> list[Drawn]:
    """The cases, smallest first, each once."""
    return list({case.key: case for case in sorted(cases, key=lambda c: c.cost)}.values())


class OurAnswer:
    """A mistake, a mutant or a variant of ours, which may run in this process."""

    def __init__(self, exercise: Exercise, source: str) -> None:
        self._name, self._namespace = exercise.name, exercise.namespace(source)

    def marks(self, probes: Sequence[Probe]) -> list[str]:
        """The mark on each probe, or "?" after a call that took too long."""
        run = observe(self._namespace, self._name, [p.arguments for p in probes], _OUR_SECONDS)
        marks = [probe.mark(outcome) for probe, outcome in zip(probes, run.outcomes)]
        return marks + ["?"] * (len(probes) - len(marks))

    def _failure(self, probes: Iterator[Probe]) -> int | None:
        """The place of the first probe that it fails. Probes are made only as they are needed."""
        passed = 0
        while batch := list(itertools.islice(probes, 8)):
            run = observe(self._namespace, self._name, [p.arguments for p in batch], _OUR_SECONDS)
            for probe, outcome in zip(batch, run.outcomes):
                if outcome.changed >= 0 or probe.difference(outcome):
                    return passed
                passed += 1
        return None

    def fails(self, probes: Sequence[Probe]) -> bool:
        return self._failure(iter(probes)) is not None

    def first_failure(self, cases: Sequence[Drawn]) -> Drawn | None:
        place = self._failure(case.probe for case in cases)
        return None if place is None else cases[place]

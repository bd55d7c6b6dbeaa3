"""Choose an exercise's cases: the fixed ones for the handout, and the secret ones for marking."""

import itertools
from collections.abc import Sequence
from functools import lru_cache

from seqlab.checks.suite import Suite
from seqlab_autograder.checks import probing
from seqlab_autograder.checks.exercise import Exercise
from seqlab_autograder.checks.lookalikes import suspects
from seqlab_autograder.checks.mutants import mutants
from seqlab_autograder.checks.probing import Drawn, OurAnswer
from seqlab_autograder.checks.shrinking import shrink

_SEED = "visible"
_SMALL, _ORDINARY, _HIDDEN = 14, 24, 24
_POOL = 400


def suite_of(exercise: Exercise, cases: Sequence[Drawn]) -> Suite:
    probes = [case.probe for case in cases]
    return Suite(exercise.name, exercise.parameters, probes, (), list(exercise.forbids))


def with_suspects(exercise: Exercise, suite: Suite, guesses: bool) -> Suite:
    marked = suspects(exercise, suite.probes, guesses)
    return Suite(suite.name, suite.parameters, suite.probes, marked, suite.forbids)


def _catalogue(exercise: Exercise) -> list[OurAnswer]:
    """The mistakes that show in what they return."""
    return [OurAnswer(exercise, each.source) for each in exercise.mistakes if each.cause]


@lru_cache(maxsize=256)
def small_cases(exercise: Exercise) -> list[Drawn]:
    """Where the search for a smallest input starts."""
    return probing.take(exercise, _SEED, 120, small=True)


def visible_suite(exercise: Exercise) -> Suite:
    """Some cases of each kind, and a smallest one for each mistake and each stubborn mutant."""
    large = probing.large_cases(exercise, _SEED)
    # Small cases come first, so that of two equal ones the other, which is never tied, is kept.
    cases = probing.take(exercise, _SEED, _SMALL, small=True)
    cases += probing.take(exercise, _SEED, _ORDINARY)
    pool = probing.take(exercise, _SEED, _POOL, small=True) + probing.take(exercise, _SEED, _POOL)

    def add_witness(answer: OurAnswer) -> None:
        if failure := answer.first_failure(pool):
            cases.append(shrink(failure, answer.first_failure, rounds=30, tries=250))

    for answer in _catalogue(exercise):
        add_witness(answer)
    for mutant in mutants(exercise.source):
        answer = OurAnswer(exercise, mutant.source)
        if mutant.name not in exercise.equivalent and not answer.first_failure([*cases, *large]):
            add_witness(answer)
    suite = suite_of(exercise, [*probing.distinct(cases), *large])
    return with_suspects(exercise, suite, guesses=True)


@lru_cache(maxsize=256)
def hidden_cases(exercise: Exercise, secret: str) -> list[Drawn]:
    """Cases drawn from the secret, and more until each catalogued mistake fails one of them."""
    seed = f"hidden/{secret}"
    cases = probing.take(exercise, seed, _HIDDEN) + probing.take(exercise, seed, 6, small=True)
    large = probing.large_cases(exercise, seed)
    for answer in _catalogue(exercise):
        if answer.first_failure([*cases, *large]):
            continue
        streams = (probing.stream(exercise, f"{seed}/more", small) for small in (False, True))
        for more in itertools.islice(zip(*streams), _POOL):
            if failure := answer.first_failure(more):
                cases.append(failure)
                break
    return [*probing.distinct(cases), *large]


@lru_cache(maxsize=256)
def hidden_suite(exercise: Exercise, secret: str) -> Suite:
    return suite_of(exercise, hidden_cases(exercise, secret))

"""Make a failing case smaller and its numbers rounder."""

from collections.abc import Callable, Iterator, Sequence

from seqlab_autograder.checks.draws import Draw
from seqlab_autograder.checks.probing import Drawn, distinct, draw_case

_ROUND = 8  # choices below this give round numbers
FirstFailure = Callable[[Sequence[Drawn]], Drawn | None]


def _simpler(choices: Sequence[int]) -> Iterator[list[int]]:
    yield [choice % _ROUND for choice in choices]
    for width in (16, 4, 2):
        for i in range(0, len(choices), width):
            yield [*choices[:i], *[0] * len(choices[i : i + width]), *choices[i + width :]]
    for i, choice in enumerate(choices):
        for lower in sorted({0, 1, 2, choice % _ROUND, choice - 1}):
            if 0 <= lower < min(choice, _ROUND):
                yield [*choices[:i], lower, *choices[i + 1 :]]
        # A count is mostly followed by the things counted, so one of those goes with it.
        for width in range(1, 7) if 0 < choice < _ROUND else ():
            yield [*choices[:i], choice - 1, *choices[i + 1 + width :]]


def shrink(case: Drawn, first_failure: FirstFailure, rounds: int, tries: int) -> Drawn:
    """In each round, try up to `tries` simpler cases at once and keep the smallest that fails."""
    for _ in range(0 if case.large else rounds):
        candidates = []
        for _, choices in zip(range(tries), _simpler(case.choices)):
            draw = Draw("", rounded=True, replay=choices or [0])
            drawn = draw_case(case.exercise, case.generator, draw)
            if drawn and drawn.cost < case.cost and drawn.key != case.key:
                candidates.append(drawn)
        smaller = first_failure(distinct(candidates))
        if smaller is None:
            break
        case = smaller
    return case

"""An exercise as its author writes it: cases, what counts as right, mistakes and variants."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from seqlab.checks.patterns import Close, Pattern
from seqlab_autograder.checks import sources
from seqlab_autograder.checks.draws import Draw


@dataclass(frozen=True)
class Case:
    """One input. An exercise takes the arguments that it names, so several can share a case."""

    arguments: Mapping[str, Any]
    size: str = ""  # "2 words, 3 tags"
    traits: Mapping[str, Any] = field(default_factory=dict)  # {"there is one word": T == 1}
    tied: bool = False  # two answers with the same mistake may differ here


Generator = Callable[[Draw], Case]


@dataclass(frozen=True)
class Mistake:
    name: str
    cause: str  # "" if the general rule called `name` is to name it
    edits: Sequence[tuple[str, str]] = ()
    function: Callable | None = None
    rare: bool = False  # not worth trying in pairs


def edit(name: str, cause: str, *edits: tuple[str, str]) -> Mistake:
    """A mistake made by replacing text, (old, new), that occurs once in the reference's body."""
    return Mistake(name, cause, edits)


def rare(name: str, cause: str, *edits: tuple[str, str]) -> Mistake:
    """As `edit`, for a mistake too unusual to be worth trying in pairs."""
    return Mistake(name, cause, edits, rare=True)


def rewrite(name: str, cause: str = "") -> Callable[[Callable], Mistake]:
    """A mistake written out as a function with the exercise's parameters."""
    return lambda function: Mistake(name, cause, function=function)


@dataclass(frozen=True)
class Answer:
    """The text of an answer cell, and if it is wrong, why."""

    name: str
    source: str
    cause: str = ""


@dataclass(frozen=True, eq=False)
class Exercise:
    reference: Callable
    cases: Sequence[Generator]
    wrong: Sequence[Mistake]
    right: Sequence[Callable]
    expect: Pattern | Callable[..., Pattern] = field(default_factory=Close)
    large: Sequence[Generator] = ()  # drawn once each and tried last, in this order
    forbids: Sequence[str] = ()
    equivalent: Mapping[str, str] = field(default_factory=dict)  # mutant: why it is no mistake

    @property
    def name(self) -> str:
        return self.reference.__name__

    @cached_property
    def parameters(self) -> list[str]:
        return list(inspect.signature(self.reference).parameters)

    @cached_property
    def source(self) -> str:
        return sources.text_of(self.reference)

    @cached_property
    def mistakes(self) -> list[Answer]:
        return [Answer(each.name, self.source_with(each), each.cause) for each in self.wrong]

    @cached_property
    def variants(self) -> list[Answer]:
        return [Answer(each.__name__, self._with_body_of(each)) for each in self.right]

    def source_with(self, mistake: Mistake) -> str:
        if mistake.function:
            return self._with_body_of(mistake.function)
        head, body = sources.head_and_body(self.source)
        for old, new in mistake.edits:
            if body.count(old) != 1:
                raise ValueError(f"{self.name}: {old!r} occurs {body.count(old)} times, not once")
            body = body.replace(old, new)
        return head + body

    def _with_body_of(self, function: Callable) -> str:
        if list(inspect.signature(function).parameters) != self.parameters:
            raise ValueError(f"{function.__name__} must take the parameters of {self.name}")
        head, _ = sources.head_and_body(self.source)
        return head + sources.head_and_body(sources.text_of(function))[1]

    def namespace(self, source: str) -> dict[str, Any]:
        """The reference's module with this text run in it: for our own answers only."""
        return sources.run(source, self.reference.__globals__)

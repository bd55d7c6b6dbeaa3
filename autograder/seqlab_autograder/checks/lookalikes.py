"""Mistakes that nobody has to list: two at once, and the right code on a misread argument."""

import itertools
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from seqlab.checks.suite import RIGHT, Probe, Suspect
from seqlab_autograder.checks import sources
from seqlab_autograder.checks.exercise import Answer, Exercise, Mistake
from seqlab_autograder.checks.probing import OurAnswer


def _pairs(exercise: Exercise) -> Iterator[Answer]:
    edited = [each for each in exercise.wrong if each.edits and each.cause and not each.rare]
    for one, other in itertools.combinations(edited, 2):
        both = Mistake("", "", list(dict.fromkeys([*one.edits, *other.edits])))
        try:
            source = exercise.source_with(both)
            compile(source, "", "exec")
        except (ValueError, SyntaxError):
            continue  # they change the same text
        cause = f"Two things at once. {one.cause} {other.cause}"
        yield Answer(f"{one.name} and {other.name}", source, cause)


def _misreadings(name: str, values: Sequence[Any]) -> Iterator[tuple[str, str, str]]:
    """For one parameter: a short name, what the answer does, and the expression that mimics it."""
    if all(isinstance(value, np.ndarray) and value.dtype == float for value in values):
        if all(value.ndim == 2 and value.shape[0] == value.shape[1] for value in values):
            yield "transposed", "reads `{}` with its rows and columns swapped", "{}.T"
        yield "left out", "leaves `{}` out, as if it held only zeros", "np.zeros_like({})"
        yield "left out", "leaves `{}` out, as if it held only ones", "np.ones_like({})"
        yield "negated", "uses `{}` with its sign reversed", "-{}"
        yield "doubled", "counts `{}` twice", "2 * {}"
        yield "doubled", "multiplies by `{}` twice", "{} ** 2"
    elif all(type(value) is list for value in values):
        yield "cut short", "never reaches the last item of `{}`", "{}[:-1]"
        yield "cut short", "skips the first item of `{}`", "{}[1:]"
        yield "only begun", "looks only at the first item of `{}`", "{}[:1]"
        yield "only ended", "keeps only what the last item of `{}` gives", "{}[-1:]"
    elif all(type(value) is str for value in values):
        yield "in lower case", "reads `{}` in lower case", "{}.lower()"
    elif all(type(value) is int for value in values):
        yield "off by one", "behaves as if `{}` were one more than it is", "{} + 1"
        yield "off by one", "behaves as if `{}` were one less than it is", "{} - 1"
    elif all(type(value) in (int, float) for value in values):
        yield "fixed at 1", "behaves as if `{}` were always 1", "1.0"
        yield "left out", "behaves as if `{}` were always 0", "0.0"
        yield "negated", "uses `{}` with its sign reversed", "-{}"
        yield "doubled", "behaves as if `{}` were twice what it is", "2 * {}"
        yield "halved", "behaves as if `{}` were half what it is", "{} / 2"


def _misread(exercise: Exercise, probes: Sequence[Probe]) -> Iterator[Answer]:
    head, body = sources.head_and_body(exercise.source)
    head = f"import numpy as np\n{head}"
    columns = dict(zip(exercise.parameters, zip(*(probe.arguments for probe in probes))))
    for one, other in itertools.combinations(columns, 2):
        if all(_alike(*pair) for pair in zip(columns[one], columns[other])):
            swap = f"    {one}, {other} = {other}, {one}\n"
            cause = f"It uses `{one}` where `{other}` belongs, and the other way round."
            yield Answer(f"{one} and {other} swapped", head + swap + body, cause)
    for name, values in columns.items():
        for label, deed, expression in _misreadings(name, values):
            change = f"    {name} = {expression.format(name)}\n"
            yield Answer(f"{name} {label}", head + change + body, f"It {deed.format(name)}.")


def _alike(one: Any, other: Any) -> bool:
    return type(one) is type(other) and getattr(one, "shape", 0) == getattr(other, "shape", 0)


def suspects(exercise: Exercise, probes: Sequence[Probe], guesses: bool) -> list[Suspect]:
    """The catalogue's marks on the probes, then, with `guesses`, those of its lookalikes."""

    def marked(answer: Answer) -> Suspect:
        return Suspect(answer.name, answer.cause, OurAnswer(exercise, answer.source).marks(probes))

    found = [marked(mistake) for mistake in exercise.mistakes if mistake.cause]
    if not guesses:
        return found
    seen = {tuple(suspect.marks) for suspect in found}
    for suspect in map(marked, [*_misread(exercise, probes), *_pairs(exercise)]):
        # A guess is worth making only if it has many wrong values of its own to be known by.
        values = {mark for mark in suspect.marks if mark[0] not in f"{RIGHT}!?"}
        if len(values) >= 4 and tuple(suspect.marks) not in seen:
            seen.add(tuple(suspect.marks))
            found.append(suspect)
    return found

"""The inputs of one exercise, with what should come back and how known mistakes behave on them."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from seqlab.checks import literals, wire
from seqlab.checks.observation import Outcome
from seqlab.checks.patterns import Pattern
from seqlab.checks.verdict import Witness
from seqlab.errors import SeqlabError

VISIBLE = Path(__file__).parent / "visible"
FORMAT_VERSION = 1
SECONDS = 2.0  # of processor time, for one call
RIGHT = "."  # the mark of a right result
_REPEATS = 3


def digest(text: str, length: int) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:length]


@dataclass(frozen=True)
class Probe:
    """One input, and what a right answer gives for it."""

    arguments: tuple
    expected: Any
    pattern: Pattern
    size: str = ""
    traits: Sequence[str] = ()  # each ends the sentence "It goes wrong only when ..."
    tied: bool = False  # two answers with the same mistake may differ here
    large: bool = False

    def difference(self, outcome: Outcome) -> str:
        if outcome.kind != "returned":
            return outcome.kind
        return self.pattern.difference(outcome.value, self.expected)

    def mark(self, outcome: Outcome) -> str:
        """A fingerprint of the outcome; it starts with "!" if no value came back."""
        if outcome.kind != "returned":
            return "!" + digest(outcome.kind + outcome.detail.partition(":")[0], 2)
        if not self.difference(outcome):
            return RIGHT
        return digest(repr(self.pattern.essence(outcome.value, self.expected)), 5)


@dataclass(frozen=True)
class Suspect:
    """A known mistake, by its marks on the probes. Its code stays with the instructor."""

    name: str
    cause: str
    marks: Sequence[str]


@dataclass(frozen=True)
class Suite:
    name: str
    parameters: Sequence[str]
    probes: Sequence[Probe]  # smallest first
    suspects: Sequence[Suspect] = ()  # the most telling first
    forbids: Sequence[str] = ()

    @cached_property
    def order(self) -> list[int]:
        """The probe of each call. A few come twice, to show state kept between calls."""
        small = [i for i, probe in enumerate(self.probes) if not probe.large]
        return [*small, *small[-_REPEATS:], *range(len(small), len(self.probes))]

    @cached_property
    def calls(self) -> list[tuple]:
        return [self.probes[i].arguments for i in self.order]

    def witness(self, probe: Probe, outcome: Outcome) -> Witness:
        code = literals.call(self.name, self.parameters, probe.arguments)
        expected = literals.brief(probe.expected)
        if outcome.kind != "returned":
            got = outcome.detail or f"nothing within {SECONDS:g} seconds"
            return Witness(probe.size, code, got, expected)
        got, difference = literals.brief(outcome.value), probe.difference(outcome)
        if difference.endswith(f"{got}, but should be {expected}") or not difference:
            return Witness(probe.size, code, got, expected)
        return Witness(probe.size, code, got, expected, sentence(difference))


def sentence(text: str) -> str:
    """A sentence about the parts of a result, some of which have plural names."""
    plural = {"is": "are", "has": "have", "holds": "hold", "lacks": "lack"}
    subject = r"((?:^|; )the (?:\w+ )?\w+[^s\W]s) (is|has|holds|lacks)\b"
    text = re.sub(subject, lambda found: f"{found[1]} {plural[found[2]]}", text)
    return f"{text[:1].upper()}{text[1:]}."


def dump_suites(suites: Sequence[Suite]) -> bytes:
    def plain(suite: Suite) -> list[Any]:
        probes = [
            [p.arguments, p.expected, p.pattern.to_plain(), p.size, p.traits, p.tied, p.large]
            for p in suite.probes
        ]
        suspects = [[s.name, s.cause, " ".join(s.marks)] for s in suite.suspects]
        return [suite.name, suite.parameters, probes, suspects, suite.forbids]

    return wire.dumps([FORMAT_VERSION, [plain(suite) for suite in suites]]) + b"\n"


@cache
def visible_suites(stage: str) -> dict[str, Suite]:
    """The fixed checks of a stage, by exercise, in the notebook's order."""
    path = VISIBLE / f"{stage}.json"
    try:
        version, suites = wire.loads(path.read_bytes())
    except (OSError, ValueError):
        raise SeqlabError(
            f"The checks of {stage} cannot be read from {path}: "
            "open the notebook inside the folder that it came in, or get that folder again."
        ) from None
    if version != FORMAT_VERSION:
        raise SeqlabError(f"{path} was made by another version of seqlab.")
    return {
        name: Suite(
            name,
            parameters,
            [Probe(p[0], p[1], Pattern.from_plain(p[2]), *p[3:]) for p in probes],
            [Suspect(label, cause, marks.split()) for label, cause, marks in suspects],
            forbids,
        )
        for name, parameters, probes, suspects, forbids in suites
    }

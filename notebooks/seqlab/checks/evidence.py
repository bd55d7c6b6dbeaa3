"""A run laid beside its suite: what the rules of diagnosis look at."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from seqlab.checks.observation import Outcome, Run
from seqlab.checks.suite import RIGHT, Probe, Suite


class Trial(NamedTuple):
    number: int  # the probe's place in the suite
    probe: Probe
    outcome: Outcome
    mark: str


class Finding(NamedTuple):
    """A cause that the evidence bears out, and the trial that shows it if not the smallest."""

    name: str
    cause: str
    trial: Trial | None = None


@dataclass(frozen=True)
class Evidence:
    suite: Suite
    run: Run

    @cached_property
    def trials(self) -> list[Trial]:
        probes = self.suite.probes
        return [
            Trial(i, probes[i], outcome, probes[i].mark(outcome))
            for i, outcome in zip(self.suite.order, self.run.outcomes)
        ]

    @cached_property
    def distinct(self) -> list[Trial]:
        """One trial for each probe that was reached."""
        return list({trial.number: trial for trial in self.trials}.values())

    @cached_property
    def failures(self) -> list[Trial]:
        return list({t.number: t for t in self.trials if t.mark != RIGHT}.values())

    def parameter(self, position: int) -> str:
        names = self.suite.parameters
        return f"`{names[position]}`" if 0 <= position < len(names) else "an argument"

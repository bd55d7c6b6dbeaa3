"""What the policy says, and the arithmetic of lateness."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta, tzinfo
from difflib import get_close_matches
from typing import Generic, TypeVar

from seqlab.errors import SeqlabError

T = TypeVar("T")


@dataclass(frozen=True)
class Rule(Generic[T]):
    """One line about a student or an exercise."""

    stage: str  # empty for every stage
    subject: str
    value: T
    place: str  # file and line, for messages


@dataclass(frozen=True)
class Penalty:
    share: float = 0.0
    period: timedelta | None = None  # None: taken once


@dataclass(frozen=True)
class Policy:
    zone: tzinfo = UTC
    penalty: Penalty = Penalty()
    largest_penalty: float = 1.0
    grace: timedelta = timedelta()
    due_times: Mapping[str, datetime] = field(default_factory=dict)
    extensions: tuple[Rule[timedelta | datetime], ...] = ()
    handed_in: tuple[Rule[datetime], ...] = ()
    points: tuple[Rule[float], ...] = ()

    def due(self, stage: str) -> datetime | None:
        return self.due_times.get(stage)

    def extended_due(self, stage: str, extension: timedelta | datetime | None) -> datetime | None:
        if isinstance(extension, datetime):
            return extension
        due = self.due(stage)
        return due and due + (extension or timedelta())

    def lateness(self, handed_in: datetime, due: datetime) -> timedelta:
        """In whole minutes, so that 23:59:30 meets a due time of 23:59; zero within the grace."""
        # Two times in one zone subtract as clock readings, which is wrong when the clocks change.
        minutes = (handed_in.astimezone(UTC) - due.astimezone(UTC)) // timedelta(minutes=1)
        late = timedelta(minutes=minutes)
        return late if late > self.grace else timedelta()

    def share_lost(self, late: timedelta) -> float:
        periods = math.ceil(late / self.penalty.period) if self.penalty.period else bool(late)
        return min(periods * self.penalty.share, self.largest_penalty)

    def worth(self, stage: str, in_notebook: Mapping[str, float]) -> dict[str, float]:
        """The points of each graded cell, by grade_id, given those that the notebook states."""
        worth = dict(in_notebook)
        ids = {exercise_name(cell).casefold(): cell for cell in in_notebook}
        for rule in self.points:
            if rule.stage != stage:
                continue
            name = exercise_name(rule.subject.casefold())
            if name not in ids:
                nearest = get_close_matches(name, ids, n=1)
                hint = f"did you mean {nearest[0]}?" if nearest else f"it has {', '.join(ids)}."
                raise SeqlabError(f"{rule.place}: {stage} has no exercise {rule.subject!r}; {hint}")
            if rule.value and not in_notebook[ids[name]]:
                raise SeqlabError(f"{rule.place}: give {name} some points in the notebook first.")
            worth[ids[name]] = rule.value
        return worth


def exercise_name(grade_id: str) -> str:
    return grade_id.removeprefix("test_")

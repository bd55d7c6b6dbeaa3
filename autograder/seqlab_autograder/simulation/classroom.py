"""A small simulated class, with the habits that make real downloads messy."""

from dataclasses import dataclass
from typing import Literal

from seqlab_autograder.simulation.notebooks import Kind

Habit = Literal["tidy", "late", "renames", "zips", "tries twice", "adds .txt", "prints", "absent"]


@dataclass(frozen=True)
class SimulatedStudent:
    number: int
    kind: Kind
    habit: Habit

    @property
    def login(self) -> str:
        return f"student{self.number:02}"

    @property
    def name(self) -> str:
        return f"Simulated Student{self.number:02}"

    @property
    def email(self) -> str:
        return f"{self.login}@example.org"


_WAYS: tuple[tuple[Kind, Habit], ...] = (
    ("right", "tidy"),
    ("right", "tries twice"),
    ("mixed", "renames"),
    ("mixed", "zips"),
    ("mixed", "adds .txt"),
    ("mixed", "late"),
    ("blank", "tidy"),
    ("right", "prints"),
    ("blank", "absent"),
)
CLASS = tuple(SimulatedStudent(number, *way) for number, way in enumerate(_WAYS, 1))

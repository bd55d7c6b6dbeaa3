"""What a class got right and wrong, counted."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from seqlab.checks.verdict import Verdict
from seqlab_autograder.results import Mark

BANDS = 10

MarksByStudent = Mapping[str, Sequence[Mark]]


@dataclass(frozen=True)
class Tally:
    exercise: str
    right: int
    wrong: int
    not_started: int

    @property
    def total(self) -> int:
        return self.right + self.wrong + self.not_started


@dataclass(frozen=True)
class Group:
    """Students whose answers to one exercise are wrong in the same way."""

    students: tuple[str, ...]
    verdict: Verdict  # of the one with the smallest input
    code: str  # that student's answer


def distribution(totals: Sequence[float], most: float) -> list[int]:
    """How many marks fall in each tenth of the points; full marks count in the last."""
    bands = Counter(int(round(BANDS * total / most, 6)) if most else 0 for total in totals)
    clipped = Counter(min(max(band, 0), BANDS - 1) for band in bands.elements())
    return [clipped[band] for band in range(BANDS)]


def tallies(marks: MarksByStudent) -> list[Tally]:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for own in marks.values():
        for mark in own:
            counts[mark.verdict.name][mark.verdict.status] += 1
    return [Tally(name, n["right"], n["wrong"], n["not started"]) for name, n in counts.items()]


def named_mistakes(marks: MarksByStudent) -> list[Group]:
    return [group for group in _groups(marks) if _is_explained(group.verdict)]


def unexplained(marks: MarksByStudent) -> list[Group]:
    return [group for group in _groups(marks) if not _is_explained(group.verdict)]


def _is_explained(verdict: Verdict) -> bool:
    """To say when an answer goes wrong is not to say why: many mistakes hide behind that."""
    return bool(verdict.cause) and not verdict.mistake.startswith("wrong when ")


def _groups(marks: MarksByStudent) -> list[Group]:
    """The largest first."""
    members: dict[tuple[str, ...], dict[str, Mark]] = defaultdict(dict)
    for student, own in marks.items():
        for mark in own:
            if (verdict := mark.verdict).status == "wrong":
                cause = verdict.cause if _is_explained(verdict) else ""
                way = cause or verdict.behaviour or verdict.note or student
                members[verdict.name, way][student] = mark
    groups = []
    for by_student in members.values():
        example = min(by_student.values(), key=_size)
        groups.append(Group(tuple(by_student), example.verdict, example.code))
    return sorted(groups, key=lambda group: -len(group.students))


def _size(mark: Mark) -> tuple[bool, int]:
    witness = mark.verdict.witness
    return not witness, len(witness.code) if witness else len(mark.code)

"""What grading found in one submission: the record that feedback, marks and reports read."""

from dataclasses import dataclass

from seqlab.checks.verdict import Verdict


@dataclass(frozen=True)
class Mark:
    """The outcome of one test cell."""

    test_id: str  # the test cell's grade_id
    points: float
    max_points: float
    verdict: Verdict
    code: str  # the student's answer cell, as it was graded


@dataclass(frozen=True)
class Result:
    stage: str
    marks: tuple[Mark, ...]
    repairs: tuple[str, ...] = ()  # one sentence each, for the student and the instructor
    attention: str = ""  # why a person must look; if set, the marks are not to be trusted

"""The hidden tests as stock nbgrader runs them: in the notebook's own kernel."""

from pathlib import Path
from typing import Any

from seqlab_autograder.checks.judge import LocalStudent, judge
from seqlab_autograder.course.folders import Course


def _secret() -> str:
    """The secret of the course that this folder lies in. Outside a course, any cases will do."""
    courses = map(Course, (Path.cwd(), *Path.cwd().parents))
    return next((course.secret() for course in courses if course.secret_file.is_file()), "")


def hidden_tests(stage: str, name: str, namespace: dict[str, Any]) -> None:
    """Raise an AssertionError that explains the verdict, unless the answer is right."""
    (verdict,) = judge(stage, [name], _secret(), LocalStudent(namespace))
    if not verdict.passed:
        raise AssertionError(verdict.text())

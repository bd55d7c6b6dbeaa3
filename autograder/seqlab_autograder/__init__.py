"""The instructor's side: hidden cases, the grader, the course and the `seqlab` command."""

from typing import Any

__all__ = ["hidden_tests"]


def hidden_tests(stage: str, name: str, namespace: dict[str, Any]) -> None:
    """What a test cell's hidden part calls: raises AssertionError unless the answer is right."""
    from seqlab_autograder.checks import in_kernel  # late, so that `seqlab --help` is quick

    in_kernel.hidden_tests(stage, name, namespace)

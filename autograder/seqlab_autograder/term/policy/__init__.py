"""The course's rules on time and points, kept in one commented file."""

from seqlab_autograder.term.policy.file import read_policy, set_due, write_default_policy
from seqlab_autograder.term.policy.rules import Policy

__all__ = ["Policy", "read_policy", "set_due", "write_default_policy"]

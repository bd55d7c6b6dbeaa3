"""What is checked: exercises, their cases, the judge and the audit.

The names here are all that the author of an exercise needs.
"""

from seqlab.checks.patterns import Bag, Choices, Close, Counts, Each, OneOf, Parts, Route
from seqlab.wording import counted
from seqlab_autograder.checks.draws import Draw
from seqlab_autograder.checks.exercise import Case, Exercise, Mistake, edit, rare, rewrite
from seqlab_autograder.checks.ties import best_choices, best_paths

__all__ = [
    "Bag", "Case", "Choices", "Close", "Counts", "Draw", "Each", "Exercise", "Mistake", "OneOf",
    "Parts", "Route", "best_choices", "best_paths", "counted", "edit", "rare", "rewrite",
]  # fmt: skip

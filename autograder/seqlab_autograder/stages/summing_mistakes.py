"""Mistakes in a table that sums its candidates, forwards or backwards."""

from collections.abc import Callable

from seqlab_autograder.checks import edit, rare
from seqlab_autograder.checks.exercise import Mistake
from seqlab_autograder.stages import lattice_causes as causes


def summing_mistakes(axis: int) -> list[Mistake]:
    """For a table whose rows are the `logsumexp` of candidates along this axis."""

    def summed_as(name: str, cause: str, how: str, make: Callable = edit) -> Mistake:
        own_sum = f"logsumexp = lambda c, axis=None: {how}\n    table = np."
        return make(name, cause, ("table = np.", own_sum))

    return [
        summed_as(
            "max for sum",
            "Each cell keeps only its best candidate, as Viterbi does, but it should sum them all.",
            "c.max(axis)",
        ),
        summed_as(
            "plain sum",
            "The candidates' scores are added as they are, which multiplies their probabilities.",
            "c.sum(axis)",
        ),
        summed_as("no shift", causes.NO_SHIFT, "np.log(np.exp(c).sum(axis))", rare),
        summed_as(
            "one shift for all",
            causes.ONE_SHIFT,
            "np.log(np.exp(c - max(c.max(), -1e300)).sum(axis)) + c.max()",
            rare,
        ),
        summed_as(
            "NaN for all -inf",
            causes.NAN_FOR_IMPOSSIBLE,
            "np.log(np.exp(c - c.max(axis, keepdims=True)).sum(axis)) + c.max(axis)",
            rare,
        ),
        summed_as(
            "sums start at 0",
            "Each running sum starts at 0, which in log space is a probability of 1, not nothing.",
            "np.logaddexp.reduce(c, axis, initial=0)",
        ),
        edit(
            "wrong axis",
            "The sum runs over the cell's own tag, not over the tags of the neighbouring word.",
            (f"axis={axis}", f"axis={1 - axis}"),
        ),
        rare(
            "one sum for all tags",
            "One sum over all candidates serves every tag, but each tag needs its own.",
            (f"axis={axis}", "axis=None"),
        ),
    ]

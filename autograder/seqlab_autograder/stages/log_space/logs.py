"""Taking logs."""

from functools import partial

import numpy as np
from numpy import ndarray

from seqlab_autograder.checks import Case, Draw, Exercise, edit, rare
from seqlab_autograder.stages import lattice_causes as causes
from seqlab_autograder.stages.repetition import repetitive
from seqlab_solutions.log_space import safe_log


def probabilities(draw: Draw, axes: int, tiny: bool = False) -> Case:
    values = draw.probabilities(
        tuple(draw.size(1, 3) for _ in range(axes)), zeros=draw.choice([0, 0.4])
    )
    if tiny:
        values.flat[0] = draw.choice([1e-20, 1e-300, 1e-310])
    traits = {
        "the input holds 0": not values.all(),
        "a probability is tiny": tiny,
        "the input has more than one axis": axes > 1,
        "the input has three axes": axes == 3,
    }
    return Case({"probabilities": values}, f"shape {values.shape}", traits)


def whole_numbers(draw: Draw) -> Case:
    """Entries need not be floats, nor below 1."""
    values = np.array(draw.several([1, 0, 2, 7], draw.size(1, 4)))
    traits = {"the input holds 0": not values.all(), "the input holds integers": True}
    return Case({"probabilities": values}, f"shape {values.shape}", traits)


def with_a_mask(probabilities: ndarray) -> ndarray:
    logs = np.full(probabilities.shape, -np.inf)
    return np.log(probabilities, out=logs, where=probabilities > 0)


def one_by_one(probabilities: ndarray) -> ndarray:
    import math

    logs = [math.log(p) if p else -math.inf for p in probabilities.ravel()]
    return np.reshape(logs, probabilities.shape)


_LOG = "np.log(probabilities)"
_ZERO_GIVES = "The log of 0 comes out as {}, but an impossible event must be -inf."
SAFE_LOG = Exercise(
    safe_log,
    cases=[
        *(partial(probabilities, axes=axes) for axes in (1, 2, 3)),
        partial(probabilities, axes=1, tiny=True),
        whole_numbers,
        repetitive(partial(probabilities, axes=2)),
    ],
    wrong=[
        *(
            edit(
                f"{small} added", causes.SMALL_FOR_ZERO, (_LOG, f"np.log(probabilities + {small})")
            )
            for small in ("1e-8", "1e-9", "1e-10", "1e-12", "1e-15", "1e-20", "1e-100", "1e-300")
        ),
        edit("clipped", causes.SMALL_FOR_ZERO, (_LOG, "np.log(np.maximum(probabilities, 1e-300))")),
        *(
            edit(
                f"0 gives {value}",
                _ZERO_GIVES.format(said),
                (_LOG, f"np.where(probabilities, {_LOG}, {value})"),
            )
            for value, said in [
                ("0", "0, the log of 1"),
                ("np.nan", "NaN"),
                ("np.inf", "+inf"),
                *((big, "a large negative number") for big in ("-1e9", "-1e10", "-1e30", "-1e300")),
            ]
        ),
        edit(
            "lowest float",
            _ZERO_GIVES.format("the lowest finite float"),
            (_LOG, f"np.nan_to_num({_LOG})"),
        ),
        edit(
            "tiny taken for 0",
            "Tiny probabilities are taken for 0, but only an exact 0 is impossible.",
            (_LOG, f"np.where(probabilities > 1e-18, {_LOG}, -np.inf)"),
        ),
        edit("base 2", "The logs are to base 2, not natural.", ("np.log(", "np.log2(")),
        edit("base 10", "The logs are to base 10, not natural.", ("np.log(", "np.log10(")),
        edit(
            "changes its arguments",
            "",
            (_LOG, "np.log(same := np.asarray(probabilities, float), out=same)"),
        ),
        rare(
            "integer result",
            "With integers the result is an integer array too, which cannot hold the logs.",
            (_LOG, f"{_LOG}.astype(probabilities.dtype)"),
        ),
        rare(
            "clipped at 1",
            "Entries above 1 are cut down to 1, but each keeps its own log.",
            (_LOG, "np.log(np.minimum(probabilities, 1))"),
        ),
        rare(
            "flattened",
            "The result is flattened, but should have the shape of the input.",
            (_LOG, f"{_LOG}.ravel()"),
        ),
        rare(
            "one 0 spoils all",
            "A single 0 makes every entry -inf, not only its own.",
            (_LOG, "np.log(probabilities * probabilities.all())"),
        ),
    ],
    right=[with_a_mask, one_by_one],
)

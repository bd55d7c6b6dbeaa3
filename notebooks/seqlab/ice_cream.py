"""The ice-cream diary, and the first guess at a model of it, from Jason Eisner (2002)."""

import numpy as np

WEATHER = ["cold", "hot"]
# Cones eaten on each of 33 days.
CONES = [int(digit) for digit in "233232322313311121113121112332322"]
# The same days as word indices: one cone is word 0.
DIARY = [cones - 1 for cones in CONES]


def first_guess() -> tuple[np.ndarray, ...]:
    """(lexicon, transition, start, stop), in probabilities."""
    lexicon = np.array([[0.7, 0.2, 0.1], [0.1, 0.2, 0.7]])
    transition = np.array([[0.8, 0.1], [0.1, 0.8]])
    return lexicon, transition, np.array([0.5, 0.5]), np.array([0.1, 0.1])

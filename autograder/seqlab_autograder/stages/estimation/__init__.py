"""The exercises of stage 1."""

from seqlab_autograder.stages.estimation import (
    accuracies,
    baseline,
    emissions,
    joint,
    smoothing,
    transitions,
    unknown_words,
)

EXERCISES = [
    baseline.MOST_FREQUENT_TAGS,
    accuracies.ACCURACY,
    unknown_words.UNKNOWN_ACCURACY,
    transitions.COUNT_TRANSITIONS,
    emissions.BUILD_VOCABULARY,
    emissions.COUNT_EMISSIONS,
    smoothing.MAXIMUM_LIKELIHOOD,
    smoothing.ADD_ALPHA,
    transitions.SMOOTH_TRANSITIONS,
    joint.JOINT_PROBABILITY,
]

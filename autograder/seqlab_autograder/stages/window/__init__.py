"""The checks of stage 4, the window classifier."""

from seqlab_autograder.stages.window import (
    descent,
    features,
    logistic,
    scores,
    shapes,
    spelling,
    tagging,
)

EXERCISES = (
    shapes.WORD_SHAPE,
    spelling.WORD_FEATURES,
    features.WINDOW_FEATURES,
    features.FEATURE_IDS,
    scores.TAG_SCORES,
    scores.NAIVE_BAYES_WEIGHTS,
    logistic.SOFTMAX,
    logistic.LOGISTIC_LOSS,
    descent.LOGISTIC_EPOCH,
    tagging.TAG_LEFT_TO_RIGHT,
)

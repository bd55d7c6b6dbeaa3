"""The checks of stage 3."""

from seqlab_autograder.stages.log_space.best import LOG_PATH_SCORE, LOG_VITERBI, LOG_VITERBI_TABLE
from seqlab_autograder.stages.log_space.forward import (
    BEST_PATH_POSTERIOR,
    FORWARD_TABLE,
    LOG_FORWARD,
)
from seqlab_autograder.stages.log_space.logs import SAFE_LOG
from seqlab_autograder.stages.log_space.sums import LOG_NORMALISE, LOGSUMEXP

EXERCISES = [
    SAFE_LOG,
    LOG_PATH_SCORE,
    LOG_VITERBI_TABLE,
    LOG_VITERBI,
    LOGSUMEXP,
    LOG_NORMALISE,
    FORWARD_TABLE,
    LOG_FORWARD,
    BEST_PATH_POSTERIOR,
]

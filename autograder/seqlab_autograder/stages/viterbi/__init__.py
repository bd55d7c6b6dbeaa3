"""The checks of stage 2."""

from seqlab_autograder.stages.viterbi.decoder import FOLLOW_POINTERS, VITERBI
from seqlab_autograder.stages.viterbi.greedy import GREEDY_PATH
from seqlab_autograder.stages.viterbi.paths import BRUTE_FORCE, PATH_PROBABILITY
from seqlab_autograder.stages.viterbi.table import VITERBI_STEP, VITERBI_TABLE

EXERCISES = [
    PATH_PROBABILITY,
    BRUTE_FORCE,
    GREEDY_PATH,
    VITERBI_STEP,
    VITERBI_TABLE,
    FOLLOW_POINTERS,
    VITERBI,
]

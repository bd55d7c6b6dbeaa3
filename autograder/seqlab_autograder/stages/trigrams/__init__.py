"""The exercises of stage 6."""

from seqlab_autograder.stages.trigrams import (
    beams,
    histories,
    pairs,
    pruning,
    suffixes,
    unknown_words,
    voting,
)

EXERCISES = [
    histories.COUNT_TRIGRAMS,
    histories.INTERPOLATE,
    voting.DELETED_INTERPOLATION,
    unknown_words.GOOD_TURING_UNKNOWN,
    suffixes.COUNT_SUFFIXES,
    suffixes.SUFFIX_POSTERIOR,
    unknown_words.BAYES_EMISSION,
    pairs.PAIR_VITERBI,
    pruning.PRUNE,
    beams.BEAM_SEARCH,
]

"""The checks of stage 7."""

from seqlab_autograder.stages.forward_backward.backward import BACKWARD_TABLE
from seqlab_autograder.stages.forward_backward.counting import EXPECTED_COUNTS, PERPLEXITY
from seqlab_autograder.stages.forward_backward.decoding import POSTERIOR_DECODE
from seqlab_autograder.stages.forward_backward.dictionary import DICTIONARY_LEXICON
from seqlab_autograder.stages.forward_backward.learning import (
    REESTIMATE,
    TRAIN_EM,
)
from seqlab_autograder.stages.forward_backward.posteriors import PAIR_POSTERIORS, TAG_POSTERIORS

EXERCISES = [
    BACKWARD_TABLE,
    TAG_POSTERIORS,
    PAIR_POSTERIORS,
    POSTERIOR_DECODE,
    PERPLEXITY,
    EXPECTED_COUNTS,
    REESTIMATE,
    TRAIN_EM,
    DICTIONARY_LEXICON,
]

"""The checks of stage 5, the structured perceptron."""

from seqlab_autograder.stages.perceptron import averaging, decoding, from_hmm, learning, scoring

EXERCISES = (
    scoring.GLOBAL_FEATURES,
    scoring.GLOBAL_SCORE,
    decoding.LINEAR_LATTICE,
    decoding.PREDICT_PATH,
    from_hmm.HMM_WEIGHTS,
    learning.PERCEPTRON_UPDATE,
    learning.PERCEPTRON_EPOCH,
    averaging.PLAIN_AVERAGE,
    averaging.LAZY_AVERAGE,
)

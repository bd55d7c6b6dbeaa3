"""The checks of stage 8, CRFs and margins."""

from seqlab_autograder.stages.crf import descent, likelihood, margins, voting

EXERCISES = (
    likelihood.CRF_LOSS,
    likelihood.EXPECTED_FEATURES,
    likelihood.CRF_GRADIENT,
    descent.ADAGRAD_STEP,
    descent.L2_PENALTY,
    descent.SOFT_THRESHOLD,
    margins.COST_AUGMENTED_PATH,
    margins.HINGE_LOSS,
    margins.MIRA_STEP,
    voting.VOTE_TAGS,
)

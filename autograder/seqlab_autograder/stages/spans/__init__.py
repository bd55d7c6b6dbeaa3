"""The checks of stage 9."""

from seqlab_autograder.stages.spans.constraints import BIO_CONSTRAINTS
from seqlab_autograder.stages.spans.domains import DOMAIN_FEATURES
from seqlab_autograder.stages.spans.features import GAZETTEER_SPANS
from seqlab_autograder.stages.spans.gappy import EXPRESSIONS_TO_TAGS, TAGS_TO_EXPRESSIONS
from seqlab_autograder.stages.spans.gappy_steps import GAPPY_CONSTRAINTS
from seqlab_autograder.stages.spans.scoring import RECALL_COSTS, SPAN_SCORES
from seqlab_autograder.stages.spans.tagging import SPANS_TO_TAGS, TAGS_TO_SPANS

EXERCISES = (
    SPANS_TO_TAGS,
    TAGS_TO_SPANS,
    SPAN_SCORES,
    BIO_CONSTRAINTS,
    GAZETTEER_SPANS,
    RECALL_COSTS,
    EXPRESSIONS_TO_TAGS,
    TAGS_TO_EXPRESSIONS,
    GAPPY_CONSTRAINTS,
    DOMAIN_FEATURES,
)

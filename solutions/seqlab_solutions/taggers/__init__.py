"""Fast forms of the course's taggers, for real use. docs/taggers.md is the manual.

>>> tagger = train([[("dogs", "NOUN"), ("bark", "VERB")], [("cats", "NOUN"), ("purr", "VERB")]])
>>> tagger.tag(["cats", "bark"])
['NOUN', 'VERB']
"""

from seqlab_solutions.taggers.evaluation import Evaluation, evaluate
from seqlab_solutions.taggers.tagger import Tagger, load
from seqlab_solutions.taggers.training import BEST_MODEL, MODELS, train

__all__ = ["BEST_MODEL", "MODELS", "Evaluation", "Tagger", "evaluate", "load", "train"]

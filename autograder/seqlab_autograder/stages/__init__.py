"""Each stage's cases, mistakes and correct variants: one package a stage, with its `EXERCISES`."""

import importlib
from dataclasses import dataclass
from functools import cache

from seqlab.errors import SeqlabError
from seqlab_autograder.checks.exercise import Exercise

# A topic names the stage's package here and its module in `seqlab_solutions`.
TOPICS = {
    "01_estimation": "estimation",
    "02_viterbi": "viterbi",
    "03_log_space": "log_space",
    "04_window_classifier": "window",
    "05_structured_perceptron": "perceptron",
    "06_trigrams_and_beams": "trigrams",
    "07_forward_backward": "forward_backward",
    "08_crf_and_margins": "crf",
    "09_spans": "spans",
}


@dataclass(frozen=True)
class Stage:
    name: str
    exercises: tuple[Exercise, ...]  # in the notebook's order

    def exercise(self, name: str) -> Exercise:
        for exercise in self.exercises:
            if exercise.name == name:
                return exercise
        raise SeqlabError(f"{self.name} has no exercise {name!r}.")


@cache
def load_stage(name: str) -> Stage:
    if name not in TOPICS:
        raise SeqlabError(f"There is no stage {name!r}. The stages: {', '.join(TOPICS)}.")
    return Stage(name, tuple(importlib.import_module(f"{__name__}.{TOPICS[name]}").EXERCISES))

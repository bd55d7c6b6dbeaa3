"""The model behind the window classifier, the perceptron, the margin learners and the CRF."""

from dataclasses import asdict, dataclass
from typing import Self

import numpy as np

from seqlab_solutions.taggers.batches import fill_batches, plan_batches
from seqlab_solutions.taggers.features import Features
from seqlab_solutions.taggers.hashing import KeyTable
from seqlab_solutions.taggers.lattice import decode_text
from seqlab_solutions.taggers.learning import Learner, Progress, Recipe, run_epochs
from seqlab_solutions.taggers.lexicon import Entries
from seqlab_solutions.taggers.model import Parts
from seqlab_solutions.taggers.templates import TEMPLATES, Template
from seqlab_solutions.taggers.text import Text
from seqlab_solutions.taggers.windows import training_windows, windows_of

# Training holds eight bytes for each weight. Past this, the rarest features are left out.
MAX_WEIGHTS = 48_000_000


@dataclass(frozen=True)
class LinearModel:
    entries: Entries
    profiles: np.ndarray
    features: Features
    weights: np.ndarray  # (rows, K)
    chain: np.ndarray  # (K + 1, K + 1)

    @property
    def words(self) -> list[str]:
        return self.entries.words

    def decode(self, text: Text, rules: np.ndarray) -> np.ndarray:
        emission = self.features.scores(windows_of(text, self.entries, self.profiles), self.weights)
        return decode_text(emission, self.chain + rules, text.lengths)

    def parts(self) -> Parts:
        used = self.weights != 0
        return {
            **asdict(self.entries),
            "profiles": self.profiles,
            "templates": [template.name for template in self.features.templates],
            "keys": np.concatenate([table.keys for table in self.features.tables]),
            "key_counts": np.diff(self.features.bounds),
            "used": np.packbits(used),
            "weights": self.weights[used].astype(np.float16),
            "chain": self.chain,
        }

    @classmethod
    def from_parts(cls, parts: Parts) -> Self:
        entries = Entries(parts["words"], parts["lower"], parts["endings"], parts["inflections"])
        keys = np.split(parts["keys"], np.cumsum(parts["key_counts"])[:-1])
        features = Features([*map(Template.parse, parts["templates"])], [*map(KeyTable, keys)])
        weights = np.zeros((features.bounds[-1], len(parts["chain"]) - 1), np.float32)
        used = np.unpackbits(parts["used"])[: weights.size].view(bool)
        weights[used.reshape(weights.shape)] = parts["weights"]
        profiles = parts["profiles"].reshape(len(entries), -1)
        return cls(entries, profiles, features, weights, parts["chain"])


def train_linear(
    text: Text,
    gold: np.ndarray,
    recipe: Recipe,
    *,
    outside: int | None,
    seed: int,
    progress: Progress,
) -> LinearModel:
    """`gold` has each token's tag. `outside` is the tag O, if the tags mark spans."""
    n_tags, random = int(gold.max()) + 1, np.random.RandomState(seed)
    entries = Entries.of(text)
    windows, profiles = training_windows(text, gold, entries)
    features = Features.select([*map(Template.parse, TEMPLATES)], windows, MAX_WEIGHTS // n_tags)
    packings = plan_batches(text.lengths, random)
    order = np.concatenate([packing.order for packing in packings])
    batches = fill_batches(packings, features.token_rows(windows, order), gold)
    del windows

    learner = Learner(features.bounds[-1], n_tags, recipe, outside)
    memorising = np.array([template.memorises for template in features.templates])
    run_epochs(learner, batches, recipe, memorising, random, progress)
    weights, chain = learner.finish()
    del learner, batches

    # Rounded as a file holds them, so that a model tags the same before and after saving.
    weights = weights.astype(np.float16)
    wanted = np.count_nonzero(weights.view(np.uint16), axis=1) > 0
    wanted[0] = True
    weights = weights[wanted].astype(np.float32)
    return LinearModel(entries, profiles, features.keeping(wanted), weights, chain)

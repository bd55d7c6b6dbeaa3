"""Which features have weights, and the row of weights that belongs to each."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from seqlab_solutions.taggers.hashing import KeyTable
from seqlab_solutions.taggers.lattice import CACHED_SCORES
from seqlab_solutions.taggers.templates import Template
from seqlab_solutions.taggers.windows import Windows


@dataclass(frozen=True)
class Features:
    """Rows run through the templates' keys in order. Row 0 is for no feature, and weighs 0."""

    templates: list[Template]
    tables: list[KeyTable]

    @classmethod
    def select(cls, templates: list[Template], windows: Windows, most: int) -> "Features":
        """The features of a training text, or the `most` commonest.

        A feature that joins several words or views must occur twice.
        """
        seen = []
        for template in templates:
            keys, counts = np.unique(windows.token_keys(template), return_counts=True)
            enough = counts >= min(len(template.parts), 2)
            seen.append((keys[enough], counts[enough]))
        ranked = np.sort(np.concatenate([counts for _, counts in seen]))[::-1]
        too_rare = ranked[most] if len(ranked) > most else 0
        return cls(templates, [KeyTable(keys[counts > too_rare]) for keys, counts in seen])

    @cached_property
    def bounds(self) -> list[int]:
        """The first row of each template, and then the number of rows."""
        return np.cumsum([1, *(len(table.keys) for table in self.tables)]).tolist()

    def keeping(self, wanted: np.ndarray) -> "Features":
        """These features, less those whose row is False in `wanted`."""
        spans = zip(self.tables, self.bounds, self.bounds[1:])
        return Features(self.templates, [KeyTable(t.keys[wanted[a:b]]) for t, a, b in spans])

    def token_rows(self, windows: Windows, order: np.ndarray) -> np.ndarray:
        """rows[f, n]: the row that template f has at token `order[n]`."""
        rows = np.empty((len(self.templates), len(order)), np.int32)
        for f, template in enumerate(self.templates):
            rows[f] = self._rows(f, windows.token_keys(template))[order]
        return rows

    def scores(self, windows: Windows, weights: np.ndarray) -> np.ndarray:
        """The sum of each token's rows. What looks at one word is summed once for its type."""
        by_offset, joint = defaultdict(list), []
        for f, template in enumerate(self.templates):
            offset = windows.sole_offset(template)
            if offset is None:
                joint.append(self._rows(f, windows.token_keys(template)))
            else:
                by_offset[offset].append(self._rows(f, windows.type_keys(template)))
        scores = sum_rows(weights, np.array(joint, np.int32).reshape(-1, len(windows.types)))
        for offset, rows in by_offset.items():
            scores += sum_rows(weights, np.array(rows)).take(windows.neighbours(offset), axis=0)
        return scores

    def _rows(self, f: int, keys: np.ndarray) -> np.ndarray:
        numbers = self.tables[f].find(keys)
        return (numbers + (self.bounds[f] - 1)) * (numbers > 0)


def sum_rows(weights: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """`weights[rows].sum(axis=0)`, a cacheful at a time."""
    templates, tokens = rows.shape
    scores = np.empty((tokens, weights.shape[1]), weights.dtype)
    block = max(1, 2 * CACHED_SCORES // (max(templates, 1) * weights.shape[1]))
    for first in range(0, tokens, block):
        gathered = weights.take(rows[:, first : first + block], axis=0)
        np.add.reduce(gathered, out=scores[first : first + block])
    return scores

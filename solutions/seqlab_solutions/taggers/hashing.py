"""A dictionary from 64-bit keys to numbers that answers a whole array of keys at once."""

import numpy as np

# 2 ** 64 over the golden ratio: a product with it spreads nearby numbers far apart.
_SPREAD = np.uint64(0x9E3779B97F4A7C15)


def combine(key: np.ndarray, part: np.ndarray) -> np.ndarray:
    """One key for a pair of numbers, the same on every machine. Saved models rely on it."""
    mixed = (key ^ (key >> np.uint64(29))) * _SPREAD
    return mixed + part.astype(np.uint64, copy=False)


class KeyTable:
    """Numbers distinct keys from 1, in the order given. Open addressing with linear probing."""

    def __init__(self, keys: np.ndarray) -> None:
        self.keys = keys
        bits = (4 * len(keys) + 1).bit_length()
        self._shift, self._mask = np.uint64(64 - bits), (1 << bits) - 1
        self._key_of = np.concatenate([np.zeros(1, np.uint64), keys])
        self._slots = np.zeros(1 << bits, dtype=np.int32)
        waiting, slot = np.arange(1, len(keys) + 1), self._home(keys)
        while len(waiting):
            free = self._slots[slot] == 0
            self._slots[slot[free]] = waiting[free]
            lost = self._slots[slot] != waiting
            waiting, slot = waiting[lost], (slot[lost] + 1) & self._mask

    def find(self, keys: np.ndarray) -> np.ndarray:
        """The number of each key, and 0 for one that is not there."""
        slot = self._home(keys)
        numbers = self._slots.take(slot)
        clashing = np.flatnonzero((self._key_of.take(numbers) != keys) & (numbers != 0))
        slot = slot[clashing]
        while len(clashing):
            slot = (slot + 1) & self._mask
            numbers[clashing] = found = self._slots.take(slot)
            again = (self._key_of.take(found) != keys[clashing]) & (found != 0)
            clashing, slot = clashing[again], slot[again]
        return numbers

    def _home(self, keys: np.ndarray) -> np.ndarray:
        return ((keys * _SPREAD) >> self._shift).view(np.int64)

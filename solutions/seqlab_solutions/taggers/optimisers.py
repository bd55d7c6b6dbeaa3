"""Two ways for an array of weights to take sparse steps downhill.

`descend` takes flat indices, which may repeat, with a gradient for each, and the share of all the
steps that has been taken so far.
"""

import numpy as np

FIRST_SQUARE = 0.1  # keeps Adagrad's first step from being as long for a slight gradient


class Averaged:
    """Steps of one size. The result is the mean of the weights that stood after each."""

    def __init__(self, shape: tuple[int, int], step: float) -> None:
        self.now, self._step = np.zeros(shape, np.float32), step
        self._missed = np.zeros(shape, np.float32)

    def descend(self, cells: np.ndarray, gradient: np.ndarray, elapsed: float) -> None:
        change = gradient * np.float32(-self._step)
        np.add.at(self.now.ravel(), cells, change)
        # The mean lacks this change for as long as it had not been made.
        np.add.at(self._missed.ravel(), cells, change * np.float32(elapsed))

    def finish(self) -> np.ndarray:
        self.now -= self._missed
        return self.now


class Adagrad:
    """Steps that shrink with a weight's own squared gradients, and fade to 0 by the end."""

    def __init__(self, shape: tuple[int, int], step: float) -> None:
        self.now, self._step = np.zeros(shape, np.float32), step
        self._squares = np.full(self.now.size, FIRST_SQUARE, np.float32)

    def descend(self, cells: np.ndarray, gradient: np.ndarray, elapsed: float) -> None:
        np.add.at(self._squares, cells, gradient * gradient)
        change = gradient * np.float32(-self._step * (1 - elapsed))
        change /= np.sqrt(self._squares.take(cells))
        np.add.at(self.now.ravel(), cells, change)

    def finish(self) -> np.ndarray:
        return self.now

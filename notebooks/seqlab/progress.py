"""A progress line for long runs, which leaves nothing behind in the notebook."""

import sys
import time
from collections.abc import Collection, Iterator
from typing import TypeVar

Item = TypeVar("Item")
_SECONDS_BETWEEN = 0.5
_WIDTH = 20


def _watched() -> bool:
    """Whether a person is at the notebook. Batch runs, such as nbval's, allow no input."""
    ipython = sys.modules.get("IPython")
    kernel = getattr(ipython and ipython.get_ipython(), "kernel", None)
    return bool(getattr(kernel, "_allow_stdin", False))


def progress(items: Collection[Item], label: str = "") -> Iterator[Item]:
    """Yield the items, showing how many are done."""
    if not _watched():
        yield from items
        return
    from IPython.display import display

    line, shown = None, time.monotonic()
    try:
        for done, item in enumerate(items):
            if time.monotonic() - shown > _SECONDS_BETWEEN:
                bar = ("█" * (_WIDTH * done // len(items))).ljust(_WIDTH, "░")
                text = {"text/plain": f"{bar} {done}/{len(items)} {label}"}
                line = line or display(text, raw=True, display_id=True)
                line.update(text, raw=True)
                shown = time.monotonic()
            yield item
    finally:
        if line:
            line.update({"text/plain": ""}, raw=True)

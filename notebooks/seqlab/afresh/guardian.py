"""Runs an unconfined notebook's process, and ends it and its children when our input closes.

That happens however the supervisor dies, and needs nothing of a process stuck in a loop.
"""

import os
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import psutil

from seqlab.afresh import scratch


def guard() -> None:
    folder, command = Path(sys.argv[2]), sys.argv[3:]
    worker = subprocess.Popen(command, stdin=subprocess.DEVNULL, cwd=folder)
    finished = threading.Event()

    def finish_after(wait: Callable[[], object]) -> None:
        wait()
        finished.set()

    for wait in (lambda: os.read(0, 1), worker.wait):
        threading.Thread(target=finish_after, args=[wait], daemon=True).start()
    finished.wait()
    family = psutil.Process().children(recursive=True)
    for process in family:
        with suppress(psutil.Error):
            process.kill()
    worker.wait()
    scratch.remove(folder)

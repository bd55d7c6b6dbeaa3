"""Stop a call that has used up its processor time. A busy machine does not bring that nearer."""

import ctypes
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

_TICK = 0.05
Arm = Callable[[float], object]


class OutOfTime(BaseException):
    """Not an `Exception`, so that an answer's own `except Exception` lets it through."""


def watchdog() -> AbstractContextManager[Arm]:
    """Yield `arm`: `arm(seconds)` starts the clock, and `arm(0)` stops it."""
    if hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread():
        return _by_signal()
    return _by_thread()


@contextmanager
def _by_signal() -> Iterator[Arm]:
    def interrupt(*_: object) -> None:
        raise OutOfTime

    handler = signal.signal(signal.SIGVTALRM, interrupt)
    timer = signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    try:
        yield lambda seconds: signal.setitimer(signal.ITIMER_VIRTUAL, seconds, _TICK)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, *timer)
        signal.signal(signal.SIGVTALRM, handler)


@contextmanager
def _by_thread() -> Iterator[Arm]:
    watched = ctypes.c_ulong(threading.get_ident())
    finished, lock = threading.Event(), threading.Lock()
    deadline = 0.0

    def arm(seconds: float) -> None:
        nonlocal deadline
        with lock:
            deadline = seconds and time.process_time() + seconds

    def watch() -> None:
        while not finished.wait(_TICK):
            with lock:
                if deadline and time.process_time() > deadline:
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(watched, ctypes.py_object(OutOfTime))

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield arm
    finally:
        arm(0)
        finished.set()

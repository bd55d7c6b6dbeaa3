"""The supervisor's end of a notebook's process: talk to it, and stop it at a limit."""

import socket
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import psutil

from seqlab.afresh import limits
from seqlab.afresh.channel import Message, take_message
from seqlab.afresh.scratch import is_overfull

POLL_SECONDS = 0.1
T = TypeVar("T")


class Stopped(Exception):
    """The process died or passed a limit. The message completes "It ..."."""


class Crashed(Stopped):
    def __init__(self) -> None:
        super().__init__("made Python crash or exit")


class TooSlow(Stopped):
    def __init__(self, seconds: float) -> None:
        super().__init__(f"was still running after {seconds:g} s")


class Process:
    """Time is charged for computing and for sleeping, but not for waiting on a busy machine."""

    def __init__(
        self, connection: socket.socket, pid: int, scratch: Path, end: Callable[[], None]
    ) -> None:
        self._connection = connection
        self._watched = psutil.Process(pid)
        self._scratch = scratch
        self._end = end
        self._received = bytearray()
        self._first_size = self._watched.memory_info()
        self._cpu = self._slept = self._helped = self._waited = 0.0
        self._allowed = self._deadline = self._helping_since = 0.0

    @property
    def seconds(self) -> float:
        return self._cpu + self._slept + self._helped

    def request(self, message: Message, seconds: float) -> None:
        """Send a request, and start the clock for it."""
        self._helping_since = time.thread_time()
        self.allow(seconds)
        self.send(message)

    def allow(self, seconds: float) -> None:
        self._read_clock()
        self._allowed, self._deadline = seconds, self.seconds + seconds

    def send(self, message: Message) -> None:
        unsent = memoryview(message.encode())
        while unsent:
            unsent = unsent[self._wait_for(self._connection.send, unsent) :]

    def receive(self) -> Message:
        while True:
            if time.thread_time() - self._helping_since > POLL_SECONDS:
                self._enforce_limits()
            try:
                if message := take_message(self._received, limits.REPLY_BYTES):
                    return message
            except ValueError:
                megabytes = limits.REPLY_BYTES // limits.MEGABYTE
                raise Stopped(f"gave a reply that is garbled or over {megabytes} MB") from None
            if not (data := self._wait_for(self._connection.recv, 1 << 16)):
                raise Crashed
            self._received += data

    def size(self) -> int:
        try:
            return self._watched.memory_info().vms
        except psutil.Error:
            return 0

    def enforce_disk_limit(self) -> None:
        if is_overfull(self._scratch):
            raise Stopped("wrote too much to disk")

    def close(self) -> None:
        self._read_clock()
        self._end()
        self._connection.close()

    def _wait_for(self, transfer: Callable[[Any], T], argument: object) -> T:
        idle = None
        while True:
            # Seen asleep, it may just have finished: one more brief try comes before the charge.
            patience = POLL_SECONDS - self._waited if idle is None else 0.0
            self._connection.settimeout(max(patience, 0.001))
            start = time.monotonic()
            try:
                outcome = transfer(argument)
            except TimeoutError:
                if idle is None:
                    self._waited, idle = 0.0, self._idle_time()
                else:
                    self._slept, idle = self._slept + idle, None
                    self._enforce_limits()
            except OSError:
                raise Crashed from None
            else:
                self._waited += time.monotonic() - start
                return outcome

    def _read_clock(self) -> None:
        try:
            times = self._watched.cpu_times()
        except psutil.Error:
            return
        self._cpu = times.user + times.system

    def _idle_time(self) -> float:
        """How much of the last poll's interval it spent asleep, as far as one look can tell."""
        before = self._cpu
        self._read_clock()
        try:
            # Only Linux tells a sleeping process from one that is waiting for a core.
            asleep = self._watched.status() == psutil.STATUS_SLEEPING or sys.platform != "linux"
        except psutil.Error:
            return 0.0
        return max(POLL_SECONDS - (self._cpu - before), 0.0) if asleep else 0.0

    def _enforce_limits(self) -> None:
        # What the supervisor computes on the process's behalf is the process's time too.
        now = time.thread_time()
        self._helped += now - self._helping_since
        self._helping_since = now
        self._read_clock()
        if self.seconds > self._deadline:
            raise TooSlow(self._allowed)
        try:
            memory, threads = self._watched.memory_info().rss, self._watched.num_threads()
        except psutil.Error:
            raise Crashed from None
        if memory - self._first_size.rss > limits.MEMORY_BYTES:
            raise Stopped("ran out of memory")
        if threads > limits.THREADS:
            raise Stopped(f"started over {limits.THREADS} threads")
        self.enforce_disk_limit()

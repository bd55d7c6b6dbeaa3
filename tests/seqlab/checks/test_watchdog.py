import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from seqlab.checks.observation import observe


def endless():
    while True:
        try:  # noqa: SIM105
            sum(range(100))
        except Exception:
            pass


def kinds(function, in_thread):
    def run():
        return [outcome.kind for outcome in observe({"f": function}, "f", [(), ()], 0.1).outcomes]

    if not in_thread:
        return run()
    with ThreadPoolExecutor(1) as pool:  # the way that Windows takes too
        return pool.submit(run).result()


@pytest.mark.parametrize("in_thread", [False, True])
def test_an_endless_loop_is_stopped_once(in_thread):
    assert kinds(endless, in_thread) == ["slow"]


@pytest.mark.parametrize("in_thread", [False, True])
def test_time_spent_waiting_for_the_processor_is_free(in_thread):
    assert kinds(lambda: time.sleep(0.25), in_thread) == ["returned", "returned"]

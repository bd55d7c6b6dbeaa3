import random
from collections import Counter, defaultdict

import numpy as np
import pytest

from seqlab.checks import wire
from seqlab.checks.observation import Run, observe


def again(value):
    return wire.loads(wire.dumps(value))


@pytest.mark.parametrize(
    "value",
    [None, True, 3, -0.1, float("-inf"), "é\n", (1, (2,)), {("a", 1): [2]}, {1, 2}, Counter("aab")],
)
def test_plain_values_come_back_with_their_types(value):
    assert again(value) == value
    assert type(again(value)) is type(value)


@pytest.mark.parametrize("shape", [(0, 3), (2,), (7, 9)])
@pytest.mark.parametrize("dtype", [float, int, bool])
def test_arrays_come_back_exactly(shape, dtype):
    array = (np.random.default_rng(0).normal(size=shape) * 3).astype(dtype).T
    np.testing.assert_array_equal(again(array), array, strict=True)


def test_a_table_of_few_numbers_makes_a_short_message():
    array = np.zeros((100_000, 4))
    array[7, 2] = -np.inf
    assert len(wire.dumps(array)) < 200
    np.testing.assert_array_equal(again(array), array, strict=True)


def test_subclasses_lose_their_behaviour():
    class Agreeable(list):
        def __eq__(self, other):
            return True

    assert again(Agreeable([1])) != [2]
    assert again(defaultdict(int, a=np.float32(0.5))) == {"a": 0.5}


def test_what_is_not_data_is_refused():
    loop = []
    loop.append(loop)
    for value in (object(), reversed([1]), loop, 10**400, 1j):
        with pytest.raises(wire.NotPlain):
            wire.dumps(value)


@pytest.mark.parametrize(
    "message",
    [
        b"[" * 100_000,
        b'{"array":["|O",[1],[1]]}',
        b'{"array":["<f8",[1000000000,0],[]]}',
        b'{"set":[[1]]}',
        b'{"pickle":""}',
        b"\xff",
        b'{"sparse":[[100000,100000],{"array":["<i8",[0],[]]},{"array":["<f8",[0],[]]}]}',
        b'{"set":[' + b"1," * 30_000 + b"1]}",
    ],
    ids=range(8),
)
def test_a_bad_message_is_refused(message):
    with pytest.raises(wire.NotPlain):
        wire.loads(message)


def test_a_damaged_reply_is_read_or_refused():
    run = observe({"f": lambda x: (np.ones(30), {x: [1.5]})}, "f", [("a",), ([],)], 1)
    message, rng, refused = wire.dumps(run.to_plain()), random.Random(0), 0
    assert [o.kind for o in Run.from_plain(wire.loads(message)).outcomes] == ["returned", "raised"]
    for _ in range(2000):
        damaged = bytearray(message)
        damaged[rng.randrange(len(damaged))] = rng.choice(b'[]{},:"019a- ')
        try:
            Run.from_plain(wire.loads(bytes(damaged)))
        except wire.NotPlain:
            refused += 1
    assert refused > 500

"""Plain data as bytes: what passes between a student's process and the judge.

It is JSON with a few tagged forms, so reading it runs none of the sender's code.
"""

import base64
import json
import math
import numbers
from collections import Counter, deque
from collections.abc import ItemsView, KeysView, Mapping, Set, ValuesView
from typing import Any

import numpy as np

_SCALARS = frozenset({type(None), bool, float, str})
_DTYPES = {"b": "|b1", "i": "<i8", "u": "<i8", "f": "<f8"}
_LISTED_UP_TO = 24  # longer arrays are quicker as bytes than as digits
_SPARSE_FROM = 10_000
_MOST_UNSENT_CELLS = 5e6
_MOST_KEYS = 20_000
_LARGEST_INTEGER = 10**300


class NotPlain(ValueError):
    """A value, or a message, that is not plain data."""


def encode(value: Any) -> Any:
    """The value in JSON's types. Subclasses lose their behaviour and keep their data."""
    kind = type(value)
    if kind in _SCALARS:
        return value
    if isinstance(value, int):
        return _bounded(int(value))
    if isinstance(value, tuple):
        return {"tuple": [encode(item) for item in value]}
    if isinstance(value, list | range | deque | KeysView | ValuesView | ItemsView):
        return [encode(item) for item in value]
    if isinstance(value, np.ndarray):
        return _encode_array(np.asarray(value))
    if isinstance(value, Mapping):
        tag = "counter" if isinstance(value, Counter) else "dict"
        return {tag: [[encode(key), encode(item)] for key, item in value.items()]}
    if isinstance(value, Set):
        return {"set": sorted(map(encode, value), key=repr)}
    if isinstance(value, str):
        return "".join(value)
    if isinstance(value, np.bool_ | np.integer):
        return value.item()
    if isinstance(value, numbers.Real):
        return float(value)
    raise NotPlain(f"a {kind.__name__}")


def _bounded(number: int) -> int:
    if abs(number) > _LARGEST_INTEGER:
        raise NotPlain("an integer too large for a float")
    return number


def _encode_array(array: np.ndarray) -> Any:
    dtype = _DTYPES.get(array.dtype.kind)
    if dtype is None or array.ndim == 0:
        return encode(array.tolist())
    flat = array.astype(dtype, copy=False).ravel()
    if flat.size > _SPARSE_FROM and np.count_nonzero(flat) < flat.size // 8:
        places = np.flatnonzero(flat)
        return {"sparse": [list(array.shape), _encode_array(places), _encode_array(flat[places])]}
    data = flat.tolist() if flat.size <= _LISTED_UP_TO else base64.b64encode(flat.data).decode()
    return {"array": [dtype, list(array.shape), data]}


class _Decoder:
    """Reads one message, and refuses what would cost far more than its bytes."""

    def __init__(self) -> None:
        self._cells = _MOST_UNSENT_CELLS

    def __call__(self, tagged: dict[str, Any]) -> Any:
        ((tag, content),) = tagged.items()
        if tag == "tuple":
            return tuple(content)
        if tag == "array":
            return self._array(*content)
        if tag == "sparse":
            shape, places, values = content
            self._spend(shape)
            array = np.zeros(shape, values.dtype)
            array.flat[places] = values
            return array
        if len(content) > _MOST_KEYS:  # keys can be chosen to collide
            raise NotPlain(f"a set or dict of over {_MOST_KEYS} items")
        if tag == "set":
            return set(content)
        return {"dict": dict, "counter": Counter}[tag](dict(content))

    def _array(self, dtype: str, shape: list[int], data: Any) -> np.ndarray:
        if dtype not in _DTYPES.values():
            raise NotPlain("an array of an unknown kind")
        if isinstance(data, str):
            flat = np.frombuffer(base64.b64decode(data), dtype).copy()
        else:
            flat = np.array(data, dtype)
        if not flat.size:
            self._spend(shape)
        return flat.reshape(shape)

    def _spend(self, shape: list[int]) -> None:
        self._cells -= math.prod(max(1.0, float(length)) for length in shape)
        if not self._cells >= 0:
            raise NotPlain("arrays that are far too large")


def dumps(value: Any) -> bytes:
    try:
        return json.dumps(encode(value), separators=(",", ":"), check_circular=False).encode()
    except RecursionError:
        raise NotPlain("a value that contains itself") from None


def loads(message: bytes) -> Any:
    try:
        return json.loads(message, object_hook=_Decoder())
    except NotPlain:
        raise
    except (
        ValueError,
        TypeError,
        LookupError,
        AttributeError,
        RuntimeError,
        OverflowError,
    ) as error:
        raise NotPlain(f"a message that cannot be read ({type(error).__name__})") from None

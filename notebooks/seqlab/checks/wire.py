"""Plain data as bytes: what passes between a student's process and the judge.

It is JSON with a few tagged forms, so reading it runs none of the sender's code.
"""

import base64
import json
import numbers
from collections import Counter, deque
from collections.abc import ItemsView, KeysView, Mapping, Set, ValuesView
from typing import Any

import numpy as np

_SCALARS = frozenset({type(None), bool, float, str})
_DTYPES = {"b": "|b1", "i": "<i8", "u": "<i8", "f": "<f8"}
_LISTED_UP_TO = 24  # longer arrays are quicker as bytes than as digits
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
    data = flat.tolist() if flat.size <= _LISTED_UP_TO else base64.b64encode(flat.data).decode()
    return {"array": [dtype, list(array.shape), data]}


def _decode_array(fields: Any) -> np.ndarray:
    dtype, shape, data = fields
    # An empty array can claim any shape, and would cost that much as a list.
    if dtype not in _DTYPES.values() or (0 in shape and np.prod(np.maximum(shape, 1.0)) > 1e5):
        raise NotPlain("an array of an unknown kind")
    if isinstance(data, str):
        return np.frombuffer(base64.b64decode(data), dtype).reshape(shape).copy()
    return np.array(data, dtype).reshape(shape)


_DECODERS: dict[str, Any] = {
    "tuple": tuple,
    "set": set,
    "dict": dict,
    "counter": lambda pairs: Counter(dict(pairs)),
    "array": _decode_array,
}


def _decode_tagged(tagged: dict[str, Any]) -> Any:
    ((tag, content),) = tagged.items()
    return _DECODERS[tag](content)


def dumps(value: Any) -> bytes:
    try:
        return json.dumps(encode(value), separators=(",", ":"), check_circular=False).encode()
    except RecursionError:
        raise NotPlain("a value that contains itself") from None


def loads(message: bytes) -> Any:
    try:
        return json.loads(message, object_hook=_decode_tagged)
    except (ValueError, TypeError, KeyError, RecursionError, OverflowError) as error:
        raise NotPlain(f"a message that cannot be read ({type(error).__name__})") from None
